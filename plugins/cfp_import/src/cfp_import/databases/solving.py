"""Solving x = direct + A·x, suppliers first and one loop at a time."""

import graphlib
from collections.abc import Iterator
from typing import Any, TypeAlias

import attrs
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

Floats: TypeAlias = NDArray[np.float64]
Matrix: TypeAlias = Any

_LARGEST_DIRECT = 1500
"""A larger loop fills in when it is factorised, unless it is little more than a ring."""
_LINKS_PER_PRODUCT_IN_A_RING = 1.5
_FARTHEST_REACH = 1e15
_MOST_ROUNDS = 5000
_CLOSE_ENOUGH = 1e-12


@attrs.frozen
class Solution:
    """Each product's gases, and why a product has none. Its users go without it."""

    gases: Floats
    failed: dict[int, str]


def solve(
    supplies: list[list[tuple[int, float]]], direct: Floats, weights: Floats, limits: Floats
) -> Solution:
    """Each product's gases, with those of its whole supply chain.

    `supplies` has each product's suppliers with their amounts, and `direct` a row of its own gases.
    A product fails if the sum of its gases, by their `weights`, is beyond its limit.
    """
    count = len(supplies)
    starts = np.cumsum([0, *map(len, supplies)])
    columns = np.array([number for row in supplies for number, _ in row], dtype=np.int64)
    amounts = np.array([amount for row in supplies for _, amount in row], dtype=np.float64)
    uses: Matrix = sparse.csr_matrix((amounts, columns, starts), shape=(count, count))
    uses.sum_duplicates()
    own_use = uses.diagonal()
    gases = np.zeros_like(direct)
    failed: dict[int, str] = {}
    with np.errstate(all="ignore"):
        for members in _suppliers_first(uses):
            first = members[0]
            if len(members) == 1 and abs(own_use[first]) < 1:
                row = slice(uses.indptr[first], uses.indptr[first + 1])
                bought = uses.data[row] @ gases[uses.indices[row]]
                gases[first] = (direct[first] + bought) / (1 - own_use[first])
            else:
                from_outside = direct[members] + uses[members] @ gases
                of_loop = _solve_loop(uses[members][:, members], from_outside)
                if of_loop is None:
                    failed.update(dict.fromkeys(members, "loop"))
                else:
                    gases[members] = of_loop
            for number in members:
                # Written so, the test also catches what is not a number.
                if not abs(gases[number] @ weights) < limits[number]:
                    failed[number] = "incredible"
                    gases[number] = 0.0
    return Solution(gases, failed)


def _suppliers_first(uses: Matrix) -> Iterator[list[int]]:
    """The products in groups, each after its suppliers. A group is a loop, or one product."""
    count, labels = connected_components(uses, connection="strong")
    members: list[list[int]] = [[] for _ in range(count)]
    for number, label in enumerate(labels.tolist()):
        members[label].append(number)
    links = uses.tocoo()
    order: graphlib.TopologicalSorter[int] = graphlib.TopologicalSorter(
        dict.fromkeys(range(count), ())
    )
    for user, supplier in zip(labels[links.row].tolist(), labels[links.col].tolist(), strict=True):
        if user != supplier:
            order.add(user, supplier)
    return (members[label] for label in order.static_order())


def _solve_loop(uses: Matrix, known: Floats) -> Floats | None:
    """None for a loop that uses as much as it makes, whose solution would mean nothing."""
    count = uses.shape[0]
    if count > _LARGEST_DIRECT and uses.nnz > _LINKS_PER_PRODUCT_IN_A_RING * count:
        return _solve_by_rounds(uses, known)
    identity = sparse.identity(count)
    try:
        # This is positive throughout just where the supply chain's series converges.
        reach = splu((identity - abs(uses)).tocsc()).solve(np.ones(count))
        gases: Floats = splu((identity - uses).tocsc()).solve(known)
    except RuntimeError:
        return None
    if (reach > 0).all() and reach.max() < _FARTHEST_REACH:
        return gases
    return None


def _solve_by_rounds(uses: Matrix, known: Floats) -> Floats | None:
    """Add each further tier of suppliers until no product's figure for any gas still moves."""
    total = known.copy()
    tier = known
    negligible = 1e-30 * abs(known).max(axis=0)
    for _ in range(_MOST_ROUNDS):
        tier = uses @ tier
        total += tier
        if not np.isfinite(total).all():
            return None
        if (abs(tier) <= _CLOSE_ENOUGH * abs(total) + negligible).all():
            return total
    return None
