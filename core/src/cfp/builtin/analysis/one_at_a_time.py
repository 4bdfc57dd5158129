"""The exact change in the total when one input at a time is 10 % lower and 10 % higher."""

import collections
import math
from collections.abc import Iterator

import numpy as np

from cfp.base.text import Phrase
from cfp.builtin.analysis.evaluator import FIXED, Evaluator
from cfp.builtin.analysis.formula import Formula, Supply, Term
from cfp.builtin.analysis.inputs import Input, distinct_names
from cfp.builtin.analysis.sampling import block_size
from cfp.engine.loop import LARGEST_GAIN
from cfp.model.analysis import SWING, Swing

_Uses = list[tuple[int, Term | Supply]]


def swings(formula: Formula) -> tuple[tuple[Swing, ...], tuple[Phrase, ...]]:
    """The swings, largest first, and the names of the inputs whose swing has no solution."""
    changes = {i: (-SWING * slope, SWING * slope) for i, slope in formula.slopes.items() if slope}
    nonlinear = {varied: uses for varied, uses in _nonlinear(formula).items() if varied in changes}
    looped = dict(_around_loops(formula, nonlinear))
    changes.update(looped)
    changes.update(_solved_again(formula, [i for i in nonlinear if i not in looped]))
    names = distinct_names(changes)
    solved = [
        Swing(name=names[varied], kind=varied.kind, at=varied.at, low=low, high=high)
        for varied, (low, high) in changes.items()
        if not math.isnan(low + high)
    ]
    solved.sort(key=lambda swing: -max(abs(swing.low), abs(swing.high)))
    return tuple(solved), tuple(i.name for i, change in changes.items() if math.isnan(sum(change)))


def _nonlinear(formula: Formula) -> dict[Input, _Uses]:
    """The amounts of links that can multiply themselves: around a loop, or by a second use."""
    group_of = {node: group for group in formula.groups for node in group.nodes}
    links = {i for supplies in formula.supplies.values() for one in supplies for i in one.inputs}
    uses: dict[Input, _Uses] = collections.defaultdict(list)
    for node, part in formula.parts() if links else ():
        for varied in links.intersection(part.inputs):
            uses[varied].append((node, part))
    return {
        varied: parts
        for varied, parts in uses.items()
        if len({node for node, _ in parts}) > 1
        or any(isinstance(p, Supply) and group_of[p.supplier] is group_of[n] for n, p in parts)
    }


def _around_loops(
    formula: Formula, nonlinear: dict[Input, _Uses]
) -> Iterator[tuple[Input, tuple[float, float]]]:
    """An amount that is one edge of a loop without credits needs no second solve.

    By Sherman and Morrison's formula, its linear effect is divided by 1 − change × share × g,
    where g is the consumer's weight in its supplier's burden.
    """
    single: dict[int, list[tuple[Input, int, Supply]]] = collections.defaultdict(list)
    for varied, ((node, part), *others) in nonlinear.items():
        if not others and isinstance(part, Supply):
            single[node].append((varied, node, part))
    for group in formula.groups:
        found = [one for node in group.nodes for one in single.get(node, ())]
        if found and all(s.share >= 0 for node in group.nodes for s in formula.supplies[node]):
            edges = [(node, supply.supplier) for _, node, supply in found]
            feedback = formula.system.solver.feedback(group.component, edges)
            for (varied, _, supply), weight in zip(found, feedback, strict=True):
                linear, echo = SWING * formula.slopes[varied], SWING * supply.share * weight
                high = linear / (1 - echo) if 1 - echo > 1 / LARGEST_GAIN else math.nan
                yield varied, (-linear / (1 + echo), high)


def _solved_again(
    formula: Formula, inputs: list[Input]
) -> Iterator[tuple[Input, tuple[float, float]]]:
    if not inputs:
        return
    slots = {varied: slot for slot, varied in enumerate(inputs, FIXED + 1)}
    evaluator = Evaluator(formula, slots, np.float64)
    at_once = block_size(8 * len(inputs) + evaluator.bytes_per_set) // 2
    for start in range(0, len(inputs), at_once):
        batch = inputs[start : start + at_once]
        # Two columns for each input, and a last one for the study as it stands.
        multipliers = np.ones((len(inputs) + 1, 2 * len(batch) + 1))
        for index, varied in enumerate(batch):
            multipliers[slots[varied], 2 * index : 2 * index + 2] = 1 - SWING, 1 + SWING
        totals = evaluator.totals(multipliers)
        pairs = (totals[:-1] - totals[-1]).reshape(-1, 2).tolist()
        yield from zip(batch, map(tuple, pairs), strict=True)
