"""How a footprint's lines fall into PACT's fields for emissions and removals."""

import collections
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from cfp.base.text import Text
from cfp.base.translations import words
from cfp.builtin.pact.decimals import decimal, to_twelve_digits
from cfp.builtin.pact.names import CAPTURE_PARTS, PACT_PARTS
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.stages import after_gate, iso_stage

FOSSIL = "fossilGhgEmissions"
UPTAKE = "biogenicCO2Uptake"
_LAND_EMISSIONS = "landManagementBiogenicCO2Emissions"
_LAND_REMOVALS = "landManagementBiogenicCO2Removals"
MAY_BE_NEGATIVE = (UPTAKE, _LAND_REMOVALS, *CAPTURE_PARTS)
_CAPTURE_FIELDS: dict[str, str] = {kind: field for field, kind in CAPTURE_PARTS.items()}


def field_of(part: Contribution) -> str:
    """The one field, among those that add up to the total, in which a line is counted."""
    line = part.line
    gas = line.factor.gas
    if part.value < 0 and line.origin == "fossil" and gas.startswith("CO2"):
        if line.factor.supplied and line.factor.supplied.part in _CAPTURE_FIELDS:
            return _CAPTURE_FIELDS[line.factor.supplied.part]
        if line.category == "removal":
            return _CAPTURE_FIELDS["capture"]
    if line.origin == "land_use":
        return _LAND_EMISSIONS if part.value > 0 else _LAND_REMOVALS
    if line.origin == "biogenic":
        if gas == "CO2" or (gas == "CO2e" and part.value < 0):
            return UPTAKE
        return "biogenicNonCO2Emissions"
    if line.origin == "dluc":
        return "landUseChangeGhgEmissions"
    return FOSSIL


def without_uptake(parts: Iterable[Contribution]) -> list[Contribution]:
    """The lines that count in the footprint excluding biogenic uptake."""
    return [part for part in parts if field_of(part) != UPTAKE]


def sum_by_field(gate: Sequence[Contribution]) -> tuple[dict[str, Decimal], list[Text]]:
    """The kgCO2e of each field, and what the comment must say of them.

    They are rounded here, so that the totals that are made from them are their exact sums.
    """
    sums = collections.defaultdict(float, dict.fromkeys([FOSSIL, *PACT_PARTS, UPTAKE], 0.0))
    for part in gate:
        sums[field_of(part)] += part.value
    notes = []
    # PACT nets biogenic CO2, and has one field only for a net release of it.
    if sums[UPTAKE] > 0:
        notes.append(words("pact.net_biogenic", value=sums[UPTAKE]))
        sums[_LAND_EMISSIONS] += sums[UPTAKE]
        sums[UPTAKE] = 0.0
    return {field: to_twelve_digits(kg) for field, kg in sums.items()}, notes


def separate_fields(footprint: Footprint, gate: Sequence[Contribution]) -> dict[str, Any]:
    """The figures that PACT wants stated apart from those that add up to the total."""
    aircraft = sum(part.value for part in gate if part.line.aircraft)
    fields: dict[str, Any] = {"aircraftGhgEmissions": decimal(max(aircraft, 0.0))}
    leakage = sum(
        part.value
        for part in footprint.set_aside
        if part.line.origin == "iluc" and not after_gate(part.stage)
    )
    if leakage > 0:
        fields["landCarbonLeakage"] = decimal(leakage)
    # PACT forbids the figure for a delivery that the customer owns or pays for.
    delivery = delivery_kg(footprint)
    if footprint.study.settings.delivers and delivery > 0:
        fields["outboundLogisticsGhgEmissions"] = decimal(delivery)
    packaging = packaging_kg(footprint, gate)
    if packaging is not None:
        fields["packagingGhgEmissions"] = decimal(packaging)
    has_capture = any(field_of(part) in CAPTURE_PARTS for part in gate)
    fields["ccsTechnologicalCO2CaptureIncluded"] = has_capture
    return fields


def packaging_kg(footprint: Footprint, gate: Sequence[Contribution]) -> float | None:
    """The packaging without its uptake. None where it is not included, or no row is marked so."""
    parts = without_uptake(filter(is_packaging, gate))
    if not parts or not footprint.study.settings.packaging_included:
        return None
    return max(0.0, sum(part.value for part in parts))


def is_packaging(part: Contribution) -> bool:
    """Whether a line's row is marked as packaging, in the core's column or in a sector's own."""
    row = part.line.row
    is_typed_so = getattr(row, "material_type", None) == "packaging"
    return is_typed_so or getattr(row, "packaging", None) is True


def delivery_kg(footprint: Footprint) -> float:
    """The stage of distribution, without its uptake."""
    later = (part for part in footprint.lines if iso_stage(part.stage) == "distribution")
    return sum(part.value for part in without_uptake(later))
