"""Rows that add up others. They are left out, once their figure has been checked."""

import collections
import contextlib
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from cfp.base.figures import formula_figure
from cfp.base.problems import Place, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.study_sheets.total_labels import (
    LABELLED_COLUMNS,
    TotalLabel,
    find_label,
)
from cfp.builtin.studies.amounts import adds_up
from cfp.model.columns import Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading, Record
from cfp.units.numbers import MULTIPLIERS, finite_float, split_number
from cfp.units.registry import parse_unit

_Sums: TypeAlias = collections.defaultdict[str, float]
"""The sum of the amounts in each unit, by the unit as it was typed."""

_TOLERANCE = 1e-3
_GREATEST_ROUNDING = 0.5
_LONGEST_RUN = 366
"""A total is compared with at most a row for each day of a year."""


def agrees(total: float, added: float) -> bool:
    """Whether a total is the sum, allowing for its rounding and for that of the rows."""
    if math.isclose(total, added, rel_tol=_TOLERANCE):
        return True
    if abs(total - added) > _GREATEST_ROUNDING:
        return False
    decimals = max(0, -int(Decimal(repr(total)).normalize().as_tuple().exponent))
    return total != 0 and round(added, decimals) == total


def wrong_total(at: Place, total: float, added: float) -> Problem:
    """The problem of a total that is not the sum of its rows."""
    return words.problem(
        "sheets.wrong_total", at, total=formula_figure(total), sum=formula_figure(added)
    )


def without_totals(
    row_class: type[Row],
    records: Sequence[Record],
    labels: Mapping[int, TotalLabel],
    reading: Reading,
) -> list[Record]:
    """The records that are data. `labels` marks those that are or may be totals, by their row."""
    if not labels:
        return list(records)
    return _TotalChecker(row_class, records, labels, reading).data_records()


class _AmountInUnit(NamedTuple):
    amount: float
    unit: str


class _TotalChecker:
    """Goes down a table, and compares each total with the sums that it could stand for."""

    def __init__(
        self,
        row_class: type[Row],
        records: Sequence[Record],
        labels: Mapping[int, TotalLabel],
        reading: Reading,
    ) -> None:
        columns = columns_of(row_class).values()
        self._records = records
        self._labels = labels
        self._reading = reading
        self._required = {column.name for column in columns if column.required}
        self._column = next((column.name for column in columns if adds_up(column)), "")
        self._amounts = {record.at.row: _read_amount(record, self._column) for record in records}
        self._data = _DataRows()
        self._whole_table = self._sum(record for record in records if not self._label(record))
        # The sums of the rows above: since any total, since a grand total, and since the top.
        self._block = self._sum([])
        self._section = self._sum([])
        self._all_above = self._sum([])

    def data_records(self) -> list[Record]:
        for index, record in enumerate(self._records):
            label = self._label(record)
            if label and self._is_summary(index, label):
                self._block.clear()
                if label is TotalLabel.TOTAL:
                    self._section.clear()
            else:
                self._data.records.append(record)
                self._add(record, self._block, self._section, self._all_above)
        return self._data.records

    def _label(self, record: Record) -> TotalLabel | None:
        return self._labels.get(record.at.row or 0)

    def _is_summary(self, index: int, label: TotalLabel) -> bool:
        """Whether a labelled row is left out. A total that does not add up is reported."""
        record = self._records[index]
        if label is TotalLabel.AVERAGE:
            is_label_in_name = find_label([record.cells.get("name")]) is not None
            return not is_label_in_name and bool(self._possible_parts(record))
        stated = self._amounts[record.at.row]
        if stated is None:
            return label.is_certain
        at = record.at.in_column(self._column)
        parts = self._possible_parts(record)
        is_complete = self._required <= record.cells.keys()
        if not label.is_certain and (is_complete or label is TotalLabel.BARE_FIGURE):
            # It could be data, so to be left out it must be the sum of several rows like it.
            sums_of_several = itertools.islice(self._running_sums(parts), 1, None)
            if _any_agrees(stated, sums_of_several):
                return True
            if is_complete and parts:
                self._reading.warn("sheets.counted_total", at)
            return False
        if _any_agrees(stated, self._candidate_sums(index, parts)):
            return True
        if label.is_certain:
            added = math.fsum((self._block or self._section or self._whole_table).values())
            self._reading.problems.append(wrong_total(at, stated.amount, added))
        return label.is_certain

    def _possible_parts(self, total: Record) -> list[Record]:
        """The rows above that a total could add up, nearest first."""
        labels_of_parts: list[TotalLabel | None] = [None]
        # Seasons make up a year, but not another season.
        if self._label(total) is not TotalLabel.SEASON:
            labels_of_parts.append(TotalLabel.SEASON)
        alike = reversed(self._data.like(total)[-_LONGEST_RUN:])
        return [record for record in alike if self._label(record) in labels_of_parts]

    def _running_sums(self, parts: list[Record]) -> Iterator[_Sums]:
        sums = self._sum([])
        for record in parts:
            self._add(record, sums)
            yield sums

    def _candidate_sums(self, index: int, parts: list[Record]) -> Iterator[_Sums]:
        yield from (self._block, self._section, self._all_above, self._whole_table)
        yield from self._running_sums(parts)
        # A total may also stand above its rows.
        below = (self._records[later] for later in range(index + 1, len(self._records)))
        yield self._sum(itertools.takewhile(lambda record: not self._label(record), below))

    def _sum(self, records: Iterable[Record]) -> _Sums:
        sums: _Sums = collections.defaultdict(float)
        for record in records:
            self._add(record, sums)
        return sums

    def _add(self, record: Record, *targets: _Sums) -> None:
        figure = self._amounts[record.at.row]
        if figure:
            for sums in targets:
                sums[figure.unit] += figure.amount


