"""The rows among a table's lines that are none: notes, headings, totals and balances."""

import datetime
import re
from collections.abc import Callable

import attrs

from cfp_import.ledgers.interpreter.calendar import Calendar
from cfp_import.ledgers.interpreter.figures import Figures
from cfp_import.ledgers.interpreter.grid import Grid, key_positions
from cfp_import.ledgers.proposer.headers import heading_of
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.proposer.running_totals import are_running_totals, earlier_totals
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.recipe import (
    DETAILS,
    QUANTITIES,
    SUBJECTS,
    Effect,
    Heading,
    Recipe,
    Role,
)
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import DASHES, Cells, is_figure, text_of, tidy
from cfp_import.ledgers.text.dates import Span, span_of
from cfp_import.ledgers.text.names import meter_of
from cfp_import.ledgers.text.units import is_unit
from cfp_import.ledgers.text.vocabulary import mentions, spells, without

_CODE = re.compile(r"[A-Za-z_-]*\d[\w./: -]*", re.ASCII)
_BOOKED = (Effect.ISSUE, Effect.RETURN, Effect.PRODUCTION, Effect.SALE)
_LONGEST_LABEL = 12
_LONGEST_NAME = 20


def with_other_rows(recipe: Recipe, grid: Grid, period: Span) -> Recipe:
    calendar = Calendar(grid, recipe, period)
    finder = _Finder(recipe, grid, calendar)
    other_rows = {}
    for number in sorted(finder.unusual_rows()):
        if effect := finder.effect(number, grid.rows[number]):
            other_rows[number] = effect
    columns = dict(recipe.columns)
    for position, multiplier in finder.multipliers.items():
        columns[position] = attrs.evolve(columns[position], multiplier=multiplier)
    recipe = attrs.evolve(recipe, columns=columns, other_rows=other_rows, headings=finder.headings)
    return attrs.evolve(recipe, other_rows=other_rows | earlier_totals(recipe, grid, calendar))


def _is_total(cell: object) -> bool:
    return isinstance(cell, str) and not _CODE.fullmatch(cell) and mentions("lines.total", cell)


def _is_mark(remark: object) -> bool:
    """本月合计 and 上年结转 mark their rows, but 共计3车 and 上期欠料补发 only remark on them."""
    return isinstance(remark, str) and mentions("lines.whole_mark", remark)


def _is_group(cell: object) -> bool:
    return spells("categories.heading", without("names.numbering", tidy(cell)))


def _upper_header(table: Table, recipe: Recipe) -> dict[Role, int]:
    """SAP's lists have one header for the row that names an item, and one for the lines below."""
    if recipe.named is not None or not table.title_cells:
        return {}
    roles = {heading_of(cell).role: p for p, cell in enumerate(table.title_cells[-1]) if cell != ""}
    wanted = (Role.NAME, Role.CODE, Role.PLANT)
    found = {role: p for role, p in roles.items() if role in wanted and p <= max(recipe.columns)}
    return found if Role.NAME in found else {}


