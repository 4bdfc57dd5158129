"""Densities, calorific values, distances and concentrations that nothing real has."""

import functools
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.columnar import having
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.row_types import GAS
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, not_applicable, on_count
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Wastewater
from cfp.model.columns import Row, columns_of
from cfp.model.library import Library
from cfp.model.library_entries import Fuel
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.conversion import mass_bridge
from cfp.units.quantity import Quantity

_RANGES = {
    "gas": (0.05, 10, "kg/m3"),
    "gas_or_liquid": (0.05, 23_000, "kg/m3"),
    "solid": (8, 23_000, "kg/m3"),
    "fuel_density": (300, 1300, "kg/m3"),
    "sheet": (1, 3_000_000, "g/m2"),
    "fuel_mass": (1, 125, "GJ/t"),
    "fuel_gas": (2, 130, "MJ/m3"),
    "fuel_liquid": (1, 45, "GJ/m3"),
    "fuel_carbon": (5, 100, "t/TJ"),
    "carbon_share": (1, 100, "%"),
    "road": (0, 5000, "km"),
    "rail": (0, 14_000, "km"),
    "earth": (0, 30_000, "km"),
    "steam": (0.05, 35, "MPa"),
    "recovery": (0, 90, "%"),
    "cod": (10, 300_000, "mg/L"),
    "nitrogen": (0.5, 20_000, "mg/L"),
}
"""From physics, and cfp's own where it sets no limit. docs/checks.md gives the reasons."""
_LIQUID_FROM = 500
"""MJ/m3. A gas holds less, and a liquid or solid more."""
_COLUMNS = ("unit_mass", "ncv", "carbon_content", "pressure", "methane_recovery", "distance")
_LIQUEFIED_GASES = ("lng", "lpg")
_OIL = vocabulary.term("goods.oil")
_LIQUID = vocabulary.term("goods.liquid")
_ROAD = vocabulary.term("freight.by_road")
_RAIL = vocabulary.term("freight.by_rail")


class _Figure(NamedTuple):
    """A cell's quantity, with the key of its range."""

    column: str
    quantity: Quantity
    range_key: str


def check_cells(plant: PlantData) -> Iterator[Outcome]:
    count = 0
    for row, name, figures in _figures_by_row(plant.study, plant.library):
        for column, quantity, range_key in figures:
            count += 1
            usual = _range(range_key)
            value = quantity.to(usual.unit)
            if value and value not in usual:
                label = columns_of(type(row))[column].label
                typed = str(getattr(row, column))
                subject = words("sizes.cell", column=label, name=name, typed=typed)
                yield usual.finding(value, subject, row.at.in_column(column))
    if count:
        yield on_count("plausibility", "quantities", count=count)
    else:
        yield not_applicable("plausibility", "quantities_none")


@functools.cache
def _range(key: str) -> Range:
    low, high, unit = _RANGES[key]
    return Range(low, high, unit, words(f"sizes.for_{key}"))


def _figures_by_row(study: Study, library: Library) -> Iterator[tuple[Row, str, list[_Figure]]]:
    """Each row that may have such figures, with its name and those figures."""
    for flow in having(study.rows(Flow), *_COLUMNS):
        yield flow, flow.name, list(_figures_of_flow(flow, library))
    for trip in study.rows(Transport):
        yield trip, trip.name, [*_unit_mass(trip, trip.name), *_distance(trip, library)]
    for output in having(study.rows(Output), "unit_mass"):
        yield output, output.product, list(_unit_mass(output, output.product))
    for water in study.rows(Wastewater):
        figures = [_Figure("cod_in", water.cod_in, "cod")]
        if water.nitrogen and water.nitrogen.unit.is_like("mg/L"):
            figures.append(_Figure("nitrogen", water.nitrogen, "nitrogen"))
        yield water, water.process, figures


