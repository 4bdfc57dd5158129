"""Which product a study reports, and per how much of it."""

from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.text import Text, first_few
from cfp.base.translations import suggestion, words
from cfp.engine.system import System
from cfp.model.cells import QuantityCell
from cfp.model.columns import columns_of
from cfp.model.tables.outputs import Output
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

_MOST_LISTED = 12


@frozen
class Reference:
    """A product, and the amount of it for which its footprint is given."""

    product: int
    """Its node in the network."""
    declared_unit: Quantity
    flow: float
    """The declared unit in the unit of the product's row."""
    substitute: Finding | None = None
    """Set where the product cannot be given in the study's unit, and has its own."""


def main_product(system: System) -> int | None:
    """The product that the study names, else the only one that is left unconsumed."""
    network = system.network
    if system.study.settings.product is not None:
        return network.index.get(name_key(system.study.settings.product))
    made = [product for product in range(len(network.outputs)) if not network.is_quote(product)]
    unconsumed = [product for product in made if not network.used[product]]
    candidates = unconsumed or list(filter(network.leaving, made)) or made
    if len(candidates) != 1:
        return None
    return candidates[0]


def choose_product(system: System, name: str | None) -> Reference:
    """The product with this name, or the main one. Refuse where there is none."""
    network = system.network
    main = main_product(system)
    names = [output.product for output in network.outputs]
    if name is None:
        if main is None:
            at = system.study.settings.at.in_column("product")
            raise words.refusal("engine.which_product", at, products=first_few(names, _MOST_LISTED))
        return reference_for(system, main, strict=True)
    product = network.index.get(name_key(name))
    if product is None:
        at = Place(system.study.file, "outputs")
        raise words.refusal("reading.unknown_product", at, name=name, hint=suggestion(name, names))
    return reference_for(system, product, strict=product == main)


def reference_for(system: System, product: int, *, strict: bool) -> Reference:
    """A product with its declared unit.

    One that cannot be given in the study's unit is refused if `strict`, and else keeps its own.
    """
    output = system.network.outputs[product]
    own_unit = Quantity(1.0, output.unit)
    default_unit = system.boundary.declared_units.get(output.product, own_unit)
    declared_unit = system.study.settings.declared_unit or default_unit
    flow = amount_in_unit(declared_unit, output.unit, output.bridges())
    if flow is not None:
        return Reference(product, declared_unit, flow)
    values: dict[str, object] = {
        "product": output.product,
        "unit": output.unit.text,
        "wanted": str(declared_unit),
        "sizes": _blank_sizes(output) or columns_of(type(output))["unit_mass"].title,
    }
    if strict:
        raise words.refusal("engine.declared_unit", output.at.in_column("unit"), **values)
    finding = words.finding("unit.declared", "note", "engine.own_unit", output.at, **values)
    return Reference(product, own_unit, flow=1.0, substitute=finding)


def _blank_sizes(output: Output) -> list[Text]:
    """The titles of the blank columns that might convert the product to another unit."""
    return [
        column.title
        for name, column in columns_of(type(output)).items()
        if isinstance(column.cell, QuantityCell) and getattr(output, name) is None
    ]
