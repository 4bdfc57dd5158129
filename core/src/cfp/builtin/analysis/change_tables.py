"""The figures and tables of a comparison, rounded so that they add up as they are printed."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from cfp.base.figures import signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import kg_per_unit, per_unit
from cfp.model.document import Grid, Value

if TYPE_CHECKING:
    from cfp.builtin.analysis.comparison_result import Change, Comparison

_NOISE = 1e-12
_TOTAL_DIGITS, _CHANGE_DIGITS, _MOST_DIGITS = 4, 3, 8
_PARTS = ("by_amount", "by_factor", "by_method", "unsplit")
METHOD = ("gwp", "allocation", "boundary")


class Printed:
    """A comparison in the standard's unit, with one number of decimals throughout."""

    def __init__(self, comparison: Comparison) -> None:
        self.comparison = comparison
        before, split = comparison.before, comparison.split
        self.unit, self._per = per_unit(before), kg_per_unit(before.study.standard)
        self._noise = _NOISE * before.gross
        self.changed = [c for c in split.lines if any(self.size(getattr(c, p)) for p in _PARTS)]
        """The lines that differ at all."""
        largest = max(abs(self.size(side.total)) for side in (before, comparison.after))
        moved = max(
            (abs(self.size(getattr(c, p))) for c in self.changed for p in _PARTS), default=0
        )
        wanted = min(_decimals(moved, _CHANGE_DIGITS), _decimals(largest or moved, _MOST_DIGITS))
        self._decimals = max(_decimals(largest, _TOTAL_DIGITS), wanted)
        methods = [key for key in METHOD if self.size(getattr(split, key))] or ["method"]
        keys = ["activity", "factors", *methods, *(["unsplit"] if self.size(split.unsplit) else [])]
        self.start, *steps, self.end = self._adding_up(
            before.total, [getattr(split, k) for k in keys]
        )
        self.causes = dict(zip(keys, steps, strict=True))
        """By their names in `Split`. Method has a part for each choice that differs."""

    def size(self, kg: float) -> float:
        """Not rounded, but what is left of a sum that cancels is zero."""
        return kg / self._per if abs(kg) > self._noise else 0.0

    def text(self, value: float) -> str:
        return f"{value:z,.{self._decimals}f}"

    def shows(self, value: float) -> bool:
        return bool(round(value, self._decimals))

    def largest(self, most: int) -> list[Change]:
        """The first of the lines whose change can be seen in these decimals."""
        seen = (
            c for c in self.changed if any(self.shows(self.size(getattr(c, p))) for p in _PARTS)
        )
        return list(itertools.islice(seen, most))

    def split_table(self, labels: tuple[Phrase, Phrase]) -> Grid:
        comparison, total = self.comparison, self.comparison.before.total
        rows = (
            (
                words(f"tracking.{key}"),
                self._signed(step),
                signed_percent(getattr(comparison.split, key), total),
            )
            for key, step in self.causes.items()
        )
        return Grid(
            caption=words("tracking.split"),
            headers=(words("tracking.item"), self.unit, words("tracking.relative")),
            rows=((labels[0], self.text(self.start), ""), *rows),
            numeric=(1, 2),
            total=(labels[1], self.text(self.end), signed_percent(comparison.difference, total)),
        )

    def changes_table(
        self, caption: Phrase, changes: Sequence[Change], labels: tuple[Phrase, Phrase, Phrase]
    ) -> Grid:
        used = [part for part in _PARTS[2:] if any(self.size(getattr(c, part)) for c in changes)]
        parts = [*_PARTS[:2], *used]

        def row(change: Change) -> tuple[Value, ...]:
            start, *steps, end = self._adding_up(change.before, [getattr(change, p) for p in parts])
            name = joined(change.name, change.process, between=" · ")
            return name, self.text(start), self.text(end), *map(self._signed, (end - start, *steps))

        headers = (words("tracking.item"), *labels, *(words(f"comparison.{p}") for p in parts))
        numeric = tuple(range(1, len(headers)))
        rows = tuple(map(row, changes))
        return Grid(caption=caption, headers=headers, rows=rows, numeric=numeric)

    def _adding_up(self, start: float, parts: Sequence[float]) -> list[float]:
        """The start, each part and the end. The running sum is rounded, and not each part."""
        sums = itertools.accumulate(map(self.size, (start, *parts)))
        levels = [round(level, self._decimals) for level in sums]
        steps = (round(b - a, self._decimals) for a, b in itertools.pairwise(levels))
        return [levels[0], *steps, levels[-1]]

    def _signed(self, value: float) -> str:
        return f"{value:+,.{self._decimals}f}" if self.shows(value) else "0"


def _decimals(value: float, digits: int) -> int:
    return max(0, digits - 1 - math.floor(math.log10(value))) if value else 0
