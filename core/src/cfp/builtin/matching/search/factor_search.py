"""Ranking the factors that a name may mean."""

import functools
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, get_args

from cfp.base.text import LANGUAGES, Phrase, render
from cfp.base.translations import words
from cfp.builtin.library.fuel_words import fuels_meant
from cfp.builtin.matching.listing import Listed, list_factors
from cfp.builtin.matching.search.candidate import Candidate, Closeness, Strength
from cfp.builtin.matching.search.index import Index, is_recycled, is_treatment
from cfp.builtin.matching.search.meaning import LONGEST_NAME, NameReader
from cfp.builtin.matching.search.run_meaning import Meaning
from cfp.builtin.matching.search.spelling import key, plain
from cfp.builtin.matching.search.vocabulary import Thing, shipped_vocabulary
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
_CLOSENESS: dict[str, Closeness] = {
    **dict.fromkeys(("named", "same"), "same"),
    **dict.fromkeys(("kind", "shaped", "article", "proxy"), "near"),
    **dict.fromkeys(("strength", "treatment", "sector", "loose"), "near"),
    **dict.fromkeys(("virgin", "recycled", "aside", "direct"), "related"),
}
_PIECES = re.compile(r"[a-z]+|\d+(?:\.\d+)?|(?=([\u3400-\u9fff]{2}))")
_FURTHEST_PROXY = 3
_TIERS = get_args(Tier)


class _Hit(NamedTuple):
    item: Listed
    why: str
    """A key of `_CLOSENESS`, and of the reason's words."""
    distance: int = 0
    unread: tuple[str, ...] = ()
    caution: str = ""
    """The list of `words.toml` that says why a stand-in may be far off."""


