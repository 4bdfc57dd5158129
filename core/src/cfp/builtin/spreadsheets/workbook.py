"""A study as a workbook to work in: instructions, the study's keys, and a sheet for each table."""

import functools
import io
import math
from collections.abc import Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from cfp.api.standards import library_of
from cfp.base.figures import exact
from cfp.base.names import shown_width
from cfp.base.text import joined, render
from cfp.base.translations import words
from cfp.builtin.rendering.sheet_cells import add_sheet, write_cell
from cfp.builtin.spreadsheets.drop_downs import DropDowns
from cfp.model.cells import ChoiceCell, PeriodCell, TextCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.form import Cells, Form, in_order, is_tucked_away, typed

_SPARE_ROWS = 1000
_WIDTHS = (10, 44)
_OPEN_TEXT_WIDTH = 20
_LINE_HEIGHT = 15
_GUIDE_WIDTHS = (18, 96)
_KEY_WIDTHS = (24, 48, 72)
_STEPS = ("study", "outputs", "flows", "checklist", "factors", "months", "columns", "run")
_EXPLAINING = {"proposal_reason": 72, "alternatives": 56}
"""The widths of the columns that hold sentences."""
_BESIDE = ("proposal", "proxy", *_EXPLAINING)
_TALLEST_LINES = 12
_HEADER = {"bold": True, "valign": "vcenter", "border": 1, "border_color": "#B8C4CE"}
_WRAPPED = {"text_wrap": True, "valign": "top"}
_RULED = {**_WRAPPED, "border": 1, "border_color": "#D5DCE2"}
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#1F4E5F"},
    "warning": {**_WRAPPED, "bold": True, "font_color": "#B3261E"},
    "required": {**_HEADER, "bg_color": "#1F4E5F", "font_color": "#FFFFFF"},
    "optional": {**_HEADER, "bg_color": "#DDE8EC"},
    "label": {**_WRAPPED, "bold": True},
    "wrapped": _WRAPPED,
    "key": {**_RULED, "bold": True, "bg_color": "#DDE8EC"},
    "rare key": {**_RULED, "bg_color": "#F2F5F7"},
    "help": {**_RULED, "font_color": "#5F6B73"},
    # Excel would make a date of 2025-01 or 1/2 in any other format.
    "value": {**_RULED, "num_format": "@", "align": "left"},
    "text": {"num_format": "@"},
    "sentences": {"text_wrap": True},
    "missing": {"bg_color": "#FFF2CC"},
}


def workbook_bytes(form: Form) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _Writer(book, form, DropDowns(form, library_of(form.standard, form.edition))).write()
    return content.getvalue()


