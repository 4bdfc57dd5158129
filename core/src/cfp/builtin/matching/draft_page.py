"""A draft in the terminal: the result, with tables of the rows that it had to fill."""

import collections
import math
from collections.abc import Iterator

import attrs

from cfp.base.figures import figure, share
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase, first_few, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.missing_factor import Uncounted
from cfp.builtin.matching.drafting import Draft, DraftRow
from cfp.builtin.matching.match_page import PROPOSAL_HEADS, mass_share, proposal_cells, rows_grid
from cfp.builtin.matching.reasons import SENTENCES
from cfp.builtin.matching.search import Candidate
from cfp.cli.language import current_language
from cfp.cli.output import tell
from cfp.model.document import Block, Bullets, Document, Paragraph, ReportRequest, Section
from cfp.model.footprint import Footprint
from cfp.plugins.discovery import find_plugin

_MOST_CAUTIONS = 20


def draft_document(draft: Draft, footprint: Footprint) -> Document:
    """The result, with the assumptions' sum above its figure and their tables below it."""
    summary, *assumed = [f for f in draft.study.findings if f.rule == "draft"]
    request = ReportRequest(kind="result", footprint=footprint)
    document = find_plugin(draft.study.standard.id).one("cfp_report", Document, request=request)
    # The tables say what the result's own list of assumptions says, in less room.
    result = (b for b in document.blocks if not (isinstance(b, Section) and b.key == "draft"))
    blocks = (*result, *_tables(draft, footprint, assumed), Paragraph(summary.remedy, "warning"))
    return attrs.evolve(document, notices=(summary.message, *document.notices), blocks=blocks)


def _tables(draft: Draft, footprint: Footprint, assumed: list[Finding]) -> Iterator[Block]:
    proposed = [
        (row.name, mass_share(row.mass_share), *proposal_cells(row.proposal))
        for row in draft.rows
        if row.proposal
    ]
    if proposed:
        yield from rows_grid(words("draft.proposed_rows"), PROPOSAL_HEADS, proposed)
    # The figure is read at once, so what may put it far off cannot wait for `cfp match`.
    cautions = [
        words("rendering.named_value", name=row.name, value=row.proposal.remarks[0])
        for row in draft.rows[:_MOST_CAUTIONS]
        if row.proposal and _may_be_far_off(row.proposal)
    ]
    if cautions:
        yield Bullets(tuple(cautions))
    if uncounted := [row for row in draft.rows if row.uncounted]:
        yield from _uncounted(uncounted, footprint)
    if others := assumed[len(draft.rows) :]:
        said = tuple(joined(f.message, f.remedy, between=SENTENCES) for f in others)
        yield Section("draft", words("draft.other_assumptions"), (Bullets(said),))


def _may_be_far_off(proposal: Candidate) -> bool:
    is_assumed = proposal.closeness != "same" or proposal.concentration is not None
    return is_assumed and bool(proposal.remarks)


def _uncounted(rows: list[DraftRow], footprint: Footprint) -> Iterator[Block]:
    """With what each might add to the declared unit, where its class can be told."""
    shares: dict[Place, float] = collections.defaultdict(float)
    for part in footprint.lines:
        if isinstance(part.line.factor.quantity, Uncounted):
            shares[part.at] += part.share
    added = [math.fsum(kg * shares[at] for at, kg in row.might_add.items()) for row in rows]
    lines = [
        (row.name, mass_share(row.mass_share), row.uncounted, _by_class(row, kg))
        for row, kg in zip(rows, added, strict=True)
    ]
    caption = words("draft.uncounted_rows")
    if not any(added):
        yield from rows_grid(caption, ("why",), [line[:-1] for line in lines])
        return
    yield from rows_grid(caption, ("why", "might_add"), lines)
    together = math.fsum(added)
    said = [
        words("stand_ins.together", kg=figure(together, 2), share=share(together, footprint.total))
    ]
    if unclassed := [row.name for row in rows if not row.might_add]:
        said.append(words("stand_ins.unclassed", names=first_few(unclassed)))
    yield Paragraph(joined(*said, between=SENTENCES))


def _by_class(row: DraftRow, kg: float) -> Phrase:
    if row.stand_in is None or not kg:
        return "—"
    return words("stand_ins.by_class", kg=figure(kg, 3), name=row.stand_in.name)


def tell_assumptions(draft: Draft) -> None:
    """Beside a catalogue, which has no room for findings."""
    for finding in draft.study.findings:
        if finding.rule == "draft":
            tell(render(finding.message, current_language()))
