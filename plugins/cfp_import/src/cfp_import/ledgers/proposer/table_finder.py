"""Cutting a sheet into tables, at the rows that are headers."""

from collections.abc import Sequence

import attrs

from cfp.extension import RawSheet
from cfp.sector import Place
from cfp_import.ledgers.proposer.header_finder import header_at, is_footer
from cfp_import.ledgers.proposer.header_rows import headings_in, merges_at
from cfp_import.ledgers.recipes.roles import TIMES
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import Cells, is_figure, text_of
from cfp_import.ledgers.text.units import is_unit
from cfp_import.ledgers.text.vocabulary import mentions, without


def tables_of(
    sheet: RawSheet, at: Place, headers: Sequence[range] | None = None
) -> list[LedgerTable]:
    """Cut a sheet into tables. One in which no header is found is one table with no headings.

    `headers` are the user's, and are then the only ones, but for repeats at the top of a page.
    """
    sheet = attrs.evolve(sheet, merges=sorted(sheet.merges))
    tables = [LedgerTable(sheet, sheet, at)]
    rows = list(sheet.rows)
    index = 0
    while index < len(rows):
        last = tables[-1]
        if headers is None:
            header = header_at(rows, index, last)
        else:
            header = _chosen_header_at(rows, index, last, headers)
        if not header:
            last.body.append(rows[index])
            index += 1
            continue
        if last.body and last.body[-1] == header[0]:
            # The header's upper row had been taken for a line.
            last.body.pop()
        _begin(tables, header, is_chosen=headers is not None)
        index = rows.index(header[-1], index) + 1
    if len(tables) > 1:
        for table in tables:
            table.sheet = _own_part(sheet, table)
    return tables


def _own_part(sheet: RawSheet, table: LedgerTable) -> RawSheet:
    """So that the work on one of a thousand stock cards does not grow with their number."""
    rows = {row: sheet.rows[row] for row in table.body}
    merges = [merge for row in rows for merge in merges_at(sheet, row)]
    return attrs.evolve(sheet, rows=rows, merges=merges)


def _begin(tables: list[LedgerTable], header: list[int], *, is_chosen: bool) -> None:
    """Start a table at this header, unless it only starts another page of the last."""
    last = tables[-1]
    sheet = last.sheet
    headings = headings_in(sheet, header)
    is_same_header = headings == last.headings
    if is_chosen and not last.headings:
        title_rows = _take_body(last)
    else:
        title_rows = _take_titles(last, is_same_header=is_same_header)
    if not last.body and not is_same_header:
        # What was taken for a header, with nothing under it, is part of the title.
        title_rows = last.frame + title_rows
    title_cells = [sheet.rows[row] for row in title_rows]
    # A header such as 2025年月份 says when the table is of, as a title does.
    times = [column.header for column in headings.values() if column.span and column.role in TIMES]
    table = LedgerTable(
        sheet=sheet,
        whole_sheet=sheet,
        at=last.at,
        titles=[*map(text_of, title_cells), *times],
        title_cells=title_cells,
        header_rows=tuple(header),
        headings=headings,
        frame=title_rows + header,
    )
    if is_same_header and _continues(last, table):
        last.frame += table.frame
    elif not last.body:
        table.frame = sorted({*last.frame, *table.frame})
        table.number = last.number
        tables[-1] = table
    else:
        table.number = last.number + 1
        tables.append(table)


def _chosen_header_at(
    rows: Sequence[int], index: int, last: LedgerTable, headers: Sequence[range]
) -> list[int]:
    for header in headers:
        if rows[index] in header:
            return [row for row in rows[index : index + len(header)] if row in header]
    cells = last.sheet.rows
    here = list(rows[index : index + len(last.header_rows)])
    is_repeat = [cells[row] for row in here] == [cells[row] for row in last.header_rows]
    return here if is_repeat else []


def _continues(last: LedgerTable, table: LedgerTable) -> bool:
    """Whether a repeated header only starts another page."""

    def gist(titles: Sequence[str]) -> set[str]:
        return {without("titles.page", title) for title in titles}

    return gist(table.titles) - {""} <= gist(last.titles)


def _take_body(table: LedgerTable) -> list[int]:
    rows = table.body
    table.body = []
    return rows


def _take_titles(last: LedgerTable, *, is_same_header: bool) -> list[int]:
    """Take from the end of the last table the rows that describe the next one."""
    cells = last.sheet.rows
    if not last.headings and sum(_is_data(cells[row]) for row in last.body) < 2:
        return _take_body(last)
    titles = []
    footers = []
    while last.body and not _is_data(cells[last.body[-1]]):
        if not is_footer(text_of(cells[last.body[-1]])):
            titles.append(last.body.pop())
        elif is_same_header:
            # Between two pages, the signatures may stand among the titles.
            footers.append(last.body.pop())
        else:
            break
    last.body += reversed(footers)
    return titles[::-1]


def _is_data(cells: Cells) -> bool:
    filled = [cell for cell in cells if cell != ""]
    first = str(filled[0])
    if len(filled) < 2 or first.endswith((":", "：")) or mentions("lines.particulars", first):
        return False
    # To learn that a text is no unit takes long.
    return any(map(is_figure, filled)) or any(is_unit(str(cell)) for cell in filled)
