"""OpenDocument's .ods.

It is parsed here since calamine reports neither its errors nor its merged cells, and would unfold
a repeated row a million times.
"""

import datetime
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import IO, Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.ods_plain import split_plain_rows
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import (
    SPACES,
    SheetRow,
    Tab,
    check_density,
    check_extent,
    corrected_figure,
    error_cell,
    unsaved_formula,
)
from cfp.builtin.spreadsheets.formats.suffixes import PERCENT, scaling_in_text, suffix_in_text

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_LINE_THROUGH = (f"{_STYLE}text-line-through-style", f"{_STYLE}text-line-through-type")
"""LibreOffice writes both for a cell, but only the second for a span within it."""
_ERROR = re.compile(r"#[^\d\s]+[!?！？]|#DIV/0!|#N/?[AVD]|Err:\s?\d+")
_SCALING_FORMAT = re.compile(rb"display-factor=|embedded-text[^>]*>\.<")
_BYTES_WITH_FORMATS = 2**22
_CHUNK = 2**16
_MOST_SPACES = 100
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}


def ods_tabs(archive: zipfile.ZipFile, at: Place) -> list[Tab]:
    """The sheets of an .ods file. They share one part, so all are parsed at once."""
    if b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise words.refusal("sheets.encrypted", at)
    if b"spreadsheet" not in archive.read("mimetype"):
        raise words.refusal("sheets.not_a_workbook", at)
    may_scale = any(_has_scaling_format(archive, part) for part in ("styles.xml", "content.xml"))
    tabs = []
    hidden_styles = set()
    strikes: dict[str, bool] = {}
    reader = _OdsSheetReader(at, strikes, may_scale=may_scale)
    with archive.open("content.xml") as xml:
        # Where a format may scale, every number must be compared with the text that it shows.
        for event, element in _parse_events(xml, with_plain_rows=not may_scale):
            if isinstance(element, tuple):
                reader.add_plain_row(element)
            elif event == "start":
                if element.tag == f"{_TABLE}table":
                    place = Place(at.file, element.get(f"{_TABLE}name", ""))
                    reader = _OdsSheetReader(place, strikes, may_scale=may_scale)
                    is_hidden = element.get(f"{_TABLE}style-name") in hidden_styles
                    tabs.append(Tab(place, reader.result, hidden=is_hidden))
            elif element.tag == f"{_TABLE}table-row":
                reader.add_row(element)
                element.clear()
            elif element.tag == f"{_STYLE}style":
                name = element.get(f"{_STYLE}name", "")
                if _hides_its_sheet(element):
                    hidden_styles.add(name)
                if lines := _lines_through(element):
                    strikes[name] = "none" not in lines
    return tabs


def _parse_events(
    xml: IO[bytes], *, with_plain_rows: bool
) -> Iterator[tuple[str, Element | SheetRow]]:
    """The start and end of each element. A plain row may come as its cells instead."""
    parser: Any = ElementTree.XMLPullParser(("start", "end"))
    pieces = split_plain_rows(xml) if with_plain_rows else _read_chunks(xml)
    for piece in pieces:
        if isinstance(piece, tuple):
            yield "row", piece
        else:
            parser.feed(piece)
            yield from parser.read_events()
    parser.close()
    yield from parser.read_events()


def _read_chunks(xml: IO[bytes]) -> Iterator[bytes]:
    while chunk := xml.read(_CHUNK):
        yield chunk


def _hides_its_sheet(style: Element) -> bool:
    return style.find(f"*[@{_TABLE}display='false']") is not None


def _lines_through(style: Element) -> list[str]:
    """What a style says of a line through its text, such as `solid` or `none`."""
    properties = style.find(f"{_STYLE}text-properties")
    if properties is None:
        return []
    return [properties.attrib[name] for name in _LINE_THROUGH if name in properties.attrib]


def _has_scaling_format(archive: zipfile.ZipFile, part: str) -> bool:
    """Whether any number format scales. Formats come at the start of a part."""
    if part not in archive.namelist():
        return False
    with archive.open(part) as xml:
        return bool(_SCALING_FORMAT.search(xml.read(_BYTES_WITH_FORMATS)))


