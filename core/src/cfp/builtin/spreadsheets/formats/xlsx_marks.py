"""What calamine does not tell about a worksheet: it reads `#DIV/0!` as blank and 5% as 0.05.

The XML is searched and not parsed, since few cells matter and parsing takes several times as long.
"""

import functools
import re
from collections.abc import Iterator, Mapping
from typing import IO

import attrs

from cfp.builtin.spreadsheets.formats.sheet import error_cell, unsaved_formula
from cfp.builtin.spreadsheets.formats.suffixes import Suffix
from cfp.builtin.spreadsheets.formats.xlsx_strikes import StruckTexts
from cfp.model.raw import Fault

_CHUNK = 2**22
_HEAD = 2**17
_PREFIX = re.compile(rb"<(/?)\w+:(?=(?:row|c|f|v)[\s/>])")
_ADDRESS = re.compile(rb"""\sr=["']([A-Z]+)(\d+)""")
_LONG_ADDRESS = re.compile(rb"""r=["'][A-Z](?:[A-Z]|[2-9]\d{5}|\d{7})""")
"""Past column Z or row 199,999."""
_FAR_ADDRESS = re.compile(rb"""r=["'][A-Z](?:[A-Z]|[3-9]\d{5}|\d{7})""")
"""Past column Z or row 299,999."""
_HIDDEN_ROW = re.compile(rb"""<row(?=[^>]*\shidden=["'][1t])[^>]*?\sr=["'](\d+)[^>]*+(?<!/)>""")
_HIDDEN_UNNUMBERED = re.compile(rb"""<row(?![^>]*\sr=)[^>]*\shidden=["'][1t]""")
_ROW_ZERO = re.compile(rb"""<row\s[^>]*?\br=["']0["']""")
"""SAP numbers its header row 0, though the cells in it say A1 and B1."""
_ERROR = re.compile(rb"""\st=["']e["']""")
_FORMULA = re.compile(rb"<f[\s/>]")
_TEXT_RESULT = re.compile(rb"""\st=["'](?:str|inlineStr)["']""")
_SHARED_TEXT = re.compile(rb"""\st=["']s["'][^>]*>\s*<v>(\d+)""")
_INLINE_TEXT = re.compile(rb"""\st=["']inlineStr["']""")
_VALUE = re.compile(rb"<v(?:\s[^>]*)?>([^<]+)")


class NoAddressError(Exception):
    """A row or a cell that matters has no address, which is optional, or an impossible one."""


@attrs.define
class Marks:
    """What a search of a sheet's XML found. A cell is its row, from 1, and its column, from 0."""

    cell_count: int = 0
    is_long: bool = False
    """Whether any cell has a `_LONG_ADDRESS`."""
    reaches_far: bool = False
    """Whether any cell has a `_FAR_ADDRESS`."""
    faults: dict[tuple[int, int], Fault] = attrs.Factory(dict)
    suffixes: dict[tuple[int, int], Suffix] = attrs.Factory(dict)
    hidden_rows: set[int] = attrs.Factory(set)


def scan_marks(
    xml: IO[bytes], suffixes: Mapping[int, Suffix], strikes: StruckTexts, *, is_uncalculated: bool
) -> Marks:
    """Search a sheet. `suffixes` is by style. If uncalculated, a formula's saved 0 is no result."""
    marks = Marks()
    styles = b"|".join(b"%d" % style for style in suffixes)
    suffixed_style = re.compile(rb"""\ss=["'](%b)["'][^>]*+(?<!/)>""" % styles)
    for chunk in whole_rows(xml):
        if not marks.cell_count and _ROW_ZERO.search(chunk, 0, _HEAD):
            raise NoAddressError
        _mark_size(marks, chunk)
        _mark_hidden_rows(marks, chunk)
        if suffixes:
            for style, cell in _matching_cells(suffixed_style, chunk):
                marks.suffixes[_address(cell)] = suffixes[int(style[1])]
        for _, cell in _matching_cells(_FORMULA, chunk):
            if _lacks_result(cell, is_uncalculated=is_uncalculated):
                marks.faults[_address(cell)] = unsaved_formula()
        _mark_errors(marks, chunk)
        _mark_corrected_figures(marks, chunk, strikes)
    return marks


