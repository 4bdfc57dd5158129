"""A study's cells with a proposal in each open row, and beside it the reason and alternatives."""

import functools
from collections.abc import Iterable, Mapping

import attrs

from cfp.base.text import Language, joined, render
from cfp.builtin.matching.open_row import OpenRow
from cfp.builtin.matching.reasons import facts_of_factor, stands_in
from cfp.model.choice_notes import with_choices_noted
from cfp.model.columns import Column, columns_of
from cfp.model.factor import Factor
from cfp.model.form import Cells, Form
from cfp.model.taken_names import taken_names

_OWN_COLUMNS = ("proposal", "proposal_reason", "alternatives")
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
        can_mark = set(_OWN_COLUMNS) <= columns.keys() - taken_names(row_class).keys()
        cells = _cells(row, columns, form.lang) if can_mark else {}
        offered = (*row.candidates, *row.stand_ins)
        listed = [c.cell(form.lang) for c in offered if c.column == row.column]
        for index in row.rows:
            held = tables[row.table][index]
            if row.column == "mode" and (row.table, index) in marked:
                tables[row.table][index] = _with_second_proposal(held, cells)
            elif not row.unconfirmed:
                typed = {name: cell for name, cell in held.items() if name not in _OWN_COLUMNS}
                tables[row.table][index] = {**typed, **cells}
            marked.add((row.table, index))
            if listed:
                choices[row.table, index, row.column] = listed
    return with_choices_noted(attrs.evolve(form, tables=tables, choices=choices))


def _with_second_proposal(held: Cells, cells: Cells) -> Cells:
    texts = {
        name: " | ".join(str(one[name]) for one in (held, cells) if name in one)
        for name in ("proposal_reason", "alternatives")
        if name in cells
    }
    return {**held, **cells, **texts}


def _cells(row: OpenRow, columns: Mapping[str, Column], lang: Language) -> Cells:
    cells: dict[str, str | float | bool] = {"proposal_reason": render(row.reason, lang)}
    if row.proposal is not None:
        cells[row.column] = row.proposal.cell(lang)
        cells["proposal"] = columns["proposal"].cell.spell("unconfirmed", lang)
        if share := row.proposal.concentration:
            cells["concentration"] = columns["concentration"].cell.spell(share, lang)
        if stands_in(row.proposal) and "proxy" in columns:
            cells["proxy"] = columns["proxy"].cell.spell(True, lang)
    likely = [stand_in for stand_in in row.stand_ins if stand_in.is_likely_class]
    others = [*row.candidates[bool(row.proposal) :][:_MOST_WRITTEN], *likely]
    if others:
        listed = (_alternative(c.cell(lang), c.factor, lang) for c in others)
        cells["alternatives"] = " | ".join(listed)
    return cells


@functools.lru_cache(maxsize=1024)
def _alternative(cell: str, factor: Factor, lang: Language) -> str:
    """Thousands of rows are offered the same few."""
    return joined(cell, facts_of_factor(factor), between=" = ").render(lang)
