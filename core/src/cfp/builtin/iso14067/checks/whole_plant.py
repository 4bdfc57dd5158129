"""A plant's processes that make goods, taken together as the general bounds see them."""

from collections.abc import Sequence
from functools import cached_property

from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, amounts_of, any_unknown, known_sum
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.checks.usual_sizes import (
    ProductKind,
    in_bulk,
    kind_of_key,
    product_kind,
    without_codes,
)
from cfp.model.tables.outputs import Output

MATERIALS_PER_PRODUCT = 1.5
"""A wrong output would put every intensity out. The materials over this stand in for it."""
WORKS_KG = 500_000
"""A plant that makes more is no workshop, and floors apply to it."""
LARGE_KG = 5_000_000
BULK_KG = 20_000_000
MOST_PRECIOUS_KG = 50_000
"""Gold, gems and chips take thousands of kWh for a kilogram, and no plant makes much."""

_MOST_READ = 50
"""So many names of a long catalogue are enough to tell what the plant makes."""
_REACTING = vocabulary.term("processes.reacting")
_CHEMICAL = vocabulary.term("unknowns.chemical")
_WORKING = vocabulary.term("processes.working")


class Works:
    """The processes that make goods, taken together.

    Attributes:
        processes: Their intakes.
        first_products: The first of the products that leave the plant.
        purchases: The rows of their bought materials.
        bought: The kg of those, as far as known.
        made: The kg of the goods that leave; where that is unknown, `bought`.
        least: The least kg that it can be said to handle, should either figure be a slip.
    """

    def __init__(
        self,
        processes: Sequence[Intake],
        products: Sequence[Output],
        purchases: list[Amount],
        goods_kg: float | None,
    ) -> None:
        self.processes = processes
        self.first_products = products[:_MOST_READ]
        self.purchases = purchases
        self.bought = known_sum(purchases)
        self.made = goods_kg or self.bought
        self.least = min(self.made, self.bought or self.made)

    @cached_property
    def most(self) -> float:
        """The most kg that it can be said to handle."""
        largest_step = max(intake.made or 0.0 for intake in self.processes)
        return max(self.made, max(self.bought, largest_step) / MATERIALS_PER_PRODUCT)

    @property
    def is_workshop(self) -> bool:
        return self.least < WORKS_KG

    @cached_property
    def is_precious(self) -> bool:
        """Whether it makes a little of something for which no bound holds."""
        if self.made >= MOST_PRECIOUS_KG:
            return False
        return any(PRECIOUS.find(output.product) for output in self.first_products)

    @cached_property
    def kind(self) -> ProductKind:
        """The kind of its products. Where their names tell none, its size narrows the bounds."""
        kind = self._kind_by_names()
        if kind.is_named or self.least < BULK_KG or self.is_intensive:
            return kind
        # One of several products may be of a kind that rightly takes more.
        if any(product_kind(output.product).is_named for output in self.first_products):
            return kind
        return in_bulk(kind, self.least)

    @cached_property
    def is_intensive(self) -> bool:
        """Whether any name gives a reason for much energy: a step's, a product's or a part's."""
        steps = self.processes[:_MOST_READ]
        if any(_REACTING.find(intake.process) for intake in steps):
            return True
        for intake in steps:
            if any(map(_is_intensive_product, intake.outputs[:_MOST_READ])):
                return True
        return self._has_electronics

    def _kind_by_names(self) -> ProductKind:
        """The widest, if its products differ."""
        ordinary = kind_of_key("ordinary")
        kinds = {product_kind(output.product) for output in self.first_products}
        if kinds == {ordinary} and self._only_works():
            return kind_of_key("worked")
        if len(kinds) == 1:
            return kinds.pop()
        return max((*kinds, ordinary), key=lambda kind: (kind.most_power, kind.key))

    def _only_works(self) -> bool:
        """Whether it is large, and every word in its steps' names is that of a simple operation."""
        if self.least < LARGE_KG or len(self.processes) > _MOST_READ:
            return False
        if any(_WORKING.removed_from(intake.process) for intake in self.processes):
            return False
        return not self._has_electronics

    @cached_property
    def _has_electronics(self) -> bool:
        """They are light, and are assembled in conditioned air."""
        names = {amount.row.name for amount in amounts_of(self.processes, "material")}
        return any(map(PRECIOUS.find, set(map(without_codes, names))))


def _is_intensive_product(output: Output) -> bool:
    return bool(_CHEMICAL.find(output.product)) or product_kind(output.product).key == "intensive"


def works_of(plant: PlantData) -> Works | None:
    """None where neither the products nor the materials have a known mass."""
    processes = list(plant.makers.values())
    purchases = [amount for amount in amounts_of(processes, "material") if amount.source is None]
    if not plant.goods_kg and any_unknown(purchases):
        return None
    outputs = [output for intake in processes for output in intake.outputs]
    goods = [output for output in outputs if not output.unit.is_like("MJ")]
    leaving = [output for output in goods if output.product not in plant.own_use]
    works = Works(processes, leaving or goods, purchases, plant.goods_kg)
    return works if works.made else None
