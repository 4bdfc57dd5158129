"""Fuels: CO2 from their carbon, CH4 and N2O from their energy, and their supply."""

from collections.abc import Sequence

import attrs

from cfp.base.figures import formula_figure, percent
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, joined
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import plain_name, stage_of
from cfp.builtin.iso14067.inventory.missing_factor import no_factor
from cfp.builtin.iso14067.inventory.multipliers import with_label
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.fuel_words import bare_fuel_names, fuels_meant, off_road_meant
from cfp.model.factor import Factor
from cfp.model.library import Library
from cfp.model.library_entries import CO2_PER_CARBON, Fuel
from cfp.units.conversion import Step, UnitBridge, amount_in_unit, ratio_bridge
from cfp.units.quantity import Quantity

_LIQUEFIED = ("lng", "lpg")
_NCV_TIMES_OFF = 2
"""A measured calorific value that is so many times the library's, or the reverse, is doubted."""
_CARBON_RANGES = {"TJ": (5.0, 100.0), "t": (0.0, 1.0), "m3": (0.0, 1.0)}
"""Tonnes of carbon that a TJ, a tonne or a cubic metre of any fuel can hold."""


def fuel_of(library: Library, name: str) -> Fuel | None:
    """The library's fuel that a row's name stands for, or None.

    Unlike `Library.fuel`, it passes over what a ledger adds to a name, such as a grade or a use.
    """
    plain = plain_name(name)
    if fuel := library.fuel(plain):
        return fuel
    by_bare_name = map(library.fuel, bare_fuel_names(plain))
    return next(filter(None, by_bare_name), None)


def fuel_id_of(library: Library, name: str) -> str | None:
    """The id of the fuel that a name stands for, which is the same for all its spellings."""
    fuel = fuel_of(library, name)
    return fuel.id if fuel else None


def fuel_of_row(library: Library, row: Flow) -> Fuel | None:
    """The library's fuel that a row burns. None for a row of any other kind."""
    if row.kind != "fuel":
        return None
    return fuel_of(library, row.name)


def fuel_bridges(row: Flow, fuel: Fuel | None) -> tuple[UnitBridge, ...]:
    """The conversions among a fuel's mass, volume and energy, for `amount_in_unit` or `Ledger.add`.

    The row's own come first, with its measured calorific value. Then come the library's calorific
    value and density for `fuel`, which `fuel_of` gives.
    """
    measured = row.ncv and ratio_bridge(row.ncv, "GJ", ("t", "m3"))
    bridges = list(row.bridges())
    if measured:
        bridges.append(with_label("ncv", measured))
    elif fuel:
        bridges.append(with_label("ncv", fuel.ncv))
    if fuel and fuel.density and not _may_be_gas(row, fuel):
        bridges.append(with_label("density", fuel.density))
    if fuel and fuel.ncv_by_mass and not measured and not row.bridges():
        bridges.append(with_label("ncv", fuel.ncv_by_mass))
    return tuple(bridges)


def _may_be_gas(row: Flow, fuel: Fuel) -> bool:
    """Cubic metres of LNG may be liquid or gas, some 600 times apart; Nm3 are never a liquid's."""
    if row.unit.name == "cubic_metre":
        return fuel.id in _LIQUEFIED
    return row.unit.name == "normal_cubic_metre"


def enter_fuel(ledger: CoreLedger, row: Flow) -> None:
    """Enter the burning and the supply of a fuel that has no factor of its own."""
    fuel = fuel_of(ledger.library, row.name)
    bridges = fuel_bridges(row, fuel)
    fuel = enter_burning(ledger, row, fuel, bridges)
    supply: tuple[Factor, ...] = ()
    if row.upstream is not None:
        supply = ledger.factors(row.upstream, row, row.name, "upstream")
        if any(factor.covers in ("combustion", "life_cycle") for factor in supply):
            ledger.flag("fuel.complete", "warning", "coverage.not_upstream", row, "upstream")
    elif fuel and fuel.supply:
        supply = (fuel.supply,)
    if fuel:
        bridges = (*bridges, with_label("ncv", fuel.ncv))
    add_supply(ledger, row, supply, bridges)
    if not supply:
        ledger.flag("fuel.complete", "warning", "fuels.no_supply", row)


def enter_burning(
    ledger: CoreLedger,
    row: Flow,
    fuel: Fuel | None,
    bridges: Sequence[UnitBridge],
    steps: Sequence[Step] = (),
) -> Fuel | None:
    """Enter a fuel's CO2, CH4 and N2O.

    It gives back the fuel, or None where the library's figures for it could not be used.
    """
    guess = off_road_meant(plain_name(row.name), ledger.library)
    if fuel and guess is not None:
        fuel = guess.accept(ledger.append, row.at.in_column("name"))
    is_measured = row.carbon_content is not None and row.oxidation is not None
    if fuel and amount_in_unit(row.quantity, "GJ", bridges) is None:
        if not is_measured:
            raise words.refusal(
                "fuels.no_energy", "unit", unit=row.unit.text, per=fuel.ncv.per.text
            )
        fuel = None
    if fuel is None and not is_measured:
        raise _unknown_fuel(ledger.library, row)
    factors = [_carbon_dioxide(row, fuel)]
    if fuel:
        factors += fuel.other_gases
    default_origin = "biogenic" if fuel and fuel.biogenic_co2 else "fossil"
    ledger.add(
        row,
        row.name,
        row.quantity,
        factors,
        category="combustion",
        stage=stage_of(row),
        bridges=bridges,
        steps=steps,
        origin=row.origin or default_origin,
        detail=words("fuels.combustion"),
    )
    if fuel and fuel.carbon and row.origin == "biogenic" and not row.evidence:
        ledger.flag("name.kind", "warning", "unusual.fossil_as_biogenic", row, "origin")
    if fuel is None:
        ledger.flag("fuel.complete", "warning", "fuels.only_co2", row)
    elif row.ncv:
        _compare_ncv(ledger, row, row.ncv, fuel)
    return fuel


