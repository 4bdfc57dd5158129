"""The Data page: a study's cells, their edits, and saving them."""

import math
from collections.abc import Sequence

import cfp
from cfp import StudyError
from cfp.sector import Phrase, figure
from cfp_app.pages.other_standard import readings_json
from cfp_app.pages.schema import standard_json, tables_json
from cfp_app.pages.verdict import finding_as_problem
from cfp_app.server.calls import Call, Json
from cfp_app.studies.folder import RECORDS, SHEETS
from cfp_app.studies.open_study import OpenStudy
from cfp_app.texts import BadRequestError, words

_ATTACHMENT_SUFFIXES = (
    *SHEETS,
    ".json",
    ".pdf",
    ".png",
    ".jpg",
    ".jpeg",
    ".docx",
    ".doc",
    ".txt",
    ".ofd",
)
_MOST_PROBLEMS_OF_FILE = 3


def whole_study(call: Call) -> Json:
    """Every row of the study, and the declarations by which the page draws them."""
    study = call.study
    with study.lock:
        state = pulse(call)
        study_cells = study.cells
        unread = study.unread
        recovered = study.recovered
        study.recovered = False
        csv_folder = study.name if study.path.is_dir() else None
    return {
        **state,
        "key": study.key,
        "csv_folder": csv_folder,
        "recovered": recovered,
        "unread": [call.problem(finding_as_problem(finding)) for finding in unread],
        "standard": standard_json(study_cells.standard, call.lang),
        **readings_json(call, study_cells.standard, study.standard),
        "tables": tables_json(study_cells.standard, call.lang),
        "rows": {
            table: [{"id": id, "cells": cells} for id, cells in rows.items()]
            for table, rows in study_cells.tables.items()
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
            "file": study.fingerprint,
            "unsaved": study.unsaved or not study.path.exists(),
            "conflict": study.unsaved and study.changed_outside(),
            "outdated": study.is_outdated(),
            "unreadable": list(map(call.problem, unreadable[:_MOST_PROBLEMS_OF_FILE])),
        }


def edit(call: Call) -> Json:
    """Apply a batch of edits. `before` shows the tab whether it missed another tab's."""
    study = call.study
    batch = call.json_field("id", str)
    if not batch:
        raise BadRequestError
    with study.lock:
        before = study.revision
        homeless = study.edit(batch, call.json_field("edits", list))
        return {"before": before, "revision": study.revision, "homeless": homeless}


def save(call: Call) -> Json:
    """Write the study's file, if there is anything to write."""
    study = call.study
    as_copy = call.json_field("as_copy", bool)
    notice: Phrase = ""
    with study.lock:
        if as_copy or study.unsaved or not study.path.exists():
            notice = study.save(call.lang, as_copy=as_copy)
        state = pulse(call)
    return {**state, "notice": call.say(notice), "warning": call.say(misreading_warning(study))}


def save_for_document(call: Call) -> None:
    """Save the study, and refuse to go on if its file would not give the app's result."""
    warning = save(call)["warning"]
    if warning:
        raise StudyError([cfp.Problem(warning)])


def misreading_warning(study: OpenStudy) -> Phrase:
    """A warning where the file does not give the app's result.

    A sheet is read with more leniency than cells are: a row named Total is skipped, for one.
    """
    outcome = study.outcome()
    if outcome.footprint is None or outcome.is_draft:
        return ""
    try:
        total = cfp.calculate(study.load_saved()).total
    except StudyError as error:
        warning = words("server.file_refused", problem=error.problems[0])
    else:
        if math.isclose(total, outcome.footprint.total, rel_tol=1e-9):
            return ""
        warning = words(
            "server.file_differs",
            file=figure(total, digits=6),
            app=figure(outcome.footprint.total, digits=6),
        )
    # An edit that came meanwhile explains any difference.
    if study.unsaved:
        return ""
    return warning


def revert(call: Call) -> Json:
    """Go back to the file, and name the backup that holds the unsaved edits."""
    backup = call.study.revert()
    return {"backup": backup and call.app.folder.name_of(backup)}


def attach(call: Call) -> Json:
    """Keep a supplier's file, a record or a picture, and give the name by which a cell names it."""
    return {"cell": keep_beside_study(call, _ATTACHMENT_SUFFIXES)}


def keep_beside_study(call: Call, suffixes: Sequence[str]) -> str:
    """Put the uploaded file among the study's records. Return the name that a cell uses."""
    folder = call.app.folder
    beside = call.study.files_folder
    records = folder.make_subfolder(beside / RECORDS)
    path = folder.receive(records, call.query.get("name", ""), call.content, suffixes)
    return path.relative_to(beside).as_posix()
