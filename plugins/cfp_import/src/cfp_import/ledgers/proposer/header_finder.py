"""Which rows of a sheet are headers."""

import datetime
import re
from collections.abc import Iterator, Sequence

from cfp_import.ledgers.proposer.header_rows import are_month_numbers, headings_in
from cfp_import.ledgers.proposer.headers import KEYS, heading_of
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.recipe import LedgerColumn
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import Cells, is_figure, text_of, tidy
from cfp_import.ledgers.text.dates import span_of, year_of
from cfp_import.ledgers.text.names import meter_of
from cfp_import.ledgers.text.units import is_unit
from cfp_import.ledgers.text.vocabulary import mentions

_AMOUNT = re.compile(r"(?!(19|20)\d\d|\d\d?$|\d\d?\.20\d\d$)-?[\d,]+\.?\d*")
"""A plain number that is no year, no month and no month of a year."""
_MOST_HEADER_ROWS = 3
_LONGEST_HEADER = 60


def header_at(rows: Sequence[int], index: int, last: LedgerTable) -> list[int]:
    """List the rows of the header whose key words are in `rows[index]`, if that is one.

    `last` is the table that the row would otherwise belong to.
    """
    sheet = last.sheet
    cells = sheet.rows[rows[index]]
    if not _may_be_header(cells):
        return []
    roles = {position: heading_of(cell).role for position, cell in _filled_cells(cells)}
    keys = [position for position, role in roles.items() if role in KEYS]
    header = [rows[index]]
    if keys:
        # A meter's name that is not the first key may have its readings under it.
        firm_keys = [key for key in keys if key == keys[0] or roles[key] is not ColumnRole.METER]
        for below in rows[index + 1 : index + _MOST_HEADER_ROWS]:
            if not _is_lower_row(sheet.rows[below], cells, firm_keys):
                break
            header.append(below)
        if last.body and _is_upper_row(sheet.rows[last.body[-1]], keys):
            header.insert(0, last.body[-1])

    headings = headings_in(sheet, header).values()
    known = sum(
        column.role not in (ColumnRole.UNKNOWN, ColumnRole.UNUSED, ColumnRole.REMARK)
        for column in headings
    )
    things = sum(map(_names_a_thing, headings))
    times = sum(column.span is not None for column in headings)
    if (keys and known + things > 1) or times > 2:
        # An item's line with no figures has its unit in a cell by itself.
        is_line = known <= 1 and any(is_unit(tidy(cell)) for cell in cells)
        return [] if is_line else header
    after = index + len(header)
    if len(headings) < 2 or after == len(rows) or is_footer(text_of(cells)):
        return []
    if not _heads_figures(cells, sheet.rows[rows[after]], last):
        return []
    return header


def _names_a_thing(column: LedgerColumn) -> bool:
    return column.role is ColumnRole.UNKNOWN and bool(column.unit or meter_of(column.item).kind)


def _heads_figures(cells: Cells, below: Cells, last: LedgerTable) -> bool:
    """A header of unknown words: text, above a row that has figures under it."""
    texts = [tidy(cell) for _, cell in _filled_cells(cells)]
    if any(":" in text or text in "—-/" for text in texts) or any(map(is_figure, texts)):
        return False
    if mentions("lines.particulars", texts[0]):
        return False
    if last.headings and (any(map(is_unit, texts)) or mentions("lines.total", texts[0])):
        return False
    if last.headings and span_of(texts[0]):
        # A month's line may have remarks in place of all its figures.
        return False
    columns = [position for position, cell in _filled_cells(below) if is_figure(cell)]
    return bool(columns) and all(
        position < len(cells) and cells[position] != "" for position in columns
    )


def _may_be_header(cells: Cells) -> bool:
    """No figures, unless they are a run of months or years. Most rows fail at once."""
    if any(map(_is_amount, reversed(cells))):
        return False
    figures = [cell for cell in cells if cell != "" and is_figure(cell)]
    if not figures:
        return all(len(str(cell)) <= _LONGEST_HEADER for cell in cells)
    if len(figures) < 2 or (is_figure(cells[0]) and cells[0] != ""):
        return False
    if all(isinstance(cell, datetime.date) for cell in figures):
        return True
    if not are_month_numbers(figures) and not all(map(span_of, figures)):
        return False
    texts = [cell for cell in cells if cell != "" and not is_figure(cell)]
    return all(heading_of(text).role is not ColumnRole.UNKNOWN for text in texts)


def _is_amount(cell: object) -> bool:
    """A figure that can be neither a month nor a year."""
    if isinstance(cell, float):
        return not (1 <= cell <= 12 or 1990 <= cell <= 2100 or 199001 <= cell <= 210012)
    return isinstance(cell, str) and bool(_AMOUNT.fullmatch(cell))


def _is_lower_row(cells: Cells, above: Cells, keys: Sequence[int]) -> bool:
    """Whether a row carries on the header above it, whose key columns it leaves alone."""
    if not _may_be_header(cells) or is_footer(text_of(cells)):
        return False
    new_cells = {}
    for position, cell in _filled_cells(cells):
        is_repeated = position < len(above) and cell == above[position]
        labels_row_of_units = position in keys and heading_of(cell).role is ColumnRole.UNIT
        if not is_repeated and not labels_row_of_units:
            new_cells[position] = cell
    if not new_cells or not new_cells.keys().isdisjoint(keys):
        return False
    if len(new_cells) > 1:
        return True
    position, cell = new_cells.popitem()
    return position > min(keys) and is_unit(tidy(cell).strip("()"))


def _is_upper_row(cells: Cells, keys: Sequence[int]) -> bool:
    """Whether a row groups the columns of the header below it."""
    filled = dict(_filled_cells(cells))
    # An account book has its year above 月 and 日.
    over_keys = [cell for position, cell in filled.items() if position <= min(keys)]
    is_year = len(filled) > 2 and all(year_of(cell) for cell in over_keys)
    if (over_keys and not is_year) or ":" in text_of(cells):
        return False
    is_known = any(
        column.unit or column.span or (column.role is not ColumnRole.UNKNOWN and not column.item)
        for column in map(heading_of, filled.values())
    )
    return _may_be_header(cells) and (is_known or len(filled) > 1)


def is_footer(text: str) -> bool:
    """Whether a row is a note or a line of signatures, and states nothing of a table below it."""
    return mentions("lines.note", text) and not stated_in(text)


def _filled_cells(cells: Cells) -> Iterator[tuple[int, object]]:
    return ((position, cell) for position, cell in enumerate(cells) if cell != "")
