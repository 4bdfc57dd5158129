"""A waterfall, down the page: a total, the changes to it, and the total that results."""

from itertools import accumulate, pairwise

from cfp.base.text import Language
from cfp.builtin.rendering.shapes import LINE_HEIGHT, TYPE_SIZE, Box, Drawing, Polyline, Shape
from cfp.builtin.rendering.wording import ems, line_of, signed_figure, wrap_text
from cfp.model.document import Waterfall

_BAR, _GAP = 14, 8


def draw_waterfall(chart: Waterfall, lang: Language, width: float) -> Drawing:
    first, start = chart.start
    levels = list(accumulate((change for _, change in chart.changes), initial=start))
    bars = [
        (first, 0.0, start, line_of(float(start), lang), "main"),
        *(
            (label, before, after, signed_figure(change), "contrast" if change > 0 else "soft")
            for (label, change), (before, after) in zip(
                chart.changes, pairwise(levels), strict=True
            )
        ),
        (chart.end_label, 0.0, chart.end, line_of(float(chart.end), lang), "main"),
    ]
    names = [line_of(label, lang) for label, *_ in bars]
    room = min(max(map(ems, names)) * TYPE_SIZE + 1, width * 0.36)
    left = room + _GAP
    right = width - max(ems(bar[3]) for bar in bars) * TYPE_SIZE - _GAP
    low, high = min(0, *levels), max(0, *levels)

    def x(value: float) -> float:
        return left + (value - low) / (high - low or 1) * (right - left)

    shapes: list[Shape] = []
    y, joint = 2.0, None
    for name, (_, before, after, note, fill) in zip(names, bars, strict=True):
        lines = wrap_text(name, room / TYPE_SIZE, 2)
        height = len(lines) * LINE_HEIGHT
        top, ends = y + (height - _BAR) / 2, sorted((x(before), x(after)))
        if joint:
            shapes.append(Polyline((joint, (joint[0], top))))
        shapes += [
            Box(0, y, room, height, lines, "right", title=name),
            Box(ends[0], top, max(ends[1] - ends[0], 1), _BAR, fill=fill),
            Box(ends[1] + _GAP, y, ems(note) * TYPE_SIZE, height, (note,), "left"),
        ]
        joint = x(after), top + _BAR
        y += height + _GAP
    return Drawing(width, y, (*shapes, Polyline(((x(0), 0), (x(0), y - _GAP + 2)))))
