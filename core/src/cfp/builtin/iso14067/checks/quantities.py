"""Densities, calorific values, distances and concentrations that nothing real has."""

from collections.abc import Iterator

from cfp.base.columnar import having
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.norms import Outcome, Range, stated
from cfp.builtin.iso14067.checks.row_types import GAS
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.builtin.iso14067.tables.flows import Flow, Transport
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
_JUDGED = ("unit_mass", "ncv", "carbon_content", "pressure", "methane_recovery", "distance")
_OIL = vocabulary.term("goods.oil")
_LIQUID = vocabulary.term("goods.liquid")
_ROAD = vocabulary.term("freight.by_road")
_RAIL = vocabulary.term("freight.by_rail")

_Cell = tuple[str, Quantity, str]
"""A column, its quantity, and the key of its range."""


def quantity_checks(study: Study, library: Library) -> Iterator[Outcome]:
    ranges = {key: Range(*limits, words(f"sizes.for_{key}")) for key, limits in _RANGES.items()}
    count = 0
    for row, name, cells in _cells(study, library):
        for column, quantity, key in cells:
            count += 1
            if (value := quantity.to(ranges[key].unit)) and value not in ranges[key]:
                yield _finding(row, name, column, value, ranges[key])
    yield stated(
        "plausibility",
        *(("met", "quantities") if count else ("not_applicable", "quantities_none")),
        count=count,
    )


def _finding(row: Row, name: str, column: str, value: float, usual: Range) -> Finding:
    label = columns_of(type(row))[column].label
    subject = words("sizes.cell", column=label, name=name, typed=str(getattr(row, column)))
    return usual.finding(value, subject, row.at.in_column(column))


def _cells(study: Study, library: Library) -> Iterator[tuple[Row, str, Iterator[_Cell]]]:
    for flow in having(study.rows(Flow), *_JUDGED):
        if flow.unit_mass or flow.ncv or flow.carbon_content or flow.pressure:
            fuel = fuel_of(library, flow.name) if flow.kind == "fuel" else None
            yield flow, flow.name, _unit_mass(flow, flow.name, fuel)
            yield flow, flow.name, _of_energy(flow, fuel)
        if flow.methane_recovery:
            share = Quantity.of(100 * flow.methane_recovery, "%")
            yield flow, flow.name, iter([("methane_recovery", share, "recovery")])
        if flow.distance:
            yield flow, flow.name, _distance(flow, library)
    for trip in study.rows(Transport):
        yield trip, trip.name, _unit_mass(trip, trip.name)
        yield trip, trip.name, _distance(trip, library)
    for output in having(study.rows(Output), "unit_mass"):
        yield output, output.product, _unit_mass(output, output.product)
    for water in study.rows(Wastewater):
        cells = [("cod_in", water.cod_in, "cod")]
        if water.nitrogen and water.nitrogen.unit.is_like("mg/L"):
            cells.append(("nitrogen", water.nitrogen, "nitrogen"))
        yield water, water.process, iter(cells)


def _unit_mass(
    row: Flow | Transport | Output, name: str, fuel: Fuel | None = None
) -> Iterator[_Cell]:
    if row.unit_mass is None:
        return
    bridge = mass_bridge(row.unit_mass, row.unit)
    ratio = Quantity(bridge.value, bridge.unit / bridge.per)
    if bridge.per.is_like("m2"):
        yield "unit_mass", ratio, "sheet"
    elif bridge.per.is_like("m3"):
        is_normal = row.unit.name == "normal_cubic_metre"
        if is_normal or (fuel and fuel.ncv.per.is_like("m3")):
            yield "unit_mass", ratio, "gas"
        elif fuel and fuel.density and (row.unit.name == "litre" or fuel.id not in ("lng", "lpg")):
            yield "unit_mass", ratio, "fuel_density"
        else:
            may_be_gas = GAS.find(name) or (fuel and fuel.id in ("lng", "lpg"))
            yield (
                "unit_mass",
                ratio,
                "gas_or_liquid" if may_be_gas and not _OIL.find(name) else "solid",
            )


def _of_energy(row: Flow, fuel: Fuel | None) -> Iterator[_Cell]:
    if row.pressure and row.kind == "heat":
        yield "pressure", row.pressure, "steam"
    ncv, carbon = row.ncv, row.carbon_content
    # The library's own fuels are compared with their defaults as they are entered.
    if ncv and not (fuel and ncv.unit.is_like(fuel.ncv.unit / fuel.ncv.per)):
        if ncv.unit.is_like("GJ/t"):
            yield "ncv", ncv, "fuel_mass"
        else:
            is_liquid = ncv.to("MJ/m3") > _LIQUID_FROM and not GAS.find(row.name)
            is_liquefied = (
                fuel is not None and fuel.density is not None and row.unit.name == "litre"
            )
            is_liquefied |= bool(_LIQUID.find(row.name)) and ncv.to("MJ/m3") > _LIQUID_FROM
            yield "ncv", ncv, "fuel_liquid" if is_liquid or is_liquefied else "fuel_gas"
    if carbon and not carbon.unit.is_like("t/TJ"):
        heat = ncv or (fuel and Quantity(fuel.ncv.value, fuel.ncv.unit / fuel.ncv.per))
        if heat and (carbon.unit / heat.unit).is_like("t/TJ"):
            per_energy = Quantity(carbon.value / heat.value, carbon.unit / heat.unit)
            yield "carbon_content", per_energy, "fuel_carbon"
        elif carbon.unit.is_like("%"):
            yield "carbon_content", carbon, "carbon_share"


def _distance(row: Flow | Transport, library: Library) -> Iterator[_Cell]:
    if row.distance is not None:
        entry = library.entry(row.mode.partition("@")[0]) if isinstance(row.mode, str) else None
        mode = entry.id if entry else ""
        key = "road" if _ROAD.find(mode) else "rail" if _RAIL.find(mode) else "earth"
        yield "distance", row.distance, key
