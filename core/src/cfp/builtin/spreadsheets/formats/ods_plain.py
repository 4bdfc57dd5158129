"""The plain rows of an .ods file, read without an XML parser, which is several times slower."""

import datetime
import itertools
import re
from collections.abc import Iterator
from typing import IO

from cfp.builtin.spreadsheets.formats.sheet import SPACES, SheetRow

_CHUNK = 2**20
_MOST_CELLS_KEPT = 20_000
_ROW_END = b"</table:table-row>"
_ROW_START = re.compile(rb'<table:table-row(?: table:style-name="[^"]*")?>')
_STYLE = r'(?: table:style-name="[^"]*")?'
_BLANK_CELL = re.compile(rf'{_STYLE}(?: table:number-columns-repeated="(\d+)")?{_STYLE}/>')
_FILLED_CELL = re.compile(
    rf'{_STYLE} office:value-type="(string|float|date)"(?: office:(?:date-)?value="([^"]+)")?'
    r'(?: calcext:value-type="\1")?><text:p>([^<&\r]*)</text:p></table:table-cell>'
)
_MOST_BLANKS = 100


def split_plain_rows(xml: IO[bytes]) -> Iterator[bytes | SheetRow]:
    """The XML in order, with each plain row's cells in the place of its XML.

    A plain row is neither hidden nor repeated, and has only bare texts, numbers and dates.
    """
    rest = b""
    cache = _PlainCellCache()
    while chunk := xml.read(_CHUNK):
        *rows, rest = (rest + chunk).split(_ROW_END)
        for row in rows:
            yield _read_plain_row(row, cache) or row + _ROW_END
        if not rows:
            yield rest
            rest = b""
    yield rest


class _PlainCellCache(dict[bytes, SheetRow]):
    """The cells that each piece of XML stands for. It raises `KeyError` if they are not plain."""

    def __missing__(self, xml: bytes) -> SheetRow:
        if len(self) > _MOST_CELLS_KEPT:
            self.clear()
        cells = _read_plain_cell(xml.decode())
        if cells is None:
            raise KeyError(xml)
        self[xml] = cells
        return cells


def _read_plain_cell(xml: str) -> SheetRow | None:
    """One value, or a run of blanks. None if the cell needs the parser."""
    filled = _FILLED_CELL.fullmatch(xml)
    if filled:
        kind, value, text = filled.groups()
        if kind == "string":
            return (text.strip(SPACES),)
        if kind == "date" and value:
            return (datetime.datetime.fromisoformat(value),)
        if value and not text.strip("0123456789,.-"):
            return (float(value),)
    elif blank := _BLANK_CELL.fullmatch(xml):
        repeats = int(blank[1] or 1)
        if repeats <= _MOST_BLANKS:
            return ("",) * repeats
    return None


def _read_plain_row(xml: bytes, cache: _PlainCellCache) -> SheetRow | None:
    start, *cells = xml.split(b"<table:table-cell")
    # The blanks at a row's end may run to the sheet's last column.
    while cells and cells[-1].endswith(b"/>") and _BLANK_CELL.fullmatch(cells[-1].decode()):
        cells.pop()
    try:
        row = tuple(itertools.chain.from_iterable(map(cache.__getitem__, cells)))
    except KeyError:
        return None
    if _ROW_START.fullmatch(start) and row and row[-1] != "":
        return row
    return None
