"""What a name says, and the factors that this leads to."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import attrs

from cfp.base.text import LANGUAGES, render
from cfp.builtin.library.concentration import Strength
from cfp.builtin.library.fuel_words import fuels_meant
from cfp.builtin.matching.listing import Listed
from cfp.builtin.matching.search.candidate import Closeness
from cfp.builtin.matching.search.dilution import Dilution, Fit, dilution
from cfp.builtin.matching.search.index import Index, is_recycled
from cfp.builtin.matching.search.name_meaning import NameReader, rewritten
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.spelling import key
from cfp.builtin.matching.search.vocabulary import Thing, shipped_vocabulary

_CLOSENESS: dict[str, Closeness] = {
    **dict.fromkeys(("named", "same"), "same"),
    **dict.fromkeys(("kind", "shaped", "article", "proxy"), "near"),
    **dict.fromkeys(("strength", "treatment", "sector", "loose"), "near"),
    **dict.fromkeys(("virgin", "recycled", "aside", "direct"), "related"),
    **dict.fromkeys(("doubtful", "ambiguous", "below", "diluted", "treated"), "related"),
    **dict.fromkeys(("hydrate", "compound", "stage", "grade", "route"), "related"),
}
_FURTHEST_PROXY = 3
_RAW = 100
"""The distance of a thing's raw material, which comes after all that stands for the thing."""


class Clues(NamedTuple):
    """All that a name says about factors. Names that differ in a size or a brand have the same."""

    named: tuple[Listed, ...] = ()
    """The factors that have it as their name, id or alias."""
    by_alias: tuple[Listed, ...] = ()
    """Those among them whose id it is not."""
    fuels: tuple[str, ...] = ()
    unlisted: Meaning | None = None
    """A thing that only a factor's name knows."""
    meaning: Meaning | None = None
    waste: Thing | None = None
    altering: tuple[str, ...] = ()
    """Its words that make another thing of any, as a hydrate's or a compound's do."""


class Hit(NamedTuple):
    item: Listed
    why: str
    """A key of `_CLOSENESS`, and of the reason's words."""
    distance: int = 0
    thing: Thing | None = None
    """What the name was taken to mean."""
    caution: str = ""
    """The list of `words.toml` that says why a stand-in may be far off."""
    dilution: Dilution = Dilution()

    @property
    def closeness(self) -> Closeness:
        return _CLOSENESS[self.why]


