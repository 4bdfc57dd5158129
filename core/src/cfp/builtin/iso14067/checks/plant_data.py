"""What the checks of rows know of a plant. Each part is worked out once, when it is first read."""

import collections
import itertools
from collections.abc import Mapping
from functools import cached_property

from cfp.base.columnar import cells
from cfp.base.names import name_key
from cfp.builtin.iso14067.checks.intake import Amount, Intake, amounts_of, intakes, kg_of, known_sum
from cfp.builtin.iso14067.checks.norms import norms_of
from cfp.builtin.iso14067.checks.plastics import find_converters
from cfp.builtin.iso14067.settlement.settle import settled_study
from cfp.model.inventory import Inventory, Link
from cfp.model.library import Library
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import apply

_GOODS = {"material", "fuel"}
_ROUNDING = 1e-9


class PlantData:
    """A study with its inventory, and the sums that several checks need.

    Attributes:
        study: As it was typed. Checks of amounts read `settled_study` or `intakes` in its place.
        library: The standard's defaults.
        inventory: The lines and links of the core's tables.
        norms: What is usual in the standard's sector.
        has_sector: Whether the standard has norms. Without them, names must tell what is made.
    """

    def __init__(self, study: Study, library: Library, inventory: Inventory) -> None:
        self.study = study
        self.library = library
        self.inventory = inventory
        self.norms = norms_of(study)
        self.has_sector = study.standard.norms is not None

    @cached_property
    def settled(self) -> Study:
        """The study with flows that add up to what was really used."""
        return settled_study(self.study, self.library)

    @cached_property
    def intakes(self) -> Mapping[str, Intake]:
        """What each process took in and made, by the `name_key` of its name."""
        return intakes(self.study, self.library)

    @cached_property
    def makers(self) -> Mapping[str, Intake]:
        """The intakes of the processes that make goods, and not only energy, water or treatment."""
        return {
            key: intake
            for key, intake in self.intakes.items()
            if any(map(self._is_goods, intake.outputs))
        }

    @cached_property
    def has_unsized_rows(self) -> bool:
        """Whether any row of an intake has no known kg or MJ. Most plants have none to look for."""
        intakes = self.intakes.values()
        amounts = (amounts for intake in intakes for amounts in intake.kinds.values())
        return None in cells(list(itertools.chain.from_iterable(amounts)), "value")

    @cached_property
    def converters(self) -> set[str]:
        """The keys of the processes that make dry goods from nothing but plastics."""
        return find_converters(self.intakes)

    @cached_property
    def bought(self) -> list[Amount]:
        """The rows of materials that are not the plant's own products."""
        materials = amounts_of(self.intakes.values(), "material")
        return [amount for amount in materials if amount.source is None]

    @cached_property
    def bought_kg(self) -> float:
        """The mass of those rows, as far as it is known."""
        return known_sum(self.bought)

    @cached_property
    def own_use(self) -> Mapping[str, float]:
        """How much of each product the plant's own processes use, in that product's unit."""
        used: dict[str, float] = collections.defaultdict(float)
        for link in self.inventory.links:
            used[link.product] += amount_used(link)
        return dict(used)

    @cached_property
    def used_as(self) -> Mapping[str, set[str]]:
        """The kinds of the rows that use each product, by the `name_key` of its name."""
        kinds: dict[str, set[str]] = collections.defaultdict(set)
        for link in self.inventory.links:
            if not link.credit:
                kinds[name_key(link.product)].add(getattr(link.row, "kind", "material"))
        return dict(kinds)

    @cached_property
    def goods_kg(self) -> float | None:
        """The mass of all goods that leave the plant. None if a final product has no mass."""
        total = 0.0
        for intake in self.makers.values():
            for output in intake.outputs:
                kg = self.leaving_kg(output)
                if kg is not None:
                    total += kg
                elif output.product not in self.own_use:
                    return None
        return total

    def leaving_kg(self, output: Output) -> float | None:
        """The mass of a product that the plant does not use itself. Energy has none."""
        share_left = 1 - self.own_use.get(output.product, 0.0) / output.amount
        if share_left < _ROUNDING or output.unit.is_like("MJ"):
            return 0.0
        kg = kg_of(output)
        if kg is None:
            return None
        return kg * share_left

    def _is_goods(self, output: Output) -> bool:
        """A product that the plant does not use itself is taken to be sold as goods."""
        uses = self.used_as.get(name_key(output.product), _GOODS)
        return not _GOODS.isdisjoint(uses) and not output.unit.is_like("MJ")


def amount_used(link: Link) -> float:
    """How much of the product a link takes, in that product's unit. A credit takes none."""
    if link.credit:
        return 0.0
    return apply(link.amount.value, link.steps)
