"""Bar, Pareto and tornado charts and histograms, as shapes."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import attrs

from cfp.base.figures import figure, share
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.rendering.series import (
    Bin,
    bins,
    distinct_figures,
    interval_label,
    running_shares,
    ticks,
)
from cfp.builtin.rendering.shapes import (
    LINE_HEIGHT,
    PAGE_WIDTH,
    TYPE_SIZE,
    Box,
    Drawing,
    Polyline,
    Shape,
)
from cfp.builtin.rendering.wording import ems, line_of, signed_figure, with_share, wrap_text
from cfp.model.document import BarChart, Histogram, Tornado

_BAR = 14
_GAP = 6
_TOP = 2
_LEGEND = 24
_LABELS_SHARE = 0.36
"""The most of the width that labels beside the bars may take."""
_BARS_END_IN_PARETO = 0.74
"""The rest of the width is the panel of the running share."""
_HISTOGRAM_HEIGHT = 150


@attrs.frozen
class _Scale:
    """From values to pixels. With no range, every value is at `start`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        if self.high <= self.low:
            return self.start
        share = (value - self.low) / (self.high - self.low)
        return self.start + share * (self.end - self.start)


class _BarLabels:
    """The labels of a chart's bars: beside the bars on a page, above them on a phone.

    `left` is where the bars may start, and `middles` has the height of each bar's middle.
    """

    def __init__(self, labels: Sequence[Phrase], lang: Language, width: float, top: float) -> None:
        names = [line_of(label, lang) for label in labels]
        self.labels: list[Shape] = []
        self.middles: list[float] = []
        self.top = self.bottom = top
        self.left: float = 1
        self._are_beside = width >= PAGE_WIDTH
        if self._are_beside:
            self._place_beside(names, width)
        else:
            self._place_above(names, width)

    def _place_beside(self, names: list[str], width: float) -> None:
        room = min(max(map(_width, names)) + 1, width * _LABELS_SHARE)
        self.left = room + _GAP
        for name in names:
            height = self._add_label(name, room, align="right")
            self.middles.append(self.bottom + height / 2)
            self.bottom += height + _GAP

    def _place_above(self, names: list[str], width: float) -> None:
        for name in names:
            height = self._add_label(name, width, align="left")
            self.middles.append(self.bottom + height + LINE_HEIGHT / 2)
            self.bottom += height + _GAP + LINE_HEIGHT + 3

    def _add_label(self, name: str, room: float, *, align: Literal["left", "right"]) -> float:
        """Returns the label's height."""
        lines = wrap_text(name, room / TYPE_SIZE, most=2)
        height = len(lines) * LINE_HEIGHT
        self.labels.append(Box(0, self.bottom, room, height, lines, align, title=name))
        return height

    def axis(self, x: float) -> list[Shape]:
        """The zero line, which on a phone stops short of each label."""
        if self._are_beside:
            spans = [(self.top - 2, self.bottom - _GAP + 2)]
        else:
            spans = [(y - _BAR / 2 - 1, y + _BAR / 2 + 1) for y in self.middles]
        return [Polyline(((x, top), (x, bottom))) for top, bottom in spans]


def draw_bars(chart: BarChart, lang: Language, width: float) -> Drawing:
    """Horizontal bars with their figures, and for a Pareto chart the running share beside them."""
    labels = [label for label, _ in chart.bars]
    values = [value for _, value in chart.bars]
    shares = running_shares(chart)
    if shares:
        rows = _BarLabels(labels, lang, width, top=_LEGEND)
        notes = [line_of(value, lang) for value in values]
        right = width * _BARS_END_IN_PARETO
    else:
        rows = _BarLabels(labels, lang, width, top=_TOP)
        notes = [line_of(with_share(value, chart.total), lang) for value in values]
        right = width
    x = _Scale(min(0, *values), max(0, *values), rows.left, right - max(map(_width, notes)) - _GAP)
    shapes = [*rows.labels, *rows.axis(x(0))]
    for value, note, y in zip(values, notes, rows.middles, strict=True):
        fill = "main" if value >= 0 else "contrast"
        shapes.append(_bar(x(0), x(value), y, fill))
        shapes.append(_note(note, x(max(0, value)) + _GAP, y))
    if shares:
        shapes += _running_line(shares, rows, lang, right + 2 * _GAP, width)
    return Drawing(width, rows.bottom, tuple(shapes))


def _running_line(
    shares: Sequence[float], rows: _BarLabels, lang: Language, left: float, right: float
) -> Iterator[Shape]:
    """The Pareto line has a panel of its own, so that it crosses no bar and no figure."""
    notes = [share(running, 1) for running in shares]
    x = _Scale(min(0, *shares), max(1, *shares), left, right - max(map(_width, notes)) - 2 * _GAP)
    heading = (line_of(words("rendering.running_share"), lang),)
    points = tuple(zip(map(x, shares), rows.middles, strict=True))
    yield Box(left, 0, right - left, LINE_HEIGHT, heading, "right", ink="contrast")
    yield Polyline(points, "contrast")
    for (dot, y), note in zip(points, notes, strict=True):
        yield Box(dot - 2.5, y - 2.5, 5, 5, fill="contrast")
        yield _note(note, right - _width(note), y, "contrast")


