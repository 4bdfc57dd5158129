"""From a database's datasets to a result for each of their products."""

import importlib.util
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import attrs
import numpy as np

from cfp.sector import Coverage, Phrase, Place, first_few, name_key, percent
from cfp_import.databases import indicators
from cfp_import.databases.gases import (
    LAND_CO2,
    emitted_gas,
    gwp,
    is_land_uptake,
    is_named_as_gas,
    may_warm,
    states_origin,
)
from cfp_import.databases.linking import Linker, Needs
from cfp_import.databases.model import Dataset, Exchange, Gas, LeftOut, Options, Outcome, Result
from cfp_import.databases.products import Product, products_of
from cfp_import.databases.suspect_data import burns_without_co2, highest_credible
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit, ratio
from cfp_import.translations import words

if TYPE_CHECKING:
    from cfp_import.databases.solving import Solution

_BIOGENIC_CO2 = Gas("CO2", "biogenic")
_LEAST_PROVIDED = 0.5
_RIVALS_MAY_DIFFER = 0.1
_MOST_NAMED = 3


@attrs.frozen
class _Direct:
    """What one unit of a product emits itself."""

    gases: Mapping[Gas, float]
    caveats: tuple[Phrase, ...]
    has_gap: bool


def work_out(
    datasets: Sequence[Dataset], options: Options, at: Place, *, links_by_flow: bool
) -> Outcome:
    """`links_by_flow` is for a format in which an input's flow is meant to find its provider."""
    outcome, products = Outcome(), []
    for dataset in datasets:
        for found in products_of(dataset, options.allocation):
            if isinstance(found, LeftOut):
                outcome.add(found)
            elif _is_stated(dataset):
                outcome.add(_as_stated(found, options, at))
            else:
                products.append(found)
    names = {name_key(text) for d in datasets for text in (d.identity.name, d.identity.id)}
    if unknown := [text for text in options.providers if name_key(text) not in names]:
        raise words.refusal("databases.no_provider", at, names=unknown)
    if not products:
        return outcome
    if importlib.util.find_spec("scipy") is None:
        raise words.refusal("databases.no_scipy", at)
    linker, by_flow = Linker(products, options.providers), options.link
    if by_flow is None:
        provided = 1.0 if links_by_flow else linker.share_provided()
        by_flow = provided >= _LEAST_PROVIDED
        if not by_flow:
            outcome.notices.append(words("databases.not_linked", share=percent(provided, 2)))
    system = _System(products, linker, by_flow)
    for number in range(len(products)):
        outcome.add(system.result(number))
    outcome.notices += system.notices()
    return outcome


