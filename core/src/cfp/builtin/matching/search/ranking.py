"""The order of the factors that a name may mean, which is the same for all names of one thing."""

import functools
import itertools
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfp.base.text import LANGUAGES, Phrase, render
from cfp.builtin.matching.listing import ListedFactor
from cfp.builtin.matching.search.hits import Hit, Why
from cfp.builtin.matching.search.spelling import key, plain
from cfp.model.factor import TIERS
from cfp.units.conversion import UnitBridge, route
from cfp.units.registry import Unit

_PIECES = re.compile(r"[a-z]+|\d+(?:\.\d+)?|(?=([\u3400-\u9fff]{2}))")


class FittedHit(NamedTuple):
    hit: Hit
    fits: bool
    """Whether the row's unit can be turned into the factor's."""


class TiedHits:
    """Hits of one rank, between which only a name's further words can decide, as a grade does."""

    def __init__(self, hits: list[FittedHit]) -> None:
        self.hits = hits

    def most_alike_first(self, name: str) -> list[FittedHit]:
        """The hits, those first whose own names share most with what the name adds to its thing."""
        if len(self.hits) == 1:
            return self.hits
        further = _pieces(self._without_thing(name))
        shared = [len(further & qualifiers) for qualifiers in self._qualifiers]
        order = sorted(range(len(shared)), key=shared.__getitem__, reverse=True)
        return [self.hits[index] for index in order]

    def _without_thing(self, name: str) -> str:
        """Which of a thing's names was used must not decide."""
        if key(name) in self._names:
            return ""
        text = plain(name)
        for known in self._names:
            text = text.replace(known, " ")
        return text

    @functools.cached_property
    def _names(self) -> list[str]:
        thing = self.hits[0].hit.thing
        if thing is None:
            return []
        return sorted(thing.names, key=len, reverse=True)

    @functools.cached_property
    def _qualifiers(self) -> list[frozenset[str]]:
        return [_qualifiers(hit.item.name) for hit, _ in self.hits]


def in_ranks(ordered: Iterable[FittedHit]) -> list[TiedHits]:
    """Group hits that are in order by their rank.

    The thing's own factor that was passed over as too low comes second, so that it is seen.
    """
    passed_over = []
    others = []
    for fitted in ordered:
        if fitted.hit.why is Why.BELOW and not fitted.hit.distance:
            passed_over.append(fitted)
        else:
            others.append(fitted)
    ranks = [TiedHits(list(equals)) for _, equals in itertools.groupby(others, rank)]
    if passed_over:
        ranks.insert(1, TiedHits(passed_over))
    return ranks


def rank(fitted: FittedHit) -> tuple[int, ...]:
    """The key to sort by. Each entry is a drawback, and the weightiest stands first."""
    hit = fitted.hit
    item = hit.item
    is_named = hit.why is Why.NAMED
    return (
        hit.closeness == "related",
        not fitted.fits,
        not (is_named and item.group == "own"),
        hit.closeness != "same" or item.incomplete,
        item.group in ("carbonate", "fuel_supply", "spend"),
        hit.distance + item.incomplete,
        item.incomplete,
        item.is_estimate,
        TIERS.index(item.factor.tier),
        not is_named,
    )


def unit_fits(item: ListedFactor, unit: Unit | None, bridges: Sequence[UnitBridge]) -> bool:
    """Whether an amount in this unit can be turned into the unit of the factor."""
    per = item.factor.quantity.unit.per
    if unit is None or per is None:
        return item.group != "spend"
    return route(unit, per, (*bridges, *item.bridges)) is not None


def _pieces(text: str) -> frozenset[str]:
    """Words, numbers and pairs of characters."""
    return frozenset(piece[1] or piece[0] for piece in _PIECES.finditer(text))


@functools.lru_cache(maxsize=4096)
def _qualifiers(name: Phrase) -> frozenset[str]:
    return _pieces(plain(" ".join(render(name, lang) for lang in LANGUAGES)))
