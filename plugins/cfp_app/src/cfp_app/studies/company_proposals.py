"""Proposals from a company's files of factors.

A study must calculate without those files, so they are never handed to the core whole: that would
settle a row of the same name unasked. Only what may serve an open row is tried, as if copied in.
"""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import attrs

from cfp import Study
from cfp.extension import Candidate, FactorRow, Form, OpenRow, open_rows
from cfp.sector import name_key
from cfp_app.studies.factor_files import FactorFiles, search_of
from cfp_app.texts import words

_FACTORS, _MOST_TRIED = FactorRow.table.name, 12


def open_rows_with(files: FactorFiles, form: Form, folder: Path) -> tuple[OpenRow, ...]:
    """The rows that are open without the files, with the candidates that they have with them."""
    rows = open_rows(form, folder=folder)
    lacking = [row for row in rows if not row.unconfirmed]
    if not (files.rows and lacking):
        return rows
    search = search_of(form.standard.id, (), files)
    found = (c for row in lacking for c in search.find(row.name, row.unit, row.kind, _MOST_TRIED))
    if not (names := _to_copy(found, files, form)):
        return rows
    tables = {table: list(cells) for table, cells in form.tables.items()}
    tables[_FACTORS] += [cells for name in names for cells in files.cells(name, "en")]
    for row in lacking:
        for index in row.rows:
            # The mark keeps a row listed when a factor of its own name settles it.
            tables[row.table][index] = {**tables[row.table][index], "proposal": "unconfirmed"}
    tried = open_rows(attrs.evolve(form, tables=tables), folder=folder)
    left = {(row.table, row.rows): row for row in rows}
    offered = [
        attrs.evolve(row, unconfirmed=plain.unconfirmed)
        for row in tried
        if (plain := left.pop((row.table, row.rows), None))
    ]
    return (*offered, *left.values())


def with_offers(study: Study, files: FactorFiles, form: Form, rows: Sequence[OpenRow]) -> Study:
    """`study` with the files' factors that are proposed for `rows`, so that a draft takes them."""
    proposed = [(row, row.proposal) for row in rows if row.proposal and not row.unconfirmed]
    names = _to_copy((proposal for _, proposal in proposed), files, form)
    copied = [factor for name in names for factor in files.rows[name]]
    # A draft lists what it assumes, but takes a factor of the row's own name for settled.
    assumed = [
        words.finding("draft", "warning", "factors.assumed_from_file", name=row.name)
        for row, _ in proposed
        if name_key(row.name) in names
    ]
    study = study.with_rows(FactorRow, (*study.rows(FactorRow), *copied)) if copied else study
    return attrs.evolve(study, findings=(*study.findings, *assumed))


def own_names(form: Form) -> set[str]:
    """The `name_key` of each factor that the study holds itself."""
    return {name_key(str(cells.get("name", ""))) for cells in form.tables[_FACTORS]}


def _to_copy(found: Iterable[Candidate], files: FactorFiles, form: Form) -> Mapping[str, None]:
    own = own_names(form)
    return dict.fromkeys(filter(None, (files.name_of(candidate, own) for candidate in found)))
