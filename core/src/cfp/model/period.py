"""The span of time that a study's data cover."""

import calendar
import datetime
import re

from cfp.base.frozen import frozen
from cfp.base.translations import words
from cfp.units.numbers import tidy

_DATE = r"((?:19|20)\d\d)(?:[-/.年](\d\d?)(?:[-/.月](\d\d?)日?|月)?|年度?)?"
_PERIOD = re.compile(rf"{_DATE}(?:(?:/|~|--?|–|—+|至|到|to){_DATE})?")


@frozen
class Period:
    """The span of time that a study's data cover, as `study.settings.period` holds it.

    Attributes:
        start: Its first day.
        end: Its last day, which is included.
    """

    start: datetime.date
    end: datetime.date

    @property
    def year(self) -> int:
        """The year in which the middle of the period falls."""
        return (self.start + (self.end - self.start) / 2).year

    @property
    def days(self) -> int:
        """How many days it has."""
        return (self.end - self.start).days + 1

    @property
    def is_calendar_year(self) -> bool:
        """Whether it runs from 1 January to 31 December of one year."""
        year = self.start.year
        return (self.start, self.end) == (datetime.date(year, 1, 1), datetime.date(year, 12, 31))

    def __str__(self) -> str:
        if self.is_calendar_year:
            return str(self.year)
        return f"{self.start}/{self.end}"


def parse_period(text: str) -> Period:
    """Read `2025`, `2025年3月` or `2025-01-01/2025-06-30`, or raise `StudyError`."""
    period = _period_in(text)
    if period is None or period.start > period.end:
        raise words.refusal("cells.not_a_period", value=text)
    return period


def _period_in(text: str) -> Period | None:
    match = _PERIOD.fullmatch(tidy(text).replace(" ", ""))
    if match is None:
        return None
    first = match.group(1, 2, 3)
    last = match.group(4, 5, 6)
    if not any(last):
        # One day alone is what a spreadsheet makes of a typed month or year.
        if all(first):
            return None
        last = first
    try:
        return Period(_first_day(*first), _last_day(*last))
    except ValueError:
        return None


def _first_day(year: str, month: str | None, day: str | None) -> datetime.date:
    return datetime.date(int(year), int(month or 1), int(day or 1))


def _last_day(year: str, month: str | None, day: str | None) -> datetime.date:
    last_month = int(month or 12)
    _, days_in_month = calendar.monthrange(int(year), last_month)
    return datetime.date(int(year), last_month, int(day or days_in_month))
