"""Solving the linear model: a node's burden is its own lines plus shares of other nodes' burdens.

The nodes are put in an order in which each comes before those it draws on, so most of the model
needs one sweep and no matrix. A loop is cut at the few edges that point backwards, and only a
dense system of that size is solved: a ring of 10,000 processes is one equation.
"""

import heapq
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cfp.engine.ordering import Suppliers, components

LARGEST_GAIN = 1e9
"""A loop that multiplies its burden by more than this is closed, but for rounding."""

_FEW_CUTS = 16
"""Up to here, a sweep of floats for each cut is faster than one sweep of arrays."""

_Edges = list[tuple[int, int, float]]


class EndlessLoopError(Exception):
    def __init__(self, loops: list[list[int]]) -> None:
        super().__init__(loops)
        self.loops = loops


class _Loop:
    """The edges within one component, as (consumer, supplier, share) by position in it."""

    def __init__(self, size: int, edges: _Edges) -> None:
        self.cuts = sorted({to for start, to, _ in edges if to <= start})
        """The positions that backward edges lead to."""
        self._size = size
        # What returns to a cut is gathered in a place of its own, after the nodes.
        returns = {cut: size + index for index, cut in enumerate(self.cuts)}
        self._edges = [e if e[1] > e[0] else (e[0], returns[e[1]], e[2]) for e in edges]
        self.solvable, self.gain = self._gain()
        """From what arrives at the cuts in one round to what arrives in all rounds."""

    def around(self, inflow: list[float]) -> list[float]:
        """Each node's weight after all rounds, given what arrives from outside."""
        returned = self._sweep(inflow, self._edges)[self._size :]
        inflow = inflow.copy()
        for cut, extra in zip(self.cuts, (self.gain @ returned).tolist(), strict=True):
            inflow[cut] += extra
        return self._sweep(inflow, self._edges)[: self._size]

    def _sweep(self, inflow: list[Any], edges: _Edges) -> list[Any]:
        weights = inflow + [0.0] * len(self.cuts)
        for consumer, supplier, share in edges:
            weights[supplier] = weights[supplier] + weights[consumer] * share
        return weights

    def _gain(self) -> tuple[bool, NDArray[np.float64]]:
        """There is no solution where the loop uses all that it makes, or credits cancel it."""
        identity = np.eye(len(self.cuts))
        uses = [edge for edge in self._edges if edge[2] >= 0]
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

        def returned(at_cuts: Sequence[Any]) -> list[Any]:
            inflow: list[Any] = [0.0] * self._size
            for cut, amount in zip(self.cuts, at_cuts, strict=True):
                inflow[cut] = amount
            return self._sweep(inflow, edges)[self._size :]

        identity = np.eye(len(self.cuts))
        if len(self.cuts) <= _FEW_CUTS:
            return np.array([returned(unit) for unit in identity.tolist()]).T
        return np.array([np.broadcast_to(row, len(identity)) for row in returned(list(identity))])


class Solver:
    def __init__(self, suppliers: Suppliers) -> None:
        self.suppliers = suppliers
        self.components = components(suppliers)
        """Each a loop or a single node. Consumers come first, also within a loop."""
        self._component_of = [0] * len(suppliers)
        self._loops: dict[int, _Loop] = {}
        for index, nodes in enumerate(self.components):
            position = {node: at for at, node in enumerate(nodes)}
            for node in nodes:
                self._component_of[node] = index
            inner = [
                (at, position[supplier], share)
                for at, node in enumerate(nodes)
                for supplier, share in suppliers[node]
                if supplier in position
            ]
            if inner:
                self._loops[index] = _Loop(len(nodes), inner)
        if endless := [self.components[i] for i, loop in self._loops.items() if not loop.solvable]:
            raise EndlessLoopError(endless)

    def cuts(self, component: int) -> list[int]:
        """The nodes at which a component is cut open; none unless it is a loop."""
        loop = self._loops.get(component)
        return [self.components[component][cut] for cut in loop.cuts] if loop else []

    def weights(self, start: int) -> dict[int, float]:
        """How much of each node's own lines the burden of `start` holds. It visits only those."""
        weights = {start: 1.0}
        component_of = self._component_of
        waiting = [component_of[start]]
        queued = set(waiting)
        while waiting:
            index = heapq.heappop(waiting)
            nodes = self.components[index]
            if loop := self._loops.get(index):
                inflow = [weights.get(node, 0.0) for node in nodes]
                weights.update(zip(nodes, loop.around(inflow), strict=True))
            for node in nodes:
                weight = weights[node]
                for supplier, share in self.suppliers[node]:
                    other = component_of[supplier]
                    if other != index:
                        weights[supplier] = weights.get(supplier, 0.0) + weight * share
                        if other not in queued:
                            queued.add(other)
                            heapq.heappush(waiting, other)
        return weights

    def burdens(self, own: Sequence[float]) -> list[float]:
        """Every node's whole burden, given the sum of its own lines."""
        burdens = [0.0] * len(own)

        def settle(nodes: list[int]) -> None:
            for node in reversed(nodes):
                burden = own[node]
                for supplier, share in self.suppliers[node]:
                    burden += share * burdens[supplier]
                burdens[node] = burden

        for index in reversed(range(len(self.components))):
            settle(self.components[index])
            if loop := self._loops.get(index):
                # That pass read the cuts as zero. The next reads their true burdens.
                cuts = self.cuts(index)
                true = loop.gain.T @ [burdens[cut] for cut in cuts]
                for cut, burden in zip(cuts, true.tolist(), strict=True):
                    burdens[cut] = burden
                settle(self.components[index])
        return burdens
