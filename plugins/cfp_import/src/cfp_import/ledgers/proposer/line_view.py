"""A table's lines with the effects that they have so far, for the guesses that compare lines."""

import functools
from collections.abc import Iterator

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.proposer.line_rules import RuleProposer
from cfp_import.ledgers.recipes.recipe import ItemCategory, LineEffect, Recipe
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import Cells, tidy
from cfp_import.ledgers.text.vocabulary import mentions

RowEffects = Iterator[tuple[int, LineEffect]]
"""What such a guess yields: some rows, each with its new effect."""

_COUNTED = (
    LineEffect.BY_COLUMN,
    LineEffect.ISSUE,
    LineEffect.USE,
    LineEffect.RETURN,
    LineEffect.PRODUCTION,
    LineEffect.UNMADE,
    LineEffect.INWARD,
)


class LineView:
    """Answers what a line is of, how much it moves, and how it counts."""

    def __init__(self, proposer: RuleProposer, recipe: Recipe, figures: FigureReader) -> None:
        """`recipe` has its rules and its categories."""
        self.proposer = proposer
        self.recipe = recipe
        self.lines = proposer.lines
        self.exceptions: dict[int, LineEffect] = {}
        """The effects that were guessed for single rows, and go before the rules."""
        self.decide = functools.cache(proposer.decide)
        self._figures = figures
        # These are asked for on every line.
        self._position = functools.cache(recipe.position)
        self._positions = functools.cache(recipe.positions)
        self._name_position = recipe.named or 0
        self._rules: dict[tuple[int, ...], dict[tuple[str, ...], LineEffect]] = {}
        for rule in recipe.rules:
            self._rules.setdefault(rule.positions, {}).setdefault(rule.texts, rule.effect)

    def effect(self, row: int) -> LineEffect:
        if row in self.exceptions:
            return self.exceptions[row]
        cells = self.lines.rows[row]
        for positions, effects in self._rules.items():
            texts = tuple(tidy(cells[position]) for position in positions)
            if texts in effects:
                return effects[texts]
        return self.recipe.otherwise

    def counted_rows(self, rows: list[int]) -> list[int]:
        """Pick the rows that bear on a use or an output."""
        return [row for row in rows if self.effect(row) in _COUNTED]

    def has_rule_for(self, effect: LineEffect) -> bool:
        """A quick test, which spares a long ledger a pass over its lines."""
        return any(rule.effect is effect for rule in self.recipe.rules)

    def rows_with(self, *effects: LineEffect) -> dict[int, Cells]:
        return {row: cells for row, cells in self.lines.rows.items() if self.effect(row) in effects}

    def items_with(self, *effects: LineEffect) -> set[str]:
        return set(map(self.item, self.rows_with(*effects).values()))

    def name(self, cells: Cells) -> str:
        return tidy(cells[self._name_position])

    def item(self, cells: Cells) -> str:
        """The line's name, without the differences of spelling that do not count."""
        return name_key(self.name(cells))

    def figure(self, cells: Cells, *roles: ColumnRole) -> float:
        """That of the first of these roles that the table has. A blank is 0."""
        position = self._position(*roles)
        if position is None:
            return 0.0
        return self._figures.leniently(cells[position]) or 0.0

    def category(self, cells: Cells) -> ItemCategory | None:
        for role in (ColumnRole.CATEGORY, ColumnRole.WAREHOUSE):
            for position in self._positions(role):
                category = self.recipe.categories.get(tidy(cells[position]))
                if category:
                    return category
        return None

    def movement_mentions(self, term: str, cells: Cells) -> bool:
        positions = self._positions(ColumnRole.MOVEMENT)
        return any(mentions(term, tidy(cells[position])) for position in positions)
