"""One footprint as a function of its inputs, each a multiplier that is 1 as the study stands."""

import collections
import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.frozen import frozen
from cfp.builtin.analysis.inputs import InputRegistry, UncertainInput
from cfp.engine.declared_unit import Reference
from cfp.engine.network import Edge, Node
from cfp.engine.system import System

_NOISE = 1e-12


class LineTerm(NamedTuple):
    """A line's kgCO2e for the period, times each of `inputs`."""

    value: float
    inputs: tuple[UncertainInput, ...]


class Supply(NamedTuple):
    """A share of a supplier's burden, times the link's amount. An allocation has no inputs."""

    supplier: int
    share: float
    inputs: tuple[UncertainInput, ...]


def _supplies(edge: Edge, inputs: InputRegistry) -> list[Supply]:
    """An edge as the stated amounts that make up its share."""
    if edge.link is None:
        return [Supply(edge.supplier, edge.share, ())]
    addends = inputs.of_amount(edge.link)
    return [Supply(edge.supplier, edge.share * share, (amount,)) for share, amount in addends]


@frozen
class NodeGroup:
    """The nodes of one loop, or a single node that is in none. Consumers come first."""

    nodes: list[int]
    cuts: list[int]
    """The nodes at which a loop is cut open. A node that is in no loop has none."""
    component: int = 0
    """Its number in the solver."""


class Formula:
    """A footprint as a sum over the nodes that it draws on.

    Attributes:
        roots: The nodes at which the declared unit starts, each with its share of the node.
        terms: Each node's own lines.
        supplies: What each node draws from others.
        groups: The nodes in the order of solving, consumers first.
    """

    def __init__(
        self, system: System, wanted: Reference, inputs: InputRegistry | None = None
    ) -> None:
        inputs = inputs or InputRegistry(system.study)
        solver = system.solver
        self.system = system
        self.product = system.network.outputs[wanted.product].product
        self.roots = [(node, scale) for node, scale, _ in system.roots(wanted.product, wanted.flow)]
        self._weights: dict[int, float] = collections.defaultdict(float)
        for root, scale in self.roots:
            for index, weight in solver.weights(root).items():
                self._weights[index] += weight * scale
        self.terms: dict[int, list[LineTerm]] = {}
        self.supplies: dict[int, list[Supply]] = {}
        for index in sorted(self._weights):
            node = system.network.nodes[index]
            self.terms[index] = _terms(node, inputs)
            self.supplies[index] = [
                supply for edge in node.edges for supply in _supplies(edge, inputs)
            ]
        self.groups = [
            NodeGroup(nodes, solver.cuts(component), component)
            for component, nodes in enumerate(solver.components)
            if nodes[0] in self.terms
        ]

    @functools.cached_property
    def slopes(self) -> dict[UncertainInput, float]:
        """How fast the total changes with each input's multiplier, as the study stands."""
        direct = [0.0] * len(self.system.network.nodes)
        for node, terms in self.terms.items():
            direct[node] = sum([term.value for term in terms])
        burdens = self.system.solver.burdens(direct)
        slopes: dict[UncertainInput, float] = collections.defaultdict(float)
        sizes: dict[UncertainInput, float] = collections.defaultdict(float)
        for node, terms in self.terms.items():
            weight = self._weights[node]
            drawn = [
                (share * burdens[supplier], inputs)
                for supplier, share, inputs in self.supplies[node]
            ]
            for value, inputs in itertools.chain(terms, drawn):
                for varied in inputs:
                    slopes[varied] += weight * value
                    sizes[varied] += abs(weight * value)
        if not all(map(math.isfinite, slopes.values())):
            raise self.system.overflow(self.product)
        for varied, size in sizes.items():
            # A part that is counted as its whole is adds just what it takes away.
            if abs(slopes[varied]) <= size * _NOISE:
                slopes[varied] = 0.0
        return dict(slopes)

    def parts(self) -> Iterator[tuple[int, LineTerm | Supply]]:
        """Every term and supply, with its node."""
        for node, terms in self.terms.items():
            yield from zip(itertools.repeat(node), terms)
            yield from zip(itertools.repeat(node), self.supplies[node])


def _terms(node: Node, inputs: InputRegistry) -> list[LineTerm]:
    terms = []
    for line, _, kg in node.counted:
        if kg:
            for share, varied in inputs.of_line(line):
                terms.append(LineTerm(kg * share, varied))
    return terms
