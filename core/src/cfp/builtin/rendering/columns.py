"""The widths of a table's columns on an A4 page, from what the columns hold."""

import math
from collections.abc import Sequence

import attrs

from cfp.base.text import Language
from cfp.builtin.rendering.wording import ems, texts_of, unbreakable_pieces
from cfp.model.document import Grid, Value

_PAGE_POINTS = 482
_TYPE_POINTS, _SMALL_TYPE_POINTS = 9.0, 7.5
_PADDING_EMS, _INDENT_EMS = 1.2, 0.8
_BOLD = 1.12
_LONGEST_WHOLE_WORD_EMS = 8.0
_SHORT_TEXT_EMS = 5.0
_SHORT_ROWS, _LINES_OF_A_TALL_ROW = 5, 2.2
_SAMPLE_ROWS = 80
_CROWDED = 1.1
"""Small type is used once an unwrapped table of many columns would be this many pages wide."""


@attrs.frozen
class FittedTable:
    """A grid as text, in rows of one length, with its columns' shares of the page."""

    headers: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    total: tuple[str, ...]
    shares: tuple[float, ...]
    small: bool
    indented: frozenset[int]
    """The columns of text that follow figures, and would otherwise run into them."""
    tall: bool
    """Whether its first rows are of so many lines that keeping them together would leave a gap."""

    @property
    def short(self) -> bool:
        """Whether to keep it on one page."""
        return len(self.rows) <= _SHORT_ROWS and not self.tall

    @property
    def runs(self) -> list[tuple[Sequence[tuple[str, ...]], bool]]:
        """The rows in runs, each with whether its rows stay on the page of the next row.

        Neither the first row nor the last is left alone on a page, unless the rows are tall.
        """
        rows = self.rows
        runs = (
            (rows[:-1][:1], not self.tall),
            (rows[1:-2], self.short),
            (rows[1:-1][-1:], not self.tall),
            (rows[-1:], bool(self.total)),
        )
        return [(run, keep) for run, keep in runs if run]

    def widths(self, whole: int) -> list[int]:
        return [int(share * whole) for share in self.shares]


def fit_to_page(grid: Grid, lang: Language) -> FittedTable:
    count = max(1, *map(len, (grid.headers, grid.total or (), *grid.rows)))

    def filled(row: Sequence[Value]) -> Sequence[Value]:
        return row if len(row) == count else (*row, *[""] * (count - len(row)))

    whole = map(filled, (grid.headers, *grid.rows, grid.total or ()))
    texts = [texts_of(column, lang) for column in zip(*whole, strict=True)]
    headers, *rows, total = zip(*texts, strict=True)
    indented = frozenset(index + 1 for index in grid.numeric) - set(grid.numeric)
    columns = [
        _Column.holding(
            (column[0], *_sample(column[1:-1]), column[-1]),
            index in grid.numeric,
            _PADDING_EMS + _INDENT_EMS * (index in indented),
        )
        for index, column in enumerate(texts)
    ]
    room = _PAGE_POINTS / _TYPE_POINTS
    least, most = sum(c.least for c in columns), sum(c.most for c in columns)
    small = least > room or count > 7 or (count > 4 and most > _CROWDED * room)
    room = _PAGE_POINTS / _SMALL_TYPE_POINTS if small else room
    widths = _shared_out(columns, room)
    shares = tuple(width / sum(widths) for width in widths)
    lines = [_lines(row, [share * room for share in shares]) for row in rows[:_SHORT_ROWS]]
    return FittedTable(
        headers=headers if grid.headers else (),
        rows=tuple(rows),
        total=total if grid.total else (),
        shares=shares,
        small=small,
        indented=indented,
        tall=sum(lines) > _LINES_OF_A_TALL_ROW * len(lines),
    )


def _lines(row: Sequence[str], widths: Sequence[float]) -> int:
    return max(
        sum(math.ceil(ems(line) / width) or 1 for line in cell.split("\n"))
        for cell, width in zip(row, widths, strict=True)
    )


def _sample(cells: list[str]) -> list[str]:
    """Enough of a long column to tell its width: some from all over it, and the longest."""
    if len(cells) <= _SAMPLE_ROWS:
        return cells
    return [*cells[:: len(cells) // _SAMPLE_ROWS], max(cells, key=len)]


@attrs.frozen
class _Column:
    least: float
    """Narrower than this, a word or a figure breaks."""
    most: float
    """Wider than this, nothing is gained."""
    weight: float
    """A table is shortest when widths go with the square root of the amount of text."""

    @classmethod
    def holding(cls, texts: Sequence[str], numeric: bool, padding: float) -> "_Column":
        """The first and the last text, the header and the total, are bold."""
        lines = {line for text in texts for line in text.split("\n")}
        most = max(map(ems, lines))
        word = max(
            (ems(piece.strip()) for line in lines for piece in unbreakable_pieces(line)),
            default=1.0,
        )
        word = max(
            word,
            _BOLD
            * max(
                map(ems, unbreakable_pieces(texts[0]) + unbreakable_pieces(texts[-1])), default=0
            ),
        )
        least = max(min(most, _SHORT_TEXT_EMS), min(word, _LONGEST_WHOLE_WORD_EMS * (1 + numeric)))
        weight = math.sqrt(1 + (sum(map(ems, texts)) / len(texts) + most) / 2)
        return cls(least + padding, max(least, most) + padding, weight)


def _shared_out(columns: Sequence[_Column], room: float) -> list[float]:
    """Widths in proportion to the weights, each held between its column's least and most."""

    def widths(scale: float) -> list[float]:
        return [min(max(c.weight * scale, c.least), c.most) for c in columns]

    low, high = 0.0, room
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (middle, high) if sum(widths(middle)) <= room else (low, middle)
    return widths(low)
