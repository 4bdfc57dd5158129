"""Whether the plant's own power and fuel count once, neither twice nor never."""

import collections
from collections.abc import Iterator

from cfp.base.columnar import cells, where
from cfp.base.names import name_key, near
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.row_types import is_store
from cfp.builtin.iso14067.inventory.electricity import is_fuel_free
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor
from cfp.model.inventory import Inventory
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_MOST_COMPARED = 50
_BOUGHT = vocabulary.term("energy.bought_or_grid")
_BIOMASS = vocabulary.term("energy.biomass")


def own_energy_findings(study: Study, inventory: Inventory) -> Iterator[Finding]:
    """For a study whose flows are settled."""
    flows = study.rows(Flow)
    rows = where(flows, "kind", ("fuel", "electricity", "heat"))
    if not rows:
        return
    linked = set(map(id, cells(inventory.links, "row")))
    used = set(cells(inventory.links, "product"))
    releasing = {name_key(row.process) for row in where(flows, "kind", ["emission"])}
    burning = {name_key(row.process) for row in where(flows, "kind", ["fuel"])}
    energy = [o for o in study.rows(Output) if o.unit.is_like("MJ") and not is_store(o)]
    idle = [output for output in energy if output.product not in used]
    factors: dict[int, list[Factor]] = collections.defaultdict(list)
    for line in where(inventory.lines, "category", ["electricity"]):
        factors[id(line.row)].append(line.factor)
    seen: set[object] = set()
    for row in rows:
        if id(row) in linked:
            if row.kind == "fuel" and name_key(row.process) not in releasing:
                yield words.finding(
                    "fuel.linked", "warning", "checks.linked_fuel", row.at, name=row.name
                )
        elif row.kind == "electricity" and row.supply == "own":
            if _may_repeat(row, factors.get(id(row), []), burning, idle):
                yield words.finding(
                    "electricity.own", "warning", "checks.own_twice", row.at, name=row.name
                )
        elif row.kind in ("electricity", "heat") and row.factor is None and row.supply is None:
            if (row.kind, row.name, row.process, row.product) in seen or not energy:
                continue
            seen.add((row.kind, row.name, row.process, row.product))
            yield from _unlinked(row, idle, energy)


def _may_repeat(row: Flow, factors: list[Factor], burning: set[str], idle: list[Output]) -> bool:
    """Sun, wind and water repeat no fuel; they can repeat only a plant that burns none."""
    if is_fuel_free(factors) and not any(_BIOMASS.find(str(f.name)) for f in factors):
        return any(name_key(plant.process) not in burning for plant in idle[:_MOST_COMPARED])
    return name_key(row.process) in burning or bool(idle)


def _unlinked(row: Flow, idle: list[Output], energy: list[Output]) -> Iterator[Finding]:
    """A row that takes a default, though the plant makes something that it may have meant."""
    similar = near(row.name, [output.product for output in energy[:_MOST_COMPARED]], most=1)
    unused = [output.product for output in idle[:1] if row.kind == "electricity"]
    if (unused or similar) and not _BOUGHT.find(name_key(row.name)):
        yield words.finding(
            "electricity.own",
            "warning",
            "checks.not_linked",
            row.at,
            name=row.name,
            product=(similar or unused)[0],
        )
