"""The greenhouse gases that a dataset's product emits itself, and the doubts about them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

import attrs

from cfp.sector import Phrase, first_few
from cfp_import.databases.gases import (
    LAND_CO2,
    emitted_gas,
    is_land_uptake,
    is_named_as_gas,
    may_warm,
    states_origin,
)
from cfp_import.databases.model import Exchange, Gas
from cfp_import.databases.products import DatasetProduct
from cfp_import.databases.suspect_data import too_little_co2_per_kg
from cfp_import.databases.units import ratio
from cfp_import.translations import words

MOST_NAMED = 3
_BIOGENIC_CO2 = Gas("CO2", "biogenic")


@attrs.frozen
class DirectEmissions:
    """What one unit of a product emits itself, in kg."""

    gases: Mapping[Gas, float]
    caveats: tuple[Phrase, ...]
    has_gap: bool
    """Whether there are signs that it emits more."""


def direct_emissions(product: DatasetProduct) -> DirectEmissions:
    """Biogenic CO2 is left out, as is its uptake. What the land stores is a removal."""
    tally = _GasTally()
    for exchange in product.dataset.exchanges:
        if exchange.flow.kind != "product" and not exchange.is_reference and exchange.amount:
            tally.add(exchange, product)
    if tally.stored_kg:
        tally.gases[LAND_CO2] -= tally.stored_kg
    doubts = list(_signs_of_more(product))
    return DirectEmissions(
        tally.gases,
        caveats=(*tally.caveats(), *doubts),
        has_gap=bool(doubts) or tally.lacks_mass_of_a_gas,
    )


def quote_few(names: Iterable[str]) -> Phrase:
    """The first few names in quotes, for a message."""
    return first_few((f"“{name}”" for name in names), MOST_NAMED)


@attrs.define
class _GasTally:
    gases: dict[Gas, float] = attrs.Factory(lambda: defaultdict(float))
    stored_kg: float = 0.0
    not_counted: list[str] = attrs.Factory(list)
    """The flows that are gases with no mass, or that only look like gases."""
    taken_as_kg: list[str] = attrs.Factory(list)
    lacks_mass_of_a_gas: bool = False
    takes_up_co2: bool = False
    has_co2_of_unstated_origin: bool = False

    def add(self, exchange: Exchange, product: DatasetProduct) -> None:
        if is_land_uptake(exchange):
            kg_each = _kg_per_unit(exchange)
            if kg_each:
                self.stored_kg += product.per_unit(exchange) * kg_each
            else:
                self._note_gas_without_mass(exchange)
        elif not exchange.is_input:
            self._add_emission(exchange, product)
        elif exchange.flow.name.lower().startswith("carbon dioxide"):
            self.takes_up_co2 = True

    def caveats(self) -> Iterator[Phrase]:
        if self.stored_kg:
            yield words("datasets.land_uptake")
        if self.not_counted:
            yield words("datasets.unweighed", names=quote_few(self.not_counted))
        if self.taken_as_kg:
            yield words("datasets.kg_assumed", names=quote_few(self.taken_as_kg))
        if self.takes_up_co2 and self.has_co2_of_unstated_origin:
            yield words("datasets.origin_unsaid")

    def _add_emission(self, exchange: Exchange, product: DatasetProduct) -> None:
        flow = exchange.flow
        gas = emitted_gas(flow)
        if gas is None:
            if may_warm(flow):
                self.not_counted.append(flow.name)
            return
        if gas == _BIOGENIC_CO2:
            return
        kg_each = _kg_per_unit(exchange)
        if not kg_each:
            self._note_gas_without_mass(exchange)
            return
        self.gases[gas] += product.per_unit(exchange) * kg_each
        if gas.formula == "CO2" and not states_origin(flow):
            self.has_co2_of_unstated_origin = True
        if not exchange.unit:
            self.taken_as_kg.append(flow.name)

    def _note_gas_without_mass(self, exchange: Exchange) -> None:
        self.not_counted.append(exchange.flow.name)
        self.lacks_mass_of_a_gas = True


def _kg_per_unit(exchange: Exchange) -> float | None:
    if exchange.flow.kind == "unknown" and not exchange.unit:
        # Every list of elementary flows holds these gases in kg.
        return 1.0
    return ratio(exchange.unit, "kg")


def _signs_of_more(product: DatasetProduct) -> Iterator[Phrase]:
    """Signs that it emits more than it says."""
    mistyped = _gases_listed_as_products(product)
    if mistyped:
        yield words("datasets.gas_as_product", names=quote_few(mistyped))
    co2_per_kg = too_little_co2_per_kg(product.dataset.identity.name, product.dataset.exchanges)
    if co2_per_kg:
        yield words("datasets.too_little_co2", kg=f"{co2_per_kg:.2g}")


def _gases_listed_as_products(product: DatasetProduct) -> list[str]:
    """By-products that bear no share and are greenhouse gases, which may well go to the air."""
    if not product.is_alone:
        return []
    names = []
    for exchange in product.dataset.exchanges:
        flow = exchange.flow
        is_output = not exchange.is_input and not exchange.is_avoided
        is_by_product = flow.kind == "product" and flow.id != product.exchange.flow.id
        if is_output and is_by_product and is_named_as_gas(flow):
            names.append(flow.name)
    return names