class _System:
    def __init__(self, products: Sequence[Product], linker: Linker, by_flow: bool) -> None:
        self._products, self._linker, self._by_flow = products, linker, by_flow
        self._direct = [_direct(product) for product in products]
        self._gases = sorted({gas for direct in self._direct for gas in direct.gases})
        self._weights = np.array([gwp(gas) or 0.0 for gas in self._gases])
        self._needs, self._solution = self._solved(set())
        if disputed := self._disputed():
            self._needs, self._solution = self._solved(disputed)
        self._short = self._short_upstream()

    def _solved(self, disputed: set[tuple[int, ...]]) -> tuple[list[Needs], "Solution"]:
        from cfp_import.databases.solving import solve

        numbers = range(len(self._products))
        needs = [self._linker.needs(n, by_flow=self._by_flow, disputed=disputed) for n in numbers]
        direct = np.array([[d.gases.get(g, 0.0) for g in self._gases] for d in self._direct])
        limits = np.array([highest_credible(product.exchange.unit) for product in self._products])
        return needs, solve([n.supplies for n in needs], direct, self._weights, limits)

    def _disputed(self) -> set[tuple[int, ...]]:
        """Rival providers between which the choice would matter."""
        totals = self._solution.gases @ self._weights
        rivals = {providers for needs in self._needs for _, providers in needs.rivals}
        return {
            providers
            for providers in rivals
            for figures in [totals[list(providers)]]
            if np.ptp(figures) > _RIVALS_MAY_DIFFER * abs(figures).min()
        }

    def _short_upstream(self) -> set[int]:
        """The products that lack an input, and all that draw on them."""
        users: dict[int, list[int]] = defaultdict(list)
        for number, needs in enumerate(self._needs):
            for supplier, _ in needs.supplies:
                users[supplier].append(number)
        waiting = [
            n for n, needs in enumerate(self._needs) if needs.gaps or self._direct[n].has_gap
        ]
        waiting += self._solution.failed
        short = set(waiting)
        while waiting:
            further = set(users[waiting.pop()]) - short
            short |= further
            waiting += further
        return short

    def notices(self) -> list[Phrase]:
        """Inputs that stay unlinked for want of a choice."""
        gaps = (gap for needs in self._needs for gap in needs.gaps if not gap.provider)
        names = sorted({gap.flow.name for gap in gaps if self._linker.rivals_for(gap) > 1})
        return [words("databases.rivals", names=_quoted(names))] if names and self._by_flow else []

    def result(self, number: int) -> Result | LeftOut:
        """A product's factor, with all that must be said of it."""
        product, needs = self._products[number], self._needs[number]
        if reason := self._solution.failed.get(number):
            return LeftOut(product.identity, reason)
        gases = dict(zip(self._gases, self._solution.gases[number].tolist(), strict=True))
        covers: Coverage | None = (
            "life_cycle" if term("datasets.service").find(product.identity.name) else "supply"
        )
        if needs.gaps and not needs.supplies:
            covers = None
        caveats = (*self._gaps(number), *self._direct[number].caveats)
        return _per_stated_unit(product, gases, covers, number in self._short, caveats)

    def _gaps(self, number: int) -> Iterator[Phrase]:
        product, needs = self._products[number], self._needs[number]
        if needs.gaps:
            size = _stated_unit(product.exchange)[0]
            by_mass = sorted(needs.gaps, key=lambda e: -e.amount * (e.flow.kg_each or 0.1))
            listed = [
                f"{e.flow.name} ({abs(product.per_unit(e)) * size:.3g} {e.unit or '?'})"
                for e in by_mass[:_MOST_NAMED]
            ]
            key = "gaps" if needs.supplies else "direct_only"
            yield words(f"datasets.{key}", count=len(needs.gaps), inputs="; ".join(listed))
        elif short := [(n, amount) for n, amount in needs.supplies if n in self._short]:
            largest = max(
                short, key=lambda s: abs(s[1] * self._solution.gases[s[0]] @ self._weights)
            )
            yield words("datasets.gaps_upstream", name=self._products[largest[0]].identity.name)
        if needs.rivals:
            yield words("datasets.mean", names=_quoted([e.flow.name for e, _ in needs.rivals]))
        if needs.unlinked_wastes:
            yield words("datasets.no_disposal")
        if needs.unlinked_credits:
            yield words("datasets.no_credit")


def _direct(product: Product) -> _Direct:
    gases: dict[Gas, float] = defaultdict(float)
    unweighed, assumed, takes_up, is_unsaid = [], [], False, False
    stored = 0.0
    for exchange in product.dataset.exchanges:
        flow = exchange.flow
        if flow.kind == "product" or exchange.is_reference or not exchange.amount:
            continue
        # Every list of elementary flows holds these gases in kg.
        kg = 1.0 if flow.kind == "unknown" and not exchange.unit else ratio(exchange.unit, "kg")
        if is_land_uptake(exchange):
            if kg:
                stored += product.per_unit(exchange) * kg
            else:
                unweighed.append((flow.name, True))
            continue
        if exchange.is_input:
            takes_up |= flow.name.lower().startswith("carbon dioxide")
            continue
        gas = emitted_gas(flow)
        if gas and kg and gas != _BIOGENIC_CO2:
            gases[gas] += product.per_unit(exchange) * kg
            is_unsaid |= gas.formula == "CO2" and not states_origin(flow)
            assumed += [] if exchange.unit else [flow.name]
        elif gas != _BIOGENIC_CO2 and (gas or may_warm(flow)):
            unweighed.append((flow.name, gas is not None))
    caveats: list[Phrase] = []
    if stored:
        gases[LAND_CO2] -= stored
        caveats.append(words("datasets.land_uptake"))
    if unweighed:
        caveats.append(words("datasets.unweighed", names=_quoted([name for name, _ in unweighed])))
    if assumed:
        caveats.append(words("datasets.kg_assumed", names=_quoted(assumed)))
    if takes_up and is_unsaid:
        caveats.append(words("datasets.origin_unsaid"))
    doubts = list(_doubts(product))
    has_gap = bool(doubts) or any(is_gas for _, is_gas in unweighed)
    return _Direct(gases, (*caveats, *doubts), has_gap)


