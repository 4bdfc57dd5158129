"""Whether the biogenic carbon that a product holds is reported (ISO 14067 6.4.9)."""

from collections.abc import Iterator

from cfp.base.figures import percent
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, left_open, on_evidence
from cfp.model.checklist import Assessment, Quoted
from cfp.model.columns import columns_of
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.tables.outputs import Output

_RULE = "biogenic.carbon"
_MOST_CARBON_IN_BIOMASS = 0.55
"""Dry wood is about half carbon, and cellulose 44 %."""


def check_content(footprint: Footprint) -> Iterator[Outcome]:
    output = footprint.output
    at = output.at.in_column("biogenic_carbon")
    if output.biogenic_carbon is not None:
        yield from _check_stated_content(footprint, output.biogenic_carbon)
    elif footprint.origins["biogenic_removals"] and any(map(_is_entered_uptake, footprint.lines)):
        yield words.finding(_RULE, "warning", "rules.no_biogenic_carbon", at)
    elif _is_of_biomass(output):
        yield words.finding(_RULE, "note", "rules.holds_biogenic_carbon", at)
        yield Assessment(_RULE, "not_met")
    else:
        yield left_open(_RULE, "not_checked", "carbon_unknown", at)


def _check_stated_content(footprint: Footprint, content: float) -> Iterator[Outcome]:
    output = footprint.output
    at = output.at.in_column("biogenic_carbon")
    if content and "biogenic_carbon" not in footprint.separate:
        at = output.at.in_column("unit_mass")
        yield words.finding(_RULE, "warning", "rules.carbon_without_mass", at)
    share = percent(content)
    if _is_of_biomass(output) and not content:
        yield left_open(_RULE, "not_met", "carbon_none", at)
    elif _is_of_biomass(output) and content > _MOST_CARBON_IN_BIOMASS:
        yield left_open(_RULE, "not_met", "carbon_too_much", at, share=share)
    else:
        yield on_evidence(_RULE, "carbon", Quoted(share), share=share)


def _is_of_biomass(output: Output) -> bool:
    """A sector asks for the column in its reports where its products are made of biomass."""
    return bool(columns_of(type(output))["biogenic_carbon"].report)


def _is_entered_uptake(part: Contribution) -> bool:
    line = part.line
    return line.origin == "biogenic" and part.value < 0 and not line.matching_uptake
