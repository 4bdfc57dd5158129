"""Rows that add up others. They are left out, once their figure has been checked."""

import collections
import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import TypeAlias

from cfp.base.figures import formula_figure
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.study_sheets.labels import LABELLED_COLUMNS, Label, label_of
from cfp.builtin.studies.amounts import adds_up
from cfp.model.columns import Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import MULTIPLIERS, checked, split_number
from cfp.units.registry import parse_unit

_Sums: TypeAlias = collections.defaultdict[str, float]
"""By unit, as typed."""

_TOLERANCE = 1e-3
_LONGEST_RUN = 366


def agrees(total: float, added: float) -> bool:
    """Whether a total is the sum, allowing for its rounding and for that of the rows."""
    if math.isclose(total, added, rel_tol=_TOLERANCE):
        return True
    if abs(total - added) > 0.5:
        return False
    decimals = max(0, -int(Decimal(repr(total)).normalize().as_tuple().exponent))
    return total != 0 and round(added, decimals) == total


def wrong_total(at: Place, total: float, added: float) -> Problem:
    return words.problem(
        "sheets.wrong_total", at, total=formula_figure(total), sum=formula_figure(added)
    )


def without_totals(
    row_class: type[Row], records: Sequence[Record], labels: Mapping[int, Label], reading: Reading
) -> list[Record]:
    """`labels` marks the records that are or may be totals, by their row in the sheet."""
    return _Totals(row_class, records, labels, reading).data() if labels else list(records)


class _Totals:
    def __init__(
        self,
        row_class: type[Row],
        records: Sequence[Record],
        labels: Mapping[int, Label],
        reading: Reading,
    ) -> None:
        columns = columns_of(row_class).values()
        self._records, self._labels, self._reading = records, labels, reading
        self._required = {column.name for column in columns if column.required}
        self._column = next((column.name for column in columns if adds_up(column)), "")
        self._figures = {record.at.row: _figure(record, self._column) for record in records}
        self._kept = _Alike()
        self._whole = self._sums(record for record in records if not self._label(record))
        # The rows above: since the last total of any rank, since the last grand one, and all.
        self._block, self._section, self._above = self._sums([]), self._sums([]), self._sums([])

    def data(self) -> list[Record]:
        for index, record in enumerate(self._records):
            label = self._label(record)
            if label and self._is_summary(index, label):
                self._block.clear()
                if label is Label.TOTAL:
                    self._section.clear()
            else:
                self._kept.records.append(record)
                self._add(record, self._block, self._section, self._above)
        return self._kept.records

    def _label(self, record: Record) -> Label | None:
        return self._labels.get(record.at.row or 0)

    def _is_summary(self, index: int, label: Label) -> bool:
        record = self._records[index]
        if label is Label.AVERAGE:
            return label_of([record.cells.get("name")]) is None and bool(self._parts(record))
        stated = self._sums([record])
        if not stated:
            return label.is_certain
        at, parts = record.at.in_column(self._column), self._parts(record)
        complete = self._required <= record.cells.keys()
        if not label.is_certain and (complete or label is Label.BARE_FIGURE):
            # It could be data, so to be left out it must be the sum of several rows like it.
            if _any_agrees(stated, itertools.islice(self._runs(parts), 1, None)):
                return True
            if complete and parts:
                self._reading.warn("sheets.counted_total", at)
            return False
        if _any_agrees(stated, self._candidates(index, parts)):
            return True
        if label.is_certain:
            added = math.fsum((self._block or self._section or self._whole).values())
            self._reading.problems.append(wrong_total(at, sum(stated.values()), added))
        return label.is_certain

    def _parts(self, total: Record) -> list[Record]:
        """The rows above that a total could add up, nearest first. Only seasons make up a year."""
        parts = (None,) if self._label(total) is Label.SEASON else (None, Label.SEASON)
        alike = reversed(self._kept.like(total)[-_LONGEST_RUN:])
        return [record for record in alike if self._label(record) in parts]

    def _runs(self, parts: list[Record]) -> Iterator[_Sums]:
        sums = self._sums([])
        for record in parts:
            self._add(record, sums)
            yield sums

    def _candidates(self, index: int, parts: list[Record]) -> Iterator[_Sums]:
        yield from (self._block, self._section, self._above, self._whole)
        yield from self._runs(parts)
        below = (self._records[i] for i in range(index + 1, len(self._records)))
        yield self._sums(itertools.takewhile(lambda record: not self._label(record), below))

    def _sums(self, records: Iterable[Record]) -> _Sums:
        sums: _Sums = collections.defaultdict(float)
        for record in records:
            self._add(record, sums)
        return sums

    def _add(self, record: Record, *targets: _Sums) -> None:
        if figure := self._figures[record.at.row]:
            unit, amount = figure
            for sums in targets:
                sums[unit] += amount


def _figure(record: Record, column: str) -> tuple[str, float] | None:
    """A record's unit and amount. One that cannot be read is reported later, with its cell."""
    raw = record.cells.get(column)
    if isinstance(raw, str | int | float) and (parts := split_number(str(raw))):
        number, rest = parts
        unit = ("" if rest in MULTIPLIERS else rest) or str(record.cells.get("unit", ""))
        with contextlib.suppress(StudyError):
            return unit, checked(number * MULTIPLIERS.get(rest, 1))
    return None


class _Alike:
    """Finds the records with the process, kind and name that a total states beside its label."""

    def __init__(self) -> None:
        self.records: list[Record] = []
        self._groups: dict[tuple[str, ...], dict[tuple[object, ...], list[Record]]] = {}
        self._grouped: collections.Counter[tuple[str, ...]] = collections.Counter()

    def like(self, total: Record) -> list[Record]:
        names = tuple(
            name
            for name in LABELLED_COLUMNS
            if (raw := total.cells.get(name, "—")) not in NOT_APPLICABLE and not label_of([raw])
        )
        groups = self._groups.setdefault(names, {})
        for record in self.records[self._grouped[names] :]:
            groups.setdefault(tuple(map(record.cells.get, names)), []).append(record)
        self._grouped[names] = len(self.records)
        return groups.get(tuple(map(total.cells.get, names)), [])


def _any_agrees(stated: _Sums, candidates: Iterable[_Sums]) -> bool:
    ((unit, total),) = stated.items()
    return any(
        agrees(total, added) for sums in candidates if sums for added in _readings(sums, unit)
    )


def _readings(sums: _Sums, unit: str) -> Iterator[float]:
    """People add up the bare figures, or those in one unit, or all in the total's unit."""
    yield math.fsum(sums.values())
    if len(sums) == 1 and (not unit or unit in sums):
        return
    yield from sums.values()
    with contextlib.suppress(StudyError):
        goal = parse_unit(unit or next(iter(sums)))
        units = {typed: own for typed in sums if (own := parse_unit(typed)).is_like(goal)}
        yield math.fsum(sums[typed] * own.scale / goal.scale for typed, own in units.items())
