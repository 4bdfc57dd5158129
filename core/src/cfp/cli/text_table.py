"""Columns of text that fit a terminal, in which a Chinese character is two cells wide.

rich does this too, but takes a tenth of a small study's time, and seconds for a catalogue.
"""

import itertools
import re
from collections.abc import Collection, Iterator, Sequence

from cfp.base.names import shown_width
from cfp.base.wrapping import fill_lines

_GAP = "  "
_NARROWEST = 12
_PIECE = re.compile(rf"[!-\u2e7f]{{1,{_NARROWEST * 4}}} *|.[，。、；：）”]? *")
"""What a line does not break: a word, or a Chinese character with the punctuation after it."""


def table_rows(rows: Sequence[Sequence[str]], right: Collection[int], width: int) -> Iterator[str]:
    """Each row, on as many lines as it needs. The columns in `right` are set flush right."""
    columns = itertools.zip_longest(*rows, fillvalue="")
    widths = [_widest_line(column) for column in columns]
    widths = _narrow_to_fit(widths, right, width - len(_GAP) * len(widths))
    for row in rows:
        cells = [_wrap(cell, room) for cell, room in zip(row, widths, strict=False)]
        yield "\n".join(
            _line(texts, widths, right) for texts in itertools.zip_longest(*cells, fillvalue="")
        )


def _widest_line(cells: Sequence[str]) -> int:
    return max(shown_width(line) for cell in cells for line in cell.split("\n"))


def _narrow_to_fit(widths: list[int], right: Collection[int], room: int) -> list[int]:
    """Narrow the widest columns of text. Figures are never broken."""
    text_columns = [index for index in range(len(widths)) if index not in right]
    narrowed = list(widths)
    for cap in range(room, _NARROWEST - 1, -1):
        for index in text_columns:
            narrowed[index] = min(widths[index], cap)
        if sum(narrowed) <= room:
            break
    return narrowed


def _wrap(cell: str, room: int) -> list[str]:
    lines = []
    for paragraph in cell.split("\n"):
        if shown_width(paragraph) <= room:
            lines.append(paragraph)
        else:
            lines += fill_lines(_PIECE.findall(paragraph), room, shown_width)
    return [line.rstrip() for line in lines]


def _line(texts: Sequence[str], widths: list[int], right: Collection[int]) -> str:
    cells = []
    for index, (text, room) in enumerate(zip(texts, widths, strict=False)):
        padding = " " * (room - shown_width(text))
        if index in right:
            cells.append(padding + text)
        else:
            cells.append(text + padding)
    return f" {_GAP.join(cells)}".rstrip()
