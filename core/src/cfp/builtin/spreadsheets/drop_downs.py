"""The drop-down lists of a workbook. Their items stand on a hidden sheet."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from cfp.base.translations import words
from cfp.builtin.rendering.sheet_cells import write_cell
from cfp.model.cells import ChoiceCell, FactorUnitCell, FlagCell, UnitCell
from cfp.model.columns import Column
from cfp.model.form import Form, as_sheet_cell, in_order
from cfp.model.library import Library
from cfp.units.registry import parse_unit

_SHEET = "_lists"
_SPARE_OUTPUTS = 200
_MOST_SINGLE_CELLS = 30_000
"""Each may split its column's rule in two, and Excel opens no sheet with over 65,534 rules."""
_LIBRARY_GROUPS = {"modes": ("freight",), "factors": ("material", "water", "electricity", "heat")}
_OUTPUTS_COLUMNS = {"processes": "process", "products": "product"}

Validation: TypeAlias = dict[str, Any]
"""The options of XlsxWriter's `data_validation`."""


class DropDowns:
    """Gives each column its list, and at the end writes the items of all."""

    def __init__(self, form: Form, library: Library) -> None:
        self._form = form
        self._library = library
        self._outputs_table = next(
            row_class for row_class in form.written_tables() if row_class.table.name == "outputs"
        )
        # The lists stand one below the other, since there may be more than a sheet has columns.
        self._first_rows: dict[tuple[str, ...], int] = {}
        self._next_row = 0
        # The items of cells that have a list of their own, by table and column, and then by row.
        self._cell_lists: dict[tuple[str, str], dict[int, tuple[str, ...]]] = {}
        for (table, row, column), items in list(form.choices.items())[:_MOST_SINGLE_CELLS]:
            if items:
                self._cell_lists.setdefault((table, column), {})[row + 1] = tuple(items)

    def validation(self, column: Column) -> Validation | None:
        """The list of a whole column, if it has one."""
        if column.offer in _OUTPUTS_COLUMNS:
            return _list_validation(self._outputs_range(_OUTPUTS_COLUMNS[column.offer]))
        items = self._items(column)
        if items:
            return _list_validation(self._items_range(items))
        return None

    def validations(
        self, table: str, column: Column, last_row: int
    ) -> Iterator[tuple[int, int, Validation]]:
        """The first row, last row and validation of each stretch of a table's column.

        A cell with a list of its own is left out of the column's, since rules must not overlap.
        """
        of_column = self.validation(column)
        first_row = 1
        for row, items in sorted(self._cell_lists.get((table, column.name), {}).items()):
            if of_column and first_row < row:
                yield first_row, row - 1, of_column
            yield row, row, _list_validation(self._items_range(items))
            first_row = row + 1
        if of_column:
            yield first_row, last_row, of_column

    def write(self, book: Any) -> None:
        """Add the hidden sheet, with the items of every list that was asked for."""
        sheet = book.add_worksheet(_SHEET)
        for items, first_row in self._first_rows.items():
            for row, item in enumerate(items, first_row):
                write_cell(sheet, row, 0, item)
        sheet.hide()

    def _items_range(self, items: tuple[str, ...]) -> str:
        if items not in self._first_rows:
            self._first_rows[items] = self._next_row
            self._next_row += len(items)
        above = self._first_rows[items]
        return _range_formula(_SHEET, column=0, first_row=above + 1, last_row=above + len(items))

    def _outputs_range(self, column_name: str) -> str:
        outputs = self._outputs_table
        names = [column.name for column in in_order(outputs, self._form.filled(outputs))]
        return _range_formula(
            outputs.table.title.render(self._form.lang),
            column=names.index(column_name),
            first_row=2,
            last_row=len(self._form.tables.get("outputs", ())) + _SPARE_OUTPUTS,
        )

    def _items(self, column: Column) -> tuple[str, ...]:
        lang = self._form.lang
        cell = column.cell
        if column.offer in _LIBRARY_GROUPS:
            groups = _LIBRARY_GROUPS[column.offer]
            entries = self._library.entries.values()
            return tuple(entry.name.render(lang) for entry in entries if entry.group in groups)
        if isinstance(cell, ChoiceCell):
            return tuple(cell.spell(choice, lang) for choice in cell.names)
        if isinstance(cell, FlagCell):
            return tuple(str(as_sheet_cell(flag, lang)) for flag in (True, False))
        if isinstance(cell, FactorUnitCell):
            return tuple(words("template.factor_units").render(lang).split())
        if isinstance(cell, UnitCell):
            units = words("template.units").render(lang).split()
            return tuple(unit for unit in units if _takes_unit(cell, unit))
        return ()


def _takes_unit(cell: UnitCell, unit: str) -> bool:
    return not cell.like or any(map(parse_unit(unit).is_like, cell.like))


def _list_validation(source: str) -> Validation:
    # Other spellings are valid too, so none is refused.
    return {"validate": "list", "source": source, "show_error": False}


def _range_formula(sheet: str, column: int, first_row: int, last_row: int) -> str:
    """Its rows count from 1, as they do in a formula."""
    letter = xl_col_to_name(column)
    return f"={quote_sheetname(sheet)}!${letter}${first_row}:${letter}${last_row}"
