"""A document in the terminal. Users' text is never taken for markup."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, TextIO

from cfp.base.catalogue import words
from cfp.base.figures import figure, share
from cfp.base.text import Language, render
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
    ToComplete,
    Tornado,
)

if TYPE_CHECKING:
    from rich.console import RenderableType

_BAR_WIDTH = 24
_STYLES = {"headline": "bold", "warning": "yellow", "small": "dim"}
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_ASCII = str.maketrans("×−·“”–—…█•±≠→", 'x-.""--.#*~!>')


def printable(text: str) -> str:
    """Without control characters, which a terminal would obey."""
    return _CONTROL.sub(" ", text)


def print_document(document: Document, lang: Language, stream: TextIO) -> None:
    from rich.console import Console

    console = Console(file=stream, markup=False, highlight=False, emoji=False)
    if not console.is_terminal:
        console.width = max(console.width, 100)
    page = _Page(lang, console.encoding)
    for part in page.document(document):
        console.print(part)


class _Page:
    def __init__(self, lang: Language, encoding: str) -> None:
        self._lang, self._encoding = lang, encoding

    def document(self, document: Document) -> Iterator["RenderableType"]:
        yield self._styled(document.title, "bold")
        if document.subtitle:
            yield self._styled(document.subtitle, "dim")
        for notice in document.notices:
            yield self._styled(notice, "yellow")
        for block in document.blocks:
            yield ""
            yield from self._block(block)

    def _block(self, block: Block) -> Iterator["RenderableType"]:
        match block:
            case Section():
                yield self._styled(block.title, "bold")
                for inner in block.blocks:
                    yield from self._block(inner)
            case Paragraph():
                yield self._styled(block.text, _STYLES.get(block.style, ""))
            case Bullets():
                yield self._table([("•", item) for item in block.items])
            case Facts():
                yield self._table(list(block.items))
            case Grid():
                if block.caption:
                    yield self._styled(block.caption, "bold")
                rows = [*block.rows, *([block.total] if block.total else [])]
                yield self._table(rows, block.numeric, block.headers)
            case BarChart() | Tornado() | Histogram():
                yield self._styled(f"{self._text(block.caption)} ({block.unit})", "bold")
                yield self._chart(block)

    def _chart(self, chart: BarChart | Tornado | Histogram) -> "RenderableType":
        if isinstance(chart, Tornado):
            widest = max((max(abs(low), abs(high)) for _, low, high in chart.bars), default=0)
            swings = [
                (n, low, high, _bar(max(abs(low), abs(high)), widest))
                for n, low, high in chart.bars
            ]
            return self._table(swings, (1, 2), ("", chart.low_label, chart.high_label, ""))
        if isinstance(chart, Histogram):
            tallest = max(chart.counts, default=0)
            bins = zip(chart.edges, chart.counts, strict=False)
            return self._table([(edge, _bar(n, tallest)) for edge, n in bins], (0,))
        widest = max((abs(value) for _, value in chart.bars), default=0)
        rows = [
            (label, value, share(value, chart.total), _bar(value, widest))
            for label, value in chart.bars
        ]
        return self._table(rows, (1, 2))

    def _table(
        self,
        rows: Sequence[Sequence[object]],
        right: tuple[int, ...] = (),
        headers: Sequence[object] = (),
    ) -> "RenderableType":
        from rich.table import Table

        table = Table(box=None, show_header=bool(headers), padding=(0, 1))
        for index in range(max(map(len, [headers, *rows]))):
            header = self._styled(headers[index], "dim") if headers else ""
            table.add_column(header, justify="right" if index in right else "left", overflow="fold")
        for row in rows:
            table.add_row(*(self._styled(cell, "") for cell in row))
        return table

    def _styled(self, value: object, style: str) -> "RenderableType":
        from rich.text import Text

        return Text(self._text(value), style)

    def _text(self, value: object) -> str:
        if isinstance(value, ToComplete):
            value = words("cli.to_complete", what=value.what)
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


def _bar(value: float, widest: float) -> str:
    length = round(abs(value) / widest * _BAR_WIDTH) if widest else 0
    return ("█" if value > 0 else "-") * length
