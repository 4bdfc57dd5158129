"""Cutting a sheet into tables, at the rows that are headers."""

import bisect
import datetime
import re
from collections.abc import Iterator, Sequence

import attrs

from cfp.extension import RawSheet
from cfp.sector import Place
from cfp_import.ledgers import items
from cfp_import.ledgers.dates import span_of
from cfp_import.ledgers.headers import KEYS, Heading, heading_of, tidy
from cfp_import.ledgers.tables import Cells, Table, is_figure, stated_in, text_of
from cfp_import.ledgers.units import is_unit

_AMOUNT = re.compile(r"(?!(19|20)\d\d|\d\d?$|\d\d?\.20\d\d$)-?[\d,]+\.?\d*")
_MOST_HEADER_ROWS = 3
_LONGEST_HEADER = 60


def tables_of(sheet: RawSheet, file: str) -> list[Table]:
    """A sheet in which no header is found is one table with no headings."""
    at = Place(file, "" if sheet.delimiter else sheet.at.table)
    sheet = attrs.evolve(sheet, merges=sorted(sheet.merges))
    tables = [Table(sheet, at, [], {}, [])]
    numbers, index = list(sheet.rows), 0
    while index < len(numbers):
        last = tables[-1]
        header = _header_at(sheet, numbers, index, last)
        if not header:
            last.body.append(numbers[index])
            index += 1
            continue
        if last.body and last.body[-1] == header[0]:
            last.body.pop()
        headings = _headings(sheet, header)
        above = _take_titles(last, same_header=headings == last.headings)
        titles = [text_of(sheet.rows[number]) for number in above]
        table = Table(sheet, at, titles, headings, above + header)
        table.title_cells = [sheet.rows[number] for number in above]
        if headings == last.headings and _continues(last, table):
            last.frame += table.frame
        elif not last.body:
            # What was taken for a header, with nothing under it, is part of the title.
            table.titles[:0] = [text_of(sheet.rows[number]) for number in last.frame]
            table.title_cells[:0] = [sheet.rows[number] for number in last.frame]
            table.frame[:0], table.number = last.frame, last.number
            tables[-1] = table
        else:
            table.number = last.number + 1
            tables.append(table)
        index = numbers.index(header[-1], index) + 1
    for table in tables if len(tables) > 1 else ():
        # So that the work on one of a thousand stock cards does not grow with their number.
        rows = {number: sheet.rows[number] for number in table.body}
        own = [merge for number in rows for merge in _merges_at(sheet, number)]
        table.sheet = attrs.evolve(sheet, rows=rows, merges=own)
    return tables


def _merges_at(sheet: RawSheet, top: int) -> list[tuple[int, int, int, int]]:
    """The sheet's merges are in order."""
    start, end = (bisect.bisect_left(sheet.merges, (row,)) for row in (top, top + 1))
    return sheet.merges[start:end]


def _continues(last: Table, table: Table) -> bool:
    """Whether a repeated header only starts another page."""

    def gist(titles: Sequence[str]) -> set[str]:
        return {
            re.sub(r"(?i)第? ?\d+ ?页|page \d+( of \d+)?|续表?|\W", "", title) for title in titles
        }

    return gist(table.titles) - {""} <= gist(last.titles)


def _take_titles(last: Table, *, same_header: bool) -> list[int]:
    """The rows above a header that describe its table, and not the one before."""
    rows, body = last.sheet.rows, last.body
    if not last.headings and sum(_is_data(rows[number]) for number in body) < 2:
        taken, last.body = body, []
        return taken
    start = len(body)
    while start and not _is_data(cells := rows[body[start - 1]]):
        if not same_header and _is_footer(text_of(cells)):
            break
        start -= 1
    taken = [n for n in body[start:] if not same_header or not _is_footer(text_of(rows[n]))]
    body[start:] = sorted(set(body[start:]) - set(taken))
    return taken


def _is_footer(text: str) -> bool:
    return bool(items.NOTE.search(text)) and not any(stated_in(text).values())


def _is_data(cells: Cells) -> bool:
    filled = [cell for cell in cells if cell != ""]
    first = str(filled[0])
    if len(filled) < 2 or first.endswith((":", "：")) or items.PARTICULARS.search(first):
        return False
    # To learn that a text is no unit takes long.
    return any(map(is_figure, filled)) or any(is_unit(str(cell)) for cell in filled)


