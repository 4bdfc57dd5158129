"""Which of a table's tallies were used, returned or made, and with what sign."""

import collections
from collections.abc import Iterable

from cfp_import.ledgers.interpreter.tallies import Fate, LedgerLine, SourceTable, Tally, TargetTable
from cfp_import.ledgers.recipes.recipe import ItemCategory, LineEffect, Signs, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole

_COUNTED = (LineEffect.ISSUE, LineEffect.RETURN, LineEffect.PRODUCTION, LineEffect.UNMADE)
_OF_USE = (ColumnRole.ISSUED, ColumnRole.USED, ColumnRole.AMOUNT)


def apply_effects(source: SourceTable) -> None:
    """Leave out receipts, sales and transfers, and give issues and returns their signs."""
    returns = collections.defaultdict(list)
    are_issues_negative = source.recipe.signs is Signs.NEGATIVE
    is_two_sided = any(tally.side is ColumnRole.RECEIVED for tally in source.tallies)
    for tally, effect in effects_of(source).items():
        if effect not in _COUNTED:
            tally.left_out = Fate.of(effect)
            continue
        if source.holds is TableContents.FREIGHT:
            tally.target = TargetTable.TRANSPORT
        elif effect in (LineEffect.PRODUCTION, LineEffect.UNMADE):
            tally.target = TargetTable.OUTPUTS

        if effect in (LineEffect.RETURN, LineEffect.UNMADE):
            returns[tally.side, tally.line.movement].append(tally)
        elif are_issues_negative:
            if tally.line.effect is LineEffect.BY_COLUMN and not is_two_sided:
                _keep_one_sign(tally, is_issue=effect is LineEffect.ISSUE)
            if effect is LineEffect.ISSUE and tally.side is not ColumnRole.RECEIVED:
                tally.scale(-1)

    for alike in returns.values():
        _make_negative(alike)


def _make_negative(returns: list[Tally]) -> None:
    """Some systems write a return as a negative line, and others as a positive one."""
    negatives = sum(len(tally.negative_rows) for tally in returns)
    if 2 * negatives <= sum(len(tally.rows) for tally in returns):
        for tally in returns:
            tally.scale(-1)


def effects_of(source: SourceTable) -> dict[Tally, LineEffect]:
    """Work out each tally's effect, from its line's, its column and whether it is a product."""
    sides = {tally.side for tally in source.tallies}
    filled: dict[LedgerLine, set[ColumnRole]] = collections.defaultdict(set)
    for tally in source.tallies:
        if tally.amount:
            filled[tally.line].add(tally.side)
    return {tally: _effect(tally, sides, filled[tally.line]) for tally in source.counted}


def _effect(tally: Tally, sides: set[ColumnRole], filled: set[ColumnRole]) -> LineEffect:
    """`sides` are those of the table, and `filled` those in which this line has a figure."""
    source = tally.source
    effect = tally.line.effect
    instead_of_sale = _in_place_of_sale(source)
    if instead_of_sale and effect in (LineEffect.SALE, LineEffect.ISSUE):
        return instead_of_sale
    if effect in (LineEffect.RECEIPT, LineEffect.SALE, LineEffect.TRANSFER):
        return effect
    if source.holds is TableContents.FREIGHT:
        return LineEffect.ISSUE

    is_made_for_stock = ColumnRole.PRODUCED in filled and bool(
        source.recipe.positions(ColumnRole.CLOSING)
    )
    is_product = _is_product(tally) or (tally.side is ColumnRole.ISSUED and is_made_for_stock)
    if tally.side is ColumnRole.RETURNED or effect is LineEffect.RETURN:
        return _of_return(tally, filled, is_product=is_product)
    if effect is LineEffect.UNMADE:
        return effect
    if tally.side is ColumnRole.PRODUCED:
        return LineEffect.ISSUE if effect is LineEffect.USE else LineEffect.PRODUCTION
    if tally.side is ColumnRole.RECEIVED:
        return _of_receipt(tally, sides, filled, is_product=is_product)
    if tally.side is ColumnRole.SOLD or (tally.side is ColumnRole.ISSUED and is_product):
        return _of_dispatch(tally, sides, filled, is_product=is_product)
    if is_product:
        if effect is LineEffect.ISSUE:
            return LineEffect.SALE
        return LineEffect.PRODUCTION
    if effect is LineEffect.INWARD:
        return LineEffect.RECEIPT
    return LineEffect.ISSUE