class Finder:
    def __init__(self, listed: Iterable[Listed]) -> None:
        self._vocabulary = shipped_vocabulary()
        self._reader = NameReader(self._vocabulary)
        self._index = Index(listed, self._vocabulary, self._reader)
        self._wider_reader = NameReader(self._vocabulary, self._index.unlisted)
        self._altering = re.compile("|".join(self._vocabulary.altering))

    def read(
        self, name: str, kind: str | None
    ) -> tuple[Clues, dict[Thing | None, tuple[str, ...]]]:
        """The name's clues, and for each thing that it may mean the words not understood."""
        named = tuple(self._index.named(name))
        by_alias = tuple(item for item in named if key(item.id) != key(name))
        if "-" in name and any(item.id == name and item.group != "own" for item in named):
            return Clues(named, by_alias), {}
        fuels = fuels_meant(name) if kind in ("fuel", None) else ()
        meaning = None if kind == "waste" else self._reader.meaning(name)
        wider = None if meaning and meaning.exact else self._wider_reader.meaning(name)
        meanings = wider if wider and wider.thing.id in self._index.unlisted else None, meaning
        waste = self._reader.waste(name) if kind in ("waste", None) and not meaning else None
        unlisted, meaning = map(_without_unread, meanings)
        if key(name) in self._vocabulary.things and meaning:
            # One of a thing's names must not lead elsewhere for being an entry's name too.
            same = {item for item, _ in self._index.same(meaning.thing)}
            same.update(self._index.proxies(meaning.thing))
            named = tuple(item for item in named if item.group != "material" or item not in same)
        clues = Clues(
            named=named,
            by_alias=by_alias,
            fuels=fuels,
            unlisted=unlisted,
            meaning=meaning,
            waste=waste.thing if waste else None,
            altering=self._altering_words(name, unlisted or meaning),
        )
        return clues, {one.thing: one.unread for one in reversed(meanings) if one}

    def _altering_words(self, name: str, meaning: Meaning | None) -> tuple[str, ...]:
        """Those that are no part of the thing's own name, as 原纸 is of 瓦楞原纸."""
        text = rewritten(name)
        found = self._altering.findall(text) if meaning else []
        if not meaning or not found:
            return ()
        own = " ".join(meaning.thing.names)
        return tuple(word for word in found if word not in own)

    def hits(
        self, clues: Clues, strength: Strength, *, for_money: bool, converts: bool
    ) -> Iterator[Hit]:
        """In no order, and some factors more than once."""
        for hit in self._hits(clues, for_money):
            hit = self._unless_altered(_checked(hit, clues), clues.altering)
            yield self._at_strength(hit, strength, converts=converts)

    def _unless_altered(self, hit: Hit, altering: tuple[str, ...]) -> Hit:
        if not altering or hit.why in ("named", "sector"):
            return hit
        own = " ".join(key(render(hit.item.name, lang)) for lang in LANGUAGES)
        word = next((word for word in altering if word not in own), None)
        return hit._replace(why=self._vocabulary.altering[word]) if word else hit

    def _at_strength(self, hit: Hit, strength: Strength, *, converts: bool) -> Hit:
        if hit.why == "named" or hit.item.group not in ("material", "own"):
            return hit
        is_dissolved = hit.thing is not None and self._vocabulary.is_dissolved(hit.thing)
        given = hit.item.factor.concentration
        found = dilution(strength, given, is_dissolved=is_dissolved, converts=converts)
        hit = hit._replace(dilution=found)
        if hit.caution == "diluted" and given and strength.share:
            hit = hit._replace(caution="")
        if found.fit is Fit.WRONG and hit.closeness != "related":
            return hit._replace(why="diluted")
        if found.fit is Fit.ROUGH and hit.why == "same":
            return hit._replace(why="strength")
        return hit

    def _hits(self, clues: Clues, for_money: bool) -> Iterator[Hit]:
        yield from (Hit(item, "named") for item in clues.named)
        for place, fuel in enumerate(clues.fuels, 1):
            meant = (item for item in self._index.named(fuel) if item.group == "fuel")
            yield from (Hit(item, "loose", place) for item in meant if item.id == fuel)
        for meaning in filter(None, (clues.unlisted, clues.meaning)):
            yield from self._for_meaning(meaning)
        if clues.meaning and for_money:
            sector = self._vocabulary.thing(clues.meaning.thing.sector)
            yield from (Hit(item, "sector") for item, _ in self._index.same(sector))
        if clues.waste:
            found = self._around(clues.waste, self._vocabulary.wastes.get)
            is_various = clues.waste.id in self._vocabulary.lists["variously_treated"]
            for item, distance in found:
                is_one_of_many = is_various and item.group != "own"
                yield Hit(item, "treated" if is_one_of_many else "treatment", distance)

    def _for_meaning(self, meaning: Meaning) -> Iterator[Hit]:
        things = self._vocabulary.things
        rules = self._vocabulary.rules
        found = list(self._around(meaning.thing, things.get))
        if meaning.shaped or meaning.thing.sort == "article":
            found = [(item, distance) for item, distance in found if item.group != "fuel"]
        if meaning.shaped:
            # A factor that includes the forming comes before that of the bare material.
            product = self._vocabulary.thing(meaning.thing.id + rules.product)
            formed = self._around(product, things.get)
            found = [*formed, *((item, distance + 1) for item, distance in found)]
        raw = self.raw_material(meaning)
        if raw and found and not meaning.shaped:
            found += [
                (item, _RAW + distance) for item, distance in self._around(raw, things.get, 1)
            ]
        wants_recycled = self._wants_recycled(meaning)
        of_scrap = meaning.thing.id in self._vocabulary.lists["mostly_recycled"]
        caution = self._vocabulary.caution(meaning.thing)
        for item, distance in found:
            why = "proxy" if distance else "same" if meaning.exact else "kind"
            if meaning.shaped:
                why = "shaped"
            elif distance >= _RAW or (distance and meaning.thing.sort == "article"):
                why = "article"
            if meaning.aside:
                why = "aside"
            elif meaning.doubtful:
                why = "doubtful"
            elif meaning.thing.id in self._vocabulary.lists["ambiguous"]:
                why = "ambiguous"
            elif not of_scrap and is_recycled(item) != wants_recycled:
                why = "virgin" if wants_recycled else "recycled"
            virgin_proxy = of_scrap and distance > 0 and not is_recycled(item)
            yield Hit(item, why, distance + virgin_proxy, meaning.thing, caution * bool(distance))

    def raw_material(self, meaning: Meaning) -> Thing | None:
        """What the thing is made from, unless it is recycled and so need not be dearer."""
        if self._wants_recycled(meaning):
            return None
        if meaning.shaped and meaning.thing.sort == "material":
            return meaning.thing
        return self._vocabulary.things.get(meaning.thing.raw_material)

    def _wants_recycled(self, meaning: Meaning) -> bool:
        rules = self._vocabulary.rules
        return meaning.recycled or meaning.thing.id.startswith((rules.recycled, rules.scrap))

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


def _without_unread(meaning: Meaning | None) -> Meaning | None:
    return attrs.evolve(meaning, unread=()) if meaning and meaning.unread else meaning


def _checked(hit: Hit, clues: Clues) -> Hit:
    item = hit.item
    is_its_name = item in clues.named and item not in clues.by_alias
    if item.group == "own" and item.factor.tier != "own" and not is_its_name:
        # A dataset none of whose inputs is counted is no factor for a purchase.
        if item.incomplete and item.factor.covers is None:
            return hit._replace(why="direct")
        # A database's aliases are its products' names, and no choice of the user's.
        if hit.why == "named":
            return hit._replace(why="same")
    if item.group == "spend" and hit.why in ("same", "kind", "shaped", "article", "proxy"):
        return hit._replace(why="sector")
    return hit
