"""Native charts: what each plots, and the workbook that Word opens to edit it."""

import datetime
import io
import math
from typing import Literal

import attrs

from cfp.base.figures import share
from cfp.base.frozen import frozen
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.builtin.rendering.diagram import draw_diagram
from cfp.builtin.rendering.outline import Chart, Figure
from cfp.builtin.rendering.sankey import draw_sankey
from cfp.builtin.rendering.series import bins, distinct_figures, interval_label, running_shares
from cfp.builtin.rendering.shapes import PAGE_WIDTH, TYPE_SIZE, Drawing
from cfp.builtin.rendering.sheet_cells import write_cell
from cfp.builtin.rendering.waterfall import draw_waterfall
from cfp.builtin.rendering.wording import ems, line_of, signed_figure, with_share, wrap_text
from cfp.model.document import BarChart, Diagram, Histogram, Sankey, Tornado, Waterfall

_LABEL_EMS = 21
_TALLEST = 820
_LEGEND_HEIGHT = 30
_NO_DATE = datetime.datetime(1980, 1, 1, tzinfo=datetime.UTC)
"""In place of the time of writing, so that equal documents are equal files."""


@frozen
class Series:
    """One row of bars, or the line, of a chart."""

    name: str
    values: tuple[float, ...]
    colour: str
    notes: tuple[str, ...] = ()
    """The text beside each point."""
    negative_colour: str = ""


@frozen(kw_only=True)
class Plot:
    """All that the template needs to write one chart. Lengths are pixels."""

    kind: Literal["bars", "tornado", "pareto", "histogram"]
    categories: tuple[str, ...]
    bars: tuple[Series, ...]
    line: Series | None = None
    height: float
    label_share: float = 0
    """How much of the width goes to the labels of horizontal bars."""
    limits: tuple[float, float] | None = None
    """The ends of the value axis, where the notes need room beyond the bars."""
    line_limits: tuple[float, float] | None = None
    overlap: int = 100


def drawing_of(figure: Figure, lang: Language) -> Drawing | None:
    """A figure as shapes, or None for one that Word has a chart for."""
    match figure:
        case Diagram():
            return draw_diagram(figure, lang, PAGE_WIDTH)
        case Sankey():
            return draw_sankey(figure, lang, PAGE_WIDTH)
        case Waterfall():
            return draw_waterfall(figure, lang, PAGE_WIDTH)
    return None


def plot_of(chart: Chart, lang: Language) -> Plot:
    """What one of Word's own charts must plot to show this block."""
    if isinstance(chart, Histogram):
        return _histogram(chart, lang)
    if isinstance(chart, Tornado):
        return _tornado(chart, lang)
    if running_shares(chart):
        return _pareto(chart, lang)
    return _bars(chart, lang)


def workbook_of(plot: Plot) -> bytes:
    """Categories in column A and a series in each next column, as the chart refers to them."""
    import xlsxwriter  # A document without charts does not need it.

    labels = ("", *plot.categories)
    columns = [(series.name, *series.values) for series in (*plot.bars, plot.line) if series]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"created": _NO_DATE})
        sheet = book.add_worksheet("Sheet1")
        sheet.set_column(0, 0, 40)
        for column, cells in enumerate([labels, *columns]):
            for row, cell in enumerate(cells):
                write_cell(sheet, row, column, cell)
    return file.getvalue()


def _bars(chart: BarChart, lang: Language) -> Plot:
    values = tuple(value for _, value in chart.bars)
    notes = tuple(line_of(with_share(value, chart.total), lang) for value in values)
    series = Series(line_of(chart.unit, lang), values, "main", notes, negative_colour="contrast")
    return _horizontal("bars", [line_of(label, lang) for label, _ in chart.bars], (series,))


def _tornado(chart: Tornado, lang: Language) -> Plot:
    labels, lows, highs = zip(*chart.bars, strict=True)
    sides = (
        Series(line_of(chart.low_label, lang), lows, "main", tuple(map(signed_figure, lows))),
        Series(
            line_of(chart.high_label, lang), highs, "contrast", tuple(map(signed_figure, highs))
        ),
    )
    plot = _horizontal("tornado", [line_of(label, lang) for label in labels], sides)
    if any(low * high > 0 for _, low, high in chart.bars):  # One bar would hide the other.
        return attrs.evolve(
            plot, overlap=0, height=min(_TALLEST, plot.height * 1.5 + _LEGEND_HEIGHT)
        )
    return attrs.evolve(plot, height=plot.height + _LEGEND_HEIGHT)


def _horizontal(
    kind: Literal["bars", "tornado"], names: list[str], bars: tuple[Series, ...]
) -> Plot:
    labels = [wrap_text(name, _LABEL_EMS, most=2) for name in names]
    label_width = max(ems(line) for lines in labels for line in lines) * TYPE_SIZE + 20
    row_height = max(map(len, labels)) * TYPE_SIZE + 10
    return Plot(
        kind=kind,
        categories=tuple("\n".join(lines) for lines in labels),
        bars=bars,
        height=min(_TALLEST, len(names) * row_height + 12),
        label_share=label_width / PAGE_WIDTH,
        limits=_limits_with_notes(bars, room=PAGE_WIDTH - label_width),
    )


def _limits_with_notes(bars: tuple[Series, ...], room: float) -> tuple[float, float]:
    """The ends of the value axis, with space for a note beyond the longest bar on either side."""
    values = [value for series in bars for value in series.values]
    low = min(0, *values)
    high = max(0, *values)
    note_width = max(ems(note) for series in bars for note in series.notes) * TYPE_SIZE + 12
    sides = 2 if low < 0 else 1
    margin = (high - low or 1) * note_width / (room - note_width * sides)
    if low < 0:
        low -= margin
    return low, high + margin


def _pareto(chart: BarChart, lang: Language) -> Plot:
    values = tuple(value for _, value in chart.bars)
    shares = tuple(running_shares(chart))
    name = line_of(words("rendering.running_share"), lang)
    labels = tuple(
        wrap_text(line_of(label, lang), _LABEL_EMS, most=1)[0] for label, _ in chart.bars
    )
    # One scale serves both axes, so the line starts at the top of the first bar.
    lowest = min(0, *shares, *(value / chart.total for value in values))
    low = float(math.floor(lowest))
    high = max(1, *shares) * 1.1
    return Plot(
        kind="pareto",
        categories=labels,
        bars=(Series(line_of(chart.unit, lang), values, "main"),),
        line=Series(name, shares, "contrast", tuple(share(running, 1) for running in shares)),
        height=180 + max(map(ems, labels)) * TYPE_SIZE * math.sqrt(0.5),  # They slant at 45°.
        limits=(low * chart.total, high * chart.total),
        line_limits=(low, high),
    )


def _histogram(chart: Histogram, lang: Language) -> Plot:
    """Two series that overlap, so that the columns within the interval have their own colour."""
    columns = bins(chart)
    within = [0] * len(columns)
    outside = [0] * len(columns)
    for index, column in enumerate(columns):
        counts = within if column.within else outside
        counts[index] = column.count
    return Plot(
        kind="histogram",
        categories=tuple(distinct_figures([(column.low + column.high) / 2 for column in columns])),
        bars=(
            Series(line_of(interval_label(chart), lang), tuple(within), "main"),
            Series(line_of(words("rendering.outside_interval"), lang), tuple(outside), "soft"),
        ),
        height=220,
    )
