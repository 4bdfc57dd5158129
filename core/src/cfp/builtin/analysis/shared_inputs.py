"""Which inputs of two studies are one and the same number, and so err together."""

import collections
from collections.abc import Hashable

from cfp.base.names import name_key
from cfp.builtin.analysis.comparability import shared_days
from cfp.builtin.analysis.inputs import InputRegistry, UncertainInput, measurement_of, name_of
from cfp.engine.system import System
from cfp.model.inventory import Line, Link


def paired_inputs(first: System, second: System) -> tuple[InputRegistry, InputRegistry]:
    """Each study's inputs, of which the two share some.

    They share a factor that has one key and spread in both, and an amount that is the same.
    """
    # A factor that both use is as old for one as for the other, so that it is drawn once.
    old = InputRegistry(second.study)
    new = InputRegistry(second.study)
    shareable = _amounts_by_fingerprint(first, old)
    if _are_apart(first, second):
        # Each period has its own readings, even if they are equal. An estimate may serve both.
        shareable = {
            fingerprint: amount
            for fingerprint, amount in shareable.items()
            if amount.item.row.data != "primary"
        }
    twins = {
        amount: shareable[fingerprint]
        for fingerprint, amount in _amounts_by_fingerprint(second, new).items()
        if fingerprint in shareable
    }
    new.amounts = {key: twins.get(amount, amount) for key, amount in new.amounts.items()}
    for key in old.factors.keys() & new.factors.keys():
        if old.factors[key].spread == new.factors[key].spread:
            new.factors[key] = old.factors[key]
    return old, new


def _are_apart(first: System, second: System) -> bool:
    """Whether the two are of periods with no day in common."""
    before = first.study.settings.period
    after = second.study.settings.period
    return before is not None and after is not None and not shared_days(before, after)


def _amounts_by_fingerprint(
    system: System, inputs: InputRegistry
) -> dict[Hashable, UncertainInput]:
    """Fill `inputs`, and key each amount by what it is. Rows that repeat are numbered."""
    for node in system.network.nodes:
        for line in node.lines:
            inputs.of_line(line)
        for edge in node.edges:
            if edge.link:
                inputs.of_amount(edge.link)
    seen: collections.Counter[Hashable] = collections.Counter()
    amounts: dict[Hashable, UncertainInput] = {}
    for amount in inputs.amounts.values():
        fingerprint = (_describe_amount(amount.item), amount.spread)
        seen[fingerprint] += 1
        amounts[fingerprint, seen[fingerprint]] = amount
    return amounts


def _describe_amount(item: Line | Link) -> Hashable:
    row = item.row
    amount = item.amount
    names = (row.process, row.product or "", row.month or "", str(name_of(item)))
    size = f"{amount.value * amount.unit.scale:.12g}"  # Rounded, so that 1 t equals 1,000 kg.
    return row.table.name, *map(name_key, names), measurement_of(item), size, amount.unit.dimension
