"""Baking anodes and calcining coke. They reach no good, but are in the installation's total."""

import attrs

from cfp.sector import Factor, Line, formula_figure, name_key
from cfp_aluminium import defaults
from cfp_aluminium.carbon import Baking, Calcining, enter_baking, enter_calcining
from cfp_cbam.inventory.fuels import CO2_PER_CARBON
from cfp_cbam.inventory.running_totals import EmissionSource, LeftOutRow, Reason, RunningTotals


def enter_furnaces(totals: RunningTotals, within: set[str]) -> None:
    """Add them to the installation's total. A row that fails keeps no good from its figure."""
    for row in (*totals.study.rows(Baking), *totals.study.rows(Calcining)):
        ledger = totals.new_ledger()
        if isinstance(row, Baking):
            ledger.each([row], enter_baking)
        elif isinstance(row, Calcining):
            ledger.each([row], enter_calcining)
        entered = ledger.inventory()
        totals.unattributed.extend(map(_by_cbams_constant, entered.lines))
        if entered.problems:
            totals.unmeasured.append(row)
        totals.left_out.append(LeftOutRow(row, row.table.title, Reason.OTHER_PROCESS))
        if name_key(row.process) in within and totals.fuels_of(row.process):
            totals.flag("boundary", "warning", "potlines.furnace_inside", row, process=row.process)


def _by_cbams_constant(line: Line) -> Line:
    """The line with the regulation's 3.664 in place of a footprint's 44/12."""
    carbon = line.factor.quantity.value / defaults.CO2_PER_CARBON
    factor = Factor.of(
        carbon * CO2_PER_CARBON,
        "tCO2/t",
        line.factor.source,
        f"cbam:{line.factor.key}",
        basis="carbon",
        derivation=f"{formula_figure(carbon)} tC/t × {CO2_PER_CARBON}",
    )
    return attrs.evolve(line, factor=factor, measurement=EmissionSource.PROCESS)
