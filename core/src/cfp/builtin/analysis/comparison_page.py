"""What `cfp compare` shows: first whether the two may be compared, then how they differ."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cfp.base.figures import figure, percent, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.analysis.change_tables import Printed
from cfp.builtin.analysis.comparability import shared_days
from cfp.builtin.iso14067.report.formatting import kg_per_unit
from cfp.builtin.iso14067.report.status_notices import notices
from cfp.model.analysis import rounded
from cfp.model.document import Block, Bullets, Document, Facts, Grid, Paragraph, Section
from cfp.model.footprint import Footprint

if TYPE_CHECKING:
    from cfp.builtin.analysis.comparison_result import Comparison

_MOST_LINES = 15
_SURE = 0.999


def comparison_document(comparison: Comparison) -> Document:
    before, after = comparison.before, comparison.after
    unit = before.study.standard.result_unit
    return Document(
        title=words("comparison.title", before=_side(before), after=_side(after)),
        subtitle=words("analysis.per", unit=unit, per=str(before.declared_unit)),
        notices=tuple(dict.fromkeys((*notices(before), *notices(after)))),
        blocks=(*_conditions(comparison), *_difference(comparison), *_findings(comparison)),
    )


def _side(footprint: Footprint) -> Phrase:
    study = footprint.study
    return joined(footprint.product, study.settings.period, study.file, between=" · ")


def _conditions(comparison: Comparison) -> Iterator[Block]:
    yield Grid(
        caption=words("comparison.conditions"),
        headers=("", "", "A", "B"),
        rows=tuple(
            (words(f"comparison.{c.outcome}"), c.title, c.before, c.after)
            for c in comparison.conditions
        ),
    )
    others = [c for c in comparison.conditions if c.key != "period"]
    for outcome in ("failed", "open"):
        if names := [c.title for c in others if c.outcome == outcome]:
            yield Paragraph(words(f"comparison.some_{outcome}", names=names), "warning")
    if doubt := period_doubt(comparison):
        yield Paragraph(doubt, "warning")


def period_doubt(comparison: Comparison) -> Phrase:
    first, second = (f.study.settings.period for f in (comparison.before, comparison.after))
    if any(c.key == "period" and c.outcome == "met" for c in comparison.conditions):
        return ""
    if first is None or second is None:
        return words("tracking.no_period")
    if days := shared_days(first, second):
        return words("tracking.overlap", days=days)
    return words("tracking.lengths", before=first.days, after=second.days)


def _difference(comparison: Comparison) -> Iterator[Block]:
    before, printed = comparison.before, Printed(comparison)
    per = kg_per_unit(before.study.standard)
    headline = words(
        "comparison.headline",
        before=before.total / per,
        after=comparison.after.total / per,
        difference=printed.size(comparison.difference),
        change=signed_percent(comparison.difference, before.total),
    )
    yield Paragraph(headline, "headline")
    yield from _spread(comparison)
    if printed.changed:
        yield printed.split_table(("A", "B"))
    if comparison.split.caveat:
        yield Paragraph(comparison.split.caveat, "warning")
    labels = "A", "B", words("comparison.difference")
    yield printed.changes_table(words("comparison.by_stage"), comparison.split.stages, labels)
    if largest := printed.largest(_MOST_LINES):
        yield printed.changes_table(words("comparison.by_line"), largest, labels)
    if more := len(printed.changed) - len(largest):
        yield Paragraph(words("comparison.more", count=more), "small")


def _spread(comparison: Comparison) -> Iterator[Block]:
    paired, per = comparison.uncertainty, kg_per_unit(comparison.before.study.standard)
    if paired.probability_lower or paired.probability_higher:
        low, high = (rounded(end / per, paired.sd / per) for end in (paired.p2_5, paired.p97_5))
        yield Facts(
            (
                (words("comparison.probability"), probability(paired.probability_lower)),
                (words("comparison.interval"), words("comparison.range", low=low, high=high)),
                (
                    words("analysis.draws"),
                    words("analysis.run", draws=paired.draws, seed=paired.seed),
                ),
            )
        )
    else:
        yield Paragraph(words("comparison.equal"))
    if paired.caveat:
        yield Paragraph(paired.caveat, "warning")


def probability(share: float) -> str:
    """A sample cannot show certainty."""
    if not 1 - _SURE <= share <= _SURE:
        return f"> {percent(_SURE)}" if share > _SURE else f"< {percent(1 - _SURE)}"
    return f"{figure(round(share * 100, 1))}%"


def _findings(comparison: Comparison) -> Iterator[Block]:
    if comparison.findings:
        items = tuple(
            joined(
                words(f"listing.{f.level}"), f.clause, joined(f.message, f.remedy), between=" · "
            )
            for f in comparison.findings
        )
        yield Section("findings", comparison.before.study.standard.reference, (Bullets(items),))
