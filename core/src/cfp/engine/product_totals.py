"""Every product's total and stages from one solve, without listing any product's lines."""

import functools
import math
from collections.abc import Callable, Hashable, Iterator
from typing import Any, TypeVar

from cfp.engine.declared_unit import Reference
from cfp.engine.footprints import Footprints
from cfp.engine.network import Node
from cfp.engine.system import System
from cfp.engine.totals import exact_sum
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line

T = TypeVar("T")

_MOST_SOLVES = 64
"""A check that makes a new function for each product is better served by that product's lines."""


class _SolvedProduct:
    """One product of a system that is solved for all of them."""

    def __init__(self, totals: "ProductTotals", wanted: Reference) -> None:
        self.totals = totals
        self.wanted = wanted

    @functools.cached_property
    def full_footprint(self) -> Footprint:
        footprint, _ = self.totals.footprints.unreviewed(self.wanted)
        return footprint


class LazyFootprint(Footprint):
    """A footprint that works out its lines, and all that rests on them, only if they are read."""

    __slots__ = ("_solved",)
    _solved: _SolvedProduct | None

    def __init__(self, solved: _SolvedProduct | None = None, /, **fields: Any) -> None:
        """`solved` supplies the fields that are not given. `attrs.evolve` gives them all."""
        object.__setattr__(self, "_solved", solved)
        if solved is None:
            super().__init__(**fields)
            return
        for name, value in fields.items():
            object.__setattr__(self, name, value)

    def __getattr__(self, name: str) -> Any:
        # Python asks here only for what has not been set.
        if name == "_solved":
            return None  # A pickle or a copy holds all the fields, and no solve.
        if name.startswith("_") or self._solved is None:
            raise AttributeError(name)
        return getattr(self._solved.full_footprint, name)

    def weighted_sum(self, weight: Callable[[Line], float]) -> float:
        if self._solved is not None:
            value = self._solved.totals.weighted_sum(self._solved.wanted, weight)
            if value is not None:
                return value
        return super().weighted_sum(weight)

    def by_node(self, digest: Callable[[Node, str], T]) -> list[tuple[T, float]] | None:
        """Each node that it draws on, as `digest(node, later stage)`, with the node's share.

        Equal functions digest a node once for all products. None for a plugin's copy.
        """
        if self._solved is None:
            return None
        return self._solved.totals.by_node(self._solved.wanted, digest)


class ProductTotals:
    """Solves a system once for each stage, and then gives any product's total at little cost."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._nodes = system.network.nodes
        self.footprints = Footprints(system)
        direct = {stage: [0.0] * len(self._nodes) for stage in system.stages}
        for index, node in enumerate(self._nodes):
            for line, _, kg in node.counted:
                direct[line.stage][index] += kg
        self._stage_burdens = {stage: system.solver.burdens(kg) for stage, kg in direct.items()}
        self._weighted_burdens: dict[Hashable, list[float]] = {}
        self._digests: dict[Hashable, dict[tuple[int, str], Any]] = {}

    def of(self, wanted: Reference) -> Footprint:
        """A product's footprint, without findings."""
        system = self._system
        output = system.network.outputs[wanted.product]
        stages = dict.fromkeys(system.stages, 0.0)
        for root in system.roots(wanted.product, wanted.flow):
            for stage, burdens in self._stage_burdens.items():
                stages[root.stage or stage] += burdens[root.node] * root.scale
        if not math.isfinite(sum(stages.values())):
            raise system.overflow(output.product)
        return LazyFootprint(
            _SolvedProduct(self, wanted),
            study=system.study,
            output=output,
            declared_unit=wanted.declared_unit,
            total=exact_sum(stages.values()),
            stages=stages,
            excluded=self.footprints.excluded(wanted),
            reference_flow=wanted.flow,
            boundary=system.boundary,
            characterization=system.characterization,
        )

    def emitted(self) -> Iterator[float]:
        """The period's kgCO2e of each line that counts, before any allocation."""
        for index, node in enumerate(self._nodes):
            if not self._system.network.is_quote(index):
                for _, _, kg in node.counted:
                    yield kg

    def weighted_sum(self, wanted: Reference, weight: Callable[[Line], float]) -> float | None:
        """As `Footprint.weighted_sum`, or None where only the product's lines can give it."""
        roots = self._system.roots(wanted.product, wanted.flow)
        for root in roots:
            # Through a credit the lines' signs change, so their sizes no longer add up along links.
            if self._reaches_credit[root.node]:
                return None
        if not isinstance(weight, Hashable):
            return None
        burdens = self._weighted_burdens.get(weight)
        if burdens is None:
            if len(self._weighted_burdens) == _MOST_SOLVES:
                return None
            direct = [_weighted_size(node, weight) for node in self._nodes]
            burdens = self._weighted_burdens[weight] = self._system.solver.burdens(direct)
        return sum([burdens[root.node] * root.scale for root in roots])

    def by_node(self, wanted: Reference, digest: Callable[[Node, str], T]) -> list[tuple[T, float]]:
        """See `by_node` of the footprints that `of` gives."""
        digests = self._digests.setdefault(digest, {})
        with_shares = []
        for root in self._system.roots(wanted.product, wanted.flow):
            for node, weight in sorted(self._system.solver.weights(root.node).items()):
                if (node, root.stage) not in digests:
                    digests[node, root.stage] = digest(self._nodes[node], root.stage)
                with_shares.append((digests[node, root.stage], weight * root.scale))
        return with_shares

    @functools.cached_property
    def _reaches_credit(self) -> list[int]:
        has_credit = [any(edge.share < 0 for edge in node.edges) for node in self._nodes]
        return self._system.solver.gathered(has_credit)


def _weighted_size(node: Node, weight: Callable[[Line], float]) -> float:
    return sum([abs(kg) * weight(line) for line, _, kg in node.counted])
