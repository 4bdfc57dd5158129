"""SpreadsheetML, the XML format of Excel 2003, which business systems export as .xls or .xml."""

import datetime
import io
import math
import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import (
    SPACES,
    Tab,
    check_density,
    check_extent,
    corrected_figure,
    error_cell,
    unsaved_formula,
)
from cfp.builtin.spreadsheets.formats.suffixes import PERCENT, Suffix, format_suffix

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_BARE_AMPERSAND = re.compile(r"(<!\[CDATA\[.*?]]>)|&(?!(?:amp|lt|gt|quot|apos|#\w+);)", re.DOTALL)
_DAY_OF_BARE_TIMES = datetime.date(1899, 12, 31)


def spreadsheet_ml_tabs(text: str, at: Place) -> list[Tab]:
    """The sheets of a workbook. They share one text, so all are parsed at once."""
    # No spreadsheet declares entities, and they can unfold to any size.
    if "<!ENTITY" in text:
        raise words.refusal("sheets.not_a_workbook", at)
    # Systems that fill in a template often forget to escape a name such as R&D.
    text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&amp;", text.lstrip())
    suffixes: dict[str, Suffix | None] = {}
    tabs: list[Tab] = []
    reader = _XmlSheetReader(at, suffixes)
    for event, element in ElementTree.iterparse(io.StringIO(text), ("start", "end")):
        tag = element.tag.removeprefix(_SS)
        if event == "start":
            if tag == "Worksheet":
                title = _attribute(element, "Name") or f"Sheet{len(tabs) + 1}"
                reader = _XmlSheetReader(Place(at.file, title), suffixes)
        elif tag == "Style":
            suffixes[_attribute(element, "ID")] = _style_suffix(element, suffixes)
        elif tag == "Column":
            reader.add_column(element)
        elif tag == "Row":
            reader.add_row(element)
            element.clear()
        elif tag == "Worksheet":
            is_hidden = "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", "")
            tabs.append(Tab(reader.sheet.at, reader.result, hidden=is_hidden))
    if not tabs:
        raise words.refusal("sheets.not_a_workbook", at)
    return tabs


class _XmlSheetReader:
    """Takes a worksheet's rows as they are parsed. It is refused only if it is wanted."""

    def __init__(self, at: Place, suffixes: dict[str, Suffix | None]) -> None:
        self.sheet = RawSheet(at, {})
        self._suffixes = suffixes
        self._column_styles: list[tuple[range, str]] = []
        self._next_styled_column = 0
        self._last_row = 0
        self._last_column = 0
        self._cell_count = 0
        self._refusal: StudyError | None = None

    def result(self) -> RawSheet:
        if self._refusal:
            raise self._refusal
        return self.sheet

    def add_column(self, column: Element) -> None:
        # `Index` counts from 1, and `Span` is how many more columns have the same style.
        first = _count_attribute(column, "Index", default=self._next_styled_column + 1) - 1
        columns = range(first, first + _count_attribute(column, "Span") + 1)
        self._next_styled_column = columns.stop
        self._column_styles.append((columns, _attribute(column, "StyleID")))

    def add_row(self, row: Element) -> None:
        if self._refusal:
            return
        try:
            self._add_row(row)
        except StudyError as error:
            self._refusal = error
        except ValueError:
            self._refusal = words.refusal("sheets.damaged", self.sheet.at)

    def _add_row(self, row: Element) -> None:
        number = _count_attribute(row, "Index", default=self._last_row + 1)
        if number <= self._last_row:
            raise ValueError("rows out of order")
        self._last_row = number + _count_attribute(row, "Span")
        values: list[object] = []
        column = 0
        for cell in row.iterfind(f"{_SS}Cell"):
            column = _count_attribute(cell, "Index", default=column + 1) - 1
            if column < len(values):
                raise ValueError("cells out of order")
            value = _cell_value(cell)
            if value != "":
                self._make_room(number, column)
                style = (
                    _attribute(cell, "StyleID")
                    or _attribute(row, "StyleID")
                    or self._column_style(column)
                )
                suffix = self._suffixes.get(style)
                if suffix:
                    value = suffix.apply_to(value)
                values += [""] * (column - len(values))
                values.append(value)
            across = _count_attribute(cell, "MergeAcross")
            down = _count_attribute(cell, "MergeDown")
            if across or down:
                check_extent(self.sheet.at, number + down, column + across)
                self.sheet.merges.append((number, column, number + down, column + across))
            column += across + 1
        if values:
            self.sheet.rows[number] = tuple(values)
            if _attribute(row, "Hidden") == "1":
                self.sheet.hidden_rows.add(number)

    def _make_room(self, row: int, column: int) -> None:
        self._cell_count += 1
        self._last_column = max(self._last_column, column)
        check_extent(self.sheet.at, row, self._last_column)
        check_density(self.sheet.at, row, self._last_column, self._cell_count)

    def _column_style(self, column: int) -> str:
        return next((style for span, style in self._column_styles if column in span), "Default")


def _cell_value(cell: Element) -> object:
    data = cell.find(f"{_SS}Data")
    text = ""
    kind = ""
    if data is not None:
        text = "".join(data.itertext()).strip(SPACES)
        kind = _attribute(data, "Type")
    if not text:
        if _attribute(cell, "Formula") and kind != "String":
            return unsaved_formula()
        return ""
    if data is not None and len(data) and (fault := corrected_figure(text, _struck_text(data))):
        return fault
    try:
        return _parse_data(text, kind)
    except ValueError:
        # Exports call "1,200" or "-" a number. As text, it is judged where it is used.
        return text


def _struck_text(data: Element) -> str:
    """Rich text is written as HTML, in which `S` strikes out."""
    return "".join("".join(struck.itertext()) for struck in data.iterfind(".//{*}S"))


def _parse_data(text: str, kind: str) -> object:
    match kind:
        case "Number" if math.isfinite(float(text)):
            return float(text)
        case "Boolean":
            return text == "1"
        case "Error":
            return error_cell(text)
        case "DateTime":
            moment = datetime.datetime.fromisoformat(text).replace(tzinfo=None)
            if moment.date() == _DAY_OF_BARE_TIMES:
                return moment.time()
            return moment
    return text


def _style_suffix(style: Element, earlier: dict[str, Suffix | None]) -> Suffix | None:
    number_format = style.find(f"{_SS}NumberFormat")
    if number_format is None:
        return earlier.get(_attribute(style, "Parent"))
    code = _attribute(number_format, "Format")
    if code == "Percent":
        return PERCENT
    return format_suffix(code)


def _attribute(element: Element, attribute: str) -> str:
    return element.get(_SS + attribute) or element.get(attribute, "")


def _count_attribute(element: Element, attribute: str, default: int = 0) -> int:
    text = _attribute(element, attribute)
    if text:
        return max(int(text), 0)
    return default
