"""The rows among a table's lines that are none: notes, headings, totals and balances."""

import datetime
import re
from collections.abc import Callable, Sequence

import attrs

from cfp_import.ledgers.interpreter.calendar import DateReader
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid, key_positions
from cfp_import.ledgers.proposer.headers import heading_of
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.proposer.running_totals import are_running_totals, earlier_totals
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.recipe import LineEffect, LineHeading, Recipe
from cfp_import.ledgers.recipes.roles import DETAILS, QUANTITIES, SUBJECTS, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import DASHES, Cells, is_figure, text_of, tidy
from cfp_import.ledgers.text.dates import Span, holds_another, span_of
from cfp_import.ledgers.text.names import meter_of
from cfp_import.ledgers.text.units import is_unit
from cfp_import.ledgers.text.vocabulary import mentions, spells, without

_CODE = re.compile(r"[A-Za-z_-]*\d[\w./: -]*", re.ASCII)
_BOOKED = (LineEffect.ISSUE, LineEffect.RETURN, LineEffect.PRODUCTION, LineEffect.SALE)
_LONGEST_LABEL = 12
_LONGEST_NAME = 20


def with_other_rows(recipe: Recipe, grid: LedgerGrid, period: Span) -> Recipe:
    """Add to a recipe the rows that are no lines, with the headings and multipliers in them."""
    calendar = DateReader(grid, recipe, period)
    classifier = _RowClassifier(recipe, grid, calendar)
    other_rows = {}
    for row in sorted(classifier.unusual_rows()):
        effect = classifier.effect(row, grid.rows[row])
        if effect:
            other_rows[row] = effect
    columns = dict(recipe.columns)
    for position, multiplier in classifier.multipliers.items():
        columns[position] = attrs.evolve(columns[position], multiplier=multiplier)
    recipe = attrs.evolve(
        recipe, columns=columns, other_rows=other_rows, headings=classifier.headings
    )
    return attrs.evolve(recipe, other_rows=other_rows | earlier_totals(recipe, grid, calendar))


def _is_total(cell: object) -> bool:
    return isinstance(cell, str) and not _CODE.fullmatch(cell) and mentions("lines.total", cell)


def _is_mark(remark: object) -> bool:
    """本月合计 and 上年结转 mark their rows, but 共计3车 and 上期欠料补发 only remark on them."""
    return isinstance(remark, str) and mentions("lines.whole_mark", remark)


def _is_group(cell: object) -> bool:
    return spells("categories.heading", without("names.numbering", tidy(cell)))


def _is_index_row(cells: Cells) -> bool:
    """A statistical form numbers its columns, in a row under its header."""
    if not spells("headers.index_row", str(cells[0])):
        return False
    return any(spells("headers.index_row_next", str(cell)) for cell in cells)


def _without_number(cell: object) -> str:
    return without("names.numbering", tidy(cell))


def _upper_header(table: LedgerTable, recipe: Recipe) -> dict[ColumnRole, int]:
    """SAP's lists have one header for the row that names an item, and one for the lines below."""
    if recipe.named is not None or not table.title_cells:
        return {}
    cells = enumerate(table.title_cells[-1])
    positions = {heading_of(cell).role: position for position, cell in cells if cell != ""}
    wanted: dict[ColumnRole, int] = {
        role: position
        for role, position in positions.items()
        if role in (ColumnRole.NAME, ColumnRole.CODE, ColumnRole.PLANT)
        and position <= max(recipe.columns)
    }
    if ColumnRole.NAME not in wanted:
        return {}
    return wanted


