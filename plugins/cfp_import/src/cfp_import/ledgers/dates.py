"""Days, months and years as cells, headers and titles write them."""

import calendar
import datetime
import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

NO_YEAR = 4
"""Stands for the year of `3月`. It is a leap year, so that 29 February has a place."""
ORDERS = ("ymd", "dmy", "mdy")

_ENGLISH = "january february march april may june july august september october november december"
_NAMES = {
    spelling: number
    for number, name in enumerate(_ENGLISH.split(), 1)
    for spelling in (name, name[:3], name[:4])
}
_NUMERALS = {n: i for i, n in enumerate([*"一二三四五六七八九十", "十一", "十二"], 1)} | {"元": 1}
_YEAR = r"(?:19|20)\d\d"
_TIME = re.compile(r"(?:[ t]+|(?<=日))(?:[上下]午 ?)?\d\d?[:时]\d\d.*$| ?\(?(?:星期|周).\)?$")
_PART = re.compile(
    rf"(?:({_YEAR})[年/ .-]*度?)?(?:第?([1-4])季度?|q([1-4])|([上下])半年|h([12])|(全年))"
    rf"(?:[ /-]*({_YEAR}))?"
)
_MONTHS = re.compile(rf"(?:({_YEAR})年)?(\d\d?)月?份?[-~—–至到](?:({_YEAR})年)?(\d\d?)月份?")
_SPELT = [
    re.compile(pattern)
    for pattern in (
        rf"(?:fy)?(?P<y>{_YEAR})(?:年度?)?",
        rf"(?P<y>{_YEAR})[-/. ](?P<m>\d\d?)(?:[-/. ](?P<d>\d\d?)\.?)?",
        rf"(?P<y>{_YEAR})(?P<m>\d\d)(?P<d>\d\d)?",
        rf"(?P<m>\d\d?)[-/.](?P<y>{_YEAR})",
        r"(?:(?P<y>\d{4}|\d\d)[年.-])?第?(?P<m>\d\d?)(?:月[份末底]?|期)(?:(?P<d>\d\d?)[日号]?)?",
    )
]
_THREE = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)")
_FISCAL = re.compile(r"(?i)财年|财政年度|(?<![a-z])fy|fiscal")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)
_SERIALS = range(32874, 73051)
_PRINTED = re.compile(
    r"(?:打印|制表|制单|导出|填报|填表|报出|编制|查询|printed|exported|created|run)"
    r" ?(?:日期|时间|on|date|at)?[: ]*[\d年月日/.: -]+|(?:gb|iso|db\d*)(?:/t)? ?[\d.]+[-—:]\d{4}"
)
_IN_TEXT = re.compile(
    rf"(?<![\d#a-z])(?:{_MONTHS.pattern}"
    rf"|(?:{_YEAR}[年 ]*度?)?(?:第?[1-4]季度|q[1-4]\b|[上下]半年)(?: {_YEAR})?"
    rf"|(?:{_YEAR}年)?第?\d\d?(?:月份?|期)(?:\d\d?日)?|{_YEAR}[-/.]\d\d?(?:[-/.]\d\d?)?"
    rf"|\d\d?[-/.]\d\d?[-/.]{_YEAR}|(?:{'|'.join(_NAMES)})(?![a-z])(?:[ -]{_YEAR})?"
    rf"|(?:fy)?{_YEAR}(?:\d\d){{0,2}})(?![\d#号])"
)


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
        first, last = (
            day.replace(year, day=min(day.day, calendar.monthrange(year, day.month)[1]))
            for day in self
        )
        return Span(first, last)

    def __str__(self) -> str:
        return str(self.first) if self.days == 1 else f"{self.first}/{self.last}"


def months_span(year: int, first: int, last: int) -> Span:
    end = calendar.monthrange(year, last)[1]
    return Span(datetime.date(year, first, 1), datetime.date(year, last, end))


def month_names(months: Iterable[int]) -> list[str]:
    return [f"{month // 12}-{month % 12 + 1:02}" for month in sorted(months)]


def span_of(cell: object, order: str = "") -> Span | None:
    """What a cell says, or None. `order` tells how to read 03/04/2025."""
    if isinstance(cell, datetime.date):
        day = cell.date() if isinstance(cell, datetime.datetime) else cell
        return Span(day, day)
    if isinstance(cell, float):
        cell = f"{cell:.10g}"
    try:
        return _parsed(_TIME.sub("", _plain(str(cell))), order)
    except ValueError:
        return None


def day_of(cell: object, order: str = "") -> Span | None:
    """As `span_of`, for a column of dates, where a bare number is a month or Excel's day count."""
    if span := span_of(cell, order):
        return span
    if not re.fullmatch(r"\d\d?|\d{5}(\.\d+)?", text := _plain(str(cell))):
        return None
    number = int(float(text))
    if number in _SERIALS:
        return span_of(_EXCEL_EPOCH + datetime.timedelta(number))
    return months_span(NO_YEAR, number, number) if 1 <= number <= 12 else None


@functools.lru_cache(maxsize=256)
def year_of(cell: object) -> Span | None:
    """As `span_of`, for a column of years, where 25 is 2025."""
    short = re.fullmatch(r"(?:fy)?(\d\d)(?:年度?)?", _plain(str(cell)))
    span = span_of(f"20{short[1]}" if short else cell)
    return span if span and span.first.year != NO_YEAR else None


