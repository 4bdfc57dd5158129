"""Solving the linear model: a node's burden is its own lines plus shares of other nodes' burdens.

The nodes are put in an order in which each comes before those it draws on, so most of the model
needs one sweep and no matrix. A loop is cut at the few edges that point backwards, and only a
dense system of that size is solved: a ring of 10,000 processes is one equation.
"""

import heapq
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cfp.engine.ordering import Suppliers, components

if TYPE_CHECKING:
    from cfp.engine.loop import CutLoop


class EndlessLoopError(Exception):
    """Some loops use all that they make, or more. `loops` has the nodes of each."""

    def __init__(self, loops: list[list[int]]) -> None:
        super().__init__(loops)
        self.loops = loops


class Solver:
    """Solves one network, for a single node's weights or for every node's burden."""

    def __init__(self, suppliers: Suppliers) -> None:
        self.suppliers = suppliers
        self.components = components(suppliers)
        """Each a loop or a single node. Consumers come first, also within a loop."""
        self._component_of = [0] * len(suppliers)
        self._loops: dict[int, CutLoop] = {}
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
                self._loops[index] = _cut_open(len(nodes), inner)
        endless = [self.components[i] for i, loop in self._loops.items() if not loop.solvable]
        if endless:
            raise EndlessLoopError(endless)

    def cuts(self, component: int) -> list[int]:
        """The nodes at which a component is cut open; none unless it is a loop."""
        loop = self._loops.get(component)
        if loop is None:
            return []
        return [self.components[component][cut] for cut in loop.cuts]

    def feedback(self, component: int, edges: list[tuple[int, int]]) -> list[float]:
        """For each edge within a loop, the consumer's weight in the burden of its supplier.

        The edges are given as (consumer, supplier).
        """
        position = {node: at for at, node in enumerate(self.components[component])}
        by_position = [(position[consumer], position[supplier]) for consumer, supplier in edges]
        return self._loops[component].feedback(by_position)

    def weights(self, start: int) -> dict[int, float]:
        """How much of each node's own lines the burden of `start` holds. It visits only those."""
        weights = {start: 1.0}
        component_of = self._component_of
        # The heap gives a component only after all that draw on it, when its inflow is complete.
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

    def burdens(self, direct: Sequence[float]) -> list[float]:
        """Every node's whole burden, given the sum of its own lines."""
        burdens = [0.0] * len(direct)

        def sweep(nodes: list[int]) -> None:
            for node in reversed(nodes):
                burden = direct[node]
                for supplier, share in self.suppliers[node]:
                    burden += share * burdens[supplier]
                burdens[node] = burden

        for index in reversed(range(len(self.components))):
            sweep(self.components[index])
            if loop := self._loops.get(index):
                # That pass read the cuts as zero. The next reads their true burdens.
                cuts = self.cuts(index)
                true_burdens = loop.gain.T @ [burdens[cut] for cut in cuts]
                for cut, burden in zip(cuts, true_burdens.tolist(), strict=True):
                    burdens[cut] = burden
                sweep(self.components[index])
        return burdens

    def gathered(self, bits: Sequence[int]) -> list[int]:
        """For each node, its own bits together with those of every node that it draws on."""
        gathered = [0] * len(bits)
        for nodes in reversed(self.components):
            union = 0
            for node in nodes:
                union |= bits[node]
                for supplier, _ in self.suppliers[node]:
                    union |= gathered[supplier]
            for node in nodes:
                gathered[node] = union
        return gathered


def _cut_open(size: int, edges: list[tuple[int, int, float]]) -> "CutLoop":
    # Most plants have no loop, and then start without numpy.
    from cfp.engine.loop import CutLoop

    return CutLoop(size, edges)
