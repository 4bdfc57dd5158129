"""Solving one loop for many sets of shares at once. Arrays have the sets on their last axis."""

from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cfp.builtin.analysis.formula import NodeGroup
from cfp.engine.loop import LARGEST_GAIN

Doubles: TypeAlias = NDArray[np.float64]

DOUBLE_BYTES = 8

_MOST_CUTS_ELIMINATED = 48
"""With more cuts, going round the loop until nothing changes is less work than elimination."""
_MOST_ROUNDS = 400
_CONVERGED = 1e-10
_ELIMINATION_BYTES = 64 * 2**20


class _InnerEdge(NamedTuple):
    """An edge between two nodes of the loop."""

    number: int
    supplier: int
    is_backward: bool
    """Whether it leads back to a cut, and so ends a round."""


class SampledLoop:
    """A loop that is cut open at a few nodes, so that one round can be followed from end to end.

    `edges` are the consumer and the supplier of each edge that starts in the group.
    """

    def __init__(self, group: NodeGroup, edges: list[tuple[int, int]]) -> None:
        self._cuts = group.cuts
        self._size = len(group.nodes)
        self._is_tangled = len(group.cuts) > _MOST_CUTS_ELIMINATED
        floats_per_node = 2 if self._is_tangled else len(group.cuts)
        self.floats_per_set = self._size * floats_per_node
        position = {node: index for index, node in enumerate(group.nodes)}
        self._inner: dict[int, list[_InnerEdge]] = {node: [] for node in group.nodes}
        for number, (consumer, supplier) in enumerate(edges):
            if supplier in position:
                is_backward = position[supplier] <= position[consumer]
                self._inner[consumer].append(_InnerEdge(number, supplier, is_backward))
        self._inner_numbers = [edge.number for inner in self._inner.values() for edge in inner]

    def echoes(self, inflow: Mapping[int, Doubles], shares: Doubles) -> dict[int, Doubles]:
        """What comes back to each cut in all rounds together. NaN where there is no solution."""
        if self._is_tangled:
            echoes = self._solve_tangled(inflow, shares)
        else:
            echoes = self._solve_by_elimination(inflow, shares)
        return dict(zip(self._cuts, echoes, strict=True))

    def _has_credits(self, shares: Doubles) -> bool:
        # Multipliers are positive, so a share has the same sign in every set.
        return bool((shares[self._inner_numbers, 0] < 0).any())

    def _solve_tangled(self, inflow: Mapping[int, Doubles], shares: Doubles) -> Doubles:
        """By rounds, and by elimination for the few sets that do not converge."""
        echoes = self._solve_by_rounds(inflow, shares)
        is_doubtful = np.isnan(echoes).any(axis=0)
        if self._has_credits(shares):
            everywhere = dict.fromkeys(self._cuts, np.ones(shares.shape[1]))
            without_credits = self._solve_by_rounds(everywhere, np.maximum(shares, 0))
            is_doubtful |= np.isnan(without_credits).any(axis=0)
        doubtful = np.flatnonzero(is_doubtful)
        at_once = 1 + _ELIMINATION_BYTES // (DOUBLE_BYTES * self._size * len(self._cuts))
        for start in range(0, len(doubtful), at_once):
            sets = doubtful[start : start + at_once]
            arriving = {node: weight[sets] for node, weight in inflow.items()}
            echoes[:, sets] = self._solve_by_elimination(arriving, shares[:, sets])
        return echoes

    def _solve_by_rounds(self, inflow: Mapping[int, Doubles], shares: Doubles) -> Doubles:
        """Add up round after round. NaN for a set that does not converge."""
        echoes = np.zeros((len(self._cuts), shares.shape[1]))
        arriving = {node: inflow[node].copy() for node in self._inner if node in inflow}
        for _ in range(_MOST_ROUNDS):
            returned = np.zeros_like(echoes)
            returning = dict(zip(self._cuts, returned, strict=True))
            for node, edges in self._inner.items():
                weight = arriving.pop(node, None)
                if weight is not None:
                    _pass_along(edges, weight, shares, onward=arriving, back=returning)
            echoes += returned
            converged = np.abs(returned).sum(axis=0) <= _CONVERGED * np.abs(echoes).sum(axis=0)
            if converged.all():
                break
            arriving = returning
        return np.where(converged & np.isfinite(echoes).all(axis=0), echoes, np.nan)

    def _solve_by_elimination(self, inflow: Mapping[int, Doubles], shares: Doubles) -> Doubles:
        echoes, pivots = _eliminate(self._one_round(inflow, shares))
        if self._has_credits(shares):
            # Credits must not hide that the loop itself uses more than it makes.
            _, physical = _eliminate(self._one_round({}, np.maximum(shares, 0)))
            pivots = np.minimum(np.abs(pivots), physical)
        is_solvable = (pivots > 1 / LARGEST_GAIN).all(axis=0)
        echoes[:, ~is_solvable] = np.nan
        return echoes

    def _one_round(self, inflow: Mapping[int, Doubles], shares: Doubles) -> Doubles:
        """What one round returns to each cut: for a unit put in at each cut, then for `inflow`."""
        size = len(self._cuts)
        sets = shares.shape[1]
        returned = np.zeros((size, size + 1, sets))
        returning = dict(zip(self._cuts, returned, strict=True))
        weights = {cut: np.zeros((size + 1, sets)) for cut in self._cuts}
        for index, cut in enumerate(self._cuts):
            weights[cut][index] = 1
        for node, edges in self._inner.items():
            weight = weights.pop(node)
            if node in inflow:
                weight[-1] += inflow[node]
            _pass_along(edges, weight, shares, onward=weights, back=returning)
        return returned


def _pass_along(
    edges: list[_InnerEdge],
    weight: Doubles,
    shares: Doubles,
    *,
    onward: dict[int, Doubles],
    back: dict[int, Doubles],
) -> None:
    for number, supplier, is_backward in edges:
        weights = back if is_backward else onward
        pass_on(weights, supplier, weight * shares[number])


def pass_on(weights: dict[int, Doubles], node: int, flow: Doubles) -> None:
    """Add to a node's weight, in place."""
    if node in weights:
        weights[node] += flow
    else:
        weights[node] = flow


def _eliminate(system: Doubles) -> tuple[Doubles, Doubles]:
    """Solve x = R·x + c, given as [R | c], by Gaussian elimination. Also return the pivots.

    Where R has no negative entry, the rounds of the loop converge exactly when every pivot is
    positive, and no rows need swapping.
    """
    size = len(system)
    pivots = np.empty((size, system.shape[-1]))
    for row in range(size):
        rest = row + 1
        pivots[row] = 1 - system[row, row]
        system[row, rest:] /= pivots[row]
        system[rest:, rest:] += system[rest:, row, None] * system[row, rest:]
    solution = system[:, -1]
    for row in range(size - 1, 0, -1):
        solution[:row] += system[:row, row] * solution[row]
    return solution, pivots