class _OdsSheetReader:
    """Gathers one sheet. One that is too large is refused only if it is wanted."""

    def __init__(self, at: Place, strikes: Mapping[str, bool], *, may_scale: bool) -> None:
        """`strikes` tells whether a style strikes text out, for each style that says either way."""
        self._sheet = RawSheet(at, {})
        self._strikes = strikes
        self._may_scale = may_scale
        self._cell_count = 0
        self._last_row = 0
        self._last_column = 0
        self._refusal: StudyError | None = None

    def result(self) -> RawSheet:
        if self._refusal:
            raise self._refusal
        return self._sheet

    def add_plain_row(self, row: SheetRow) -> None:
        if self._refusal:
            return
        self._last_row += 1
        try:
            self._make_room(len(row) - row.count(""), last_column=len(row) - 1)
        except StudyError as error:
            self._refusal = error
        else:
            self._sheet.rows[self._last_row] = row

    def add_row(self, row: Element) -> None:
        first_row = self._last_row + 1
        self._last_row += int(row.get(f"{_TABLE}number-rows-repeated", 1))
        if self._refusal:
            return
        try:
            cells = self._read_cells(row, first_row)
        except StudyError as error:
            self._refusal = error
            return
        if not cells:
            return
        is_hidden = row.get(f"{_TABLE}visibility", "visible") != "visible"
        for number in range(first_row, self._last_row + 1):
            self._sheet.rows[number] = cells
            if is_hidden:
                self._sheet.hidden_rows.add(number)

    def _read_cells(self, row: Element, number: int) -> SheetRow:
        cells: list[object] = []
        column = 0
        for cell in row:
            repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
            value = _cell_value(cell, may_scale=self._may_scale)
            if self._strikes and isinstance(value, str):
                value = corrected_figure(value, _struck_text(cell, self._strikes)) or value
            if value != "":
                self._make_room(cell_count=1, last_column=column + repeats - 1)
                cells += [""] * (column - len(cells))
                cells += [value] * repeats
            down = int(cell.get(f"{_TABLE}number-rows-spanned", 1))
            across = int(cell.get(f"{_TABLE}number-columns-spanned", 1))
            if down > 1 or across > 1:
                self._sheet.merges.append((number, column, number + down - 1, column + across - 1))
            column += repeats
        return tuple(cells)

    def _make_room(self, cell_count: int, last_column: int) -> None:
        self._cell_count += cell_count
        self._last_column = max(self._last_column, last_column)
        check_extent(self._sheet.at, self._last_row, last_column)
        check_density(self._sheet.at, self._last_row, self._last_column, self._cell_count)


def _cell_value(cell: Element, *, may_scale: bool) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    paragraphs = cell.findall(f"{_TEXT}p")
    text = "\n".join("".join(_text_pieces(paragraph)) for paragraph in paragraphs)
    is_formula = f"{_TABLE}formula" in cell.attrib
    if cell.get(_CALC_TYPE) == "error" or (is_formula and _ERROR.fullmatch(text)):
        return error_cell(text)
    number = cell.get(f"{_OFFICE}value")
    match kind:
        case "percentage" if number is not None:
            return PERCENT.apply_to(float(number))
        case "float" | "currency" if number is not None:
            return _number_as_shown(float(number), text, may_scale=may_scale)
        case "boolean":
            return cell.get(f"{_OFFICE}boolean-value") == "true"
        case "date":
            return datetime.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"])
    if is_formula and kind != "string" and not paragraphs:
        return unsaved_formula()
    return (cell.get(f"{_OFFICE}string-value") or text).strip(SPACES)


def _number_as_shown(number: float, text: str, *, may_scale: bool) -> object:
    if may_scale and (scaling := scaling_in_text(number, text)):
        return scaling.apply_to(number)
    suffix = suffix_in_text(number, text)
    if suffix:
        return suffix.apply_to(number)
    return number


def _struck_text(cell: Element, strikes: Mapping[str, bool]) -> str:
    is_struck = strikes.get(cell.get(f"{_TABLE}style-name", ""), False)
    pieces: list[str] = []
    for paragraph in cell.iterfind(f"{_TEXT}p"):
        pieces += _struck_pieces(paragraph, strikes, is_struck=is_struck)
    return "".join(pieces)


def _struck_pieces(
    element: Element, strikes: Mapping[str, bool], *, is_struck: bool
) -> Iterator[str]:
    """A span is struck out like the text around it, unless its own style says otherwise."""
    is_struck = strikes.get(element.get(f"{_TEXT}style-name", ""), is_struck)
    if is_struck:
        yield element.text or ""
    for child in element:
        yield from _struck_pieces(child, strikes, is_struck=is_struck)
        if is_struck:
            yield child.tail or ""


def _text_pieces(element: Element) -> Iterator[str]:
    yield element.text or ""
    for child in element:
        if child.tag in _WHITE_SPACE:
            count = min(int(child.get(f"{_TEXT}c", 1)), _MOST_SPACES)
            yield _WHITE_SPACE[child.tag] * count
        else:
            yield from _text_pieces(child)
        yield child.tail or ""