def _header_at(sheet: RawSheet, numbers: Sequence[int], index: int, last: Table) -> list[int]:
    """The rows of the header that has its key words in this row. None if it is no header."""
    cells = sheet.rows[numbers[index]]
    if not _may_be_header(cells):
        return []
    own = {column: heading_of(cell) for column, cell in _filled(cells)}
    keys = [column for column, heading in own.items() if heading.role in KEYS]
    firm = [column for column in keys if column == keys[0] or own[column].role != "meter"]
    header = [numbers[index]]
    while len(header) < _MOST_HEADER_ROWS and index + len(header) < len(numbers):
        below = numbers[index + len(header)]
        if not keys or not _is_lower_row(sheet.rows[below], cells, firm):
            break
        header.append(below)
    if keys and last.body and _is_upper_row(sheet.rows[last.body[-1]], keys):
        header.insert(0, last.body[-1])
    headings = list(_headings(sheet, header).values())
    known = sum(heading.role not in ("", "unused", "remark") for heading in headings)
    things = sum(bool(h.unit or items.meter_of(h.label).kind) for h in headings if not h.role)
    if (keys and known + things > 1) or sum(h.span is not None for h in headings) > 2:
        return header if known > 1 or not any(is_unit(tidy(c)) for c in cells) else []
    after = index + len(header)
    if len(headings) < 2 or after == len(numbers) or _is_footer(text_of(cells)):
        return []
    return header if _heads_figures(cells, sheet.rows[numbers[after]], last) else []


def _heads_figures(cells: Cells, below: Cells, last: Table) -> bool:
    """A header of unknown words: text, above a row that has figures under it."""
    texts = [tidy(cell) for _, cell in _filled(cells)]
    if any(":" in text or text in "—-/" for text in texts) or any(map(is_figure, texts)):
        return False
    if items.PARTICULARS.search(texts[0]):
        return False
    if last.headings and (any(map(is_unit, texts)) or items.TOTAL.search(texts[0])):
        return False
    columns = [column for column, cell in _filled(below) if is_figure(cell)]
    return bool(columns) and all(column < len(cells) and cells[column] != "" for column in columns)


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
    if not _are_month_numbers(figures) and not all(map(span_of, figures)):
        return False
    texts = [cell for cell in cells if cell != "" and not is_figure(cell)]
    return all(heading_of(text).role for text in texts)


def _is_amount(cell: object) -> bool:
    """A figure that can be neither a month nor a year."""
    if isinstance(cell, float):
        return not (1 <= cell <= 12 or 1990 <= cell <= 2100 or 199001 <= cell <= 210012)
    return isinstance(cell, str) and bool(_AMOUNT.fullmatch(cell))


def _are_month_numbers(figures: Sequence[object]) -> bool:
    return len(figures) == 12 and [tidy(cell) for cell in figures] == list(map(str, range(1, 13)))


def _is_lower_row(cells: Cells, above: Cells, keys: Sequence[int]) -> bool:
    if not _may_be_header(cells) or _is_footer(text_of(cells)):
        return False
    filled = {c: cell for c, cell in _filled(cells) if c >= len(above) or cell != above[c]}
    own = {
        c: cell for c, cell in filled.items() if heading_of(cell).role != "unit" or c not in keys
    }
    if not own or any(column in own for column in keys):
        return False
    return len(own) > 1 or (min(own) > min(keys) and is_unit(tidy(own[min(own)]).strip("()")))


def _is_upper_row(cells: Cells, keys: Sequence[int]) -> bool:
    filled = dict(_filled(cells))
    if any(column <= min(keys) for column in filled) or ":" in text_of(cells):
        return False
    headings = [heading_of(cell) for cell in filled.values()]
    is_known = any(h.unit or h.span or (h.role and not h.label) for h in headings)
    return _may_be_header(cells) and (is_known or len(filled) > 1)


def _headings(sheet: RawSheet, header: Sequence[int]) -> dict[int, Heading]:
    header = [n for n in header if set(sheet.rows[n]) - {"", "-", "—", "/"}] or header
    width = max(len(sheet.rows[number]) for number in header)
    grid = [[*sheet.rows[n], *[""] * (width - len(sheet.rows[n]))] for n in header]
    merges = [m for top in header for m in _merges_at(sheet, top) if m[3] > m[1] and len(grid) > 1]
    for top, left, _, right in merges:
        row = grid[header.index(top)]
        row[left : right + 1] = row[left : left + 1] * len(row[left : right + 1])
    for level, row in enumerate(grid[:-1] if not merges else ()):
        # A CSV file keeps a merged cell as its first cell alone.
        for column in range(1, width):
            has_below = all(
                any(r[c] != "" for r in grid[level + 1 :]) for c in (column - 1, column)
            )
            is_open = row[column] == "" and all(r[column] == r[column - 1] for r in grid[:level])
            if is_open and has_below:
                row[column] = row[column - 1]
    for row in grid:
        if _are_month_numbers([cell for cell in row if cell != "" and is_figure(cell)]):
            row[:] = [f"{tidy(cell)}月" if cell != "" and is_figure(cell) else cell for cell in row]
    columns = (
        [cell for cell in column if cell not in ("", "-", "—", "/")]
        for column in zip(*grid, strict=True)
    )
    return {index: heading_of(*cells) for index, cells in enumerate(columns) if cells}


def _filled(cells: Cells) -> Iterator[tuple[int, object]]:
    return ((column, cell) for column, cell in enumerate(cells) if cell != "")
