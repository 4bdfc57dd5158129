"""A Sankey diagram in columns, ordered so that few ribbons cross.

All that is bound for a node in a later column joins one trunk, which keeps a long chain of
processes legible however many sources feed each of them.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from graphlib import TopologicalSorter
from itertools import pairwise

import attrs

from cfp.base.figures import figure
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.rendering.shapes import Box, Drawing, Ribbon, Shape
from cfp.builtin.rendering.wording import ems, line_of, wrap_text
from cfp.model.document import Sankey

_BAR = 8
_GAP = 8
_INSET = 4
_TYPE_SIZE = 10
_LINE_HEIGHT = 14
_THINNEST_RIBBON = 0.75
_FLOW_HEIGHT = 200
_SWEEPS = 4


@attrs.define(eq=False)
class _Node:
    """A bar of the diagram. One without a name is a trunk's waypoint in a column it passes."""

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
        if self.column and self.lines:
            return self.label_height + _INSET
        return 0


def draw_sankey(sankey: Sankey, lang: Language, width: float) -> Drawing:
    """Lay out the ribbons, the bars and their labels. The flows must not form a loop."""
    columns = _columns(sankey, lang)
    _untangle(columns)
    scale = _FLOW_HEIGHT / max(sum(node.value for node in column) for column in columns)
    widest = max(ems(_with_value(node.name, node, lang)) for node in columns[0]) * _TYPE_SIZE
    left = min(widest + 2 * _INSET, width / min(len(columns) + 1, 6))
    step = (width - left - _BAR / 2) / (len(columns) - 0.5)
    nodes = [node for column in columns for node in column]
    for node in nodes:
        room = step if node.column else left - _INSET
        node.lines = _label(node, lang, room / _TYPE_SIZE)
    height = _stack(columns, scale)
    ribbons = [ribbon for node in nodes for ribbon in _ribbons(node, left, step, scale)]
    marks = [mark for node in nodes for mark in _marks(node, left, step, scale)]
    return Drawing(width, height, (*ribbons, *marks))


def _columns(sankey: Sankey, lang: Language) -> list[list[_Node]]:
    """Each node just to the right of the last node that feeds it."""
    flows = [(start, end, value) for start, end, value in sankey.flows if value > 0]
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
        route = [grid[depth[start]][start]]
        for column in range(depth[start] + 1, depth[end] + 1):
            route.append(grid[column].setdefault(end, _Node(column)))
        for source, target in pairwise(route):
            source.targets[target] = source.targets.get(target, 0) + value
            target.sources[source] = source.targets[target]
    return [list(nodes.values()) for nodes in grid]


def _untangle(columns: Sequence[list[_Node]]) -> None:
    """Sort each column by the mean place of its neighbours, leftwards and rightwards in turn."""

    def sweep_leftwards() -> None:
        for fixed, column in pairwise(reversed(columns)):
            _sort_by_neighbours(column, fixed, ties_of=lambda node: node.targets)

    sweep_leftwards()
    for _ in range(_SWEEPS):
        for fixed, column in pairwise(columns):
            _sort_by_neighbours(column, fixed, ties_of=lambda node: node.sources)
        sweep_leftwards()


def _sort_by_neighbours(
    column: list[_Node], fixed: list[_Node], ties_of: Callable[[_Node], dict[_Node, float]]
) -> None:
    """A node with no tie to the `fixed` column keeps its own place."""
    place = {node: index / len(fixed) for index, node in enumerate(fixed)}
    means = {node: index / len(column) for index, node in enumerate(column)}
    for node in column:
        ties = ties_of(node)
        if ties:
            pull = sum(place[other] * value for other, value in ties.items())
            means[node] = round(pull / sum(ties.values()), 9)
    column.sort(key=means.__getitem__)


def _with_value(name: str | None, node: _Node, lang: Language) -> str:
    return words("rendering.named_value", name=name, value=node.value).render(lang)


def _label(node: _Node, lang: Language, room: float) -> tuple[str, ...]:
    if node.name is None:
        return ()
    *lines, last = wrap_text(node.name, room, most=3)
    together = _with_value(last, node, lang)
    if ems(together) <= room:
        return (*lines, together)
    return (*lines, last, figure(node.value))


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
    """The ribbons that leave a node, stacked in the order of their targets."""
    x = left + node.column * step
    y = node.y
    start = x if node.name is None else x + _BAR
    for target in sorted(node.targets, key=lambda target: target.y):
        thickness = node.targets[target] * scale
        above = sum(value for source, value in target.sources.items() if source.y < node.y)
        end = (x + step, target.y + above * scale)
        yield Ribbon((start, y), end, max(thickness, _THINNEST_RIBBON))
        y += thickness


def _marks(node: _Node, left: float, step: float, scale: float) -> Iterator[Shape]:
    """A node's bar and its label."""
    if node.name is None:
        return
    x = left + node.column * step
    height = node.value * scale
    yield Box(x, node.y, _BAR, max(height, 1), fill="main")
    label = partial(
        Box, height=node.label_height, lines=node.lines, title=node.name, type_size=_TYPE_SIZE
    )
    if node.column:
        yield label(x=x + (_BAR - step) / 2, y=node.y - node.headroom, width=step, align="center")
    else:
        y = node.y + (height - node.label_height) / 2
        yield label(x=0, y=y, width=left - _INSET, align="right")
