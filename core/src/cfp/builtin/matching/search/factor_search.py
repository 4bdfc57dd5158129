"""Ranking the factors that a name may mean."""

import functools
import itertools
import re
from collections.abc import Iterable, Sequence
from typing import TypeAlias, get_args

from cfp.base.text import LANGUAGES, Phrase, render
from cfp.base.translations import words
from cfp.builtin.matching.listing import Listed, list_factors
from cfp.builtin.matching.search.candidate import Candidate, Strength
from cfp.builtin.matching.search.hits import Clues, Finder, Hit
from cfp.builtin.matching.search.index import is_treatment
from cfp.builtin.matching.search.meaning import LONGEST_NAME
from cfp.builtin.matching.search.spelling import plain
from cfp.model.factor import Tier
from cfp.model.library import Library
from cfp.model.tables.factors import FactorRow
from cfp.units.conversion import UnitBridge, route
from cfp.units.registry import Unit, parse_unit

_GROUPS = {
    "material": ("material", "water", "fuel_supply", "spend"),
    "avoided": ("material", "water", "electricity", "heat"),
    "fuel": ("fuel",),
    "electricity": ("electricity",),
    "heat": ("heat",),
    "water": ("water", "spend"),
    "waste": ("waste", "spend"),
    "carbonate": ("carbonate",),
    "freight": ("freight",),
}
KINDS = tuple(_GROUPS)
_PIECES = re.compile(r"[a-z]+|\d+(?:\.\d+)?|(?=([\u3400-\u9fff]{2}))")
_TIERS = get_args(Tier)

_Fitted: TypeAlias = tuple[Hit, bool]
"""A hit, and whether the row's unit fits it."""


class FactorSearch:
    """Finds factors in a library, in the installed packs and among the user's own rows."""

    def __init__(self, library: Library, own_rows: Iterable[FactorRow] = ()) -> None:
        # A series is found once, by its latest year.
        latest: dict[tuple[str, str], Listed] = {}
        for item in list_factors(library, own_rows):
            earlier = latest.setdefault((item.group, item.id), item)
            if (item.factor.year or 0) > (earlier.factor.year or 0):
                latest[item.group, item.id] = item
        self._order = {item: n for n, item in enumerate(latest.values())}
        self._finder = Finder(latest.values())
        self._read = functools.lru_cache(maxsize=32768)(self._finder.read)
        self._ranked = functools.lru_cache(maxsize=4096)(self._rank)

    def find(
        self,
        name: str,
        unit: Unit | str | None = None,
        kind: str | None = None,
        limit: int = 5,
        *,
        bridges: Sequence[UnitBridge] = (),
    ) -> list[Candidate]:
        """The candidates for a name, best first, or none where nothing is known for it.

        `kind` is a row's kind, or `freight`: only factors for such a row are given. `unit` is the
        row's, and `bridges` are what else the row can convert by, such as the mass of a piece.
        """
        unit = parse_unit(unit) if isinstance(unit, str) else unit
        if len(name) > LONGEST_NAME:
            return []
        clues, unread = self._read(name, kind)
        best: list[_Fitted] = []
        for equals in self._ranked(clues, unit, kind, tuple(bridges)):
            if len(best) >= limit:
                break
            best += equals.likest(name)
        return [
            _candidate(name, hit, unit, fits, clues.strength, unread.get(hit.thing, ()))
            for hit, fits in best[:limit]
        ]

    def propose(
        self,
        name: str,
        unit: Unit | str | None = None,
        kind: str | None = None,
        *,
        bridges: Sequence[UnitBridge] = (),
    ) -> Candidate | None:
        """The best candidate, if it is good enough to put into the row."""
        best = self.find(name, unit, kind, 1, bridges=bridges)
        return best[0] if best and best[0].proposable else None

    def _rank(
        self, clues: Clues, unit: Unit | None, kind: str | None, bridges: tuple[UnitBridge, ...]
    ) -> list["_Equals"]:
        hits = self._finder.hits(clues, for_money=unit is not None and unit.is_like("CNY"))
        suited = (hit for hit in hits if suits(hit.item, kind, named=hit.why == "named"))
        fitted = ((hit, _fits(hit.item, unit, bridges)) for hit in suited)
        best: dict[Listed, _Fitted] = {}
        for hit, fits in sorted(fitted, key=lambda pair: (_rank(pair), self._order[pair[0].item])):
            # By spend is no answer for an amount that is known not to be money.
            if fits or not unit or hit.item.group != "spend":
                best.setdefault(hit.item, (hit, fits))
        return [_Equals(list(equals)) for _, equals in itertools.groupby(best.values(), _rank)]


