"""From a database's datasets to a result for each of their products."""

import importlib.util
import itertools
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from cfp.sector import Coverage, Phrase, Place, name_key, percent
from cfp_import.databases import indicators
from cfp_import.databases.direct_emissions import MOST_NAMED, direct_emissions, quote_few
from cfp_import.databases.gases import (
    emitted_gas,
    gwp,
)
from cfp_import.databases.linking import Linker, ProductNeeds, Providers
from cfp_import.databases.model import (
    ALL_OTHERS,
    Dataset,
    Exchange,
    FactorImport,
    FactorImportOptions,
    Gas,
    ImportedFactor,
    Skipped,
)
from cfp_import.databases.products import DatasetProduct, products_of
from cfp_import.databases.suspect_data import highest_credible
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit, ratio
from cfp_import.translations import words

if TYPE_CHECKING:
    from cfp_import.databases.solving import Solution

_LEAST_PROVIDED = 0.5
"""Inputs are linked by their flow only if the database makes at least this share of them."""
_RIVALS_MAY_DIFFER = 0.1
_KG_IF_UNKNOWN = 0.1
"""For one unit of an input with no mass. It only orders the inputs that a caveat names."""


def calculate_factors(
    datasets: Sequence[Dataset], options: FactorImportOptions, at: Place, *, links_by_flow: bool
) -> FactorImport:
    """A factor for each product: as its dataset states it, or from its whole supply chain.

    `links_by_flow` is for a format in which an input's flow is meant to find its provider.
    """
    outcome = FactorImport()
    products = []
    for dataset in datasets:
        for product in products_of(dataset, options.allocation):
            if isinstance(product, Skipped):
                outcome.add(product)
            elif _uses_stated_result(dataset):
                outcome.add(_stated_factor(product, options, at))
            else:
                products.append(product)
    _check_providers(options.providers, datasets, at)
    if not products:
        return outcome
    if importlib.util.find_spec("scipy") is None:
        raise words.refusal("databases.no_scipy", at)

    linker = Linker(products, options.providers)
    by_flow = options.link
    if by_flow is None:
        provided = 1.0 if links_by_flow else linker.share_provided()
        by_flow = provided >= _LEAST_PROVIDED
        if not by_flow:
            outcome.notices.append(words("databases.not_linked", share=percent(provided, 2)))
    database = _LinkedDatabase(products, linker, by_flow=by_flow)
    for number in range(len(products)):
        outcome.add(database.factor(number))
    outcome.notices += database.notices()
    return outcome


def _check_providers(providers: Sequence[str], datasets: Sequence[Dataset], at: Place) -> None:
    known = {name_key(dataset.identity.name) for dataset in datasets}
    known |= {name_key(dataset.identity.id) for dataset in datasets}
    unknown = [provider for provider in providers if name_key(provider) not in known]
    if unknown:
        raise words.refusal("databases.no_provider", at, names=unknown)


class _LinkedDatabase:
    """All the products of a database, linked and solved. Each is known by its number."""

    def __init__(
        self, products: Sequence[DatasetProduct], linker: Linker, *, by_flow: bool
    ) -> None:
        self._products = products
        self._linker = linker
        self._by_flow = by_flow
        self._direct = [direct_emissions(product) for product in products]
        self._gases = sorted({gas for direct in self._direct for gas in direct.gases})
        self._gwps = np.array([gwp(gas) or 0.0 for gas in self._gases])
        # Whether rival providers agree shows only once the chain has been solved with them.
        self._needs, self._solution = self._solve(disputed=set())
        disputed = self._find_disputed()
        if disputed:
            self._needs, self._solution = self._solve(disputed)
        self._incomplete = self._find_incomplete()

    def factor(self, number: int) -> ImportedFactor | Skipped:
        """A product's factor, with all that must be said of it."""
        product = self._products[number]
        if number in self._solution.failed:
            return Skipped(product.identity, self._solution.failed[number])
        return _factor_per_stated_unit(
            product,
            gases=dict(zip(self._gases, self._solution.gases[number].tolist(), strict=True)),
            covers=self._coverage(number),
            incomplete=number in self._incomplete,
            caveats=(*self._link_caveats(number), *self._direct[number].caveats),
        )

    def notices(self) -> list[Phrase]:
        """A notice of the inputs that stay unlinked for want of a choice, if there are any."""
        gaps = itertools.chain.from_iterable(needs.gaps for needs in self._needs)
        names = {
            gap.flow.name for gap in gaps if not gap.provider and self._linker.count_makers(gap) > 1
        }
        if names and self._by_flow:
            return [words("databases.rivals", names=quote_few(sorted(names)))]
        return []

    def _solve(self, disputed: set[Providers]) -> tuple[list[ProductNeeds], "Solution"]:
        from cfp_import.databases.solving import solve

        all_needs = [
            self._linker.needs(number, by_flow=self._by_flow, disputed=disputed)
            for number in range(len(self._products))
        ]
        emissions = [[direct.gases.get(gas, 0.0) for gas in self._gases] for direct in self._direct]
        limits = [highest_credible(product.exchange.unit) for product in self._products]
        supplies = [needs.supplies for needs in all_needs]
        return all_needs, solve(supplies, np.array(emissions), self._gwps, np.array(limits))

    def _find_disputed(self) -> set[Providers]:
        """Rival providers between which the choice would matter."""
        totals = self._solution.gases @ self._gwps
        rivals = {providers for needs in self._needs for _, providers in needs.rivals}
        disputed = set()
        for providers in rivals:
            figures = totals[list(providers)]
            if np.ptp(figures) > _RIVALS_MAY_DIFFER * abs(figures).min():
                disputed.add(providers)
        return disputed

    def _find_incomplete(self) -> set[int]:
        """The products that lack an input or an emission, and all that draw on them."""
        users: dict[int, list[int]] = defaultdict(list)
        incomplete = set(self._solution.failed)
        for number, needs in enumerate(self._needs):
            for supplier, _ in needs.supplies:
                users[supplier].append(number)
            if needs.gaps or self._direct[number].has_gap:
                incomplete.add(number)
        waiting = list(incomplete)
        while waiting:
            further = set(users[waiting.pop()]) - incomplete
            incomplete |= further
            waiting += further
        return incomplete

    def _coverage(self, number: int) -> Coverage | None:
        needs = self._needs[number]
        if needs.gaps and not needs.supplies:
            return None
        if term("datasets.service").find(self._products[number].identity.name):
            return "life_cycle"
        return "supply"

    def _link_caveats(self, number: int) -> Iterator[Phrase]:
        needs = self._needs[number]
        if needs.gaps:
            yield _gaps_caveat(self._products[number], needs)
        elif supplier := self._largest_incomplete_supplier(needs):
            yield words("datasets.gaps_upstream", name=supplier.identity.name)
        if needs.rivals:
            names = [exchange.flow.name for exchange, _ in needs.rivals]
            yield words("datasets.mean", names=quote_few(names))
        if needs.unlinked_wastes:
            yield words("datasets.no_disposal")
        if needs.unlinked_credits:
            yield words("datasets.no_credit")

    def _largest_incomplete_supplier(self, needs: ProductNeeds) -> DatasetProduct | None:
        def size(supply: tuple[int, float]) -> float:
            supplier, amount = supply
            return float(abs(amount * self._solution.gases[supplier] @ self._gwps))

        supplies = [
            (supplier, amount)
            for supplier, amount in needs.supplies
            if supplier in self._incomplete
        ]
        if not supplies:
            return None
        largest, _ = max(supplies, key=size)
        return self._products[largest]