def _of_return(tally: Tally, filled: set[ColumnRole], *, is_product: bool) -> LineEffect:
    """A return may stand among the receipts, but not on a line that has an issue too."""
    if tally.side is ColumnRole.RECEIVED and not filled.isdisjoint(_OF_USE):
        return LineEffect.RECEIPT
    return LineEffect.UNMADE if is_product else LineEffect.RETURN


def _of_dispatch(
    tally: Tally, sides: set[ColumnRole], filled: set[ColumnRole], *, is_product: bool
) -> LineEffect:
    """What is sent out is sold, unless the table has no other figure to go by."""
    holds = tally.source.holds
    is_all_there_is = sides == {tally.side} and holds is not TableContents.SALES
    if not is_product:
        return LineEffect.ISSUE if is_all_there_is else LineEffect.SALE
    is_chosen = tally.line.effect is LineEffect.PRODUCTION and filled == {tally.side}
    if is_chosen or (is_all_there_is and holds is TableContents.OUTPUTS):
        return LineEffect.PRODUCTION
    return LineEffect.SALE


def _in_place_of_sale(source: SourceTable) -> LineEffect | None:
    """Waste that is sold is still waste, and the user may let sales stand for the output."""
    if source.holds is TableContents.WASTES and not source.recipe.positions(ColumnRole.RECEIVED):
        return LineEffect.ISSUE
    if source.holds is TableContents.OUTPUTS and source.stand_in is TableContents.SALES:
        return LineEffect.PRODUCTION
    return None


def _of_receipt(
    tally: Tally, sides: set[ColumnRole], filled: set[ColumnRole], *, is_product: bool
) -> LineEffect:
    """What comes in is no use, unless the table has no other figure to go by."""
    effect = tally.line.effect
    if effect is LineEffect.REFILLED:
        return LineEffect.RETURN
    if is_product:
        # Beside a column of what was made, the same goods would count again as they come in.
        if ColumnRole.PRODUCED in sides:
            return LineEffect.RECEIPT
        return LineEffect.PRODUCTION
    if effect is LineEffect.USE and filled.isdisjoint(_OF_USE):
        return LineEffect.ISSUE
    if effect is LineEffect.BY_COLUMN and sides.isdisjoint(_OF_USE):
        return LineEffect.ISSUE
    return LineEffect.RECEIPT


def _is_product(tally: Tally) -> bool:
    if tally.line.effect is LineEffect.USE:
        return False
    if tally.line.effect is LineEffect.PRODUCTION or tally.line.sort is ItemCategory.OUTPUT:
        return True
    if tally.side in (ColumnRole.USED, ColumnRole.RATE) or tally.is_metered:
        return False
    return tally.source.holds is TableContents.OUTPUTS and tally.line.sort is None


def _keep_one_sign(tally: Tally, *, is_issue: bool) -> None:
    """With nothing else to tell them apart, positive lines came in and negative lines went out."""
    negative_rows = set(tally.negative_rows)
    positive_rows = [row for row in tally.rows if row not in negative_rows]
    if is_issue and positive_rows:
        _drop_rows(tally, positive_rows, Fate.RECEIPT)
        tally.amount = tally.negative
    elif not is_issue and negative_rows:
        _drop_rows(tally, negative_rows, Fate.SALE)
        tally.amount -= tally.negative


def _drop_rows(tally: Tally, rows: Iterable[int], fate: Fate) -> None:
    dropped = dict.fromkeys(rows, fate)
    tally.source.fates.update(dropped)
    tally.rows = [row for row in tally.rows if row not in dropped]
    if not tally.rows:
        tally.left_out = fate
