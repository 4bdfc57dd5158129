"""Fuels: CO2 from their carbon, CH4 and N2O from their energy, and their supply."""

from collections.abc import Sequence

import attrs

from cfp.base.figures import formula_figure, percent
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, joined
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.inventory.flow_rows import plain_name, stage_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.inventory.missing_factor import no_factor
from cfp.builtin.iso14067.inventory.multipliers import labelled
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.library.fuel_words import bare_fuel_names, fuels_meant, off_road_meant
from cfp.model.factor import Factor
from cfp.model.library import Library
from cfp.model.library_entries import CO2_PER_CARBON, Fuel
from cfp.units.conversion import Step, UnitBridge, measure, ratio_bridge
from cfp.units.quantity import Quantity

_LIQUEFIED = ("lng", "lpg")
_CARBON_RANGES = {"TJ": (5.0, 100.0), "t": (0.0, 1.0), "m3": (0.0, 1.0)}
"""Tonnes of carbon that a TJ, a tonne or a cubic metre of any fuel can hold."""


def fuel_of(library: Library, name: str) -> Fuel | None:
    """The library's fuel of this name, whatever grade or use the name adds."""
    plain = plain_name(name)
    return library.fuel(plain) or next(
        filter(None, map(library.fuel, bare_fuel_names(plain))), None
    )


def fuel_bridges(row: Flow, fuel: Fuel | None) -> tuple[UnitBridge, ...]:
    """The row's own conversions first, then the library's calorific value and density."""
    measured = row.ncv and ratio_bridge(row.ncv, "GJ", ("t", "m3"))
    ncv = measured or (fuel.ncv if fuel else None)
    density = fuel.density if fuel else None
    # Cubic metres of LNG may be liquid or gas, some 600 times apart; Nm3 are never a liquid's.
    cubic = row.unit.name == "cubic_metre" and fuel is not None and fuel.id in _LIQUEFIED
    if cubic or row.unit.name == "normal_cubic_metre":
        density = None
    by_mass = fuel.ncv_by_mass if fuel and not measured and not row.bridges() else None
    known = (("ncv", ncv), ("density", density), ("ncv", by_mass))
    return (*row.bridges(), *(labelled(label, bridge) for label, bridge in known if bridge))


def enter_fuel(ledger: Ledger, row: Flow) -> None:
    """A fuel with no factor of its own."""
    fuel = fuel_of(ledger.library, row.name)
    bridges = fuel_bridges(row, fuel)
    fuel = enter_burning(ledger, row, fuel, bridges)
    if row.upstream is not None:
        supply = ledger.factors(row.upstream, row, row.name, "upstream")
        if any(factor.covers in ("combustion", "life_cycle") for factor in supply):
            flag(ledger, "fuel.complete", "warning", "coverage.not_upstream", row, "upstream")
    else:
        supply = (fuel.supply,) if fuel and fuel.supply else ()
    add_supply(ledger, row, supply, (*bridges, labelled("ncv", fuel.ncv)) if fuel else bridges)
    if not supply:
        flag(ledger, "fuel.complete", "warning", "fuels.no_supply", row)


def enter_burning(
    ledger: Ledger,
    row: Flow,
    fuel: Fuel | None,
    bridges: Sequence[UnitBridge],
    steps: Sequence[Step] = (),
) -> Fuel | None:
    """CO2, CH4 and N2O. It gives back the fuel, unless the library's figures could not be used."""
    guess = off_road_meant(plain_name(row.name), ledger.library)
    if fuel and guess is not None:
        fuel = guess.accept(ledger.append, row.at.in_column("name"))
    is_measured = row.carbon_content is not None and row.oxidation is not None
    if fuel and measure(row.quantity, "GJ", bridges) is None:
        if not is_measured:
            raise words.refusal(
                "fuels.no_energy", "unit", unit=row.unit.text, per=fuel.ncv.per.text
            )
        fuel = None
    if fuel is None and not is_measured:
        raise _unknown(ledger.library, row)
    ledger.add(
        row,
        row.name,
        row.quantity,
        [_carbon_dioxide(row, fuel), *(fuel.other_gases if fuel else ())],
        category="combustion",
        stage=stage_of(row),
        bridges=bridges,
        steps=steps,
        origin=row.origin or ("biogenic" if fuel and fuel.biogenic_co2 else "fossil"),
        detail=words("fuels.combustion"),
    )
    if fuel and fuel.carbon and row.origin == "biogenic" and not row.evidence:
        flag(ledger, "name.kind", "warning", "unusual.fossil_as_biogenic", row, "origin")
    if fuel is None:
        flag(ledger, "fuel.complete", "warning", "fuels.only_co2", row)
    elif row.ncv:
        _compare_ncv(ledger, row, row.ncv, fuel)
    return fuel


