"""Baking anodes and calcining coke. They reach no good, but are in the installation's total."""

import attrs

from cfp.sector import Factor, Ledger, Line, formula_figure, name_key
from cfp_aluminium import defaults
from cfp_aluminium.carbon import Baking, Calcining, enter_baking, enter_calcining
from cfp_cbam.inventory.fuels import CO2_PER_CARBON
from cfp_cbam.inventory.running_totals import Books, LeftOut, Reason, Source


def enter_furnaces(books: Books, within: set[str]) -> None:
    """A row that cannot be worked out keeps no good from its figure."""
    for row in (*books.study.rows(Baking), *books.study.rows(Calcining)):
        ledger = Ledger(books.study, books.ledger.library)
        if isinstance(row, Baking):
            ledger.each([row], enter_baking)
        elif isinstance(row, Calcining):
            ledger.each([row], enter_calcining)
        entered = ledger.inventory()
        books.unattributed.extend(map(_by_cbams_constant, entered.lines))
        if entered.problems:
            books.unmeasured.append(row)
        books.left_out.append(LeftOut(row, row.table.title, Reason.OTHER_PROCESS))
        process = name_key(row.process)
        if process in within and any(name_key(one.row.process) == process for one in books.burnt):
            books.flag("boundary", "warning", "potlines.furnace_inside", row, process=row.process)


def _by_cbams_constant(line: Line) -> Line:
    """A footprint turns the same carbon into CO2 with 44/12."""
    carbon = line.factor.quantity.value / defaults.CO2_PER_CARBON
    factor = Factor.of(
        carbon * CO2_PER_CARBON,
        "tCO2/t",
        line.factor.source,
        f"cbam:{line.factor.key}",
        basis="carbon",
        derivation=f"{formula_figure(carbon)} tC/t × {CO2_PER_CARBON}",
    )
    return attrs.evolve(line, factor=factor, measurement=Source.PROCESS)
