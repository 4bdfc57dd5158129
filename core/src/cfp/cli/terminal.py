"""A document in the terminal. Users' text is never taken for markup."""

import shutil
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, TextIO

import click

from cfp.base.figures import figure, share
from cfp.base.text import Language, render
from cfp.cli.control_characters import printable
from cfp.cli.text_table import table_rows
from cfp.model.document import (
    BarChart,
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Histogram,
    Paragraph,
    Section,
    Tornado,
    Waterfall,
)

_BAR_WIDTH = 24
_PIPED_WIDTH = 100
_STYLES: dict[str, dict[str, Any]] = {
    "headline": {"bold": True},
    "warning": {"fg": "yellow"},
    "small": {"dim": True},
}
_ASCII = str.maketrans("×−·“”–—…█•±≠→", 'x-.""--.#*~!>')


def print_document(document: Document, lang: Language, stream: TextIO) -> None:
    """Print a document as plain text, as wide as the terminal is."""
    width = shutil.get_terminal_size().columns if stream.isatty() else _PIPED_WIDTH
    encoding = (stream.encoding or "utf-8").lower()
    for part in _Page(lang, encoding, width).document(document):
        click.echo(part, stream)


class _Page:
    def __init__(self, lang: Language, encoding: str, width: int) -> None:
        self._lang = lang
        self._encoding = encoding
        self._width = width

    def document(self, document: Document) -> Iterator[str]:
        yield self._in_style(document.title, "headline")
        if document.subtitle:
            yield self._in_style(document.subtitle, "small")
        for notice in document.notices:
            yield self._in_style(notice, "warning")
        for block in document.blocks:
            yield ""
            yield from self._block(block)

    def _block(self, block: Block) -> Iterator[str]:
        match block:
            case Section():
                yield self._in_style(block.title, "headline")
                for inner in block.blocks:
                    yield from self._block(inner)
            case Paragraph():
                yield self._in_style(block.text, block.style)
            case Bullets():
                yield self._table([("•", item) for item in block.items])
            case Facts():
                yield self._table(list(block.items))
            case Grid():
                if block.caption:
                    yield self._in_style(block.caption, "headline")
                yield self._grid(block)
            case BarChart() | Tornado() | Histogram() | Waterfall():
                caption = f"{self._text(block.caption)} ({self._text(block.unit)})"
                yield self._in_style(caption, "headline")
                yield self._chart(block)

    def _grid(self, grid: Grid) -> str:
        rows = list(grid.rows)
        if grid.total:
            rows.append(grid.total)
        return self._table(rows, flush_right=grid.numeric, headers=grid.headers)

    def _chart(self, chart: BarChart | Tornado | Histogram | Waterfall) -> str:
        match chart:
            case Waterfall():
                changes = [(label, _with_sign(change)) for label, change in chart.changes]
                steps = [chart.start, *changes, (chart.end_label, chart.end)]
                return self._table(steps, flush_right=(1,))
            case Tornado():
                widest = max((max(abs(low), abs(high)) for _, low, high in chart.bars), default=0)
                swings = [
                    (label, low, high, _bar(max(abs(low), abs(high)), widest))
                    for label, low, high in chart.bars
                ]
                headers = ("", chart.low_label, chart.high_label, "")
                return self._table(swings, flush_right=(1, 2), headers=headers)
            case Histogram():
                tallest = max(chart.counts, default=0)
                bins = zip(chart.edges, chart.counts, strict=False)
                bars = [(edge, _bar(count, tallest)) for edge, count in bins]
                return self._table(bars, flush_right=(0,))
            case BarChart():
                widest = max((abs(value) for _, value in chart.bars), default=0)
                rows = [
                    (label, value, share(value, chart.total), _bar(value, widest))
                    for label, value in chart.bars
                ]
                return self._table(rows, flush_right=(1, 2))

    def _table(
        self,
        rows: Sequence[Sequence[object]],
        *,
        flush_right: tuple[int, ...] = (),
        headers: Sequence[object] = (),
    ) -> str:
        cells = [[self._text(cell) for cell in row] for row in (headers, *rows) if row]
        lines = list(table_rows(cells, flush_right, self._width))
        if headers:
            lines[0] = self._in_style(lines[0], "small")
        return "\n".join(lines)

    def _in_style(self, value: object, style: str) -> str:
        text = self._text(value)
        if style in _STYLES:
            return click.style(text, **_STYLES[style])
        return text

    def _text(self, value: object) -> str:
        if isinstance(value, float):
            value = figure(value, padded=True)
        text = printable(render(value, self._lang))
        if self._encoding.startswith("utf"):
            return text
        return "".join(self._encodable(character) for character in text)

    def _encodable(self, character: str) -> str:
        """CO₂ as CO2 and m³ as m3 on a console that lacks them."""
        for stand_in in (character, unicodedata.normalize("NFKC", character).translate(_ASCII)):
            if stand_in.encode(self._encoding, "ignore"):
                return stand_in
        return character


def _with_sign(change: float) -> str:
    sign = "+" if change > 0 else ""
    return sign + figure(change, padded=True)


def _bar(value: float, widest: float) -> str:
    if not widest:
        return ""
    character = "█" if value > 0 else "-"
    return character * round(abs(value) / widest * _BAR_WIDTH)
