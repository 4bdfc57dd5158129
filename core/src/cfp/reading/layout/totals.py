"""Rows that add up others. They are left out, once their figure has been checked."""

import collections
import contextlib
import functools
import itertools
import math
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import Literal, TypeAlias

from cfp.base.catalogue import words
from cfp.base.names import fold
from cfp.base.problems import StudyError
from cfp.model.columns import Row, columns_of
from cfp.reading.amounts import adds_up
from cfp.reading.draft import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import checked, split_number
from cfp.units.registry import parse_unit

Label: TypeAlias = Literal["total", "subtotal", "perhaps", "average"]
_Sums: TypeAlias = dict[str, float]
"""By unit, as typed."""

LABELLED_COLUMNS = ("process", "kind", "name", "product", "month")
_LABELS: dict[Label, re.Pattern[str]] = {
    "total": re.compile(r"(全年|年度?)?(合计|总计|共计|累计|汇总|合計|總計)|(grand)?totals?|sum"),
    "subtotal": re.compile(r"小计|小計|sub-?totals?"),
    "average": re.compile(r"月?平均值?|月均|average|mean"),
    "perhaps": re.compile(
        r".*(合计|总计|小计|汇总|total).*|总量|全年|.{1,2}季度|[上下]半年|annual|year"
    ),
}
_TOLERANCE = 1e-3


def label_of(cells: Iterable[object]) -> Label | None:
    """`perhaps` is for `电力合计` or `全年`, which could as well be a row of data."""
    found = {_label(cell) for cell in cells if isinstance(cell, str)}
    return next((label for label in _LABELS if label in found), None)


@functools.lru_cache(maxsize=4096)
def _label(text: str) -> Label | None:
    key = re.sub(r"\(.*\)$", "", fold(text[:80])).strip(":")
    return next((label for label, pattern in _LABELS.items() if pattern.fullmatch(key)), None)


def agrees(total: float, added: float) -> bool:
    """Whether a total is the sum, allowing for its rounding and for that of the rows."""
    decimals = max(0, -int(Decimal(repr(total)).normalize().as_tuple().exponent))
    return math.isclose(total, added, rel_tol=_TOLERANCE) or 0 != round(added, decimals) == total


def without_totals(
    row_class: type[Row], records: Sequence[Record], labels: dict[int, Label], reading: Reading
) -> list[Record]:
    """`labels` marks the records that are or may be totals, by their row in the sheet."""
    if not labels:
        return list(records)
    return _Totals(row_class, records, labels, reading).data()


class _Totals:
    def __init__(
        self,
        row_class: type[Row],
        records: Sequence[Record],
        labels: dict[int, Label],
        reading: Reading,
    ) -> None:
        columns = columns_of(row_class).values()
        self._records, self._labels, self._reading = records, labels, reading
        self._required = {column.name for column in columns if column.required}
        self._column = next((column.name for column in columns if adds_up(column)), "")
        self._whole = self._sums(r for r in records if r.at.row not in labels)
        self._above: _Sums = collections.defaultdict(float)
        self._section: _Sums = collections.defaultdict(float)

    def data(self) -> list[Record]:
        kept: list[Record] = []
        start = 0
        for index, record in enumerate(self._records):
            label = self._labels.get(record.at.row or 0)
            if label and self._is_summary(record, label, kept[start:], index):
                if label == "total":
                    self._section.clear()
            else:
                kept.append(record)
                for unit, amount in self._sums([record]).items():
                    self._above[unit] += amount
                    self._section[unit] += amount
            if label:
                start = len(kept)
        return kept

    def _is_summary(self, record: Record, label: Label, block: list[Record], index: int) -> bool:
        stated = self._sums([record])
        if label == "average":
            return bool(block)
        if not stated:
            return label != "perhaps"
        ((unit, total),) = stated.items()
        sums = self._candidates(record, block, index)
        matched = any(agrees(total, added) for part in sums for added in _readings(part, unit))
        at = record.at.in_column(self._column)
        if label != "perhaps":
            if not matched:
                added = math.fsum((self._sums(block) or self._whole).values())
                self._reading.problems.append(
                    words.problem("sheets.wrong_total", at, total=total, sum=added)
                )
            return True
        complete = self._required <= record.cells.keys()
        if matched and (len(block) > 1 or not complete):
            return True
        if complete and any(_is_like(record, other) for other in block):
            self._reading.warn("sheets.counted_total", at)
        return False

    def _candidates(self, total: Record, block: list[Record], index: int) -> Iterator[_Sums]:
        """The sums of each run of rows that a total may stand for."""
        yield self._sums(block)
        yield self._sums(record for record in block if _is_like(total, record))
        for name in LABELLED_COLUMNS:
            runs = itertools.groupby(reversed(block), key=lambda r, n=name: r.cells.get(n))  # type: ignore[misc]
            yield from (self._sums(run) for _, run in itertools.islice(runs, 1))
        yield from (self._section, self._above, self._whole)
        below = (self._records[i] for i in range(index + 1, len(self._records)))
        yield self._sums(itertools.takewhile(lambda r: r.at.row not in self._labels, below))

    def _sums(self, records: Iterable[Record]) -> _Sums:
        sums: _Sums = collections.defaultdict(float)
        for record in records:
            raw = record.cells.get(self._column)
            if isinstance(raw, str | int | float) and (parts := split_number(str(raw))):
                with contextlib.suppress(StudyError):
                    amount = checked(parts[0])
                    sums[parts[1] + str(record.cells.get("unit", ""))] += amount
        return sums


def _is_like(total: Record, record: Record) -> bool:
    """Whether a record has the process, kind and name that a total states beside its label."""
    return all(
        record.cells.get(name) == raw
        for name in LABELLED_COLUMNS
        if (raw := total.cells.get(name, "—")) not in NOT_APPLICABLE and not label_of([raw])
    )


def _readings(sums: _Sums, unit: str) -> Iterator[float]:
    """People add up the bare figures, or those in one unit, or all in the total's unit."""
    if sums:
        yield math.fsum(sums.values())
        yield from sums.values()
        with contextlib.suppress(StudyError):
            goal, units = parse_unit(unit), {typed: parse_unit(typed) for typed in sums}
            yield math.fsum(
                sums[t] * u.scale / goal.scale for t, u in units.items() if u.is_like(goal)
            )