def add_supply(
    ledger: Ledger,
    row: Flow,
    supply: Sequence[Factor],
    bridges: Sequence[UnitBridge],
    steps: Sequence[Step] = (),
) -> None:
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


def _unknown(library: Library, row: Flow) -> StudyError:
    if meant := fuels_meant(plain_name(row.name)):
        choices = [library.fuels[id].name for id in meant]
        return no_factor("fuels.which", "name", name=row.name, choices=choices)
    known = [text for fuel in library.fuels.values() for text in (fuel.name.en, fuel.name.zh)]
    hint = suggestion(plain_name(row.name), known)
    return no_factor("fuels.unknown", "name", name=row.name, hint=hint)


def _carbon_dioxide(row: Flow, fuel: Fuel | None) -> Factor:
    oxidation = row.oxidation or (fuel and fuel.oxidation) or 1.0
    measured = row.source or words("fuels.measured")
    if row.carbon_content is not None:
        carbon, per = _carbon(row.carbon_content)
        borrowed = fuel.source if fuel and row.oxidation is None else ""
        source: Phrase = joined(measured, borrowed, between="; ")
    elif fuel and fuel.carbon is not None:
        carbon, per = fuel.carbon, "TJ"
        source = joined(fuel.source, measured, between="; ") if row.oxidation else fuel.source
    else:
        assert fuel is not None
        assert fuel.biogenic_co2 is not None
        whole = fuel.biogenic_co2.quantity
        if row.oxidation is None:
            return fuel.biogenic_co2
        return attrs.evolve(
            fuel.biogenic_co2,
            quantity=attrs.evolve(whole, value=whole.value * oxidation),
            derivation=f"{whole} × {percent(oxidation, 6)}",
        )
    return Factor.of(
        carbon * oxidation * CO2_PER_CARBON,
        f"tCO2/{per}",
        source,
        f"fuel:{fuel.id if fuel else name_key(row.name)}:CO2:{carbon:.12g}",
        name=fuel.name if fuel else row.name,
        basis="carbon",
        is_measured=row.carbon_content is not None and (per != "TJ" or row.ncv is not None),
        derivation=f"{formula_figure(carbon)} tC/{per} × {percent(oxidation, 6)} × 44/12",
        covers="combustion",
        checked=fuel.checked if fuel and row.carbon_content is None else "",
    )


def _carbon(content: Quantity) -> tuple[float, str]:
    per = next(per for per in _CARBON_RANGES if content.unit.is_like(f"t/{per}"))
    carbon, (low, high) = content.to(f"t/{per}"), _CARBON_RANGES[per]
    if carbon and not low <= carbon <= high:
        raise words.refusal(
            "cells.outside",
            "carbon_content",
            value=str(content),
            low=low,
            high=f"{high:g} tC/{per}",
        )
    return carbon, per


def _compare_ncv(ledger: Ledger, row: Flow, ncv: Quantity, fuel: Fuel) -> None:
    usual = Quantity(fuel.ncv.value, fuel.ncv.unit / fuel.ncv.per)
    if ncv.unit.is_like(usual.unit) and not 0.5 <= ncv.to(usual.unit) / usual.value <= 2:
        at = row.at.in_column("ncv")
        ledger.append(
            words.finding(
                "plausibility", "warning", "fuels.odd_ncv", at, value=str(ncv), usual=str(fuel.ncv)
            )
        )