class _Equals:
    """Hits of one rank, between which only the words that they share with a name can decide."""

    def __init__(self, hits: list[_Fitted]) -> None:
        self._hits = hits

    def likest(self, name: str) -> list[_Fitted]:
        if len(self._hits) == 1:
            return self._hits
        shared = list(map(len, map(_pieces(name).intersection, self._qualifiers)))
        order = sorted(range(len(shared)), key=shared.__getitem__, reverse=True)
        return [self._hits[index] for index in order]

    @functools.cached_property
    def _qualifiers(self) -> list[frozenset[str]]:
        return [_qualifiers(hit.item.name) for hit, _ in self._hits]


def _rank(pair: _Fitted) -> tuple[int, ...]:
    hit, fits = pair
    item = hit.item
    return (
        hit.closeness == "related",
        not fits,
        hit.why != "named" or item.group != "own",
        hit.closeness != "same" or item.incomplete,
        item.group in ("carbonate", "fuel_supply", "spend"),
        hit.distance + item.incomplete,
        item.incomplete,
        _TIERS.index(item.factor.tier),
        hit.why != "named",
    )


def suits(item: Listed, kind: str | None, *, named: bool = False) -> bool:
    """Whether a row of this kind can use it: a waste never gets the factor for making the thing."""
    if kind is None:
        return True
    if item.group == "spend":
        return "spend" in _GROUPS.get(kind, ())
    if named and item.group == "own" and item.factor.covers is None:
        return True
    if is_treatment(item):
        return kind == "waste"
    if item.group != "own":
        return item.group in _GROUPS.get(kind, ())
    if kind == "fuel" and not named:
        # A database's "diesel" is the making of it, and would replace its burning.
        return item.factor.covers in ("combustion", "life_cycle")
    return kind != "waste" and (item.factor.covers != "combustion" or kind == "fuel")


def _fits(item: Listed, unit: Unit | None, bridges: Sequence[UnitBridge]) -> bool:
    per = item.factor.quantity.unit.per
    if unit is None or per is None:
        return item.group != "spend"
    return route(unit, per, (*bridges, *item.bridges)) is not None


def _pieces(text: str) -> frozenset[str]:
    """Words, numbers and pairs of characters."""
    return frozenset(found[1] or found[0] for found in _PIECES.finditer(plain(text)))


@functools.lru_cache(maxsize=4096)
def _qualifiers(name: Phrase) -> frozenset[str]:
    return _pieces(" ".join(render(name, lang) for lang in LANGUAGES))


def _candidate(
    name: str, hit: Hit, unit: Unit | None, fits: bool, strength: Strength, unread: tuple[str, ...]
) -> Candidate:
    item = hit.item
    return Candidate(
        id=item.id,
        name=item.name,
        group=item.group,
        factor=item.factor,
        closeness=hit.closeness,
        reason=words(f"search.why_{hit.why}", name=name, entry=item.name),
        remarks=_remarks(hit, strength, unread, "" if fits else _unit_remark(unit, item)),
        unit_fits=fits,
    )


@functools.lru_cache(maxsize=1024)
def _remarks(
    hit: Hit, strength: Strength, unread: tuple[str, ...], on_unit: Phrase
) -> tuple[Phrase, ...]:
    remarks: list[Phrase] = [words(f"search.caution_{hit.caution}")] if hit.caution else []
    remarks += [strength.remark(hit.item), on_unit]
    if unread:
        remarks.append(words("search.unread", words=[f"“{word}”" for word in unread]))
    if hit.item.incomplete:
        remarks.append(words("search.incomplete"))
    return tuple(filter(None, (*remarks, hit.item.factor.caveat)))


def _unit_remark(unit: Unit | None, item: Listed) -> Phrase:
    per = item.factor.quantity.unit.per
    if unit is None or per is None:
        return words("search.unit_money")
    by_mass = per.is_like("kg") and not unit.is_like("CNY")
    return words(
        f"search.unit_{'needs_mass' if by_mass else 'differs'}", unit=unit.text, per=per.text
    )
