"""The order of the factors that a name may mean, which is the same for all names of one thing."""

import functools
import itertools
import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cfp.base.text import LANGUAGES, Phrase, render
from cfp.builtin.matching.listing import Listed
from cfp.builtin.matching.search.name_matches import Hit
from cfp.builtin.matching.search.spelling import key, plain
from cfp.model.factor import TIERS
from cfp.units.conversion import UnitBridge, route
from cfp.units.registry import Unit

_PIECES = re.compile(r"[a-z]+|\d+(?:\.\d+)?|(?=([\u3400-\u9fff]{2}))")


class Fitted(NamedTuple):
    hit: Hit
    fits: bool
    """Whether the row's unit can be turned into the factor's."""


class Equals:
    """Hits of one rank, between which only a name's further words can decide, as a grade does."""

    def __init__(self, hits: list[Fitted]) -> None:
        self.hits = hits

    def likest(self, name: str) -> list[Fitted]:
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
        return sorted(thing.names, key=len, reverse=True) if thing else []

    @functools.cached_property
    def _qualifiers(self) -> list[frozenset[str]]:
        return [_qualifiers(hit.item.name) for hit, _ in self.hits]


def in_ranks(ordered: Iterable[Fitted]) -> list[Equals]:
    """The thing's own factor that was passed over as too low comes second, so that it is seen."""
    fitted = list(ordered)
    passed_over = [one for one in fitted if one.hit.why == "below" and not one.hit.distance]
    others = [one for one in fitted if one not in passed_over]
    ranks = [Equals(list(equals)) for _, equals in itertools.groupby(others, rank)]
    if passed_over:
        ranks.insert(1, Equals(passed_over))
    return ranks


def rank(fitted: Fitted) -> tuple[int, ...]:
    """Lower is better."""
    hit, fits = fitted
    item = hit.item
    return (
        hit.closeness == "related",
        not fits,
        hit.why != "named" or item.group != "own",
        hit.closeness != "same" or item.incomplete,
        item.group in ("carbonate", "fuel_supply", "spend"),
        hit.distance + item.incomplete,
        item.incomplete,
        item.is_estimate,
        TIERS.index(item.factor.tier),
        hit.why != "named",
    )


def fits(item: Listed, unit: Unit | None, bridges: Sequence[UnitBridge]) -> bool:
    per = item.factor.quantity.unit.per
    if unit is None or per is None:
        return item.group != "spend"
    return route(unit, per, (*bridges, *item.bridges)) is not None


def _pieces(text: str) -> frozenset[str]:
    """Words, numbers and pairs of characters."""
    return frozenset(found[1] or found[0] for found in _PIECES.finditer(text))


@functools.lru_cache(maxsize=4096)
def _qualifiers(name: Phrase) -> frozenset[str]:
    return _pieces(plain(" ".join(render(name, lang) for lang in LANGUAGES)))
