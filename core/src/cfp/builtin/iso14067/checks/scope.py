"""Whether the goal and scope are stated as ISO 14067 6.3 asks."""

from collections.abc import Iterator

import attrs

from cfp.base.caching import per_object
from cfp.base.columnar import having
from cfp.base.figures import figure, percent
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome, norms_of, stated
from cfp.builtin.iso14067.checks.period import period_checks
from cfp.builtin.iso14067.checks.statements import study_statements
from cfp.builtin.iso14067.checks.verdict_evidence import on_evidence, quoted, says_nothing
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Assessment, Compared, Quoted
from cfp.model.footprint import Footprint, StageState
from cfp.model.stages import after_gate, iso_stage, stage_label
from cfp.model.study import Study, activity_tables
from cfp.model.tables.outputs import Output

_SMALL_USE, _TINY_USE = 0.02, 1e-4
_LEAST_UNITS, _MOST_USE = 20, 200
"""Use looks entered for one unit if so many were made, and one's would be at most so many times
its making."""


def boundary_errors(footprint: Footprint) -> Iterator[Finding]:
    settings, covered = footprint.study.settings, set(map(iso_stage, footprint.stages))
    if lacking := [stage_label(s) for s in footprint.boundary.least if s not in covered]:
        at = settings.at.in_column("stages")
        found = words.finding("boundary.form", "error", "checks.narrow", at, stages=lacking)
        yield attrs.evolve(found, effect=1.0)
    if settings.period is None:
        yield words.finding("period", "error", "checks.no_period", settings.at.in_column("period"))


def boundary_checks(footprint: Footprint) -> Iterator[Outcome]:
    settings, boundary = footprint.study.settings, footprint.boundary
    labels = [stage_label(stage) for stage in footprint.stages]
    for stage, state in footprint.stage_states.items():
        if state is StageState.NO_DATA:
            is_required = iso_stage(stage) in boundary.least
            key = "checks.empty_required_stage" if is_required else "checks.empty_stage"
            yield words.finding("boundary.empty", "warning", key, stage=stage_label(stage))
    yield stated("boundary.empty", "met", "stages", stages=labels, count=len(labels))
    yield stated("boundary.outside", "met", "inside", count=len(footprint.lines))
    if boundary.least:
        yield stated("boundary.form", "met", "form", stages=labels, count=len(labels))
    else:
        yield stated("boundary.form", "not_applicable", "any_form")
    covered = {*footprint.stages, *map(iso_stage, footprint.stages)}
    omitted = [stage_label(stage) for stage in boundary.required if stage not in covered]
    reason = quoted(settings.boundary_reason)
    if reason.holds:
        yield on_evidence("boundary.reason", "reason", reason, reason=reason.text)
    elif omitted:
        at = settings.at.in_column("boundary_reason")
        yield words.finding("boundary.reason", "warning", "checks.no_reason", at, stages=omitted)
    else:
        yield stated("boundary.reason", "not_applicable", "none_omitted")
    yield from _later_stages(footprint)
    reached = {
        *footprint.processes,
        *(p for t in footprint.transfers for p in (t.supplier, t.process)),
    }
    apart = _process_count(footprint.study) - len(reached | {footprint.output.process})
    if apart > 0:
        yield stated("boundary.unlinked", "not_checked", "apart", count=apart)
    else:
        yield stated("boundary.unlinked", "met", "linked", count=_process_count(footprint.study))


@per_object
def _process_count(study: Study) -> int:
    return len({name_key(output.process) for output in study.rows(Output)})


def _later_stages(footprint: Footprint) -> Iterator[Outcome]:
    later = [stage for stage, kg in footprint.stages.items() if after_gate(stage) and kg]
    if not later:
        yield stated("boundary.downstream", "not_applicable", "nothing_later")
        yield stated("boundary.covered", "not_applicable", "nothing_later")
        return
    yield stated("boundary.downstream", "met", "downstream", count=len(later))
    weighed = {
        part.stage
        for part in footprint.lines
        if (part.line.category == "transport" and iso_stage(part.stage) == "distribution")
        or (
            getattr(part.line.row, "kind", "") == "waste" and iso_stage(part.stage) == "end_of_life"
        )
    }
    units, making = footprint.output.amount / footprint.reference_flow, footprint.cradle_to_gate
    for stage in later:
        if stage not in weighed:
            yield stated(
                "boundary.covered", "not_checked", "covered_unknown", stage=stage_label(stage)
            )
        if iso_stage(stage) == "use" and making > 0 and units >= _LEAST_UNITS:
            share = abs(footprint.stages[stage]) / making
            if share < _TINY_USE or (share < _SMALL_USE and share * units <= _MOST_USE):
                parts = (part for part in footprint.lines if part.stage == stage)
                at = max(parts, key=lambda part: abs(part.value)).at
                values = {"share": percent(share), "units": figure(units)}
                found = words.finding(
                    "boundary.covered", "warning", "checks.use_of_one", at, **values
                )
                yield attrs.evolve(found, scale=units)


