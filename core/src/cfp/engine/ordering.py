"""Putting a graph's nodes in an order in which each comes before those it draws on."""

from collections.abc import Sequence
from typing import TypeAlias

Suppliers: TypeAlias = Sequence[Sequence[tuple[int, float]]]
"""For each node: the nodes that it draws on, and the share of their burden that it takes."""


def components(suppliers: Suppliers) -> list[list[int]]:
    """Strongly connected components, by Tarjan's search without recursion.

    Consumers come first, also within a component, but for the edges that close its loops.
    """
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
