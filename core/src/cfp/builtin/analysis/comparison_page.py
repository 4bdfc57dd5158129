"""What `cfp compare` shows: first whether the two may be compared, then how they differ."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cfp.base.figures import figure, percent, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.analysis.change_tables import RoundedComparison
from cfp.builtin.analysis.comparability import shared_days
from cfp.builtin.iso14067.report.formatting import kg_per_unit
from cfp.builtin.iso14067.report.status_notices import status_notices
from cfp.model.analysis import round_to_spread
from cfp.model.document import Block, Bullets, Document, Facts, Grid, Paragraph, Section
from cfp.model.footprint import Footprint

if TYPE_CHECKING:
    from cfp.builtin.analysis.comparison_result import Comparison

_MOST_LINES = 15
_SURE = 0.999


def comparison_document(comparison: Comparison) -> Document:
    """The terminal's page of a comparison."""
    before = comparison.before
    after = comparison.after
    unit = before.study.standard.result_unit
    return Document(
        title=words("comparison.title", before=_side(before), after=_side(after)),
        subtitle=words("analysis.per", unit=unit, per=str(before.declared_unit)),
        notices=tuple(dict.fromkeys((*status_notices(before), *status_notices(after)))),
        blocks=(*_conditions(comparison), *_difference(comparison), *_findings(comparison)),
    )


def _side(footprint: Footprint) -> Phrase:
    study = footprint.study
    return joined(footprint.product, study.settings.period, study.file, between=" · ")


def _conditions(comparison: Comparison) -> Iterator[Block]:
    rows = [
        (
            words(f"comparison.{condition.outcome}"),
            condition.title,
            condition.before,
            condition.after,
        )
        for condition in comparison.conditions
    ]
    headers = ("", "", "A", "B")
    yield Grid(caption=words("comparison.conditions"), headers=headers, rows=tuple(rows))
    for outcome in ("failed", "open"):
        names = condition_titles(comparison, outcome)
        if names:
            yield Paragraph(words(f"comparison.some_{outcome}", names=names), "warning")
    doubt = period_doubt(comparison)
    if doubt:
        yield Paragraph(doubt, "warning")


def condition_titles(comparison: Comparison, outcome: str) -> list[Phrase]:
    """The conditions with this outcome, but for the period, which has a sentence of its own."""
    return [
        condition.title
        for condition in comparison.conditions
        if condition.outcome == outcome and condition.key != "period"
    ]


def period_doubt(comparison: Comparison) -> Phrase:
    """Why the two periods may not be compared, or a blank where they may."""
    outcomes = {condition.key: condition.outcome for condition in comparison.conditions}
    if outcomes.get("period") == "met":
        return ""
    first = comparison.before.study.settings.period
    second = comparison.after.study.settings.period
    if first is None or second is None:
        return words("tracking.no_period")
    days = shared_days(first, second)
    if days:
        return words("tracking.overlap", days=days)
    return words("tracking.lengths", before=first.days, after=second.days)


def _difference(comparison: Comparison) -> Iterator[Block]:
    before = comparison.before
    figures = RoundedComparison(comparison)
    per = kg_per_unit(before.study.standard)
    headline = words(
        "comparison.headline",
        before=before.total / per,
        after=comparison.after.total / per,
        difference=figures.size(comparison.difference),
        change=signed_percent(comparison.difference, before.total),
    )
    yield Paragraph(headline, "headline")
    yield from _spread(comparison)
    if figures.changed:
        yield figures.split_table(("A", "B"))
    if comparison.split.caveat:
        yield Paragraph(comparison.split.caveat, "warning")
    labels = ("A", "B", words("comparison.difference"))
    yield figures.changes_table(words("comparison.by_stage"), comparison.split.stages, labels)
    largest = figures.largest(_MOST_LINES)
    if largest:
        yield figures.changes_table(words("comparison.by_line"), largest, labels)
    unlisted = len(figures.changed) - len(largest)
    if unlisted:
        yield Paragraph(words("comparison.more", count=unlisted), "small")


def _spread(comparison: Comparison) -> Iterator[Block]:
    paired = comparison.uncertainty
    if paired.probability_lower or paired.probability_higher:
        per = kg_per_unit(comparison.before.study.standard)
        low = round_to_spread(paired.p2_5 / per, paired.sd / per)
        high = round_to_spread(paired.p97_5 / per, paired.sd / per)
        facts = (
            (words("comparison.probability"), probability_text(paired.probability_lower)),
            (words("comparison.interval"), words("comparison.range", low=low, high=high)),
            (words("analysis.draws"), words("analysis.run", draws=paired.draws, seed=paired.seed)),
        )
        yield Facts(facts)
    else:
        yield Paragraph(words("comparison.equal"))
    if paired.caveat:
        yield Paragraph(paired.caveat, "warning")


def probability_text(share: float) -> str:
    """A share of the draws as a percentage. It is never 0 or 100: a sample shows no certainty."""
    if share > _SURE:
        return f"> {percent(_SURE)}"
    if share < 1 - _SURE:
        return f"< {percent(1 - _SURE)}"
    return f"{figure(round(share * 100, 1))}%"


def _findings(comparison: Comparison) -> Iterator[Block]:
    items = []
    for finding in comparison.findings:
        level = words(f"listing.{finding.level}")
        text = joined(finding.message, finding.remedy)
        items.append(joined(level, finding.clause, text, between=" · "))
    if items:
        title = comparison.before.study.standard.reference
        yield Section("findings", title, (Bullets(tuple(items)),))
