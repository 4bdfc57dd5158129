"""A solved study, and the products that were chosen from it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place
from cfp.base.translations import suggestion, words
from cfp.builtin.reporting.numbers import declaration_numbers
from cfp.engine.declared_unit import main_product
from cfp.engine.footprints import Footprints
from cfp.engine.system import prepare
from cfp.model.footprint import Footprint
from cfp.model.study import Study, require_footprint
from cfp.model.tables.outputs import Output

Progress: TypeAlias = Callable[[int, int], object]
"""A function that is told how many products are done, and of how many."""


class Catalogue:
    """Every product of a study, from one solve."""

    def __init__(self, study: Study) -> None:
        require_footprint(study)
        self.study = study
        self.system = prepare(study)
        self.outputs = self.system.network.outputs
        self.footprints = Footprints(self.system)
        self.references = self.footprints.references()
        main = main_product(self.system)
        self.main = None if main is None else self.outputs[main].product
        self.numbers = declaration_numbers(study, self.outputs, self.main)

    def leaving(self, index: int) -> float:
        """How much of a product leaves the plant, in the unit of its row."""
        # Products that are only quoted come last, and none of them was made.
        if index >= len(self.outputs) - len(self.system.study.quotes):
            return 0.0
        return self.system.network.leaving(index)

    def choose(
        self, products: Iterable[str] = (), matching: str = "", *, only_sold: bool = True
    ) -> list[int]:
        """The indices of the named products in the order given, and then of those that match.

        With no name and no words, it is all of them. Only a name chooses one that is not sold.
        """
        if isinstance(products, str):  # One name, which must not be read letter by letter.
            products = [products]
        names = list(products)
        indices = [self._index_of(name) for name in names]
        if matching or not names:
            matched = [i for i, output in enumerate(self.outputs) if matches(output, matching)]
            if only_sold:
                matched = [index for index in matched if self.leaving(index)]
            if not matched:
                raise words.refusal("products.no_match", Place(self.study.file), words=matching)
            indices += matched
        return list(dict.fromkeys(indices))

    def calculate_each(
        self, indices: Sequence[int], progress: Progress | None = None
    ) -> Iterator[Footprint]:
        """Each footprint in turn. It is numbered after it is checked, to keep its own verdict."""
        for done, index in enumerate(indices, 1):
            footprint = self.footprints.of(self.references[index])
            numbered = attrs.evolve(footprint.output, report_number=self.numbers[footprint.product])
            yield attrs.evolve(footprint, output=numbered)
            if progress:
                progress(done, len(indices))

    def _index_of(self, name: str) -> int:
        index = self.system.network.index.get(name_key(name))
        if index is None:
            hint = suggestion(name, [output.product for output in self.outputs])
            at = Place(self.study.file, "outputs")
            raise words.refusal("reading.unknown_product", at, name=name, hint=hint)
        return index


def search_text(output: Output) -> str:
    """What a search looks through, folded so that case, width and spaces do not count."""
    texts = (output.product, output.product_en, output.process, output.model, output.size)
    return "\n".join(_fold(text) for text in (*texts, output.report_number) if text)


def matches(output: Output, wanted: str) -> bool:
    """Whether every word of a search is in the product's `search_text`."""
    text = search_text(output)
    return all(_fold(word) in text for word in wanted.split())


def _fold(text: str) -> str:
    """A size is typed with any of x, * and ×."""
    return name_key(text).casefold().replace("×", "x").replace("*", "x")