def _doubts(product: Product) -> Iterator[Phrase]:
    """Signs that it emits more than it says."""
    if mistyped := _mistyped(product):
        yield words("datasets.gas_as_product", names=_quoted(mistyped))
    if low := burns_without_co2(product.dataset.identity.name, product.dataset.exchanges):
        yield words("datasets.too_little_co2", kg=f"{low:.2g}")


def _mistyped(product: Product) -> list[str]:
    """By-products that bear no share and are greenhouse gases, which may well go to the air."""
    outputs = (e.flow for e in product.dataset.exchanges if not (e.is_input or e.is_avoided))
    others = (f for f in outputs if f.kind == "product" and f.id != product.exchange.flow.id)
    return [flow.name for flow in others if product.is_alone and is_named_as_gas(flow)]


def _is_stated(dataset: Dataset) -> bool:
    """An inventory is preferred, because it gives the gases apart."""
    has_figure = any(figure.kg for figure in dataset.stated)
    return dataset.is_declaration or (
        has_figure and not any(emitted_gas(e.flow) for e in dataset.exchanges if not e.is_input)
    )


def _as_stated(product: Product, options: Options, at: Place) -> Result | LeftOut:
    dataset = product.dataset
    labels = [figure.label for figure in dataset.stated]
    # EN 15804 makes GWP-total the result, and the likes of GWP-GHG additional.
    totals = [label for label in labels if re.search(r"\bGWP[- ]total\b", label, re.IGNORECASE)]
    wanted = options.indicator or next(iter(totals), "")
    family = indicators.choose(labels, wanted, Place(at.file, dataset.identity.name))
    stated = indicators.gases_of(dataset.stated, family) if family else None
    if stated is None:
        return LeftOut(product.identity, "no_modules" if dataset.is_declaration else "no_gases")
    share = product.shares.get("", 0.0) / product.exchange.amount
    key = "declared" if dataset.is_declaration else "stated"
    caveats = (words(f"datasets.{key}", indicator=indicators.title(family)), *stated[1])
    gases = {gas: kg * share for gas, kg in stated[0].items()}
    gaps = Linker([product], ()).needs(0, by_flow=False, disputed=()).gaps
    if gaps:
        inputs = "; ".join(gap.flow.name for gap in gaps[:_MOST_NAMED])
        caveats += (words("datasets.gaps", count=len(gaps), inputs=inputs),)
    return _per_stated_unit(product, gases, "supply", bool(gaps), caveats)


def _stated_unit(product: Exchange) -> tuple[float, str]:
    """The unit that the dataset shows, if cfp knows it, and its size in the flow's own."""
    if product.shown and known_unit(product.shown[1]):
        size, unit = product.amount / product.shown[0], product.shown[1]
        # A database's "ton" may be another than cfp's.
        if math.isclose(ratio(unit, product.unit) or size, size, rel_tol=1e-4):
            return size, unit
    return 1.0, product.unit


def _per_stated_unit(
    product: Product,
    gases: Mapping[Gas, float],
    covers: Coverage | None,
    incomplete: bool,
    caveats: tuple[Phrase, ...],
) -> Result:
    size, unit = _stated_unit(product.exchange)
    sign = -1 if product.exchange.amount < 0 else 1
    return Result(
        identity=product.identity,
        per=unit,
        gases={gas: kg * size * sign for gas, kg in gases.items() if kg},
        covers="treatment" if product.is_treatment else covers,
        incomplete=incomplete,
        caveats=(*caveats, *product.caveats),
    )


def _quoted(names: Sequence[str]) -> Phrase:
    return first_few((f"“{name}”" for name in names), _MOST_NAMED)
