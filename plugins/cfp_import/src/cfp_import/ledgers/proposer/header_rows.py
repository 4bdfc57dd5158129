"""A header of one or more rows, as one heading for each column."""

import bisect
import itertools
from collections.abc import Sequence

import attrs

from cfp.extension import RawSheet
from cfp_import.ledgers.proposer.headers import heading_of
from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import PLACEHOLDERS, is_figure, tidy
from cfp_import.ledgers.text.vocabulary import spelling


def headings_in(sheet: RawSheet, header: Sequence[int]) -> dict[int, LedgerColumn]:
    """Read the header that stands in these rows. A column with no text has no heading."""
    header = [row for row in header if set(sheet.rows[row]).difference(PLACEHOLDERS)] or header
    width = max(len(sheet.rows[row]) for row in header)
    levels = [[*sheet.rows[row], *[""] * (width - len(sheet.rows[row]))] for row in header]
    if len(levels) > 1 and not _spread_merges(sheet, header, levels):
        _spread_to_the_right(levels)
    for level in levels:
        _spell_months(level)
    headings = {}
    for position, column in enumerate(zip(*levels, strict=True)):
        cells = [cell for cell in column if cell not in PLACEHOLDERS]
        if cells:
            headings[position] = heading_of(*cells)
    return _without_tag(headings)


def _spread_merges(sheet: RawSheet, header: Sequence[int], levels: list[list[object]]) -> bool:
    """Give a cell that is merged across columns to each of them. Return whether there is one."""
    has_merges = False
    for row, level in zip(header, levels, strict=True):
        for _, left, _, right in merges_at(sheet, row):
            has_merges |= right > left
            for position in range(left + 1, min(right + 1, len(level))):
                level[position] = level[left]
    return has_merges


def _spread_to_the_right(levels: list[list[object]]) -> None:
    """A CSV file keeps a merged cell as its first cell alone."""
    for depth, level in enumerate(levels[:-1]):
        above = levels[:depth]
        below = levels[depth + 1 :]
        has_cell_below = [any(cell != "" for cell in column) for column in zip(*below, strict=True)]
        for left, right in itertools.pairwise(range(len(level))):
            share_parent = all(upper[left] == upper[right] for upper in above)
            if (
                level[right] == ""
                and share_parent
                and has_cell_below[left]
                and has_cell_below[right]
            ):
                level[right] = level[left]


def _spell_months(level: list[object]) -> None:
    """The numbers from 1 to 12 are months."""
    figures = {p: cell for p, cell in enumerate(level) if cell != "" and is_figure(cell)}
    if are_month_numbers(list(figures.values())):
        for position, cell in figures.items():
            level[position] = spelling("month").format(tidy(cell))


def _without_tag(headings: dict[int, LedgerColumn]) -> dict[int, LedgerColumn]:
    """What stands in brackets after Item Code too, as ERPNext's (Items) does, is no unit."""
    if not any(column.role is ColumnRole.UNIT for column in headings.values()):
        return headings
    tags = {
        column.unit
        for column in headings.values()
        if column.role in (ColumnRole.CODE, ColumnRole.UNIT)
    }
    untagged = {
        position: attrs.evolve(column, unit="")
        for position, column in headings.items()
        if column.unit in tags
    }
    return headings | untagged


def merges_at(sheet: RawSheet, top: int) -> list[tuple[int, int, int, int]]:
    """List the merged ranges that start in this row. The sheet's merges must be sorted."""
    start = bisect.bisect_left(sheet.merges, (top,))
    end = bisect.bisect_left(sheet.merges, (top + 1,))
    return sheet.merges[start:end]


def are_month_numbers(figures: Sequence[object]) -> bool:
    """Whether these are the numbers from 1 to 12, in order."""
    return len(figures) == 12 and [tidy(cell) for cell in figures] == list(map(str, range(1, 13)))
