"""One footprint as a function of its inputs, each a multiplier that is 1 as the study stands."""

import collections
import functools
import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from cfp.builtin.analysis.inputs import Input, Inputs
from cfp.engine.declared_unit import Reference
from cfp.engine.network import Edge
from cfp.engine.system import System

_NOISE = 1e-12


class Term(NamedTuple):
    """A line's kgCO2e for the period, times each of `inputs`."""

    value: float
    inputs: tuple[Input, ...]


class Supply(NamedTuple):
    """A share of a supplier's burden, times the link's amount. An allocation has no inputs."""

    supplier: int
    share: float
    inputs: tuple[Input, ...]


def _supplies(edge: Edge, inputs: Inputs) -> list[Supply]:
    if edge.link is None:
        return [Supply(edge.supplier, edge.share, ())]
    addends = inputs.of_amount(edge.link)
    return [Supply(edge.supplier, edge.share * share, (amount,)) for share, amount in addends]


@attrs.frozen
class Group:
    """A loop, or a single node. Consumers come first."""

    nodes: list[int]
    cuts: list[int]
    """The nodes at which a loop is cut open. A node that is in no loop has none."""
    component: int = 0
    """Its number in the solver."""


class Formula:
    """It holds only the nodes that the footprint draws on."""

    def __init__(self, system: System, wanted: Reference, inputs: Inputs | None = None) -> None:
        inputs, solver = inputs or Inputs(system.study), system.solver
        self.system = system
        self.product = system.network.outputs[wanted.product].product
        self.roots = [(node, scale) for node, scale, _ in system.roots(wanted.product, wanted.flow)]
        self._weights: dict[int, float] = collections.defaultdict(float)
        for root, scale in self.roots:
            for index, weight in solver.weights(root).items():
                self._weights[index] += weight * scale
        self.terms: dict[int, list[Term]] = {}
        self.supplies: dict[int, list[Supply]] = {}
        for index in sorted(self._weights):
            node = system.network.nodes[index]
            self.terms[index] = [
                Term(kg * share, varied)
                for line, _, kg in node.counted
                if kg
                for share, varied in inputs.of_line(line)
            ]
            self.supplies[index] = [one for edge in node.edges for one in _supplies(edge, inputs)]
        self.groups = [
            Group(nodes, solver.cuts(component), component)
            for component, nodes in enumerate(solver.components)
            if nodes[0] in self.terms
        ]
        """Consumers come first."""

    @functools.cached_property
    def slopes(self) -> dict[Input, float]:
        """How fast the total changes with each input's multiplier, as the study stands."""
        own = [0.0] * len(self.system.network.nodes)
        for node, terms in self.terms.items():
            own[node] = sum([term.value for term in terms])
        burdens = self.system.solver.burdens(own)
        slopes: dict[Input, float] = collections.defaultdict(float)
        sizes: dict[Input, float] = collections.defaultdict(float)
        for node, terms in self.terms.items():
            weight = self._weights[node]
            drawn = [(share * burdens[to], inputs) for to, share, inputs in self.supplies[node]]
            for value, inputs in itertools.chain(terms, drawn):
                for varied in inputs:
                    slopes[varied] += weight * value
                    sizes[varied] += abs(weight * value)
        if not all(map(math.isfinite, slopes.values())):
            raise self.system.overflow(self.product)
        # A part that is counted as its whole is adds just what it takes away.
        return {i: slope if abs(slope) > sizes[i] * _NOISE else 0.0 for i, slope in slopes.items()}

    def parts(self) -> Iterator[tuple[int, Term | Supply]]:
        """Every term and supply, with its node."""
        for node, terms in self.terms.items():
            yield from zip(itertools.repeat(node), terms)
            yield from zip(itertools.repeat(node), self.supplies[node])