def _read_amount(record: Record, column: str) -> _AmountInUnit | None:
    """A record's amount. One that cannot be read is reported later, with its cell."""
    raw = record.cells.get(column)
    if not isinstance(raw, str | int | float):
        return None
    parts = split_number(str(raw))
    if parts is None:
        return None
    number, rest = parts
    unit = rest
    if not rest or rest in MULTIPLIERS:
        unit = str(record.cells.get("unit", ""))
    try:
        return _AmountInUnit(finite_float(number * MULTIPLIERS.get(rest, 1)), unit)
    except StudyError:
        return None


class _DataRows:
    """The records that were found to be data so far, with an index that grows as they do."""

    def __init__(self) -> None:
        self.records: list[Record] = []
        # For each choice of columns: the records by their cells in those, and how many are in.
        self._indexes: dict[tuple[str, ...], dict[tuple[object, ...], list[Record]]] = {}
        self._indexed_count: collections.Counter[tuple[str, ...]] = collections.Counter()

    def like(self, total: Record) -> list[Record]:
        """The records with the process, kind and name that a total states beside its label."""
        names = tuple(name for name in LABELLED_COLUMNS if _narrows(total.cells.get(name)))
        index = self._indexes.setdefault(names, {})
        for record in self.records[self._indexed_count[names] :]:
            index.setdefault(tuple(map(record.cells.get, names)), []).append(record)
        self._indexed_count[names] = len(self.records)
        return index.get(tuple(map(total.cells.get, names)), [])


def _narrows(cell: object) -> bool:
    """Whether a cell of a total's row says which rows it adds up."""
    return cell is not None and cell not in NOT_APPLICABLE and not find_label([cell])


def _any_agrees(total: _AmountInUnit, candidates: Iterable[_Sums]) -> bool:
    for sums in candidates:
        if sums and any(agrees(total.amount, added) for added in _ways_to_add(sums, total.unit)):
            return True
    return False


def _ways_to_add(sums: _Sums, total_unit: str) -> Iterator[float]:
    """People add up the bare figures, or those in one unit, or all in the total's unit."""
    yield math.fsum(sums.values())
    if len(sums) == 1 and (not total_unit or total_unit in sums):
        return
    yield from sums.values()
    with contextlib.suppress(StudyError):
        goal = parse_unit(total_unit or next(iter(sums)))
        converted = []
        for typed, amount in sums.items():
            unit = parse_unit(typed)
            if unit.is_like(goal):
                converted.append(amount * unit.scale / goal.scale)
        yield math.fsum(converted)
