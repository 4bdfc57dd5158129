"""The result in the terminal."""

from collections.abc import Iterator

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import headline
from cfp.builtin.iso14067.report.status_notices import missing_data, next_steps, status_notices
from cfp.builtin.iso14067.report.totals import (
    breakdown_grids,
    hotspot_facts,
    largest_items,
    other_totals,
    quality_facts,
    stage_chart,
    supplier_asks,
)
from cfp.model.document import Block, Bullets, Document, Facts, Paragraph, Section
from cfp.model.footprint import Footprint
from cfp.model.readiness import Readiness

_MOST_ITEMS = 6


def result_document(footprint: Footprint) -> Document:
    """What `cfp calc` prints: the total, its largest parts, the findings and the verdict."""
    blocks: tuple[Block, ...] = (
        Paragraph(_marked_headline(footprint), "headline"),
        Facts((*other_totals(footprint, grid_mix=True), *quality_facts(footprint))),
        stage_chart(footprint),
        *(Paragraph(gap) for gap in missing_data(footprint)),
        largest_items(footprint, _MOST_ITEMS),
        *breakdown_grids(footprint),
        Section("hotspots", words("sections.hotspots"), (hotspot_facts(footprint),)),
        *supplier_asks(footprint),
        *_findings(footprint),
        _verdict(footprint.readiness),
    )
    period = footprint.settings.period
    about = (
        footprint.study.standard.reference,
        period and str(period),
        footprint.characterization.gwp100.name,
    )
    return Document(
        title=footprint.product,
        subtitle=joined(*about, between=" · "),
        notices=status_notices(footprint),
        blocks=blocks,
    )


def _marked_headline(footprint: Footprint) -> Phrase:
    """The total says itself that it is an estimate or a draft, as it may be copied alone."""
    total = headline(footprint)
    if footprint.is_estimate:
        total = words("quotes.marked", text=total)
    if footprint.is_draft:
        total = words("report.draft_total", total=total)
    return total


def _findings(footprint: Footprint) -> Iterator[Section]:
    """What a draft assumes, and then the other findings."""
    assumed = []
    others = []
    for finding in footprint.findings:
        if finding.rule == "draft":
            assumed.append(finding.message)
        else:
            others.append((words(f"listing.{finding.level}"), finding.message))
    if assumed:
        yield Section("draft", words("report.assumed"), (Bullets(tuple(assumed)),))
    if others:
        hint = Paragraph(words("report.run_check"), "small")
        yield Section("findings", words("listing.findings"), (Facts(tuple(others)), hint))


def _verdict(readiness: Readiness) -> Section:
    blocks: list[Block] = [Paragraph(readiness.tally)]
    steps = next_steps(readiness)
    if steps:
        blocks.append(Facts(((words("readiness.next_steps"), steps),)))
    return Section("verdict", readiness.headline, tuple(blocks))
