"""The rows among a table's lines that are none: notes, headings, totals and balances."""

import datetime
import functools
import re

from cfp_import.ledgers import items
from cfp_import.ledgers.cells import Calendar, Figures
from cfp_import.ledgers.dates import Span, span_of
from cfp_import.ledgers.headers import tidy
from cfp_import.ledgers.layout import QUANTITIES, Layout
from cfp_import.ledgers.naming import without_numbering
from cfp_import.ledgers.subjects import DETAILS, GROUP, WHAT, Subjects
from cfp_import.ledgers.tables import Cells, is_figure, stated_in, text_of
from cfp_import.ledgers.tallying import Line
from cfp_import.ledgers.totals import Totals
from cfp_import.ledgers.units import is_unit


@functools.lru_cache(maxsize=1024)
def _is_total(cell: object) -> bool:
    return isinstance(cell, str) and len(cell) < 12 and bool(items.TOTAL.search(cell))


@functools.lru_cache(maxsize=1024)
def _is_mark(remark: object) -> bool:
    """本月合计 and 上年结转 mark their rows, but 共计3车 and 上期欠料补发 only remark on them."""
    return isinstance(remark, str) and bool(items.WHOLE_MARK.search(remark))


class OtherRows:
    """Gives each its fate, and passes on what it states: a total, or a heading of rows below."""

    def __init__(
        self,
        layout: Layout,
        calendar: Calendar,
        subjects: Subjects,
        figures: Figures,
        totals: Totals,
    ) -> None:
        self._layout, self._calendar, self._subjects = layout, calendar, subjects
        self._figures, self._totals, self._named = figures, totals, layout.named
        self._amounts, self._remarks = layout.all(*QUANTITIES, "total"), layout.all("remark")
        self.time: Span | None = None
        """The last heading that was a month or another time."""

    def lacks_name(self, cells: Cells) -> bool:
        if self._named is None:
            return False
        return cells[self._named] == "" and not self._subjects.above.get("name")

    def says_total(self, cells: Cells) -> bool:
        remarks = [cells[column] for column in self._remarks if _is_total(cells[column])]
        return _is_total(cells[0]) or any(map(_is_mark, remarks))

    def has_amount(self, cells: Cells) -> bool:
        """Whether a cell is meant as one. Signatures and notes may stand in any column."""
        if type(cells[self._amounts[0]]) is float:
            return True
        texts = [cells[column] for column in self._amounts if cells[column] != ""]
        return any(map(is_figure, texts)) or (bool(texts) and not self._is_note(cells))

    def _is_note(self, cells: Cells) -> bool:
        return bool(items.NOTE.search(text_of(cells))) and not self._is_line(cells)

    def _is_line(self, cells: Cells) -> bool:
        """A name with its date or its unit is a line, though it says 已审核 or 打印纸."""
        dated, units = self._calendar.column, self._layout.all("unit")
        is_named = self._named is None or cells[self._named] != ""
        return is_named and (
            (dated is not None and self._calendar.is_date(cells[dated]) and not self._signs(cells))
            or any(is_unit(tidy(cells[column])) for column in units)
        )

    def _signs(self, cells: Cells) -> bool:
        """Whether the date may be that of a signature."""
        return self._named is None or bool(re.search("[:：]", str(cells[self._named])))

    def without_amount(self, number: int, cells: Cells) -> str:
        """A note, a heading, or a total of money. Blank for an item whose amount is missing."""
        filled = [cell for cell in cells if cell != ""]
        stated = {role: value for role, value in stated_in(text_of(cells)).items() if value}
        if (stated and not self._is_line(cells)) or not filled or self._is_note(cells):
            stated.pop("multiplier", None)
            self._subjects.head(stated)
            return "text"
        if any(map(items.TOTAL.search, self._labels(cells, among_amounts=True))):
            return self._total(number, cells)
        texts = [
            cell
            for cell in filled
            if not (is_figure(cell) and cell is cells[0])
            and not re.fullmatch("[一二三四五六七八九十]", str(cell))
        ]
        if len(texts) <= 1:
            return self._alone(number, cells, texts)
        if not self.lacks_name(cells):
            return ""
        is_described = any(cells[column] != "" for column in self._layout.all(*DETAILS))
        return "no_amount" if is_described else self._total(number, cells)

    def _alone(self, number: int, cells: Cells, texts: list[object]) -> str:
        """A cell alone in its row may head the rows below it."""
        name = without_numbering(tidy(texts[0])) if texts else ""
        if self._calendar.column is None and (span := span_of(name)):
            self.time = span
        elif GROUP.fullmatch(name):
            self._subjects.head({"category": name})
        elif items.PLACE.search(name) and len(name) < 12 and not self._layout.all("department"):
            self._subjects.head({"department": name})
        elif texts and is_figure(texts[0]) and not isinstance(texts[0], datetime.date):
            return self._total(number, cells)
        elif (
            self._named is not None
            and texts[:1] == [cells[self._named]]
            and not self._layout.all("unit", "date")
            and len(name) < 20
        ):
            return ""
        self._totals.mark()
        return "text"

    def with_amount(self, number: int, cells: Cells, line: Line | str, span: Span | None) -> str:
        """A statistic, a balance or a total. Blank for a line of data."""
        labels, dated = self._labels(cells), self._calendar.column
        if line == "cancelled":
            return ""
        if line == "statistic" or any(map(items.STATISTIC.search, labels[:1])):
            return "statistic"
        # With no dates, a movement such as 期初 settles its line like any other.
        is_moved = isinstance(line, Line) and "movement" in line.cells and dated is None
        if any(map(items.BALANCE.search, labels)) and not is_moved:
            return "balance"
        telling = (*self._layout.all(*WHAT, "movement"), *([] if dated is None else [dated]))
        if (
            line == "total"
            or span in self._calendar.wholes
            or all(cells[column] == "" for column in telling)
            or any(map(items.TOTAL.search, labels))
        ):
            if labels and GROUP.fullmatch(name := without_numbering(tidy(labels[0]))):
                self._subjects.head({"category": name})
            return self._total(number, cells)
        return ""

    def _labels(self, cells: Cells, *, among_amounts: bool = False) -> list[str]:
        return [
            cell
            for column, cell in enumerate(cells)
            if isinstance(cell, str) and cell and (among_amounts or column not in self._amounts)
            if column not in self._remarks or _is_mark(cell) or self.lacks_name(cells)
        ]

    def _total(self, number: int, cells: Cells) -> str:
        figures = ((c, self._figures.leniently(cells[c])) for c in self._totals.columns)
        texts = (cell for cell in cells if isinstance(cell, str) and cell and not is_figure(cell))
        stated = {column: figure for column, figure in figures if figure is not None}
        self._totals.state(number, tidy(next(texts, "")), stated)
        return "total"
