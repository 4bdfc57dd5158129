"""A plant's processes that make goods, taken together as the general bounds see them."""

import functools
from collections.abc import Mapping, Sequence

import attrs

from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, known_sum
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.checks.usual_sizes import (
    ProductKind,
    in_bulk,
    kind_of_key,
    product_kind,
    without_codes,
)
from cfp.model.tables.outputs import Output

_YIELD = 1.5
"""A wrong output would put every intensity out. Materials over this stand in for it."""
WORKS_KG = 500_000
"""A plant that makes more is no workshop, and floors apply to it."""
SITE_HEAT_MJ = 1e7
"""What a mid-sized site may burn in a year for its buildings, whatever it makes."""
SITE_POWER_KWH = 2e6
"""The same for its lights and idle machines."""
LARGE_KG = 5_000_000
BULK_KG = 20_000_000
_MOST_KINDS = 50
_REACTING = vocabulary.term("processes.reacting")
_CHEMICAL = vocabulary.term("unknowns.chemical")
_WORKING = vocabulary.term("processes.working")


@attrs.frozen
class Works:
    """The processes that make goods, taken together."""

    processes: Sequence[Intake]
    products: Sequence[Output]
    """Those that leave the plant."""
    made: float
    """Their kg; where that is unknown, the kg of the materials."""
    bought: float

    @functools.cached_property
    def most(self) -> float:
        """The most kg that it can be said to handle."""
        largest = max(intake.made or 0.0 for intake in self.processes)
        return max(self.made, self.bought / _YIELD, largest / _YIELD)

    @property
    def least(self) -> float:
        return min(self.made, self.bought or self.made)

    @property
    def is_workshop(self) -> bool:
        return self.least < WORKS_KG

    @property
    def first_products(self) -> Sequence[Output]:
        """Enough of a long catalogue to tell what the plant makes."""
        return self.products[:_MOST_KINDS]

    @functools.cached_property
    def kind(self) -> ProductKind:
        """That of its products. Where their names tell none, its size narrows the bounds."""
        kind = self._kind_by_names()
        if kind.is_named or self.least < BULK_KG or self.is_intensive:
            return kind
        # One of several products may be of a kind that rightly takes more.
        if any(product_kind(output.product).is_named for output in self.first_products):
            return kind
        return in_bulk(kind, self.least)

    @functools.cached_property
    def is_intensive(self) -> bool:
        """Whether any name gives a reason for much energy: a step's, a product's or a part's."""
        steps = self.processes[:_MOST_KINDS]
        if any(_REACTING.find(intake.process) for intake in steps):
            return True
        products = [output.product for intake in steps for output in intake.outputs[:_MOST_KINDS]]
        if any(_CHEMICAL.find(name) or product_kind(name).key == "intensive" for name in products):
            return True
        return self._has_electronics()

    def _kind_by_names(self) -> ProductKind:
        """The widest, if its products differ."""
        kinds = {product_kind(output.product) for output in self.first_products}
        if kinds == {product_kind("")} and self._only_works():
            return kind_of_key("worked")
        if len(kinds) == 1:
            return kinds.pop()
        return max((*kinds, product_kind("")), key=lambda kind: (kind.power[1], kind.key))

    def _only_works(self) -> bool:
        """Whether it is large, and every word in its steps' names is that of a simple operation."""
        if self.least < LARGE_KG or len(self.processes) > _MOST_KINDS:
            return False
        if any(_WORKING.removed_from(intake.process) for intake in self.processes):
            return False
        return not self._has_electronics()

    def _has_electronics(self) -> bool:
        """They are light, and are assembled in conditioned air."""
        rows = (amount.row for intake in self.processes for amount in intake.of("material"))
        return any(map(PRECIOUS.find, {without_codes(row.name) for row in rows}))


def works_of(
    making: Sequence[Intake], used: Mapping[str, float], goods: float | None
) -> Works | None:
    """`goods` is the kg that leave. None where neither products nor materials have a mass."""
    bought = [a for intake in making for a in intake.kinds.get("material", ()) if not a.source]
    kg = known_sum(bought)
    if not goods and any(amount.value is None for amount in bought):
        return None
    outputs = [o for intake in making for o in intake.outputs if not o.unit.is_like("MJ")]
    products = [output for output in outputs if output.product not in used] or outputs
    return Works(making, products, goods or kg, kg) if products and (goods or kg) else None


def largest_of(amounts: list[Amount]) -> Amount:
    return max(amounts, key=lambda amount: amount.value or 0.0)
