"""Whether a table's reading is proved, confirmed or only proposed.

It is proved where a known layout or the table's arithmetic ties down each column that is counted,
and nothing else had to be assumed. Whatever was assumed is a reservation, which the user is shown.
"""

from collections.abc import Sequence

import attrs

from cfp.sector import Phrase
from cfp_import.ledgers.interpreter.tallies import SourceTable
from cfp_import.ledgers.proof.assumptions import reservations_of
from cfp_import.ledgers.proof.relations import RelationTrial
from cfp_import.ledgers.proposer.proposal import RecipeProposal
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.edits import header_mark
from cfp_import.ledgers.recipes.options import ProofStatus
from cfp_import.translations import words


@attrs.frozen
class ProofResult:
    """A table's status, with what speaks for its reading and what was assumed."""

    status: ProofStatus | None = None
    """None where nothing of the table counts."""
    evidence: tuple[Phrase, ...] = ()
    reservations: tuple[Phrase, ...] = ()


def judge(
    source: SourceTable,
    proposal: RecipeProposal,
    holding: Sequence[RelationTrial],
    decisions: Decisions,
) -> ProofResult:
    """Give a table its status. `holding` are the relations that hold on every line."""
    if not source.counted and not source.layers:
        return ProofResult()
    evidence = []
    if proposal.layout:
        evidence.append(words("proof.layout", title=proposal.layout.title))
    for trial in holding:
        formula = trial.relation.formula(source.recipe.columns)
        evidence.append(words("proof.holds", formula=formula, count=len(trial.held)))
    if source.layers:
        reservations: list[Phrase] = [words("catalogue.unproved_boards")]
    else:
        reservations = reservations_of(source, proposal, holding, decisions)
    distinct = tuple({str(reservation): reservation for reservation in reservations}.values())
    if not distinct:
        return ProofResult(ProofStatus.PROVED, tuple(evidence))
    return ProofResult(_status_by_user(source, distinct[0], decisions), tuple(evidence), distinct)


def _status_by_user(source: SourceTable, reason: Phrase, decisions: Decisions) -> ProofStatus:
    """The user may confirm every table, or one by its name, or one by its name and its header."""
    label = source.table.label
    if label in decisions.disputed:
        return ProofStatus.PROPOSED
    subject = header_mark(source.recipe.columns)
    if decisions.given(Topic.STATUS, label):
        subject = ""
    of_all_tables = decisions.given(Topic.STATUS, "") or ProofStatus.PROPOSED
    return ProofStatus(decisions.decide(Topic.STATUS, label, subject, of_all_tables, reason))
