"""Processes whose products rightly weigh far more or far less than their materials."""

import operator

from cfp.builtin.iso14067.checks.intake import Amount, Intake
from cfp.builtin.iso14067.checks.naming import GAS, PRECIOUS, WATER
from cfp.builtin.library.patterns import Pattern

_LEAN = Pattern(
    r"\b(ores?|concentrates?|tailings|slimes?|slag|spodumene|lepidolite|e-waste|milk|whey|petals"
    r"|flowers|leaves|herbs?|cane|beets?|seaweed|algae|broth|solvents?|ethanol|methanol|acetone)\b"
    r"|矿[石砂粉]?$|阳极泥|锂云母|锂辉石|[鲜原牛羊][乳奶]|乳清|[花叶草藻]$|花瓣|药材|甘蔗|甜菜|发酵液"
    r"|溶剂|[甲乙]醇|丙酮"
)
"""Feeds that hold little of the product, and aids that leave as they came."""
_WON = Pattern(
    r"\b(ores?|(raw|run.of.mine) coal|crude oil|sand|gravel|aggregates?|(lime|crushed )stone"
    r"|bauxite|sea salt|logs|paddy|wheat|maize|seed cotton|sugar ?cane|fresh \w+ leaves)$"
    r"|(矿石?|原煤|原油|碎石|砂石?|石灰石|[原海]盐|原木|稻谷|小麦|玉米|籽棉|甘蔗|鲜叶)$"
)
_SOWN = Pattern(r"fertili[sz]er|manure|compost|seedlings?|肥料?$|种[子苗]")
_FEED_GAS = Pattern(
    r"(natural|coke.oven|synthesis) gas|syngas|methane|hydrogen|ethylene"
    r"|天然气|煤气|合成气|氢气|乙烯"
)
_WITH_AIR = Pattern(
    r"\b((sul(f|ph)uric|nitric) acid|formal(in|dehyde)|ammonia|urea|\w*oxide|\w+ anhydride)\b"
    r"|(硫酸|硝酸|甲醛|氨|尿素|双氧水|氧化.|酐)($|[^一-鿿])"
)
_MOST_FROM_AIR = 6.0
"""Sulfur gives 3.1 times its mass of acid, ammonia 3.7, and hydrogen 5.7 of ammonia."""
_LEANEST = 500.0
"""Beyond it, kg for t is the likelier cause, unless the product is precious."""
_LEAST_WON = 20.0
"""A mine or a farm buys next to nothing of its product's mass."""


def has_no_balance(intake: Intake) -> bool:
    """Whether names suggest that it mines, grows, extracts or draws on air, as its masses do."""
    made, taken = intake.made or 0.0, intake.total("material")
    product = intake.outputs[0].product
    materials = intake.of("material")
    weighed = [amount for amount in materials if amount.value]
    main = max(weighed, key=operator.itemgetter(1)).row.name if weighed else ""
    if made > taken:
        if _SOWN.search(main) or (
            len(weighed) < len(materials) and any(map(_is_feed_gas, materials))
        ):
            return True
        if made > taken * _LEAST_WON and _WON.search(product):
            return not any(_WON.search(amount.row.name) for amount in materials)
        return made <= taken * _MOST_FROM_AIR and bool(_WITH_AIR.search(product))
    if PRECIOUS.search(product):
        return not PRECIOUS.search(main) or bool(_LEAN.search(main))
    is_lean = _LEAN.search(main) or GAS.search(main) or WATER.search(main)
    return bool(is_lean) and taken <= made * _LEANEST


def _is_feed_gas(amount: Amount) -> bool:
    """Its mass is unknown, and it may be what the product is made of."""
    return amount.value is None and bool(_FEED_GAS.search(amount.row.name))
