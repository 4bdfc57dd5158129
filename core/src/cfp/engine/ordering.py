"""Putting a graph's nodes in an order in which each comes before those it draws on."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

Suppliers: TypeAlias = Sequence[Sequence[tuple[int, float]]]
"""For each node: the nodes that it draws on, and the share of their burden that it takes."""

_FEW_CUTS = 8


def components(suppliers: Suppliers) -> list[list[int]]:
    """The loops and the single nodes.

    Consumers come first, also within a loop, but for the edges that close it.
    """
    return [
        _with_few_cuts(nodes, suppliers) if len(nodes) > _FEW_CUTS else nodes
        for nodes in _strongly_connected(suppliers)
    ]


def _with_few_cuts(nodes: list[int], suppliers: Suppliers) -> list[int]:
    """Any order solves a loop, but the work grows with the nodes that backward edges lead to.

    Finding the best is NP-hard. Plants list their processes in order, and what they send back is
    less than what they send on, so one of a few guesses is nearly always close.
    """
    tried = []
    for order in _guesses(nodes, suppliers):
        passed, cuts = set(), set()
        for node in order:
            passed.add(node)
            for supplier, _ in suppliers[node]:
                if supplier in passed:
                    cuts.add(supplier)
        tried.append((len(cuts), order))
        if len(cuts) <= _FEW_CUTS:
            break
    return min(tried)[1]


def _guesses(nodes: list[int], suppliers: Suppliers) -> Iterator[list[int]]:
    yield sorted(nodes)
    yield sorted(nodes, reverse=True)
    yield nodes
    position = {node: at for at, node in enumerate(nodes)}
    inner = [[(position[to], x) for to, x in suppliers[node] if to in position] for node in nodes]
    largest_first = [sorted(edges, key=lambda edge: -abs(edge[1])) for edges in inner]
    yield [nodes[at] for at in _strongly_connected(largest_first)[0]]


def _strongly_connected(suppliers: Suppliers) -> list[list[int]]:
    """Tarjan's depth-first search, without recursion."""
    unseen, placed = -1, len(suppliers)
    low = [unseen] * len(suppliers)
    """The earliest visit that a node is known to lead back to."""
    found: list[list[int]] = []
    finished: list[int] = []
    visits = 0
    for root in range(len(suppliers)):
        if low[root] != unseen:
            continue
        low[root] = visits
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
                    found.append(finished[start:][::-1])
                    del finished[start:]
                    for member in found[-1]:
                        low[member] = placed
                elif low[node] < low[path[-1][0]]:
                    low[path[-1][0]] = low[node]
    return found[::-1]
