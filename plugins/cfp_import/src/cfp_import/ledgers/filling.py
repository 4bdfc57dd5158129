"""Cells that a report leaves blank, merges or dittoes because the row above has said it."""

import collections
from collections.abc import Iterator

from cfp_import.ledgers.layout import Layout
from cfp_import.ledgers.subjects import DETAILS
from cfp_import.ledgers.tables import Cells, Table

_DITTO = frozenset(("同上", "〃", "″", '"', "ditto"))


def full_rows(table: Table, layout: Layout) -> Iterator[tuple[int, Cells]]:
    """Each row with its merged cells and dittos, and with one blank past its last column."""
    merged, width = _merged(table, layout), max(layout.headings) + 1
    above: Cells = ()
    for number in table.body:
        cells = table.sheet.rows[number][:width]
        cells += ("",) * (width + 1 - len(cells))
        if number in merged:
            cells = tuple(merged[number].get(column, cell) for column, cell in enumerate(cells))
        if above and not _DITTO.isdisjoint(cells):
            cells = tuple(a if c in _DITTO else c for a, c in zip(above, cells, strict=True))
        yield number, cells
        above = cells


def _merged(table: Table, layout: Layout) -> dict[int, dict[int, object]]:
    """A merged name, date or department belongs to each of its rows. An amount counts once."""
    found: dict[int, dict[int, object]] = collections.defaultdict(dict)
    rows, body = table.sheet.rows, table.body
    shared = set(layout.all(*DETAILS, "date", "month", "year", "multiplier"))
    for top, left, bottom, _ in table.sheet.merges:
        if left in shared and left < len(rows.get(top, ())) and body[0] <= top <= body[-1]:
            for number in range(top + 1, min(bottom, body[-1]) + 1):
                found[number][left] = rows[top][left]
    return found


def continued(cells: Cells, last: Cells, layout: Layout, dated: int | None) -> Cells:
    """The row with the blanks at its left, and the head of its document, from the `last` line."""
    if not last:
        return cells
    has_serial = 0 in layout.all("unused")
    start = next(c for c, cell in enumerate(cells) if cell != "" and (c or not has_serial))
    shared = {c for c in layout.all(*DETAILS, "date", "month", "year", "document") if c < start}
    document = layout.one("document")
    if document is not None and dated is not None:
        if cells[dated] == "" and cells[document] in ("", last[document]):
            shared.update(layout.all("date", "month", "department", "movement", "status"))
        elif cells[document] != "":
            shared.discard(dated)
    if layout.named in shared:
        shared.update(layout.all("unit"))
    return tuple(last[c] if c in shared and cell == "" else cell for c, cell in enumerate(cells))