def footprint_size(footprint: Footprint) -> Iterator[Outcome]:
    """The last net: whatever made it so, the result itself is not such as the sector has."""
    output, usual = (
        footprint.output,
        norms_of(footprint.study).footprint(footprint.study, footprint.output),
    )
    if usual is None or not (kg := output.amount_in("kg")):
        return
    delivery = sum(
        kg for stage, kg in footprint.stages.items() if iso_stage(stage) == "distribution"
    )
    delivered = footprint.cradle_to_gate + delivery - footprint.separate["aircraft"]
    per_kg = delivered / footprint.reference_flow * output.amount / kg
    covered = set(map(iso_stage, footprint.stages))
    is_whole = {"raw_materials", "production"} <= covered and not footprint.origins[
        "biogenic_removals"
    ]
    least = usual.low if is_whole else None
    yield on_evidence(
        "plausibility",
        "total",
        Compared(per_kg, at_least=least, at_most=usual.high),
        value=per_kg,
        low=float(usual.low),
        high=float(usual.high),
    )
    subject, at = words("sizes.footprint", name=output.product), output.at
    if per_kg > usual.high:
        largest = max(footprint.lines, key=lambda part: part.value)
        subject = words("sizes.footprint_from", name=output.product, largest=largest.name)
        at = largest.at
    if per_kg > usual.high or (is_whole and per_kg < usual.low):
        yield attrs.evolve(usual.finding(per_kg, subject, at), effect=1.0)


def statement_checks(footprint: Footprint) -> Iterator[Outcome]:
    settings, stages = footprint.study.settings, set(map(iso_stage, footprint.stages))
    for rule, key, needed in (
        ("unit.declared", "functional_unit", footprint.is_whole_life),
        ("scenario.stated", "use_profile", "use" in stages),
        ("scenario.stated", "end_of_life_scenario", "end_of_life" in stages),
    ):
        if needed and says_nothing(getattr(settings, key)):
            at = settings.at.in_column(key)
            yield words.finding(rule, "warning", f"checks.no_{key}", at)
    unit = str(footprint.declared_unit)
    yield on_evidence("unit.declared", "unit", Quoted(unit), unit=unit)
    scenarios = {"use": settings.use_profile, "end_of_life": settings.end_of_life_scenario}
    if texts := [text for stage, text in scenarios.items() if stage in stages]:
        yield on_evidence("scenario.stated", "scenarios", *map(quoted, texts), texts=texts)
    else:
        yield stated("scenario.stated", "not_applicable", "no_scenarios")
    yield from _of_settings(footprint.study)


@per_object
def _of_settings(study: Study) -> list[Outcome]:
    return [*_method(study), *period_checks(study), *study_statements(study)]


def _method(study: Study) -> Iterator[Outcome]:
    settings = study.settings
    if settings.gwp != "AR6":
        at = settings.at.in_column("gwp")
        yield words.finding("gwp.latest", "warning", "checks.old_gwp", at, name=settings.gwp)
    yield on_evidence("gwp.latest", "gwp", Quoted(settings.gwp), name=settings.gwp)
    if settings.made_up:
        yield words.finding("data.made_up", "note", "checks.made_up")
        yield Assessment("data.made_up", "not_met")
    else:
        yield stated("data.made_up", "not_checked", "records")
    yield stated("input.unused", "met", "used", count=sum(map(len, activity_tables(study))))
    if proposed := having(study.rows(Flow), "proposal"):
        yield stated("factor.unconfirmed", "met", "confirmed", count=len(proposed))
    else:
        yield stated("factor.unconfirmed", "not_applicable", "no_proposals")
