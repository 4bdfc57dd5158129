"""Which process each tally belongs to."""

from collections.abc import Sequence

from cfp.extension import render
from cfp.sector import Language, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Tally,
    Target,
)
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.text.cells import exact
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words


def settle_processes(tallies: Sequence[Tally], lang: Language, decisions: Decisions) -> list[Tally]:
    """The tallies that count, each with its `process`, which is blank where it is open.

    A process needs an output. So departments are processes only where the files say what each of
    them made, and otherwise the plant is one process.
    """
    everything = [*tallies, *(part for tally in tallies for part in tally.parts)]
    places = list(dict.fromkeys(tally.place for tally in everything if tally.place))
    makers = _makers(tallies)
    given = {decisions.given(Topic.PROCESS, "", _subject(tally)) for tally in everything} - {
        "",
        LEAVE_OUT,
    }
    plant = next(iter(given)) if len(given) == 1 else render(words("rows.plant"), lang)
    is_divided = len(given) > 1 or (bool(makers) and not given)
    for tally in everything:
        subject = _subject(tally)
        if not places and not given:
            process = plant
        elif not is_divided:
            process = decisions.decide(
                Topic.PROCESS, "", subject, plant, words("reasons.one_process")
            )
        elif maker := next((m for m in makers if name_key(subject).startswith(name_key(m))), ""):
            process = decisions.decide(
                Topic.PROCESS, "", subject, maker, words("reasons.department")
            )
        else:
            problem = words.problem("asking.process", tally.at, name=subject)
            process = decisions.ask(Topic.PROCESS, "", subject, problem)
            tally.notes += [] if process else [problem.message]
        tally.process = process
    if places and not is_divided:
        decisions.notice("one_process", plant=plant, places=first_few(places, 12))
    offices = [
        t.place for t in everything if mentions("names.office", t.place) and t.process != LEAVE_OUT
    ]
    if offices:
        decisions.notice("offices", places=list(dict.fromkeys(offices)))
    divided = [part for tally in tallies for part in _divided(tally)]
    for tally in divided:
        tally.left_out = Fate.BY_MAPPING if tally.process == LEAVE_OUT else None
    return [tally for tally in divided if not tally.left_out]


def _subject(tally: Tally) -> str:
    return tally.place or tally.name


def _makers(tallies: Sequence[Tally]) -> list[str]:
    """The departments, where there are several and each has products and inputs of its own."""
    made: dict[str, set[str]] = {}
    for tally in tallies:
        if tally.target is Target.OUTPUTS:
            made.setdefault(name_key(tally.name), set()).add(tally.place)
    makers = {place for places in made.values() for place in places}
    using = {
        t.place for tally in tallies if tally.target is Target.FLOWS for t in (tally, *tally.parts)
    }
    if len(makers) < 2 or "" in makers or any(len(places) > 1 for places in made.values()):
        return []
    return sorted(makers, key=lambda name: (-len(name), name)) if makers & using else []


def _divided(main: Tally) -> list[Tally]:
    """A sub-meter of another process is taken out of the main meter."""
    if not main.parts:
        return [main]
    ratio = main.amount / main.size if main.size else 1
    shares: dict[str, float] = {}
    for part in main.parts:
        shares[part.place] = shares.get(part.place, 0) + part.size * ratio
    listed = [f"{place} {exact(amount)}" for place, amount in shares.items()]
    main.notes.append(
        words("rows.main_meter", amount=exact(main.amount), unit=main.unit, parts=listed)
    )
    apart = [part for part in main.parts if part.process != main.process]
    if not apart:
        return [main]
    rest = main.amount - sum(part.size for part in apart) * ratio
    main.notes.append(words("rows.less", parts=list(dict.fromkeys(part.place for part in apart))))
    main.amount = 0 if abs(rest) < 1e-9 * main.amount else rest
    return [*apart, main]
