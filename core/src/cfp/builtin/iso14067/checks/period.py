"""Whether the period is long enough, and is the one that the data cover (ISO 14067 6.3.6)."""

import contextlib
import datetime
import functools
import re
from collections.abc import Callable, Iterator

from cfp.base.columnar import having
from cfp.base.figures import percent
from cfp.base.problems import Finding, Level
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.declaration import once_for_study
from cfp.builtin.iso14067.checks.verdict_evidence import Outcome, left_open, on_evidence
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Compared
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.tables.settings import Settings

_RULE = "period"
_SHORTEST_DAYS = 28
_NEARLY_A_YEAR = 330
_DAYS_IN_A_MONTH = 30.4
_DATE = re.compile(
    r"(?P<year>(?:19|20)\d\d)(?:\D{1,3}(?P<month>\d\d?)(?!\d)(?:\D{1,3}(?P<day>\d\d?))?)?"
)
_MONTH = vocabulary.term("statements.month")
_UNTIL = vocabulary.term("statements.until")
_YEARS = vocabulary.term("statements.years_long")
_MONTHS = vocabulary.term("statements.months_long")
_SPELLED = {
    1: vocabulary.term("statements.one"),
    2: vocabulary.term("statements.two"),
    3: vocabulary.term("statements.three"),
}


def check_period(footprint: Footprint) -> Iterator[Outcome]:
    yield from period_errors(footprint)
    yield from _check_stated_period(footprint)


def period_errors(footprint: Footprint) -> Iterator[Finding]:
    """An error where the study states no period."""
    settings = footprint.study.settings
    if settings.period is None:
        yield words.finding(_RULE, "error", "rules.no_period", settings.at.in_column("period"))


@once_for_study
def _check_stated_period(study: Study) -> Iterator[Outcome]:
    settings = study.settings
    period = settings.period
    if period is None:
        return
    at = settings.at.in_column("period")
    if period.days < _NEARLY_A_YEAR:
        level: Level = "warning" if period.days < _SHORTEST_DAYS else "note"
        yield words.finding(_RULE, level, "rules.short_period", at, days=period.days)
    length = Compared(period.days, at_least=_NEARLY_A_YEAR)
    yield on_evidence(_RULE, "period_length", length, period=str(period), days=period.days)
    months = round(period.days / _DAYS_IN_A_MONTH)
    with_rows = _months_with_rows(study)
    if 1 < with_rows < months:
        yield left_open(_RULE, "not_checked", "few_months", at, found=with_rows, months=months)
    expiry = valid_until(settings)
    if expiry and expiry <= period.end:
        at = settings.at.in_column("validity")
        yield left_open(_RULE, "not_met", "lapsed", at, validity=settings.validity)
    issued = last_day(settings.report_date or "")
    if issued and issued < period.end:
        at = settings.at.in_column("report_date")
        yield words.finding(
            _RULE,
            "warning",
            "rules.early_report",
            at,
            date=settings.report_date,
            end=str(period.end),
        )


def check_report_date(footprint: Footprint) -> Iterator[Outcome]:
    """A report cannot cite a factor of a year that has not begun."""
    settings = footprint.study.settings
    issued = last_day(settings.report_date or "")
    if issued is None:
        return
    size = footprint.weighted_sum(_is_later_than(issued.year))
    if size:
        yield left_open(
            "statement.agrees",
            "not_met",
            "report_before_factor",
            settings.at.in_column("report_date"),
            date=settings.report_date,
            share=percent(size / footprint.gross),
        )


@functools.cache
def _is_later_than(year: int) -> Callable[[Line], bool]:
    """The same test for every product, so that all are solved at once."""
    return lambda line: (line.factor.year or 0) > year


def _months_with_rows(study: Study) -> int:
    """0 unless every label is a month: a quarter or a range stands for several."""
    labels = {row.month for row in having(study.rows(Flow), "month") if row.month}
    if not all(map(_MONTH.whole, labels)):
        return 0
    return len(labels)


def valid_until(settings: Settings) -> datetime.date | None:
    """The day on which the stated validity ends. None where it names no such day."""
    text = settings.validity or ""
    if hint := _UNTIL.find(text):
        return last_day(text[hint.end :])
    if _DATE.fullmatch(text.strip()):
        return last_day(text)
    months = _months_of(text)
    start = _first_day(text) or _first_day(settings.report_date or "")
    if not months or not start:
        return None
    years, month = divmod(start.month - 1 + months, 12)
    # It ends on the day before the same day of that month, which a short month may not have.
    return datetime.date(start.year + years, month + 1, 1) + datetime.timedelta(days=start.day - 2)


def _months_of(text: str) -> int:
    """The length that a validity states, as "two years" does. 0 where it states none."""
    if hint := _YEARS.find(text):
        return 12 * _number_in(hint.word)
    if hint := _MONTHS.find(text):
        return _number_in(hint.word)
    return 0


def _number_in(length: str) -> int:
    if digits := re.match(r"\d+", length):
        return int(digits[0])
    return next((number for number, term in _SPELLED.items() if term.find(length)), 0)


def _first_day(text: str) -> datetime.date | None:
    """A year alone is no starting day, since it may be the year of the data."""
    date = _DATE.search(text)
    if date and date["month"]:
        with contextlib.suppress(ValueError):
            return datetime.date(int(date["year"]), int(date["month"]), int(date["day"] or 1))
    return None


def last_day(text: str) -> datetime.date | None:
    """The latest day that a date such as 2026-03 can mean."""
    date = _DATE.search(text)
    if date is None:
        return None
    year = int(date["year"])
    month = int(date["month"] or 12)
    next_month = datetime.date(year + month // 12, month % 12 + 1, 1)
    end_of_month = next_month - datetime.timedelta(days=1)
    try:
        return datetime.date(year, month, int(date["day"] or end_of_month.day))
    except ValueError:
        return None
