"""A formula's total for many sets of multipliers at once. Arrays have a column for each set."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cfp.builtin.analysis.formula import Formula, LineTerm, NodeGroup
from cfp.builtin.analysis.inputs import UncertainInput
from cfp.builtin.analysis.loops import DOUBLE_BYTES, Doubles, SampledLoop, pass_on

Multipliers: TypeAlias = NDArray[np.floating[Any]]
"""A row for each slot. Row `FIXED` is all ones."""

FIXED = 0


class Evaluator:
    """Works out a formula's total for each set of multipliers.

    `slots` gives inputs their rows of multipliers; the other inputs stay as they are. Inputs that
    always occur together may share a slot, which then holds their product.
    """

    def __init__(
        self,
        formula: Formula,
        slots: Mapping[UncertainInput, int],
        precision: type[np.floating[Any]],
    ) -> None:
        self._roots = formula.roots
        self._lines = {
            node: _NodeLines(terms, slots, precision) for node, terms in formula.terms.items()
        }
        self._groups = [_GroupLinks(group, formula, slots) for group in formula.groups]
        loops = [group.loop for group in self._groups if group.loop]
        largest_loop = max((loop.floats_per_set for loop in loops), default=0)
        links = sum(map(len, formula.supplies.values()))
        most_terms = max(map(len, formula.terms.values()))
        self.bytes_per_set = DOUBLE_BYTES * (largest_loop + links + most_terms + 1)
        """Roughly the memory that each column needs while it is worked on."""

    def totals(self, multipliers: Multipliers) -> Doubles:
        """The total for each column, or NaN where a loop has no solution."""
        sets = multipliers.shape[1]
        totals = np.zeros(sets)
        weights = {node: np.full(sets, scale) for node, scale in self._roots}
        with np.errstate(all="ignore"):
            for group in self._groups:
                for node, weight in group.sweep(weights, multipliers):
                    values = self._lines[node].values(multipliers)
                    values *= weight
                    totals += values
        return np.where(np.isfinite(totals), totals, np.nan)


class _GroupLinks:
    """The edges that start in one group of nodes."""

    def __init__(
        self, group: NodeGroup, formula: Formula, slots: Mapping[UncertainInput, int]
    ) -> None:
        edges: list[tuple[int, int]] = []
        shares = []
        edge_slots = []
        self._onward: dict[int, list[tuple[int, int]]] = {}
        """For each node, its edges that do not close a loop: their numbers and suppliers."""
        for node in group.nodes:
            self._onward[node] = []
            for supplier, share, inputs in formula.supplies[node]:
                if supplier not in self._onward:
                    self._onward[node].append((len(edges), supplier))
                edges.append((node, supplier))
                shares.append(share)
                slot = slots.get(inputs[0], FIXED) if inputs else FIXED
                edge_slots.append(slot)
        self._shares = np.array(shares)[:, None]
        self._slots = np.array(edge_slots, np.intp)
        self.loop = SampledLoop(group, edges) if group.cuts else None

    def sweep(
        self, weights: dict[int, Doubles], multipliers: Multipliers
    ) -> Iterator[tuple[int, Doubles]]:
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


class _NodeLines:
    """A node's own lines.

    Only their departure from the stated sum is added up in the multipliers' precision, so single
    precision loses nothing that matters, and nothing at all where nothing varies.
    """

    def __init__(
        self,
        terms: list[LineTerm],
        slots: Mapping[UncertainInput, int],
        precision: type[np.floating[Any]],
    ) -> None:
        self._stated = math.fsum([term.value for term in terms])
        varying: dict[tuple[int, ...], float] = {}
        for value, inputs in terms:
            # Inputs that share a slot are multiplied by it once.
            term_slots = tuple({slots[varied]: None for varied in inputs if varied in slots})
            if term_slots:
                varying[term_slots] = varying.get(term_slots, 0.0) + value
        # Shares of the largest value cannot overflow in single precision.
        self._scale = np.float64(max(map(abs, varying.values()), default=0.0) or 1.0)
        self._values = (np.array(list(varying.values())) / self._scale).astype(precision)
        width = max(map(len, varying), default=1)
        padded = [key + (FIXED,) * (width - len(key)) for key in varying]
        # One array for each term's first slot, one for its second, and so on.
        self._first, *self._others = np.array(padded, np.intp).reshape(-1, width).T.copy()

    def values(self, multipliers: Multipliers) -> Doubles:
        products = multipliers.take(self._first, axis=0)
        for slots in self._others:
            products *= multipliers.take(slots, axis=0)
        products -= 1
        # Unlike a matrix product, einsum adds in one order whatever the number of cores.
        values: Doubles = self._scale * np.einsum("t,ts->s", self._values, products)
        values += self._stated
        return values
