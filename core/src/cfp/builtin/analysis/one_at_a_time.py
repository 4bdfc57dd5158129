"""The exact change in the total when one input at a time is 10 % lower and 10 % higher."""

import collections
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from cfp.base.text import Phrase
from cfp.builtin.analysis.evaluator import FIXED, Evaluator
from cfp.builtin.analysis.formula import Formula, LineTerm, Supply
from cfp.builtin.analysis.inputs import UncertainInput, distinct_names
from cfp.builtin.analysis.loops import DOUBLE_BYTES
from cfp.builtin.analysis.sampling import block_size
from cfp.engine.loop import LARGEST_GAIN
from cfp.model.analysis import SWING, Swing

_Uses = list[tuple[int, LineTerm | Supply]]
"""The terms and supplies that an input enters, each with its node."""
_Effect = tuple[float, float]
"""The change in the total with the input lower, and with it higher. NaN if there is no solution."""


class _LoopEdge(NamedTuple):
    amount: UncertainInput
    consumer: int
    supply: Supply


def swings(formula: Formula) -> tuple[tuple[Swing, ...], tuple[Phrase, ...]]:
    """The swings, largest first, and the names of the inputs whose swing has no solution."""
    # The total is linear in most inputs. The others' effects are then put right.
    effects = {
        varied: (-SWING * slope, SWING * slope) for varied, slope in formula.slopes.items() if slope
    }
    nonlinear = {varied: uses for varied, uses in _nonlinear(formula).items() if varied in effects}
    around_loops = dict(_effects_around_loops(formula, nonlinear))
    effects.update(around_loops)
    remaining = [varied for varied in nonlinear if varied not in around_loops]
    effects.update(_effects_by_solving(formula, remaining))

    names = distinct_names(effects)
    solved = []
    unsolved = []
    for varied, (low, high) in effects.items():
        if math.isnan(low + high):
            unsolved.append(varied.name)
        else:
            swing = Swing(name=names[varied], kind=varied.kind, at=varied.at, low=low, high=high)
            solved.append(swing)
    solved.sort(key=lambda swing: -max(abs(swing.low), abs(swing.high)))
    return tuple(solved), tuple(unsolved)


def _nonlinear(formula: Formula) -> dict[UncertainInput, _Uses]:
    """The amounts of links that can multiply themselves: around a loop, or by a second use."""
    link_amounts: set[UncertainInput] = set()
    for supplies in formula.supplies.values():
        for supply in supplies:
            link_amounts.update(supply.inputs)
    if not link_amounts:
        return {}
    uses: dict[UncertainInput, _Uses] = collections.defaultdict(list)
    for node, part in formula.parts():
        for varied in link_amounts.intersection(part.inputs):
            uses[varied].append((node, part))
    group_of = {node: group for group in formula.groups for node in group.nodes}

    def can_multiply_itself(parts: _Uses) -> bool:
        if len({node for node, _ in parts}) > 1:
            return True
        return any(
            isinstance(part, Supply) and group_of[part.supplier] is group_of[node]
            for node, part in parts
        )

    return {varied: parts for varied, parts in uses.items() if can_multiply_itself(parts)}


def _effects_around_loops(
    formula: Formula, nonlinear: dict[UncertainInput, _Uses]
) -> Iterator[tuple[UncertainInput, _Effect]]:
    """An amount that is one edge of a loop without credits needs no second solve.

    By Sherman and Morrison's formula, its linear effect is divided by 1 − change × share × g,
    where g is the consumer's weight in its supplier's burden.
    """
    edges_from: dict[int, list[_LoopEdge]] = collections.defaultdict(list)
    for varied, uses in nonlinear.items():
        node, part = uses[0]
        if len(uses) == 1 and isinstance(part, Supply):
            edges_from[node].append(_LoopEdge(varied, node, part))
    for group in formula.groups:
        edges = [edge for node in group.nodes for edge in edges_from.get(node, ())]
        if not edges or _has_credits(formula, group.nodes):
            continue
        ends = [(edge.consumer, edge.supply.supplier) for edge in edges]
        feedback = formula.system.solver.feedback(group.component, ends)
        for edge, weight in zip(edges, feedback, strict=True):
            linear = SWING * formula.slopes[edge.amount]
            echo = SWING * edge.supply.share * weight
            low = -linear / (1 + echo)
            is_solvable = 1 - echo > 1 / LARGEST_GAIN
            high = linear / (1 - echo) if is_solvable else math.nan
            yield edge.amount, (low, high)


def _has_credits(formula: Formula, nodes: list[int]) -> bool:
    return any(supply.share < 0 for node in nodes for supply in formula.supplies[node])


def _effects_by_solving(
    formula: Formula, inputs: list[UncertainInput]
) -> Iterator[tuple[UncertainInput, _Effect]]:
    if not inputs:
        return
    slots = {varied: slot for slot, varied in enumerate(inputs, FIXED + 1)}
    evaluator = Evaluator(formula, slots, np.float64)
    at_once = block_size(DOUBLE_BYTES * len(inputs) + evaluator.bytes_per_set) // 2
    for start in range(0, len(inputs), at_once):
        batch = inputs[start : start + at_once]
        # Two columns for each input, and a last one for the study as it stands.
        multipliers = np.ones((len(inputs) + 1, 2 * len(batch) + 1))
        for index, varied in enumerate(batch):
            multipliers[slots[varied], 2 * index] = 1 - SWING
            multipliers[slots[varied], 2 * index + 1] = 1 + SWING
        totals = evaluator.totals(multipliers)
        pairs = (totals[:-1] - totals[-1]).reshape(-1, 2).tolist()
        for varied, (low, high) in zip(batch, pairs, strict=True):
            yield varied, (low, high)
