"""An alloy's bill from its recipe."""

import functools
import math
from typing import ClassVar

import attrs

from cfp.sector import (
    Bill,
    CodeTable,
    Ingredient,
    Quantity,
    RateCell,
    Study,
    Table,
    TextCell,
    column,
    percent,
    with_specified_bills,
)
from cfp_aluminium.defaults import words
from cfp_aluminium.tables import SmelterOutput

_PERCENT = Quantity.of(1, "%").unit
# A recipe's shares may miss 100 % by so much, as rounded shares do.
_SUM_TOLERANCE = 0.005


@attrs.frozen(kw_only=True)
class Charge(Ingredient):
    """A row of `alloys`: one material of a recipe."""

    table: ClassVar[Table] = Table("alloys", "合金配方", words("alloys.table"), since=2, rare=True)

    alloy: str = column(
        TextCell(),
        zh="合金牌号",
        help_en="As a product has it under alloy in outputs.",
        help_zh="与“产出”表的“合金牌号”一致。",
        required=True,
    )
    share: float | None = column(
        RateCell(),
        zh="配比",
        help_en="This material's share of the charge, such as 7%. Blank for the balance.",
        help_zh="该物料占炉料的比例，如 7%。余量留空。",
    )


def with_alloys(study: Study) -> Study:
    """The study with a bill for each product that names a recipe in the table `alloys`."""
    products = (*study.rows(SmelterOutput), *study.quotes)
    if not any(getattr(product, "alloy", None) for product in products):
        return study
    recipes = CodeTable(study, Charge, "alloy")
    return with_specified_bills(study, functools.partial(_specify_alloy, recipes))


def _specify_alloy(
    recipes: CodeTable[Charge], product: SmelterOutput
) -> tuple[SmelterOutput, list[Bill]]:
    """The product and its bill, in per cent of its mass."""
    if product.alloy is None:
        return product, []
    recipe = recipes.rows(product.alloy, "alloy")
    balance = _balance_of(recipe)
    bill = []
    for charge in recipe:
        share = balance if charge.share is None else charge.share
        bill.append(
            Bill.specified(charge, product=product.product, amount=share * 100, unit=_PERCENT)
        )
    return product, bill


def _balance_of(recipe: list[Charge]) -> float:
    """The share of the one material whose share is blank. Refuses a recipe that is not whole."""
    alloy = recipe[0].alloy
    at = recipe[-1].at.in_column("share")
    stated = math.fsum(charge.share or 0.0 for charge in recipe)
    blanks = [charge for charge in recipe if charge.share is None]
    if len(blanks) > 1:
        raise words.refusal("alloys.two_balances", at, alloy=alloy)
    leaves_no_balance = blanks and stated >= 1
    misses_the_whole = not blanks and abs(stated - 1) > _SUM_TOLERANCE
    if leaves_no_balance or misses_the_whole:
        raise words.refusal("alloys.not_whole", at, alloy=alloy, sum=percent(stated))
    return 1 - stated
