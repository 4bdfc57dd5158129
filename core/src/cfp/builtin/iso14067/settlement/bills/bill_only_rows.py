"""The row of flows for a thing that only the bills give: its factor, freight and source."""

from collections.abc import Sequence
from typing import Any, cast

from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.real_use import Stocked
from cfp.builtin.iso14067.settlement.bills.requirements import Requirement
from cfp.builtin.iso14067.settlement.bills.weights import Demand
from cfp.builtin.iso14067.tables.bills import COLUMNS_FROM_FLOWS, Bill
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_of, columns_with
from cfp.model.roles import Role

_DESCRIBING = [
    name for name in COLUMNS_FROM_FLOWS if name in columns_with(Flow, Role.APPRAISAL, Role.RECORD)
]
"""The columns in which the first line that fills one in speaks for all."""
_DECIDING = [name for name in COLUMNS_FROM_FLOWS if name not in _DESCRIBING]
"""The columns that change the result, in which all the lines of one thing must agree."""


def row_from_bills(
    ledger: CoreLedger, demand: Demand, needs: Sequence[Requirement], amount: float
) -> Flow:
    """The row of flows for so much of a thing.

    One material has one factor and one haul, which any of its lines may state.
    """
    lines = [need.line for need in needs]
    first = next((line for line in lines if line.factor is not None), lines[0])
    kind = next((line.kind for line in lines if line.kind), None)
    if kind is None and demand.unit.is_like("MJ"):
        raise words.refusal("bills.needs_kind", first.at.in_column("kind"), name=first.name)
    cells: dict[str, Any] = {name: _agreed_cell(lines, name) for name in _DECIDING}
    for name in _DESCRIBING:
        cells[name] = next(filter(None, (getattr(line, name) for line in (first, *lines))), None)
    if not demand.unit.is_like("kg"):
        cells["unit_mass"] = _agreed_cell(lines, "unit_mass")
    if any(line.imported == "proposed" for line in lines):
        cells["imported"] = "proposed"
    row_class = cast("type[Flow]", ledger.study.standard.row_class("flows"))
    return row_class(
        at=first.at,
        process=needs[0].output.process,
        kind=kind or "material",
        name=first.name,
        amount=amount,
        unit=demand.unit,
        data="secondary",
        from_bills=True,
        **cells,
    )


def _agreed_cell(lines: Sequence[Bill], column: str) -> object:
    stating = [line for line in lines if getattr(line, column) is not None]
    if not stating:
        return None
    cell = getattr(stating[0], column)
    for line in stating:
        if getattr(line, column) != cell:
            values = {"name": line.name, "column": columns_of(Bill)[column].title}
            at = line.at.in_column(column)
            raise words.refusal("bills.two_terms", at, other=stating[0].at, **values)
    return cell


def flag_idle_cells(
    ledger: CoreLedger, needs: Sequence[Requirement], rows: Sequence[Stocked]
) -> None:
    """Where flows has the thing, its rows give the factor and the freight."""
    for column in _DECIDING:
        known = [None, *(getattr(row, column, None) for row in rows)]
        if column == "concentration" and any(known):
            continue  # The lines are converted to it.
        line = next((need.line for need in needs if getattr(need.line, column) not in known), None)
        if line is not None:
            title = columns_of(Bill)[column].title
            ledger.flag("input.unused", "warning", "bills.idle_cell", line, column, column=title)
