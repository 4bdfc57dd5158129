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
_TOTAL_DIGITS = 4
_CHANGE_DIGITS = 3
_MOST_DIGITS = 8
_USUAL_PARTS = ("by_amount", "by_factor")
_RARE_PARTS = ("by_method", "unsplit")
"""Fields of `Change` that get a column only where some row has them."""
METHOD_CAUSES = ("gwp", "allocation", "boundary")


class RoundedComparison:
    """A comparison in the standard's unit, with one number of decimals throughout.

    Attributes:
        changed: The lines that differ at all.
        start: The first total, rounded.
        end: The second total, rounded.
        causes: The steps from `start` to `end`, by their names in `Split`. Method has a step for
            each choice that differs.
    """

    def __init__(self, comparison: Comparison) -> None:
        before = comparison.before
        split = comparison.split
        self.comparison = comparison
        self.unit = per_unit(before)
        self._kg_per_unit = kg_per_unit(before.study.standard)
        self._noise = _NOISE * before.gross
        self.changed = [change for change in split.lines if self._largest_part(change)]
        self._decimals = self._choose_decimals()
        causes = self._list_causes()
        sizes = [getattr(split, cause) for cause in causes]
        self.start, *steps, self.end = self._round_steps(before.total, sizes)
        self.causes = dict(zip(causes, steps, strict=True))

    def size(self, kg: float) -> float:
        """In the standard's unit, not rounded. What is left of a sum that cancels is zero."""
        if abs(kg) > self._noise:
            return kg / self._kg_per_unit
        return 0.0

    def text(self, value: float) -> str:
        return f"{value:z,.{self._decimals}f}"

    def shows(self, value: float) -> bool:
        """Whether it is more than zero in these decimals."""
        return bool(round(value, self._decimals))

    def largest(self, most: int) -> list[Change]:
        """The first of the lines whose change can be seen in these decimals."""
        visible = (change for change in self.changed if self.shows(self._largest_part(change)))
        return list(itertools.islice(visible, most))

    def split_table(self, labels: tuple[Phrase, Phrase]) -> Grid:
        """From the first total to the second, cause by cause. `labels` name the two sides."""
        first, second = labels
        comparison = self.comparison
        total = comparison.before.total
        rows: list[tuple[Value, ...]] = [(first, self.text(self.start), "")]
        for cause, step in self.causes.items():
            relative = signed_percent(getattr(comparison.split, cause), total)
            rows.append((words(f"tracking.{cause}"), self._signed_text(step), relative))
        return Grid(
            caption=words("tracking.split"),
            headers=(words("tracking.item"), self.unit, words("tracking.relative")),
            rows=tuple(rows),
            numeric=(1, 2),
            total=(second, self.text(self.end), signed_percent(comparison.difference, total)),
        )

    def changes_table(
        self, caption: Phrase, changes: Sequence[Change], labels: tuple[Phrase, Phrase, Phrase]
    ) -> Grid:
        """A row for each change. `labels` name the two sides and their difference."""
        parts = list(_USUAL_PARTS)
        for part in _RARE_PARTS:
            if any(self.size(getattr(change, part)) for change in changes):
                parts.append(part)
        part_headers = [words(f"comparison.{part}") for part in parts]
        headers = (words("tracking.item"), *labels, *part_headers)
        return Grid(
            caption=caption,
            headers=headers,
            rows=tuple(self._change_row(change, parts) for change in changes),
            numeric=tuple(range(1, len(headers))),
        )

    def _change_row(self, change: Change, parts: Sequence[str]) -> tuple[Value, ...]:
        sizes = [getattr(change, part) for part in parts]
        start, *steps, end = self._round_steps(change.before, sizes)
        name = joined(change.name, change.process, between=" · ")
        differences = [self._signed_text(step) for step in (end - start, *steps)]
        return name, self.text(start), self.text(end), *differences

    def _largest_part(self, change: Change) -> float:
        parts = (change.by_amount, change.by_factor, change.by_method, change.unsplit)
        return self.size(max(map(abs, parts)))

    def _choose_decimals(self) -> int:
        """Enough for the totals, and more where the largest change would not show otherwise."""
        sides = (self.comparison.before, self.comparison.after)
        total = max(abs(self.size(side.total)) for side in sides)
        change = max(map(self._largest_part, self.changed), default=0.0)
        most = _decimals_for(total or change, _MOST_DIGITS)
        for_change = min(_decimals_for(change, _CHANGE_DIGITS), most)
        return max(_decimals_for(total, _TOTAL_DIGITS), for_change)

    def _list_causes(self) -> list[str]:
        split = self.comparison.split
        choices = [cause for cause in METHOD_CAUSES if self.size(getattr(split, cause))]
        causes = ["activity", "factors"]
        causes += choices or ["method"]
        if self.size(split.unsplit):
            causes.append("unsplit")
        return causes

    def _round_steps(self, start: float, parts: Sequence[float]) -> list[float]:
        """The start, each part and the end. The running sum is rounded, and not each part."""
        sums = itertools.accumulate(map(self.size, (start, *parts)))
        levels = [round(level, self._decimals) for level in sums]
        steps = [round(new - old, self._decimals) for old, new in itertools.pairwise(levels)]
        return [levels[0], *steps, levels[-1]]

    def _signed_text(self, value: float) -> str:
        if not self.shows(value):
            return "0"
        return f"{value:+,.{self._decimals}f}"


def _decimals_for(value: float, digits: int) -> int:
    """How many decimals show so many significant digits of the value."""
    if not value:
        return 0
    return max(0, digits - 1 - math.floor(math.log10(value)))
