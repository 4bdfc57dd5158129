"""What `cfp match` prints."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from cfp.base.figures import percent
from cfp.base.text import Language, Phrase, first_few, render
from cfp.base.translations import words
from cfp.builtin.matching.open_row import OpenRow
from cfp.builtin.matching.partial_study import PartialStudy
from cfp.builtin.matching.reasons import facts_of
from cfp.builtin.matching.search import Candidate
from cfp.model.document import Block, Document, Grid, Paragraph

PROPOSAL_HEADS = ("proposal", "closeness", "facts")
"""The keys of the headers over `proposal_cells`."""
_MOST_SHOWN = 40


def match_document(
    rows: Sequence[OpenRow], unfinished: PartialStudy, study: Path, written: Path | None
) -> Document:
    """The terminal's page. `written` is the file that has the proposals, if one was asked for."""
    proposed = []
    unmatched = []
    waiting = []
    for row in rows:
        share = mass_share_text(row.mass_share)
        if row.unconfirmed:
            waiting.append(row.name)
        elif row.proposal:
            proposed.append((row.name, share, *proposal_cells(row.proposal)))
        else:
            unmatched.append((row.name, share, row.reason))
    open_count = len(proposed) + len(unmatched)

    blocks: list[Block] = []
    if proposed:
        blocks += rows_grid(words("matching.proposed_rows"), PROPOSAL_HEADS, proposed)
    if unmatched:
        blocks += rows_grid(words("matching.open_rows"), ("way",), unmatched)
    if waiting:
        names = first_few(waiting, _MOST_SHOWN)
        blocks.append(Paragraph(words("matching.waiting", count=len(waiting), names=names)))
    if unfinished.unread or unfinished.skipped:
        blocks.append(_warn_of_faults(unfinished))
    if written:
        key = "matching.next" if rows else "matching.next_complete"
        blocks.append(Paragraph(words(key, file=str(written))))
    elif open_count:
        blocks.append(Paragraph(words("matching.next_write", file=str(study))))

    title = words("matching.none_open")
    if open_count:
        title = words("matching.title", proposed=len(proposed), count=open_count)
    return Document(title=title, blocks=tuple(blocks))


def _warn_of_faults(unfinished: PartialStudy) -> Paragraph:
    skipped = len(unfinished.skipped)
    key = "matching.unfinished_unsearched" if skipped else "matching.unfinished"
    return Paragraph(words(key, count=len(unfinished.unread) + skipped, skipped=skipped), "warning")


def proposal_cells(candidate: Candidate) -> tuple[Phrase, ...]:
    """A proposal's name, its closeness and its figure."""
    name = candidate.name
    if candidate.concentration:
        name = words("stand_ins.at_strength", name=name, share=percent(candidate.concentration, 4))
    return name, words(f"matching.{candidate.closeness}"), facts_of(candidate)


def mass_share_text(share: float | None) -> str:
    if share is None:
        return "—"
    return percent(share)


def rows_grid(
    caption: Phrase, heads: Sequence[str], rows: Sequence[tuple[Phrase, ...]]
) -> Iterator[Block]:
    """A table whose rows begin with a name and a share of the mass. A long one is cut short."""
    headers = tuple(words(f"matching.head_{key}") for key in ("name", "mass_share", *heads))
    yield Grid(caption=caption, headers=headers, rows=tuple(rows[:_MOST_SHOWN]), numeric=(1,))
    if len(rows) > _MOST_SHOWN:
        yield Paragraph(words("matching.more", count=len(rows) - _MOST_SHOWN), "small")


def rows_json(rows: Sequence[OpenRow], lang: Language) -> list[dict[str, Any]]:
    """What `cfp match --json` prints."""
    return [_row_json(row, lang) for row in rows]


def _row_json(row: OpenRow, lang: Language) -> dict[str, Any]:
    unit = row.unit.text if row.unit else None
    fields = {
        "table": row.table,
        "name": row.name,
        "kind": row.kind,
        "unit": unit,
        "mass_share": row.mass_share,
        "unconfirmed": row.unconfirmed,
        "proposal": None,
        "reason": render(row.reason, lang),
        "candidates": [_candidate_json(candidate, lang) for candidate in row.candidates],
        "concentration": None,
        "stand_ins": [stand_in.cell(lang) for stand_in in row.stand_ins],
    }
    if row.proposal:
        fields["proposal"] = row.proposal.id
        fields["concentration"] = row.proposal.concentration
    return fields


def _candidate_json(candidate: Candidate, lang: Language) -> dict[str, str]:
    return {
        "id": candidate.id,
        "cell": candidate.cell(lang),
        "factor": str(candidate.factor.quantity),
        "tier": candidate.tier,
        "closeness": candidate.closeness,
    }
