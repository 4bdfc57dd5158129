"""The figures and dates of one table's rows."""

import datetime
import re
from collections.abc import Callable

from cfp.extension import Fault
from cfp.sector import Problem, StudyError
from cfp_import.ledgers.choices import Decisions
from cfp_import.ledgers.dates import (
    NO_YEAR,
    ORDERS,
    Span,
    day_of,
    months_span,
    needs_order,
    year_of,
)
from cfp_import.ledgers.headers import tidy
from cfp_import.ledgers.layout import QUANTITIES, Layout
from cfp_import.ledgers.tables import Cells, Table
from cfp_import.ledgers.units import is_unit
from cfp_import.translations import words

DASHES = frozenset([*"—–―-－−/／\\", "——", "--", "---", "不适用", "无", "停产", "停机"])
_PLAIN = re.compile(r"-?\d{1,15}(\.\d\d?)?", re.ASCII)
"""With one reading wherever it stands, which 1.200 has not."""
_ACCOUNTANTS = re.compile(r"\((\d[\d.,' ]*)\)|(\d[\d.,' ]*)-|[△▲](\d[\d.,' ]*)")
_WITH_UNIT = re.compile(r"(-?\d[\d.,' ]*?) ?([^\d.,' ].*)")
_RATIO = re.compile(r"(\d+)A?[/:]([15])A?")
"""A current transformer's ratio, such as 400/5."""
_TENTH = re.compile(r"\d{4}\.1")
_MOST_PROBLEMS = 50


class Figures:
    """Reads numbers, and keeps the problems of those that have none or two readings."""

    def __init__(self, table: Table, layout: Layout) -> None:
        self._table = table
        self._read = table.sheet.number_reader(
            layout.all(*QUANTITIES, "total", "money", "unit_mass")
        )
        self._ratios = layout.all("multiplier")
        self._never_zero = {*self._ratios, *layout.all("previous", "current", "reading")}
        """The columns in which a dash says that there is no figure, and not that it is 0."""
        self._known: dict[object, tuple[float, str]] = {}
        self.problems: list[Problem] = []

    def with_unit(self, cell: object) -> tuple[float, str]:
        """Also reads `(120)` and `120-` as negative, and `12 t`. A dash is nothing."""
        if type(cell) is float:
            return cell, ""
        if type(cell) is str and _PLAIN.fullmatch(cell):
            return float(cell), ""
        if cell not in self._known:
            self._known[cell] = self._parsed(cell)
        return self._known[cell]

    def at(self, number: int, cells: Cells, column: int) -> tuple[float, str] | None:
        """None for a blank cell, and for one that is refused."""
        if column in self._ratios and (found := _RATIO.fullmatch(str(cells[column]))):
            return int(found[1]) / int(found[2]), ""
        if column in self._never_zero and cells[column] in DASHES:
            return None
        try:
            return None if cells[column] == "" else self.with_unit(cells[column])
        except StudyError as error:
            self.refuse(error.problems[0].placed(self._table.place(number, column)))
            return None

    def leniently(self, cell: object) -> float | None:
        """For a cell that is only compared with."""
        try:
            return None if cell == "" or cell in DASHES else self.with_unit(cell)[0]
        except StudyError:
            return None

    def refuse(self, problem: Problem) -> None:
        self.problems.append(problem)
        if len(self.problems) >= _MOST_PROBLEMS:
            raise StudyError(self.problems)

    def _parsed(self, cell: object) -> tuple[float, str]:
        if cell in DASHES:
            return 0.0, ""
        text = tidy(cell).lstrip("¥￥") if isinstance(cell, str) else ""
        if found := _ACCOUNTANTS.fullmatch(text):
            return -self._read(found[found.lastindex or 1]), ""
        if (found := _WITH_UNIT.fullmatch(text)) and is_unit(found[2]):
            return self._read(found[1]), found[2]
        myriad = "万" if text.endswith("万") else ""
        return self._read(text if text and str(cell)[0] in "¥￥" else cell), myriad


