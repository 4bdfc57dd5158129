"""A draft in the terminal: the result, with tables of the rows that it had to fill."""

import collections
import math
from collections.abc import Iterator

import attrs

from cfp.base.figures import figure, share
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import Phrase, first_few, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.missing_factor import Uncounted
from cfp.builtin.matching.drafting import Draft, DraftRow
from cfp.builtin.matching.match_page import (
    PROPOSAL_HEADS,
    mass_share_text,
    proposal_cells,
    rows_grid,
)
from cfp.builtin.matching.reasons import BETWEEN_SENTENCES
from cfp.builtin.matching.search import Candidate
from cfp.cli.language import current_language
from cfp.cli.output import tell
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Bullets, Document, Paragraph, ReportRequest, Section
from cfp.model.footprint import Footprint
from cfp.plugins.discovery import find_plugin

_MOST_CAUTIONS = 20


def draft_document(draft: Draft, footprint: Footprint) -> Document:
    """The result, with the assumptions' sum above its figure and their tables below it."""
    summary, *assumptions = _draft_findings(draft)
    request = ReportRequest(kind="result", footprint=footprint)
    document = find_plugin(draft.study.standard.id).one("cfp_report", Document, request=request)
    # The tables say what the result's own list of assumptions says, in less room.
    blocks = [block for block in document.blocks if not _is_list_of_assumptions(block)]
    blocks += _proposed_rows(draft)
    uncounted = [row for row in draft.rows if row.uncounted]
    if uncounted:
        blocks += _uncounted_rows(uncounted, footprint)
    # Each of the draft's rows has one finding, and these come first.
    others = assumptions[len(draft.rows) :]
    if others:
        items = tuple(
            joined(other.message, other.remedy, between=BETWEEN_SENTENCES) for other in others
        )
        blocks.append(Section("draft", words("draft.other_assumptions"), (Bullets(items),)))
    blocks.append(Paragraph(summary.remedy, "warning"))
    notices = (summary.message, *document.notices)
    return attrs.evolve(document, notices=notices, blocks=tuple(blocks))


def _draft_findings(draft: Draft) -> list[Finding]:
    return [finding for finding in draft.study.findings if finding.rule == "draft"]


def _is_list_of_assumptions(block: Block) -> bool:
    return isinstance(block, Section) and block.key == "draft"


def _proposed_rows(draft: Draft) -> Iterator[Block]:
    proposed = [
        (row.name, mass_share_text(row.mass_share), *proposal_cells(row.proposal))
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


def _may_be_far_off(proposal: Candidate) -> bool:
    is_assumed = proposal.closeness != "same" or proposal.concentration is not None
    return is_assumed and bool(proposal.remarks)


def _uncounted_rows(rows: list[DraftRow], footprint: Footprint) -> Iterator[Block]:
    """The rows that count as nothing, with what each might add where its class can be told."""
    lines_by_name: dict[str, list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        if isinstance(part.line.factor.quantity, Uncounted):
            lines_by_name[name_key(getattr(part.line.row, "name", ""))].append(part)
    added = [row.might_add_to(lines_by_name[name_key(row.name)]) for row in rows]
    table_rows = [
        (row.name, mass_share_text(row.mass_share), row.uncounted, _by_class(row, kg))
        for row, kg in zip(rows, added, strict=True)
    ]
    caption = words("draft.uncounted_rows")
    if not any(added):
        yield from rows_grid(caption, ("why",), [cells[:-1] for cells in table_rows])
        return
    yield from rows_grid(caption, ("why", "might_add"), table_rows)
    together = math.fsum(added)
    text = [
        words("stand_ins.together", kg=figure(together, 2), share=share(together, footprint.total))
    ]
    unclassed = [row.name for row in rows if not row.might_add]
    if unclassed:
        text.append(words("stand_ins.unclassed", names=first_few(unclassed)))
    yield Paragraph(joined(*text, between=BETWEEN_SENTENCES))


def _by_class(row: DraftRow, kg: float) -> Phrase:
    if row.stand_in is None or not kg:
        return "—"
    return words("stand_ins.by_class", kg=figure(kg, 3), name=row.stand_in.name)


def tell_assumptions(draft: Draft) -> None:
    """Print what was assumed beside a catalogue, which has no room for findings."""
    for finding in _draft_findings(draft):
        tell(render(finding.message, current_language()))
