"""Lines for 1-2月, 1-3月 and so on. Each is the year so far, so the last holds all the others."""

from collections.abc import Collection

from cfp_import.ledgers.interpreter.calendar import DateReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.recipes.recipe import LineEffect, Recipe
from cfp_import.ledgers.recipes.roles import SUBJECTS, ColumnRole
from cfp_import.ledgers.text.dates import Span


def are_running_totals(spans: Collection[Span]) -> bool:
    """Whether these times all start on one day, and are too many for that to be chance."""
    return len(spans) > 2 and len({span.first for span in spans}) == 1


def earlier_totals(recipe: Recipe, grid: LedgerGrid, calendar: DateReader) -> dict[int, LineEffect]:
    """Mark as statistics all of an item's lines but the last that has a figure."""
    spans = {cell: span.within(calendar.known) for cell, span in calendar.spans.items() if span}
    if calendar.position is None or not are_running_totals(set(spans.values())):
        return {}
    subjects = recipe.positions(*SUBJECTS, ColumnRole.PLANT, ColumnRole.YEAR)
    amounts = [position for amount in recipe.amounts for position in amount.positions.values()]
    lines = {}
    latest: dict[object, Span] = {}
    for row, cells in grid.lines(recipe).rows.items():
        span = spans.get(cells[calendar.position])
        if span:
            item = tuple(cells[position] for position in subjects)
            lines[row] = (item, span)
            if any(cells[position] != "" for position in amounts):
                latest[item] = max(span, latest.get(item, span))
    return {
        row: LineEffect.STATISTIC for row, (item, span) in lines.items() if span != latest.get(item)
    }
