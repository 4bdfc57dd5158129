"""Days, months and years as cells, headers and titles write them."""

import calendar
import datetime
import enum
import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from cfp_import.ledgers.text.vocabulary import spelling, syntax

NO_YEAR = 4
"""Stands for the year of `3月`. It is a leap year, so that 29 February has a place."""

_ENGLISH = "january february march april may june july august september october november december"
_MONTH_NAMES = {
    spelling: number
    for number, name in enumerate(_ENGLISH.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_NUMERALS = {numeral: month for month, numeral in enumerate(spelling("numerals").split(), 1)}
_YEAR = syntax("year").pattern
_CLOCK = syntax("clock")
_UNAMBIGUOUS = [
    syntax("whole_year"),
    re.compile(rf"(?P<y>{_YEAR})[-/. ](?P<m>\d\d?)(?:[-/. ](?P<d>\d\d?)\.?)?"),
    re.compile(rf"(?P<y>{_YEAR})(?P<m>\d\d)(?P<d>\d\d)?"),
    re.compile(rf"(?P<m>\d\d?)[-/.](?P<y>{_YEAR})"),
    syntax("chinese_date"),
]
_THREE_NUMBERS = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_MONTH_AND_DAY = re.compile(r"(\d\d?)[-/.](\d\d?)")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_SERIALS = range(32874, 73051)
"""Excel's counts of the days from 1990 to 2099."""


HALF_A_MONTH = 16
"""In days."""
_LONGEST_MONTH = 35
"""A meter is not read on the same day of each month."""


class Overlap(enum.Enum):
    """Where a time lies, seen from the period."""

    INSIDE = enum.auto()
    OUTSIDE = enum.auto()
    STRADDLES = enum.auto()


class DateOrder(enum.StrEnum):
    """How to read 03/04/2025."""

    YMD = "ymd"
    DMY = "dmy"
    MDY = "mdy"


class Span(NamedTuple):
    """From one day to another, both included."""

    first: datetime.date
    last: datetime.date

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def months(self) -> range:
        """Counted from the year 0."""
        return range(
            self.first.year * 12 + self.first.month - 1, self.last.year * 12 + self.last.month
        )

    def holds(self, other: "Span") -> bool:
        return self.first <= other.first and other.last <= self.last

    def shared_days(self, other: "Span") -> int:
        return max(0, Span(max(self.first, other.first), min(self.last, other.last)).days)

    def within(self, known: "Span") -> "Span":
        """With the year, if it has none, that puts it inside `known`."""
        if self.first.year != NO_YEAR:
            return self
        placed = [self.in_year(year) for year in range(known.first.year, known.last.year + 1)]
        return next((span for span in placed if known.shared_days(span)), placed[0])

    def in_year(self, year: int) -> "Span":
        return Span(_move_to_year(self.first, year), _move_to_year(self.last, year))

    def __str__(self) -> str:
        if self.days == 1:
            return str(self.first)
        return f"{self.first}/{self.last}"


def _move_to_year(day: datetime.date, year: int) -> datetime.date:
    """29 February becomes the 28th in a year that has none."""
    _, last_day = calendar.monthrange(year, day.month)
    return day.replace(year, day=min(day.day, last_day))


def months_span(year: int, first: int, last: int) -> Span:
    """From the start of the `first` month to the end of the `last`."""
    _, last_day = calendar.monthrange(year, last)
    return Span(datetime.date(year, first, 1), datetime.date(year, last, last_day))


def whole_month(day: datetime.date) -> Span:
    """The month in which a day lies."""
    return months_span(day.year, day.month, day.month)


def whole_year(day: datetime.date) -> Span:
    """The year in which a day lies."""
    return months_span(day.year, 1, 12)


def holds_another(span: Span, others: Iterable[Span]) -> bool:
    """Whether a shorter one of the others lies within it, as a month does in its quarter."""
    return any(span != other and span.holds(other) for other in others)


def month_names(months: Iterable[int]) -> list[str]:
    """Write months, counted as `Span.months` counts them, as `2025-03`."""
    return [f"{month // 12}-{month % 12 + 1:02}" for month in sorted(months)]


def span_of(cell: object, order: DateOrder | None = None) -> Span | None:
    """Read the time that a cell states, if it states one. `order` tells how to read 03/04/2025."""
    if isinstance(cell, datetime.date):
        day = cell.date() if isinstance(cell, datetime.datetime) else cell
        return Span(day, day)
    if isinstance(cell, float):
        cell = f"{cell:.10g}"
    try:
        return _parse_time(_CLOCK.sub("", fold_date_text(str(cell))), order)
    except ValueError:
        return None


def day_of(cell: object, order: DateOrder | None = None) -> Span | None:
    """As `span_of`, for a column of dates, where a bare number is a month or Excel's day count."""
    if span := span_of(cell, order):
        return span
    text = fold_date_text(str(cell))
    if match := _MONTH_AND_DAY.fullmatch(text):
        month, day = match.groups()
        return span_of(spelling("month").format(month) + day)
    if not re.fullmatch(r"\d\d?|\d{5}(\.\d+)?", text):
        return None
    number = int(float(text))
    if number in _SERIALS:
        return span_of(_EXCEL_EPOCH + datetime.timedelta(number))
    if 1 <= number <= 12:
        return months_span(NO_YEAR, number, number)
    return None


@functools.lru_cache(maxsize=256)
def year_of(cell: object) -> Span | None:
    """As `span_of`, for a column of years, where 25 is 2025."""
    two_digits = syntax("short_year").fullmatch(fold_date_text(str(cell)))
    if two_digits:
        cell = f"20{two_digits[1]}"
    span = span_of(cell)
    if span is None or span.first.year == NO_YEAR:
        return None
    return span


def overlap_of(span: Span, period: Span) -> Overlap:
    """A billing month goes where most of it lies. A longer time may straddle the period's edge."""
    days_inside = span.shared_days(period)
    days_outside = span.days - days_inside
    if span.days <= _LONGEST_MONTH:
        return Overlap.INSIDE if days_inside > days_outside else Overlap.OUTSIDE
    if days_outside < HALF_A_MONTH:
        return Overlap.INSIDE
    if days_inside < HALF_A_MONTH:
        return Overlap.OUTSIDE
    return Overlap.STRADDLES


@functools.lru_cache(maxsize=1024)
def months_of(span: Span) -> range:
    """A billing month is of the month in which its middle lies."""
    if span.days > _LONGEST_MONTH:
        return span.months
    middle = span.first + (span.last - span.first) / 2
    return Span(middle, middle).months


def needs_order(cell: object) -> bool:
    """Whether a cell is a date such as 03/04/2025, which has more than one reading."""
    return isinstance(cell, str) and bool(
        _THREE_NUMBERS.fullmatch(_CLOCK.sub("", fold_date_text(cell)))
    )


def fold_date_text(text: str) -> str:
    """Bring a text that may hold a date into the one form that the patterns expect."""
    text = unicodedata.normalize("NFKC", text).lower().strip()
    if text.endswith(".0") and text.isascii() and text[:-2].isdecimal():
        # A script writes a whole number as 20250103.0.
        return text[:-2]
    if text.isascii():
        return text
    # The one numeral that is not listed names the first month.
    text = syntax("month_numeral").sub(lambda numeral: str(_NUMERALS.get(numeral[0], 1)), text)
    return syntax("space_in_date").sub("", text)


def _parse_time(text: str, order: DateOrder | None) -> Span | None:
    """Raises ValueError for a day or a month that does not exist."""
    for pattern in _UNAMBIGUOUS:
        if match := pattern.fullmatch(text):
            parts = match.groupdict()
            return _make_span(parts["y"], parts.get("m"), parts.get("d"))
    if match := _THREE_NUMBERS.fullmatch(text):
        if order is None:
            return None
        # An order is spelt with the letters of its parts.
        parts = dict(zip(order, match.groups(), strict=True))
        return _make_span(parts["y"], parts["m"], parts["d"])
    if match := syntax("part_of_year").fullmatch(text):
        return _part_of_year(match)
    if match := syntax("months").fullmatch(text):
        return _run_of_months(match)
    return _from_to(text, order) or _in_english(text)


def _part_of_year(match: re.Match[str]) -> Span:
    """A quarter, a half or the whole, as 第2季度, Q2, 下半年, H2 or 全年."""
    year_before, zh_quarter, en_quarter, zh_half, en_half, whole, year_after = match.groups()
    year = int(year_before or year_after or NO_YEAR)
    if whole:
        return months_span(year, 1, 12)
    if zh_quarter or en_quarter:
        last_month = 3 * int(zh_quarter or en_quarter)
        return months_span(year, last_month - 2, last_month)
    if zh_half == spelling("second_half") or en_half == "2":
        return months_span(year, 7, 12)
    return months_span(year, 1, 6)


def _run_of_months(match: re.Match[str]) -> Span | None:
    """Such as 2025年1-6月."""
    first_year, first_month, last_year, last_month = match.groups()
    start = datetime.date(int(first_year or NO_YEAR), int(first_month), 1)
    end = months_span(int(last_year or start.year), int(last_month), int(last_month)).last
    if end <= start:
        return None
    return Span(start, end)


def _in_english(text: str) -> Span | None:
    """Such as `3rd Mar 2025`, `March 25` or `Mar`."""
    without_ordinals = re.sub(r"(?<=\d)(st|nd|rd|th)", "", text)
    parts = re.findall(r"[a-z]+|\d+|[^\w ,./'-]|[^\x00-\x7f]", without_ordinals)
    names = [part for part in parts if not part.isdecimal()]
    numbers = [part for part in parts if part.isdecimal()]
    if len(names) != 1 or names[0] not in _MONTH_NAMES or len(numbers) > 2:
        return None
    # The year is the number of four digits, or else the last.
    numbers.sort(key=lambda number: len(number) == 4)
    year = numbers.pop() if numbers else None
    day = numbers.pop() if numbers else None
    return _make_span(year, str(_MONTH_NAMES[names[0]]), day)


def _from_to(text: str, order: DateOrder | None) -> Span | None:
    ends = syntax("from_to").split(text)
    if len(ends) != 2:
        return None
    start, end = (_parse_time(part, order) for part in ends)
    if start and end and start.first <= end.last:
        return Span(start.first, end.last)
    return None


def _make_span(year: str | None, month: str | None, day: str | None) -> Span:
    if year and len(year) == 2:
        year = f"20{year}"
    number = int(year or NO_YEAR)
    if month and day:
        date = datetime.date(number, int(month), int(day))
        return Span(date, date)
    return months_span(number, int(month or 1), int(month or 12))
