"""Which process each tally belongs to."""

import collections
from collections.abc import Sequence

from cfp.extension import render
from cfp.sector import Language, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import Fate, Tally, TargetTable, total_size
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import LEAVE_OUT
from cfp_import.ledgers.text.cells import format_number
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.row_cells import MOST_LISTED, distinct
from cfp_import.translations import words


def assign_processes(tallies: Sequence[Tally], lang: Language, decisions: Decisions) -> list[Tally]:
    """Give each tally its `process`, which is blank where it is open. Return those that count.

    A process needs an output. So departments are processes only where the files say what each of
    them made, and otherwise the plant is one process.
    """
    with_sub_meters = [*tallies, *_sub_meters(tallies)]
    places = distinct(tally.place for tally in with_sub_meters)
    makers = _makers(tallies)
    chosen = {decisions.given(Topic.PROCESS, "", _subject(tally)) for tally in with_sub_meters}
    chosen -= {"", LEAVE_OUT}
    plant = render(words("rows.plant"), lang)
    if len(chosen) == 1:
        (plant,) = chosen
    is_divided = len(chosen) > 1 or (bool(makers) and not chosen)

    for tally in with_sub_meters:
        if not places and not chosen:
            tally.process = plant
        elif is_divided:
            tally.process = _decide_department(tally, makers, decisions)
        else:
            reason = words("reasons.one_process")
            tally.process = decisions.decide(Topic.PROCESS, "", _subject(tally), plant, reason)
    if places and not is_divided:
        decisions.notice("one_process", plant=plant, places=first_few(places, MOST_LISTED))
    counted_places = distinct(
        tally.place for tally in with_sub_meters if tally.process != LEAVE_OUT
    )
    offices = [place for place in counted_places if mentions("names.office", place)]
    if offices:
        decisions.notice("offices", places=offices)

    divided = [part for tally in tallies for part in _split_by_process(tally)]
    for tally in divided:
        # A sub-meter that was taken out of its main meter now counts by itself.
        tally.left_out = Fate.BY_MAPPING if tally.process == LEAVE_OUT else None
    return [tally for tally in divided if not tally.left_out]


def _subject(tally: Tally) -> str:
    return tally.place or tally.name


def _sub_meters(tallies: Sequence[Tally]) -> list[Tally]:
    return [part for tally in tallies for part in tally.parts]


def _decide_department(tally: Tally, makers: Sequence[str], decisions: Decisions) -> str:
    subject = _subject(tally)
    for maker in makers:
        if name_key(subject).startswith(name_key(maker)):
            return decisions.decide(Topic.PROCESS, "", subject, maker, words("reasons.department"))
    problem = words.problem("asking.process", tally.at, name=subject)
    process = decisions.ask(Topic.PROCESS, "", subject, problem)
    if not process:
        tally.notes.append(problem.message)
    return process


def _makers(tallies: Sequence[Tally]) -> list[str]:
    """The departments, where there are several and each has products of its own."""
    places_by_product: dict[str, set[str]] = collections.defaultdict(set)
    for tally in tallies:
        if tally.target is TargetTable.OUTPUTS:
            places_by_product[tally.key].add(tally.place)
    makers = {place for places in places_by_product.values() for place in places}
    if len(makers) < 2 or "" in makers:
        return []
    if any(len(places) > 1 for places in places_by_product.values()):
        return []
    flows = [tally for tally in tallies if tally.target is TargetTable.FLOWS]
    if makers.isdisjoint(tally.place for tally in (*flows, *_sub_meters(flows))):
        return []
    # The longest is first, since a subject belongs to the first name that it starts with.
    return sorted(makers, key=lambda name: (-len(name), name))


def _split_by_process(main: Tally) -> list[Tally]:
    """Take each sub-meter of another process out of its main meter."""
    if not main.parts:
        return [main]
    shares: dict[str, float] = collections.defaultdict(float)
    for part in main.parts:
        shares[part.place] += part.size * main.amount_per_size
    parts = [f"{place} {format_number(amount)}" for place, amount in shares.items()]
    main.notes.append(
        words("rows.main_meter", amount=format_number(main.amount), unit=main.unit, parts=parts)
    )
    apart = [part for part in main.parts if part.process != main.process]
    if not apart:
        return [main]
    rest = main.amount - total_size(apart) * main.amount_per_size
    main.notes.append(words("rows.less", parts=list(dict.fromkeys(part.place for part in apart))))
    if abs(rest) < 1e-9 * main.amount:
        # The sub-meters are the whole of it, but for the error of adding floats.
        rest = 0
    main.amount = rest
    return [*apart, main]
