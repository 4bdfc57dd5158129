"""A formula's total for many sets of multipliers at once. Arrays have a column for each set."""

import math
from collections.abc import Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cfp.analysis.formula import Formula, Group, Term
from cfp.analysis.inputs import Input
from cfp.analysis.loops import Edges, Row, settle_loop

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
        self._roots, self._groups = formula.roots, formula.groups
        self._own = {node: _Own(terms, slots, precision) for node, terms in formula.terms.items()}
        self._edges = {
            node: [
                (supplier, np.float64(share), slots.get(inputs[0], FIXED) if inputs else FIXED)
                for supplier, share, inputs in supplies
            ]
            for node, supplies in formula.supplies.items()
        }
        loops = max(len(group.nodes) * len(group.cuts) for group in self._groups)
        widest = max(len(terms) for terms in formula.terms.values())
        self.bytes_per_set = 16 * (len(self._own) + loops + widest)
        """Roughly the memory that each column needs while it is worked on."""

    def totals(self, multipliers: Multipliers) -> Row:
        """NaN where a loop has no solution."""
        burdens: dict[int, Row] = {}
        with np.errstate(all="ignore"):
            for group in self._groups:
                self._settle(group, multipliers, burdens)
            totals = np.sum([scale * burdens[node] for node, scale in self._roots], axis=0)
        return np.where(np.isfinite(totals), totals, np.nan)

    def _settle(self, group: Group, multipliers: Multipliers, burdens: dict[int, Row]) -> None:
        """Add the burdens of a group's nodes to those of its suppliers."""
        entering: dict[int, Row] = {}
        inner: Edges = {}
        for node in group.nodes:
            burden = entering[node] = self._own[node].values(multipliers)
            inner[node] = []
            for supplier, share, slot in self._edges[node]:
                shares = share * multipliers[slot]
                if supplier in burdens:
                    shares *= burdens[supplier]
                    burden += shares
                else:
                    inner[node].append((supplier, shares))
        burdens.update(settle_loop(group, entering, inner) if group.cuts else entering)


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
