"""Whether the goal and scope are stated as ISO 14067 6.3 asks."""

from collections.abc import Iterator

import attrs

from cfp.base.caching import cache_per_object
from cfp.base.columnar import having
from cfp.base.figures import figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.declaration import once_for_study
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    not_applicable,
    not_checked,
    on_count,
    on_evidence,
    quote_cell,
    says_nothing,
)
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Assessment, Quoted
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint, StageState
from cfp.model.stages import after_gate, iso_stage, stage_label
from cfp.model.study import Study, activity_tables
from cfp.model.tables.outputs import Output

_TINY_USE = 1e-4
"""Of the product's making. So little use always looks entered for one unit, and not for all."""
_SMALL_USE = 0.02
_MOST_USE = 200
"""A small use looks so too, if one unit's would be at most so many times its making."""
_LEAST_UNITS = 20
_SCENARIOS = {"use": "use_profile", "end_of_life": "end_of_life_scenario"}
"""The key of the study that states the assumptions of each later stage."""


def check_unit(footprint: Footprint) -> Iterator[Outcome]:
    rule = "unit.declared"
    settings = footprint.study.settings
    if footprint.is_whole_life and says_nothing(settings.functional_unit):
        at = settings.at.in_column("functional_unit")
        yield words.finding(rule, "warning", "rules.no_functional_unit", at)
    unit = str(footprint.declared_unit)
    yield on_evidence(rule, "unit", Quoted(unit), unit=unit)


def check_form(footprint: Footprint) -> Iterator[Outcome]:
    rule = "boundary.form"
    if not footprint.boundary.least:
        yield not_applicable(rule, "any_form")
        return
    yield from form_errors(footprint)
    labels = _stage_labels(footprint)
    yield on_count(rule, "form", count=len(labels), stages=labels)


def form_errors(footprint: Footprint) -> Iterator[Finding]:
    """An error where the boundary lacks a stage that the standard's narrowest form has."""
    if not footprint.boundary.least:
        return
    covered = set(map(iso_stage, footprint.stages))
    lacking = [stage_label(stage) for stage in footprint.boundary.least if stage not in covered]
    if lacking:
        at = footprint.study.settings.at.in_column("stages")
        finding = words.finding("boundary.form", "error", "rules.narrow", at, stages=lacking)
        yield attrs.evolve(finding, effect=1.0)


def check_empty_stages(footprint: Footprint) -> Iterator[Outcome]:
    rule = "boundary.empty"
    for stage, state in footprint.stage_states.items():
        if state is StageState.NO_DATA:
            is_required = iso_stage(stage) in footprint.boundary.least
            key = "rules.empty_required_stage" if is_required else "rules.empty_stage"
            yield words.finding(rule, "warning", key, stage=stage_label(stage))
    labels = _stage_labels(footprint)
    yield on_count(rule, "stages", count=len(labels), stages=labels)


def check_omitted_stages(footprint: Footprint) -> Iterator[Outcome]:
    rule = "boundary.reason"
    settings = footprint.study.settings
    covered = {*footprint.stages, *map(iso_stage, footprint.stages)}
    omitted = [stage_label(stage) for stage in footprint.boundary.required if stage not in covered]
    reason = quote_cell(settings.boundary_reason)
    if reason.holds:
        yield on_evidence(rule, "reason", reason, reason=reason.text)
    elif omitted:
        at = settings.at.in_column("boundary_reason")
        yield words.finding(rule, "warning", "rules.no_reason", at, stages=omitted)
    else:
        yield not_applicable(rule, "none_omitted")


def check_lines_inside(footprint: Footprint) -> Iterator[Assessment]:
    """The engine has a finding for any data outside the boundary, which overrides this."""
    yield on_count("boundary.outside", "inside", count=len(footprint.lines))


def check_downstream(footprint: Footprint) -> Iterator[Assessment]:
    """The engine has a finding for a later stage of a product that is not sold."""
    rule = "boundary.downstream"
    later = _later_stages(footprint)
    if later:
        yield on_count(rule, "downstream", count=len(later))
    else:
        yield not_applicable(rule, "nothing_later")


