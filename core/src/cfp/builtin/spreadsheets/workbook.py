"""A study as a workbook to work in: instructions, the study's keys, and a sheet for each table."""

import functools
import io
import itertools
import math
from collections.abc import Iterable, Sequence
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from cfp.api.standards import library_of
from cfp.base.figures import exact
from cfp.base.names import shown_width
from cfp.base.text import Text, joined, render
from cfp.base.translations import words
from cfp.builtin.rendering.sheet_cells import add_sheet, write_cell
from cfp.builtin.spreadsheets.drop_downs import DropDowns
from cfp.model.cells import ChoiceCell, PeriodCell, TextCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.form import Cells, Form, as_sheet_cell, in_order, is_tucked_away

_SPARE_ROWS = 1000
"""How far below the last row the lists and the shading reach."""
_ROWS_MEASURED = 1000

# Widths are in characters, and heights in points.
_LEAST_WIDTH = 10
_OPEN_TEXT_WIDTH = 20
_GREATEST_WIDTH = 44
_LINE_HEIGHT = 15
_ROW_PADDING = 4
_HEADER_HEIGHT = 22
_INSTRUCTION_WIDTHS = (18, 96)
_SETTINGS_WIDTHS = (24, 48, 72)
_STEPS = ("study", "outputs", "flows", "checklist", "factors", "months", "columns", "run")
_SENTENCE_WIDTHS = {"proposal_reason": 72, "alternatives": 56}
"""The widths of the columns that hold sentences."""
_PROPOSAL_COLUMNS = ("proposal", "proxy", *_SENTENCE_WIDTHS)
_OPEN_TEXT_COLUMNS = ("name", "source", "reason", "note")
_MOST_FROZEN_COLUMNS = 3
_TALLEST_LINES = 12

