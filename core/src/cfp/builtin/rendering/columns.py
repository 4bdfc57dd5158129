"""The widths of a table's columns on an A4 page, from what the columns hold."""

import math
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from cfp.base.frozen import frozen
from cfp.base.text import Language
from cfp.builtin.rendering.wording import ems, texts_of, unbreakable_pieces
from cfp.model.document import Grid

_PAGE_POINTS = 482
_TYPE_POINTS = 9.0
_SMALL_TYPE_POINTS = 7.5
_PADDING_EMS = 1.2
_INDENT_EMS = 0.8
_BOLD = 1.12
"""How much wider bold type is."""
_LONGEST_WHOLE_WORD_EMS = 8.0
_SHORT_TEXT_EMS = 5.0
_SHORT_ROWS = 5
_LINES_OF_A_TALL_ROW = 2.2
_FEW_COLUMNS = 4
_MOST_COLUMNS_IN_USUAL_TYPE = 7
_SAMPLE_ROWS = 80
_CROWDED = 1.1
"""Small type is used once an unwrapped table of many columns would be this many pages wide."""


class RowRun(NamedTuple):
    """Rows that follow each other and are set alike."""

    rows: Sequence[tuple[str, ...]]
    keep_with_next: bool


@frozen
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
    def runs(self) -> list[RowRun]:
        """The rows in runs, by whether each must stay on the page of the next.

        Neither the first row nor the last is left alone on a page, unless the rows are tall.
        """
        first = self.rows[:-1][:1]  # A single row counts as the last.
        last_but_one = self.rows[1:-1][-1:]
        runs = (
            RowRun(first, keep_with_next=not self.tall),
            RowRun(self.rows[1:-2], keep_with_next=self.short),
            RowRun(last_but_one, keep_with_next=not self.tall),
            RowRun(self.rows[-1:], keep_with_next=bool(self.total)),
        )
        return [run for run in runs if run.rows]

    def widths(self, whole: int) -> list[int]:
        """Each column's part of `whole`, in the caller's own unit."""
        return [int(share * whole) for share in self.shares]


def fit_to_page(grid: Grid, lang: Language) -> FittedTable:
    """Put a grid into one language, and choose its type size and its columns' widths."""
    texts = _columns_as_text(grid, lang)
    headers, *rows, total = zip(*texts, strict=True)
    if not grid.headers:
        headers = ()
    if not grid.total:
        total = ()
    indented = frozenset(index + 1 for index in grid.numeric) - set(grid.numeric)
    needs = [
        _measure_column(column, is_numeric=index in grid.numeric, is_indented=index in indented)
        for index, column in enumerate(texts)
    ]
    small = _needs_small_type(needs)
    type_points = _SMALL_TYPE_POINTS if small else _TYPE_POINTS
    room = _PAGE_POINTS / type_points
    widths = _share_out(needs, room)
    shares = tuple(width / sum(widths) for width in widths)
    heights = [_count_lines(row, [share * room for share in shares]) for row in rows[:_SHORT_ROWS]]
    return FittedTable(
        headers=headers,
        rows=tuple(rows),
        total=total,
        shares=shares,
        small=small,
        indented=indented,
        tall=sum(heights) > _LINES_OF_A_TALL_ROW * len(heights),
    )


def _columns_as_text(grid: Grid, lang: Language) -> list[list[str]]:
    """Each column from its header to its total. Cells that a short row lacks are blank."""
    rows = (grid.headers, *grid.rows, grid.total or ())
    columns = list(zip_longest(*rows, fillvalue="")) or [("",) * len(rows)]
    return [texts_of(column, lang) for column in columns]


def _count_lines(row: Sequence[str], widths: Sequence[float]) -> int:
    return max(
        sum(math.ceil(ems(line) / width) or 1 for line in cell.split("\n"))
        for cell, width in zip(row, widths, strict=True)
    )


def _sample(cells: list[str]) -> list[str]:
    """Enough of a long column to tell its width: some from all over it, and the longest."""
    if len(cells) <= _SAMPLE_ROWS:
        return cells
    return [*cells[:: len(cells) // _SAMPLE_ROWS], max(cells, key=len)]


@frozen
class _WidthNeeded:
    """What one column needs, in ems."""

    least: float
    """Narrower than this, a word or a figure breaks."""
    most: float
    """Wider than this, nothing is gained."""
    weight: float
    """A table is shortest when widths go with the square root of the amount of text."""


def _measure_column(column: list[str], *, is_numeric: bool, is_indented: bool) -> _WidthNeeded:
    header = column[0]
    total = column[-1]
    texts = (header, *_sample(column[1:-1]), total)
    lines = {line for text in texts for line in text.split("\n")}
    longest_line = max(map(ems, lines))
    plain_words = (piece.strip() for line in lines for piece in unbreakable_pieces(line))
    bold_words = unbreakable_pieces(header) + unbreakable_pieces(total)
    longest_word = max(
        max(map(ems, plain_words), default=1.0),
        _BOLD * max(map(ems, bold_words), default=0),
    )
    kept_whole = _LONGEST_WHOLE_WORD_EMS
    if is_numeric:
        kept_whole *= 2
    padding = _PADDING_EMS
    if is_indented:
        padding += _INDENT_EMS
    least = max(min(longest_line, _SHORT_TEXT_EMS), min(longest_word, kept_whole))
    mean = sum(map(ems, texts)) / len(texts)
    return _WidthNeeded(
        least=least + padding,
        most=max(least, longest_line) + padding,
        weight=math.sqrt(1 + (mean + longest_line) / 2),
    )


def _needs_small_type(needs: Sequence[_WidthNeeded]) -> bool:
    room = _PAGE_POINTS / _TYPE_POINTS
    if len(needs) > _MOST_COLUMNS_IN_USUAL_TYPE or sum(need.least for need in needs) > room:
        return True
    return len(needs) > _FEW_COLUMNS and sum(need.most for need in needs) > _CROWDED * room


def _share_out(needs: Sequence[_WidthNeeded], room: float) -> list[float]:
    """Widths in proportion to the weights, each held between its column's least and most."""

    def widths(scale: float) -> list[float]:
        return [min(max(need.weight * scale, need.least), need.most) for need in needs]

    # Bisect for the largest scale at which the columns fit.
    low = 0.0
    high = room
    for _ in range(20):
        middle = (low + high) / 2
        if sum(widths(middle)) <= room:
            low = middle
        else:
            high = middle
    return widths(low)
