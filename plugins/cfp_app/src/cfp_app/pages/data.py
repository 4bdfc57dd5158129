"""The Data page: a study's cells, their edits, and saving them."""

import math

import cfp
from cfp import StudyError
from cfp.sector import Phrase, Place, figure
from cfp_app.pages.other_standard import readings_json
from cfp_app.pages.schema import standard_json, tables_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies.folder import RECORDS, SHEETS
from cfp_app.studies.open_study import OpenStudy
from cfp_app.texts import BadRequestError, words

_ATTACHMENTS = (*SHEETS, ".json", ".pdf", ".png", ".jpg", ".jpeg", ".docx", ".doc", ".txt", ".ofd")


def whole_study(call: Call) -> Json:
    study = call.study
    with study.lock:
        state, sheets, unread = pulse(call), study.sheets, study.unread
        recovered, study.recovered = study.recovered, False
    return {
        **state,
        "key": study.key,
        "recovered": recovered,
        "unread": [call.problem(cfp.Problem(f.message, f.remedy, f.at or Place())) for f in unread],
        "standard": standard_json(sheets.standard, call.lang),
        **readings_json(call, sheets.standard, study.standard),
        "tables": tables_json(sheets.standard, call.lang),
        "rows": {
            table: [{"id": id, "cells": cells} for id, cells in rows.items()]
            for table, rows in sheets.tables.items()
        },
    }


def pulse(call: Call) -> Json:
    """What a tab asks every few seconds, to notice what Excel or another tab has done."""
    study = call.study
    with study.lock:
        unreadable = study.follow_file()
        return {
            "name": study.name,
            "revision": study.revision,
            "file": study.seen,
            "unsaved": study.unsaved or not study.path.exists(),
            "conflict": study.unsaved and study.changed_outside(),
            "outdated": study.is_outdated(),
            "unreadable": list(map(call.problem, unreadable[:3])),
        }


def edit(call: Call) -> Json:
    study, batch = call.study, call.sent("id", str)
    if not batch:
        raise BadRequestError
    with study.lock:
        before = study.revision
        homeless = study.edit(batch, call.sent("edits", list))
        return {"before": before, "revision": study.revision, "homeless": homeless}


def save(call: Call) -> Json:
    study, as_copy = call.study, call.sent("as_copy", bool)
    with study.lock:
        is_needed = as_copy or study.unsaved or not study.path.exists()
        notice = study.save(call.lang, as_copy=as_copy) if is_needed else ""
        state = pulse(call)
    return {**state, "notice": call.say(notice), "warning": call.say(misreading(study))}


def misreading(study: OpenStudy) -> Phrase:
    """A warning where the file does not give the app's result.

    A sheet is read with more leniency than cells are: a row named Total is skipped, for one.
    """
    outcome = study.outcome()
    if outcome.footprint is None or outcome.is_draft:
        return ""
    try:
        total = cfp.calculate(study.loaded()).total
    except StudyError as error:
        warning = words("server.file_refused", problem=error.problems[0])
    else:
        if math.isclose(total, outcome.footprint.total, rel_tol=1e-9):
            return ""
        warning = words(
            "server.file_differs", file=figure(total, 6), app=figure(outcome.footprint.total, 6)
        )
    # An edit that came meanwhile explains any difference.
    return "" if study.unsaved else warning


def revert(call: Call) -> Json:
    backup = call.study.revert()
    return {"backup": backup and call.desk.folder.name_of(backup)}


def attach(call: Call) -> Json:
    """Keep a supplier's file, a record or a picture, and give the name by which a cell names it."""
    folder, name, beside = call.desk.folder, call.query.get("name", ""), call.study.files_folder
    kept = folder.receive(folder.made(beside / RECORDS), name, call.content, _ATTACHMENTS)
    return {"cell": kept.relative_to(beside).as_posix()}
