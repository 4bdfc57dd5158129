"""Trimming the texts in a sheet's rows, a batch of rows at a time."""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cfp.builtin.spreadsheets.formats.sheet import SPACES, SheetRow

_ROWS_PER_BATCH = 128
_MOST_TEXTS_KEPT = 20_000


def trim_rows(rows: Iterable[Sequence[object]]) -> Iterator[SheetRow]:
    return itertools.chain.from_iterable(Trimmer().batches(rows))


class Trimmer:
    """Trims texts. Equal ones become one object, since a long table repeats most of its texts."""

    def __init__(self) -> None:
        self._texts: dict[object, object] = {}

    def batches(self, rows: Iterable[Sequence[object]]) -> Iterator[list[SheetRow]]:
        """The trimmed rows, in order."""
        rows = iter(rows)
        while batch := list(itertools.islice(rows, _ROWS_PER_BATCH)):
            cells: list[Any] = list(itertools.chain.from_iterable(batch))
            widths = set(map(len, batch))
            if len(widths) == 1 and set(map(type, cells)) == {str}:
                yield self.text_rows(cells, widths.pop(), joined="\0".join(cells), separator="\0")
            else:
                yield self._mixed_rows(batch, cells)

    def text_rows(
        self, cells: list[str], width: int, *, joined: str, separator: str
    ) -> list[SheetRow]:
        """Cut texts into rows of one width, as most CSV files have them.

        `joined` is the same cells with `separator` between them. One search of it shows whether
        any needs trimming.
        """
        if _has_space_beside(separator, f"{separator}{joined}{separator}"):
            cells = [cell.strip(SPACES) for cell in cells]
        self._limit_memory()
        shared = map(self._texts.setdefault, cells, cells)
        # Each row takes the next `width` cells from the one iterator.
        return list(zip(*[shared] * width, strict=True))

    def _mixed_rows(self, rows: list[Sequence[object]], cells: list[object]) -> list[SheetRow]:
        self._limit_memory()
        trimmed: dict[object, object] = {}
        for cell in set(cells):
            if type(cell) is str:
                text = cell.strip(SPACES)
                trimmed[cell] = self._texts.setdefault(text, text)
        # A cell that is no text is its own default.
        return [tuple(map(trimmed.get, row, row)) for row in rows]

    def _limit_memory(self) -> None:
        if len(self._texts) > _MOST_TEXTS_KEPT:
            self._texts.clear()


def _has_space_beside(separator: str, text: str) -> bool:
    spaces = (space for space in SPACES if space != separator and space in text)
    return any(separator + space in text or space + separator in text for space in spaces)
