"""Purchases, sales, plans and stock, beside the records of what really was."""

from collections.abc import Sequence

import attrs

from cfp.sector import Library, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import Fate, Source, Tally, Target
from cfp_import.ledgers.proposer.record_kind import is_weighbridge
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import ASIDE, Holds
from cfp_import.ledgers.text.names import CARRIERS, kind_by_name
from cfp_import.translations import words

_ANSWERS = {
    Holds.PURCHASES: (Holds.CONSUMPTION, Holds.LEAVE_OUT),
    Holds.SALES: (Holds.OUTPUTS, Holds.LEAVE_OUT),
    Holds.PLAN: (Holds.CONSUMPTION, Holds.OUTPUTS, Holds.LEAVE_OUT),
    Holds.STOCK: (Holds.LEAVE_OUT,),
}


def settle_asides(sources: Sequence[Source], library: Library, decisions: Decisions) -> None:
    counted = [tally for source in sources if source.holds not in ASIDE for tally in source.counted]
    names = {name_key(tally.name) for tally in counted}
    has_materials = any(t.target is Target.FLOWS and not _is_energy(t, library) for t in counted)
    for source in sources:
        if source.holds not in ASIDE:
            continue
        lacking = [tally for tally in source.counted if name_key(tally.name) not in names]
        label = source.table.label
        what = words(f"layouts.{source.holds}")
        if counted and (not lacking or source.holds is Holds.STOCK):
            decisions.decide(Topic.HOLDS, label, "", LEAVE_OUT, what)
            source.leave_out(Fate(source.holds))
            continue
        if source.holds is Holds.PURCHASES and lacking:
            is_energy = all(_is_energy(tally, library) for tally in lacking)
            if is_energy or is_weighbridge(source.table):
                _count_purchases(source, lacking, decisions)
                continue

        is_only_record = source.holds is Holds.PURCHASES and bool(lacking) and not has_materials
        if not lacking and not source.tallies and Fate.OUTSIDE in source.fates.values():
            continue
        key = "asking.aside" if source.tallies else "asking.aside_alone"
        if is_only_record:
            key = "asking.only_purchases"
        problem = words.problem(
            key,
            source.table.at,
            what=what,
            names=first_few(tally.name for tally in lacking or source.tallies),
        )
        offered = _ANSWERS[source.holds]
        decisions.ask(Topic.HOLDS, label, "", problem, blocking=not is_only_record, offered=offered)
        if is_only_record:
            decisions.doubts.append(problem)
            _count_purchases(source, lacking, decisions)
        else:
            source.leave_out(Fate.OPEN)

    names = {name_key(tally.name) for source in sources for tally in source.counted}
    received = (
        t.name for s in sources for t in s.tallies if t.left_out is Fate.RECEIPT and t.amount
    )
    if unissued := [name for name in dict.fromkeys(received) if name_key(name) not in names]:
        decisions.notice("never_issued", names=first_few(unissued, 20))


def _is_energy(tally: Tally, library: Library) -> bool:
    return tally.is_metered or kind_by_name(tally.name, library) in CARRIERS


def _count_purchases(source: Source, lacking: Sequence[Tally], decisions: Decisions) -> None:
    """Where no table says what was used of an item, what was bought of it stands in."""
    for tally in set(source.counted).difference(lacking):
        tally.left_out = Fate.PURCHASES
    source.recipe = attrs.evolve(source.recipe, holds=Holds.CONSUMPTION)
    if stocked := [tally.name for tally in lacking if not tally.is_metered]:
        decisions.notice("purchases", source.table.at, names=first_few(stocked))