class Calendar:
    """Reads the dates of a table. `known` is the time in which a month with no year falls."""

    def __init__(self, table: Table, layout: Layout, period: Span, known: Span) -> None:
        by_month = layout.all("month") if layout.all("current", "reading") else []
        self.column = next(
            iter(by_month or layout.all("date") or layout.all("month") or layout.all("year")), None
        )
        self._year = layout.one("year")
        self._is_of_days = bool(layout.all("date"))
        self._days_count = bool(layout.all("reading", "current")) and not by_month
        self._table, self._period, self._known = table, period, known
        self._spans: dict[object, Span | None] = {}
        self.wholes: set[Span] = set()
        """Quarters, years and months that have finer rows in the same table."""
        self.lacks_year = False
        self._tenths: set[object] = set()
        """Cells such as 2025.1, which is also what a spreadsheet makes of the month 2025.10."""
        self._last: Span | None = None

    def settle(self, decisions: Decisions) -> None:
        if self.column is None:
            return
        rows, column = self._table.sheet.rows, self.column
        cells = dict.fromkeys(rows[n][column] for n in self._table.body if column < len(rows[n]))
        order = self._order([cell for cell in cells if needs_order(cell)], decisions)
        self._spans = {cell: day_of(cell, order) for cell in cells if not isinstance(cell, Fault)}
        self._days_of_the_month(cells)
        self._tenths = {c for c in cells if _TENTH.fullmatch(str(c)) and f"{c}0" not in cells}
        if (year := self._year) is not None and not any(
            cell != "" for n in self._table.body for cell in rows[n][year : year + 1]
        ):
            self._year = None
        spans = {span for span in self._spans.values() if span}
        are_firsts = all(span.days == 1 and span.first.day == 1 for span in spans)
        if are_firsts and len(spans) > 2 and not self._days_count:
            # A spreadsheet keeps a typed month as its first day.
            self._spans = {c: s and _month_of(s.first) for c, s in self._spans.items()}
            spans = {span for span in self._spans.values() if span}
        self.lacks_year = self._year is None and any(s.first.year == NO_YEAR for s in spans)
        spans = {span.within(self._known) for span in spans}
        long = [span for span in spans if span.days > 1]
        self.wholes = {a for a in long if any(a != b and a.holds(b) for b in spans)}

    def _days_of_the_month(self, cells: dict[object, None]) -> None:
        """Under the title of one month, 5 or 5日 is a day."""
        first = self._known.first
        for cell in cells if len(self._known.months) == 1 and self._is_of_days else ():
            found = re.fullmatch(r"(\d\d?)[日号]?", tidy(cell))
            if found and 1 <= int(found[1]) <= self._known.last.day:
                self._spans[cell] = Span(*[first.replace(day=int(found[1]))] * 2)

    def is_date(self, cell: object) -> bool:
        return self._spans.get(cell) is not None

    def column_at_fault(self, cells: Cells) -> int:
        """For a row that has no `span`."""
        own = self.column or 0
        return self._year if self._year is not None and self.is_date(cells[own]) else own

    def span(self, cells: Cells) -> Span | None:
        """None where the row's date, or the year that it needs, cannot be read."""
        span = self._spans.get(cell := cells[self.column or 0])
        if span and self._tenths:
            year = span.first.year
            if cell in self._tenths and self._last in [months_span(year, m, m) for m in (9, 10)]:
                span = months_span(year, 10, 10)
            self._last = span
        if span is None or span.first.year != NO_YEAR:
            return span
        known = self._known if self._year is None else year_of(cells[self._year])
        return known and span.within(known)

    def _order(self, cells: list[object], decisions: Decisions) -> str:
        if not cells:
            return ""
        counts = {order: sum(day_of(cell, order) is not None for cell in cells) for order in ORDERS}
        fitting = [order for order in ORDERS if counts[order] == max(counts.values())]
        label = self._table.label
        differing = next((c for c in cells if len(set(map(self._inside(c), fitting))) > 1), None)
        if differing is None:
            # Each reading puts the same lines in the period.
            best = max(fitting, key=lambda order: len({_month_number(c, order) for c in cells}))
            return decisions.given("dates", label, "") or best
        readings = [str(day_of(differing, order)) for order in fitting]
        problem = words.problem("asking.dates", self._table.at, value=differing, readings=readings)
        return decisions.require("dates", label, "", problem)

    def _inside(self, cell: object) -> Callable[[str], bool]:
        return lambda order: bool((span := day_of(cell, order)) and self._period.holds(span))


def _month_of(day: datetime.date) -> Span:
    return months_span(day.year, day.month, day.month)


def _month_number(cell: object, order: str) -> int:
    span = day_of(cell, order)
    return span.first.month if span else 0
