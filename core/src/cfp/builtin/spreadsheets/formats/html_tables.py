"""The tables of a web page, which many business systems export under the name .xls.

As in Excel, the page is one sheet: its tables lie one below another, with the text between them.
"""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

import attrs

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.html_numbers import unrounded_value
from cfp.builtin.spreadsheets.formats.html_strikes import StrikeTracker
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import (
    SPACES,
    check_extent,
    corrected_figure,
    error_cell,
    is_blank,
    literal_text,
)

# LibreOffice puts a cell's note in <comment>, before the cell's own text.
_UNSEEN_TAGS = frozenset(["head", "title", "style", "script", "xml", "select", "comment"])
_LINE_BREAKING_TAGS = frozenset(
    ["br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6"]
)
_NOT_DISPLAYED = re.compile(r"(?i)display\s*:\s*none")
_WHITE_SPACE = re.compile(r"[ \t\r\n]+")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_ERROR = re.compile(r"#(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)")
_MOST_COLUMNS_SPANNED = 1000
"""HTML's own limit."""


@attrs.define
class _HtmlCell:
    across: int = 1
    down: int = 1
    """0 is to the end of the table."""
    unrounded: str = ""
    """The whole number, which a spreadsheet that saves a page keeps beside the rounded one."""
    text: str = ""
    struck_text: str = ""
    """The part of the text that tags within the cell strike out."""
    tables: tuple["_HtmlTable", ...] = ()


@attrs.define
class _HtmlRow:
    hidden: bool = False
    cells: list[_HtmlCell] = attrs.Factory(list)


@attrs.define
class _HtmlTable:
    rows: list[_HtmlRow] = attrs.Factory(list)
    open_row: _HtmlRow | None = None
    open_cell: _HtmlCell | None = None


def html_sheet(text: str, at: Place) -> RawSheet:
    """The cells of a page. One that ends inside a table was cut off, and is refused."""
    page = _PageParser(at)
    page.feed(text)
    page.close()
    if page.open_tables:
        raise words.refusal("sheets.damaged", at)
    sheet = RawSheet(at, {})
    top = 1
    for block in page.blocks:
        for table in _without_frames(block):
            _add_to_sheet(table, sheet, top)
            top += len(table.rows)
    return sheet


class _PageParser(HTMLParser):
    """Gathers the tables. The tags that end a row or a cell are optional in HTML."""

    def __init__(self, at: Place) -> None:
        super().__init__()
        self._at = at
        # A line of text between tables becomes a table of one cell.
        self.blocks: list[_HtmlTable] = []
        self.open_tables: list[_HtmlTable] = []
        self._unseen_tag = ""
        self._loose_text = ""
        self._is_superscript = False
        self._strikes = StrikeTracker()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("tr", "td", "th"):
            self._strikes.start_cell()
        else:
            self._strikes.open_tag(tag, attrs)
        if tag in ("sup", "td", "th"):
            self._is_superscript = tag == "sup"
        if tag in ("body", "table"):
            self._unseen_tag = ""
        if tag in _UNSEEN_TAGS and not self._unseen_tag:
            self._unseen_tag = tag
        elif tag == "table":
            self._open_table()
        elif tag in _LINE_BREAKING_TAGS:
            self._break_line()
        elif tag in ("tr", "td", "th") and self.open_tables:
            attributes = {name: value or "" for name, value in attrs}
            table = self.open_tables[-1]
            _open_row_or_cell(table, tag, attributes)
            if tag == "tr":
                # All rows are held until the page ends, so too many are refused as they come.
                check_extent(self._at, last_row=len(table.rows), last_column=0)

    def handle_endtag(self, tag: str) -> None:
        self._strikes.close_tag(tag)
        if tag == self._unseen_tag:
            self._unseen_tag = ""
        elif tag == "sup":
            self._is_superscript = False
        elif tag in _LINE_BREAKING_TAGS:
            self._break_line()
        elif tag in ("body", "html"):
            self.open_tables.clear()
        elif not self.open_tables:
            return
        elif tag == "table":
            self.open_tables.pop()
        elif tag in ("td", "th"):
            self.open_tables[-1].open_cell = None
        elif tag == "tr":
            self.open_tables[-1].open_cell = None
            self.open_tables[-1].open_row = None

    def handle_data(self, data: str) -> None:
        if self._unseen_tag:
            if self.lasttag == "style":
                self._strikes.read_style_sheet(data)
            return
        data = _WHITE_SPACE.sub(" ", data)
        if self._is_superscript:
            # Otherwise 10⁴ would be read as 104.
            data = data.translate(_RAISED_DIGITS)
        cell = self._current_cell()
        if cell:
            cell.text += data
            if self._strikes.is_striking:
                cell.struck_text += data
        else:
            self._loose_text += data

    def close(self) -> None:
        super().close()
        self._break_line()

    def _current_cell(self) -> _HtmlCell | None:
        if not self.open_tables:
            return None
        return self.open_tables[-1].open_cell

    def _open_table(self) -> None:
        self._break_line()
        table = _HtmlTable()
        cell = self._current_cell()
        if cell:
            cell.tables += (table,)
        else:
            self.blocks.append(table)
        self.open_tables.append(table)

    def _break_line(self) -> None:
        cell = self._current_cell()
        if cell:
            cell.text += "\n"
        elif self._loose_text.strip(SPACES):
            line = _HtmlTable([_HtmlRow(cells=[_HtmlCell(text=self._loose_text)])])
            if self.open_tables:
                self.blocks.insert(-1, line)  # A caption stands above its table.
            else:
                self.blocks.append(line)
            self._loose_text = ""


