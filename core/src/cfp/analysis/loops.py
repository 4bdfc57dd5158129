"""Solving one loop for many sets of shares at once. Arrays have the sets on their last axis."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cfp.analysis.formula import Group
from cfp.engine.solver import LARGEST_GAIN

Row: TypeAlias = NDArray[np.float64]
Edges: TypeAlias = dict[int, list[tuple[int, Row]]]
"""For each node of the loop: its suppliers within the loop, and its shares of their burdens."""


def settle_loop(loop: Group, entering: dict[int, Row], edges: Edges) -> dict[int, Row]:
    """Each node's burden, given what enters it from outside. NaN where there is no solution."""
    forms = _in_terms_of_cuts(loop, entering, edges)
    at_cuts, pivots = _eliminate(np.array([forms[cut] for cut in loop.cuts]))
    if any(shares[0] < 0 for supplies in edges.values() for _, shares in supplies):
        # Credits must not hide that the loop itself uses more than it makes.
        physical = {n: [(to, np.maximum(s, 0)) for to, s in edges[n]] for n in edges}
        without = _in_terms_of_cuts(loop, entering, physical)
        _, physical_pivots = _eliminate(np.array([without[cut] for cut in loop.cuts]))
        pivots = np.minimum(np.abs(pivots), physical_pivots)
    at_cuts[:, ~(pivots > 1 / LARGEST_GAIN).all(axis=0)] = np.nan
    return {
        node: form[-1] + np.einsum("cs,cs->s", form[:-1], at_cuts) for node, form in forms.items()
    }


def _in_terms_of_cuts(loop: Group, entering: dict[int, Row], edges: Edges) -> dict[int, Row]:
    """Each node's burden as a coefficient for each cut's burden, and last a constant."""
    row_of = {cut: row for row, cut in enumerate(loop.cuts)}
    forms: dict[int, Row] = {}
    for node in reversed(loop.nodes):
        form = np.zeros((len(loop.cuts) + 1, len(entering[node])))
        form[-1] = entering[node]
        for supplier, shares in edges[node]:
            if supplier in forms:
                form += shares * forms[supplier]
            else:
                form[row_of[supplier]] += shares
        forms[node] = form
    return forms


def _eliminate(forms: Row) -> tuple[Row, Row]:
    """Solve x = R·x + c, given as [R | c], by Gaussian elimination. Also return the pivots.

    Where R has no negative entry, the rounds of the loop converge exactly when every pivot is
    positive, and no rows need swapping.
    """
    size = len(forms)
    pivots = np.empty((size, forms.shape[-1]))
    for row in range(size):
        rest = row + 1
        pivots[row] = 1 - forms[row, row]
        forms[row, rest:] /= pivots[row]
        forms[rest:, rest:] += forms[rest:, row, None] * forms[row, rest:]
    solution = forms[:, -1]
    for row in range(size - 1, 0, -1):
        solution[:row] += forms[:row, row] * solution[row]
    return solution, pivots
