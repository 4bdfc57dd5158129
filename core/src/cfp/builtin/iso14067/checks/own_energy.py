"""Whether the plant's own power and fuel count once, neither twice nor never."""

import collections
from collections.abc import Iterator

from cfp.base.columnar import cells, where
from cfp.base.names import name_key, near
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.row_types import is_battery
from cfp.builtin.iso14067.inventory.electricity import is_fuel_free
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor
from cfp.model.tables.outputs import Output

_MOST_COMPARED = 50
_BOUGHT = vocabulary.term("energy.bought_or_grid")
_BIOMASS = vocabulary.term("energy.biomass")


def check_own_fuel(plant: PlantData) -> Iterator[Finding]:
    """A link to an own fuel brings the burden of making it, and not the gases from burning it."""
    fuels = _rows_of_kinds(plant, "fuel")
    if not fuels:
        return
    linked = _ids_of_linked_rows(plant)
    releasing = _processes_with(plant, "emission")
    for row in fuels:
        if id(row) in linked and name_key(row.process) not in releasing:
            yield words.finding(
                "fuel.linked", "warning", "rules.linked_fuel", row.at, name=row.name
            )


def check_own_power(plant: PlantData) -> Iterator[Finding]:
    """Rows of power or heat that have no link, though the plant may make what they use."""
    rows = _rows_of_kinds(plant, "electricity", "heat")
    if not rows:
        return
    linked = _ids_of_linked_rows(plant)
    generation = _Generation(plant)
    seen = set()
    for row in rows:
        if id(row) in linked:
            continue
        key = row.kind, row.name, row.process, row.product
        if row.kind == "electricity" and row.supply == "own":
            yield from generation.find_double_count(row)
        elif row.factor is None and row.supply is None and key not in seen:
            seen.add(key)
            yield from generation.find_missing_link(row)


class _Generation:
    """The power and heat that the plant makes."""

    def __init__(self, plant: PlantData) -> None:
        outputs = [output for output in plant.study.rows(Output) if output.unit.is_like("MJ")]
        self._outputs = [output for output in outputs if not is_battery(output)]
        self._unused = [output for output in self._outputs if output.product not in plant.own_use]
        self._burning = _processes_with(plant, "fuel")
        self._factors: dict[int, list[Factor]] = collections.defaultdict(list)
        for line in where(plant.inventory.lines, "category", ["electricity"]):
            self._factors[id(line.row)].append(line.factor)

    def find_double_count(self, row: Flow) -> Iterator[Finding]:
        """Own power with a factor, where the plant's own rows may count its making already."""
        factors = self._factors[id(row)]
        if is_fuel_free(factors) and not any(_BIOMASS.find(str(f.name)) for f in factors):
            # Sun, wind and water repeat no fuel; they can repeat only a process that burns none.
            makers = (name_key(output.process) for output in self._unused[:_MOST_COMPARED])
            may_repeat = not self._burning.issuperset(makers)
        else:
            may_repeat = name_key(row.process) in self._burning or bool(self._unused)
        if may_repeat:
            yield words.finding(
                "electricity.own", "warning", "rules.own_twice", row.at, name=row.name
            )

    def find_missing_link(self, row: Flow) -> Iterator[Finding]:
        """A row that takes a default, though the plant makes something that it may have meant."""
        if not self._outputs:
            return
        meant = near(
            row.name, [output.product for output in self._outputs[:_MOST_COMPARED]], most=1
        )
        if not meant and row.kind == "electricity" and self._unused:
            meant = [self._unused[0].product]
        if meant and not _BOUGHT.find(name_key(row.name)):
            yield words.finding(
                "electricity.own",
                "warning",
                "rules.not_linked",
                row.at,
                name=row.name,
                product=meant[0],
            )


def _rows_of_kinds(plant: PlantData, *kinds: str) -> list[Flow]:
    """The very rows that the inventory's lines and links have."""
    return where(settle(plant.study, plant.library).flows, "kind", kinds)


def _processes_with(plant: PlantData, kind: str) -> set[str]:
    return {name_key(row.process) for row in _rows_of_kinds(plant, kind)}


def _ids_of_linked_rows(plant: PlantData) -> set[int]:
    return set(map(id, cells(plant.inventory.links, "row")))
