"""Lines whose own figures suggest that they are no issues. Each sort of them is asked about."""

import math
from collections.abc import Callable, Iterator

from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import DataLines, LedgerGrid
from cfp_import.ledgers.proof.magnitudes import money_column
from cfp_import.ledgers.proposer.line_rules import RuleProposer, chosen_effect
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe
from cfp_import.ledgers.recipes.roles import AMOUNTS, ColumnRole
from cfp_import.ledgers.text.cells import format_rows
from cfp_import.translations import words

_FEW = 4
"""At most one line in so many is a reversal."""


def ask_about_suspect_lines(
    proposer: RuleProposer,
    grid: LedgerGrid,
    figures: FigureReader,
    counted: Callable[[list[int]], list[int]],
) -> dict[int, LineEffect]:
    """Ask about such lines, and return their effects. `counted` picks the rows that count."""
    recipe = proposer.recipe
    lines = proposer.lines
    amounts = recipe.positions(*AMOUNTS)
    if len(amounts) != 1 or recipe.dated is None:
        return {}
    effects: dict[int, LineEffect] = {}
    money = money_column(recipe)
    if money is not None and not recipe.positions(
        ColumnRole.MOVEMENT, ColumnRole.RECEIVED, ColumnRole.RETURNED
    ):
        rows = counted(_reversed_in_money(lines, figures, amounts[0], money))
        subject = f"{recipe.columns[money].header} < 0"
        effects |= _ask(
            proposer, "negative_money", subject, rows, (LineEffect.RETURN, LineEffect.ISSUE)
        )
    rows = counted(list(_undated_sums(recipe, grid, figures, amounts[0])))
    subject = f"{recipe.columns[recipe.dated].header}: —"
    return effects | _ask(
        proposer, "undated_sum", subject, rows, (LineEffect.LEAVE_OUT, LineEffect.ISSUE)
    )


def _ask(
    proposer: RuleProposer, key: str, subject: str, rows: list[int], offered: tuple[LineEffect, ...]
) -> dict[int, LineEffect]:
    if not rows:
        return {}
    table = proposer.table
    problem = words.problem(f"asking.{key}", table.place(rows[0]), rows=format_rows(rows))
    value = proposer.decisions.ask(
        Topic.MOVEMENT, table.label, subject, problem, blocking=True, offered=offered
    )
    if value == LineEffect.ISSUE:
        # They are then lines like the others, which may be a product's.
        return {}
    return dict.fromkeys(rows, chosen_effect(value))


def _reversed_in_money(
    lines: DataLines, figures: FigureReader, amount: int, money: int
) -> list[int]:
    """A red-ink line may have its minus sign on the money alone."""
    rows = [
        row
        for row, cells in lines.rows.items()
        if _is_negative(cells[money], figures) and (figures.leniently(cells[amount]) or 0) > 0
    ]
    if _FEW * len(rows) > len(lines.rows):
        return []
    return rows


def _is_negative(cell: object, figures: FigureReader) -> bool:
    # Most cells of a long ledger need not be read.
    if isinstance(cell, str) and cell[:1].isdecimal() and cell[-1].isdecimal():
        return False
    return (figures.leniently(cell) or 0) < 0


def _undated_sums(
    recipe: Recipe, grid: LedgerGrid, figures: FigureReader, amount: int
) -> Iterator[int]:
    """A line with no date of its own, whose figure is the sum of its item's lines above it."""
    run: list[float] = []
    item: object = None
    lines = grid.lines(recipe)
    dated = recipe.dated or 0
    if not lines.continued:
        return
    for row, cells in lines.rows.items():
        figure = figures.leniently(cells[amount]) or 0.0
        if recipe.named is not None and cells[recipe.named] != item:
            item = cells[recipe.named]
            run = []
        if grid.rows[row][dated] != "":
            run.append(figure)
            continue
        if figure and len(run) > 1 and math.isclose(figure, math.fsum(run)):
            yield row
        run = []