class _Finder:
    def __init__(self, recipe: Recipe, grid: Grid, calendar: Calendar) -> None:
        self._recipe = recipe
        self._grid = grid
        self._calendar = calendar
        self._named = recipe.named
        self._name = recipe.position(Role.NAME)
        self._dated = recipe.dated
        self._amounts = recipe.positions(*QUANTITIES, Role.TOTAL)
        self._remarks = recipe.positions(Role.REMARK)
        self._units = recipe.positions(Role.UNIT)
        self._has_name_above = Role.NAME in recipe.title.cells
        self.headings: dict[int, Heading] = {}
        self.multipliers: dict[int, float] = {}
        """By column, where a row under the header gives them."""
        self._upper_header = _upper_header(grid.table, recipe)

        spans = {span.within(calendar.known) for span in calendar.spans.values() if span}
        long = [span for span in spans if span.days > 1]
        self._wholes = {a for a in long if any(a != b and a.holds(b) for b in spans)}
        """Quarters, years and months that have finer rows in the same table."""
        if are_running_totals(spans):
            self._wholes = set()

    def unusual_rows(self) -> set[int]:
        """All but the whole lines of data. A long ledger's cells are each looked at once."""
        found = set(self._grid.rows)
        for position in self._amounts:
            found = self._rows_where(position, lambda cell: not is_figure(cell), among=found)
        for position in key_positions(self._recipe):
            found |= self._rows_where(position, lambda cell: cell == "")
        if self._dated is not None:
            found |= self._rows_where(self._dated, self._is_no_day)
        for position in {0, *self._recipe.positions(*DETAILS)}.difference(self._remarks):
            found |= self._rows_where(position, _is_total)
        for position in self._remarks:
            found |= self._rows_where(position, lambda cell: _is_mark(cell) and _is_total(cell))
        if self._name is not None:
            found |= self._rows_where(self._name, self._is_no_item)
        for position in self._units:
            found |= self._rows_where(position, self._is_unit_of_no_amount)
        return found | self._rows_where(0, lambda cell: spells("headers.index_row", str(cell)))

    def effect(self, number: int, cells: Cells) -> Effect | None:
        """None for a line."""
        if spells("headers.index_row", str(cells[0])) and any(
            spells("headers.index_row_next", str(cell)) for cell in cells
        ):
            # A statistical form numbers its columns.
            return Effect.TEXT
        if self._recipe.positions(Role.READING) and spells("columns.multiplier", tidy(cells[0])):
            figures = Figures(self._grid.table, self._recipe)
            stated = {p: figures.leniently(cells[p]) for p in self._amounts}
            self.multipliers |= {position: value for position, value in stated.items() if value}
            return Effect.TEXT
        if not self._has_amount(cells) and (effect := self._without_amount(number, cells)):
            return effect
        return self._with_amount(number, cells)

    def _rows_where(
        self, position: int, test: Callable[[object], bool], among: set[int] | None = None
    ) -> set[int]:
        rows = self._grid.rows
        numbers = rows.keys() if among is None else among
        fitting = set(filter(test, {rows[number][position] for number in numbers}))
        return (
            {number for number in numbers if rows[number][position] in fitting}
            if fitting
            else set()
        )

    def _is_no_day(self, cell: object) -> bool:
        span = self._calendar.spans.get(cell)
        return span is None or span.within(self._calendar.known) in self._wholes

    @staticmethod
    def _is_no_item(cell: object) -> bool:
        text = tidy(cell)
        is_balance = mentions("lines.balance", text) and _is_mark(text)
        return is_balance or mentions("lines.statistic", text) or _is_group(text)

    @staticmethod
    def _is_unit_of_no_amount(cell: object) -> bool:
        return spells("headers.unit_of_no_amount", tidy(cell))

    def _lacks_name(self, cells: Cells) -> bool:
        return self._named is not None and cells[self._named] == "" and not self._has_name_above

    def _has_amount(self, cells: Cells) -> bool:
        """Whether a cell is meant as one. Signatures and notes may stand in any column."""
        texts = [cells[position] for position in self._amounts if cells[position] != ""]
        if any(map(is_figure, texts)):
            return True
        if all(text in DASHES for text in texts) and self._units and not self._is_line(cells):
            return False
        return bool(texts) and not self._is_note(cells) and not self._stated(cells)

    def _is_note(self, cells: Cells) -> bool:
        return mentions("lines.note", text_of(cells)) and not self._is_line(cells)

    def _stated(self, cells: Cells) -> dict[Role, str]:
        return {} if self._is_line(cells) else stated_in(text_of(cells))

    def _is_line(self, cells: Cells) -> bool:
        """A name with its date or its unit is a line, though it says 已审核 or 打印纸."""
        if self._named is not None and cells[self._named] == "":
            return False
        may_be_signed = self._named is None or re.search("[:：]", str(cells[self._named]))
        is_dated = self._dated is not None and self._calendar.is_date(cells[self._dated])
        has_unit = any(is_unit(tidy(cells[position])) for position in self._units)
        return has_unit or (is_dated and not may_be_signed)

    def _without_amount(self, number: int, cells: Cells) -> Effect | None:
        """A note, a heading, or a total of money. None for an item whose amount is missing."""
        stated = self._stated(cells)
        if stated or self._is_note(cells):
            stated.pop(Role.MULTIPLIER, None)
            if not is_unit(stated.get(Role.UNIT, "")):
                stated.pop(Role.UNIT, None)
            self._head(number, Heading(stated))
            return Effect.TEXT
        if any(map(_is_total, self._labels(cells, among_amounts=True))):
            return Effect.TOTAL
        if self._upper_header and not self._calendar.is_date(cells[self._dated or 0]):
            self._head(
                number, Heading({role: tidy(cells[p]) for role, p in self._upper_header.items()})
            )
            return Effect.TEXT
        name = "" if self._name is None else without("names.numbering", tidy(cells[self._name]))
        if spells("categories.stock_class", name) and not self._is_line(cells):
            self._head(number, Heading({Role.CATEGORY: name}))
            return Effect.TEXT
        is_numbered = self._name is not None and mentions(
            "names.numbering", tidy(cells[self._name])
        )
        is_empty = not self._is_line(cells) and not any(map(is_figure, cells[1:]))
        if is_numbered and is_empty and self._units and not _is_group(name):
            return Effect.TEXT
        texts = [
            cell
            for position, cell in enumerate(cells)
            if cell != "" and not (position == 0 and is_figure(cell))
            if not spells("lines.ordinal", str(cell))
        ]
        if len(texts) <= 1:
            return self._alone(number, cells, texts[0] if texts else "")
        if not self._lacks_name(cells):
            return None
        is_described = any(cells[position] != "" for position in self._recipe.positions(*DETAILS))
        return Effect.NO_AMOUNT if is_described else Effect.TOTAL

    def _alone(self, number: int, cells: Cells, cell: object) -> Effect | None:
        """A cell alone in its row may head the rows below it."""
        name = without("names.numbering", tidy(cell))
        is_place = mentions("names.place", name) and len(name) < _LONGEST_LABEL
        is_listed = self._named is not None and cell != "" and cell == cells[self._named]
        if self._dated is None and (span := span_of(name)):
            self._head(number, Heading(span=span))
        elif _is_group(name) or spells("categories.stock_class", name):
            self._head(number, Heading({Role.CATEGORY: name}))
        elif spells("names.plant", name):
            self._head(number, Heading({Role.PLANT: name}))
        elif is_place and not self._recipe.positions(Role.DEPARTMENT):
            self._head(number, Heading({Role.DEPARTMENT: name}))
        elif is_figure(cell) and not isinstance(cell, datetime.date):
            return Effect.TOTAL
        elif is_listed and not self._recipe.positions(Role.UNIT, Role.DATE):
            return None if len(name) < _LONGEST_NAME else Effect.TEXT
        return Effect.TEXT

    def _with_amount(self, number: int, cells: Cells) -> Effect | None:
        """A statistic, a balance or a total. None for a line of data."""
        labels = self._labels(cells)
        name = "" if self._name is None else tidy(cells[self._name])
        has_no_unit = bool(self._units) and all(cells[position] == "" for position in self._units)
        if any(mentions("lines.statistic", text) for text in (name, *labels[:1])):
            return Effect.STATISTIC
        if any(self._is_unit_of_no_amount(cells[position]) for position in self._units):
            return Effect.STATISTIC
        # With no dates, a movement such as 期初 settles its line like any other.
        movements = self._recipe.positions(Role.MOVEMENT)
        is_moved = self._dated is None and any(cells[position] != "" for position in movements)
        balances = [label for label in labels if mentions("lines.balance", label)]
        # 期末结转生产领料 is an issue that is booked at the end of the month.
        if any(effect_of(label) not in _BOOKED for label in balances) and not is_moved:
            return Effect.BALANCE

        dated = [] if self._dated is None else [self._dated]
        telling = [*self._recipe.positions(*SUBJECTS), *movements, *dated]
        is_whole = any(
            self._calendar.is_date(cells[p]) and self._is_no_day(cells[p]) for p in dated
        )
        is_group = _is_group(name) and has_no_unit and not meter_of(name).kind
        if dated and self._name is not None:
            # SAP's subtotal of a material has its code and nothing else.
            telling = [p for p in telling if p not in self._recipe.positions(Role.CODE)]
        if self._named is None:
            telling += self._recipe.positions(Role.DOCUMENT)
        is_bare = all(cells[position] == "" for position in telling)
        if not (is_whole or is_group or is_bare or any(map(_is_total, labels))):
            return None
        if labels and _is_group(labels[0]):
            self._head(
                number, Heading({Role.CATEGORY: without("names.numbering", tidy(labels[0]))})
            )
        return Effect.TOTAL

    def _labels(self, cells: Cells, *, among_amounts: bool = False) -> list[str]:
        return [
            cell
            for position, cell in enumerate(cells)
            if isinstance(cell, str) and cell and (among_amounts or position not in self._amounts)
            if position not in self._remarks or _is_mark(cell) or self._lacks_name(cells)
        ]

    def _head(self, number: int, heading: Heading) -> None:
        if heading.cells or heading.span:
            self.headings[number] = heading
            self._has_name_above |= Role.NAME in heading.cells
