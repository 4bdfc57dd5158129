"""Monte Carlo: the totals of one or more formulas under the same draws of their inputs."""

import collections
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import TypeAlias

import numpy as np

from cfp.base.translations import words
from cfp.builtin.analysis.evaluator import FIXED, Evaluator
from cfp.builtin.analysis.formula import Formula
from cfp.builtin.analysis.inputs import UncertainInput
from cfp.builtin.analysis.lognormal import Lognormals
from cfp.builtin.analysis.loops import Doubles

Progress: TypeAlias = Callable[[int], object]

MOST_DRAWS = 100_000_000
_WORKING_BYTES = 96 * 2**20
_LARGEST_BLOCK = 2048
_SINGLE_BYTES = 4
_WORTH_COPYING = 0.75
"""The last block is cut down to the draws that are left, where they are at most this share."""


def sample(
    formulas: Sequence[Formula],
    combine: Callable[..., Doubles],
    draws: int,
    seed: int,
    progress: Progress | None,
) -> Doubles:
    """`combine` of the formulas' totals, for each draw. NaN where a loop has no solution."""
    if not (isinstance(draws, int | np.integer) and 2 <= draws <= MOST_DRAWS):
        raise words.refusal("analysis.bad_draws", draws=draws, most=f"{MOST_DRAWS:,}")
    if not (isinstance(seed, int | np.integer) and seed >= 0):
        raise words.refusal("analysis.bad_seed", seed=seed)
    results = np.empty(draws)
    done = 0
    for totals in _blocks(formulas, draws, seed):
        block = combine(*totals)
        results[done : done + len(block)] = block
        done += len(block)
        if progress:
            progress(done)
    return results


def _blocks(formulas: Sequence[Formula], draws: int, seed: int) -> Iterator[list[Doubles]]:
    """Each formula's totals, block by block.

    A block's size depends on the formulas alone, so a seed gives the same draws on any machine,
    and a longer run begins with the draws of a shorter one.
    """
    bundles = _bundles(formulas)
    slots = {varied: slot for slot, bundle in enumerate(bundles, FIXED + 1) for varied in bundle}
    evaluators = [Evaluator(formula, slots, np.float32) for formula in formulas]
    working_bytes = max(evaluator.bytes_per_set for evaluator in evaluators)
    size = block_size(_SINGLE_BYTES * len(bundles) + working_bytes)
    multipliers = np.empty((len(bundles) + 1, size), np.float32)
    multipliers[FIXED] = 1
    lognormals = Lognormals(
        out=multipliers[FIXED + 1 :],
        mu=np.array([_joint_mu(bundle) for bundle in bundles], np.float32),
        sigma=np.array([_joint_sigma(bundle) for bundle in bundles], np.float32),
    )
    bits = np.random.SFC64(seed)
    for done in range(0, draws, size):
        lognormals.draw(bits)
        left = draws - done
        block = multipliers
        if left <= size * _WORTH_COPYING:
            # Never a single column, which would be added up in another order.
            block = multipliers[:, : max(2, left)].copy()
        yield [evaluator.totals(block)[:left] for evaluator in evaluators]


def _joint_mu(bundle: list[UncertainInput]) -> float:
    return sum([varied.spread.mu for varied in bundle])


def _joint_sigma(bundle: list[UncertainInput]) -> float:
    return math.hypot(*[varied.spread.sigma for varied in bundle])


def block_size(bytes_per_set: int) -> int:
    """How many sets of multipliers to work on at once."""
    return max(2, min(_LARGEST_BLOCK, _WORKING_BYTES // bytes_per_set))


def _bundles(formulas: Sequence[Formula]) -> list[list[UncertainInput]]:
    """The uncertain inputs, grouped where they only ever occur together.

    A product of independent lognormals is lognormal, so one draw serves a whole bundle.
    """
    uses: dict[UncertainInput, list[int]] = collections.defaultdict(list)
    parts = itertools.chain.from_iterable(formula.parts() for formula in formulas)
    for index, (_, part) in enumerate(parts):
        for varied in part.inputs:
            if varied.spread.sigma:
                uses[varied].append(index)
    bundles: dict[tuple[int, ...], list[UncertainInput]] = collections.defaultdict(list)
    for varied, indices in uses.items():
        bundles[tuple(indices)].append(varied)
    return list(bundles.values())
