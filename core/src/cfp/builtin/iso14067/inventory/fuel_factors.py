"""A fuel that has a factor: for its supply alone, its burning alone, or the whole."""

import attrs

from cfp.base.problems import StudyError
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import stage_of
from cfp.builtin.iso14067.inventory.fuels import (
    add_supply,
    enter_burning,
    fuel_bridges,
    fuel_of,
    usual_co2,
)
from cfp.builtin.iso14067.settlement.factor_coverage import (
    FactorScope,
    Portion,
    by_supplier,
    portions_of,
)
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.shipped import shipped_library
from cfp.model.factor import Factor
from cfp.model.library_entries import Fuel
from cfp.units.conversion import UnitBridge, amount_in_unit
from cfp.units.quantity import Quantity

# A factor's size is held against the CO2 of burning the fuel.
_SUPPLY_BELOW = 0.5
_BURNING_BELOW = 1.1
"""Supply adds 12 to 30 % to the burning of the library's fuels."""
_COAL_BELOW = 1.2
"""A coal of unknown calorific value may be richer than the default. Its supply adds 24 %."""
_OF_BURNING = vocabulary.term("fuels.source_of_burning")
_OF_MORE = vocabulary.term("fuels.source_of_more")


def enter_fuel_with_factor(
    ledger: CoreLedger, row: Flow, given: tuple[Factor, ...], bridges: tuple[UnitBridge, ...]
) -> None:
    """Each supplier's share is counted by what its own figure covers. `bridges` are the row's."""
    fuel = fuel_of(ledger.library, row.name)
    portions = portions_of(given)
    scopes = {portion.scope for portion in portions}
    if FactorScope.BURNING not in scopes:
        ledger.flag_unused(row, ("upstream",))
    if FactorScope.SUPPLY not in scopes:
        ledger.flag_unused(row, ("carbon_content", "oxidation"))
    for portion in portions:
        if portion.scope is FactorScope.SUPPLY:
            known = fuel or _supplied_fuel(ledger, portion.factors[0])
            _enter_supplied(ledger, row, portion, known, bridges)
        else:
            _enter_burnt(ledger, row, portion, fuel, bridges)


def _enter_burnt(
    ledger: CoreLedger,
    row: Flow,
    portion: Portion,
    fuel: Fuel | None,
    bridges: tuple[UnitBridge, ...],
) -> None:
    """A portion whose factors include its burning."""
    supply = [factor for factor in portion.factors if factor.covers == "supply"]
    burning = [factor for factor in portion.factors if factor.covers != "supply"]
    ledger.add(
        row,
        row.name,
        row.quantity,
        [_with_origin(row, fuel, factor) for factor in burning],
        category="combustion",
        stage=stage_of(row),
        bridges=bridges,
        origin=row.origin or "fossil",
    )
    add_supply(ledger, row, supply, bridges)
    if portion.scope is FactorScope.BURNING and row.upstream is not None:
        upstream = ledger.factors(row.upstream, row, row.name, "upstream")
        add_supply(ledger, row, upstream, bridges, portion.steps)
    elif portion.scope is FactorScope.BURNING:
        ledger.flag("fuel.complete", "warning", "coverage.burning", row, "factor")
    elif portion.scope is FactorScope.UNSTATED:
        for figure in by_supplier(portion.factors):
            if gap := _seeming_gap(row, fuel, figure, bridges):
                ledger.flag("fuel.complete", "warning", f"coverage.{gap}", row, "factor")
                return
        ledger.flag("factor.scope", "note", "unusual.taken_for_whole", row, "factor")


def _enter_supplied(
    ledger: CoreLedger,
    row: Flow,
    portion: Portion,
    fuel: Fuel | None,
    bridges: tuple[UnitBridge, ...],
) -> None:
    bridges = (*bridges, *fuel_bridges(row, fuel))
    try:
        enter_burning(ledger, row, fuel, bridges, portion.steps)
    except StudyError:
        ledger.flag("fuel.complete", "error", "coverage.cannot_burn", row, "name")
    add_supply(ledger, row, portion.factors, bridges)
    ratios = (_over_burning(fuel, figure, bridges) for figure in by_supplier(portion.factors))
    if any(ratio is not None and ratio >= _SUPPLY_BELOW for ratio in ratios):
        ledger.flag("fuel.complete", "warning", "coverage.large_supply", row, "factor")


def _supplied_fuel(ledger: CoreLedger, factor: Factor) -> Fuel | None:
    """The fuel that a supply factor of the library is for, unless it serves several."""
    # An entry is still for its fuel, though a later edition has another default for that fuel.
    known = (*ledger.library.fuels.values(), *shipped_library().fuels.values())
    fuels = [fuel for fuel in known if fuel.supply and fuel.supply.key == factor.key]
    if len({fuel.carbon for fuel in fuels}) != 1:
        return None
    return fuels[0]


def _with_origin(row: Flow, fuel: Fuel | None, factor: Factor) -> Factor:
    """A factor in CO2e for biomass is its supply chain and stack gases, not its own carbon."""
    if fuel is None or not fuel.biogenic_co2 or row.origin or factor.origin:
        return factor
    origin = "fossil" if factor.gas == "CO2e" else "biogenic"
    return attrs.evolve(factor, origin=origin)


def _seeming_gap(
    row: Flow, fuel: Fuel | None, given: tuple[Factor, ...], bridges: tuple[UnitBridge, ...]
) -> str:
    """What a factor that does not say what it covers seems to lack, by its size and its source."""
    ratio = _over_burning(fuel, given, bridges)
    if ratio is not None and ratio < _SUPPLY_BELOW:
        return "like_supply"
    source = " ".join(str(factor.source) for factor in given)
    if _OF_BURNING.find(source) and not _OF_MORE.find(source):
        return "like_burning"
    if fuel is None or ratio is None:
        is_in_co2e = any(factor.gas == "CO2e" for factor in given)
        return "" if is_in_co2e else "like_burning"
    is_coal = fuel.supply is not None and "coal" in fuel.supply.key
    least = _COAL_BELOW if is_coal and row.ncv is None else _BURNING_BELOW
    only_co2 = all(factor.gas == "CO2" for factor in given)
    return "like_burning" if ratio < least or only_co2 else ""


def _over_burning(
    fuel: Fuel | None, factors: tuple[Factor, ...], bridges: tuple[UnitBridge, ...]
) -> float | None:
    """One supplier's CO2 and CO2e, over the CO2 of burning a fossil fuel of the library."""
    if fuel is None or fuel.biogenic_co2 or not factors[0].share:
        return None
    kg_per_gj = 0.0
    for factor in factors:
        per = factor.quantity.unit.per
        gj = per and amount_in_unit(Quantity(1.0, per), "GJ", bridges)
        if not gj:
            return None
        if factor.gas in ("CO2", "CO2e"):
            kg_per_gj += factor.quantity.kg / gj
    return kg_per_gj / factors[0].share / usual_co2(fuel)
