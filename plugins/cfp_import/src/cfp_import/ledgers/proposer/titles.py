"""What a title, or a heading between the lines, states: 单位：吨, 部门：… and their like."""

import datetime
import re

import attrs

from cfp_import.ledgers.recipes.recipe import AmountColumns, LineHeading, Recipe
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.dates import Span, span_of
from cfp_import.ledgers.text.names import carrier_in
from cfp_import.ledgers.text.titled_times import slip_day, stated_span, year_of_months
from cfp_import.ledgers.text.units import is_money, is_unit, split_unit
from cfp_import.ledgers.text.vocabulary import mentions, spells, syntax, without, word_in

_LONGEST_NAME = 12
_PATTERNS = {
    ColumnRole.UNIT: "stated_unit",
    ColumnRole.DEPARTMENT: "stated_department",
    ColumnRole.NAME: "stated_name",
    ColumnRole.WAREHOUSE: "stated_category",
    ColumnRole.MULTIPLIER: "stated_multiplier",
}


def stated_in(text: str) -> dict[ColumnRole, str]:
    """Read what a text states with a label and a colon, by the role of the column it stands for."""
    stated = {}
    for role, key in _PATTERNS.items():
        values = [match[1] for match in syntax(key).finditer(text)]
        # 编制单位：… names a company, and may stand before 计量单位：吨.
        values.sort(
            key=lambda value: role is ColumnRole.UNIT and (is_money(value) or not is_unit(value))
        )
        if values and not spells("titles.everything", values[0]):
            stated[role] = values[0]
    if re.search("[、/]", stated.get(ColumnRole.WAREHOUSE, "")):
        # A list of several stores says nothing of any one line.
        del stated[ColumnRole.WAREHOUSE]
    if account := syntax("stated_account").search(text):
        stated |= {ColumnRole.CATEGORY: account[1], ColumnRole.NAME: account[2]}
    return stated


def titled_span(table: LedgerTable) -> Span | None:
    """The time that a table's title, sheet or file speaks of. A slip's is the day in its head."""
    if mentions("titles.slip", table.title):
        return slip_day(table.title) or stated_span(table.texts)
    return stated_span(table.texts)


def with_title(recipe: Recipe, table: LedgerTable, span: Span | None, period: Span) -> Recipe:
    """Add to a recipe what the titles say of every line. `span` is the time that they speak of."""
    cells = stated_in(table.title)
    if ColumnRole.NAME in cells:
        cells[ColumnRole.NAME] = _in_full(cells[ColumnRole.NAME], table)
    units = [cells.pop(ColumnRole.UNIT, "")]
    units += [split_unit(text).unit for text in (*table.titles, *table.texts[1:])]
    multiplier = None
    if ColumnRole.MULTIPLIER in cells:
        multiplier = float(cells.pop(ColumnRole.MULTIPLIER))
    if ColumnRole.DEPARTMENT not in cells and mentions("titles.workshop", table.at.table):
        cells[ColumnRole.DEPARTMENT] = table.at.table
    if recipe.is_bill and recipe.positions(ColumnRole.NAME) and ColumnRole.NAME in cells:
        cells[ColumnRole.PRODUCT] = cells.pop(ColumnRole.NAME)

    is_unnamed = recipe.named is None and not any(amount.item for amount in recipe.amounts)
    if is_unnamed and ColumnRole.NAME not in cells:
        is_card = bool(recipe.positions(ColumnRole.RECEIVED, ColumnRole.ISSUED, ColumnRole.CLOSING))
        cells |= _item_in_title(table, is_card=is_card)

    months_in = None
    if span:
        span = span.within(period)
        months_in = year_of_months(span, period, table.texts)
        if any(amount.span for amount in recipe.amounts):
            span = months_in
    return attrs.evolve(
        recipe,
        amounts=_with_first_reading(recipe.amounts, months_in or period),
        title=LineHeading(cells, span),
        unit=next((unit for unit in units if is_unit(unit) and not is_money(unit)), ""),
        multiplier=multiplier,
        months_in=months_in,
    )


def _in_full(name: str, table: LedgerTable) -> str:
    """An English name may have spaces, and runs to the end of its cell."""
    for text in (tidy(cell) for cells in table.title_cells for cell in cells):
        if name.isascii() and text.count(":") == 1 and name in text.partition(":")[2]:
            return text[text.index(name, text.index(":")) :]
    return name


def _item_in_title(table: LedgerTable, *, is_card: bool) -> dict[ColumnRole, str]:
    """A record of one item may name it only in its title, and a stock card only on its tab."""
    for text in (*table.titles[:1], *table.texts[1:]):
        stem = without("titles.company", split_unit(text).name)
        rest = without("titles.record", stem).strip(" _-()")
        if carrier_in(rest):
            return {}
        place = word_in("names.place", rest)
        if place:
            _, _, rest = rest.rpartition(place)
        is_item = not (":" in rest or span_of(rest) or mentions("names.place", rest))
        is_said = is_card or mentions("titles.of_an_item", stem)
        if is_item and is_said and 0 < len(rest) <= _LONGEST_NAME:
            return {ColumnRole.NAME: rest}
    return {}


def _with_first_reading(
    amounts: tuple[AmountColumns, ...], known: Span
) -> tuple[AmountColumns, ...]:
    """A reading with no month, beside those of the months, is of the eve of the first."""
    firsts = [amount.span.within(known).first for amount in amounts if amount.span]
    if not firsts:
        return amounts
    eve = min(firsts) - datetime.timedelta(1)
    dated = list(amounts)
    for index, amount in enumerate(amounts):
        if amount.span is None and amount.has(ColumnRole.READING):
            dated[index] = attrs.evolve(amount, span=Span(eve, eve))
    return tuple(dated)
