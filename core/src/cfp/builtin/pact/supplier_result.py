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
    """The part of a result up to the supplier's gate."""
    if data["unit"] != "kgCO2e" or figure_in(data, "format") > RESULT_FORMAT:
        raise words.refusal("supplier.version", version=f"{data['format']} ({data['unit']})")
    if data.get("is_footprint") is False:
        raise words.refusal("supplements.no_footprint", id=data["standard"])
    gate, per = figure_in(data, "cradle_to_gate"), parse_quantity(data["declared_unit"])
    stages = _gate_stages(data["stages"], gate)
    lines = [line for line in data["lines"] if line["stage"] in stages]
    parts, rules = _parts(lines), {finding["rule"] for finding in data["findings"]}
    doubts = {
        "beyond_gate": not math.isclose(gate, data["total"]),
        "partial": "raw_materials" not in stages or not stages - {"raw_materials", "raw_transport"},
        "has_errors": any(finding["level"] == "error" for finding in data["findings"]),
        "made_up": "data.made_up" in rules,
        "estimate": bool(data.get("estimate")),
    }
    period = parse_period(data["period"]) if data.get("period") else None
    facts = Supplied(
        product=str(data["product"]),
        file=file,
        bridges=mass_bridges(json_number(data.get("mass") or 0), per, file),
        primary_share=_least_primary_share(data, lines),
        gwp_sets=tuple(re.findall(r"AR\d+", str(data.get("gwp")))),
        valid_until=years_later(period.end + datetime.timedelta(1), VALID_YEARS)
        if period
        else None,
        doubts=tuple(key for key, holds in doubts.items() if holds),
    )
    cited = (data.get("producer"), data["product"], f"cfp {data['standard']}", data.get("period"))
    return SupplierFootprint(
        facts=facts,
        per=per,
        parts=[EmissionPart("fossil", gate - math.fsum(part.value for part in parts)), *parts],
        source=", ".join(str(part) for part in cited if part),
        year=period.year if period else None,
        is_draft=bool(data.get("draft")) or "draft" in rules,
    )


def _gate_stages(stages: dict[str, Any], gate: float) -> set[str]:
    """A sector's own stages need not be known here: in their order, they add up to the gate."""
    found, added = set(), 0.0
    for stage, value in stages.items():
        if stage in DOWNSTREAM_STAGES or (stage not in GATE_STAGES and math.isclose(added, gate)):
            break
        found.add(stage)
        added += json_number(value)
    return found | (stages.keys() & GATE_STAGES)


def _parts(lines: list[dict[str, Any]]) -> list[EmissionPart]:
    sums: dict[tuple[str, bool, bool], float] = collections.defaultdict(float)
    for line in lines:
        origin, aircraft = ORIGIN.parse(line["origin"]), bool(line.get("aircraft"))
        if origin != "fossil" or aircraft:
            sums[origin, aircraft, line["value"] < 0] += json_number(line["value"])
    return [
        EmissionPart(origin, value, "aircraft" if aircraft else "")
        for (origin, aircraft, _), value in sums.items()
    ]


def _least_primary_share(data: dict[str, Any], lines: list[dict[str, Any]]) -> float | None:
    """As if all of its secondary data lay before the gate. None where it does not state them."""
    stated = (data.get("quality") or {}).get("secondary_share")
    whole = math.fsum(abs(line["value"]) for line in lines)
    if stated is None or not whole:
        return None
    secondary = json_number(stated) * math.fsum(abs(line["value"]) for line in data["lines"])
    return min(1.0, max(0.0, 1 - secondary / whole))
