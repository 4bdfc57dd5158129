"""Reading what `cfp calc --json` printed for a supplier."""

import collections
import datetime
import math
import re
from typing import Any

from cfp.base.translations import words
from cfp.builtin.pact.names import VALID_YEARS
from cfp.builtin.pact.supplier_footprint import (
    EmissionPart,
    SupplierFootprint,
    figure_in,
    json_number,
    mass_bridges,
    years_later,
)
from cfp.model.choices import ORIGIN
from cfp.model.formats import RESULT_FORMAT
from cfp.model.period import parse_period
from cfp.model.stages import DOWNSTREAM_STAGES, GATE_STAGES
from cfp.model.supplier_statement import Supplied
from cfp.units.quantity import parse_quantity


def from_result(data: dict[str, Any], file: str) -> SupplierFootprint:
    """Read the part of a result that lies before the supplier's gate."""
    if data["unit"] != "kgCO2e" or figure_in(data, "format") > RESULT_FORMAT:
        raise words.refusal("supplier.version", version=f"{data['format']} ({data['unit']})")
    if data.get("is_footprint") is False:
        raise words.refusal("supplements.no_footprint", id=data["standard"])
    to_gate = figure_in(data, "cradle_to_gate")
    per = parse_quantity(data["declared_unit"])
    stages = _gate_stages(data["stages"], to_gate)
    lines = [line for line in data["lines"] if line["stage"] in stages]
    parts = _parts_beside_fossil(lines)
    rules = {finding["rule"] for finding in data["findings"]}
    doubts = {
        "beyond_gate": not math.isclose(to_gate, data["total"]),
        "partial": "raw_materials" not in stages or stages <= {"raw_materials", "raw_transport"},
        "has_errors": any(finding["level"] == "error" for finding in data["findings"]),
        "made_up": "data.made_up" in rules,
        "estimate": bool(data.get("estimate")),
    }
    year = None
    valid_until = None
    if data.get("period"):
        period = parse_period(data["period"])
        year = period.year
        valid_until = years_later(period.end + datetime.timedelta(days=1), VALID_YEARS)
    facts = Supplied(
        product=str(data["product"]),
        file=file,
        bridges=mass_bridges(json_number(data.get("mass") or 0), per, file),
        primary_share=_least_primary_share(data, lines),
        gwp_sets=tuple(re.findall(r"AR\d+", str(data.get("gwp")))),
        valid_until=valid_until,
        doubts=tuple(key for key, holds in doubts.items() if holds),
    )
    citation = data.get("producer"), data["product"], f"cfp {data['standard']}", data.get("period")
    fossil = to_gate - math.fsum(part.value for part in parts)
    return SupplierFootprint(
        facts=facts,
        per=per,
        parts=[EmissionPart("fossil", fossil), *parts],
        source=", ".join(str(part) for part in citation if part),
        year=year,
        is_draft=bool(data.get("draft")) or "draft" in rules,
    )


def _gate_stages(stages: dict[str, Any], to_gate: float) -> set[str]:
    """A sector's own stages need not be known here: in their order, they add up to the gate."""
    before_gate = stages.keys() & GATE_STAGES
    so_far = 0.0
    for stage, kg in stages.items():
        is_beyond = stage not in GATE_STAGES and math.isclose(so_far, to_gate)
        if stage in DOWNSTREAM_STAGES or is_beyond:
            break
        before_gate.add(stage)
        so_far += json_number(kg)
    return before_gate


def _parts_beside_fossil(lines: list[dict[str, Any]]) -> list[EmissionPart]:
    """The sums of other origins and of aircraft. Removals are not netted with emissions."""
    sums: dict[tuple[str, bool, bool], float] = collections.defaultdict(float)
    for line in lines:
        origin = ORIGIN.parse(line["origin"])
        is_aircraft = bool(line.get("aircraft"))
        if origin != "fossil" or is_aircraft:
            is_removal = line["value"] < 0
            sums[origin, is_aircraft, is_removal] += json_number(line["value"])
    parts = []
    for (origin, is_aircraft, _), kg in sums.items():
        if is_aircraft:
            parts.append(EmissionPart(origin, kg, "aircraft"))
        else:
            parts.append(EmissionPart(origin, kg))
    return parts


def _least_primary_share(data: dict[str, Any], lines: list[dict[str, Any]]) -> float | None:
    """The share if all secondary data lay before the gate. None where they are not stated."""
    stated = (data.get("quality") or {}).get("secondary_share")
    whole = math.fsum(abs(line["value"]) for line in lines)
    if stated is None or not whole:
        return None
    secondary = json_number(stated) * math.fsum(abs(line["value"]) for line in data["lines"])
    return min(1.0, max(0.0, 1 - secondary / whole))
