"""Products that are only a step towards another, and so must take no share of the inputs."""

import collections
import re
from collections.abc import Sequence

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Source,
    Tally,
    Target,
)
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Effect, Kind
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.kinds import is_made_here
from cfp_import.translations import words

_CHAINS = ("aluminium", "anode", "board", "cloth", "paper", "sheets", "cement", "steel")
"""The keys of ledger_chains.toml."""
_STOCK_CHANGE = 0.02
"""Issues this close to the output are the whole of it."""
_LARGE_STOCK_CHANGE = 0.2
"""The same, where the issues are known to be to production and none is sold."""


def drop_own_issues(sources: Sequence[Source], decisions: Decisions) -> None:
    """Where the mapping leaves out a product, the issues that it covers are no purchase."""
    made: dict[tuple[str, object], float] = collections.defaultdict(float)
    for tally in (t for source in sources for t in source.tallies if t.is_declined_output):
        made[name_key(tally.name), tally.family] += tally.size
    issued = collections.defaultdict(list)
    for tally in (
        t for source in sources if made for t in source.counted if t.kind is Kind.MATERIAL
    ):
        issued[name_key(tally.name), tally.family].append(tally)
    for key, size in made.items():
        if issued[key] and sum(tally.size for tally in issued[key]) <= size * (1 + _STOCK_CHANGE):
            decisions.notice("intermediate", name=issued[key][0].name)
            for tally in issued[key]:
                tally.left_out = Fate.INTERMEDIATE


def settle_intermediates(tallies: Sequence[Tally], decisions: Decisions) -> list[Tally]:
    """The tallies that still count. Between processes, the study links such a product itself."""
    made: dict[tuple[str, str], list[Tally]] = {}
    issued: dict[tuple[str, str], list[Tally]] = {}
    for tally in tallies:
        if tally.target is not Target.TRANSPORT and tally.name:
            found = made if tally.target is Target.OUTPUTS else issued
            found.setdefault((tally.process, name_key(tally.name)), []).append(tally)
    final = [own[0] for key, own in made.items() if key not in issued and not is_made_here(own[0])]
    processes = {tally.process for tally in final}
    ends = {
        (tally.process, chain): tally.name
        for tally in final
        for chain in _CHAINS
        if mentions(f"chains.ends.{chain}", _stem(tally.name))
    }
    for key, own in made.items():
        if key[0] in processes:
            _settle(own, issued.get(key, []), ends, decisions)
    return [tally for tally in tallies if not tally.left_out]


def _settle(
    made: list[Tally], issued: list[Tally], ends: dict[tuple[str, str], str], decisions: Decisions
) -> None:
    first = made[0]
    name, size = first.name, sum(tally.size for tally in made)
    used = sum(tally.size for tally in issued if tally.family == first.family)
    is_used_up = bool(issued) and abs(used - size) <= _STOCK_CHANGE * size
    is_issued_to_work = all(tally.line.effect is Effect.ISSUE for tally in issued)
    if issued and is_issued_to_work and name_key(name) not in _sold(first):
        is_used_up |= abs(used - size) <= _LARGE_STOCK_CHANGE * size
    chains = (chain for chain in _CHAINS if mentions(f"chains.steps.{chain}", _stem(name)))
    end = next(filter(None, (ends.get((first.process, chain)) for chain in chains)), "")
    if is_used_up or is_made_here(first) or (issued and _is_never_sold(first)):
        value = decisions.decide(Topic.OUTPUT, "", name, LEAVE_OUT, words("reasons.intermediate"))
    elif end and not issued:
        problem = words.problem("asking.intermediate", first.at, name=name, other=end)
        value = decisions.ask(
            Topic.OUTPUT, "", name, problem, blocking=True, offered=("output", LEAVE_OUT)
        )
    else:
        return
    if value == LEAVE_OUT:
        decisions.notice("intermediate", name=name)
        first.source.reservations.append(words("notices.intermediate", name=name))
        for tally in (*made, *issued):
            tally.left_out = Fate.INTERMEDIATE


def _is_never_sold(product: Tally) -> bool:
    """Only a ledger that records the sales of other products can show that."""
    sold = _sold(product)
    return bool(sold) and name_key(product.name) not in sold


def _sold(product: Tally) -> set[str]:
    return {
        name_key(t.name) for t in product.source.tallies if t.left_out is Fate.SALE and t.amount
    }


def _stem(name: str) -> str:
    """Without a size or a grade after it."""
    return re.sub(r"\s*\(.*|\s+[\dA-Z][\dA-Z.*×x/-]*$", "", name)
