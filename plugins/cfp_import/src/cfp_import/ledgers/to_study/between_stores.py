"""Goods that one store's ledger books out and another's books in, each as 其他 or "other"."""

import collections
from collections.abc import Sequence

from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable, Tally, TargetTable, counted_in
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.text.cells import format_rows
from cfp_import.ledgers.text.vocabulary import mentions


def doubt_moves_between_ledgers(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Raise a doubt where such goods count in both. Within one table they are asked about."""
    sent_by_item = collections.defaultdict(list)
    for tally in counted_in(sources, TargetTable.FLOWS):
        if _is_of_other_type(tally) and tally.amount > 0:
            sent_by_item[tally.key].append(tally)
    if not sent_by_item:
        return
    for source in sources:
        issued = {tally.key for tally in counted_in([source], TargetTable.FLOWS)}
        receipts = (tally for tally in source.tallies if tally.left_out is Fate.RECEIPT)
        for receipt in filter(_is_of_other_type, receipts):
            for sent in sent_by_item[receipt.key]:
                is_same_time = not sent.months or not sent.months.keys().isdisjoint(receipt.months)
                if sent.source is not source and receipt.key in issued and is_same_time:
                    decisions.doubt(
                        "between_ledgers",
                        sent.at,
                        name=sent.name,
                        rows=format_rows(sent.rows),
                        other=source.table.label,
                    )


def _is_of_other_type(tally: Tally) -> bool:
    return mentions("movements.other", tally.line.movement)
