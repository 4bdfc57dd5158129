"""A form's rows, read as far as their cells allow. The study may be unfinished."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from cfp import StudyError
from cfp.extension import Column, Form, carry_of, columns_of
from cfp.sector import CarryOver, Period, Quantity, Row, TextCell, Unit, cache_per_object, name_key

Cell = str | float | bool
Cells = Mapping[str, Cell]


@attrs.frozen(eq=False)
class FormRow:
    """One row's cells that are not blank. Two rows with the same cells are still two."""

    row_class: type[Row]
    index: int
    cells: Cells

    @property
    def table(self) -> str:
        return self.row_class.table.name

    @property
    def columns(self) -> Mapping[str, Column]:
        return columns_of(self.row_class)

    @property
    def naming_column(self) -> str:
        """A row with no name of its own, such as a potline, goes by its process."""
        if "name" in self.columns:
            return "name"
        if self.table == "outputs":
            return "product"
        return "process"

    @property
    def name(self) -> str:
        return str(self.cells.get(self.naming_column, ""))

    @property
    def owner(self) -> str:
        """The key of what the row is a line of, if anything: a product, or a board's code."""
        return self.key(_owner_column(self.row_class))

    @property
    def is_imported(self) -> bool:
        return "imported" in self.cells or "recorded_as" in self.cells

    @property
    def ledger(self) -> str:
        """The key of the file that an imported row's source names first."""
        file, *_ = re.split("[,，]", str(self.cells.get("source", "")))
        return name_key(file)

    @property
    def follows_bills(self) -> bool:
        """Whether its amount is worked out from the bills, so that it is no record of a use."""
        return bool(self.value("from_bills"))

    @property
    def has_figures(self) -> bool:
        """Whether it holds anything of the period's own. A line of a bill does not."""
        return any(self.carry(name) is CarryOver.REFILLED for name in self.cells)

    def carry(self, column: str) -> CarryOver:
        return carry_of(self.row_class, self.columns[column])

    def key(self, column: str) -> str:
        """Equal for two cells that say the same, in either language."""
        if column not in self.cells:
            return ""
        value = self.value(column)
        if value is None:
            value = self.cells[column]
        return name_key(str(value))

    def value(self, column: str) -> Any:
        """None for a cell that is blank or cannot be read."""
        if column not in self.cells:
            return None
        try:
            return self.columns[column].cell.parse(self.cells[column])
        except StudyError:
            return None


def rows_of(form: Form, row_class: type[Row]) -> Sequence[FormRow]:
    rows = form.tables.get(row_class.table.name, ())
    return [FormRow(row_class, index, _without_blanks(cells)) for index, cells in enumerate(rows)]


def outputs_of(form: Form) -> Sequence[FormRow]:
    return rows_of(form, form.standard.row_class("outputs"))


def settings_of(form: Form) -> FormRow:
    return FormRow(form.standard.row_class("study"), 0, _without_blanks(form.settings))


def period_of(form: Form) -> Period | None:
    period: Period | None = settings_of(form).value("period")
    return period


def total_amount(rows: Sequence[FormRow], unit: Unit) -> float | None:
    """The sum of the rows' amounts in one unit. None if any is blank or of another kind."""
    total = 0.0
    for row in rows:
        amount = row.value("amount")
        row_unit = row.value("unit")
        if amount is None or row_unit is None or not row_unit.is_like(unit):
            return None
        total += Quantity(amount, row_unit).to(unit)
    return total


@cache_per_object
def _owner_column(row_class: type[Row]) -> str:
    columns = columns_of(row_class)
    if row_class.table.name == "outputs":
        return ""
    if "product" in columns:
        return "product"
    texts = (
        name
        for name, column in columns.items()
        if column.required and isinstance(column.cell, TextCell)
    )
    return next((name for name in texts if name not in ("name", "process")), "")


def _without_blanks(cells: Cells) -> Cells:
    return {name: cell for name, cell in cells.items() if cell != ""}
