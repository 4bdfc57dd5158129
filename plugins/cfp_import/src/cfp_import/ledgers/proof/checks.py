"""Holding a table's lines against its own arithmetic, and pointing at those that break it."""

import bisect
import math
from collections.abc import Iterator, Sequence

import attrs

from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import DataLines, LedgerGrid
from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable
from cfp_import.ledgers.proof.continuity import check_continuity
from cfp_import.ledgers.proof.magnitudes import check_magnitudes
from cfp_import.ledgers.proof.relations import (
    BrokenLine,
    NumberColumns,
    Relation,
    RelationForm,
    RelationTrial,
    try_out,
)
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe
from cfp_import.ledgers.recipes.roles import FLOWS, READINGS, ColumnRole
from cfp_import.ledgers.text.cells import format_number, format_rows
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_SLACK = 0.02
"""Prices are averaged and meters drift, so only a balance has to be exact."""
_MOST_DOUBTS = 3
_INWARD = (ColumnRole.OPENING, ColumnRole.RECEIVED, ColumnRole.PRODUCED, ColumnRole.RETURNED)
_OUTWARD = (ColumnRole.USED, ColumnRole.ISSUED, ColumnRole.REISSUED, ColumnRole.SOLD)


def numbers_of(lines: DataLines, recipe: Recipe, figures: FigureReader) -> NumberColumns:
    """View lines as columns of numbers. Each heading that names an item opens a new account."""
    cards = sorted(
        row for row, heading in recipe.headings.items() if ColumnRole.NAME in heading.cells
    )
    accounts = []
    if cards:
        accounts = [bisect.bisect(cards, row) for row in lines.rows]
    return NumberColumns(list(lines.rows), lines.column, figures.column, accounts)


def check_arithmetic(
    source: SourceTable,
    grid: LedgerGrid,
    numbers: NumberColumns,
    figures: FigureReader,
    relations: Sequence[Relation],
    decisions: Decisions,
) -> list[RelationTrial]:
    """Try the relations that bear on what is counted on every line. Return those that hold."""
    recipe = source.recipe
    counted = {position for tally in source.counted for position in tally.positions}
    stock_balances = [
        _with_further_terms(balance, recipe, numbers)
        for balance in _stock_balances(recipe)
        if not _is_found_otherwise(balance, relations)
    ]
    holding = []
    doubted_rows: set[int] = set()
    doubts = 0
    for relation in dict.fromkeys([*stock_balances, *relations]):
        if counted.isdisjoint(relation.positions) or _is_idle(relation, recipe):
            continue
        lines = numbers
        if relation.form is RelationForm.RUNNING:
            lines = _with_balances(grid, recipe, figures)
        is_balance = relation.form in (RelationForm.BALANCE, RelationForm.RUNNING)
        slack = 0 if is_balance else _SLACK
        trial = try_out(relation, lines, slack=slack)
        breaks = _breaks_that_matter(trial, lines, source)
        if not breaks:
            if trial.is_telling:
                holding.append(trial)
        elif relation in stock_balances:
            decisions.doubt("stock", source.table.at, rows=format_rows(breaks))
            doubted_rows.update(breaks)
        elif breaks.keys() - doubted_rows:
            formula = relation.formula(recipe.columns)
            source.reservations.append(
                words("proof.broken", formula=formula, rows=format_rows(breaks))
            )
            if _is_binding(trial, recipe) and doubts < _MOST_DOUBTS:
                row = min(breaks.keys() - doubted_rows)
                decisions.doubt(
                    "arithmetic",
                    source.table.place(row),
                    formula=formula,
                    rows=format_rows(breaks),
                    stated=format_number(breaks[row].stated),
                    expected=format_number(round(breaks[row].expected, 4)),
                )
                doubted_rows.update(breaks)
                doubts += 1
    check_magnitudes(source, numbers, doubted_rows, decisions)
    if not doubted_rows:
        check_continuity(source, numbers, decisions)
    return holding