def check_links(footprint: Footprint) -> Iterator[Assessment]:
    rule = "boundary.unlinked"
    reached = {footprint.output.process, *footprint.processes}
    for transfer in footprint.transfers:
        reached.add(transfer.supplier)
        reached.add(transfer.process)
    count = _count_processes(footprint.study)
    if count > len(reached):
        yield not_checked(rule, "apart", count=count - len(reached))
    else:
        yield on_count(rule, "linked", count=count)


def check_later_stages(footprint: Footprint) -> Iterator[Outcome]:
    """The stages after the gate whose rows have no mass to compare with what leaves the plant."""
    rule = "boundary.covered"
    later = _later_stages(footprint)
    if not later:
        yield not_applicable(rule, "nothing_later")
        return
    weighed = {part.stage for part in footprint.lines if _is_compared_by_mass(part)}
    for stage in later:
        if stage not in weighed:
            yield not_checked(rule, "covered_unknown", stage=stage_label(stage))
        if iso_stage(stage) == "use":
            yield from _find_use_of_one_unit(footprint, stage)


def check_scenarios(footprint: Footprint) -> Iterator[Outcome]:
    rule = "scenario.stated"
    settings = footprint.study.settings
    stages = set(map(iso_stage, footprint.stages))
    texts = {key: getattr(settings, key) for stage, key in _SCENARIOS.items() if stage in stages}
    if not texts:
        yield not_applicable(rule, "no_scenarios")
        return
    for key, text in texts.items():
        if says_nothing(text):
            yield words.finding(rule, "warning", f"rules.no_{key}", settings.at.in_column(key))
    yield on_evidence(
        rule, "scenarios", *map(quote_cell, texts.values()), texts=list(texts.values())
    )


@once_for_study
def check_gwp(study: Study) -> Iterator[Outcome]:
    rule = "gwp.latest"
    gwp = study.settings.gwp
    if gwp != "AR6":
        at = study.settings.at.in_column("gwp")
        yield words.finding(rule, "warning", "rules.old_gwp", at, name=gwp)
    yield on_evidence(rule, "gwp", Quoted(gwp), name=gwp)


@once_for_study
def check_made_up(study: Study) -> Iterator[Outcome]:
    rule = "data.made_up"
    if study.settings.made_up:
        yield words.finding(rule, "note", "rules.made_up")
        yield Assessment(rule, "not_met")
    else:
        yield not_checked(rule, "records")


@once_for_study
def check_rows_used(study: Study) -> Iterator[Assessment]:
    """A cell that is not used has a finding from where its row is read or entered."""
    yield on_count("input.unused", "used", count=sum(map(len, activity_tables(study))))


@once_for_study
def check_proposals(study: Study) -> Iterator[Assessment]:
    """A proposal that is not confirmed has an error from where its row is entered."""
    rule = "factor.unconfirmed"
    proposed = having(study.rows(Flow), "proposal")
    if proposed:
        yield on_count(rule, "confirmed", count=len(proposed))
    else:
        yield not_applicable(rule, "no_proposals")


def _stage_labels(footprint: Footprint) -> list[Phrase]:
    return [stage_label(stage) for stage in footprint.stages]


def _later_stages(footprint: Footprint) -> list[str]:
    return [stage for stage, kg in footprint.stages.items() if after_gate(stage) and kg]


@cache_per_object
def _count_processes(study: Study) -> int:
    return len({name_key(output.process) for output in study.rows(Output)})


def _is_compared_by_mass(part: Contribution) -> bool:
    stage = iso_stage(part.stage)
    if stage == "distribution":
        return part.line.category == "transport"
    return stage == "end_of_life" and getattr(part.line.row, "kind", "") == "waste"


def _find_use_of_one_unit(footprint: Footprint, stage: str) -> Iterator[Finding]:
    """Rows of use are for all that was made in the period, but people enter those of one unit."""
    units = footprint.output.amount / footprint.reference_flow
    making = footprint.cradle_to_gate
    if making <= 0 or units < _LEAST_UNITS:
        return
    share = abs(footprint.stages[stage]) / making
    if share < _TINY_USE or (share < _SMALL_USE and share * units <= _MOST_USE):
        parts = (part for part in footprint.lines if part.stage == stage)
        largest = max(parts, key=lambda part: abs(part.value))
        finding = words.finding(
            "boundary.covered",
            "warning",
            "rules.use_of_one",
            largest.at,
            share=percent(share),
            units=figure(units),
        )
        yield attrs.evolve(finding, scale=units)
