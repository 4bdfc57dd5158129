"""One loop, cut open at its backward edges, so that only the cuts need a dense solve."""

import bisect
from typing import Any

import numpy as np
from numpy.typing import NDArray

LARGEST_GAIN = 1e9
"""A loop that multiplies its burden by more than this is closed, but for rounding."""

_FLOAT_SWEEPS = 16
"""Up to here, a sweep of floats for each cut is faster than one sweep of arrays."""

_Edges = list[tuple[int, int, float]]


class CutLoop:
    """The edges within one component, as (consumer, supplier, share) by position in it."""

    def __init__(self, size: int, edges: _Edges) -> None:
        self.cuts = sorted({supplier for consumer, supplier, _ in edges if supplier <= consumer})
        """The positions that backward edges lead to."""
        self._size = size
        # What returns to a cut is gathered in a place of its own, after the nodes.
        self._returns = {cut: size + index for index, cut in enumerate(self.cuts)}
        self._edges = [
            (consumer, self._end_of(consumer, supplier), share)
            for consumer, supplier, share in edges
        ]
        self.solvable, self.gain = self._gain()
        """From what arrives at the cuts in one round to what arrives in all rounds."""

    def around(self, inflow: list[float]) -> list[float]:
        """Each node's weight after all rounds, given what arrives from outside."""
        returned = self._sweep(inflow, self._edges)[self._size :]
        inflow = inflow.copy()
        for cut, extra in zip(self.cuts, (self.gain @ returned).tolist(), strict=True):
            inflow[cut] += extra
        return self._sweep(inflow, self._edges)[: self._size]

    def feedback(self, edges: list[tuple[int, int]]) -> list[float]:
        """For edges as (consumer, supplier): the consumer's weight in the supplier's burden."""
        identity = np.eye(len(self.cuts))
        # From each cut on to each node, and from each node back to each cut, in one round.
        onward, back = np.zeros((2, self._size + len(self.cuts), len(self.cuts)))
        onward[self.cuts] = identity
        back[self._size :] = identity
        for consumer, supplier, share in self._edges:
            onward[supplier] += onward[consumer] * share
        for consumer, supplier, share in reversed(self._edges):
            back[consumer] += back[supplier] * share
        arrivals = back @ self.gain.T
        return [
            float(arrivals[self._end_of(consumer, supplier)] @ onward[consumer])
            for consumer, supplier in edges
        ]

    def _end_of(self, consumer: int, supplier: int) -> int:
        """Where an edge leads once the loop is cut open."""
        return supplier if supplier > consumer else self._returns[supplier]

    def _sweep(self, inflow: list[Any], edges: _Edges) -> list[Any]:
        weights = inflow + [0.0] * len(self.cuts)
        for consumer, supplier, share in edges:
            weights[supplier] += weights[consumer] * share
        return weights

    def _gain(self) -> tuple[bool, NDArray[np.float64]]:
        """Whether there is a solution, and (I − R)⁻¹ for the matrix R of one round.

        There is none where the loop uses all that it makes, or credits cancel it.
        """
        identity = np.eye(len(self.cuts))
        uses = [(consumer, end, share) for consumer, end, share in self._edges if share >= 0]
        try:
            with np.errstate(all="ignore"):
                gain = physical = np.linalg.inv(identity - self._round(uses))
                if len(uses) < len(self._edges):
                    gain = np.linalg.inv(identity - self._round(self._edges))
        except np.linalg.LinAlgError:
            return False, identity
        # With no negative entries, the rounds converge exactly when these sums are all positive.
        converges = (physical.sum(axis=1) > 0).all()
        echo = np.abs(np.concatenate([physical.diagonal(), gain.diagonal()]))
        return bool(converges and (echo < LARGEST_GAIN).all()), gain.astype(np.float64)

    def _round(self, edges: _Edges) -> NDArray[np.float64]:
        """What returns to each cut (rows) after one round, for a unit put in at each (columns)."""
        count = len(self.cuts)
        if count <= _FLOAT_SWEEPS:
            return np.array([self._what_returns({cut: 1.0}, edges) for cut in self.cuts]).T
        rows = self._what_returns(dict(zip(self.cuts, np.eye(count), strict=True)), edges)
        return np.array([np.broadcast_to(row, count) for row in rows])

    def _what_returns(self, put_in: dict[int, Any], edges: _Edges) -> list[Any]:
        inflow: list[Any] = [0.0] * self._size
        for cut, amount in put_in.items():
            inflow[cut] = amount
        # Nothing flows before the first node that is fed.
        first = bisect.bisect_left(edges, min(put_in), key=lambda edge: edge[0])
        return self._sweep(inflow, edges[first:])[self._size :]