def needs_order(cell: object) -> bool:
    return isinstance(cell, str) and bool(_THREE.fullmatch(_TIME.sub("", _plain(cell))))


def stated_span(texts: Iterable[str]) -> Span | None:
    """The time that a title, a sheet's name or a file's name speaks of. The first text wins."""
    spans = [span for text in texts if (span := _span_in(text))]
    if not spans:
        return None
    dated = next((span for span in spans if span.first.year != NO_YEAR), None)
    if dated and spans[0].days >= 365:
        # A title's year does not overrule the month that names the sheet.
        parts = (span.within(dated) for span in spans if span.days < 365)
        return next((part for part in parts if dated.holds(part)), dated)
    if dated is None:
        return spans[0]
    return spans[0].within(dated if dated.days >= 365 else months_span(dated.first.year, 1, 12))


def year_of_months(known: Span, period: Span, texts: list[str]) -> Span:
    """In a fiscal year, or under a title of two years, a month with no year is the period's."""
    is_loose = known.days > 366 or (known.days >= 365 and _FISCAL.search(" ".join(texts)))
    return period if is_loose and period.days <= 366 and known.shared_days(period) else known


def slip_day(text: str) -> Span | None:
    """The one day in the head of a slip."""
    found = [span_of(match[0]) for match in _IN_TEXT.finditer(_PRINTED.sub(" ", _plain(text)))]
    return found[0] if len(found) == 1 and found[0] and found[0].days == 1 else None


def _span_in(text: str) -> Span | None:
    plain = _PRINTED.sub(" ", _plain(text).replace("_", " "))
    found = [match[0] for match in _IN_TEXT.finditer(plain)]
    for order in ("dmy", "mdy"):
        spans = [span for part in found if (span := span_of(part, order))]
        if len(spans) == len(found):
            break
    dated = [span for span in spans if span.first.year != NO_YEAR]
    if dated:
        spans = [span.within(months_span(dated[0].first.year, 1, 12)) for span in spans]
    if sum(span.days == 1 for span in spans) == 1:
        # One day alone is when the sheet was made.
        spans = [span for span in spans if span.days > 1]
    narrow = [s for s in spans if not any(s != other and s.holds(other) for other in spans)]
    return Span(min(s.first for s in narrow), max(s.last for s in narrow)) if narrow else None


def _plain(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).lower().strip()
    if text.isascii():
        # A script writes a whole number as 20250103.0.
        return text.removesuffix(".0") if text[:-2].isdecimal() else text
    text = re.sub(
        r"(十[一二]?|[一二三四五六七八九元])(?=[月季])", lambda n: str(_NUMERALS[n[0]]), text
    )
    return re.sub(r"(?<=\d) (?=[年月日])|(?<=[年月]) (?=\d\d? ?[月日])", "", text)


def _parsed(text: str, order: str) -> Span | None:
    for pattern in _SPELT:
        if found := pattern.fullmatch(text):
            parts = found.groupdict()
            return _made(parts["y"], parts.get("m"), parts.get("d"))
    if found := _THREE.fullmatch(text):
        parts = dict(zip(order, found.groups(), strict=False))
        return _made(parts["y"], parts["m"], parts["d"]) if parts else None
    if found := _PART.fullmatch(text):
        quarter, half = found[2] or found[3], found[4] or found[5]
        size, number = (3, int(quarter)) if quarter else (6, 1 + (half in ("下", "2")))
        first, last = (1, 12) if found[6] else (size * (number - 1) + 1, size * number)
        return months_span(int(found[1] or found[7] or NO_YEAR), first, last)
    if found := _MONTHS.fullmatch(text):
        start = months_span(int(found[1] or NO_YEAR), int(found[2]), int(found[2])).first
        end = months_span(int(found[3] or start.year), int(found[4]), int(found[4])).last
        return Span(start, end) if start < end else None
    return _in_english(text) or _from_to(text, order)


def _in_english(text: str) -> Span | None:
    parts = re.findall(
        r"[a-z]+|\d+|[^\w ,./'-]|[^\x00-\x7f]", re.sub(r"(?<=\d)(st|nd|rd|th)", "", text)
    )
    names, numbers = [p for p in parts if not p.isdecimal()], [p for p in parts if p.isdecimal()]
    if len(names) != 1 or names[0] not in _NAMES or len(numbers) > 2:
        return None
    numbers.sort(key=lambda number: len(number) == 4)
    day = numbers[0] if len(numbers) == 2 else None
    return _made(numbers[-1] if numbers else None, str(_NAMES[names[0]]), day)


def _from_to(text: str, order: str) -> Span | None:
    ends = re.split(r" ?(?:[~至到—–]| - | to ) ?|(?<=[\d日月])-(?=20\d\d[./年])", text)
    if len(ends) != 2:
        return None
    start, end = (_parsed(part, order) for part in ends)
    return Span(start.first, end.last) if start and end and start.first <= end.last else None


def _made(year: str | None, month: str | None, day: str | None) -> Span:
    number = int(year) + (2000 if len(year) == 2 else 0) if year else NO_YEAR
    if month and day:
        date = datetime.date(number, int(month), int(day))
        return Span(date, date)
    return months_span(number, int(month or 1), int(month or 12))
