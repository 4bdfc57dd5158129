"""The drop-down lists of a workbook. Their items stand on a hidden sheet."""

import collections
from collections.abc import Iterator
from typing import Any

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from cfp.base.translations import words
from cfp.builtin.rendering.sheet_cells import write_cell
from cfp.model.cells import ChoiceCell, FactorUnitCell, FlagCell, UnitCell
from cfp.model.columns import Column
from cfp.model.form import Form, in_order, typed
from cfp.model.library import Library
from cfp.units.registry import parse_unit

_SHEET = "_lists"
_SPARE_OUTPUTS = 200
_MOST_SINGLE_CELLS = 30_000
"""Each may split its column's rule in two, and Excel opens no sheet with over 65,534 rules."""
_GROUPS = {"modes": ("freight",), "factors": ("material", "water", "electricity", "heat")}


class DropDowns:
    def __init__(self, form: Form, library: Library) -> None:
        self._form, self._library = form, library
        self._lists: dict[tuple[str, ...], int] = {}
        """Where each list begins. They stand one below the other, since a study may have more
        lists than a sheet has columns."""
        self._length = 0
        self._outputs_table = next(t for t in form.written_tables() if t.table.name == "outputs")
        self._single: dict[tuple[str, str], dict[int, tuple[str, ...]]]
        self._single = collections.defaultdict(dict)
        for (table, row, column), items in list(form.choices.items())[:_MOST_SINGLE_CELLS]:
            if items:
                self._single[table, column][row + 1] = tuple(items)

    def rule(self, column: Column) -> dict[str, Any] | None:
        """XlsxWriter's validation for a column. Other spellings are valid, so none is refused."""
        if column.offer in ("processes", "products"):
            source = self._outputs("process" if column.offer == "processes" else "product")
        elif items := self._items(column):
            source = self._source(items)
        else:
            return None
        return _rule(source)

    def rules(
        self, table: str, column: Column, last: int
    ) -> Iterator[tuple[int, int, dict[str, Any]]]:
        """The first row, last row and validation of each stretch of a table's column.

        A cell with a list of its own is left out of the column's, since rules must not overlap.
        """
        general, first = self.rule(column), 1
        for row, items in sorted(self._single.get((table, column.name), {}).items()):
            if general and first < row:
                yield first, row - 1, general
            yield row, row, _rule(self._source(items))
            first = row + 1
        if general:
            yield first, last, general

    def write(self, book: Any) -> None:
        sheet = book.add_worksheet(_SHEET)
        for items, first in self._lists.items():
            for row, item in enumerate(items, first):
                write_cell(sheet, row, 0, item)
        sheet.hide()

    def _source(self, items: tuple[str, ...]) -> str:
        if items not in self._lists:
            self._lists[items] = self._length
            self._length += len(items)
        return _range(_SHEET, 0, self._lists[items] + 1, self._lists[items] + len(items))

    def _outputs(self, name: str) -> str:
        outputs = self._outputs_table
        names = [column.name for column in in_order(outputs, self._form.filled(outputs))]
        last = len(self._form.tables.get("outputs", ())) + _SPARE_OUTPUTS
        return _range(outputs.table.title.render(self._form.lang), names.index(name), 2, last)

    def _items(self, column: Column) -> tuple[str, ...]:
        lang, cell = self._form.lang, column.cell
        if column.offer in _GROUPS:
            entries = self._library.entries.values()
            return tuple(e.name.render(lang) for e in entries if e.group in _GROUPS[column.offer])
        if isinstance(cell, ChoiceCell):
            return tuple(cell.spell(choice, lang) for choice in cell.names)
        if isinstance(cell, FlagCell):
            return tuple(str(typed(flag, lang)) for flag in (True, False))
        if isinstance(cell, FactorUnitCell):
            return tuple(words("template.factor_units").render(lang).split())
        if isinstance(cell, UnitCell):
            units = words("template.units").render(lang).split()
            return tuple(
                u for u in units if not cell.like or any(map(parse_unit(u).is_like, cell.like))
            )
        return ()


def _rule(source: str) -> dict[str, Any]:
    return {"validate": "list", "source": source, "show_error": False}


def _range(sheet: str, column: int, first: int, last: int) -> str:
    letter = xl_col_to_name(column)
    return f"={quote_sheetname(sheet)}!${letter}${first}:${letter}${last}"