def add_supply(
    ledger: CoreLedger,
    row: Flow,
    supply: Sequence[Factor],
    bridges: Sequence[UnitBridge],
    steps: Sequence[Step] = (),
) -> None:
    """Add the lines for mining, refining and delivering a fuel."""
    ledger.add(
        row,
        row.name,
        row.quantity,
        supply,
        category="fuel_supply",
        stage=stage_of(row),
        bridges=bridges,
        steps=steps,
        detail=words("fuels.supply"),
    )


def usual_co2(fuel: Fuel) -> float:
    """The kg of CO2 from burning a GJ of a fossil fuel, by the library."""
    return (fuel.carbon or 0.0) * (fuel.oxidation or 1.0) * CO2_PER_CARBON


def _unknown_fuel(library: Library, row: Flow) -> StudyError:
    if meant := fuels_meant(plain_name(row.name)):
        choices = [library.fuels[fuel_id].name for fuel_id in meant]
        return no_factor("fuels.which", "name", name=row.name, choices=choices)
    known = [text for fuel in library.fuels.values() for text in (fuel.name.en, fuel.name.zh)]
    hint = suggestion(plain_name(row.name), known)
    return no_factor("fuels.unknown", "name", name=row.name, hint=hint)


def _carbon_dioxide(row: Flow, fuel: Fuel | None) -> Factor:
    """The CO2 of burning: carbon content × oxidation rate × 44/12. The row's own figures win."""
    oxidation = row.oxidation or (fuel and fuel.oxidation) or 1.0
    rows_source = row.source or words("fuels.measured")
    source: Phrase
    if row.carbon_content is not None:
        carbon, per = _tonnes_of_carbon(row.carbon_content)
        oxidation_source = fuel.source if fuel and row.oxidation is None else ""
        source = joined(rows_source, oxidation_source, between="; ")
        checked = ""
    else:
        assert fuel is not None
        if fuel.carbon is None:
            return _biomass_co2(fuel, oxidation, is_stated=row.oxidation is not None)
        carbon = fuel.carbon
        per = "TJ"
        source = fuel.source
        if row.oxidation:
            source = joined(fuel.source, rows_source, between="; ")
        checked = fuel.checked
    fuel_id = name_key(row.name)
    name: Phrase = row.name
    if fuel:
        fuel_id = fuel.id
        name = fuel.name
    return Factor.of(
        carbon * oxidation * CO2_PER_CARBON,
        f"tCO2/{per}",
        source,
        key=f"fuel:{fuel_id}:CO2:{carbon:.12g}",
        name=name,
        basis="carbon",
        # Carbon per TJ is the plant's own only together with its own calorific value.
        is_measured=row.carbon_content is not None and (per != "TJ" or row.ncv is not None),
        derivation=f"{formula_figure(carbon)} tC/{per} × {percent(oxidation, 6)} × 44/12",
        covers="combustion",
        checked=checked,
    )


def _biomass_co2(fuel: Fuel, oxidation: float, *, is_stated: bool) -> Factor:
    """The library has a factor for biomass, and no carbon content."""
    factor = fuel.biogenic_co2
    assert factor is not None
    if not is_stated:
        return factor
    return attrs.evolve(
        factor,
        quantity=attrs.evolve(factor.quantity, value=factor.quantity.value * oxidation),
        derivation=f"{factor.quantity} × {percent(oxidation, 6)}",
    )


def _tonnes_of_carbon(content: Quantity) -> tuple[float, str]:
    """A carbon content in tonnes, and what they are per: `TJ`, `t` or `m3`."""
    per = next(per for per in _CARBON_RANGES if content.unit.is_like(f"t/{per}"))
    carbon = content.to(f"t/{per}")
    low, high = _CARBON_RANGES[per]
    if carbon and not low <= carbon <= high:
        raise words.refusal(
            "cells.outside",
            "carbon_content",
            value=str(content),
            low=low,
            high=f"{high:g} tC/{per}",
        )
    return carbon, per


def _compare_ncv(ledger: CoreLedger, row: Flow, ncv: Quantity, fuel: Fuel) -> None:
    usual = Quantity(fuel.ncv.value, fuel.ncv.unit / fuel.ncv.per)
    if not ncv.unit.is_like(usual.unit):
        return
    if not 1 / _NCV_TIMES_OFF <= ncv.to(usual.unit) / usual.value <= _NCV_TIMES_OFF:
        at = row.at.in_column("ncv")
        key = "fuels.odd_ncv"
        ledger.append(
            words.finding("plausibility", "warning", key, at, value=str(ncv), usual=str(fuel.ncv))
        )
