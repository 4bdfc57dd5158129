"""The mass that leaves a smelter's processes as gas, for their balances."""

from collections.abc import Iterator

from cfp.sector import Balance, BalanceItem, BalanceKind, Study
from cfp_aluminium.carbon import Baking, Calcining, net_anode_per_tonne
from cfp_aluminium.defaults import words
from cfp_aluminium.potlines import Potline, metal_of, tonnes_or_zero

# 2 Al2O3 + 3 C → 4 Al + 3 CO2: the alumina's oxygen leaves with the anode's carbon.
_OXYGEN_PER_METAL = 3 * 15.999 / (2 * 26.982)


def losses_as_gas(study: Study) -> Iterator[Balance]:
    """What each potline, furnace and kiln loses, to add to the core's balance of its process."""
    for potline in study.rows(Potline):
        metal = metal_of(potline).to("t")
        anodes = (net_anode_per_tonne(potline) or 0.0) * metal
        yield _losses(potline.process, oxygen=metal * _OXYGEN_PER_METAL, anode=anodes)
    for furnace in study.rows(Baking):
        volatiles = furnace.green.to("t") - furnace.baked.to("t") - tonnes_or_zero(furnace.tar)
        yield _losses(furnace.process, baking=volatiles)
    for kiln in study.rows(Calcining):
        yield _losses(kiln.process, calcining=kiln.green.to("t") - kiln.calcined.to("t"))


def _losses(process: str, **tonnes_by_name: float) -> Balance:
    items = [
        BalanceItem(words(f"labels.lost_{name}"), tonnes)
        for name, tonnes in tonnes_by_name.items()
        if tonnes > 0
    ]
    return Balance(kind=BalanceKind.MASS, process=process, outputs=tuple(items))
