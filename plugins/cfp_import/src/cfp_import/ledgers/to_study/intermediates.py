"""Products that are only a step towards another, and so must take no share of the inputs."""

import collections
import re
from collections.abc import Mapping, Sequence

from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
    leave_out,
    tallies_in,
    total_size,
)
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import LEAVE_OUT, OUTPUT
from cfp_import.ledgers.recipes.recipe import FlowKind, LineEffect
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.ledgers.to_study.kinds import is_made_here
from cfp_import.translations import words

_CHAINS = ("aluminium", "anode", "board", "cloth", "paper", "sheets", "cement", "steel")
"""The keys of ledger_chains.toml."""
_STOCK_CHANGE = 0.02
"""Issues this close to the output are the whole of it."""
_LARGE_STOCK_CHANGE = 0.2
"""The same, where the issues are known to be to production and none is sold."""


def drop_own_issues(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Where the mapping leaves out a product, the issues that it covers are no purchase."""
    made: dict[object, float] = collections.defaultdict(float)
    for tally in tallies_in(sources):
        if tally.is_declined_output:
            made[tally.key, tally.family] += tally.size
    if not made:
        return
    issued: dict[object, list[Tally]] = collections.defaultdict(list)
    for tally in counted_in(sources):
        if tally.kind is FlowKind.MATERIAL:
            issued[tally.key, tally.family].append(tally)
    for item, size in made.items():
        issues = issued[item]
        if issues and total_size(issues) <= size * (1 + _STOCK_CHANGE):
            decisions.notice("intermediate", name=issues[0].name)
            leave_out(issues, Fate.INTERMEDIATE)


def drop_intermediates(tallies: Sequence[Tally], decisions: Decisions) -> list[Tally]:
    """Leave out what a process makes and uses itself, and return the tallies that still count.

    Between processes, the study links such a product itself.
    """
    made: dict[tuple[str, str], list[Tally]] = {}
    issued: dict[tuple[str, str], list[Tally]] = {}
    for tally in tallies:
        if tally.target is not TargetTable.TRANSPORT and tally.name:
            by_item = made if tally.target is TargetTable.OUTPUTS else issued
            by_item.setdefault((tally.process, tally.key), []).append(tally)
    unissued = [outputs[0] for item, outputs in made.items() if item not in issued]
    final_products = [product for product in unissued if not is_made_here(product)]

    ends_by_process: dict[str, dict[str, str]] = {}
    for product in final_products:
        ends = ends_by_process.setdefault(product.process, {})
        for chain in _CHAINS:
            if mentions(f"chains.ends.{chain}", _stem(product.name)):
                ends[chain] = product.name
    for item, outputs in made.items():
        process = outputs[0].process
        if process in ends_by_process:
            _decide_product(outputs, issued.get(item, []), ends_by_process[process], decisions)
    return [tally for tally in tallies if not tally.left_out]


def _decide_product(
    outputs: list[Tally], issues: list[Tally], ends: Mapping[str, str], decisions: Decisions
) -> None:
    """`ends` names, for each chain of steps, the process's product that stands at its end."""
    product = outputs[0]
    name = product.name
    end = _end_of_chain(name, ends)
    if is_made_here(product) or _is_used_up(outputs, issues):
        value = decisions.decide(Topic.OUTPUT, "", name, LEAVE_OUT, words("reasons.intermediate"))
    elif end and not issues:
        problem = words.problem("asking.intermediate", product.at, name=name, other=end)
        value = decisions.ask(
            Topic.OUTPUT, "", name, problem, blocking=True, offered=(OUTPUT, LEAVE_OUT)
        )
    else:
        return
    if value == LEAVE_OUT:
        decisions.notice("intermediate", name=name)
        product.source.reservations.append(words("notices.intermediate", name=name))
        leave_out((*outputs, *issues), Fate.INTERMEDIATE)


def _end_of_chain(name: str, ends: Mapping[str, str]) -> str:
    """The product towards which this one is usually a step, or a blank."""
    for chain in _CHAINS:
        if chain in ends and mentions(f"chains.steps.{chain}", _stem(name)):
            return ends[chain]
    return ""


def _is_used_up(outputs: Sequence[Tally], issues: Sequence[Tally]) -> bool:
    if not issues:
        return False
    product = outputs[0]
    sold = {
        tally.key
        for tally in product.source.tallies
        if tally.left_out is Fate.SALE and tally.amount
    }
    if sold and product.key not in sold:
        # The ledger records the sales of other products, and none of this one.
        return True
    tolerance = _STOCK_CHANGE
    if not sold and all(tally.line.effect is LineEffect.ISSUE for tally in issues):
        tolerance = _LARGE_STOCK_CHANGE
    made = total_size(outputs)
    used = total_size(tally for tally in issues if tally.family == product.family)
    return abs(used - made) <= tolerance * made


def _stem(name: str) -> str:
    """Without a size or a grade after it."""
    return re.sub(r"\s*\(.*|\s+[\dA-Z][\dA-Z.*×x/-]*$", "", name)
