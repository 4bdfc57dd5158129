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
from cfp.builtin.analysis.inputs import Input
from cfp.builtin.analysis.lognormal import Lognormals
from cfp.builtin.analysis.loops import Row

Progress: TypeAlias = Callable[[int], object]

MOST_DRAWS = 100_000_000
_WORKING_BYTES = 96 * 2**20
_LARGEST_BLOCK = 2048


def sample(
    formulas: Sequence[Formula],
    combine: Callable[..., Row],
    draws: int,
    seed: int,
    progress: Progress | None,
) -> Row:
    """`combine` of the formulas' totals, for each draw. NaN where a loop has no solution."""
    if not (isinstance(draws, int | np.integer) and 2 <= draws <= MOST_DRAWS):
        raise words.refusal("analysis.bad_draws", draws=draws, most=f"{MOST_DRAWS:,}")
    if not (isinstance(seed, int | np.integer) and seed >= 0):
        raise words.refusal("analysis.bad_seed", seed=seed)
    results, done = np.empty(draws), 0
    for totals in _blocks(formulas, draws, seed):
        block = combine(*totals)
        results[done : done + len(block)] = block
        done += len(block)
        if progress:
            progress(done)
    return results


def _blocks(formulas: Sequence[Formula], draws: int, seed: int) -> Iterator[list[Row]]:
    """The totals, block by block. A block's size depends on the formulas alone, so a seed gives
    the same draws on any machine, and a longer run begins with the draws of a shorter one."""
    bundles = _bundles(formulas)
    slots = {varied: slot for slot, bundle in enumerate(bundles, FIXED + 1) for varied in bundle}
    mu = np.array([sum([i.spread.mu for i in bundle]) for bundle in bundles], np.float32)
    sigma = np.array([math.hypot(*[i.spread.sigma for i in b]) for b in bundles], np.float32)
    evaluators = [Evaluator(formula, slots, np.float32) for formula in formulas]
    size = block_size(4 * len(bundles) + max(e.bytes_per_set for e in evaluators))
    multipliers = np.empty((len(bundles) + 1, size), np.float32)
    multipliers[FIXED] = 1
    lognormals, bits = Lognormals(multipliers[FIXED + 1 :], mu, sigma), np.random.SFC64(seed)
    for done in range(0, draws, size):
        lognormals.draw(bits)
        # Most of a block is not worth copying, and a single column would add up in another order.
        left = draws - done
        wanted = multipliers if left > size * 0.75 else multipliers[:, : max(2, left)].copy()
        yield [evaluator.totals(wanted)[:left] for evaluator in evaluators]


def block_size(bytes_per_set: int) -> int:
    """How many sets of multipliers to work on at once."""
    return max(2, min(_LARGEST_BLOCK, _WORKING_BYTES // bytes_per_set))


def _bundles(formulas: Sequence[Formula]) -> list[list[Input]]:
    """The uncertain inputs, grouped where they only ever occur together.

    A product of independent lognormals is lognormal, so one draw serves a whole bundle.
    """
    uses: dict[Input, list[int]] = collections.defaultdict(list)
    for index, (_, part) in enumerate(itertools.chain(*(f.parts() for f in formulas))):
        for varied in part.inputs:
            if varied.spread.sigma:
                uses[varied].append(index)
    bundles: dict[tuple[int, ...], list[Input]] = collections.defaultdict(list)
    for varied, indices in uses.items():
        bundles[tuple(indices)].append(varied)
    return list(bundles.values())
