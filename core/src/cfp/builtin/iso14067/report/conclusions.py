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
    of_product,
    sentences,
    share_of_total,
    stated_value,
    with_detail,
    with_unit,
)
from cfp.builtin.iso14067.report.interpretation import MOSTLY_ASSUMED, interval
from cfp.builtin.iso14067.report.method_choices import moves_total, other_choices
from cfp.builtin.iso14067.report.scope import stated_period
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
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Bullets, Facts, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint, StageState, omitted_stages
from cfp.model.readiness import Readiness
from cfp.model.stages import stage_label
from cfp.model.tiers import tier_shares

_MOST_ITEMS = 3


def abstract(request: ReportRequest) -> Iterator[Block]:
    """The summary, which stands between the cover and the contents."""
    footprint = request.footprint
    settings = footprint.settings
    has_producer = stated_value(settings, "producer")
    key = "interpretation.abstract_of" if has_producer else "interpretation.abstract"
    assessed = words(
        key,
        reference=footprint.study.standard.reference,
        producer=settings.producer,
        product=footprint.product,
    )
    yield Paragraph(sentences(assessed, _total(footprint)))
    yield Facts(tuple(_key_facts(request)))
    chart = stage_chart(footprint)
    if len(chart.bars) > 1:
        yield chart


def _key_facts(request: ReportRequest) -> Iterator[tuple[Phrase, Value]]:
    footprint = request.footprint
    yield words("sections.boundary"), boundary_extent(footprint)
    if missing := known_gaps(footprint):
        yield words("report.gaps"), sentences(*missing)
    yield words("sections.period"), stated_period(footprint.settings)
    yield from other_totals(footprint)
    if request.uncertainty:
        yield words("interpretation.interval"), _interval(footprint, request.uncertainty)
    yield words("data.on_secondary"), secondary_share(footprint)
    yield from rating_facts(footprint)
    yield from evidence_facts(footprint)
    yield from _verdict(footprint.readiness)
    yield words("report.assurance"), assurance(footprint)
    if steps := best_steps(request):
        yield words("levers.best_label"), joined(*steps, between="\n")


def _verdict(readiness: Readiness) -> Iterator[tuple[Phrase, Value]]:
    yield words("report.self_check"), verdict_with_counts(readiness)
    if steps := next_steps(readiness):
        yield words("readiness.next_steps"), steps
    if readiness.limits:
        yield words("report.limits"), points_in_brief(readiness.limits)


def _interval(footprint: Footprint, spread: Uncertainty) -> Phrase:
    if spread.default_share >= MOSTLY_ASSUMED:
        return with_detail(interval(footprint, spread), words("interpretation.mostly_assumed"))
    return interval(footprint, spread)


def _total(footprint: Footprint) -> Phrase:
    total = with_unit(footprint, footprint.total)
    if is_partial(footprint):
        return words("interpretation.partial_total", unit=of_product(footprint), total=total)
    return words("interpretation.total", unit=of_product(footprint), total=total)


def conclusions(request: ReportRequest) -> Iterator[Block]:
    """Where the footprint lies, and then how far it can be relied on."""
    yield Paragraph(sentences(*_main_results(request.footprint)))
    if reservations := list(_reservations(request)):
        yield Paragraph(sentences(*reservations))


def _main_results(footprint: Footprint) -> Iterator[Phrase]:
    yield _total(footprint)
    stage, kg = max(footprint.stages.items(), key=lambda pair: pair[1])
    if len(stages_in(footprint, StageState.HAS_DATA)) > 1 and kg > 0:
        value = with_detail(with_unit(footprint, kg), share_of_total(footprint, kg))
        yield words("interpretation.largest_stage", stage=stage_label(stage), value=value)
    largest = [item for item in items_of(footprint)[:_MOST_ITEMS] if item.value > 0]
    if largest:
        together = share_of_total(footprint, sum(item.value for item in largest))
        names = [joined(item.label, with_unit(footprint, item.value)) for item in largest]
        yield words("interpretation.largest", items=names, share=together)
    credits = [part.value for part in footprint.lines if _is_credit(part)]
    if credits:
        yield words("interpretation.credits", value=with_unit(footprint, sum(credits)))


def _reservations(request: ReportRequest) -> Iterator[Phrase]:
    footprint = request.footprint
    yield from missing_data(footprint)
    if request.uncertainty:
        yield words("interpretation.within", interval=_interval(footprint, request.uncertainty))
    others = other_choices(request)
    if not others:
        return
    furthest = max(others, key=lambda other: abs(other.total - footprint.total))
    if moves_total(footprint, furthest.total):
        change = signed_percent(furthest.total - footprint.total, footprint.total)
        total = with_detail(with_unit(footprint, furthest.total), change)
        yield words("interpretation.furthest", name=furthest.name, total=total)


def _is_credit(part: Contribution) -> bool:
    return part.value < 0 and not part.line.matching_uptake


def limitations(request: ReportRequest) -> Iterator[Block]:
    """The assumptions, and all that limits the use of the result (ISO 14067 annex A)."""
    footprint = request.footprint
    points = limits_of_scope(footprint)
    if missing := missing_data(footprint):
        points.append(sentences(*missing))
    if footprint.secondary_share:
        points.append(_secondary_data(footprint))
    points += at_most([note.message for note in limiting_notes(footprint)], MOST_FINDINGS)
    points += factor_caveats(footprint)
    points += limits_of_method(footprint)
    yield Bullets(tuple(points))


def limits_of_scope(footprint: Footprint) -> list[Phrase]:
    """The user's assumptions, and the stages that are outside the boundary."""
    points: list[Phrase] = []
    if assumptions := footprint.settings.assumptions:
        points.append(words("interpretation.assumptions", text=assumptions))
    if outside := omitted_stages(footprint):
        points.append(words("interpretation.partial", stages=outside))
    return points


def limits_of_method(footprint: Footprint) -> list[Phrase]:
    """The limits that every carbon footprint has."""
    return [
        sentences(words("interpretation.value_choices"), without_offsets(footprint)),
        sentences(words("interpretation.one_impact"), words("interpretation.method_limits")),
    ]


def _secondary_data(footprint: Footprint) -> Phrase:
    tiers = tier_shares(footprint)
    phrases = [words("interpretation.secondary", share=secondary_share(footprint))]
    if borrowed := tiers["regional"] + tiers["foreign"]:
        phrases.append(words("interpretation.borrowed", share=share(borrowed, 1)))
    if by_spend := tiers["screening"]:
        phrases.append(words("interpretation.by_spend", share=share(by_spend, 1)))
    return sentences(*phrases)


def tracking(request: ReportRequest) -> Iterator[Block]:
    """What the user says of tracking the footprint over time, or else how it can be done."""
    stated = request.footprint.settings.tracking
    yield Paragraph(stated or words("interpretation.tracking"))
