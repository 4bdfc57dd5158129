"""What each process took in and made before the gate, in common units."""

import collections
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import attrs

from cfp.base.caching import cache_per_object
from cfp.base.columnar import having, without
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import named_output
from cfp.builtin.iso14067.inventory.flows import bridges_of
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.library import Library
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

MJ_PER_KWH = 3.6

_SEWAGE = vocabulary.term("goods.sewage")
_COMMON_UNITS = {
    "material": "kg",
    "water": "kg",
    "waste": "kg",
    "carbonate": "kg",
    "removal": "kg",
    "emission": "kg",
    "electricity": "MJ",
    "heat": "MJ",
    "fuel": "MJ",
}


class Amount(NamedTuple):
    """One row of an `Intake`, with its size in kg, or in MJ if it is energy.

    Attributes:
        row: The settled row of flows, or the row of recycling.
        value: Its kg or MJ. None where the row does not say enough, as pieces of no stated mass.
        source: The study's own product that the row uses. None where it is bought.
    """

    row: Flow | Recycling
    value: float | None
    source: Output | None = None


@frozen
class Intake:
    """What one process made, and what it took in and gave off before the gate.

    A sector meets it in `Norms.process`, and gets all of a study's from `intakes`. Electricity,
    heat and fuel are in MJ, and all other kinds in kg:

        kwh_per_kg = intake.total("electricity") / 3.6 / intake.made

    Attributes:
        outputs: Its rows of the table outputs.
        kinds: Its rows by their kind, such as `material`. A kind that has no rows is absent.
        made: The kg of its products. None unless each, but for energy, has a mass.
    """

    outputs: tuple[Output, ...]
    kinds: Mapping[str, list[Amount]] = attrs.field(hash=False)
    made: float | None = attrs.field(init=False)
    _totals: dict[str, float] = attrs.field(init=False, eq=False, repr=False)

    @made.default
    def _weigh_products(self) -> float | None:
        masses = [kg_of(output) for output in self.outputs if not output.unit.is_like("MJ")]
        if None in masses:
            return None
        return sum(filter(None, masses)) or None

    @_totals.default
    def _sum_kinds(self) -> dict[str, float]:
        return {kind: known_sum(amounts) for kind, amounts in self.kinds.items()}

    @property
    def process(self) -> str:
        """The name of the process."""
        return self.outputs[0].process

    @property
    def solid_waste(self) -> list[Amount]:
        """Its waste, but for what is measured by volume or named as wastewater."""
        if "waste" not in self.kinds:
            return []
        return list(filter(_is_solid, self.kinds["waste"]))

    def of(self, *kinds: str) -> list[Amount]:
        """Its rows of these kinds. Those of the table recycling are among the materials."""
        amounts: list[Amount] = []
        for kind in kinds:
            amounts += self.kinds.get(kind, ())
        return amounts

    def total(self, *kinds: str) -> float:
        """The kg or MJ of these kinds, as far as they are known."""
        total = 0.0
        for kind in kinds:
            total += self._totals.get(kind, 0.0)
        return total


def _is_solid(waste: Amount) -> bool:
    return not waste.row.unit.is_like("m3") and not _SEWAGE.find(waste.row.name)


def kg_of(output: Output) -> float | None:
    """A product's mass, or None if that is not known."""
    if output.unit.is_like("kg"):
        return output.amount * output.unit.scale
    return output.amount_in("kg")


def known_sum(amounts: Iterable[Amount]) -> float:
    """The sum of the rows whose size is known."""
    total = 0.0
    for amount in amounts:
        total += amount.value or 0.0
    return total


def any_unknown(amounts: Iterable[Amount]) -> bool:
    """Whether the size of any of the rows is not known."""
    return any(amount.value is None for amount in amounts)


def largest_of(amounts: Iterable[Amount]) -> Amount:
    """The largest row, or the first of the largest."""
    return max(amounts, key=lambda amount: amount.value or 0.0)


def amounts_of(processes: Iterable[Intake], *kinds: str) -> list[Amount]:
    """The rows of these kinds in several processes, a process at a time."""
    amounts: list[Amount] = []
    for intake in processes:
        for kind in kinds:
            amounts += intake.kinds.get(kind, ())
    return amounts


def throughput(intake: Intake) -> float:
    """The kg that a process surely handles, even if its output or a material is far too large."""
    return min(intake.made or 0.0, intake.total("material"))


@cache_per_object
def intakes(study: Study, library: Library) -> Mapping[str, Intake]:
    """Each process's `Intake`, by the `name_key` of its name.

    It is made from the settled rows, so a part is not counted beside its whole, and what is passed
    on is deducted. The work is done once for a study: call it freely in `cfp_collect_inventory`.
    """
    processes: dict[str, dict[str, list[Amount]]] = {
        name_key(output.process): collections.defaultdict(list) for output in study.rows(Output)
    }
    _add_flows(processes, study, library)
    for row in study.rows(Recycling):
        kg = amount_in_unit(Quantity(row.amount, row.unit), "kg")
        processes[name_key(row.process)]["material"].append(Amount(row, kg))
    return {key: Intake(study.outputs_of(key), dict(kinds)) for key, kinds in processes.items()}


def _add_flows(
    processes: dict[str, dict[str, list[Amount]]], study: Study, library: Library
) -> None:
    flows = settle(study, library).flows
    ledger = CoreLedger(study, library)
    later = [row for row in having(flows, "stage") if after_gate(row.stage)]
    # Rows are many and their names few, so a name and its unit are read once.
    readings: dict[object, tuple[float | None, Output | None]] = {}
    process = None
    kinds: dict[str, list[Amount]] = {}
    for row in without(flows, later):
        kind = row.kind
        if kind not in _COMMON_UNITS or not row.amount:
            continue
        if row.process != process:
            process = row.process
            kinds = processes[name_key(process)]
        key = kind, row.name, row.factor is None, id(row.unit)
        reading = readings.get(key)
        # Only waste is told from a product of its own name by more than that name.
        if reading is None or kind == "waste":
            reading = readings[key] = _unit_scale(row), _own_source(study, row)
        scale, source = reading
        if scale:
            kinds[kind].append(Amount(row, row.amount * scale, source))
        else:
            kinds[kind].append(Amount(row, _convert(ledger, row, source), source))


def _unit_scale(row: Flow) -> float | None:
    """The kg or MJ in one of the row's unit, if that unit alone tells."""
    if row.unit.is_like(_COMMON_UNITS[row.kind]):
        return row.unit.scale
    return None


def _own_source(study: Study, row: Flow) -> Output | None:
    """A row with a factor is bought, even if the plant makes a product of its name."""
    if row.factor is not None:
        return None
    return named_output(study, row)


def _convert(ledger: CoreLedger, row: Flow, source: Output | None) -> float | None:
    """By a density, a calorific value or a piece's mass, from the row or the product it uses."""
    try:
        bridges = list(bridges_of(ledger, row))
        if source is not None:
            bridges += source.bridges()
    except StudyError:
        return None
    return amount_in_unit(row.quantity, _COMMON_UNITS[row.kind], bridges)
