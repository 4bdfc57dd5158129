"""Forms for suppliers, and what a supplier's file comes to before a row takes it."""

import contextlib
import math
from collections.abc import Sequence
from pathlib import Path

import attrs

import cfp
from cfp import Problem, StudyError, SupplierAnswer
from cfp.extension import FactorRow, Reading, columns_of, factor_reader_of, tier_label
from cfp.sector import Flow, Place, figure, name_key
from cfp_app.pages.data import keep_beside_study
from cfp_app.pages.figures import share_of_total, typeset
from cfp_app.pages.verdict import finding_as_problem
from cfp_app.server.calls import Call, Json
from cfp_app.studies.factor_files import factor_rows_of
from cfp_app.studies.folder import REPORTS, SHEETS, unused_path
from cfp_app.texts import BadRequestError, words

_SUFFIXES = (*SHEETS, ".json")
_BOUGHT_KINDS = ("material", "fuel", "heat", "water", "carbonate", "electricity")


def write_forms(call: Call) -> Json:
    """Write the form for one named purchase, or a .zip of those that matter most."""
    folder = call.app.folder
    outcome = call.study.outcome()
    try:
        study = cfp.build(outcome.form.to_dict(), folder=call.study.files_folder)
    except StudyError:
        study = outcome.require_study()
    name = call.json_field("name", str)
    if name:
        with folder.scratch() as scratch:
            forms = cfp.ask(study, scratch, names=[name])
            (file,) = forms
            content = (scratch / file).read_bytes()
        target = folder.receive(folder.make_subfolder(REPORTS), file, content, SHEETS)
    else:
        target = unused_path(
            folder.make_subfolder(REPORTS), call.say(words("suppliers.file")), ".zip"
        )
        forms = cfp.ask(study, target)
    return {"document": call.app.offer_for_download(target), "names": list(forms.values())}


def receive(call: Call) -> Json:
    """Keep a supplier's file among the study's records, and give the name that a cell uses."""
    folder = call.app.folder
    name = call.query.get("name", "")
    with folder.scratch() as scratch:
        if factor_reader_of(folder.receive(scratch, name, call.content, _SUFFIXES)) is None:
            raise words.refusal("suppliers.not_a_suppliers_file", Place(name))
    return {"cell": keep_beside_study(call, _SUFFIXES)}


def review(call: Call) -> Json:
    """Read a supplier's file.

    `factors` are the rows that the user has chosen so far for the supplier's materials.
    """
    cell = call.json_field("cell", str)
    chosen = call.json_field("factors", list)
    if not all(isinstance(cells, dict) for cells in chosen):
        raise BadRequestError
    path = call.app.folder.inside(call.study.files_folder / cell)
    if path.suffix.lower() in SHEETS:
        factors = [*_factors_in_study(call), *factor_rows_of(chosen)]
        answers = cfp.read_supplier_form(path, factors)
    else:
        answers = _answers_in_other_file(path)
    entries = []
    for answer in answers:
        # A cell that names a file of several products must say which.
        reference = cell
        if len(answers) > 1:
            reference += f"#{answer.product}"
        entries.append({"cell": reference, **_answer_json(call, answer)})
    return {"answers": entries, "purchases": _purchases_json(call)}


def _factors_in_study(call: Call) -> Sequence[FactorRow]:
    """A fault in the table is reported on its own page."""
    with contextlib.suppress(StudyError):
        return factor_rows_of(call.study.outcome().form.tables[FactorRow.table.name])
    return ()


def _answers_in_other_file(path: Path) -> tuple[SupplierAnswer, ...]:
    reader = factor_reader_of(path)
    if reader is None:
        raise words.refusal("suppliers.not_a_suppliers_file", Place(path.name))
    products: dict[str, list[FactorRow]] = {}
    for row in reader.read(path, None, Reading()):
        products.setdefault(row.name, []).append(row)
    return tuple(
        SupplierAnswer(product=name, factors=tuple(rows)) for name, rows in products.items()
    )


def _answer_json(call: Call, answer: SupplierAnswer) -> Json:
    total = math.fsum(row.value for row in answer.factors)
    return {
        "product": answer.product,
        "key": name_key(answer.product),
        "figure": answer.factors and f"{figure(total)} {typeset(answer.factors[0].unit)}",
        "parts": [_factor_json(call, row, total) for row in answer.factors],
        "problems": [call.problem(_without_file(problem)) for problem in answer.problems],
        "remarks": [
            {"level": finding.level, **call.problem(_without_file(finding_as_problem(finding)))}
            for finding in answer.remarks
        ],
        "choices": [
            {
                "material": choice.material,
                "amount": choice.amount,
                "is_matched": choice.is_matched,
                "options": [
                    {"label": typeset(call.say(option.label)), "cells": dict(option.cells)}
                    for option in choice.options
                ],
            }
            for choice in answer.choices
        ],
    }


def _without_file(problem: Problem) -> Problem:
    return attrs.evolve(problem, at=attrs.evolve(problem.at, file="", table=""))


def _factor_json(call: Call, row: FactorRow, total: float) -> Json:
    facts = row.supplied
    component = facts.component if facts else ""
    return {
        "name": call.say(component),
        "share": share_of_total(row.value, total),
        "tier": call.say(tier_label(row.tier or "own")),
        "source": call.say((facts and facts.account) or row.source),
    }


def _purchases_json(call: Call) -> list[Json]:
    """The rows that might take the file. Two suppliers of one thing each answer for their own."""
    groups: dict[tuple[str, str], Json] = {}
    for id, cells in call.study.cells.tables["flows"].items():
        name = str(cells.get("name", ""))
        supplier = str(cells.get("supplier", ""))
        with contextlib.suppress(KeyError, StudyError):
            if name and columns_of(Flow)["kind"].cell.parse(cells["kind"]) in _BOUGHT_KINDS:
                label = " · ".join(filter(None, (name, supplier)))
                new = {"label": label, "key": name_key(name), "ids": []}
                groups.setdefault((name_key(name), name_key(supplier)), new)["ids"].append(id)
    return list(groups.values())