def whole_rows(xml: IO[bytes]) -> Iterator[bytes]:
    """The XML in pieces that cut no row, with no namespace prefix on rows and cells."""
    rest = b""
    is_prefixed = None
    while more := xml.read(_CHUNK):
        if is_prefixed is None:
            is_prefixed = b"<worksheet" not in more
        chunk = rest + more
        if is_prefixed:
            chunk = _PREFIX.sub(rb"<\1", chunk)
        last_row_start = chunk.rfind(b"<row")
        cut = last_row_start if last_row_start > 0 else len(chunk)
        yield chunk[:cut]
        rest = chunk[cut:]
    yield rest


@functools.cache
def column_index(letters: bytes) -> int:
    """A is 0, Z is 25 and AA is 26."""
    number = 0
    for code in letters:
        number = number * 26 + code - ord("A") + 1
    return number - 1


def _mark_size(marks: Marks, chunk: bytes) -> None:
    marks.cell_count += chunk.count(b"</c>")
    if marks.reaches_far:
        return
    long_address = _LONG_ADDRESS.search(chunk)
    if long_address:
        marks.is_long = True
        marks.reaches_far = bool(_FAR_ADDRESS.search(chunk, long_address.start()))


def _mark_hidden_rows(marks: Marks, chunk: bytes) -> None:
    if b"hidden" not in chunk:
        return
    if _HIDDEN_UNNUMBERED.search(chunk):
        raise NoAddressError
    marks.hidden_rows.update(map(int, _HIDDEN_ROW.findall(chunk)))


def _mark_errors(marks: Marks, chunk: bytes) -> None:
    if b'"e"' not in chunk and b"'e'" not in chunk:
        return
    for _, cell in _matching_cells(_ERROR, chunk):
        saved = _VALUE.search(cell)
        error = saved[1].decode() if saved else "#N/A"
        marks.faults[_address(cell)] = error_cell(error)


def _mark_corrected_figures(marks: Marks, chunk: bytes, strikes: StruckTexts) -> None:
    if strikes.shared:
        for index, cell in _matching_cells(_SHARED_TEXT, chunk):
            fault = strikes.fault_in_shared(cell, int(index[1]))
            if fault:
                marks.faults[_address(cell)] = fault
    if strikes.may_strike(chunk):
        for _, cell in _matching_cells(_INLINE_TEXT, chunk):
            fault = strikes.fault_in_inline(cell)
            if fault:
                marks.faults[_address(cell)] = fault


def _lacks_result(formula_cell: bytes, *, is_uncalculated: bool) -> bool:
    saved = _VALUE.search(formula_cell)
    if saved is None:
        # A formula may rightly give an empty text.
        return not _TEXT_RESULT.search(formula_cell)
    return is_uncalculated and saved[1] == b"0"


def _matching_cells(
    pattern: re.Pattern[bytes], chunk: bytes
) -> Iterator[tuple[re.Match[bytes], bytes]]:
    """Each match that is in a cell's own tag or is its formula, with the XML of that cell."""
    for match in pattern.finditer(chunk):
        start = chunk.rfind(b"<", 0, match.start())
        is_in_tag = pattern is _FORMULA or chunk.find(b">", start, match.start()) < 0
        if is_in_tag and chunk[start : start + 3].rstrip(b"> \t\r\n") == b"<c":
            is_empty = chunk[chunk.index(b">", start) - 1] == ord("/")
            if not is_empty:
                yield match, chunk[start : chunk.index(b"</c>", start)]


def _address(cell: bytes) -> tuple[int, int]:
    address = _ADDRESS.search(cell, 0, cell.index(b">"))
    if address is None:
        raise NoAddressError
    letters, number = address.groups()
    return int(number), column_index(letters)