class _RowClassifier:
    """Tells what each unusual row is. Ask in order, since a heading bears on the rows below."""

    def __init__(self, recipe: Recipe, grid: LedgerGrid, calendar: DateReader) -> None:
        self._recipe = recipe
        self._grid = grid
        self._calendar = calendar
        self._named = recipe.named
        self._name = recipe.position(ColumnRole.NAME)
        self._dated = recipe.dated
        self._amounts = recipe.positions(*QUANTITIES, ColumnRole.TOTAL)
        self._remarks = recipe.positions(ColumnRole.REMARK)
        self._units = recipe.positions(ColumnRole.UNIT)
        self._has_name_above = ColumnRole.NAME in recipe.title.cells
        self.headings: dict[int, LineHeading] = {}
        self.multipliers: dict[int, float] = {}
        """By column, where a row under the header gives them."""
        self._upper_header = _upper_header(grid.table, recipe)

        spans = {span.within(calendar.known) for span in calendar.spans.values() if span}
        self._wholes = {span for span in spans if span.days > 1 and holds_another(span, spans)}
        """Quarters, years and months that have finer rows in the same table."""
        if are_running_totals(spans):
            self._wholes = set()

    def unusual_rows(self) -> set[int]:
        """All but the whole lines of data. A long ledger's cells are each looked at once."""
        unusual = set(self._grid.rows)
        for position in self._amounts:
            unusual = self._rows_where(position, lambda cell: not is_figure(cell), among=unusual)
        for position in key_positions(self._recipe):
            unusual |= self._rows_where(position, lambda cell: cell == "")
        if self._dated is not None:
            unusual |= self._rows_where(self._dated, self._is_no_day)
        for position in {0, *self._recipe.positions(*DETAILS)}.difference(self._remarks):
            unusual |= self._rows_where(position, _is_total)
        for position in self._remarks:
            unusual |= self._rows_where(position, lambda cell: _is_mark(cell) and _is_total(cell))
        if self._name is not None:
            unusual |= self._rows_where(self._name, self._is_no_item)
        for position in self._units:
            unusual |= self._rows_where(position, self._is_unit_of_no_amount)
        return unusual | self._rows_where(0, lambda cell: spells("headers.index_row", str(cell)))

    def effect(self, row: int, cells: Cells) -> LineEffect | None:
        """None for a line."""
        if _is_index_row(cells):
            return LineEffect.TEXT
        if self._recipe.positions(ColumnRole.READING) and spells(
            "columns.multiplier", tidy(cells[0])
        ):
            figures = FigureReader(self._grid.table, self._recipe)
            stated = {p: figures.leniently(cells[p]) for p in self._amounts}
            self.multipliers |= {position: value for position, value in stated.items() if value}
            return LineEffect.TEXT
        if self._has_amount(cells):
            return self._with_amount(row, cells)
        return self._without_amount(row, cells) or self._with_amount(row, cells)

    def _rows_where(
        self, position: int, test: Callable[[object], bool], among: set[int] | None = None
    ) -> set[int]:
        rows = self._grid.rows
        candidates = rows.keys() if among is None else among
        fitting = set(filter(test, {rows[row][position] for row in candidates}))
        if not fitting:
            return set()
        return {row for row in candidates if rows[row][position] in fitting}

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
        return bool(texts) and not self._is_note(cells) and not self._statements(cells)

    def _is_note(self, cells: Cells) -> bool:
        return mentions("lines.note", text_of(cells)) and not self._is_line(cells)

    def _statements(self, cells: Cells) -> dict[ColumnRole, str]:
        """What a row states of those below it, as 部门：纸板车间 does."""
        if self._is_line(cells):
            return {}
        return stated_in(text_of(cells))

    def _name_in(self, cells: Cells) -> str:
        if self._name is None:
            return ""
        return tidy(cells[self._name])

    def _is_line(self, cells: Cells) -> bool:
        """A name with its date or its unit is a line, though it says 已审核 or 打印纸."""
        if self._named is not None and cells[self._named] == "":
            return False
        may_be_signed = self._named is None or re.search("[:：]", str(cells[self._named]))
        is_dated = self._dated is not None and self._calendar.is_date(cells[self._dated])
        has_unit = any(is_unit(tidy(cells[position])) for position in self._units)
        return has_unit or (is_dated and not may_be_signed)

    def _without_amount(self, row: int, cells: Cells) -> LineEffect | None:
        """A note, a heading, or a total of money. None for an item whose amount is missing."""
        stated = self._statements(cells)
        if stated or self._is_note(cells):
            stated.pop(ColumnRole.MULTIPLIER, None)
            if not is_unit(stated.get(ColumnRole.UNIT, "")):
                stated.pop(ColumnRole.UNIT, None)
            self._head(row, LineHeading(stated))
            return LineEffect.TEXT
        if any(map(_is_total, self._labels(cells, among_amounts=True))):
            return LineEffect.TOTAL
        if self._upper_header and not self._calendar.is_date(cells[self._dated or 0]):
            stated = {role: tidy(cells[position]) for role, position in self._upper_header.items()}
            self._head(row, LineHeading(stated))
            return LineEffect.TEXT

        name = _without_number(self._name_in(cells))
        if spells("categories.stock_class", name) and not self._is_line(cells):
            self._head(row, LineHeading({ColumnRole.CATEGORY: name}))
            return LineEffect.TEXT
        is_numbered = mentions("names.numbering", self._name_in(cells))
        is_empty = not self._is_line(cells) and not any(map(is_figure, cells[1:]))
        if is_numbered and is_empty and self._units and not _is_group(name):
            return LineEffect.TEXT

        after_serial = cells[1:] if is_figure(cells[0]) else cells
        texts = [
            cell for cell in after_serial if cell != "" and not spells("lines.ordinal", str(cell))
        ]
        if len(texts) <= 1:
            return self._alone(row, cells, next(iter(texts), ""))
        if not self._lacks_name(cells):
            return None
        is_described = any(cells[position] != "" for position in self._recipe.positions(*DETAILS))
        return LineEffect.NO_AMOUNT if is_described else LineEffect.TOTAL

    def _alone(self, row: int, cells: Cells, cell: object) -> LineEffect | None:
        """A cell alone in its row may head the rows below it."""
        name = _without_number(cell)
        is_place = mentions("names.place", name) and len(name) < _LONGEST_LABEL
        is_among_names = self._named is not None and cell != "" and cell == cells[self._named]
        if self._dated is None and span_of(name):
            self._head(row, LineHeading(span=span_of(name)))
        elif _is_group(name) or spells("categories.stock_class", name):
            self._head(row, LineHeading({ColumnRole.CATEGORY: name}))
        elif spells("names.plant", name):
            self._head(row, LineHeading({ColumnRole.PLANT: name}))
        elif is_place and not self._recipe.positions(ColumnRole.DEPARTMENT):
            self._head(row, LineHeading({ColumnRole.DEPARTMENT: name}))
        elif is_figure(cell) and not isinstance(cell, datetime.date):
            return LineEffect.TOTAL
        elif is_among_names and not self._recipe.positions(ColumnRole.UNIT, ColumnRole.DATE):
            # In a bare list, a name alone is an item whose amount is missing.
            return None if len(name) < _LONGEST_NAME else LineEffect.TEXT
        return LineEffect.TEXT

    def _with_amount(self, row: int, cells: Cells) -> LineEffect | None:
        """A statistic, a balance or a total. None for a line of data."""
        labels = self._labels(cells)
        if any(mentions("lines.statistic", text) for text in (self._name_in(cells), *labels[:1])):
            return LineEffect.STATISTIC
        if any(self._is_unit_of_no_amount(cells[position]) for position in self._units):
            return LineEffect.STATISTIC
        if self._is_balance(cells, labels):
            return LineEffect.BALANCE
        if not (any(map(_is_total, labels)) or self._is_unmarked_total(cells)):
            return None
        if labels and _is_group(labels[0]):
            self._head(row, LineHeading({ColumnRole.CATEGORY: _without_number(labels[0])}))
        return LineEffect.TOTAL

    def _is_balance(self, cells: Cells, labels: Sequence[str]) -> bool:
        movements = self._recipe.positions(ColumnRole.MOVEMENT)
        if self._dated is None and any(cells[position] != "" for position in movements):
            # With no dates, a movement such as 期初 decides its line like any other.
            return False
        # 期末结转生产领料 is an issue that is booked at the end of the month.
        balances = (label for label in labels if mentions("lines.balance", label))
        return any(effect_of(label) not in _BOOKED for label in balances)

    def _is_unmarked_total(self, cells: Cells) -> bool:
        """Whether it is a quarter among months, a class among items, or says nothing of itself."""
        telling = set(self._recipe.positions(*SUBJECTS, ColumnRole.MOVEMENT))
        if self._dated is not None:
            date = cells[self._dated]
            if self._calendar.is_date(date) and self._is_no_day(date):
                return True
            telling.add(self._dated)
            if self._name is not None:
                # SAP's subtotal of a material has its code and nothing else.
                telling.difference_update(self._recipe.positions(ColumnRole.CODE))
        if self._named is None:
            telling.update(self._recipe.positions(ColumnRole.DOCUMENT))
        name = self._name_in(cells)
        has_no_unit = bool(self._units) and all(cells[position] == "" for position in self._units)
        if _is_group(name) and has_no_unit and not meter_of(name).kind:
            return True
        return all(cells[position] == "" for position in telling)

    def _labels(self, cells: Cells, *, among_amounts: bool = False) -> list[str]:
        """The texts that may say what sort of row this is."""
        labels = []
        for position, cell in enumerate(cells):
            if not isinstance(cell, str) or not cell:
                continue
            if position in self._amounts and not among_amounts:
                continue
            if position not in self._remarks or _is_mark(cell) or self._lacks_name(cells):
                labels.append(cell)
        return labels

    def _head(self, row: int, heading: LineHeading) -> None:
        if heading.cells or heading.span:
            self.headings[row] = heading
            self._has_name_above |= ColumnRole.NAME in heading.cells
