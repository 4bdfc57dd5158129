"""Whether the materials that the plant buys have their transport (ISO 14067 6.3.4)."""

import collections
from collections.abc import Iterator

import attrs

from cfp.base.columnar import distinct, having, where
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.freight_and_disposal import (
    ALL_COVERED,
    LEAST_COVERED,
    MOST_LEGS,
    carried_kg,
)
from cfp.builtin.iso14067.checks.intake import Amount, known_sum, largest_of
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.row_types import GAS
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    left_open,
    not_applicable,
    not_checked,
    on_count,
    on_evidence,
)
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.checklist import Assessment, Compared
from cfp.model.stages import iso_stage

_RULE = "transport.inbound"
_INBOUND_STAGES = {"raw_materials", "raw_transport"}
_ENOUGH_HAULED = 0.8
_FUEL_MJ_PER_KG = 10.0
_PIPED = vocabulary.term("goods.piped")


def check_freight(plant: PlantData) -> Iterator[Outcome]:
    study = plant.settled
    chosen = study.settings.stages
    if chosen and _INBOUND_STAGES.isdisjoint(map(iso_stage, chosen)):
        yield not_applicable(_RULE, "inbound_outside")
        return
    if not plant.bought:
        yield not_applicable(_RULE, "inbound_none")
        return
    trips = [trip for trip in study.rows(Transport) if iso_stage(trip.stage) in _INBOUND_STAGES]
    if plant.bought_kg and trips:
        yield from _find_excess_freight(plant, trips)
    elif plant.bought_kg:
        yield from _find_distances_of_zero(plant)
    unhauled = _without_transport(plant, trips)
    if not unhauled:
        yield on_count(_RULE, "inbound", count=len(plant.bought))
    elif verdict := _assess_by_mass(plant, trips, known_sum(unhauled)):
        yield verdict
    else:
        yield from _report_unhauled(plant, unhauled, has_trips=bool(trips))


def _find_excess_freight(plant: PlantData, trips: list[Transport]) -> Iterator[Finding]:
    if not all(amount.value for amount in plant.bought):
        return

    def kg_of(trip: Transport) -> float:
        return carried_kg(plant.settled, trip) or 0.0

    fuels_and_carbonates = sum(
        intake.total("carbonate") + intake.total("fuel") / _FUEL_MJ_PER_KG
        for intake in plant.intakes.values()
    )
    legs = sum(map(kg_of, trips)) / (plant.bought_kg + fuels_and_carbonates)
    usual = Range(0, MOST_LEGS, "t/t", words("sizes.for_legs"))
    if legs not in usual:
        heaviest = max(trips, key=kg_of)
        yield usual.finding(legs, words("sizes.inbound", name=heaviest.name), heaviest.at, _RULE)


def _find_distances_of_zero(plant: PlantData) -> Iterator[Assessment]:
    """A supplier's own figure may include delivery. A published one ends at the supplier's gate."""
    if not having(plant.settled.rows(Flow), "distance"):
        return
    at_zero = {id(amount.row) for amount in plant.bought if _is_at_zero_distance(amount)}
    published = {
        id(line.row)
        for line in where(plant.inventory.lines, "category", ["material"])
        if id(line.row) in at_zero and line.factor.provenance in ("library", "pack")
    }
    unhauled = [amount for amount in plant.bought if id(amount.row) in published]
    share = known_sum(unhauled) / plant.bought_kg
    if share > LEAST_COVERED:
        at = largest_of(unhauled).row.at.in_column("distance")
        yield left_open(_RULE, "not_checked", "inbound_at_zero", at, share=percent(share))


def _is_at_zero_distance(amount: Amount) -> bool:
    row = amount.row
    return isinstance(row, Flow) and row.distance is not None and not row.distance.value


def _without_transport(plant: PlantData, trips: list[Transport]) -> list[Amount]:
    """Not what comes by pipe, is bought by value, or has no burden because it is reused on site."""
    bought = plant.bought
    lines = plant.inventory.lines
    hauled = {name_key(trip.name) for trip in trips}
    names = {amount.row.name for amount in bought}
    exempt_names = {name for name in names if name_key(name) in hauled or _PIPED.find(name)}
    if exempt_names:
        bought = [amount for amount in bought if amount.row.name not in exempt_names]
    exempt_rows = set(map(id, having(plant.settled.rows(Flow), "distance")))
    if not all(factor.quantity.value for factor in distinct(lines, "factor")):
        exempt_rows |= {id(line.row) for line in lines if not line.factor.quantity.value}
    if exempt_rows:
        bought = [amount for amount in bought if id(amount.row) not in exempt_rows]
    return [amount for amount in bought if amount.value or _is_goods(amount)]


def _is_goods(amount: Amount) -> bool:
    unit = amount.row.unit
    is_piped = unit.is_like("m3") and GAS.find(amount.row.name)
    return not is_piped and any(map(unit.is_like, ("pcs", "m", "m2", "m3")))


def _assess_by_mass(plant: PlantData, trips: list[Transport], kg: float) -> Assessment | None:
    """Trips that name no material may carry the `kg` that have none. None where they fall short."""
    if not trips:
        return None
    materials = {name_key(amount.row.name) for amount in plant.bought}
    unnamed = [trip for trip in trips if name_key(trip.name) not in materials]
    loads = [carried_kg(plant.settled, trip) for trip in unnamed]
    if None in loads:
        return not_checked(_RULE, "inbound_unknown")
    carried = sum(filter(None, loads))
    if not loads or carried < kg * _ENOUGH_HAULED:
        return None
    evidence = Compared(carried / 1000, at_least=kg / 1000 * ALL_COVERED)
    return on_evidence(_RULE, "inbound_by_mass", evidence, carried=carried / 1000, bought=kg / 1000)


def _report_unhauled(
    plant: PlantData, unhauled: list[Amount], *, has_trips: bool
) -> Iterator[Outcome]:
    masses: dict[str, float] = collections.defaultdict(float)
    for row, value, _ in unhauled:
        masses[row.name] += value or 0.0
    names = sorted(masses, key=lambda name: -masses[name])
    largest = largest_of(amount for amount in unhauled if amount.row.name == names[0])
    kg = known_sum(unhauled)
    is_much = kg >= plant.bought_kg * plant.norms.unhauled
    freight = where(plant.inventory.lines, "category", ["transport"])
    has_freight = has_trips or any(iso_stage(line.stage) in _INBOUND_STAGES for line in freight)
    # With no freight at all, the empty stage is the warning, unless the sector asks for more.
    level: Level = "warning" if is_much and (has_freight or plant.has_sector) else "note"
    share = percent(kg / plant.bought_kg) if plant.bought_kg else "—"
    at = largest.row.at.in_column("distance")
    finding = words.finding(
        _RULE, level, "rules.no_inbound", at, names=first_few(names), share=share
    )
    yield finding
    # It concerns the whole plant, and so also the products that do not draw on that row.
    yield attrs.evolve(finding, at=None)
    if is_much or not all(amount.value for amount in unhauled):
        yield Assessment(_RULE, "not_met")
        return
    hauled = 1 - kg / plant.bought_kg
    evidence = Compared(hauled, at_least=1 - plant.norms.unhauled)
    yield on_evidence(_RULE, "inbound_nearly", evidence, share=percent(hauled))
