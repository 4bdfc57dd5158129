"""A formula's total for many sets of multipliers at once. Arrays have a column for each set."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cfp.builtin.analysis.formula import Formula, Group, Term
from cfp.builtin.analysis.inputs import Input
from cfp.builtin.analysis.loops import Loop, Row, pass_on

Multipliers: TypeAlias = NDArray[np.floating[Any]]
"""A row for each slot. Row `FIXED` is all ones."""

FIXED = 0


class Evaluator:
    """`slots` gives inputs their rows of multipliers; the others stay as they are.

    Inputs that always occur together may share a slot, which then holds their product.
    """

    def __init__(
        self, formula: Formula, slots: Mapping[Input, int], precision: type[np.floating[Any]]
    ) -> None:
        self._roots = formula.roots
        self._own = {node: _Own(terms, slots, precision) for node, terms in formula.terms.items()}
        self._groups = [_Links(group, formula, slots) for group in formula.groups]
        loops = max(group.loop.floats_per_set if group.loop else 0 for group in self._groups)
        links = sum(map(len, formula.supplies.values()))
        self.bytes_per_set = 8 * (loops + links + max(map(len, formula.terms.values())) + 1)
        """Roughly the memory that each column needs while it is worked on."""

    def totals(self, multipliers: Multipliers) -> Row:
        """NaN where a loop has no solution."""
        sets = multipliers.shape[1]
        totals = np.zeros(sets)
        weights = {node: np.full(sets, scale) for node, scale in self._roots}
        with np.errstate(all="ignore"):
            for group in self._groups:
                for node, weight in group.sweep(weights, multipliers):
                    values = self._own[node].values(multipliers)
                    values *= weight
                    totals += values
        return np.where(np.isfinite(totals), totals, np.nan)


class _Links:
    """The edges that start in one group of nodes."""

    def __init__(self, group: Group, formula: Formula, slots: Mapping[Input, int]) -> None:
        edges: list[tuple[int, int]] = []
        shares, varied = [], []
        self._onward: dict[int, list[tuple[int, int]]] = {}
        """For each node, its edges that do not close a loop: their numbers and suppliers."""
        for node in group.nodes:
            self._onward[node] = []
            for supplier, share, inputs in formula.supplies[node]:
                if supplier not in self._onward:
                    self._onward[node].append((len(edges), supplier))
                edges.append((node, supplier))
                shares.append(share)
                varied.append(slots.get(inputs[0], FIXED) if inputs else FIXED)
        self._shares, self._slots = np.array(shares)[:, None], np.array(varied, np.intp)
        self.loop = Loop(group, edges) if group.cuts else None

    def sweep(self, weights: dict[int, Row], multipliers: Multipliers) -> Iterator[tuple[int, Row]]:
        """Take the weight of each node out of `weights`, and put in what it passes on."""
        shares = multipliers.take(self._slots, axis=0).astype(np.float64)
        shares *= self._shares
        if self.loop:
            for cut, echo in self.loop.echoes(weights, shares).items():
                pass_on(weights, cut, echo)
        for node, edges in self._onward.items():
            weight = weights.pop(node)
            for edge, supplier in edges:
                pass_on(weights, supplier, weight * shares[edge])
            yield node, weight


class _Own:
    """A node's own lines.

    Only their departure from the stated sum is added up in the multipliers' precision, so single
    precision loses nothing that matters, and nothing at all where nothing varies.
    """

    def __init__(
        self, terms: list[Term], slots: Mapping[Input, int], precision: type[np.floating[Any]]
    ) -> None:
        self._stated = math.fsum([term.value for term in terms])
        varying: dict[tuple[int, ...], float] = {}
        for value, inputs in terms:
            if key := tuple({slots[varied]: None for varied in inputs if varied in slots}):
                varying[key] = varying.get(key, 0.0) + value
        self._scale = np.float64(max(map(abs, varying.values()), default=0.0) or 1.0)
        self._values = (np.array(list(varying.values())) / self._scale).astype(precision)
        width = max(map(len, varying), default=1)
        padded = [key + (FIXED,) * (width - len(key)) for key in varying]
        self._first, *self._others = np.array(padded, np.intp).reshape(-1, width).T.copy()

    def values(self, multipliers: Multipliers) -> Row:
        products = multipliers.take(self._first, axis=0)
        for slots in self._others:
            products *= multipliers.take(slots, axis=0)
        products -= 1
        # Unlike a matrix product, einsum adds in one order whatever the number of cores.
        values: Row = self._scale * np.einsum("t,ts->s", self._values, products)
        values += self._stated
        return values