_HIDE_ALL_GRIDLINES = 2
_HELP_NOTE = {"x_scale": 2.4, "y_scale": 1.6, "font_size": 10, "author": "cfp"}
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
    """The content of an .xlsx file that holds the study."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _StudyWorkbook(book, form).write()
    return content.getvalue()


class _StudyWorkbook:
    def __init__(self, book: Any, form: Form) -> None:
        self._book = book
        self._form = form
        self._drop_downs = DropDowns(form, library_of(form.standard, form.edition))
        self._tables = form.written_tables()
        self._styles = {name: book.add_format(style) for name, style in _STYLES.items()}

    def write(self) -> None:
        self._write_instructions()
        self._write_settings()
        for row_class in self._tables:
            self._write_table(row_class)
        self._drop_downs.write(self._book)

    def _write_instructions(self) -> None:
        standard = self._form.standard
        sheet = self._add_sheet(words("template.instructions"), _INSTRUCTION_WIDTHS)
        sheet.hide_gridlines(_HIDE_ALL_GRIDLINES)
        self._put(sheet, 0, 0, words("template.title", title=standard.title), "title")
        self._put(sheet, 1, 0, standard.reference)
        warnings = self._warnings()
        if warnings:
            cells = ("", joined(*warnings))
            self._put_wrapped(sheet, 2, cells, ("label", "warning"), _INSTRUCTION_WIDTHS)
        lines: list[tuple[object, object]] = [
            (f"{number}.", words(f"template.step_{step}"))
            for number, step in enumerate(_STEPS, start=1)
        ]
        lines.append(("", ""))
        lines.append((words("template.sheets"), ""))
        lines += [(row_class.table.title, row_class.table.help) for row_class in self._tables]
        for row, line in enumerate(lines, start=3):
            self._put_wrapped(sheet, row, line, ("label", "wrapped"), _INSTRUCTION_WIDTHS)

    def _warnings(self) -> list[Text]:
        warnings = []
        if self._form.settings.get("made_up"):
            warnings.append(words("template.made_up"))
        if any(_has_proposals(self._form.filled(row_class)) for row_class in self._tables):
            warnings.append(words("template.confirm"))
        return warnings

    def _write_settings(self) -> None:
        settings_class = self._form.written_settings()
        settings = self._form.settings
        sheet = self._add_sheet(settings_class.table.title, _SETTINGS_WIDTHS)
        for index, key in enumerate(("key", "value", "help")):
            self._put(sheet, 0, index, words(f"template.{key}"), "required")
        columns = sorted(
            columns_of(settings_class).values(), key=lambda column: is_tucked_away(column, settings)
        )
        for row, column in enumerate(columns, start=1):
            cells = (_header(column), self._cell_value(settings.get(column.name, "")), column.help)
            key_style = "rare key" if is_tucked_away(column, settings) else "key"
            self._put_wrapped(sheet, row, cells, (key_style, "value", "help"), _SETTINGS_WIDTHS)
            validation = self._drop_downs.validation(column)
            if validation:
                sheet.data_validation(row, 1, row, 1, validation)
        version = (words("template.format"), self._form.format, words("template.format_help"))
        styles = ("rare key", "value", "help")
        self._put_wrapped(sheet, len(columns) + 1, version, styles, _SETTINGS_WIDTHS)
        sheet.freeze_panes(1, 1)

    def _write_table(self, row_class: type[Row]) -> None:
        name = row_class.table.name
        rows = self._form.tables.get(name, [])
        filled = self._form.filled(row_class)
        if _has_proposals(filled):
            filled.update(_PROPOSAL_COLUMNS)
        columns = _columns_in_order(row_class, filled)
        sheet = self._add_sheet(row_class.table.title)
        last_row = len(rows) + _SPARE_ROWS
        for index, column in enumerate(columns):
            self._write_column(sheet, index, column, rows, folded=is_tucked_away(column, filled))
            for top, bottom, validation in self._drop_downs.validations(name, column, last_row):
                sheet.data_validation(top, index, bottom, index, validation)
        # The button that unfolds a group of columns belongs to the column after them.
        sheet.set_column(len(columns), len(columns), options={"collapsed": True})
        self._shade_missing(sheet, sum(column.required for column in columns), last_row)
        if _has_proposals(filled):
            self._shade_unconfirmed(sheet, columns, last_row)
            _fit_rows_to_sentences(sheet, rows)
            sheet.activate()
        sheet.set_row(0, _HEADER_HEIGHT)
        sheet.repeat_rows(0)
        sheet.freeze_panes(1, _count_frozen_columns(columns))

    def _write_column(
        self, sheet: Any, index: int, column: Column, rows: Sequence[Cells], *, folded: bool
    ) -> None:
        # Blank cells are not written: they have their column's format.
        cells = {
            number: self._cell_value(self._in_language(column, row[column.name]))
            for number, row in enumerate(rows, start=1)
            if row.get(column.name, "") != ""
        }
        style = "text" if isinstance(column.cell, TextCell | PeriodCell) else ""
        options = {"level": 1, "hidden": True} if folded else {}
        width = self._column_width(column, cells.values())
        sheet.set_column(index, index, width, self._styles.get(style), options)

        header_style = "required" if column.required else "optional"
        self._put(sheet, 0, index, _header(column), header_style)
        sheet.write_comment(0, index, column.help.render(self._form.lang), _HELP_NOTE)
        if column.name in _SENTENCE_WIDTHS:
            style = "sentences"
        for number, cell in cells.items():
            self._put(sheet, number, index, cell, style)

    def _shade_missing(self, sheet: Any, required_count: int, last_row: int) -> None:
        """Shade the blank required cells of each row that has been begun. They come first."""
        if required_count:
            last_column = required_count - 1
            formula = f'=AND(A2="",COUNTA($A2:${xl_col_to_name(last_column)}2)>0)'
            sheet.conditional_format(1, 0, last_row, last_column, self._shading(formula))

    def _shade_unconfirmed(self, sheet: Any, columns: list[Column], last_row: int) -> None:
        """Shade a proposal, and the mark beside it, until the user confirms it."""
        names = [column.name for column in columns]
        mark = names.index("proposal")
        word = columns[mark].cell.spell("unconfirmed", self._form.lang)
        formula = f'=${xl_col_to_name(mark)}2="{word}"'
        sheet.conditional_format(1, names.index("factor"), last_row, mark, self._shading(formula))

    def _shading(self, formula: str) -> dict[str, Any]:
        return {"type": "formula", "criteria": formula, "format": self._styles["missing"]}

    def _add_sheet(self, title: object, widths: tuple[int, ...] = ()) -> Any:
        return add_sheet(self._book, render(title, self._form.lang), widths)

    def _put_wrapped(
        self,
        sheet: Any,
        row: int,
        cells: tuple[object, ...],
        styles: tuple[str, ...],
        widths: tuple[int, ...],
    ) -> None:
        """Write a row, and make it as tall as its longest text needs."""
        lines = 1
        for index, (cell, style, width) in enumerate(zip(cells, styles, widths, strict=True)):
            self._put(sheet, row, index, cell, style)
            lines = max(lines, math.ceil(shown_width(render(cell, self._form.lang)) / (width - 2)))
        sheet.set_row(row, lines * _LINE_HEIGHT + _ROW_PADDING)

    def _column_width(self, column: Column, cells: Iterable[str | float]) -> int:
        if column.name in _SENTENCE_WIDTHS:
            return _SENTENCE_WIDTHS[column.name]
        texts = [render(_header(column), self._form.lang)]
        texts += map(str, itertools.islice(cells, _ROWS_MEASURED))
        needed = max(map(shown_width, texts)) + 3
        is_open_text = column.offer or column.name in _OPEN_TEXT_COLUMNS
        least = _OPEN_TEXT_WIDTH if is_open_text else _LEAST_WIDTH
        return min(max(least, needed), _GREATEST_WIDTH)

    def _in_language(self, column: Column, value: str | float | bool) -> str | float | bool:
        """A fixed value that a TOML file gave by its English id, as its drop-down list has it."""
        cell = column.cell
        if isinstance(cell, ChoiceCell) and isinstance(value, str) and value in cell.names:
            return cell.spell(value, self._form.lang)
        return value

    def _cell_value(self, value: str | float | bool) -> str | float:
        # A sheet keeps 15 digits of a number. As text it keeps them all.
        if isinstance(value, float) and float(f"{value:.15g}") != value:
            return exact(value)
        return as_sheet_cell(value, self._form.lang)

    def _put(self, sheet: Any, row: int, column: int, value: object, style: str = "") -> None:
        if not isinstance(value, int | float):
            value = render(value, self._form.lang)
        write_cell(sheet, row, column, value, self._styles.get(style))


def _header(column: Column) -> object:
    mark = "*" if column.required else ""
    return joined(column.title, mark)


def _has_proposals(filled_columns: set[str]) -> bool:
    return "proposal_reason" in filled_columns


def _columns_in_order(row_class: type[Row], filled: set[str]) -> list[Column]:
    """Where there are proposals, their mark, reason and alternatives stand beside the factor."""
    columns = in_order(row_class, filled)
    if not _has_proposals(filled):
        return columns
    by_name = columns_of(row_class)
    moved = [by_name[name] for name in _PROPOSAL_COLUMNS if name in by_name]
    others = [column for column in columns if column.name not in _PROPOSAL_COLUMNS]
    after_factor = [column.name for column in others].index("factor") + 1
    return others[:after_factor] + moved + others[after_factor:]


def _count_frozen_columns(columns: list[Column]) -> int:
    """A row's name stays in sight, if it stands near the left."""
    names = [column.name for column in columns[:_MOST_FROZEN_COLUMNS]]
    if "name" in names:
        return names.index("name") + 1
    return 1


def _fit_rows_to_sentences(sheet: Any, rows: Sequence[Cells]) -> None:
    """Excel, WPS and LibreOffice do not all make a row as tall as its wrapped text."""
    width_of = functools.cache(shown_width)  # Many rows have the same alternatives.
    for number, row in enumerate(rows, start=1):
        lines = max(
            math.ceil(width_of(str(row.get(name, ""))) / (width - 4))
            for name, width in _SENTENCE_WIDTHS.items()
        )
        if lines > 1:
            sheet.set_row(number, min(lines, _TALLEST_LINES) * _LINE_HEIGHT + _ROW_PADDING)
