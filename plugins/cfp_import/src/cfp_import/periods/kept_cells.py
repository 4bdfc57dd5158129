"""The cells that one row takes into the next period."""

import re
from collections.abc import Sequence

import attrs

from cfp.sector import (
    CarryOver,
    FactorCell,
    NumberCell,
    Period,
    QuantityCell,
    RateCell,
    Role,
    TextCell,
)
from cfp_import.periods.form_rows import Cell, FormRow

_OF_THE_FACTOR = (Role.FACTOR, Role.APPRAISAL, Role.EVIDENCE)
HOW_KNOWN = ("from_bills", "data", "metering", "uncertainty", "gsd")
"""The cells that say how an amount is known."""


@attrs.frozen(kw_only=True)
class CellKeeper:
    """Decides which of the last period's cells still hold in the new one."""

    last_period: Period
    period: Period
    expired_files: frozenset[str]
    """The names of suppliers' files that are no longer valid when the new period starts."""

    def kept_cells(self, old: FormRow) -> dict[str, Cell]:
        """The cells of one of the last period's rows that carry over."""
        kinds = {CarryOver.KEPT}
        if not old.has_figures:
            kinds.add(CarryOver.WITH_FIGURES)
        if self._has_valid_evidence(old):
            kinds.add(CarryOver.WHILE_VALID)
        cells = {name: cell for name, cell in old.cells.items() if old.carry(name) in kinds}
        expired = [name for name in cells if self._names_expired_file(old, name)]
        if "factor" in expired:
            cells = _without_roles(cells, old, Role.APPRAISAL)
        return {name: cell for name, cell in cells.items() if name not in expired}

    def kept_settings(self, old: FormRow) -> dict[str, Cell]:
        """The keys that carry over. A statement that names the last period's year does not."""
        years = {str(self.last_period.start.year), str(self.last_period.end.year)}
        cells = self.kept_cells(old)
        if "note" in old.cells:
            cells["note"] = old.cells["note"]
        for name, cell in list(cells.items()):
            is_text = isinstance(old.columns[name].cell, TextCell)
            if (
                is_text
                and name != "product"
                and any(_names_year(str(cell), year) for year in years)
            ):
                del cells[name]
        return cells

    def continue_row(self, row: FormRow, earlier: Sequence[FormRow]) -> dict[str, Cell]:
        """A row of the new files, with what its earlier rows agree on where it says nothing."""
        if not earlier:
            return dict(row.cells)
        first, *others = map(self.kept_cells, earlier)
        cells = {
            name: cell
            for name, cell in first.items()
            if all(other.get(name) == cell for other in others)
        }
        old = earlier[0]
        if not old.has_figures and not row.has_figures:
            # A bill that is given anew is whole: its amounts are not per last year's batch.
            cells = {
                name: cell for name, cell in cells.items() if not _is_figure_of_bill(old, name)
            }
        if "factor" in row.cells and row.key("factor") != old.key("factor"):
            cells = _without_roles(cells, old, *_OF_THE_FACTOR)
        if is_known_otherwise(old, row):
            cells = {name: cell for name, cell in cells.items() if name not in HOW_KNOWN}
        if not _counts_alike(old, row):
            cells.pop("unit_mass", None)
        if row.key("supplier") and old.key("supplier") not in ("", row.key("supplier")):
            cells = _for_another_supplier(cells, row)
        # An import only guesses these, and the user has had the last word on them.
        corrected = {name: cells[name] for name in ("kind", row.naming_column) if name in cells}
        return {**cells, **row.cells, **corrected}

    def _has_valid_evidence(self, old: FormRow) -> bool:
        stated = [old.value(name) for name in old.cells if old.carry(name) is CarryOver.WHILE_VALID]
        spans = [value for value in stated if isinstance(value, Period)]
        return any(
            span.start <= self.period.start and self.period.end <= span.end for span in spans
        )

    def _names_expired_file(self, old: FormRow, column: str) -> bool:
        is_factor = isinstance(old.columns[column].cell, FactorCell)
        return is_factor and file_name(str(old.cells[column])) in self.expired_files


def is_known_otherwise(old: FormRow, row: FormRow) -> bool:
    """Whether the amount now has another basis, as when a ledger has what was estimated."""
    return (row.is_imported and not old.is_imported) or row.follows_bills != old.follows_bills


def file_name(cell: str) -> str:
    """The last part of `suppliers/mill.json#Liner`, without the product."""
    path, _, _ = cell.partition("#")
    _, _, name = path.replace("\\", "/").rpartition("/")
    return name.strip()


def _names_year(text: str, year: str) -> bool:
    """Whether a text names the year, as "2025 年度" does and a telephone number does not."""
    is_file = text.lower().endswith((".png", ".jpg", ".jpeg"))
    return not is_file and re.search(rf"(?<![\dA-Za-z]){year}(?!\d)", text) is not None


def _without_roles(cells: dict[str, Cell], row: FormRow, *roles: Role) -> dict[str, Cell]:
    return {name: cell for name, cell in cells.items() if row.columns[name].role not in roles}


def _is_figure_of_bill(row: FormRow, name: str) -> bool:
    column = row.columns[name]
    is_figure = isinstance(column.cell, NumberCell | QuantityCell | RateCell)
    return is_figure and name not in ("distance", "uncertainty", "concentration", "unit_mass")


def _counts_alike(old: FormRow, row: FormRow) -> bool:
    """The mass of a drum is not that of a carton, though both are counted in pieces."""
    before = old.value("unit")
    after = row.value("unit")
    if before is None or after is None:
        return True
    if before.is_like("pcs"):
        return bool(before.text == after.text)
    return bool(before.is_like(after))


def _for_another_supplier(cells: dict[str, Cell], row: FormRow) -> dict[str, Cell]:
    """The way from the old supplier is of no use, and the factor may have been its own."""
    cells = {name: cell for name, cell in cells.items() if name not in ("distance", "mode")}
    cells = _without_roles(cells, row, Role.EVIDENCE)
    if "factor" in cells and "proposal" in row.columns:
        cells["proposal"] = "unconfirmed"
    return cells
