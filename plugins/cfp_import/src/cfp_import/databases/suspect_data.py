"""Signs that a dataset's own figures are wrong. Nothing is ever repaired."""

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
    return "solid_by_volume" if term("datasets.solid").find(name.partition(",")[0]) else ""


def highest_credible(unit: str) -> float:
    """kgCO2e for one of the unit, above which a result is a slip."""
    sizes = ((ratio(unit, base), most) for base, most in _MOST_KGCO2E.items() if known_unit(unit))
    return next((size * most for size, most in sizes if size), float("inf"))


def burns_without_co2(name: str, exchanges: Sequence[Exchange]) -> float | None:
    """Where a fuel is burnt, kg of CO2 for each kg of it, if that is far below the usual 3."""
    if not _BURNING.find(name):
        return None
    fuels = [e for e in exchanges if e.is_input and e.flow.kind == "product"]
    fuel = sum(
        e.amount * (e.flow.kg_each or 0.0)
        for e in fuels
        if term("datasets.fuel").find(e.flow.name) and not _BURNING.find(e.flow.name)
    )
    co2 = sum(
        e.amount * (ratio(e.unit, "kg") or 0.0)
        for e in exchanges
        if not e.is_input and (gas := emitted_gas(e.flow)) and gas.formula == "CO2"
    )
    return co2 / fuel if 0 < co2 < fuel * _LEAST_CO2_PER_KG_OF_FUEL else None