def _breaks_that_matter(
    trial: RelationTrial, lines: NumberColumns, source: SourceTable
) -> dict[int, BrokenLine]:
    """By row. A running balance may break at any line, since one before it may be missing."""
    breaks = {lines.rows[line.index]: line for line in trial.broken}
    if trial.relation.form is RelationForm.RUNNING:
        return breaks
    return {row: line for row, line in breaks.items() if source.fates[row] is Fate.USED}


def _stock_balances(recipe: Recipe) -> Iterator[Relation]:
    """The balances that the columns' roles imply, however few the lines are."""
    for amount in recipe.amounts:
        positions = amount.positions
        plus = tuple(positions[role] for role in _INWARD if role in positions)
        minus = tuple(positions[role] for role in _OUTWARD if role in positions)
        has_inflow = amount.has(ColumnRole.RECEIVED, ColumnRole.PRODUCED)
        if (
            amount.has(ColumnRole.OPENING)
            and amount.has(ColumnRole.CLOSING)
            and has_inflow
            and minus
        ):
            yield Relation(RelationForm.BALANCE, positions[ColumnRole.CLOSING], plus, minus)


def _with_further_terms(stock: Relation, recipe: Recipe, numbers: NumberColumns) -> Relation:
    """Add the columns of transfers and losses, if the balance is better for them."""
    plus = list(stock.plus)
    minus = list(stock.minus)
    for position in recipe.positions(ColumnRole.UNUSED, ColumnRole.UNKNOWN):
        header = recipe.columns[position].header
        if mentions("headers.stock_in", header):
            plus.append(position)
        elif mentions("headers.stock_out", header):
            minus.append(position)
    longer = attrs.evolve(stock, plus=tuple(plus), minus=tuple(minus))
    if longer == stock:
        return stock
    return min(stock, longer, key=lambda relation: len(try_out(relation, numbers).broken))


def _is_found_otherwise(stock: Relation, relations: Sequence[Relation]) -> bool:
    """A balance may have further terms, such as transfers, or run from line to line."""
    return any(
        relation.form in (RelationForm.BALANCE, RelationForm.RUNNING)
        and relation.result == stock.result
        and (relation.form is RelationForm.RUNNING or len(relation.operands) > len(stock.operands))
        for relation in relations
    )


def _is_idle(relation: Relation, recipe: Recipe) -> bool:
    """Money in proportion to a quantity proves nothing, and totals and readings have own checks."""
    roles = {recipe.columns[position].role for position in relation.positions}
    if relation.form is RelationForm.PROPORTION:
        # What was asked for is often what was issued, and need not be.
        return ColumnRole.UNUSED not in roles or math.isclose(relation.scale, 1)
    if relation.form is RelationForm.RUNNING and recipe.columns[relation.result].role in FLOWS:
        # A store that is emptied after each receipt makes the receipts look like a balance.
        return True
    return ColumnRole.TOTAL in roles


def _is_binding(trial: RelationTrial, recipe: Recipe) -> bool:
    """Whether a line that breaks it is likely to be a mistake."""
    relation = trial.relation
    roles = [recipe.columns[position].role for position in relation.positions]
    if not set(roles).isdisjoint(READINGS):
        return False
    if relation.form is RelationForm.PRODUCT:
        return roles[0] is ColumnRole.MONEY or trial.is_telling
    if ColumnRole.CLOSING in roles:
        return True
    if relation.form is RelationForm.BALANCE or set(roles) == {ColumnRole.ITEM}:
        return False
    return len(trial.held) >= 3 * len(trial.broken)


def _with_balances(grid: LedgerGrid, recipe: Recipe, figures: FigureReader) -> NumberColumns:
    """A balance runs on from the one that is brought forward."""
    rows = dict(grid.lines(recipe).rows)
    for row, effect in recipe.other_rows.items():
        if effect is LineEffect.BALANCE:
            rows[row] = grid.rows[row]
    return numbers_of(DataLines(dict(sorted(rows.items()))), recipe, figures)
