"""Bar, Pareto and tornado charts and histograms, as shapes."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.figures import figure, share
from cfp.base.text import Language, Phrase
from cfp.base.translations import words
from cfp.builtin.rendering.series import (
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

_BAR, _GAP = 14, 6
_LEGEND = 24
_HISTOGRAM_HEIGHT = 150


@attrs.frozen
class _Scale:
    """From values to pixels. With no range, every value is at `start`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low) if self.high > self.low else 0
        return self.start + share * (self.end - self.start)


class _Rows:
    """The labels of a chart's bars: beside the bars on a page, above them on a phone."""

    def __init__(self, labels: Sequence[Phrase], lang: Language, width: float, top: float) -> None:
        names = [line_of(label, lang) for label in labels]
        beside = width >= PAGE_WIDTH
        room = min(max(map(_width, names)) + 1, width * 0.36) if beside else width
        self.left = room + _GAP if beside else 1
        self.labels: list[Shape] = []
        self.middles: list[float] = []
        self.top = self.bottom = top
        for name in names:
            lines = wrap_text(name, room / TYPE_SIZE, 2)
            height = len(lines) * LINE_HEIGHT
            label = Box(0, self.bottom, room, height, lines, "left", title=name)
            if beside:
                self.labels.append(attrs.evolve(label, align="right"))
                self.middles.append(self.bottom + height / 2)
            else:
                self.labels.append(label)
                self.middles.append(self.bottom + height + LINE_HEIGHT / 2)
            self.bottom += height + _GAP + (0 if beside else LINE_HEIGHT + 3)
        self._beside = beside

    def axis(self, x: float) -> list[Shape]:
        """The zero line, which on a phone stops short of each label."""
        spans = [(y - _BAR / 2 - 1, y + _BAR / 2 + 1) for y in self.middles]
        if self._beside:
            spans = [(self.top - 2, self.bottom - _GAP + 2)]
        return [Polyline(((x, top), (x, bottom))) for top, bottom in spans]


def draw_bars(chart: BarChart, lang: Language, width: float) -> Drawing:
    shares = running_shares(chart)
    rows = _Rows([label for label, _ in chart.bars], lang, width, _LEGEND if shares else 2)
    values = [value for _, value in chart.bars]
    notes = [line_of(value if shares else with_share(value, chart.total), lang) for value in values]
    right = width * (0.74 if shares else 1)
    x = _Scale(min(0, *values), max(0, *values), rows.left, right - max(map(_width, notes)) - _GAP)
    shapes = [*rows.labels, *rows.axis(x(0))]
    for value, note, y in zip(values, notes, rows.middles, strict=True):
        shapes.append(_bar(x(0), x(value), y, "main" if value >= 0 else "contrast"))
        shapes.append(_note(note, x(max(0, value)) + _GAP, y))
    if shares:
        shapes += _running_line(shares, rows, lang, right + 2 * _GAP, width)
    return Drawing(width, rows.bottom, tuple(shapes))


def _running_line(
    shares: Sequence[float], rows: _Rows, lang: Language, left: float, right: float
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


def draw_tornado(chart: Tornado, lang: Language, width: float) -> Drawing:
    rows = _Rows([label for label, _, _ in chart.bars], lang, width, _LEGEND + 2)
    changes = [change for _, *pair in chart.bars for change in pair]
    reach = max(map(abs, changes)) or 1
    margin = max(_width(signed_figure(change)) for change in changes) + _GAP
    x = _Scale(-reach, reach, rows.left + margin, width - margin)
    keys = [(chart.low_label, "main"), (chart.high_label, "contrast")]
    shapes = [*rows.labels, *_legend(keys, lang, width)]
    for (_, low, high), y in zip(chart.bars, rows.middles, strict=True):
        ends = sorted([(low, "main"), (high, "contrast")], key=lambda end: end[0])
        # Where both go the same way, the shorter bar lies on the longer.
        for change, colour in sorted(ends, key=lambda end: -abs(end[0])):
            shapes.append(_bar(x(0), x(change), y, colour))
        (least, left_ink), (most, right_ink) = ends
        before = x(min(0, least)) - _GAP - _width(signed_figure(least))
        shapes.append(attrs.evolve(_note(signed_figure(least), before, y, left_ink), align="right"))
        shapes.append(_note(signed_figure(most), x(max(0, most)) + _GAP, y, right_ink))
    return Drawing(width, rows.bottom, (*shapes, *rows.axis(x(0))))


def draw_histogram(chart: Histogram, lang: Language, width: float) -> Drawing:
    columns = bins(chart)
    top, bottom = _LEGEND + _GAP, _LEGEND + _GAP + _HISTOGRAM_HEIGHT
    tallest = max(column.count for column in columns)
    left, right = _width(f"{tallest:,}") + 2 * _GAP, width - 4 * _GAP
    low, high = columns[0].low, columns[-1].high
    x = _Scale(low, high, left if high > low else (left + right) / 2, right)
    y = _Scale(0, tallest, bottom, top)
    shapes: list[Shape] = [*_legend([(interval_label(chart), "main")], lang, width)]
    shapes.append(_note(line_of(words("rendering.samples"), lang), 0, LINE_HEIGHT / 2, "muted"))
    for count in ticks(0, tallest, min(4, tallest)):
        shapes.append(Polyline(((left, y(count)), (right, y(count))), "rule"))
        shapes.append(_note(figure(count), left - _GAP - _width(figure(count)), y(count), "muted"))
    for column in columns:
        start, end = x(column.low), x(column.high)
        span = (end - start) * 0.92 or _BAR
        fill, height = "main" if column.within else "soft", bottom - y(column.count)
        shapes.append(Box((start + end - span) / 2, bottom - height, span, height, fill=fill))
    for limit in chart.interval:
        edge = x(min(max(limit, low), high))
        shapes.append(Polyline(((edge, top), (edge, bottom)), "contrast", dashed=True))
    marks = ticks(low, high, int(width // 80))
    for mark, text in zip(marks, distinct_figures(marks), strict=True):
        shapes.append(Polyline(((x(mark), bottom), (x(mark), bottom + 4))))
        shapes.append(Box(x(mark), bottom + _GAP, 0, LINE_HEIGHT, (text,), ink="muted"))
    return Drawing(width, bottom + _GAP + LINE_HEIGHT, tuple(shapes))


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
