"""Giving a purchase another factor, and changing nothing else."""

from collections.abc import Sequence
from typing import TypeVar

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.inventory.name_lookup import given_factors
from cfp.builtin.iso14067.settlement.factor_coverage import FactorScope, portions_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_with
from cfp.model.factor import Factor
from cfp.model.roles import Role
from cfp.model.tables.activity import Activity
from cfp.units.quantity import GasQuantity

_AnyActivity = TypeVar("_AnyActivity", bound=Activity)

BOUGHT = ("material", "fuel", "electricity", "heat", "water", "carbonate")
_COVERS = {FactorScope.SUPPLY: "supply", FactorScope.BURNING: "combustion"}


def purchases(ledger: CoreLedger, rows: Sequence[_AnyActivity]) -> list[_AnyActivity]:
    """Pick, among the rows of one name, the ones that a new factor is for.

    A gas that leaks, waste and freight may have the name of what was bought. So may the burning
    or decomposing of a material.
    """
    flows = [row for row in rows if isinstance(row, Flow)]
    if not flows:
        return list(rows)
    counted = [row for row in flows if row.counting not in ("passed_on", "memo")] or flows
    bought = [row for row in counted if row.kind in BOUGHT] or counted
    if any(row.kind == "material" for row in bought):
        bought = [row for row in bought if not _is_release_alone(ledger, row)]
    kept = set(map(id, bought))
    buying_processes = {name_key(row.process) for row in bought if row.sign > 0}
    return [
        row for row in rows if id(row) in kept or _is_only_row_of_process(row, buying_processes)
    ]


def _is_release_alone(ledger: CoreLedger, row: Flow) -> bool:
    """Whether a row that has a material's name leaves the buying to that material."""
    if row.factor is not None:
        return False
    return row.kind == "carbonate" or (row.kind == "fuel" and not _old_factors(ledger, row))


def _is_only_row_of_process(row: Activity, buying_processes: set[str]) -> bool:
    """Whether a sector's own row, such as a carton's layer, is all that its process has of it."""
    is_own_table = row.table.name not in ("flows", "transport")
    return is_own_table and name_key(row.process) not in buying_processes


def cells_beside(ledger: CoreLedger, row: Activity, factor: GasQuantity | str) -> dict[str, object]:
    """The other cells that change when a row takes this factor."""
    cells: dict[str, object] = dict.fromkeys(columns_with(type(row), Role.APPRAISAL))
    if not isinstance(row, Flow):
        return cells
    if any(part.covers for part in _new_factors(ledger, row, factor)):
        cells["covers"] = None
    elif row.covers is None and row.kind in ("fuel", "carbonate"):
        cells["covers"] = _COVERS.get(_old_scope(ledger, row))
    return cells


def _old_scope(ledger: CoreLedger, row: Flow) -> FactorScope:
    """What the row's present factor covers, which the new one is taken to cover too."""
    if row.factor is None and named_output(ledger.study, row) is not None:
        # A carbonate that the plant makes still decomposes; a fuel's burning is entered apart.
        if row.kind == "carbonate":
            return FactorScope.SUPPLY
        return FactorScope.UNSTATED
    portions = portions_of(_old_factors(ledger, row))
    scopes = [portion.scope for portion in portions]
    if len(scopes) == 1:
        return scopes[0]
    return FactorScope.UNSTATED


def _old_factors(ledger: CoreLedger, row: Flow) -> tuple[Factor, ...]:
    try:
        return given_factors(ledger.scratch(), row).factors
    except StudyError:
        return ()


def _new_factors(ledger: CoreLedger, row: Flow, factor: GasQuantity | str) -> tuple[Factor, ...]:
    """A fault in the factor is reported later, when the edited study is calculated."""
    try:
        return ledger.factors(factor, row, row.name)
    except StudyError:
        return ()
