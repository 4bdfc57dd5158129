"""What each process took in and made before the gate, in common units."""

import collections
import functools
import operator
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import attrs

from cfp.base.caching import per_object
from cfp.base.columnar import having, without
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
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity

_SEWAGE = vocabulary.term("goods.sewage")
_UNITS = {
    **dict.fromkeys(("material", "water", "waste", "carbonate", "removal", "emission"), "kg"),
    **dict.fromkeys(("electricity", "heat", "fuel"), "MJ"),
}


class Amount(NamedTuple):
    """A row in kg, or in MJ if it is energy. `value` is None where the row does not say enough."""

    row: Flow | Recycling
    value: float | None
    source: Output | None = None
    """The study's own product that the row uses. None where it is bought."""


_VALUE = operator.itemgetter(1)
_amount = functools.partial(tuple.__new__, Amount)
"""Three times as quick as the class itself."""


@attrs.frozen
class Intake:
    """One process's outputs, and its rows before the gate."""

    outputs: tuple[Output, ...]
    kinds: Mapping[str, list[Amount]] = attrs.field(hash=False)
    made: float | None = attrs.field(init=False)
    """The kg of its products, if each but energy has a mass."""
    _totals: dict[str, float] = attrs.field(init=False, eq=False, repr=False)

    @made.default
    def _made(self) -> float | None:
        masses = [kg_of(output) for output in self.outputs if not output.unit.is_like("MJ")]
        return None if None in masses else sum(filter(None, masses)) or None

    @_totals.default
    def _sums(self) -> dict[str, float]:
        return {kind: known_sum(amounts) for kind, amounts in self.kinds.items()}

    @property
    def process(self) -> str:
        """Its name."""
        return self.outputs[0].process

    @property
    def solid_waste(self) -> list[Amount]:
        """Its waste, but for what is measured by volume or named as wastewater."""
        rows = (amount for amount in self.of("waste") if not amount.row.unit.is_like("m3"))
        return [amount for amount in rows if not _SEWAGE.find(amount.row.name)]

    def of(self, *kinds: str) -> list[Amount]:
        """Its rows of these kinds. Those of the table recycling are among the materials."""
        found: list[Amount] = []
        for kind in kinds:
            found += self.kinds.get(kind, ())
        return found

    def total(self, *kinds: str) -> float:
        """The kg or MJ of these kinds, as far as they are known."""
        whole = 0.0
        for kind in kinds:
            whole += self._totals.get(kind, 0.0)
        return whole


def kg_of(output: Output) -> float | None:
    """`amount_in`, at once for what is a mass already."""
    is_mass = output.unit.is_like("kg")
    return output.amount * output.unit.scale if is_mass else output.amount_in("kg")


def known_sum(amounts: Iterable[Amount]) -> float:
    return sum(filter(None, map(_VALUE, amounts)), 0.0)


@per_object
def intakes(study: Study, library: Library) -> Mapping[str, Intake]:
    """Each process's intake, by the `name_key` of its name. It is worked out once for a study."""
    flows = settle(study, library).flows
    ledger = CoreLedger(study, library)
    rows: dict[str, dict[str, list[Amount]]] = {
        name_key(output.process): collections.defaultdict(list) for output in study.rows(Output)
    }
    later = [row for row in having(flows, "stage") if after_gate(row.stage)]
    ways: dict[tuple[object, ...], tuple[float | None, Output | None]] = {}
    process, kinds = "", dict[str, list[Amount]]()
    for row in without(flows, later):
        if row.kind not in _UNITS or not row.amount:
            continue
        if row.process is not process:
            process, kinds = row.process, rows[name_key(row.process)]
        key = row.kind, row.name, row.factor is None, id(row.unit)
        # Only waste is told from a product of its own name by more than that name.
        if (way := ways.get(key)) is None or row.kind == "waste":
            way = ways[key] = _scale_and_source(study, row)
        scale, source = way
        value = row.amount * scale if scale else _converted(ledger, row, source)
        kinds[row.kind].append(_amount((row, value, source)))
    for recycled in study.rows(Recycling):
        mass = measure(Quantity(recycled.amount, recycled.unit), "kg")
        rows[name_key(recycled.process)]["material"].append(Amount(recycled, mass))
    return {key: Intake(study.outputs_of(key), dict(kinds)) for key, kinds in rows.items()}


def _scale_and_source(study: Study, row: Flow) -> tuple[float | None, Output | None]:
    """The kg or MJ in one of its unit, if that unit alone tells; and the product that it uses."""
    scale = row.unit.scale if row.unit.is_like(_UNITS[row.kind]) else None
    return scale, named_output(study, row) if row.factor is None else None


def _converted(ledger: CoreLedger, row: Flow, source: Output | None) -> float | None:
    try:
        bridges = (*bridges_of(ledger, row), *(source.bridges() if source else ()))
    except StudyError:
        return None
    return measure(row.quantity, _UNITS[row.kind], bridges)
