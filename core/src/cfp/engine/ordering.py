"""Putting a graph's nodes in an order in which each comes before those it draws on."""

import functools
import itertools
from collections.abc import Iterator, Sequence
from typing import TypeAlias

Suppliers: TypeAlias = Sequence[Sequence[tuple[int, float]]]
"""For each node: the nodes that it draws on, and the share of their burden that it takes."""

_FEW_CUTS = 8


def components(suppliers: Suppliers) -> list[list[int]]:
    """The loops and the single nodes.

    Consumers come first, also within a loop, but for the edges that close it.
    """

    @functools.cache
    def rank_along_main_flows() -> dict[int, int]:
        largest_first = [sorted(edges, key=_size_of_share, reverse=True) for edges in suppliers]
        order = itertools.chain.from_iterable(_strongly_connected(largest_first))
        return {node: rank for rank, node in enumerate(order)}

    def likely_orders(nodes: list[int]) -> Iterator[list[int]]:
        """Plants list their processes in order, and send back less than they send on."""
        yield sorted(nodes)
        yield sorted(nodes, reverse=True)
        yield sorted(nodes, key=rank_along_main_flows().__getitem__)

    ordered = _strongly_connected(suppliers)
    for index, nodes in enumerate(ordered):
        if len(nodes) > _FEW_CUTS:
            ordered[index] = _with_few_cuts(likely_orders(nodes), suppliers)
    return ordered


def _size_of_share(edge: tuple[int, float]) -> float:
    _, share = edge
    return abs(share)


def _with_few_cuts(orders: Iterator[list[int]], suppliers: Suppliers) -> list[int]:
    """Any order solves a loop, but the work grows with the nodes that backward edges lead to.

    Finding the fewest is NP-hard, so take the first order that is good enough, or else the best.
    """
    tried = []
    for order in orders:
        passed = set()
        cuts = set()
        for node in order:
            passed.add(node)
            for supplier, _ in suppliers[node]:
                if supplier in passed:
                    cuts.add(supplier)
        tried.append((len(cuts), order))
        if len(cuts) <= _FEW_CUTS:
            break
    _, best = min(tried)
    return best


def _strongly_connected(suppliers: Suppliers) -> list[list[int]]:
    """Tarjan's depth-first search, without recursion."""
    unseen = -1
    placed = len(suppliers)  # Later than any visit, so that a finished component lowers no other.
    # For each node, the earliest visit that it is known to lead back to.
    low = [unseen] * len(suppliers)
    suppliers_first: list[list[int]] = []
    finished: list[int] = []
    visits = 0
    for root in range(len(suppliers)):
        if low[root] != unseen:
            continue
        low[root] = visits
        # Each step has its node, the edges still to follow, its visit and its start in `finished`.
        path = [(root, iter(suppliers[root]), visits, 0)]
        visits += 1
        while path:
            node, edges, visit, start = path[-1]
            for supplier, _ in edges:
                if low[supplier] == unseen:
                    low[supplier] = visits
                    path.append((supplier, iter(suppliers[supplier]), visits, len(finished)))
                    visits += 1
                    break
                if low[supplier] < low[node]:
                    low[node] = low[supplier]
            else:
                path.pop()
                finished.append(node)
                if low[node] == visit:
                    suppliers_first.append(finished[start:][::-1])
                    del finished[start:]
                    for member in suppliers_first[-1]:
                        low[member] = placed
                else:
                    consumer = path[-1][0]
                    low[consumer] = min(low[consumer], low[node])
    return suppliers_first[::-1]
