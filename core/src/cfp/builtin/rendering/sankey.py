"""A Sankey diagram in columns, ordered so that few ribbons cross.

All that is bound for a node in a later column joins one trunk, which keeps a long chain of
processes legible however many sources feed each of them.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import pairwise
from typing import Literal

import attrs

from cfp.base.figures import figure
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.rendering.shapes import Box, Drawing, Ribbon, Shape
from cfp.builtin.rendering.wording import ems, line_of, wrap_text
from cfp.model.document import Sankey

_BAR, _GAP, _INSET = 8, 8, 4
_TYPE_SIZE, _LINE_HEIGHT = 10, 14
_FLOW_HEIGHT = 200
_SWEEPS = 4


@attrs.define(eq=False)
class _Node:
    """Without a name, a trunk's waypoint in a column that it passes through."""

    column: int
    name: str | None = None
    sources: dict["_Node", float] = attrs.Factory(dict)
    targets: dict["_Node", float] = attrs.Factory(dict)
    lines: tuple[str, ...] = ()
    y: float = 0

    @property
    def value(self) -> float:
        return max(sum(self.sources.values()), sum(self.targets.values()))

    @property
    def label_height(self) -> float:
        return len(self.lines) * _LINE_HEIGHT

    @property
    def headroom(self) -> float:
        """A label stands above its node, except in the first column, where it is beside it."""
        return self.label_height + _INSET if self.column and self.lines else 0


def draw_sankey(sankey: Sankey, lang: Language, width: float) -> Drawing:
    columns = _columns(sankey, lang)
    _untangle(columns)
    scale = _FLOW_HEIGHT / max(sum(node.value for node in column) for column in columns)
    widest = max(ems(_with_value(node.name, node, lang)) for node in columns[0]) * _TYPE_SIZE
    left = min(widest + 2 * _INSET, width / min(len(columns) + 1, 6))
    step = (width - left - _BAR / 2) / (len(columns) - 0.5)
    nodes = [node for column in columns for node in column]
    for node in nodes:
        node.lines = _label(node, lang, (step if node.column else left - _INSET) / _TYPE_SIZE)
    height = _stack(columns, scale)
    ribbons = [ribbon for node in nodes for ribbon in _ribbons(node, left, step, scale)]
    marks = [mark for node in nodes for mark in _marks(node, left, step, scale)]
    return Drawing(width, height, (*ribbons, *marks))


def _columns(sankey: Sankey, lang: Language) -> list[list[_Node]]:
    """Each node just to the right of the last node that feeds it."""
    flows = [flow for flow in sankey.flows if flow[2] > 0]
    feeders: defaultdict[int, list[int]] = defaultdict(list)
    for start, end, _ in flows:
        feeders[end].append(start)
    depth: dict[int, int] = {}
    for index in TopologicalSorter(feeders).static_order():
        depth[index] = max((depth[start] + 1 for start in feeders[index]), default=0)
    # By column, then by the node that it is or is bound for.
    grid: list[dict[int, _Node]] = [{} for _ in range(max(depth.values()) + 1)]
    for index, column in sorted(depth.items()):
        grid[column][index] = _Node(column, line_of(sankey.nodes[index], lang))
    for start, end, value in flows:
        route = [grid[c].setdefault(end, _Node(c)) for c in range(depth[start] + 1, depth[end] + 1)]
        for source, target in pairwise([grid[depth[start]][start], *route]):
            source.targets[target] = target.sources[source] = source.targets.get(target, 0) + value
    return [list(column.values()) for column in grid]


def _untangle(columns: Sequence[list[_Node]]) -> None:
    """Sort each column by the mean place of its neighbours, leftwards and rightwards in turn."""
    for sweep in range(2 * _SWEEPS + 1):
        rightwards = sweep % 2
        for fixed, column in pairwise(columns if rightwards else columns[::-1]):
            place = {node: index / len(fixed) for index, node in enumerate(fixed)}
            means = {node: index / len(column) for index, node in enumerate(column)}
            for node in column:
                if ties := node.sources if rightwards else node.targets:
                    pull = sum(place[other] * value for other, value in ties.items())
                    means[node] = round(pull / sum(ties.values()), 9)
            column.sort(key=means.__getitem__)


def _with_value(name: str | None, node: _Node, lang: Language) -> str:
    return words("rendering.named_value", name=name, value=node.value).render(lang)


def _label(node: _Node, lang: Language, room: float) -> tuple[str, ...]:
    if node.name is None:
        return ()
    *lines, last = wrap_text(node.name, room, 3)
    together = _with_value(last, node, lang)
    return (*lines, together) if ems(together) <= room else (*lines, last, figure(node.value))


def _stack(columns: Sequence[Sequence[_Node]], scale: float) -> float:
    """Centre the columns, with room for every label. Returns the height."""

    def slot(node: _Node) -> float:
        return max(node.value * scale + node.headroom, node.label_height) + _GAP

    heights = [sum(map(slot, column)) for column in columns]
    for column, height in zip(columns, heights, strict=True):
        y = (max(heights) - height) / 2
        for node in column:
            node.y = y + (slot(node) + node.headroom - node.value * scale) / 2
            y += slot(node)
    return max(heights)


def _ribbons(node: _Node, left: float, step: float, scale: float) -> Iterator[Ribbon]:
    x, y = left + node.column * step, node.y
    for target, value in sorted(node.targets.items(), key=lambda tie: tie[0].y):
        above = sum(v for source, v in target.sources.items() if source.y < node.y)
        start = x if node.name is None else x + _BAR
        yield Ribbon((start, y), (x + step, target.y + above * scale), max(value * scale, 0.75))
        y += value * scale


def _marks(node: _Node, left: float, step: float, scale: float) -> Iterator[Shape]:
    if node.name is None:
        return
    x, height = left + node.column * step, node.value * scale
    yield Box(x, node.y, _BAR, max(height, 1), fill="main")
    align: Literal["center", "right"]
    if node.column:
        place, align = (x + (_BAR - step) / 2, node.y - node.headroom, step), "center"
    else:
        place, align = (0, node.y + (height - node.label_height) / 2, left - _INSET), "right"
    yield Box(*place, node.label_height, node.lines, align, title=node.name, type_size=_TYPE_SIZE)
