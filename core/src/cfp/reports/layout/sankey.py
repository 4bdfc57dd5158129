"""A Sankey diagram in columns, ordered so that few ribbons cross."""

from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise

import attrs

from cfp.base.catalogue import words
from cfp.base.figures import figure
from cfp.base.text import Language
from cfp.model.document import Sankey
from cfp.reports.layout.shapes import LINE_HEIGHT, TYPE_SIZE, Box, Drawing, Ribbon, Shape
from cfp.reports.layout.wording import ems, line_of, wrapped

_BAR, _GAP, _INSET = 9, 7, 4
_FLOW_HEIGHT = 220
_SWEEPS = 4


@attrs.define(eq=False)
class _Node:
    """Without a name, a waypoint that keeps room for a ribbon passing through a column."""

    column: int
    name: str | None = None
    sources: list[tuple["_Node", float]] = attrs.Factory(list)
    targets: list[tuple["_Node", float]] = attrs.Factory(list)
    lines: tuple[str, ...] = ()
    y: float = 0

    @property
    def value(self) -> float:
        return max(sum(value for _, value in side) for side in (self.sources, self.targets))


def draw_sankey(sankey: Sankey, lang: Language, width: float) -> Drawing:
    columns = _columns(sankey, lang)
    _untangle(columns)
    scale = _FLOW_HEIGHT / max(sum(node.value for node in column) for column in columns)
    # The outer columns have their labels in the margins, the others over the ribbons.
    left = _margin(columns[0], lang, width * (0.3 if len(columns) < 5 else 0.2))
    right = _margin(columns[-1], lang, width * (0.3 if len(columns) < 3 else 0.15))
    step = (width - left - right - _BAR) / (len(columns) - 1)
    rooms = [left, *[step - _BAR] * (len(columns) - 2), right]
    for column, room in zip(columns, rooms, strict=True):
        for node in column:
            node.lines = _label(node, lang, room - _INSET)
    height = _stack(columns, scale)
    nodes = [node for column in columns for node in column]
    shapes: list[Shape] = [r for node in nodes for r in _ribbons(node, left, step, scale)]
    for node in nodes:
        shapes += _marks(node, left + node.column * step, rooms[node.column] - _INSET, scale)
    return Drawing(width, height, tuple(shapes))


def _columns(sankey: Sankey, lang: Language) -> list[list[_Node]]:
    """Each node as far to the right as the nodes that it feeds allow."""
    flows = [flow for flow in sankey.flows if flow[2] > 0]
    targets: dict[int, list[int]] = {index: [] for flow in flows for index in flow[:2]}
    for start, end, _ in flows:
        targets[start].append(end)
    to_go: dict[int, int] = {}
    for index in TopologicalSorter(targets).static_order():
        to_go[index] = max((to_go[end] + 1 for end in targets[index]), default=0)
    last = max(to_go.values())
    nodes = {i: _Node(last - to_go[i], line_of(sankey.nodes[i], lang)) for i in sorted(to_go)}
    everything = list(nodes.values())
    for start, end, value in flows:
        waypoints = [_Node(c) for c in range(nodes[start].column + 1, nodes[end].column)]
        everything += waypoints
        for source, target in pairwise([nodes[start], *waypoints, nodes[end]]):
            source.targets.append((target, value))
            target.sources.append((source, value))
    return [[node for node in everything if node.column == c] for c in range(last + 1)]


def _untangle(columns: Sequence[list[_Node]]) -> None:
    """Sort each column by the mean place of its neighbours, leftwards and rightwards in turn."""
    for sweep in range(2 * _SWEEPS + 1):
        rightwards = sweep % 2
        for fixed, column in pairwise(columns if rightwards else columns[::-1]):
            place = {node: index / len(fixed) for index, node in enumerate(fixed)}
            means = {}
            for index, node in enumerate(column):
                ties = node.sources if rightwards else node.targets
                pull = sum(place[other] * value for other, value in ties)
                means[node] = (
                    round(pull / sum(v for _, v in ties), 9) if ties else index / len(column)
                )
            column.sort(key=means.__getitem__)


def _margin(column: Sequence[_Node], lang: Language, most: float) -> float:
    widest = max(ems(_with_value(node.name, node, lang)) for node in column)
    return min(most, widest * TYPE_SIZE + 2 * _INSET)


def _with_value(name: str | None, node: _Node, lang: Language) -> str:
    return words("rendering.named_value", name=name, value=node.value).render(lang)


def _label(node: _Node, lang: Language, room: float) -> tuple[str, ...]:
    if node.name is None:
        return ()
    *lines, last = wrapped(node.name, room / TYPE_SIZE, 3)
    together = _with_value(last, node, lang)
    if ems(together) * TYPE_SIZE <= room:
        return (*lines, together)
    return (*lines, last, figure(node.value))


def _slot(node: _Node, scale: float) -> float:
    return max(node.value * scale, len(node.lines) * LINE_HEIGHT)


def _stack(columns: Sequence[Sequence[_Node]], scale: float) -> float:
    """Centre every column, giving each node room for its label. Returns the height."""
    heights = [sum(_slot(node, scale) + _GAP for node in column) for column in columns]
    for column, height in zip(columns, heights, strict=True):
        y = (max(heights) - height + _GAP) / 2
        for node in column:
            node.y = y + (_slot(node, scale) - node.value * scale) / 2
            y += _slot(node, scale) + _GAP
    return max(heights)


def _ribbons(node: _Node, left: float, step: float, scale: float) -> Iterator[Ribbon]:
    x, y = left + node.column * step, node.y
    for target, value in sorted(node.targets, key=lambda tie: tie[0].y):
        above = sum(v for source, v in target.sources if source.y < node.y)
        start = x if node.name is None else x + _BAR
        yield Ribbon((start, y), (x + step, target.y + above * scale), max(value * scale, 0.75))
        y += value * scale


def _marks(node: _Node, x: float, room: float, scale: float) -> list[Box]:
    if node.name is None:
        return []
    height, slot = node.value * scale, _slot(node, scale)
    top = node.y - (slot - height) / 2
    if node.column == 0:
        label = Box(x - _INSET - room, top, room, slot, node.lines, "right", title=node.name)
    else:
        label = Box(x + _BAR + _INSET, top, room, slot, node.lines, "left", title=node.name)
    return [Box(x, node.y, _BAR, max(height, 1), fill="main"), label]