class FactorSearch:
    """Finds factors in a library, in the installed packs and among the user's own rows."""

    def __init__(self, library: Library, own_rows: Iterable[FactorRow] = ()) -> None:
        self._vocabulary = shipped_vocabulary()
        # A series is found once, by its latest year.
        latest: dict[tuple[str, str], Listed] = {}
        for item in list_factors(library, own_rows):
            earlier = latest.setdefault((item.group, item.id), item)
            if (item.factor.year or 0) > (earlier.factor.year or 0):
                latest[item.group, item.id] = item
        self._order = {name: n for n, name in enumerate(latest)}
        self._reader = NameReader(self._vocabulary)
        self._index = Index(latest.values(), self._vocabulary, self._reader)
        self._wider_reader = NameReader(self._vocabulary, self._index.unlisted)
        self._ranked = functools.lru_cache(maxsize=32768)(self._rank)
        # A ledger's names differ mostly in sizes and codes, and mean the same few things.
        self._meant = functools.lru_cache(maxsize=4096)(lambda m: tuple(self._for_meaning(m)))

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
        ranked = self._ranked(name, unit, kind, tuple(bridges))
        return [_candidate(name, hit, unit, fits) for hit, fits in ranked[:limit]]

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
        self, name: str, unit: Unit | None, kind: str | None, bridges: tuple[UnitBridge, ...]
    ) -> list[tuple[_Hit, bool]]:
        money = unit is not None and unit.is_like("CNY")
        hits = (_checked(name, hit) for hit in self._hits(name, kind, money))
        fitted = [
            (hit, _fits(hit.item, unit, bridges))
            for hit in hits
            if suits(hit.item, kind, named=hit.why == "named")
        ]
        # By spend is no answer for an amount that is known not to be money.
        fitted = [
            (hit, fits) for hit, fits in fitted if fits or not unit or hit.item.group != "spend"
        ]
        asked = _pieces(name)

        def rank(pair: tuple[_Hit, bool]) -> tuple[object, ...]:
            hit, fits = pair
            item, closeness = hit.item, _CLOSENESS[hit.why]
            return (
                closeness == "related",
                not fits,
                hit.why != "named" or item.group != "own",
                closeness != "same" or item.incomplete,
                item.group in ("carbonate", "fuel_supply", "spend"),
                hit.distance + item.incomplete,
                item.incomplete,
                _TIERS.index(item.factor.tier),
                hit.why != "named",
                -len(asked & _qualifiers(item.name)),
                self._order[item.group, item.id],
            )

        best: dict[tuple[str, str], tuple[_Hit, bool]] = {}
        for hit, fits in sorted(fitted, key=rank):
            best.setdefault((hit.item.group, hit.item.id), (hit, fits))
        return list(best.values())

    def _hits(self, name: str, kind: str | None, money: bool) -> Iterator[_Hit]:
        named = self._index.named(name)
        yield from (_Hit(item, "named") for item in named)
        if "-" in name and any(item.id == name and item.group != "own" for item in named):
            return
        if kind in ("fuel", None):
            for place, fuel in enumerate(fuels_meant(name), 1):
                meant = (item for item in self._index.named(fuel) if item.group == "fuel")
                yield from (_Hit(item, "loose", place) for item in meant if item.id == fuel)
        meaning = None if kind == "waste" else self._reader.meaning(name)
        wider = None if meaning and meaning.exact else self._wider_reader.meaning(name)
        if wider and wider.thing.id in self._index.unlisted:
            yield from self._meant(wider)
        if meaning:
            yield from self._meant(meaning)
            if money:
                sector = self._vocabulary.thing(meaning.thing.sector)
                yield from (_Hit(item, "sector") for item, _ in self._index.same(sector))
        elif kind in ("waste", None) and (waste := self._reader.waste(name)):
            found = self._around(waste.thing, self._vocabulary.wastes.get)
            yield from (_Hit(item, "treatment", distance) for item, distance in found)

    def _for_meaning(self, meaning: Meaning) -> Iterator[_Hit]:
        things = self._vocabulary.things
        found = list(self._around(meaning.thing, things.get))
        if meaning.shaped or meaning.thing.sort == "article":
            found = [(item, distance) for item, distance in found if item.group != "fuel"]
        if meaning.shaped:
            # A factor that includes the forming comes before that of the bare material.
            formed = self._around(self._vocabulary.thing(meaning.thing.id + "制品"), things.get)
            found = [*formed, *((item, distance + 1) for item, distance in found)]
        wants_recycled = meaning.recycled or meaning.thing.id.startswith(("再生", "废"))
        of_scrap = meaning.thing.id in self._vocabulary.lists["mostly_recycled"]
        caution = self._vocabulary.caution(meaning.thing)
        for item, distance in found:
            why = "proxy" if distance else "same" if meaning.exact else "kind"
            if meaning.shaped or (distance and meaning.thing.sort == "article"):
                why = "shaped" if meaning.shaped else "article"
            if meaning.aside:
                why = "aside"
            elif not of_scrap and is_recycled(item) != wants_recycled:
                why = "virgin" if wants_recycled else "recycled"
            virgin_proxy = of_scrap and distance > 0 and not is_recycled(item)
            yield _Hit(item, why, distance + virgin_proxy, meaning.unread, caution * bool(distance))

    def _around(
        self, thing: Thing, look_up: Callable[[str], Thing | None], steps: int = 0
    ) -> Iterator[tuple[Listed, int]]:
        """A thing's factors and then its proxies', each with how far it is from the thing."""
        # What is only a kind of a proxy is too far off: an insulation board is no paperboard.
        same = self._index.same(thing)
        own = [(item, 0 if exact else 1) for item, exact in same if exact or not steps]
        own += [(item, 1) for item in self._index.proxies(thing)]
        yield from own
        # A proxy's proxy serves only where the proxy has no factor itself.
        if steps == 0 or (not own and steps < _FURTHEST_PROXY):
            for place, name in enumerate(thing.near, 1):
                further = self._around(look_up(name) or Thing((name,)), look_up, steps + 1)
                yield from ((item, 10 * place + distance) for item, distance in further)


def _checked(name: str, hit: _Hit) -> _Hit:
    item = hit.item
    if item.group == "own" and item.factor.tier != "own" and key(name) != key(item.id):
        # A dataset none of whose inputs is counted is no factor for a purchase.
        if item.incomplete and item.factor.covers is None:
            return hit._replace(why="direct")
        # A database's aliases are its products' names, and no choice of the user's.
        if hit.why == "named":
            return hit._replace(why="same")
    if hit.item.group == "spend" and hit.why in ("same", "kind", "shaped", "article", "proxy"):
        return hit._replace(why="sector")
    differs = hit.why == "same" and Strength.of(name, hit.item).differs
    return hit._replace(why="strength") if differs else hit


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


def _candidate(name: str, hit: _Hit, unit: Unit | None, fits: bool) -> Candidate:
    item = hit.item
    return Candidate(
        id=item.id,
        name=item.name,
        group=item.group,
        factor=item.factor,
        closeness=_CLOSENESS[hit.why],
        reason=words(f"search.why_{hit.why}", name=name, entry=item.name),
        remarks=_remarks(hit, Strength.of(name, item), "" if fits else _unit_remark(unit, item)),
        unit_fits=fits,
    )


@functools.lru_cache(maxsize=1024)
def _remarks(hit: _Hit, strength: Strength, on_unit: Phrase) -> tuple[Phrase, ...]:
    remarks: list[Phrase] = [words(f"search.caution_{hit.caution}")] if hit.caution else []
    remarks += [strength.remark(), on_unit]
    if hit.unread:
        remarks.append(words("search.unread", words=[f"“{word}”" for word in hit.unread]))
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
