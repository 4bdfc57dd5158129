"""The heat in a mass of steam or hot water, counted from water at 20 °C."""

from cfp.base.figures import formula_figure
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.heat_carrier import (
    BOILING_CELSIUS,
    CRITICAL_CELSIUS,
    CRITICAL_MPA,
    HIGHEST_MPA,
    LOWEST_MPA,
    ROUNDED_CELSIUS,
    HeatCarrier,
    boiling_point,
    carrier_of,
)
from cfp.builtin.iso14067.inventory.ledger import Ledger
from cfp.builtin.iso14067.inventory.steam import boiling_mpa, steam_enthalpy
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.library import Library
from cfp.units.conversion import UnitBridge

HEAT = "cn-heat"

_REFERENCE_CELSIUS = 20.0
_HOTTEST_CELSIUS = 800.0
_HIGHEST_ENTHALPY = 4200.0


def heat_bridges(ledger: Ledger, row: Flow) -> tuple[UnitBridge, ...]:
    """The conversions for a row of heat, for `amount_in_unit` or `Ledger.add`.

    They are the row's own and, if it gives a pressure, a temperature or an enthalpy, the GJ that a
    tonne holds above water at 20 °C. A state that steam or water cannot have raises `StudyError`.
    What had to be guessed from the row's name is added to the ledger as a finding.
    """
    if row.enthalpy is None and row.pressure is None and row.temperature is None:
        return row.bridges()
    celsius = row.temperature.value if row.temperature else None
    if row.enthalpy is None and carrier_of(row, ledger.append) is HeatCarrier.HOT_WATER:
        kj_per_kg, source = _heat_of_water(ledger.library, row, celsius)
    else:
        kj_per_kg, source = _heat_of_steam(ledger.library, row, celsius)
    heat = UnitBridge.of(kj_per_kg / 1000, "GJ", "t", source, label=words("steps.heat"))
    return (*row.bridges(), heat)


def _heat_of_water(library: Library, row: Flow, celsius: float | None) -> tuple[float, Phrase]:
    """In kJ/kg, with how it was worked out."""
    if celsius is None:
        raise words.refusal("energy.water_needs_temperature", "temperature", name=row.name)
    if not _REFERENCE_CELSIUS < celsius < CRITICAL_CELSIUS:
        raise words.refusal("energy.water_temperature", "temperature", celsius=celsius)
    capacity = library.parameters["water.heat_capacity"]
    working = words(
        "energy.water_heat",
        source=capacity.source,
        celsius=formula_figure(celsius),
        capacity=formula_figure(capacity.value),
    )
    return (celsius - _REFERENCE_CELSIUS) * capacity.value, working


def _heat_of_steam(library: Library, row: Flow, celsius: float | None) -> tuple[float, Phrase]:
    """In kJ/kg, with how it was worked out."""
    enthalpy = _steam_enthalpy(row, celsius)
    cold = library.parameters["water.enthalpy_20C"]
    if not cold.value < enthalpy <= _HIGHEST_ENTHALPY:
        raise words.refusal("energy.enthalpy", "enthalpy", enthalpy=enthalpy)
    working = words(
        "energy.steam_heat",
        state=_state(row, celsius),
        source=cold.source,
        enthalpy=f"{enthalpy:.2f}",
        cold=formula_figure(cold.value),
    )
    return enthalpy - cold.value, working


def _state(row: Flow, celsius: float | None) -> Phrase:
    """What a verifier needs in order to look the enthalpy up."""
    if row.enthalpy:
        return words("energy.stated_enthalpy")
    if row.pressure is None:
        return words("energy.saturated_at_temperature", celsius=celsius)
    mpa = row.pressure.to("MPa")
    if celsius is not None and celsius > boiling_point(mpa):
        return words("energy.superheated", mpa=mpa, celsius=celsius)
    return words("energy.saturated", mpa=mpa)


def _steam_enthalpy(row: Flow, celsius: float | None) -> float:
    """In kJ/kg: as the row states it, or else from its pressure and temperature."""
    if row.enthalpy:
        return row.enthalpy.to("kJ/kg")
    if row.pressure is None:
        if celsius is None or not BOILING_CELSIUS <= celsius < CRITICAL_CELSIUS:
            raise words.refusal("energy.needs_pressure", "pressure")
        return steam_enthalpy(boiling_mpa(celsius), celsius)
    mpa = row.pressure.to("MPa")
    highest = CRITICAL_MPA if celsius is None else HIGHEST_MPA
    if not LOWEST_MPA <= mpa <= highest or (celsius or 0) > _HOTTEST_CELSIUS:
        raise words.refusal("energy.steam_state", "pressure")
    boiling = boiling_point(mpa)
    if celsius is not None and celsius > boiling:
        return steam_enthalpy(mpa, celsius)
    if celsius is not None and (celsius < boiling - ROUNDED_CELSIUS or mpa > CRITICAL_MPA):
        raise words.refusal("energy.not_steam", "temperature", mpa=mpa, boiling=boiling)
    return steam_enthalpy(mpa, boiling)
