"""An item's opening stock is its last closing stock. Where it is not, a line may be missing."""

import collections
import itertools
from collections.abc import Iterable
from typing import NamedTuple

from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable
from cfp_import.ledgers.proof.relations import NumberColumns
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import SUBJECTS, ColumnRole
from cfp_import.ledgers.text.cells import agree, format_number, format_rows
from cfp_import.translations import words


class _Link(NamedTuple):
    """A row's opening stock, with the closing stock of its item's line before."""

    row: int
    opening: float
    last_closing: float

    @property
    def holds(self) -> bool:
        return agree(self.opening, self.last_closing)


def check_continuity(source: SourceTable, numbers: NumberColumns, decisions: Decisions) -> None:
    """Raise a doubt where a dated summary of stock does not follow on from line to line."""
    recipe = source.recipe
    stocks = (recipe.positions(ColumnRole.OPENING), recipe.positions(ColumnRole.CLOSING))
    if recipe.dated is None or any(len(positions) != 1 for positions in stocks):
        return
    keys = recipe.positions(*SUBJECTS, ColumnRole.WAREHOUSE, ColumnRole.PLANT, ColumnRole.UNIT)
    by_item = collections.defaultdict(list)
    for index, item in enumerate(numbers.accounts_by(keys)):
        by_item[item].append(index)

    oldest_first = _links(source, numbers, by_item.values())
    newest_first = _links(source, numbers, map(reversed, by_item.values()))
    links = max(oldest_first, newest_first, key=lambda links: sum(link.holds for link in links))
    broken = sorted(link for link in links if not link.holds)
    if not broken:
        return
    first = broken[0]
    figures = {
        "rows": format_rows(link.row for link in broken),
        "opening": format_number(first.opening),
        "closing": format_number(first.last_closing),
    }
    if 2 * len(broken) <= len(links):
        decisions.doubt("stock_gap", source.table.place(first.row), **figures)
    else:
        # So many breaks suggest batches or bins that no column tells apart.
        source.reservations.append(words("doubts.stock_gap", **figures))


def _links(
    source: SourceTable, numbers: NumberColumns, items: Iterable[Iterable[int]]
) -> list[_Link]:
    """`items` has the indices of each item's lines, in the order of time."""
    openings, closings = (
        numbers.stated(*source.recipe.positions(role))
        for role in (ColumnRole.OPENING, ColumnRole.CLOSING)
    )
    links = []
    for indices in items:
        for before, after in itertools.pairwise(indices):
            row = numbers.rows[after]
            opening = openings[after]
            last_closing = closings[before]
            if opening is not None and last_closing is not None and source.fates[row] is Fate.USED:
                links.append(_Link(row, opening, last_closing))
    return links
