"""What a meter measured, from its readings."""

import collections
import datetime
import itertools
from collections.abc import Iterator

import attrs

from cfp_import.ledgers.interpreter.tallies import Tally
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import AMOUNTS, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import agree, format_number
from cfp_import.ledgers.text.dates import HALF_A_MONTH, Overlap, Span, overlap_of
from cfp_import.translations import words

_DAY = datetime.timedelta(1)
_Values = dict[ColumnRole, float]
"""One row's figures for one meter."""


@attrs.frozen
class MeterReading:
    """What a meter showed at the end of a day."""

    day: datetime.date
    value: float
    multiplier: float
    row: int


@attrs.frozen
class MeteredUse:
    """What it measured between two readings."""

    span: Span
    amount: float
    first_row: int
    last_row: int


class Registers:
    """What each meter of a table has shown so far."""

    def __init__(self, table: LedgerTable, decisions: Decisions) -> None:
        self._table = table
        self._decisions = decisions
        self._last: dict[Tally, _Values] = {}
        self._series: dict[Tally, list[MeterReading]] = collections.defaultdict(list)
        self._unmultiplied: set[Tally] = set()

    def use(
        self, meter: Tally, row: int, values: _Values, multiplier: float | None, span: Span | None
    ) -> float | None:
        """Work out the use of a row with two readings, whose first follows on from the last row."""
        before = self._advance(meter, row, values, multiplier)
        if span and ColumnRole.CURRENT in before and ColumnRole.PREVIOUS in values:
            previous = values[ColumnRole.PREVIOUS]
            last = before[ColumnRole.CURRENT]
            is_newest_first = agree(
                values.get(ColumnRole.CURRENT, 0), before.get(ColumnRole.PREVIOUS, 0)
            )
            if not agree(previous, last) and not is_newest_first:
                self._doubt(
                    "break", row, previous=format_number(previous), current=format_number(last)
                )
        return self._between(values, row)

    def keep(
        self, meter: Tally, row: int, values: _Values, multiplier: float | None, span: Span | None
    ) -> None:
        """Keep a row with one reading, which counts once the others are known."""
        if span is None:
            raise words.refusal("asking.one_reading", self._table.place(row))
        self._advance(meter, row, values, multiplier)
        role = ColumnRole.CURRENT if ColumnRole.CURRENT in values else ColumnRole.READING
        reading = MeterReading(
            day=span.last,
            value=values[role],
            multiplier=values.get(ColumnRole.MULTIPLIER, 1),
            row=row,
        )
        self._series[meter].append(reading)

    def intervals(self, period: Span) -> Iterator[tuple[Tally, MeteredUse]]:
        """Work out the use between each two readings that were kept."""
        for meter, unordered in self._series.items():
            readings = _in_order(unordered)
            if (readings[0].day - period.first).days >= HALF_A_MONTH:
                self._doubt("no_first_reading", None, name=_name(meter), day=readings[0].day)
            for index, (before, after) in enumerate(itertools.pairwise(readings)):
                if _is_new_meter(before, after, following=readings[index + 2 : index + 3]):
                    self._decisions.notice("new_meter", self._table.place(after.row))
                elif use := self._use_in(period, before, after):
                    yield meter, use

    def unmultiplied_meters(self) -> list[str]:
        """Name the meters whose readings were taken as they stand."""
        return sorted(set(map(_name, self._unmultiplied)))

    def _use_in(self, period: Span, before: MeterReading, after: MeterReading) -> MeteredUse | None:
        span = Span(min(before.day + _DAY, after.day), after.day)
        overlap = overlap_of(span, period)
        if overlap is Overlap.STRADDLES:
            self._doubt("straddles", after.row, span=str(span))
        if overlap is not Overlap.INSIDE:
            return None
        if after.value < before.value:
            self._doubt(
                "backwards",
                after.row,
                previous=format_number(before.value),
                current=format_number(after.value),
            )
            return None
        # A multiplier is noted with the first reading that it applies to.
        amount = (after.value - before.value) * after.multiplier
        return MeteredUse(span, amount, first_row=before.row, last_row=after.row)

    def _advance(self, meter: Tally, row: int, values: _Values, stated: float | None) -> _Values:
        """Give a row its meter's multiplier, or else the `stated` one. Return the row before."""
        before = self._last.get(meter, {})
        self._last[meter] = values
        multiplier = (
            values.pop(ColumnRole.MULTIPLIER, 0) or before.get(ColumnRole.MULTIPLIER) or stated
        )
        if multiplier:
            values[ColumnRole.MULTIPLIER] = multiplier
            if multiplier != 1 and meter in self._unmultiplied:
                self._unmultiplied.remove(meter)
                self._doubt("late_multiplier", row, value=format_number(multiplier))
        elif _stated_use(values) is None and (before or ColumnRole.PREVIOUS in values):
            self._unmultiplied.add(meter)
        return before

    def _between(self, values: _Values, row: int) -> float | None:
        """(This reading − the last) × the multiplier, checked against the use that is stated."""
        stated = _stated_use(values)
        if ColumnRole.PREVIOUS not in values or ColumnRole.CURRENT not in values:
            return stated
        previous = values[ColumnRole.PREVIOUS]
        current = values[ColumnRole.CURRENT]
        if current < previous and stated and agree(stated, _use_with_rollover(values)):
            return stated
        if current < previous:
            self._doubt(
                "backwards", row, previous=format_number(previous), current=format_number(current)
            )
            return max(stated or 0.0, 0.0)
        used = (current - previous) * values.get(ColumnRole.MULTIPLIER, 1)
        if stated is None or agree(stated, used) or agree(stated, current - previous):
            return used
        # The use may be stated in 万kWh, beside readings in kWh.
        if not agree(stated * 10_000, used):
            self._doubt("readings", row, stated=format_number(stated), summed=format_number(used))
        return stated

    def _doubt(self, key: str, row: int | None, **values: object) -> None:
        self._decisions.doubt(key, self._table.place(row), **values)


def _in_order(readings: list[MeterReading]) -> list[MeterReading]:
    """By day. Within one, a reading below the last of the day before comes after the others."""
    ordered: list[MeterReading] = []
    by_day = sorted(readings, key=lambda reading: (reading.day, reading.value))
    for _, of_day in itertools.groupby(by_day, key=lambda reading: reading.day):
        last = ordered[-1].value if ordered else 0.0
        ordered += sorted(of_day, key=lambda reading: reading.value < last)
    return ordered


def _is_new_meter(before: MeterReading, after: MeterReading, following: list[MeterReading]) -> bool:
    """Two readings of one day, of which only the second is followed on from."""
    if before.day != after.day or not following:
        return False
    is_lower = after.value <= following[0].value < before.value
    return is_lower or before.multiplier != after.multiplier


def _use_with_rollover(values: _Values) -> float:
    """The use, if the register ran past its last digit and started again from 0."""
    previous = values[ColumnRole.PREVIOUS]
    turn = 10.0 ** len(str(int(previous)))
    return (turn - previous + values[ColumnRole.CURRENT]) * values.get(ColumnRole.MULTIPLIER, 1)


def _stated_use(values: _Values) -> float | None:
    return next((values[role] for role in AMOUNTS if role in values), None)


def _name(meter: Tally) -> str:
    parts = (meter.item, meter.name, meter.line.meter, meter.line.department)
    return " ".join(filter(None, parts)) or meter.source.table.label
