"""Going through a table's rows: each is added to a tally, or gets the reason why it is not."""

import collections
import datetime
import operator
from collections.abc import Callable
from typing import NamedTuple

from cfp.extension import Fault
from cfp.sector import StudyError
from cfp_import.ledgers.interpreter.calendar import DateReader
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.interpreter.tallies import Fate, LedgerLine, SourceTable
from cfp_import.ledgers.interpreter.tallying import Tallier
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import ItemCategory, LineEffect, LineHeading
from cfp_import.ledgers.recipes.roles import DETAILS, DIMENSIONS, ColumnRole
from cfp_import.ledgers.text.cells import PLACEHOLDERS, Cells, format_rows, tidy
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.names import narrowest_category
from cfp_import.ledgers.text.units import is_unit, split_unit
from cfp_import.ledgers.text.vocabulary import spelling
from cfp_import.translations import words

_PROGRESS_ROWS = 5000
_ADDED_UP = frozenset(
    (
        LineEffect.ISSUE,
        LineEffect.RETURN,
        LineEffect.PRODUCTION,
        LineEffect.USE,
        LineEffect.UNMADE,
        LineEffect.INWARD,
        LineEffect.REFILLED,
        LineEffect.BY_COLUMN,
        # These do not count, but their sums tell what was bought and what was sold.
        LineEffect.RECEIPT,
        LineEffect.SALE,
        LineEffect.TRANSFER,
    )
)
_NEEDED = (ColumnRole.NAME, ColumnRole.UNIT, ColumnRole.MOVEMENT, ColumnRole.PRODUCT)
"""An error such as #N/A in one of these columns refuses its line. In others it is a blank."""


class _RankedEffect(NamedTuple):
    """The effect of a rule, with the rule's place in the recipe."""

    rank: int
    effect: LineEffect


