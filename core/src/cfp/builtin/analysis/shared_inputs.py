"""Which inputs of two studies are one and the same number, and so err together."""

import collections
from collections.abc import Hashable

from cfp.base.names import name_key
from cfp.builtin.analysis.comparability import shared_days
from cfp.builtin.analysis.inputs import Input, Inputs, measurement_of, name_of
from cfp.engine.system import System
from cfp.model.inventory import Line, Link


def paired_inputs(first: System, second: System) -> tuple[Inputs, Inputs]:
    """Shared are a factor with one key and spread, and an amount that is the same in both."""
    # A factor that both use is as old for one as for the other, so that it is drawn once.
    ours, theirs = Inputs(second.study), Inputs(second.study)
    known = _fingerprinted(first, ours)
    if _are_apart(first, second):
        # Each period has its own readings, even if they are equal. An estimate may serve both.
        known = {key: one for key, one in known.items() if one.item.row.data != "primary"}
    same = {
        amount: known[fingerprint]
        for fingerprint, amount in _fingerprinted(second, theirs).items()
        if fingerprint in known
    }
    theirs.amounts = {key: same.get(amount, amount) for key, amount in theirs.amounts.items()}
    for key in ours.factors.keys() & theirs.factors.keys():
        if ours.factors[key].spread == theirs.factors[key].spread:
            theirs.factors[key] = ours.factors[key]
    return ours, theirs


def _are_apart(first: System, second: System) -> bool:
    """Whether the two are of periods with no day in common."""
    before = first.study.settings.period
    after = second.study.settings.period
    return before is not None and after is not None and not shared_days(before, after)


def _fingerprinted(system: System, inputs: Inputs) -> dict[Hashable, Input]:
    """Fill `inputs`, and key each amount by what it is. Rows that repeat are numbered."""
    for node in system.network.nodes:
        for line in node.lines:
            inputs.of_line(line)
        for edge in node.edges:
            if edge.link:
                inputs.of_amount(edge.link)
    seen: collections.Counter[Hashable] = collections.Counter()
    found: dict[Hashable, Input] = {}
    for amount in inputs.amounts.values():
        fingerprint = (_described(amount.item), amount.spread)
        seen[fingerprint] += 1
        found[fingerprint, seen[fingerprint]] = amount
    return found


def _described(item: Line | Link) -> Hashable:
    row, amount = item.row, item.amount
    names = (row.process, row.product or "", row.month or "", str(name_of(item)))
    size = f"{amount.value * amount.unit.scale:.12g}"
    return row.table.name, *map(name_key, names), measurement_of(item), size, amount.unit.dimension
