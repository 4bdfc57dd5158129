"""The last net: whatever made it so, the result itself is not of a size that it can have."""

from collections.abc import Iterator

import attrs

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import norms_of
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, on_evidence
from cfp.model.checklist import Compared
from cfp.model.footprint import Footprint
from cfp.model.stages import iso_stage

_RULE = "plausibility"


def check_against_sector(footprint: Footprint) -> Iterator[Outcome]:
    output = footprint.output
    usual = norms_of(footprint.study).footprint(footprint.study, output)
    kg = output.amount_in("kg")
    if usual is None or not kg:
        return
    per_kg = _up_to_delivery(footprint) / footprint.reference_flow * output.amount / kg
    least = usual.low if _has_floor(footprint) else None
    yield on_evidence(
        _RULE,
        "total",
        Compared(per_kg, at_least=least, at_most=usual.high),
        value=per_kg,
        low=float(usual.low),
        high=float(usual.high),
    )
    if per_kg > usual.high:
        largest = max(footprint.lines, key=lambda part: part.value)
        subject = words("sizes.footprint_from", name=output.product, largest=largest.name)
        yield attrs.evolve(usual.finding(per_kg, subject, largest.at), effect=1.0)
    elif least is not None and per_kg < least:
        subject = words("sizes.footprint", name=output.product)
        yield attrs.evolve(usual.finding(per_kg, subject, output.at), effect=1.0)


def check_credits(footprint: Footprint) -> Iterator[Finding]:
    """Fossil credits that outweigh all emissions. Biogenic uptake rightly may."""
    if footprint.origins["fossil"] >= 0:
        return
    fossil = (part for part in footprint.lines if part.line.origin == "fossil")
    credit = min(fossil, key=lambda part: part.value)
    finding = words.finding(_RULE, "warning", "unusual.credit", credit.at, name=credit.name)
    yield attrs.evolve(finding, effect=1.0)


def _up_to_delivery(footprint: Footprint) -> float:
    """Without air freight, as `Norms.footprint` has it."""
    stages = footprint.stages
    delivery = sum(stages[stage] for stage in stages if iso_stage(stage) == "distribution")
    return footprint.cradle_to_gate + delivery - footprint.separate["aircraft"]


def _has_floor(footprint: Footprint) -> bool:
    """A result may rightly be very low if it lacks a main stage, or counts biogenic uptake."""
    covered = set(map(iso_stage, footprint.stages))
    has_main_stages = {"raw_materials", "production"} <= covered
    return has_main_stages and not footprint.origins["biogenic_removals"]
