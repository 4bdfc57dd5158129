"""One group of columns in one row: an amount, a balance of stock, or a meter's readings."""

import collections
import datetime
import functools
import itertools
from collections.abc import Iterator

import attrs

from cfp.sector import Place
from cfp_import.ledgers.accounts import Tally
from cfp_import.ledgers.choices import Decisions
from cfp_import.ledgers.dates import Span
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.totals import agree, exact
from cfp_import.translations import words

_AMOUNTS = ("used", "issued", "produced", "amount", "item", "weight", "rate")
_HALF_A_MONTH = 16
_DAY = datetime.timedelta(1)


@attrs.frozen
class Reading:
    """What a meter showed at the end of a day."""

    day: datetime.date
    value: float
    multiplier: float
    row: int


class Registers:
    """What each meter of a table has shown so far. `values` are a row's figures by role."""

    def __init__(self, table: Table, decisions: Decisions) -> None:
        self._table, self._decisions = table, decisions
        self._last: dict[Tally, dict[str, float]] = {}
        self.series: dict[Tally, list[Reading]] = collections.defaultdict(list)
        self._unmultiplied: set[Tally] = set()

    def use(
        self, meter: Tally, row: int, values: dict[str, float], headed: float, span: Span | None
    ) -> float | None:
        """From a row with two readings, whose first must follow on from the meter's last."""
        before, at = self._advance(meter, row, values, headed), self._table.place(row)
        if span and "current" in before and "previous" in values:
            previous, last = values["previous"], before["current"]
            is_newest_first = agree(values.get("current", 0), before.get("previous", 0))
            if not agree(previous, last) and not is_newest_first:
                self._decisions.doubt("break", at, previous=exact(previous), current=exact(last))
        return _between_readings(values, at, self._decisions)

    def keep(
        self, meter: Tally, row: int, values: dict[str, float], headed: float, span: Span | None
    ) -> None:
        """A row with one reading, which counts once the others are known."""
        if span is None:
            raise words.refusal("asking.one_reading", self._table.place(row))
        self._advance(meter, row, values, headed)
        shown = values["current"] if "current" in values else values["reading"]
        self.series[meter].append(Reading(span.last, shown, values.get("multiplier", 1), row))

    def intervals(self, period: Span) -> Iterator[tuple[Tally, tuple[Span, float, int, int]]]:
        """The use between each two readings that were kept, with its time and their rows."""
        for meter, readings in self.series.items():
            name = f"{meter.name} {meter['place']}".strip()
            for found in _intervals(readings, period, self._table.at, name, self._decisions):
                yield meter, found

    def unmultiplied(self) -> list[str]:
        """The meters whose readings were taken as they stand."""
        return sorted({meter["place"] or meter.name for meter in self._unmultiplied})

    def _advance(
        self, meter: Tally, row: int, values: dict[str, float], headed: float
    ) -> dict[str, float]:
        """Give a row its meter's multiplier, or else the `headed` one. Return the row before."""
        before, self._last[meter] = self._last.get(meter, {}), values
        if multiplier := values.pop("multiplier", 0) or before.get("multiplier") or headed:
            values["multiplier"] = multiplier
            if multiplier != 1 and meter in self._unmultiplied:
                self._unmultiplied.remove(meter)
                self._decisions.doubt(
                    "late_multiplier", self._table.place(row), value=exact(multiplier)
                )
        elif not amount_role(list(values)) and (before or "previous" in values):
            self._unmultiplied.add(meter)
        return before


def amount_role(roles: list[str]) -> str:
    """The role that gives the amount, where a row has several."""
    return next((role for role in _AMOUNTS if role in roles), "")


def _between_readings(values: dict[str, float], at: Place, decisions: Decisions) -> float | None:
    """(This reading − the last) × the multiplier, checked against the use that the row states."""
    stated = values.get(amount_role(list(values)))
    if "previous" not in values or "current" not in values:
        return stated
    difference = values["current"] - values["previous"]
    used = difference * values.get("multiplier", 1)
    if difference < 0:
        decisions.doubt(
            "backwards", at, previous=exact(values["previous"]), current=exact(values["current"])
        )
        return stated if stated and stated > 0 else 0.0
    if stated is None or agree(stated, used) or agree(stated, difference):
        return used
    if not agree(stated * 10_000, used):
        decisions.doubt("readings", at, stated=exact(stated), summed=exact(used))
    return stated


def from_stock(values: dict[str, float]) -> float | None:
    """Opening stock + receipts − closing stock."""
    if not values.keys() & {"opening", "received", "closing"}:
        return None
    return values.get("opening", 0) + values.get("received", 0) - values.get("closing", 0)


def is_inside(span: Span, period: Span) -> bool | None:
    """A billing month goes where most of it lies. None for a longer time that is partly inside."""
    shared = span.shared_days(period)
    if span.days <= 2 * _HALF_A_MONTH + 3:
        return 2 * shared > span.days
    return True if span.days - shared < _HALF_A_MONTH else False if shared < _HALF_A_MONTH else None


@functools.lru_cache(maxsize=1024)
def months_of(span: Span) -> range:
    """A billing month is of the month in which its middle lies."""
    middle = span.first + (span.last - span.first) / 2
    return span.months if span.days > 2 * _HALF_A_MONTH + 3 else Span(middle, middle).months


def _intervals(
    readings: list[Reading], period: Span, at: Place, name: str, decisions: Decisions
) -> Iterator[tuple[Span, float, int, int]]:
    ordered = sorted(readings, key=lambda reading: (reading.day, reading.value))
    if (ordered[0].day - period.first).days >= _HALF_A_MONTH:
        decisions.doubt("no_first_reading", at, name=name, day=ordered[0].day)
    for before, after in itertools.pairwise(ordered):
        span = Span(min(before.day + _DAY, after.day), after.day)
        inside, here = is_inside(span, period), attrs.evolve(at, row=after.row)
        if inside is None:
            decisions.doubt("straddles", here, span=str(span))
        elif inside and after.value < before.value:
            decisions.doubt(
                "backwards", here, previous=exact(before.value), current=exact(after.value)
            )
        elif inside:
            yield span, (after.value - before.value) * after.multiplier, before.row, after.row
