"""Tables that stand side by side under one header row, cut apart."""

import itertools
from collections.abc import Collection, Sequence

import attrs

from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.recipes.roles import QUANTITIES, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import Cells, text_of

_NAMES = (ColumnRole.NAME, ColumnRole.PRODUCT)
_TIMES = (ColumnRole.DATE, ColumnRole.MONTH)


def cut_apart(tables: list[LedgerTable]) -> list[LedgerTable]:
    """Cut the tables of one sheet apart, and number them anew if one of them was several."""
    parts = [part for table in tables for part in _parts(table)]
    if len(parts) > len(tables):
        for number, part in enumerate(parts, 1):
            part.number = number
    return parts


def _parts(table: LedgerTable) -> list[LedgerTable]:
    """A second column of names, or else of dates, may begin a second table."""
    for roles in (_NAMES, _TIMES):
        keys = [position for position, column in table.headings.items() if column.role in roles]
        starts = [_second_start(table, left, right) for left, right in itertools.pairwise(keys)]
        if not any(starts):
            continue
        edges = [0, *filter(None, starts), max(table.headings) + 1]
        blocks = [range(start, stop) for start, stop in itertools.pairwise(edges)]
        if _are_whole_tables([_headings_in(table, block).values() for block in blocks]):
            return [_part(table, block) for block in blocks]
    return [table]


def _headings_in(table: LedgerTable, block: range) -> dict[int, LedgerColumn]:
    return {position: column for position, column in table.headings.items() if position in block}


def _are_whole_tables(blocks: Sequence[Collection[LedgerColumn]]) -> bool:
    """Whether each has amounts, and either all or none of them have names."""
    have_names = {any(column.role in _NAMES for column in block) for block in blocks}
    return len(have_names) == 1 and all(any(map(_has_amounts, block)) for block in blocks)


def _has_amounts(column: LedgerColumn) -> bool:
    return column.role in QUANTITIES or (column.role is ColumnRole.UNKNOWN and bool(column.unit))


def _second_start(table: LedgerTable, left: int, right: int) -> int | None:
    """Where a second table begins: where the header repeats, or after an empty column."""
    texts = {position: column.header.split(" ")[-1] for position, column in table.headings.items()}
    if texts[left] == texts[right]:
        while left - 1 in texts and texts[left - 1] == texts.get(right - 1):
            left -= 1
            right -= 1
        return right
    for position in range(right - 1, left, -1):
        if position not in texts and all(
            cell == "" for cell in table.cells_at(position, table.body)
        ):
            return position + 1
    return None


def _part(table: LedgerTable, block: range) -> LedgerTable:
    """The other tables' cells are blanked, so that each cell keeps its address."""

    def cut(cells: Cells) -> Cells:
        return ("",) * block.start + cells[block.start : block.stop]

    def title(cells: Cells) -> str:
        # A title of one cell is of all the tables under it.
        if sum(cell != "" for cell in cells) > 1:
            return text_of(cut(cells))
        return text_of(cells)

    cut_rows = {row: cut(table.sheet.rows[row]) for row in table.body}
    rows = {row: cells for row, cells in cut_rows.items() if set(cells) - {""}}
    return attrs.evolve(
        table,
        sheet=attrs.evolve(table.sheet, rows=rows),
        titles=[title(cells) for cells in table.title_cells],
        headings=_headings_in(table, block),
        body=list(rows),
    )
