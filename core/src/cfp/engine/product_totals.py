"""Every product's total and stages from one solve, without listing any product's lines."""

import functools
import math
from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

from cfp.engine.declared_unit import Reference
from cfp.engine.footprints import Footprints
from cfp.engine.network import Node
from cfp.engine.system import System
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line

T = TypeVar("T")

_MOST_SOLVES = 64
"""A check that makes a new function for each product is better served by that product's lines."""


class Brief(Footprint):
    """A footprint that works out its lines, and all that rests on them, only if they are read."""

    __slots__ = ("_briefs", "_wanted", "_whole")
    _briefs: "Briefs"
    _wanted: Reference
    _whole: Footprint

    def __getattr__(self, name: str) -> Any:
        if name == "_whole":
            object.__setattr__(self, name, self._briefs.footprints.unreviewed(self._wanted)[0])
        elif name.startswith("_"):
            raise AttributeError(name)
        return self._whole if name == "_whole" else getattr(self._whole, name)

    def weighted_sum(self, weight: Callable[[Line], float]) -> float:
        # A copy that a plugin has made holds its lines, and no solve.
        found = (
            self._briefs.weighted_sum(self._wanted, weight) if hasattr(self, "_briefs") else None
        )
        return super().weighted_sum(weight) if found is None else found

    def by_node(self, digest: Callable[[Node, str], T]) -> list[tuple[T, float]] | None:
        """Each node that it draws on, as `digest(node, later stage)`, with the node's share.

        Equal functions digest a node once for all products. None for a plugin's copy.
        """
        return self._briefs.by_node(self._wanted, digest) if hasattr(self, "_briefs") else None


class Briefs:
    def __init__(self, system: System) -> None:
        self._system, self.footprints = system, Footprints(system)
        self._counted = [node.counted for node in system.network.nodes]
        own = {stage: [0.0] * len(self._counted) for stage in system.stages}
        for node, lines in enumerate(self._counted):
            for line, _, kg in lines:
                own[line.stage][node] += kg
        self._stages = {stage: system.solver.burdens(sums) for stage, sums in own.items()}
        self._weighted: dict[Hashable, list[float]] = {}
        self._digested: dict[Hashable, dict[tuple[int, str], Any]] = {}

    def of(self, wanted: Reference) -> Footprint:
        system, output = self._system, self._system.network.outputs[wanted.product]
        stages = dict.fromkeys(system.stages, 0.0)
        for root, scale, later_stage in system.roots(wanted.product, wanted.flow):
            for stage, burdens in self._stages.items():
                stages[later_stage or stage] += burdens[root] * scale
        if not math.isfinite(sum(stages.values())):
            raise system.overflow(output.product)
        known = {
            "_briefs": self,
            "_wanted": wanted,
            "study": system.study,
            "output": output,
            "declared_unit": wanted.declared_unit,
            "total": math.fsum(stages.values()) + 0.0,
            "stages": stages,
            "excluded": self.footprints.excluded(wanted),
            "reference_flow": wanted.flow,
            "boundary": system.boundary,
            "characterization": system.characterization,
        }
        brief = object.__new__(Brief)
        for name, value in known.items():
            object.__setattr__(brief, name, value)
        return brief

    def emitted(self) -> Iterable[float]:
        """The period's kgCO2e of each line that counts, before any allocation."""
        is_quote = self._system.network.is_quote
        made = (lines for node, lines in enumerate(self._counted) if not is_quote(node))
        return (kg for lines in made for _, _, kg in lines)

    def weighted_sum(self, wanted: Reference, weight: Callable[[Line], float]) -> float | None:
        """None where a solve cannot give it: through a credit, the lines' signs change."""
        roots = self._system.roots(wanted.product, wanted.flow)
        if any(self._credited[root] for root, _, _ in roots) or not isinstance(weight, Hashable):
            return None
        if weight not in self._weighted:
            if len(self._weighted) == _MOST_SOLVES:
                return None
            own = [sum([abs(kg) * weight(x) for x, _, kg in lines]) for lines in self._counted]
            self._weighted[weight] = self._system.solver.burdens(own)
        return sum([self._weighted[weight][root] * scale for root, scale, _ in roots])

    def by_node(self, wanted: Reference, digest: Callable[[Node, str], T]) -> list[tuple[T, float]]:
        system, known, found = self._system, self._digested.setdefault(digest, {}), []
        for root, scale, stage in system.roots(wanted.product, wanted.flow):
            for node, weight in sorted(system.solver.weights(root).items()):
                if (node, stage) not in known:
                    known[node, stage] = digest(system.network.nodes[node], stage)
                found.append((known[node, stage], weight * scale))
        return found

    @functools.cached_property
    def _credited(self) -> list[int]:
        nodes = self._system.network.nodes
        return self._system.solver.gathered([any(e.share < 0 for e in n.edges) for n in nodes])
