"""The dates of one table's rows."""

import re

from cfp.extension import Fault
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.recipes.recipe import Recipe
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import Cells, tidy
from cfp_import.ledgers.text.dates import NO_YEAR, Span, months_span, whole_month, year_of
from cfp_import.ledgers.text.vocabulary import syntax

_TENTH = re.compile(r"\d{4}\.1")


class DateReader:
    """Reads the column of dates, with any column of years or of end dates beside it."""

    def __init__(self, grid: LedgerGrid, recipe: Recipe, period: Span) -> None:
        self.position = recipe.dated
        self.known = recipe.months_in or period
        """The time in which a month with no year falls."""
        self.spans: dict[object, Span | None] = {}
        """What each cell of the column says."""
        self.lacks_year = False
        self._grid = grid
        self._order = recipe.date_order
        self._year_position = recipe.position(ColumnRole.YEAR)
        self._end_position = None
        if self.position == recipe.position(ColumnRole.DATE):
            self._end_position = recipe.position(ColumnRole.END_DATE)
        self._maybe_october: set[object] = set()
        """Cells such as 2025.1, which is also what a spreadsheet makes of the month 2025.10."""
        self._last: Span | None = None
        if self.position is not None:
            self._read(recipe, self.position)

    def _read(self, recipe: Recipe, position: int) -> None:
        rows = self._grid.rows.values()
        cells = {row[position] for row in rows}
        readable = (cell for cell in cells if not isinstance(cell, Fault))
        self.spans = {cell: self._grid.day(cell, self._order) for cell in readable}
        if recipe.positions(ColumnRole.DATE) and len(self.known.months) == 1:
            self._read_days_of_the_month()
        self._maybe_october = {
            cell for cell in cells if _TENTH.fullmatch(str(cell)) and f"{cell}0" not in cells
        }
        if self._year_position is not None and all(row[self._year_position] == "" for row in rows):
            self._year_position = None

        spans = {span for span in self.spans.values() if span}
        is_by_month = recipe.columns[position].role is ColumnRole.MONTH
        # A meter may well be read on the first of each month.
        are_reading_days = (
            recipe.positions(ColumnRole.READING, ColumnRole.CURRENT) and not is_by_month
        )
        are_firsts = all(span.days == 1 and span.first.day == 1 for span in spans)
        if are_firsts and len(spans) > 2 and not are_reading_days:
            # A spreadsheet keeps a typed month as its first day.
            for cell, span in self.spans.items():
                if span:
                    self.spans[cell] = whole_month(span.first)
        if self._year_position is None:
            self.lacks_year = any(span.first.year == NO_YEAR for span in spans)

    def _read_days_of_the_month(self) -> None:
        """Under the title of one month, 5 or 5日 is a day."""
        for cell in self.spans:
            match = syntax("bare_day").fullmatch(tidy(cell))
            if match and 1 <= int(match[1]) <= self.known.last.day:
                day = self.known.first.replace(day=int(match[1]))
                self.spans[cell] = Span(day, day)

    def is_date(self, cell: object) -> bool:
        return self.spans.get(cell) is not None

    def position_at_fault(self, cells: Cells) -> int:
        """The cell to blame, in a row that has no `span`."""
        position = self.position or 0
        if self._year_position is not None and self.is_date(cells[position]):
            return self._year_position
        return position

    def span(self, cells: Cells) -> Span | None:
        """The time of a row, or None if it cannot be read. Ask for the rows in their order."""
        cell = cells[self.position or 0]
        span = self.spans.get(cell)
        if span is None:
            return None
        if self._end_position is not None:
            end = self._grid.day(cells[self._end_position], self._order)
            if end and end.last >= span.first:
                span = Span(span.first, end.last)
        if self._maybe_october:
            span = self._tell_october(cell, span)
        if span.first.year != NO_YEAR:
            return span
        if self._year_position is None:
            return span.within(self.known)
        year = year_of(cells[self._year_position])
        if year is None:
            return None
        return span.within(year)

    def _tell_october(self, cell: object, span: Span) -> Span:
        """2025.1 is October where it follows September or October."""
        september = months_span(span.first.year, 9, 9)
        october = months_span(span.first.year, 10, 10)
        if cell in self._maybe_october and self._last in (september, october):
            span = october
        self._last = span
        return span
