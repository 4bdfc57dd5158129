"""A waterfall, down the page: a total, the changes to it, and the total that results."""

from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from cfp.base.text import Language, Phrase
from cfp.builtin.rendering.shapes import (
    LINE_HEIGHT,
    TYPE_SIZE,
    Box,
    Drawing,
    Point,
    Polyline,
    Shape,
)
from cfp.builtin.rendering.wording import ems, line_of, signed_figure, wrap_text
from cfp.model.document import Waterfall

_BAR = 14
_GAP = 8
_LABELS_SHARE = 0.36
"""The most of the width that the labels may take."""


class _WaterfallBar(NamedTuple):
    name: str
    before: float
    after: float
    note: str
    fill: str


def draw_waterfall(chart: Waterfall, lang: Language, width: float) -> Drawing:
    """A labelled bar for each step, with a line from its end to the start of the next."""
    _, start = chart.start
    levels = list(accumulate((change for _, change in chart.changes), initial=start))
    bars = list(_bars(chart, levels, lang))
    room = min(max(ems(bar.name) for bar in bars) * TYPE_SIZE + 1, width * _LABELS_SHARE)
    left = room + _GAP
    right = width - max(ems(bar.note) for bar in bars) * TYPE_SIZE - _GAP
    low = min(0, *levels)
    high = max(0, *levels)

    def x(value: float) -> float:
        return left + (value - low) / (high - low or 1) * (right - left)

    shapes: list[Shape] = []
    y = 2.0
    joint: Point | None = None
    for bar in bars:
        lines = wrap_text(bar.name, room / TYPE_SIZE, most=2)
        height = len(lines) * LINE_HEIGHT
        top = y + (height - _BAR) / 2
        near, far = sorted((x(bar.before), x(bar.after)))
        if joint:
            joint_x, _ = joint
            shapes.append(Polyline((joint, (joint_x, top))))
        shapes += [
            Box(0, y, room, height, lines, "right", title=bar.name),
            Box(near, top, max(far - near, 1), _BAR, fill=bar.fill),
            Box(far + _GAP, y, ems(bar.note) * TYPE_SIZE, height, (bar.note,), "left"),
        ]
        joint = (x(bar.after), top + _BAR)
        y += height + _GAP
    axis = Polyline(((x(0), 0), (x(0), y - _GAP + 2)))
    return Drawing(width, y, (*shapes, axis))


def _bars(chart: Waterfall, levels: list[float], lang: Language) -> Iterator[_WaterfallBar]:
    def total_bar(label: Phrase, total: float) -> _WaterfallBar:
        return _WaterfallBar(line_of(label, lang), 0.0, total, line_of(float(total), lang), "main")

    yield total_bar(*chart.start)
    for (label, change), (before, after) in zip(chart.changes, pairwise(levels), strict=True):
        fill = "contrast" if change > 0 else "soft"
        yield _WaterfallBar(line_of(label, lang), before, after, signed_figure(change), fill)
    yield total_bar(chart.end_label, chart.end)
