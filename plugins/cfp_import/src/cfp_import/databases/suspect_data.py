"""Signs that a dataset's own figures are wrong. Nothing is ever repaired."""

import math
from collections.abc import Sequence

from cfp_import.databases.gases import emitted_gas
from cfp_import.databases.model import Exchange
from cfp_import.databases.terms import term
from cfp_import.databases.units import known_unit, ratio

_BURNING = term("datasets.burning")
# Well above any real figure, even platinum metals' by mass and small generators' by energy.
_MOST_KGCO2E = {"kg": 3e5, "MJ": 20.0, "CNY": 100.0, "tkm": 500.0}
_LEAST_CO2_PER_KG_OF_FUEL = 0.3


def unit_doubt(product: Exchange) -> str:
    """Why a product's unit cannot be relied on, as the key of a reason, or nothing."""
    name = product.flow.name
    if not product.unit:
        return "no_unit"
    if not ratio(product.unit, "m3") or term("datasets.by_volume").find(name):
        return ""
    substance, _, _ = name.partition(",")
    if term("datasets.solid").find(substance):
        return "solid_by_volume"
    return ""


def highest_credible(unit: str) -> float:
    """kgCO2e for one of the unit, above which a result is a slip."""
    if known_unit(unit):
        for base_unit, most in _MOST_KGCO2E.items():
            size = ratio(unit, base_unit)
            if size:
                return size * most
    return math.inf


def too_little_co2_per_kg(name: str, exchanges: Sequence[Exchange]) -> float | None:
    """Where a fuel is burnt, kg of CO2 for each kg of it, if that is far below the usual 3."""
    if not _BURNING.find(name):
        return None
    fuel_kg = sum(fuel.amount * (fuel.flow.kg_each or 0.0) for fuel in filter(_is_fuel, exchanges))
    co2_kg = sum(co2.amount * (ratio(co2.unit, "kg") or 0.0) for co2 in filter(_is_co2, exchanges))
    if 0 < co2_kg < fuel_kg * _LEAST_CO2_PER_KG_OF_FUEL:
        return co2_kg / fuel_kg
    return None


def _is_fuel(exchange: Exchange) -> bool:
    """An input such as "diesel, burned in a boiler" brings its own emissions, and is none."""
    flow = exchange.flow
    if not exchange.is_input or flow.kind != "product":
        return False
    return bool(term("datasets.fuel").find(flow.name)) and not _BURNING.find(flow.name)


def _is_co2(exchange: Exchange) -> bool:
    if exchange.is_input:
        return False
    gas = emitted_gas(exchange.flow)
    return gas is not None and gas.formula == "CO2"
