"""What the other rows of a study say about a name."""

import functools
from collections.abc import Collection

from cfp.base.names import name_key
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.flow_rows import namesake, plain_name
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.quantity import GasQuantity

WASTE_WORDS = vocabulary.term("counting.waste")


class StudyNames:
    """Each answer is worked out when a row first asks for it, which in most studies none does."""

    def __init__(self, study: Study) -> None:
        self._study = study

    @functools.cached_property
    def materials(self) -> set[str]:
        """The keys of the names of its materials, and of the factors that they name."""
        recycled = {cell for row in self._study.rows(Recycling) for cell in (row.name, row.virgin)}
        recycled_names = {name_key(cell) for cell in recycled if isinstance(cell, str)}
        return self._names_of_kinds(["material"]) | recycled_names

    @functools.cached_property
    def bought(self) -> set[str]:
        """The same for all that it buys by amount."""
        return self.materials | self._names_of_kinds(["fuel", "water", "carbonate"])

    @functools.cached_property
    def power_factors(self) -> int:
        """How many different factors its rows of electricity name."""
        return len({row.factor for row in self._study.rows(Flow) if row.kind == "electricity"})

    def has_materials_factor(self, row: Flow) -> bool:
        """Whether a row's `factor` is the one that a material has: by name, or typed alike."""
        if isinstance(row.factor, str):
            return name_key(row.factor) in self.materials
        return (name_key(row.name), row.factor) in self._typed_factors

    def is_goods(self, output: Output) -> bool:
        """Whether a product is a thing that is made, and so no service that treats waste."""
        main = name_key(self._study.settings.product or "")
        return name_key(output.product) == main or id(output) in self._goods

    @functools.cached_property
    def _typed_factors(self) -> set[tuple[str, object]]:
        """Each material's name with its typed factor, unless that is zero."""
        return {
            (name_key(row.name), row.factor)
            for row in self._study.rows(Flow)
            if row.kind == "material" and isinstance(row.factor, GasQuantity) and row.factor.value
        }

    @functools.cached_property
    def _goods(self) -> set[int]:
        """The ids of the products that are used as materials or fuel, or are made from such."""
        study = self._study
        goods = set()
        processes = set()
        for row in study.rows(Flow):
            if row.kind not in ("material", "fuel"):
                continue
            if output := namesake(study, row):
                goods.add(id(output))
                if not output.unit.is_like("m3"):  # Any process may draw compressed air or water.
                    processes.add(name_key(row.process))
        made = (output for process in processes for output in study.outputs_of(process))
        return goods | {id(output) for output in made if not WASTE_WORDS.find(output.product)}

    def _names_of_kinds(self, kinds: Collection[str]) -> set[str]:
        rows = [row for row in self._study.rows(Flow) if row.kind in kinds]
        names = {row.name for row in rows}
        factor_names = {row.factor for row in rows if isinstance(row.factor, str)}
        return set(map(name_key, {*names, *map(plain_name, names), *factor_names}))
