"""Whether the period is long enough, and is the one that the data cover (ISO 14067 6.3.6)."""

import contextlib
import datetime
import functools
import re
from collections.abc import Callable, Iterator

from cfp.base.columnar import distinct
from cfp.base.figures import percent
from cfp.base.problems import Level
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.norms import Outcome
from cfp.builtin.iso14067.checks.verdict_evidence import left_open, on_evidence
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Compared
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.model.tables.settings import Settings

_SHORTEST_DAYS = 28
_NEARLY_A_YEAR = 330
_DAYS_IN_A_MONTH = 30.4
_DATE = re.compile(r"((?:19|20)\d\d)(?:\D{1,3}(\d\d?)(?!\d)(?:\D{1,3}(\d\d?))?)?")
_MONTH = vocabulary.term("statements.month")
_UNTIL = vocabulary.term("statements.until")
_YEARS = vocabulary.term("statements.years_long")
_MONTHS = vocabulary.term("statements.months_long")
_SPELLED = {
    1: vocabulary.term("statements.one"),
    2: vocabulary.term("statements.two"),
    3: vocabulary.term("statements.three"),
}


def period_checks(study: Study) -> Iterator[Outcome]:
    settings, period = study.settings, study.settings.period
    if period is None:
        return
    at = settings.at.in_column("period")
    if period.days < _NEARLY_A_YEAR:
        level: Level = "warning" if period.days < _SHORTEST_DAYS else "note"
        yield words.finding("period", level, "checks.short_period", at, days=period.days)
    length = Compared(period.days, at_least=_NEARLY_A_YEAR)
    yield on_evidence("period", "period", length, period=str(period), days=period.days)
    months = round(period.days / _DAYS_IN_A_MONTH)
    if 1 < (found := _months_with_rows(study)) < months:
        yield left_open("period", "not_checked", "few_months", at, found=found, months=months)
    if (end := valid_until(settings)) and end <= period.end:
        at = settings.at.in_column("validity")
        yield left_open("period", "not_met", "lapsed", at, validity=settings.validity)
    latest = last_day(settings.report_date or "")
    if latest and latest < period.end:
        at = settings.at.in_column("report_date")
        values = {"date": settings.report_date, "end": str(period.end)}
        yield words.finding("period", "warning", "checks.early_report", at, **values)


def report_date_checks(footprint: Footprint) -> Iterator[Outcome]:
    """A report cannot cite a factor of a year that has not begun."""
    settings = footprint.study.settings
    issued = last_day(settings.report_date or "")
    if issued and (size := footprint.weighted_sum(_is_later_than(issued.year))):
        at = settings.at.in_column("report_date")
        values = {"date": settings.report_date, "share": percent(size / footprint.gross)}
        yield left_open("statement.agrees", "not_met", "report_before_factor", at, **values)


@functools.cache
def _is_later_than(year: int) -> Callable[[Line], bool]:
    """The same test for every product, so that all are solved at once."""
    return lambda line: (line.factor.year or 0) > year


def _months_with_rows(study: Study) -> int:
    """0 unless every label is a month: a quarter or a range stands for several."""
    labels = [label for label in distinct(study.rows(Flow), "month") if label]
    return len(set(labels)) if all(map(_MONTH.whole, labels)) else 0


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
    return datetime.date(start.year + years, month + 1, 1) + datetime.timedelta(start.day - 2)


def _months_of(text: str) -> int:
    """The length that a validity states, as "two years" does. 0 where it states none."""
    for term, months in ((_YEARS, 12), (_MONTHS, 1)):
        if hint := term.find(text):
            digits = re.match(r"\d+", hint.word)
            spelled = (count for count, number in _SPELLED.items() if number.find(hint.word))
            return months * (int(digits[0]) if digits else next(spelled, 0))
    return 0


def _first_day(text: str) -> datetime.date | None:
    """A year alone is no starting day, since it may be the year of the data."""
    found = _DATE.search(text)
    if found and found[2]:
        with contextlib.suppress(ValueError):
            return datetime.date(int(found[1]), int(found[2]), int(found[3] or 1))
    return None


def last_day(text: str) -> datetime.date | None:
    """The latest day that a date such as 2026-03 can mean."""
    if found := _DATE.search(text):
        year, month = int(found[1]), int(found[2] or 12)
        with contextlib.suppress(ValueError):
            following = datetime.date(year + month // 12, month % 12 + 1, 1)
            last = following - datetime.timedelta(1)
            return datetime.date(year, month, int(found[3] or last.day))
    return None
