"""The result in the terminal."""

from cfp.base.text import joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import headline
from cfp.builtin.iso14067.report.status_notices import missing_data, next_steps, notices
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
    settings = footprint.settings
    total = headline(footprint)
    if footprint.is_estimate:
        total = words("quotes.marked", text=total)
    if footprint.is_draft:
        total = words("report.draft_total", total=total)
    blocks: list[Block] = [
        Paragraph(total, "headline"),
        Facts((*other_totals(footprint, grid_mix=True), *quality_facts(footprint))),
        stage_chart(footprint),
        *(Paragraph(gap) for gap in missing_data(footprint)),
        largest_items(footprint, _MOST_ITEMS),
        *breakdown_grids(footprint),
        Section("hotspots", words("sections.hotspots"), (hotspot_facts(footprint),)),
        *supplier_asks(footprint),
    ]
    if assumed := tuple(f.message for f in footprint.findings if f.rule == "draft"):
        blocks.append(Section("draft", words("report.assumed"), (Bullets(assumed),)))
    if findings := [finding for finding in footprint.findings if finding.rule != "draft"]:
        said = Facts(tuple((words(f"listing.{f.level}"), f.message) for f in findings))
        more = Paragraph(words("report.run_check"), "small")
        blocks.append(Section("findings", words("listing.findings"), (said, more)))
    blocks.append(_verdict(footprint.readiness))
    about = (
        footprint.study.standard.reference,
        settings.period and str(settings.period),
        footprint.characterization.gwp100.name,
    )
    return Document(
        title=footprint.product,
        subtitle=joined(*about, between=" · "),
        notices=notices(footprint),
        blocks=tuple(blocks),
    )


def _verdict(readiness: Readiness) -> Section:
    blocks: list[Block] = [Paragraph(readiness.tally)]
    if steps := next_steps(readiness):
        blocks.append(Facts(((words("readiness.next_steps"), steps),)))
    return Section("verdict", readiness.headline, tuple(blocks))