def _gaps_caveat(product: DatasetProduct, needs: ProductNeeds) -> Phrase:
    """It names the heaviest of the inputs that nothing supplies."""
    size, _ = _stated_unit(product.exchange)
    by_mass = sorted(needs.gaps, key=lambda gap: -gap.amount * (gap.flow.kg_each or _KG_IF_UNKNOWN))
    inputs = [
        f"{gap.flow.name} ({abs(product.per_unit(gap)) * size:.3g} {gap.unit or '?'})"
        for gap in by_mass[:MOST_NAMED]
    ]
    key = "datasets.gaps" if needs.supplies else "datasets.direct_only"
    return words(key, count=len(needs.gaps), inputs="; ".join(inputs))


def _uses_stated_result(dataset: Dataset) -> bool:
    """An inventory is preferred to a stated result, because it gives the gases apart."""
    if dataset.is_declaration:
        return True
    if not any(figure.kg for figure in dataset.stated):
        return False
    outputs = (exchange for exchange in dataset.exchanges if not exchange.is_input)
    return not any(emitted_gas(output.flow) for output in outputs)


def _stated_factor(
    product: DatasetProduct, options: FactorImportOptions, at: Place
) -> ImportedFactor | Skipped:
    dataset = product.dataset
    labels = [figure.label for figure in dataset.stated]
    # EN 15804 makes GWP-total the result, and the likes of GWP-GHG additional.
    totals = [label for label in labels if re.search(r"\bGWP[- ]total\b", label, re.IGNORECASE)]
    wanted = options.indicator or next(iter(totals), "")
    family = indicators.choose(labels, wanted, Place(at.file, dataset.identity.name))
    stated = indicators.gases_of(dataset.stated, family) if family else None
    if stated is None:
        reason = "no_modules" if dataset.is_declaration else "no_gases"
        return Skipped(product.identity, reason)

    key = "datasets.declared" if dataset.is_declaration else "datasets.stated"
    caveats = (words(key, indicator=indicators.title(family)), *stated.caveats)
    gaps = Linker([product], preferred=()).needs(0, by_flow=False, disputed=()).gaps
    if gaps:
        inputs = "; ".join(gap.flow.name for gap in gaps[:MOST_NAMED])
        caveats += (words("datasets.gaps", count=len(gaps), inputs=inputs),)
    share = product.shares.get(ALL_OTHERS, 0.0) / product.exchange.amount
    return _factor_per_stated_unit(
        product,
        gases={gas: kg * share for gas, kg in stated.kg.items()},
        covers="supply",
        incomplete=bool(gaps),
        caveats=caveats,
    )


def _stated_unit(product: Exchange) -> tuple[float, str]:
    """The unit that the dataset states, if cfp knows it, after its size in the flow's own."""
    stated = product.as_stated
    if stated and known_unit(stated.unit):
        size = product.amount / stated.amount
        # A database's "ton" may be another than cfp's.
        if math.isclose(ratio(stated.unit, product.unit) or size, size, rel_tol=1e-4):
            return size, stated.unit
    return 1.0, product.unit


def _factor_per_stated_unit(
    product: DatasetProduct,
    *,
    gases: Mapping[Gas, float],
    covers: Coverage | None,
    incomplete: bool,
    caveats: tuple[Phrase, ...],
) -> ImportedFactor:
    size, unit = _stated_unit(product.exchange)
    if product.exchange.amount < 0:
        size = -size
    if product.is_treatment:
        covers = "treatment"
    return ImportedFactor(
        identity=product.identity,
        per=unit,
        gases={gas: kg * size for gas, kg in gases.items() if kg},
        covers=covers,
        incomplete=incomplete,
        caveats=(*caveats, *product.caveats),
    )
