"""What the study finds: the summary, the conclusions and their limits."""

from collections.abc import Iterator

import attrs

from cfp.base.figures import share, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.advice import best_steps
from cfp.builtin.iso14067.report.caveats import factor_caveats
from cfp.builtin.iso14067.report.choices import other_choices
from cfp.builtin.iso14067.report.conformity import MOST_FINDINGS, limiting_notes, tally
from cfp.builtin.iso14067.report.interpretation import interval
from cfp.builtin.iso14067.report.items import items_of
from cfp.builtin.iso14067.report.register import evidence_facts
from cfp.builtin.iso14067.report.scope import dates, extent
from cfp.builtin.iso14067.report.shown import (
    at_most,
    bracketed,
    of_product,
    sentences,
    share_of_total,
    statement,
    with_unit,
)
from cfp.builtin.iso14067.report.totals import (
    largest_items,
    other_totals,
    quality_facts,
    secondary_share,
    stage_chart,
)
from cfp.model.document import Block, Bullets, Facts, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint, omitted_stages
from cfp.model.stages import stage_label
from cfp.model.tiers import tier_shares

_SMALLEST_MOVE = 0.005
_SUMMARY_ITEMS = 5


def abstract(request: ReportRequest) -> Iterator[Block]:
    footprint, settings = request.footprint, request.footprint.study.settings
    key = "interpretation.abstract_of" if settings.producer else "interpretation.abstract"
    reference = footprint.study.standard.reference
    assessed = words(
        key, reference=reference, producer=settings.producer, product=footprint.product
    )
    yield Paragraph(sentences(assessed, _total(footprint)))
    period = dates(settings.period) if settings.period else statement(settings, "period")
    facts: list[tuple[Phrase, Value]] = [
        (words("sections.boundary"), extent(footprint)),
        (words("sections.period"), period),
        *other_totals(footprint),
    ]
    if request.uncertainty:
        facts.append((words("interpretation.interval"), interval(footprint, request.uncertainty)))
    facts += [*quality_facts(footprint), *evidence_facts(footprint)]
    facts.append((words("sections.conformity"), tally(footprint)))
    if steps := best_steps(request):
        facts.append((words("levers.best_label"), joined(*steps, between="\n")))
    yield Facts(tuple(facts))
    yield (stages := stage_chart(footprint))
    yield attrs.evolve(largest_items(footprint, _SUMMARY_ITEMS), pareto=False, total=stages.total)


def _total(footprint: Footprint) -> Phrase:
    total = with_unit(footprint, footprint.total)
    return words("interpretation.total", unit=of_product(footprint), total=total)


def conclusions(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint

    def sized(kg: float) -> Phrase:
        return bracketed(with_unit(footprint, kg), share_of_total(footprint, kg))

    stage = max(footprint.stages, key=lambda stage: footprint.stages[stage])
    said = [_total(footprint)]
    if len(footprint.stages) > 1 and footprint.stages[stage] > 0:
        value = sized(footprint.stages[stage])
        said.append(words("interpretation.largest_stage", stage=stage_label(stage), value=value))
    if items := [item for item in items_of(footprint)[:3] if item.value > 0]:
        together = share_of_total(footprint, sum(item.value for item in items))
        names = [joined(item.label, with_unit(footprint, item.value)) for item in items]
        said.append(words("interpretation.largest", items=names, share=together))
    if credits := [part.value for part in footprint.lines if part.value < 0]:
        said.append(words("interpretation.credits", value=with_unit(footprint, sum(credits))))
    yield Paragraph(sentences(*said))
    said = []
    if request.uncertainty:
        said.append(
            words("interpretation.within", interval=interval(footprint, request.uncertainty))
        )
    if others := other_choices(request):
        furthest = max(others, key=lambda other: abs(other.total - footprint.total))
        change = furthest.total - footprint.total
        moves = abs(change) > abs(footprint.total) * _SMALLEST_MOVE
        total = bracketed(
            with_unit(footprint, furthest.total), signed_percent(change, footprint.total)
        )
        key = "interpretation.furthest" if moves else "interpretation.robust"
        said.append(words(key, name=furthest.name, total=total))
    if said:
        yield Paragraph(sentences(*said))


def limitations(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    said: list[Phrase] = []
    if assumptions := footprint.study.settings.assumptions:
        said.append(words("interpretation.assumptions", text=assumptions))
    if outside := omitted_stages(footprint):
        said.append(words("interpretation.partial", stages=outside))
    if footprint.gross:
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
    keys = ("value_choices", "one_impact", "method_limits")
    yield Bullets((*said, *(words(f"interpretation.{key}") for key in keys)))


def tracking(request: ReportRequest) -> Iterator[Block]:
    stated = request.footprint.study.settings.tracking
    yield Paragraph(stated or words("interpretation.tracking"))