class _TornadoEnd(NamedTuple):
    change: float
    colour: str


def draw_tornado(chart: Tornado, lang: Language, width: float) -> Drawing:
    """Two bars for each input, from the zero line, with their figures on either side."""
    rows = _BarLabels([label for label, _, _ in chart.bars], lang, width, top=_LEGEND + _TOP)
    changes = [change for _, low, high in chart.bars for change in (low, high)]
    reach = max(map(abs, changes)) or 1
    margin = max(_width(signed_figure(change)) for change in changes) + _GAP
    x = _Scale(-reach, reach, rows.left + margin, width - margin)
    keys = [(chart.low_label, "main"), (chart.high_label, "contrast")]
    shapes = [*rows.labels, *_legend(keys, lang, width)]
    for (_, low, high), y in zip(chart.bars, rows.middles, strict=True):
        ends = [_TornadoEnd(low, "main"), _TornadoEnd(high, "contrast")]
        left, right = sorted(ends, key=lambda end: end.change)
        # Where both go the same way, the shorter bar lies on the longer.
        for end in sorted((left, right), key=lambda end: -abs(end.change)):
            shapes.append(_bar(x(0), x(end.change), y, end.colour))
        text = signed_figure(left.change)
        note = _note(text, x(min(0, left.change)) - _GAP - _width(text), y, left.colour)
        shapes.append(attrs.evolve(note, align="right"))
        text = signed_figure(right.change)
        shapes.append(_note(text, x(max(0, right.change)) + _GAP, y, right.colour))
    return Drawing(width, rows.bottom, (*shapes, *rows.axis(x(0))))


def draw_histogram(chart: Histogram, lang: Language, width: float) -> Drawing:
    """Columns of samples, darker within the interval, whose ends are dashed lines."""
    columns = bins(chart)
    tallest = max(column.count for column in columns)
    top = _LEGEND + _GAP
    bottom = top + _HISTOGRAM_HEIGHT
    left = _width(f"{tallest:,}") + 2 * _GAP
    right = width - 4 * _GAP
    low = columns[0].low
    high = columns[-1].high
    x = _Scale(low, high, left, right)
    if high <= low:  # Samples that do not differ stand in the middle.
        x = attrs.evolve(x, start=(left + right) / 2)
    y = _Scale(0, tallest, bottom, top)

    shapes: list[Shape] = [*_legend([(interval_label(chart), "main")], lang, width)]
    shapes.append(_note(line_of(words("rendering.samples"), lang), 0, LINE_HEIGHT / 2, "muted"))
    for count in ticks(0, tallest, most=min(4, tallest)):
        shapes.append(Polyline(((left, y(count)), (right, y(count))), "rule"))
        shapes.append(_note(figure(count), left - _GAP - _width(figure(count)), y(count), "muted"))
    shapes += (_histogram_column(column, x, y) for column in columns)
    for limit in chart.interval:
        edge = x(min(max(limit, low), high))
        shapes.append(Polyline(((edge, top), (edge, bottom)), "contrast", dashed=True))
    marks = ticks(low, high, most=int(width // 80))
    for mark, text in zip(marks, distinct_figures(marks), strict=True):
        shapes.append(Polyline(((x(mark), bottom), (x(mark), bottom + 4))))
        shapes.append(Box(x(mark), bottom + _GAP, 0, LINE_HEIGHT, (text,), ink="muted"))
    return Drawing(width, bottom + _GAP + LINE_HEIGHT, tuple(shapes))


def _histogram_column(column: Bin, x: _Scale, y: _Scale) -> Box:
    start = x(column.low)
    end = x(column.high)
    width = (end - start) * 0.92 or _BAR  # A little is left free between columns.
    bottom = y.start
    height = bottom - y(column.count)
    fill = "main" if column.within else "soft"
    return Box((start + end - width) / 2, bottom - height, width, height, fill=fill)


def _legend(keys: Sequence[tuple[Phrase, str]], lang: Language, width: float) -> Iterator[Shape]:
    x = width
    for label, colour in reversed(keys):
        (text,) = wrap_text(line_of(label, lang), (width / len(keys) - 2 * _BAR) / TYPE_SIZE, 1)
        x -= _width(text)
        yield _note(text, x, LINE_HEIGHT / 2)
        yield Box(x - _BAR, 3, 10, 10, fill=colour)
        x -= 2 * _BAR


def _bar(start: float, end: float, middle: float, fill: str) -> Box:
    return Box(min(start, end), middle - _BAR / 2, abs(end - start), _BAR, fill=fill)


def _note(text: str, x: float, middle: float, ink: str = "ink") -> Box:
    return Box(x, middle - LINE_HEIGHT / 2, _width(text), LINE_HEIGHT, (text,), "left", ink=ink)


def _width(text: str) -> float:
    return ems(text) * TYPE_SIZE
