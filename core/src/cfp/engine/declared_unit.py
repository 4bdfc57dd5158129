"""Which product a study reports, and per how much of it."""

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import first_few
from cfp.base.translations import suggestion, words
from cfp.engine.system import System
from cfp.model.cells import QuantityCell
from cfp.model.columns import columns_of
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity

_MOST_LISTED = 12


@attrs.frozen
class Reference:
    product: int
    declared_unit: Quantity
    flow: float
    """The declared unit in the unit of the product's row."""
    substitute: Finding | None = None
    """Set where the product cannot be given in the study's unit, and has its own."""


def main_product(system: System) -> int | None:
    """The product that the study names, else the only one that is left unconsumed."""
    network, named = system.network, system.study.settings.product
    if named is not None:
        return network.index.get(name_key(named))
    every = [i for i in range(len(network.outputs)) if not network.is_quote(i)]
    unconsumed = [i for i in every if not network.used[i]]
    candidates = unconsumed or [i for i in every if network.leaving(i)] or list(every)
    return candidates[0] if len(candidates) == 1 else None


def choose(system: System, name: str | None) -> Reference:
    network, main = system.network, main_product(system)
    names = [output.product for output in network.outputs]
    product = main if name is None else network.index.get(name_key(name))
    if product is not None:
        return reference(system, product, strict=product == main)
    if name is not None:
        at = Place(system.study.file, "outputs")
        raise words.refusal("reading.unknown_product", at, name=name, hint=suggestion(name, names))
    at = system.study.settings.at.in_column("product")
    raise words.refusal("engine.which_product", at, products=first_few(names, _MOST_LISTED))


def reference(system: System, product: int, *, strict: bool) -> Reference:
    output = system.network.outputs[product]
    own = Quantity(1.0, output.unit)
    wanted = system.study.settings.declared_unit
    wanted = wanted or system.boundary.declared_units.get(output.product, own)
    flow = measure(wanted, output.unit, output.bridges())
    if flow is not None:
        return Reference(product, wanted, flow)
    values: dict[str, object]
    values = {"product": output.product, "unit": output.unit.text, "wanted": str(wanted)}
    values["sizes"] = [
        column.title
        for name, column in columns_of(type(output)).items()
        if isinstance(column.cell, QuantityCell) and getattr(output, name) is None
    ] or columns_of(type(output))["unit_mass"].title
    if strict:
        raise words.refusal("engine.declared_unit", output.at.in_column("unit"), **values)
    finding = words.finding("unit.declared", "note", "engine.own_unit", output.at, **values)
    return Reference(product, own, 1.0, finding)