class _Writer:
    def __init__(self, book: Any, form: Form, lists: DropDowns) -> None:
        self._book, self._form, self._lists = book, form, lists
        self._tables = form.written_tables()
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def write(self) -> None:
        self._instructions()
        self._settings()
        for row_class in self._tables:
            self._table(row_class)
        self._lists.write(self._book)

    def _instructions(self) -> None:
        form, standard = self._form, self._form.standard
        sheet = self._sheet(words("template.instructions"), _GUIDE_WIDTHS)
        sheet.hide_gridlines(2)
        self._put(sheet, 0, 0, words("template.title", title=standard.title), "title")
        self._put(sheet, 1, 0, standard.reference)
        proposed = any("proposal_reason" in form.filled(rows) for rows in self._tables)
        notices = [
            words(f"template.{key}")
            for key, applies in (("made_up", form.settings.get("made_up")), ("confirm", proposed))
            if applies
        ]
        if notices:
            cells = ("", joined(*notices))
            self._wrapped_row(sheet, 2, cells, ("label", "warning"), _GUIDE_WIDTHS)
        steps = [(f"{n}.", words(f"template.step_{key}")) for n, key in enumerate(_STEPS, 1)]
        tables = [(rows.table.title, rows.table.help) for rows in self._tables]
        lines = [*steps, ("", ""), (words("template.sheets"), ""), *tables]
        for row, (label, text) in enumerate(lines, 3):
            self._wrapped_row(sheet, row, (label, text), ("label", "wrapped"), _GUIDE_WIDTHS)

    def _settings(self) -> None:
        study, settings = self._form.written_settings(), self._form.settings
        sheet = self._sheet(study.table.title, _KEY_WIDTHS)
        for index, key in enumerate(("key", "value", "help")):
            self._put(sheet, 0, index, words(f"template.{key}"), "required")
        columns = sorted(columns_of(study).values(), key=lambda c: is_tucked_away(c, settings))
        for row, column in enumerate(columns, 1):
            cells = (_header(column), self._cell(settings.get(column.name, "")), column.help)
            key = "rare key" if is_tucked_away(column, settings) else "key"
            self._wrapped_row(sheet, row, cells, (key, "value", "help"), _KEY_WIDTHS)
            if rule := self._lists.rule(column):
                sheet.data_validation(row, 1, row, 1, rule)
        version = (words("template.format"), self._form.format, words("template.format_help"))
        styles = ("rare key", "value", "help")
        self._wrapped_row(sheet, len(columns) + 1, version, styles, _KEY_WIDTHS)
        sheet.freeze_panes(1, 1)

    def _table(self, row_class: type[Row]) -> None:
        form, filled = self._form, self._form.filled(row_class)
        if "proposal_reason" in filled:
            filled.update(_BESIDE)
        rows, columns = form.tables.get(row_class.table.name, []), _in_order(row_class, filled)
        sheet, last = self._sheet(row_class.table.title), len(rows) + _SPARE_ROWS
        for index, column in enumerate(columns):
            # Blank cells are not written: they have their column's format.
            cells = {
                number: self._cell(self._in_language(column, row))
                for number, row in enumerate(rows, 1)
                if row.get(column.name, "") != ""
            }
            style = "text" if isinstance(column.cell, TextCell | PeriodCell) else ""
            tucked = {"level": 1, "hidden": True} if is_tucked_away(column, filled) else {}
            width = _EXPLAINING.get(column.name) or self._width(column, list(cells.values()))
            sheet.set_column(index, index, width, self._styles.get(style), tucked)
            self._put(
                sheet, 0, index, _header(column), "required" if column.required else "optional"
            )
            note = {"x_scale": 2.4, "y_scale": 1.6, "font_size": 10, "author": "cfp"}
            sheet.write_comment(0, index, column.help.render(form.lang), note)
            style = "sentences" if column.name in _EXPLAINING else style
            for number, cell in cells.items():
                self._put(sheet, number, index, cell, style)
            for first, end, rule in self._lists.rules(row_class.table.name, column, last):
                sheet.data_validation(first, index, end, index, rule)
        sheet.set_column(len(columns), len(columns), None, None, {"collapsed": True})
        self._mark_missing(sheet, sum(column.required for column in columns), last)
        if "proposal_reason" in filled:
            self._mark_unconfirmed(sheet, columns, last)
            _fit_explanations(sheet, rows)
        sheet.set_row(0, 22)
        sheet.repeat_rows(0)
        names = [column.name for column in columns]
        sheet.freeze_panes(1, names.index("name") + 1 if "name" in names[:3] else 1)

    def _mark_missing(self, sheet: Any, required: int, last: int) -> None:
        """Shade the blank required cells of each row that has been begun."""
        if required:
            begun = f'=AND(A2="",COUNTA($A2:${xl_col_to_name(required - 1)}2)>0)'
            rule = {"type": "formula", "criteria": begun, "format": self._styles["missing"]}
            sheet.conditional_format(1, 0, last, required - 1, rule)

    def _mark_unconfirmed(self, sheet: Any, columns: list[Column], last: int) -> None:
        """Shade a proposal, and the mark beside it, until the user confirms it."""
        names = [column.name for column in columns]
        mark = names.index("proposal")
        word = columns[mark].cell.spell("unconfirmed", self._form.lang)
        criteria = f'=${xl_col_to_name(mark)}2="{word}"'
        rule = {"type": "formula", "criteria": criteria, "format": self._styles["missing"]}
        sheet.conditional_format(1, names.index("factor"), last, mark, rule)
        sheet.activate()

    def _sheet(self, title: object, widths: tuple[int, ...] = ()) -> Any:
        return add_sheet(self._book, render(title, self._form.lang), widths)

    def _wrapped_row(
        self,
        sheet: Any,
        row: int,
        cells: tuple[object, ...],
        styles: tuple[str, ...],
        widths: tuple[int, ...],
    ) -> None:
        lines = 1
        for index, (cell, style, width) in enumerate(zip(cells, styles, widths, strict=True)):
            self._put(sheet, row, index, cell, style)
            lines = max(lines, math.ceil(shown_width(render(cell, self._form.lang)) / (width - 2)))
        sheet.set_row(row, lines * _LINE_HEIGHT + 4)

    def _width(self, column: Column, cells: list[str | float]) -> int:
        texts = [render(_header(column), self._form.lang), *map(str, cells[:_SPARE_ROWS])]
        is_open = column.offer or column.name in ("name", "source", "reason", "note")
        least = _OPEN_TEXT_WIDTH if is_open else _WIDTHS[0]
        return min(max(least, *(shown_width(text) + 3 for text in texts)), _WIDTHS[1])

    def _in_language(self, column: Column, row: Cells) -> str | float | bool:
        """A fixed value that a TOML file gave by its English id, as its drop-down list has it."""
        value, cell = row.get(column.name, ""), column.cell
        is_id = isinstance(cell, ChoiceCell) and value in cell.names
        return cell.spell(value, self._form.lang) if is_id else value

    def _cell(self, value: str | float | bool) -> str | float:
        # A sheet keeps 15 digits of a number. As text it keeps them all.
        if isinstance(value, float) and float(f"{value:.15g}") != value:
            return exact(value)
        return typed(value, self._form.lang)

    def _put(self, sheet: Any, row: int, column: int, value: object, style: str = "") -> None:
        shown = value if isinstance(value, int | float) else render(value, self._form.lang)
        write_cell(sheet, row, column, shown, self._styles.get(style))


def _header(column: Column) -> object:
    return joined(column.title, "*" if column.required else "")


def _in_order(row_class: type[Row], filled: set[str]) -> list[Column]:
    """Where there are proposals, their mark, reason and alternatives stand beside the factor."""
    if "proposal_reason" not in filled:
        return in_order(row_class, filled)
    columns = [column for column in in_order(row_class, filled) if column.name not in _BESIDE]
    after = [column.name for column in columns].index("factor") + 1
    beside = filter(None, map(columns_of(row_class).get, _BESIDE))
    return [*columns[:after], *beside, *columns[after:]]


def _fit_explanations(sheet: Any, rows: Sequence[Cells]) -> None:
    """Excel, WPS and LibreOffice do not all make a row as tall as its wrapped text."""
    width_of = functools.cache(shown_width)  # Many rows have the same alternatives.
    for index, row in enumerate(rows, 1):
        lines = max(
            math.ceil(width_of(str(row.get(name, ""))) / (width - 4))
            for name, width in _EXPLAINING.items()
        )
        if lines > 1:
            sheet.set_row(index, min(lines, _TALLEST_LINES) * _LINE_HEIGHT + 4)
