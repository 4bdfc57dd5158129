"""A study's cells with a proposal in each open row, and beside it the reason and alternatives."""

import functools
from collections.abc import Iterable, Mapping

import attrs

from cfp.base.text import Language, joined, render
from cfp.builtin.matching.open_row import OpenRow
from cfp.builtin.matching.reasons import facts_of_factor, is_proxy
from cfp.builtin.matching.search import Candidate
from cfp.model.choice_notes import with_choices_noted
from cfp.model.columns import Column, columns_of
from cfp.model.factor import Factor
from cfp.model.form import Cells, Form
from cfp.model.taken_names import taken_names

_PROPOSAL_COLUMNS = ("proposal", "proposal_reason", "alternatives")
_MOST_WRITTEN = 3
"""Alternatives in the cell. The drop-down list has the rest too."""


def with_proposals(form: Form, rows: Iterable[OpenRow]) -> Form:
    """The cells that `cfp match` writes. Each proposal is marked as unconfirmed."""
    tables = {table: list(cells) for table, cells in form.tables.items()}
    choices = dict(form.choices)
    marked: set[tuple[str, int]] = set()
    # A row may wait for both a factor and a mode, and then has the reasons for both, in that order.
    for row in sorted(rows, key=lambda row: row.column == "mode"):
        row_class = form.standard.row_class(row.table)
        columns = columns_of(row_class)
        # A table that cannot mark a proposal as one gets the drop-down alone.
        can_mark = set(_PROPOSAL_COLUMNS) <= columns.keys() - taken_names(row_class).keys()
        cells: Cells = {}
        if can_mark:
            cells = _proposal_cells(row, columns, form.lang)
        offered = (*row.candidates, *row.stand_ins)
        drop_down = [option.cell(form.lang) for option in offered if option.column == row.column]
        for index in row.rows:
            old_cells = tables[row.table][index]
            if row.column == "mode" and (row.table, index) in marked:
                tables[row.table][index] = _with_second_proposal(old_cells, cells)
            elif not row.unconfirmed:
                typed = {
                    name: cell for name, cell in old_cells.items() if name not in _PROPOSAL_COLUMNS
                }
                tables[row.table][index] = {**typed, **cells}
            marked.add((row.table, index))
            if drop_down:
                choices[row.table, index, row.column] = drop_down
    return with_choices_noted(attrs.evolve(form, tables=tables, choices=choices))


def _with_second_proposal(first: Cells, second: Cells) -> Cells:
    cells = {**first, **second}
    for name in ("proposal_reason", "alternatives"):
        if name in first and name in second:
            cells[name] = f"{first[name]} | {second[name]}"
    return cells


def _proposal_cells(row: OpenRow, columns: Mapping[str, Column], lang: Language) -> Cells:
    cells: dict[str, str | float | bool] = {"proposal_reason": render(row.reason, lang)}

    def put(name: str, value: object) -> None:
        cells[name] = columns[name].cell.spell(value, lang)

    if row.proposal is not None:
        cells[row.column] = row.proposal.cell(lang)
        put("proposal", "unconfirmed")
        if row.proposal.concentration:
            put("concentration", row.proposal.concentration)
        if is_proxy(row.proposal) and "proxy" in columns:
            put("proxy", value=True)
    alternatives = _alternatives(row)
    if alternatives:
        texts = [
            _describe_alternative(other.cell(lang), other.factor, lang) for other in alternatives
        ]
        cells["alternatives"] = " | ".join(texts)
    return cells


def _alternatives(row: OpenRow) -> list[Candidate]:
    others = list(row.candidates)
    if row.proposal:
        others = others[1:]
    likely_classes = [stand_in for stand_in in row.stand_ins if stand_in.is_likely_class]
    return others[:_MOST_WRITTEN] + likely_classes


@functools.lru_cache(maxsize=1024)
def _describe_alternative(cell: str, factor: Factor, lang: Language) -> str:
    """It is cached, since thousands of rows are offered the same few."""
    return joined(cell, facts_of_factor(factor), between=" = ").render(lang)
