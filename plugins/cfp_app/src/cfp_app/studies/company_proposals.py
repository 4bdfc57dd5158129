"""Proposals from a company's files of factors.

A study must calculate without those files, so they are never handed to the core whole: that would
settle a row of the same name unasked. Only what may serve an open row is tried, as if copied in.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

import attrs

from cfp import Study
from cfp.extension import Candidate, FactorRow, Form, OpenRow, open_rows
from cfp.sector import name_key
from cfp_app.studies.factor_files import FactorFiles, search_of
from cfp_app.texts import words

_FACTORS = FactorRow.table.name
_MOST_TRIED = 12


def open_rows_with(files: FactorFiles, form: Form, folder: Path) -> tuple[OpenRow, ...]:
    """The rows that are open without the files, with the candidates that they have with them."""
    rows = open_rows(form, folder=folder)
    without_factor = [row for row in rows if not row.unconfirmed]
    if not files.rows or not without_factor:
        return rows
    search = search_of(form.standard.id, (), files)
    candidates = []
    for row in without_factor:
        candidates += search.find(row.name, row.unit, row.kind, limit=_MOST_TRIED)
    names = _names_to_copy(candidates, files, form)
    if not names:
        return rows

    trial = _trial_form(form, files, names, without_factor)
    unmatched = {(row.table, row.rows): row for row in rows}
    with_candidates = []
    for row in open_rows(trial, folder=folder):
        original = unmatched.pop((row.table, row.rows), None)
        if original:
            with_candidates.append(attrs.evolve(row, unconfirmed=original.unconfirmed))
    return (*with_candidates, *unmatched.values())


def with_proposed_factors(
    study: Study, files: FactorFiles, form: Form, rows: Sequence[OpenRow]
) -> Study:
    """`study` with the files' factors that are proposed for `rows`, so that a draft takes them."""
    rows = [row for row in rows if row.proposal and not row.unconfirmed]
    names = _names_to_copy(filter(None, (row.proposal for row in rows)), files, form)
    copied = [factor for name in names for factor in files.rows[name]]
    if copied:
        study = study.with_rows(FactorRow, (*study.rows(FactorRow), *copied))
    # A draft lists what it assumes, but takes a factor of the row's own name for settled.
    assumed = [
        words.finding("draft", "warning", "factors.assumed_from_file", name=row.name)
        for row in rows
        if name_key(row.name) in names
    ]
    return attrs.evolve(study, findings=(*study.findings, *assumed))


def own_factor_names(form: Form) -> set[str]:
    """The `name_key` of each factor that the study holds itself."""
    return {name_key(str(cells.get("name", ""))) for cells in form.tables[_FACTORS]}


def _trial_form(form: Form, files: FactorFiles, names: list[str], rows: list[OpenRow]) -> Form:
    """The study with these factors copied in, and with these rows kept open."""
    tables = {table: list(cells) for table, cells in form.tables.items()}
    for name in names:
        tables[_FACTORS] += files.cells(name, "en")
    for row in rows:
        for index in row.rows:
            # The mark keeps a row listed when a factor of its own name settles it.
            tables[row.table][index] = {**tables[row.table][index], "proposal": "unconfirmed"}
    return attrs.evolve(form, tables=tables)


def _names_to_copy(candidates: Iterable[Candidate], files: FactorFiles, form: Form) -> list[str]:
    in_study = own_factor_names(form)
    names = (files.name_of(candidate, in_study) for candidate in candidates)
    return list(dict.fromkeys(filter(None, names)))
