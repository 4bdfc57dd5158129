"""What `cfp match` prints."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from cfp.base.figures import percent
from cfp.base.text import Language, Phrase, first_few, render
from cfp.base.translations import words
from cfp.builtin.matching.open_row import OpenRow
from cfp.builtin.matching.partial_study import UnfinishedStudy
from cfp.builtin.matching.reasons import facts_of
from cfp.builtin.matching.search import Candidate
from cfp.model.document import Block, Document, Grid, Paragraph

_MOST_SHOWN = 40


def match_document(
    rows: Sequence[OpenRow], unfinished: UnfinishedStudy, study: Path, written: Path | None
) -> Document:
    proposed = [(row, row.proposal) for row in rows if row.proposal and not row.unconfirmed]
    left = [row for row in rows if not row.proposal and not row.unconfirmed]
    waiting = [row.name for row in rows if row.unconfirmed]
    blocks: list[Block] = []
    if proposed:
        lines = [(row.name, mass_share(row.mass_share), *proposal_cells(c)) for row, c in proposed]
        blocks += rows_grid(words("matching.proposed_rows"), PROPOSAL_HEADS, lines)
    if left:
        lines = [(row.name, mass_share(row.mass_share), row.reason) for row in left]
        blocks += rows_grid(words("matching.open_rows"), ("way",), lines)
    if waiting:
        names = first_few(waiting, _MOST_SHOWN)
        blocks.append(Paragraph(words("matching.waiting", count=len(waiting), names=names)))
    if unfinished.unread or unfinished.skipped:
        count = len(unfinished.unread) + len(unfinished.skipped)
        key = "matching.unfinished_unsearched" if unfinished.skipped else "matching.unfinished"
        said = words(key, count=count, skipped=len(unfinished.skipped))
        blocks.append(Paragraph(said, "warning"))
    if written:
        key = "matching.next" if rows else "matching.next_complete"
        blocks.append(Paragraph(words(key, file=str(written))))
    elif proposed or left:
        blocks.append(Paragraph(words("matching.next_write", file=str(study))))
    title = words("matching.title", proposed=len(proposed), count=len(proposed) + len(left))
    return Document(
        title=title if proposed or left else words("matching.none_open"), blocks=tuple(blocks)
    )


PROPOSAL_HEADS = ("proposal", "closeness", "facts")


def proposal_cells(candidate: Candidate) -> tuple[Phrase, ...]:
    name = candidate.name
    if candidate.concentration:
        name = words("stand_ins.at_strength", name=name, share=percent(candidate.concentration, 4))
    return name, words(f"matching.{candidate.closeness}"), facts_of(candidate)


def mass_share(share: float | None) -> str:
    return "—" if share is None else percent(share)


def rows_grid(
    caption: Phrase, heads: Sequence[str], lines: Sequence[tuple[Phrase, ...]]
) -> list[Block]:
    """A table whose lines begin with a name and a share of the mass. A long one is cut short."""
    headers = tuple(words(f"matching.head_{key}") for key in ("name", "mass_share", *heads))
    grid = Grid(caption=caption, headers=headers, rows=tuple(lines[:_MOST_SHOWN]), numeric=(1,))
    more = len(lines) - _MOST_SHOWN
    return [grid, Paragraph(words("matching.more", count=more), "small")] if more > 0 else [grid]


def rows_json(rows: Sequence[OpenRow], lang: Language) -> list[dict[str, Any]]:
    return [
        {
            "table": row.table,
            "name": row.name,
            "kind": row.kind,
            "unit": row.unit.text if row.unit else None,
            "mass_share": row.mass_share,
            "unconfirmed": row.unconfirmed,
            "proposal": row.proposal.id if row.proposal else None,
            "reason": render(row.reason, lang),
            "candidates": [
                {
                    "id": c.id,
                    "cell": c.cell(lang),
                    "factor": str(c.factor.quantity),
                    "tier": c.tier,
                    "closeness": c.closeness,
                }
                for c in row.candidates
            ],
            "concentration": row.proposal.concentration if row.proposal else None,
            "stand_ins": [c.cell(lang) for c in row.stand_ins],
        }
        for row in rows
    ]
