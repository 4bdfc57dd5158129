"""What the study finds: the summary, the conclusions and their limits."""

from collections.abc import Iterator

from cfp.base.figures import share, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.advice import best_steps
from cfp.builtin.iso14067.report.conformity import MOST_FINDINGS, limiting_notes
from cfp.builtin.iso14067.report.emission_sources import items_of
from cfp.builtin.iso14067.report.evidence_register import evidence_facts
from cfp.builtin.iso14067.report.factor_limits import factor_caveats
from cfp.builtin.iso14067.report.formatting import (
    at_most,
    bracketed,
    of_product,
    sentences,
    share_of_total,
    stated_value,
    statement,
    with_unit,
)
from cfp.builtin.iso14067.report.interpretation import MOSTLY_ASSUMED, interval
from cfp.builtin.iso14067.report.method_choices import moves_total, other_choices
from cfp.builtin.iso14067.report.scope import period_label
from cfp.builtin.iso14067.report.status_notices import (
    assurance,
    boundary_extent,
    is_partial,
    known_gaps,
    missing_data,
    next_steps,
    points_in_brief,
    secondary_share,
    stages_in,
    verdict_with_counts,
    without_offsets,
)
from cfp.builtin.iso14067.report.totals import (
    other_totals,
    rating_facts,
    stage_chart,
)
from cfp.model.analysis import Uncertainty
from cfp.model.document import Block, Bullets, Facts, Paragraph, ReportRequest, Value
from cfp.model.footprint import Contribution, Footprint, StageState, omitted_stages
from cfp.model.readiness import Readiness
from cfp.model.stages import stage_label
from cfp.model.tiers import tier_shares


def abstract(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    settings = footprint.settings
    key = (
        "interpretation.abstract_of"
        if stated_value(settings, "producer")
        else "interpretation.abstract"
    )
    reference = footprint.study.standard.reference
    assessed = words(
        key, reference=reference, producer=settings.producer, product=footprint.product
    )
    yield Paragraph(sentences(assessed, _total(footprint)))
    facts: list[tuple[Phrase, Value]] = [(words("sections.boundary"), boundary_extent(footprint))]
    if missing := known_gaps(footprint):
        facts.append((words("report.gaps"), sentences(*missing)))
    period = period_label(settings.period) if settings.period else statement(settings, "period")
    facts += [(words("sections.period"), period), *other_totals(footprint)]
    if request.uncertainty:
        facts.append((words("interpretation.interval"), _interval(footprint, request.uncertainty)))
    facts.append((words("data.on_secondary"), secondary_share(footprint)))
    facts += [*rating_facts(footprint), *evidence_facts(footprint), *_verdict(footprint.readiness)]
    facts.append((words("report.assurance"), assurance(footprint)))
    if steps := best_steps(request):
        facts.append((words("levers.best_label"), joined(*steps, between="\n")))
    yield Facts(tuple(facts))
    chart = stage_chart(footprint)
    if len(chart.bars) > 1:
        yield chart


def _verdict(readiness: Readiness) -> Iterator[tuple[Phrase, Value]]:
    yield words("report.self_check"), verdict_with_counts(readiness)
    if steps := next_steps(readiness):
        yield words("readiness.next_steps"), steps
    if readiness.limits:
        yield words("report.limits"), points_in_brief(readiness.limits)


def _interval(footprint: Footprint, spread: Uncertainty) -> Phrase:
    is_assumed = spread.default_share >= MOSTLY_ASSUMED
    basis = words("interpretation.mostly_assumed") if is_assumed else ""
    return bracketed(interval(footprint, spread), basis)


def _total(footprint: Footprint) -> Phrase:
    total = with_unit(footprint, footprint.total)
    key = "interpretation.partial_total" if is_partial(footprint) else "interpretation.total"
    return words(key, unit=of_product(footprint), total=total)


def conclusions(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint

    def sized(kg: float) -> Phrase:
        return bracketed(with_unit(footprint, kg), share_of_total(footprint, kg))

    stage = max(footprint.stages, key=lambda stage: footprint.stages[stage])
    said: list[Phrase] = [_total(footprint)]
    if len(stages_in(footprint, StageState.HAS_DATA)) > 1 and footprint.stages[stage] > 0:
        value = sized(footprint.stages[stage])
        said.append(words("interpretation.largest_stage", stage=stage_label(stage), value=value))
    if items := [item for item in items_of(footprint)[:3] if item.value > 0]:
        together = share_of_total(footprint, sum(item.value for item in items))
        names = [joined(item.label, with_unit(footprint, item.value)) for item in items]
        said.append(words("interpretation.largest", items=names, share=together))
    if credits := [part.value for part in footprint.lines if _is_credit(part)]:
        said.append(words("interpretation.credits", value=with_unit(footprint, sum(credits))))
    yield Paragraph(sentences(*said))
    said = missing_data(footprint)
    if request.uncertainty:
        said.append(
            words("interpretation.within", interval=_interval(footprint, request.uncertainty))
        )
    if others := other_choices(request):
        furthest = max(others, key=lambda other: abs(other.total - footprint.total))
        change = furthest.total - footprint.total
        total = bracketed(
            with_unit(footprint, furthest.total), signed_percent(change, footprint.total)
        )
        if moves_total(footprint, furthest.total):
            said.append(words("interpretation.furthest", name=furthest.name, total=total))
    if said:
        yield Paragraph(sentences(*said))


def _is_credit(part: Contribution) -> bool:
    return part.value < 0 and not part.line.matching_uptake


def limitations(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    said: list[Phrase] = []
    if assumptions := footprint.settings.assumptions:
        said.append(words("interpretation.assumptions", text=assumptions))
    if outside := omitted_stages(footprint):
        said.append(words("interpretation.partial", stages=outside))
    if missing := missing_data(footprint):
        said.append(sentences(*missing))
    if footprint.secondary_share:
        tiers = tier_shares(footprint)
        borrowed, by_spend = tiers["regional"] + tiers["foreign"], tiers["screening"]
        said.append(
            sentences(
                words("interpretation.secondary", share=secondary_share(footprint)),
                words("interpretation.borrowed", share=share(borrowed, 1)) if borrowed else "",
                words("interpretation.by_spend", share=share(by_spend, 1)) if by_spend else "",
            )
        )
    said += at_most([note.message for note in limiting_notes(footprint)], MOST_FINDINGS)
    said += factor_caveats(footprint)
    said.append(sentences(words("interpretation.value_choices"), without_offsets(footprint)))
    said.append(
        sentences(words("interpretation.one_impact"), words("interpretation.method_limits"))
    )
    yield Bullets(tuple(said))


def tracking(request: ReportRequest) -> Iterator[Block]:
    stated = request.footprint.settings.tracking
    yield Paragraph(stated or words("interpretation.tracking"))