class RecipeInterpreter:
    """Adds up the lines of `source` by its recipe."""

    def __init__(
        self, source: SourceTable, grid: LedgerGrid, period: Span, decisions: Decisions
    ) -> None:
        recipe = source.recipe
        self._source = source
        self._recipe = recipe
        self._grid = grid
        self._decisions = decisions
        self.figures = FigureReader(source.table, recipe)
        self._calendar = DateReader(grid, recipe, period)
        self._tallier = Tallier(source, period, self.figures, decisions)
        self._name_position = recipe.named

        # By the positions that they look at, and then by the texts that they look for.
        self._rules: dict[tuple[int, ...], dict[tuple[str, ...], _RankedEffect]] = {}
        for rank, rule in enumerate(recipe.rules):
            by_texts = self._rules.setdefault(rule.positions, {})
            by_texts.setdefault(rule.texts, _RankedEffect(rank, rule.effect))
        self._detail_positions = recipe.positions(*DETAILS)
        telling = set(self._detail_positions).union(*self._rules)
        # The blank past the last column is there because an itemgetter needs some position.
        self._telling_cells = operator.itemgetter(*telling, grid.width)

        self._from_headings = dict(recipe.title.cells)
        self._time = recipe.title.span
        # Rows that are alike share one line, which is worked out once and keys their tallies.
        self._by_cells: dict[object, LedgerLine] = {}
        self._by_meaning: dict[object, LedgerLine] = {}

    def run(self, advance: Callable[[int], None]) -> None:
        """Give the source its tallies, and each row its fate. `advance` is told of rows done."""
        recipe = self._recipe
        lines = self._grid.lines(recipe)
        fates = dict.fromkeys(self._source.table.body, Fate.OUT_OF_RANGE)
        self._source.fates = fates
        self._source.tallies = []
        for done, row in enumerate(self._grid.rows, 1):
            if row in recipe.headings:
                self._enter(recipe.headings[row])
            if row in lines.rows:
                fates[row] = self._add(row, lines.rows[row])
            else:
                fates[row] = self._pass(row)
            if done % _PROGRESS_ROWS == 0:
                advance(_PROGRESS_ROWS)
        advance(len(self._grid.rows) % _PROGRESS_ROWS)
        if self.figures.problems:
            raise StudyError(self.figures.problems)
        self._tallier.finish()

        at = self._source.table.at
        unnamed = self._source.rows_with(Fate.UNNAMED)
        if unnamed:
            self._decisions.doubt("unnamed", at, rows=format_rows(unnamed))
        if lines.continued:
            self._decisions.notice("continued", at, rows=format_rows(lines.continued))
        if self._calendar.lacks_year and recipe.months_in is None:
            self._source.assume("no_year", self._decisions)

    def _enter(self, heading: LineHeading) -> None:
        self._from_headings |= heading.cells
        self._by_cells.clear()
        if heading.span:
            self._time = heading.span.within(self._calendar.known)

    def _pass(self, row: int) -> Fate:
        """A row that is no line. The balance of a meter is its reading on the eve of the table."""
        effect = self._recipe.other_rows[row]
        if effect is LineEffect.BALANCE and self._recipe.positions(
            ColumnRole.CURRENT, ColumnRole.READING
        ):
            cells = self._grid.rows[row]
            eve = self._calendar.known.first - datetime.timedelta(1)
            self._tallier.add(row, cells, self._line(row, cells, None), Span(eve, eve))
        return Fate.of(effect)

    def _add(self, row: int, cells: Cells) -> Fate:
        own_effect = self._recipe.single_lines.get(row)
        key = (self._telling_cells(cells), own_effect)
        line = self._by_cells.get(key)
        if line is None:
            line = self._by_cells[key] = self._line(row, cells, own_effect)
        if line.effect not in _ADDED_UP:
            return Fate.of(line.effect)

        span = self._time
        if self._calendar.position is not None:
            span = self._calendar.span(cells)
            if span is None:
                self._refuse_date(row, cells)
                return Fate.TEXT
        if not line.name and self._name_position is not None and cells[self._name_position] == "":
            return Fate.UNNAMED
        return self._tallier.add(row, cells, line, span)

    def _line(self, row: int, cells: Cells, own_effect: LineEffect | None) -> LedgerLine:
        effect = own_effect or self._effect_by_rules(cells)
        own_texts = self._read_texts(row, cells, effect)
        texts = self._from_headings | own_texts

        name = texts.get(ColumnRole.NAME, "")
        if name.endswith(")") and ColumnRole.UNIT not in own_texts:
            stem, unit = split_unit(name)
            if is_unit(unit):
                texts |= {ColumnRole.NAME: stem, ColumnRole.UNIT: unit}

        meaning = (effect, *texts.items())
        if meaning not in self._by_meaning:
            fields = {str(role): text for role, text in texts.items()}
            self._by_meaning[meaning] = LedgerLine(
                effect=effect, sort=self._category(texts), **fields
            )
        return self._by_meaning[meaning]

    def _read_texts(self, row: int, cells: Cells, effect: LineEffect) -> dict[ColumnRole, str]:
        """The cells that describe a line. Several of one role are joined by ` / `."""
        parts: dict[ColumnRole, list[str]] = collections.defaultdict(list)
        for position in self._detail_positions:
            cell = cells[position]
            role = self._recipe.columns[position].role
            if isinstance(cell, Fault):
                if cell.problem and role in _NEEDED and effect in _ADDED_UP:
                    at = self._source.table.place(row, position)
                    self.figures.refuse(cell.problem.placed(at))
            elif tidy(cell) not in PLACEHOLDERS:
                parts[role].append(self._text(cell, position))
        return {role: " / ".join(texts) for role, texts in parts.items()}

    def _effect_by_rules(self, cells: Cells) -> LineEffect:
        fitting = []
        for positions, by_texts in self._rules.items():
            texts = tuple(tidy(cells[position]) for position in positions)
            if texts in by_texts:
                fitting.append(by_texts[texts])
        if not fitting:
            return self._recipe.otherwise
        return min(fitting).effect

    def _category(self, texts: dict[ColumnRole, str]) -> ItemCategory | None:
        """An item's own category goes before that of the store that it lies in."""
        categories = self._recipe.categories
        if not categories:
            return None
        for role in (ColumnRole.CATEGORY, ColumnRole.WAREHOUSE):
            parts = texts.get(role, "").split(" / ")
            stated = [categories[part] for part in parts if part in categories]
            if stated:
                return narrowest_category(stated)
        return None

    def _text(self, cell: object, position: int) -> str:
        """A figure such as the mass of a piece takes its unit from the header."""
        column = self._recipe.columns[position]
        if column.role not in DIMENSIONS or not self.figures.leniently(cell):
            return tidy(cell)
        value, own_unit = self.figures.with_unit(cell)
        unit = own_unit.removeprefix(spelling("myriad")) or column.unit
        return f"{value:.12g} {unit}".strip()

    def _refuse_date(self, row: int, cells: Cells) -> None:
        position = self._calendar.position_at_fault(cells)
        cell = cells[position]
        at = self._source.table.place(row, position)
        if isinstance(cell, Fault) and cell.problem:
            self.figures.refuse(cell.problem.placed(at))
        else:
            key = "asking.no_date" if cell == "" else "asking.not_a_date"
            self.figures.refuse(words.problem(key, at, value=tidy(cell)))
