"""Purchases, sales, plans and stock, beside the records of what really was."""

from collections.abc import Sequence

import attrs

from cfp.sector import Library, first_few
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
    leave_out,
    tallies_in,
)
from cfp_import.ledgers.proposer.record_kind import is_weighbridge
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import MOST_NAMED, Decisions
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.recipes.recipe import SIDE_RECORDS, TableContents
from cfp_import.ledgers.text.names import CARRIERS, kind_by_name
from cfp_import.translations import words

_ANSWERS = {
    TableContents.PURCHASES: (TableContents.CONSUMPTION, TableContents.LEAVE_OUT),
    TableContents.SALES: (TableContents.OUTPUTS, TableContents.LEAVE_OUT),
    TableContents.PLAN: (TableContents.CONSUMPTION, TableContents.OUTPUTS, TableContents.LEAVE_OUT),
    TableContents.STOCK: (TableContents.LEAVE_OUT,),
}


def decide_side_records(
    sources: Sequence[SourceTable], library: Library, decisions: Decisions
) -> None:
    """Leave out each side record, let it stand in for a real one, or ask about it."""
    recorded = counted_in(source for source in sources if source.holds not in SIDE_RECORDS)
    names = {tally.key for tally in recorded}
    flows = (tally for tally in recorded if tally.target is TargetTable.FLOWS)
    has_materials = any(not _is_energy(tally, library) for tally in flows)
    for source in sources:
        if source.holds not in SIDE_RECORDS:
            continue
        unrecorded = [tally for tally in source.counted if tally.key not in names]
        if recorded and (not unrecorded or source.holds is TableContents.STOCK):
            reason = words(f"layouts.{source.holds}")
            decisions.decide(Topic.HOLDS, source.table.label, "", LEAVE_OUT, reason)
            source.leave_out(Fate(source.holds))
            continue
        if not source.tallies and Fate.OUTSIDE in source.fates.values():
            continue

        has_purchases = source.holds is TableContents.PURCHASES and bool(unrecorded)
        if has_purchases and _are_used_as_bought(source, unrecorded, library):
            _count_purchases(source, unrecorded, decisions)
        elif has_purchases and not has_materials:
            _ask(source, "asking.only_purchases", unrecorded, decisions, blocking=False)
            _count_purchases(source, unrecorded, decisions)
        else:
            key = "asking.aside" if source.tallies else "asking.aside_alone"
            _ask(source, key, unrecorded or source.tallies, decisions, blocking=True)
            source.leave_out(Fate.OPEN)
    _notice_never_issued(sources, decisions)


def _are_used_as_bought(source: SourceTable, purchases: Sequence[Tally], library: Library) -> bool:
    """Energy and what comes over a weighbridge seldom have any other record."""
    return is_weighbridge(source.table) or all(_is_energy(tally, library) for tally in purchases)


def _ask(
    source: SourceTable, key: str, items: Sequence[Tally], decisions: Decisions, *, blocking: bool
) -> None:
    problem = words.problem(
        key,
        source.table.at,
        what=words(f"layouts.{source.holds}"),
        names=first_few(tally.name for tally in items),
    )
    decisions.ask(
        Topic.HOLDS,
        source.table.label,
        "",
        problem,
        blocking=blocking,
        offered=_ANSWERS[source.holds],
        marks_study=True,
    )


def _notice_never_issued(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    counted = {tally.key for tally in counted_in(sources)}
    receipts = [tally for tally in tallies_in(sources) if tally.left_out is Fate.RECEIPT]
    unissued = [tally.name for tally in receipts if tally.amount and tally.key not in counted]
    if unissued:
        decisions.notice("never_issued", names=first_few(list(dict.fromkeys(unissued)), MOST_NAMED))


def _is_energy(tally: Tally, library: Library) -> bool:
    return tally.is_metered or kind_by_name(tally.name, library) in CARRIERS


def _count_purchases(
    source: SourceTable, unrecorded: Sequence[Tally], decisions: Decisions
) -> None:
    """Where no table says what was used of an item, what was bought of it stands in."""
    leave_out(set(source.counted).difference(unrecorded), Fate.PURCHASES)
    source.recipe = attrs.evolve(source.recipe, holds=TableContents.CONSUMPTION)
    stocked = [tally.name for tally in unrecorded if not tally.is_metered]
    if stocked:
        decisions.notice("purchases", source.table.at, names=first_few(stocked))