def _figures_of_flow(row: Flow, library: Library) -> Iterator[_Figure]:
    fuel = None
    if row.kind == "fuel":
        fuel = fuel_of(library, row.name)
    yield from _unit_mass(row, row.name, fuel)
    if row.pressure and row.kind == "heat":
        yield _Figure("pressure", row.pressure, "steam")
    yield from _calorific_value(row, fuel)
    yield from _carbon_content(row, fuel)
    if row.methane_recovery:
        yield _Figure("methane_recovery", Quantity.of(100 * row.methane_recovery, "%"), "recovery")
    yield from _distance(row, library)


def _unit_mass(
    row: Flow | Transport | Output, name: str, fuel: Fuel | None = None
) -> Iterator[_Figure]:
    if row.unit_mass is None:
        return
    bridge = mass_bridge(row.unit_mass, row.unit)
    ratio = Quantity(bridge.value, bridge.unit / bridge.per)
    if bridge.per.is_like("m2"):
        yield _Figure("unit_mass", ratio, "sheet")
    elif bridge.per.is_like("m3"):
        yield _Figure("unit_mass", ratio, _range_of_density(row.unit.name, name, fuel))


def _range_of_density(unit: str, name: str, fuel: Fuel | None) -> str:
    if unit == "normal_cubic_metre" or (fuel and fuel.ncv.per.is_like("m3")):
        return "gas"
    # By the cubic metre these may be measured as gas or as liquid; by the litre only as liquid.
    is_liquefied = fuel is not None and fuel.id in _LIQUEFIED_GASES
    if fuel and fuel.density and (unit == "litre" or not is_liquefied):
        return "fuel_density"
    if (is_liquefied or GAS.find(name)) and not _OIL.find(name):
        return "gas_or_liquid"
    return "solid"


def _calorific_value(row: Flow, fuel: Fuel | None) -> Iterator[_Figure]:
    ncv = row.ncv
    # The library's own fuels are compared with their defaults as they are entered.
    if ncv is None or (fuel and ncv.unit.is_like(fuel.ncv.unit / fuel.ncv.per)):
        return
    if ncv.unit.is_like("GJ/t"):
        yield _Figure("ncv", ncv, "fuel_mass")
        return
    is_by_litre = fuel is not None and fuel.density is not None and row.unit.name == "litre"
    is_dense = ncv.to("MJ/m3") > _LIQUID_FROM
    may_be_liquid = not GAS.find(row.name) or _LIQUID.find(row.name)
    if is_by_litre or (is_dense and may_be_liquid):
        yield _Figure("ncv", ncv, "fuel_liquid")
    else:
        yield _Figure("ncv", ncv, "fuel_gas")


def _carbon_content(row: Flow, fuel: Fuel | None) -> Iterator[_Figure]:
    """Carbon by mass or volume, taken for each TJ where the calorific value is known."""
    carbon = row.carbon_content
    if carbon is None or carbon.unit.is_like("t/TJ"):
        return
    ncv = row.ncv
    if ncv is None and fuel is not None:
        ncv = Quantity(fuel.ncv.value, fuel.ncv.unit / fuel.ncv.per)
    if ncv and (carbon.unit / ncv.unit).is_like("t/TJ"):
        per_energy = Quantity(carbon.value / ncv.value, carbon.unit / ncv.unit)
        yield _Figure("carbon_content", per_energy, "fuel_carbon")
    elif carbon.unit.is_like("%"):
        yield _Figure("carbon_content", carbon, "carbon_share")


def _distance(row: Flow | Transport, library: Library) -> Iterator[_Figure]:
    if row.distance is not None:
        yield _Figure("distance", row.distance, _range_of_distance(row, library))


def _range_of_distance(row: Flow | Transport, library: Library) -> str:
    if isinstance(row.mode, str):
        entry = library.entry(row.mode.partition("@")[0])
        if entry and _ROAD.find(entry.id):
            return "road"
        if entry and _RAIL.find(entry.id):
            return "rail"
    return "earth"