def _open_row_or_cell(table: _HtmlTable, tag: str, attributes: dict[str, str]) -> None:
    if tag == "tr" or table.open_row is None:
        table.open_row = _HtmlRow(hidden=tag == "tr" and _is_hidden(attributes))
        table.open_cell = None
        table.rows.append(table.open_row)
    if tag != "tr":
        table.open_cell = _HtmlCell(
            across=min(_parse_span(attributes.get("colspan", "")) or 1, _MOST_COLUMNS_SPANNED),
            down=_parse_span(attributes.get("rowspan", "")),
            # Excel's name for it, and LibreOffice's.
            unrounded=attributes.get("x:num") or attributes.get("sdval", ""),
        )
        table.open_row.cells.append(table.open_cell)


def _is_hidden(attributes: dict[str, str]) -> bool:
    return "hidden" in attributes or bool(_NOT_DISPLAYED.search(attributes.get("style", "")))


def _parse_span(text: str) -> int:
    digits = re.match(r"\s*(\d{1,7})", text)
    return int(digits[1]) if digits else 1


def _without_frames(table: _HtmlTable) -> Iterator[_HtmlTable]:
    """Pages put tables in tables: to wrap one cell's text, or to frame a whole report."""
    start = 0
    for index, row in enumerate(table.rows):
        framed = []
        for cell in row.cells:
            if cell.tables:
                framed += _unwrap(cell)
        if not framed:
            continue
        has_own_text = any(cell.text.strip(SPACES) for cell in row.cells)
        end = index + 1 if has_own_text else index
        yield _HtmlTable(table.rows[start:end])
        for inner in framed:
            yield from _without_frames(inner)
        start = index + 1
    yield _HtmlTable(table.rows[start:])


def _unwrap(cell: _HtmlCell) -> list[_HtmlTable]:
    """Move the text of one-cell tables into the cell around them, and return the other tables."""
    others = []
    for table in cell.tables:
        inner_cells = [inner for row in table.rows for inner in row.cells]
        if len(inner_cells) > 1:
            others.append(table)
        elif inner_cells:
            others += _unwrap(inner_cells[0])
            cell.text += inner_cells[0].text
            cell.struck_text += inner_cells[0].struck_text
    return others


def _add_to_sheet(table: _HtmlTable, sheet: RawSheet, top: int) -> None:
    last_row = top + len(table.rows) - 1
    # For each column, the last row that a merged cell from above covers.
    merged_until: dict[int, int] = {}
    for number, row in enumerate(table.rows, top):
        values: list[object] = []
        for cell in row.cells:
            while merged_until.get(len(values), 0) >= number:
                values.append("")
            left = len(values)
            right = left + cell.across - 1
            bottom = min(number + cell.down - 1, last_row) if cell.down else last_row
            values.append(_cell_value(cell))
            values += [""] * (right - left)
            if bottom > number or right > left:
                check_extent(sheet.at, bottom, right)
                sheet.merges.append((number, left, bottom, right))
                merged_until.update(dict.fromkeys(range(left, right + 1), bottom))
        if not is_blank(values):
            check_extent(sheet.at, number, len(values) - 1)
            sheet.rows[number] = tuple(values)
            if row.hidden:
                sheet.hidden_rows.add(number)


def _cell_value(cell: _HtmlCell) -> object:
    text = literal_text(cell.text.strip(SPACES))
    if _ERROR.fullmatch(text):
        return error_cell(text)
    if cell.struck_text and (fault := corrected_figure(cell.text, cell.struck_text)):
        return fault
    if cell.unrounded:
        return unrounded_value(text, cell.unrounded)
    return text
