"""Whether a table's reading is proved, confirmed or only proposed.

It is proved where a known layout or the table's arithmetic ties down each column that is counted,
and nothing else had to be assumed. Whatever was assumed is a reservation, which the user is shown.
"""

import enum
from collections.abc import Sequence

import attrs

from cfp.sector import Phrase
from cfp_import.ledgers.interpreter.tallies import Source
from cfp_import.ledgers.proof.assumptions import reservations_of
from cfp_import.ledgers.proof.relations import Outcome
from cfp_import.ledgers.proposer.proposal import Proposal
from cfp_import.ledgers.recipes.choices import Decisions, Topic
from cfp_import.ledgers.recipes.edits import header_mark
from cfp_import.translations import words


class Status(enum.StrEnum):
    """How far a table's reading can be relied on, the surest first."""

    PROVED = "proved"
    CONFIRMED = "confirmed"
    PROPOSED = "proposed"

    @property
    def label(self) -> Phrase:
        """In the user's words."""
        return words(f"options.{self}")


@attrs.frozen
class Judgement:
    status: Status | None = None
    """None where nothing of the table counts."""
    evidence: tuple[Phrase, ...] = ()
    reservations: tuple[Phrase, ...] = ()


def judge(
    source: Source, proposal: Proposal, holding: Sequence[Outcome], decisions: Decisions
) -> Judgement:
    """`holding` are the relations that hold on every line."""
    if not source.counted and not source.layers:
        return Judgement()
    evidence = [words("proof.layout", title=proposal.layout.title)] if proposal.layout else []
    for outcome in holding:
        formula = outcome.relation.formula(source.recipe.columns)
        evidence.append(words("proof.holds", formula=formula, count=len(outcome.held)))
    if source.layers:
        reservations: list[Phrase] = [words("catalogue.unproved_boards")]
    else:
        reservations = reservations_of(source, proposal, holding, decisions)
    distinct = tuple({str(reservation): reservation for reservation in reservations}.values())
    if not distinct:
        return Judgement(Status.PROVED, tuple(evidence))

    label = source.table.label
    subject = header_mark(source.recipe.columns)
    if decisions.given(Topic.STATUS, label):
        subject = ""
    found = (
        Status.CONFIRMED if decisions.given(Topic.STATUS, "") == "confirmed" else Status.PROPOSED
    )
    status = decisions.decide(Topic.STATUS, label, subject, found, distinct[0])
    return Judgement(Status(status), tuple(evidence), distinct)
