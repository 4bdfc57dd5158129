"""Solving the linear model: a node's burden is its own lines plus shares of other nodes' burdens.

The nodes are put in an order in which each comes before those it draws on, so most of the model
needs one sweep and no matrix. A loop is cut at the few edges that point backwards, and only a
dense system of that size is solved: a ring of 10,000 processes is one equation.
"""

import heapq
from collections.abc import Sequence
from typing import TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray

Suppliers: TypeAlias = Sequence[Sequence[tuple[int, float]]]
"""For each node: the nodes that it draws on, and the share of their burden that it takes."""

LARGEST_GAIN = 1e9
"""A loop that multiplies its burden by more than this is closed, but for rounding."""


class EndlessLoopError(Exception):
    def __init__(self, loops: list[list[int]]) -> None:
        super().__init__(loops)
        self.loops = loops


@attrs.frozen
class _Loop:
    cuts: list[int]
    """The nodes that backward edges lead to."""
    gain: NDArray[np.float64]
    """From what arrives at the cuts in one round to what arrives in all rounds."""


class Solver:
    def __init__(self, suppliers: Suppliers) -> None:
        self.suppliers = suppliers
        self.components = _components(suppliers)
        """Each a loop or a single node. Consumers come first, also within a loop."""
        self._component_of = [0] * len(suppliers)
        self._position = [0] * len(suppliers)
        for index, nodes in enumerate(self.components):
            for position, node in enumerate(nodes):
                self._component_of[node], self._position[node] = index, position
        self._loops: dict[int, _Loop] = {}
        endless = []
        for index, nodes in enumerate(self.components):
            if cuts := self._find_cuts(nodes):
                gain = self._gain(nodes, cuts)
                if gain is None:
                    endless.append(nodes)
                else:
                    self._loops[index] = _Loop(cuts, gain)
        if endless:
            raise EndlessLoopError(endless)

    def cuts(self, component: int) -> list[int]:
        """The nodes at which a component is cut open; none unless it is a loop."""
        return self._loops[component].cuts if component in self._loops else []

    def weights(self, start: int) -> dict[int, float]:
        """How much of each node's own lines the burden of `start` holds. It visits only those."""
        weights = {start: 1.0}
        component_of = self._component_of
        waiting = [component_of[start]]
        queued = set(waiting)
        while waiting:
            index = heapq.heappop(waiting)
            nodes = self.components[index]
            if index in self._loops:
                weights.update(self._around(nodes, self._loops[index], weights))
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
                drawn = sum([share * burdens[to] for to, share in self.suppliers[node]])
                burdens[node] = own[node] + drawn

        for index in reversed(range(len(self.components))):
            nodes = self.components[index]
            settle(nodes)
            if loop := self._loops.get(index):
                # That pass read the cuts as zero. The next reads their true burdens.
                true = loop.gain.T @ [burdens[cut] for cut in loop.cuts]
                for cut, burden in zip(loop.cuts, true.tolist(), strict=True):
                    burdens[cut] = burden
                settle(nodes)
        return burdens

    def _inner(self, node: int) -> list[tuple[int, float, bool]]:
        """A node's edges within its component, each with whether it points backwards."""
        component, position = self._component_of[node], self._position[node]
        return [
            (supplier, share, self._position[supplier] <= position)
            for supplier, share in self.suppliers[node]
            if self._component_of[supplier] == component
        ]

    def _find_cuts(self, nodes: list[int]) -> list[int]:
        return sorted({to for node in nodes for to, _, backward in self._inner(node) if backward})

    def _around(self, nodes: list[int], loop: _Loop, arrived: dict[int, float]) -> dict[int, float]:
        inflow = {node: arrived.get(node, 0.0) for node in nodes}
        _, returned = self._sweep(nodes, loop.cuts, inflow)
        for cut, extra in zip(loop.cuts, (loop.gain @ returned).tolist(), strict=True):
            inflow[cut] += extra
        return self._sweep(nodes, loop.cuts, inflow)[0]

    def _sweep(
        self, nodes: list[int], cuts: list[int], inflow: dict[int, float]
    ) -> tuple[dict[int, float], list[float]]:
        weights, returned = dict(inflow), dict.fromkeys(cuts, 0.0)
        for node in nodes:
            for supplier, share, backward in self._inner(node):
                (returned if backward else weights)[supplier] += weights[node] * share
        return weights, list(returned.values())

    def _gain(self, nodes: list[int], cuts: list[int]) -> NDArray[np.float64] | None:
        """None where the loop uses all that it makes or more, or credits cancel it exactly."""
        identity = np.eye(len(cuts))
        has_credit = any(share < 0 for node in nodes for _, share, _ in self._inner(node))
        try:
            with np.errstate(all="ignore"):
                physical = np.linalg.inv(identity - self._round(nodes, cuts, credits=False))
                gain = physical
                if has_credit:
                    gain = np.linalg.inv(identity - self._round(nodes, cuts, credits=True))
        except np.linalg.LinAlgError:
            return None
        # With no negative entries, the rounds converge exactly when these sums are all positive.
        converges = (physical.sum(axis=1) > 0).all()
        echo = np.abs(np.concatenate([physical.diagonal(), gain.diagonal()]))
        return gain.astype(np.float64) if converges and (echo < LARGEST_GAIN).all() else None

    def _round(self, nodes: list[int], cuts: list[int], *, credits: bool) -> NDArray[np.float64]:
        """What returns to each cut (rows) after one round, for a unit put in at each (columns)."""
        row_of = {cut: row for row, cut in enumerate(cuts)}
        returned = np.zeros((len(cuts), len(cuts)))
        weights = dict(zip(cuts, np.eye(len(cuts)), strict=True))
        for node in nodes:
            weight = weights.pop(node)
            for supplier, share, backward in self._inner(node):
                flow = weight * (share if credits else max(share, 0.0))
                if backward:
                    returned[row_of[supplier]] += flow
                else:
                    weights[supplier] = weights[supplier] + flow if supplier in weights else flow
        return returned


def _components(suppliers: Suppliers) -> list[list[int]]:
    """Strongly connected components by Kosaraju's two passes, without recursion."""
    order = _finishing_order(suppliers)[::-1]
    consumers: list[list[int]] = [[] for _ in suppliers]
    for node, edges in enumerate(suppliers):
        for supplier, _ in edges:
            consumers[supplier].append(node)
    label = [-1] * len(suppliers)
    components: list[list[int]] = []
    for root in order:
        if label[root] < 0:
            label[root], stack = len(components), [root]
            components.append([])
            while stack:
                for consumer in consumers[stack.pop()]:
                    if label[consumer] < 0:
                        label[consumer] = label[root]
                        stack.append(consumer)
        components[label[root]].append(root)
    return components


def _finishing_order(suppliers: Suppliers) -> list[int]:
    seen = [False] * len(suppliers)
    finished = []
    for root in range(len(suppliers)):
        if seen[root]:
            continue
        seen[root] = True
        stack = [(root, iter(suppliers[root]))]
        while stack:
            node, edges = stack[-1]
            for supplier, _ in edges:
                if not seen[supplier]:
                    seen[supplier] = True
                    stack.append((supplier, iter(suppliers[supplier])))
                    break
            else:
                finished.append(node)
                stack.pop()
    return finished
