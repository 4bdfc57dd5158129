"""Going through a table's rows: each is added to a tally, or gets the reason why it is not."""

import collections
import datetime
from collections.abc import Callable

from cfp.extension import Fault
from cfp.sector import StudyError
from cfp_import.ledgers import items
from cfp_import.ledgers.accounts import Source, ranges
from cfp_import.ledgers.cells import Calendar, Figures
from cfp_import.ledgers.choices import Decisions
from cfp_import.ledgers.dates import Span, year_of_months
from cfp_import.ledgers.filling import continued, full_rows
from cfp_import.ledgers.headers import tidy
from cfp_import.ledgers.layout import Layout
from cfp_import.ledgers.other_rows import OtherRows
from cfp_import.ledgers.subjects import Subjects
from cfp_import.ledgers.tables import Cells, text_of
from cfp_import.ledgers.tallying import Line, Tallier
from cfp_import.ledgers.totals import Totals
from cfp_import.ledgers.units import is_rate
from cfp_import.translations import words

_PROGRESS_ROWS = 5000
_DOUBTS = ("unnamed", "twins", "multiplier")


def read_lines(
    source: Source,
    layout: Layout,
    period: Span,
    decisions: Decisions,
    advance: Callable[[int], None],
) -> None:
    _Reader(source, layout, period, decisions).read(advance)


class _Reader:
    def __init__(self, source: Source, layout: Layout, period: Span, decisions: Decisions) -> None:
        self.source, self.table = source, source.table
        self.layout, self.decisions = layout, decisions
        self.context = self.table.context()
        self.known = self.context.span.within(period) if self.context.span else period
        months_in = year_of_months(self.known, period, self.table.texts)
        self.titled = self.context.span and (
            months_in if any(group.span for group in layout.groups) else self.known
        )
        """The time of rows that have no date, if a title gives one."""
        source.is_slip = bool(self.context.span and self.context.span.days == 1)
        self.calendar = Calendar(self.table, layout, period, months_in)
        self.figures, self.totals = Figures(self.table, layout), Totals(layout)
        self.tallier = Tallier(source, layout, period, months_in, self.figures, decisions)
        self.subjects = Subjects(self.table, layout, self.figures)
        self.others = OtherRows(layout, self.calendar, self.subjects, self.figures, self.totals)
        keys_end = max(layout.named or 0, self.calendar.column or 0)
        self.leading = [c for c in layout.all("category", "department", "year") if c < keys_end]
        self.has_serial = layout.headings[min(layout.headings)].role == "unused"
        self.has_documents = bool(layout.all("document"))
        self.has_readings = bool(layout.all("current", "reading"))
        self.has_sums = bool(layout.all("total"))
        self.last: Cells = ()
        self.odd: dict[str, list[int]] = collections.defaultdict(list)
        """The rows that a notice or a doubt names, by its key."""
        self.seen: set[int] = set()

    def read(self, advance: Callable[[int], None]) -> None:
        self.calendar.settle(self.decisions)
        for done, (number, cells) in enumerate(full_rows(self.table, self.layout), 1):
            self.source.fates[number] = self._row(number, cells)
            if done % _PROGRESS_ROWS == 0:
                advance(_PROGRESS_ROWS)
        advance(len(self.table.body) % _PROGRESS_ROWS)
        if self.figures.problems:
            raise StudyError(self.figures.problems)
        self.tallier.finish()
        self.totals.compare(self.source, self.decisions)
        for key, rows in self.odd.items():
            tell = self.decisions.doubt if key in _DOUBTS else self.decisions.notice
            tell(key, self.table.at, rows=ranges(rows))
        if self.calendar.lacks_year and self.context.span is None:
            self.decisions.notice("no_year", self.table.at)

    def _row(self, number: int, cells: Cells) -> str:
        if cells[0] == "甲" and "乙" in cells:
            return "text"  # A statistical form numbers its columns.
        if not self.others.has_amount(cells):
            self._watch_for_multiplier(number, cells)
            if fate := self.others.without_amount(number, cells):
                return fate
        span, line = self._span(cells), self.subjects.line(number, cells)
        if not self._is_plain(cells, line, span):
            if fate := self.others.with_amount(number, cells, line, span):
                if fate == "balance" and self.has_readings and isinstance(line, Line):
                    eve = self.known.first - datetime.timedelta(1)
                    self.tallier.add(number, cells, line, Span(eve, eve))
                return fate
            if (filled := continued(cells, self.last, self.layout, self.calendar.column)) != cells:
                self.odd["continued"].append(number)
                cells, span, line = filled, self._span(filled), self.subjects.line(number, filled)
        return self._line(number, cells, line, span)

    def _span(self, cells: Cells) -> Span | None:
        if self.calendar.column is not None:
            return self.calendar.span(cells)
        return self.others.time.within(self.known) if self.others.time else self.titled

    def _is_plain(self, cells: Cells, line: Line | str, span: Span | None) -> bool:
        """Whether it is a whole line of data beyond doubt, as most rows are."""
        return (
            type(line) is Line
            and (span is not None or self.calendar.column is None)
            and span not in self.calendar.wholes
            and "" not in [cells[column] for column in self.leading]
            and not self.others.lacks_name(cells)
            and not self.others.says_total(cells)
        )

    def _line(self, number: int, cells: Cells, line: Line | str, span: Span | None) -> str:
        unit = line.cells.get("unit", "") if self.has_sums and isinstance(line, Line) else ""
        # Beside months of kWh/t, the year's figure is their mean.
        if not (unit and is_rate(unit)):
            self.totals.add(cells, unit, self.figures.leniently)
        if isinstance(line, str):
            return line
        if span is None and self.calendar.column is not None:
            self._refuse_date(number, cells)
            return "text"
        if self.others.lacks_name(cells):
            self.odd["unnamed"].append(number)
            return "unnamed"
        self.last = cells
        fate = self.tallier.add(number, cells, line, span)
        if fate == "used":
            self._watch(number, cells, line)
        return fate

    def _refuse_date(self, number: int, cells: Cells) -> None:
        column = self.calendar.column_at_fault(cells)
        cell, at = cells[column], self.table.place(number, column)
        if isinstance(cell, Fault) and cell.problem:
            self.figures.refuse(cell.problem.placed(at))
        else:
            key = "asking.no_date" if cell == "" else "asking.not_a_date"
            self.figures.refuse(words.problem(key, at, value=tidy(cell)))

    def _watch_for_multiplier(self, number: int, cells: Cells) -> None:
        has_one = self.layout.all("multiplier") or self.context.multiplier
        if self.has_readings and not has_one and "倍率" in text_of(cells):
            self.odd["multiplier"].append(number)

    def _watch(self, number: int, cells: Cells, line: Line) -> None:
        if number in self.table.sheet.hidden_rows:
            self.odd["hidden_rows"].append(number)
        if "status" in line.cells and items.PROVISIONAL.search(line.cells["status"]):
            self.odd["provisional"].append(number)
        if self.has_documents:
            mark = hash(cells[1:] if self.has_serial else cells)
            if mark in self.seen:
                self.odd["twins"].append(number)
            self.seen.add(mark)
