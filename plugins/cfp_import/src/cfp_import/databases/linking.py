"""Which product of the database supplies each input."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import TypeAlias

import attrs

from cfp.sector import name_key
from cfp_import.databases.model import Exchange
from cfp_import.databases.products import DatasetProduct, is_waste
from cfp_import.databases.terms import term
from cfp_import.databases.units import ratio

_DISPOSAL = term("datasets.disposal")
_MOST_RIVALS = 5

Providers: TypeAlias = tuple[int, ...]
"""The numbers of the products that supply one input in equal parts."""


@attrs.define
class ProductNeeds:
    """What one unit of a product draws on."""

    supplies: list[tuple[int, float]] = attrs.Factory(list)
    """Other products by their numbers, with how many units of each."""
    gaps: list[Exchange] = attrs.Factory(list)
    """Inputs that nothing supplies."""
    unlinked_wastes: int = 0
    unlinked_credits: int = 0
    rivals: list[tuple[Exchange, Providers]] = attrs.Factory(list)
    """Inputs that several products could supply, and that take an equal part from each."""


class Linker:
    """Links an input to the provider that it names, or else to the product of the same flow."""

    def __init__(self, products: Sequence[DatasetProduct], preferred: Collection[str]) -> None:
        self._products = products
        self._preferred = {name_key(text) for text in preferred}
        self._by_flow: dict[str, list[int]] = defaultdict(list)
        self._by_dataset_and_flow: dict[tuple[str, str], int] = {}
        self._by_flow_and_region: dict[tuple[str, str], Providers] = {}
        for number, product in enumerate(products):
            flow_id = product.exchange.flow.id
            self._by_flow[flow_id].append(number)
            self._by_dataset_and_flow[product.dataset.identity.id, flow_id] = number

    def share_provided(self) -> float:
        """The part of all product inputs that some other dataset makes."""
        input_count = 0
        provided_count = 0
        for number, product in enumerate(self._products):
            for exchange in _exchanges_to_link(product):
                if not exchange.is_input:
                    continue
                input_count += 1
                if any(maker != number for maker in self._by_flow.get(exchange.flow.id, ())):
                    provided_count += 1
        return provided_count / input_count if input_count else 1.0

    def needs(self, number: int, *, by_flow: bool, disputed: Collection[Providers]) -> ProductNeeds:
        """Link one product's exchanges.

        Without `by_flow` only named providers count. `disputed` are rivals that disagree.
        """
        product = self._products[number]
        needs = ProductNeeds()
        for exchange in _exchanges_to_link(product):
            providers = self._find_providers(exchange, product, by_flow=by_flow)
            amounts = [
                _amount_drawn(product, exchange, self._products[provider]) for provider in providers
            ]
            uses_itself_up = providers == (number,) and amounts[0] >= 1
            if providers and all(amounts) and providers not in disputed and not uses_itself_up:
                for provider, amount in zip(providers, amounts, strict=True):
                    needs.supplies.append((provider, amount / len(providers)))
                if len(providers) > 1:
                    needs.rivals.append((exchange, providers))
            elif exchange.is_avoided:
                needs.unlinked_credits += 1
            elif not exchange.is_input or _is_disposal(exchange):
                needs.unlinked_wastes += 1
            elif exchange.amount < 0:
                needs.unlinked_credits += 1
            else:
                needs.gaps.append(exchange)
        return needs

    def count_makers(self, exchange: Exchange) -> int:
        """How many products are of an input's flow."""
        return len(self._by_flow.get(exchange.flow.id, ()))

    def _find_providers(
        self, exchange: Exchange, user: DatasetProduct, *, by_flow: bool
    ) -> Providers:
        if exchange.provider:
            named = self._by_dataset_and_flow.get((exchange.provider, exchange.flow.id))
            return () if named is None else (named,)
        if not by_flow:
            return ()
        key = (exchange.flow.id, user.dataset.identity.region)
        if key not in self._by_flow_and_region:
            self._by_flow_and_region[key] = self._choose_makers(*key)
        return self._by_flow_and_region[key]

    def _choose_makers(self, flow_id: str, region: str) -> Providers:
        """The makers that the user prefers, or else those in the region, or else all."""
        makers = self._by_flow.get(flow_id, [])
        preferred = []
        in_region = []
        for number in makers:
            identity = self._products[number].dataset.identity
            if self._preferred & {name_key(identity.name), name_key(identity.id)}:
                preferred.append(number)
            if region and identity.region == region:
                in_region.append(number)
        chosen = preferred or in_region or makers
        if len(chosen) > _MOST_RIVALS:
            return ()
        return tuple(chosen)


def _amount_drawn(user: DatasetProduct, exchange: Exchange, provider: DatasetProduct) -> float:
    """The provider's units for one of the user's. It is 0 if the provider cannot serve."""
    size = ratio(exchange.unit, provider.exchange.unit)
    if size is None or _needs_a_taker(exchange) != provider.exchange.is_input:
        return 0.0
    amount = user.per_unit(exchange) * size
    return -amount if exchange.is_avoided else amount


def _needs_a_taker(exchange: Exchange) -> bool:
    """A waste goes to who takes it in, while an input comes from who puts it out."""
    if exchange.is_avoided:
        return exchange.flow.kind == "waste"
    return not exchange.is_input


def _exchanges_to_link(product: DatasetProduct) -> Iterator[Exchange]:
    """Product inputs, waste outputs and avoided products. A flow with no file may be a product."""
    for exchange in product.dataset.exchanges:
        kind = exchange.flow.kind
        if kind == "elementary" or exchange.is_reference or not product.per_unit(exchange):
            continue
        is_product_input = exchange.is_input and kind != "waste"
        is_waste_output = not exchange.is_input and kind == "waste"
        if is_product_input or is_waste_output or exchange.is_avoided:
            yield exchange


def _is_disposal(exchange: Exchange) -> bool:
    name = exchange.flow.name
    return bool(_DISPOSAL.find(name)) or (exchange.amount < 0 and is_waste(name))
