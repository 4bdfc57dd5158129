"""How far a footprint rests on each tier of factors, and where a better factor would help most."""

import itertools
import math
from collections.abc import Mapping

import attrs

from cfp.base.columnar import cells
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.problems import Place
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.model.contributions import Contribution
from cfp.model.factor import TIERS, Factor, Tier
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line

_BOUGHT = ("material", "water", "waste", "heat", "fuel_supply")
"""The categories for which a supplier has a figure to give. The grid's is official."""
_LEAST_SHARE = 0.01
_PLACE_SCORES: dict[Tier, int] = {"mainland": 2, "screening": 2, "regional": 3, "foreign": 4}


@attrs.frozen
class _OfTier:
    """A test of a line that equals its like, so that one solve serves every product."""

    tier: Tier

    def __call__(self, line: Line) -> bool:
        return line.factor.tier == self.tier


@frozen(kw_only=True)
class SupplierAsk:
    """Something bought, for which the supplier's own figure would firm up the result.

    `worth_asking` lists them.

    Attributes:
        name: What is bought.
        supplier: From whom. Blank where the rows name none.
        tier: The tier of the factor that it has now.
        share: Its share of the footprint's lines without their signs.
        swing: How far the footprint may move with the factor, in kgCO2e: its value × its
            uncertainty.
        at: The row that counts most.
    """

    name: Phrase
    supplier: str
    tier: Tier
    share: float
    swing: float
    at: Place


def tier_label(tier: Tier) -> Text:
    """The tier's name for a reader."""
    return words(f"tiers.{tier}")


def tier_share(footprint: Footprint, tier: Tier) -> float:
    """One tier's share of the lines without their signs. It is cheap enough for a catalogue."""
    part = footprint.weighted_sum(_OfTier(tier))
    return part / footprint.gross if part else 0.0


def tier_shares(footprint: Footprint) -> Mapping[Tier, float]:
    """Every tier's share, best tier first. They add up to 1, unless the footprint is empty."""
    shares = dict.fromkeys(TIERS, 0.0)
    gross = footprint.gross
    if not gross:
        return shares
    tiers = cells(footprint.lines, "line.factor.tier")
    tiers_in_use = shares.keys() & tiers
    if len(tiers_in_use) == 1:
        return shares | {tiers_in_use.pop(): 1.0}
    for tier in tiers_in_use:
        values = itertools.compress(cells(footprint.lines, "value"), map(tier.__eq__, tiers))
        shares[tier] = math.fsum(map(abs, values)) / gross
    return shares


def worth_asking(footprint: Footprint, most: int = 5) -> tuple[SupplierAsk, ...]:
    """The purchases whose borrowed factors leave the result most in doubt, worst first."""
    purchases = _purchases_with_borrowed_factors(footprint)
    if not purchases:
        return ()
    period = footprint.study.settings.period
    year = period.year if period else None
    gross = footprint.gross
    asks = []
    for (_, supplier), parts in purchases.items():
        size = math.fsum(abs(part.value) for part in parts)
        if size and size >= _LEAST_SHARE * gross:
            largest = max(parts, key=lambda part: abs(part.value))
            swings = (abs(part.value) * part.line.factor.half_width_in(year) for part in parts)
            ask = SupplierAsk(
                name=largest.line.name,
                supplier=supplier,
                tier=largest.line.factor.tier,
                share=size / gross,
                swing=math.fsum(swings),
                at=largest.at,
            )
            asks.append(ask)
    return tuple(sorted(asks, key=lambda ask: -ask.swing)[:most])


def _purchases_with_borrowed_factors(
    footprint: Footprint,
) -> dict[tuple[str, str], list[Contribution]]:
    """Their lines, by the key of the name and by the supplier."""
    purchases: dict[tuple[str, str], list[Contribution]] = {}
    for part in footprint.lines:
        line = part.line
        factor = line.factor
        is_borrowed = not factor.supplied and (factor.tier != "own" or factor.basis == "proxy")
        if line.category in _BOUGHT and is_borrowed:
            supplier = getattr(line.row, "supplier", None) or ""
            purchases.setdefault((name_key(str(line.name)), supplier), []).append(part)
    return purchases


def place_score(factor: Factor) -> int | None:
    """The best score for place that a factor supports, from 1 (best) to 5; None if unknown.

    1 is a measured or official figure, or one that holds anywhere; 2 a mainland average; 3 a
    regional proxy; 4 a foreign one.
    """
    nearness = factor.nearness
    if nearness in ("own", "mainland") and factor.basis in ("primary", "carbon"):
        return 1
    if nearness == "mainland" and factor.provenance == "method":
        return 1
    return _PLACE_SCORES.get(nearness)


def technology_score(factor: Factor) -> int | None:
    """The best score for technology: 5 by spend, 3 for any other proxy, and else None."""
    if factor.tier == "screening":
        return 5
    return 3 if factor.basis == "proxy" else None
