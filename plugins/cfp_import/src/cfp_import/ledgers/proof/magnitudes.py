"""Figures that are out of all proportion to their item's others, as when kg are typed for tonnes.

Such a line may break no arithmetic, since a system works out its price from its money.
"""

import collections
import functools
import itertools
import statistics
from collections.abc import Iterable, Iterator, Mapping

import attrs

from cfp_import.ledgers.interpreter.tallies import SourceTable, Tally, TargetTable, rows_of
from cfp_import.ledgers.proof.relations import NumberColumns
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import Recipe
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import format_number, format_rows
from cfp_import.ledgers.text.dates import month_names
from cfp_import.ledgers.text.vocabulary import mentions

_FEWEST_LINES = 4
_FEWEST_MONTHS = 6
_MOST_DOUBTS = 5
_PRICE_GAP = 200
"""Units differ by 1,000 or more, and no price moves by a fifth of that."""
_LINE_GAP = 200
_MONTH_GAP = 7
"""No season makes one month's use so many times that of the next largest."""


@attrs.frozen
class _Outlier:
    """Some figures to raise a doubt about."""

    key: str
    """Of its words in doubts.toml."""
    row: int | None
    values: Mapping[str, object]
    """For the places in those words."""


def check_magnitudes(
    source: SourceTable, numbers: NumberColumns, doubted_rows: set[int], decisions: Decisions
) -> None:
    """Raise a doubt about the first few outliers, but for items that already have one."""
    if source.recipe.is_bill:
        return
    for outlier in itertools.islice(_outliers(source, numbers, doubted_rows), _MOST_DOUBTS):
        decisions.doubt(outlier.key, source.table.place(outlier.row), **outlier.values)


def _outliers(
    source: SourceTable, numbers: NumberColumns, doubted_rows: set[int]
) -> Iterator[_Outlier]:
    @functools.cache
    def column_by_row(position: int) -> dict[int, float | None]:
        return dict(zip(numbers.rows, numbers.stated(position), strict=True))

    money = money_column(source.recipe)
    for tallies in _by_item(source):
        first = tallies[0]
        rows = rows_of(tallies)
        if not doubted_rows.isdisjoint(rows):
            continue
        sizes: dict[int, float] = {}
        paid: dict[int, float] = {}
        if len(first.positions) == 1 and not first.is_read:
            sizes = _sizes_in(column_by_row(min(first.positions)), rows)
        if money is not None and len(sizes) >= _FEWEST_LINES:
            paid = _sizes_in(column_by_row(money), sizes)

        if paid and len(paid) == len(sizes):
            yield from _by_money(first, sizes, paid)
        elif first.is_read or (first.months and not source.by_day):
            for tally in tallies:
                yield from _by_month(tally)
        elif source.by_day:
            yield from _by_size(first, sizes)


def _by_item(source: SourceTable) -> Iterable[list[Tally]]:
    """The tallies of one item in one unit, whichever department drew it."""
    by_item = collections.defaultdict(list)
    for tally in source.counted:
        if tally.target is not TargetTable.TRANSPORT:
            line = tally.line
            by_item[tally.name, line.spec, line.meter, tally.unit, *tally.positions].append(tally)
    return by_item.values()


def _sizes_in(column: Mapping[int, float | None], rows: Iterable[int]) -> dict[int, float]:
    """The figures of these rows, without their signs and without the blanks."""
    sizes = {}
    for row in rows:
        value = column[row]
        if value:
            sizes[row] = abs(value)
    return sizes


def money_column(recipe: Recipe) -> int | None:
    """Find the column that holds what a line's one amount cost."""
    if len(recipe.amounts) > 1 or len(recipe.amounts[0].positions) > 1:
        return None
    for position in recipe.positions(ColumnRole.MONEY):
        if not mentions("headers.not_summed", recipe.columns[position].header):
            return position
    return None


def _by_money(
    tally: Tally, sizes: Mapping[int, float], paid: Mapping[int, float]
) -> Iterator[_Outlier]:
    prices = {row: paid[row] / size for row, size in sizes.items()}
    usual = statistics.median_high(prices.values())
    odd = [row for row, price in prices.items() if not 1 / _PRICE_GAP < price / usual < _PRICE_GAP]
    if odd:
        values = {
            "name": tally.name,
            "rows": format_rows(odd),
            "stated": format_number(sizes[odd[0]]),
            "expected": _roughly(paid[odd[0]] / usual),
        }
        yield _Outlier("out_of_price", odd[0], values)


def _by_size(tally: Tally, sizes: Mapping[int, float]) -> Iterator[_Outlier]:
    """A few lines far above the rest. A few far below it are only small issues."""
    ordered = sorted(sizes.values())
    for index in range(max(_FEWEST_LINES, 2 * len(ordered) // 3), len(ordered)):
        if ordered[index] > _LINE_GAP * ordered[index - 1]:
            odd = [row for row, size in sizes.items() if size >= ordered[index]]
            values = {
                "name": tally.name,
                "rows": format_rows(odd),
                "stated": format_number(sizes[odd[0]]),
                "usual": format_number(ordered[index - 1]),
            }
            yield _Outlier("out_of_size", odd[0], values)
            return


def _by_month(tally: Tally) -> Iterator[_Outlier]:
    """One month far above the rest, or some months in another unit."""
    sizes = {month: abs(amount) for month, amount in tally.months.items() if amount}
    ordered = sorted(sizes.values())
    if len(ordered) < _FEWEST_MONTHS:
        return
    # The smallest month is passed over: a plant may stand still for most of one.
    for lower, upper in itertools.pairwise(ordered[1:]):
        gap = _MONTH_GAP if upper == ordered[-1] and tally.is_metered else _LINE_GAP
        if upper > gap * lower:
            odd = [month for month, size in sizes.items() if size >= upper]
            values = {
                "name": tally.name,
                "months": ", ".join(month_names(odd)),
                "stated": format_number(upper),
                "usual": format_number(lower),
            }
            yield _Outlier("out_of_season", row=None, values=values)
            return


def _roughly(number: float) -> str:
    return format_number(float(f"{number:.3g}"))
