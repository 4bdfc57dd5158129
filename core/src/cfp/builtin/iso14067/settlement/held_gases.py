"""A gas that is said to be part of a row whose own lines hold it, as a fuel's hold its stack's."""

import contextlib
import math
from collections.abc import Sequence

from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import gases_of, is_known_emission
from cfp.builtin.iso14067.inventory.flow_rows import is_average
from cfp.builtin.iso14067.inventory.flows import enter_flow
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.inventory import Line
from cfp.units.gases import CO2E

_MOST_HELD = 1.6
"""A measured gas over the calculated one. Other calorific values do not explain more."""
_RELEASING = ("combustion", "process", "waste", "electricity", "heat")


def is_held(part: Flow, whole: Flow) -> bool:
    """Whether a part is a gas that cannot be taken out of its whole by amount."""
    if part.kind != "emission":
        return False
    if whole.kind != "emission":
        return True
    if is_known_emission(part.name):
        return gases_of(part.name) != gases_of(whole.name)
    return part.factor is not None and part.factor != whole.factor


def review_held(ledger: CoreLedger, row: Flow, wholes: Sequence[Flow]) -> None:
    """The row is not counted, so say where its whole does not seem to count the gas either."""
    gas_lines = lines_of(ledger, row)
    lines = [line for whole in wholes for line in lines_of(ledger, whole)]
    lines = [line for line in lines if line.category in _RELEASING]
    if any(map(is_average, wholes)):
        return
    if row.origin not in {line.origin for line in lines}:
        ledger.flag_unused(row, ("origin",), why="settling.unused_on_gas")
    if row.product not in {whole.product for whole in wholes}:
        ledger.flag_unused(row, ("product",), why="settling.unused_on_gas")
    gases = {line.factor.gas for line in gas_lines}
    # A figure in CO2e may hold any gas, and is itself mostly CO2.
    if CO2E in gases:
        gases = {"CO2"}
    alike = {*gases, CO2E}
    held = math.fsum(line.kg for line in lines if line.factor.gas in alike)
    if math.fsum(line.kg for line in gas_lines) > held * _MOST_HELD:
        ledger.flag("sum.once", "warning", "settling.not_held", row, "part_of", whole=row.part_of)


def lines_of(ledger: CoreLedger, row: Flow) -> list[Line]:
    """What a row would count by itself. What is wrong with it is told when it is counted."""
    scratch = ledger.scratch()
    with contextlib.suppress(StudyError):
        enter_flow(scratch, row)
    return [line for line in scratch.lines if not line.aside]
