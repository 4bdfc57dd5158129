"""What a name says, and the factors that this leads to."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import attrs

from cfp.base.text import LANGUAGES, render
from cfp.builtin.library.concentration import Strength
from cfp.builtin.library.fuel_words import fuels_meant
from cfp.builtin.matching.listing import ListedFactor
from cfp.builtin.matching.search.dilution import Fit, judge_dilution
from cfp.builtin.matching.search.hits import Hit, Why
from cfp.builtin.matching.search.index import FactorIndex, is_recycled
from cfp.builtin.matching.search.name_meaning import NameReader, expand_abbreviations
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.spelling import key
from cfp.builtin.matching.search.vocabulary import KnownThing, shipped_vocabulary

_PER_PROXY = 10
"""The distance that each place in a thing's list of proxies adds."""
_FURTHEST_PROXY = 3
_RAW = 100
"""The distance of a thing's raw material, which comes after all that stands for the thing."""


class Clues(NamedTuple):
    """All that a name says about factors. Names that differ in a size or a brand have the same."""

    named: tuple[ListedFactor, ...] = ()
    """The factors that have it as their name, id or alias."""
    by_alias: tuple[ListedFactor, ...] = ()
    """The named factors whose id it is not."""
    fuels: tuple[str, ...] = ()
    unlisted: Meaning | None = None
    """A thing that only a factor's name knows."""
    meaning: Meaning | None = None
    waste: KnownThing | None = None
    altering: tuple[str, ...] = ()
    """Its words that make another thing of any, as a hydrate's or a compound's do."""


class _Neighbour(NamedTuple):
    """A factor, and how far it is from the thing that was asked for."""

    item: ListedFactor
    distance: int


class HitFinder:
    """Reads a name into clues, and follows clues to factors."""

    def __init__(self, listed: Iterable[ListedFactor]) -> None:
        self._vocabulary = shipped_vocabulary()
        self._reader = NameReader(self._vocabulary)
        self._index = FactorIndex(listed, self._vocabulary, self._reader)
        self._wider_reader = NameReader(self._vocabulary, self._index.unlisted)
        self._altering = re.compile("|".join(self._vocabulary.altering))

    def read(
        self, name: str, kind: str | None
    ) -> tuple[Clues, dict[KnownThing | None, tuple[str, ...]]]:
        """The name's clues, and for each thing that it may mean the words not understood.

        Those words are kept out of the clues, so that names which differ in them are ranked once.
        """
        named = tuple(self._index.named(name))
        by_alias = tuple(item for item in named if key(item.id) != key(name))
        if "-" in name and any(item.id == name and item.group != "own" for item in named):
            return Clues(named, by_alias), {}  # An id's words are not to be read.
        meaning = None if kind == "waste" else self._reader.meaning(name)
        unlisted = self._unlisted_meaning(name, meaning)
        if meaning and key(name) in self._vocabulary.things:
            named = self._without_factors_of(meaning.thing, named)
        clues = Clues(
            named=named,
            by_alias=by_alias,
            fuels=_fuels_meant(name, kind),
            unlisted=_without_unread(unlisted),
            meaning=_without_unread(meaning),
            waste=self._waste_meant(name, kind, meaning),
            altering=self._altering_words(name, unlisted or meaning),
        )
        return clues, {each.thing: each.unread for each in (meaning, unlisted) if each}

    def _unlisted_meaning(self, name: str, meaning: Meaning | None) -> Meaning | None:
        if meaning and meaning.exact:
            return None
        wider = self._wider_reader.meaning(name)
        if wider and wider.thing.id in self._index.unlisted:
            return wider
        return None

    def _waste_meant(
        self, name: str, kind: str | None, meaning: Meaning | None
    ) -> KnownThing | None:
        if meaning or kind not in ("waste", None):
            return None
        waste = self._reader.waste(name)
        if waste:
            return waste.thing
        return None

    def _without_factors_of(
        self, thing: KnownThing, named: tuple[ListedFactor, ...]
    ) -> tuple[ListedFactor, ...]:
        """One of a thing's names must not lead elsewhere for being an entry's name too."""
        of_thing = {item for item, _ in self._index.same(thing)}
        of_thing.update(self._index.proxies(thing))
        return tuple(item for item in named if item.group != "material" or item not in of_thing)

    def _altering_words(self, name: str, meaning: Meaning | None) -> tuple[str, ...]:
        """The altering words that are no part of the thing's own name, as 原纸 is of 瓦楞原纸."""
        if meaning is None:
            return ()
        altering = self._altering.findall(expand_abbreviations(name))
        if not altering:
            return ()
        own_names = " ".join(meaning.thing.names)
        return tuple(word for word in altering if word not in own_names)

    def hits(
        self, clues: Clues, strength: Strength, *, for_money: bool, converts: bool
    ) -> Iterator[Hit]:
        """The factors that the clues lead to, in no order, and some more than once."""
        for hit in self._follow(clues, for_money=for_money):
            hit = _correct_for_source(hit, clues)
            hit = self._demote_if_altered(hit, clues.altering)
            yield self._at_strength(hit, strength, converts=converts)

    def _demote_if_altered(self, hit: Hit, altering: tuple[str, ...]) -> Hit:
        if not altering or hit.why in (Why.NAMED, Why.SECTOR):
            return hit
        factor_names = " ".join(key(render(hit.item.name, lang)) for lang in LANGUAGES)
        for word in altering:
            if word not in factor_names:
                return hit._replace(why=Why(self._vocabulary.altering[word]))
        return hit

    def _at_strength(self, hit: Hit, strength: Strength, *, converts: bool) -> Hit:
        if hit.why is Why.NAMED or hit.item.group not in ("material", "own"):
            return hit
        is_dissolved = hit.thing is not None and self._vocabulary.is_dissolved(hit.thing)
        given = hit.item.factor.concentration
        judged = judge_dilution(strength, given, is_dissolved=is_dissolved, converts=converts)
        hit = hit._replace(dilution=judged)
        if hit.caution == "diluted" and given and strength.share:
            hit = hit._replace(caution="")  # Both strengths are known, and have been compared.
        if judged.fit is Fit.WRONG and hit.closeness != "related":
            return hit._replace(why=Why.DILUTED)
        if judged.fit is Fit.ROUGH and hit.why is Why.SAME:
            return hit._replace(why=Why.STRENGTH)
        return hit

    def _follow(self, clues: Clues, *, for_money: bool) -> Iterator[Hit]:
        for item in clues.named:
            yield Hit(item, Why.NAMED)
        for place, fuel in enumerate(clues.fuels, 1):
            for item in self._index.named(fuel):
                if item.group == "fuel" and item.id == fuel:
                    yield Hit(item, Why.LOOSE, place)
        for meaning in filter(None, (clues.unlisted, clues.meaning)):
            yield from self._hits_for_meaning(meaning)
        if clues.meaning and for_money:
            sector = self._vocabulary.thing(clues.meaning.thing.sector)
            for item, _ in self._index.same(sector):
                yield Hit(item, Why.SECTOR)
        if clues.waste:
            yield from self._hits_for_waste(clues.waste)

    def _hits_for_waste(self, waste: KnownThing) -> Iterator[Hit]:
        is_variously_treated = waste.id in self._vocabulary.lists["variously_treated"]
        for item, distance in self._factors_around(waste, self._vocabulary.wastes):
            if is_variously_treated and item.group != "own":
                yield Hit(item, Why.TREATED, distance)
            else:
                yield Hit(item, Why.TREATMENT, distance)

    def _hits_for_meaning(self, meaning: Meaning) -> Iterator[Hit]:
        thing = meaning.thing
        is_mostly_recycled = thing.id in self._vocabulary.lists["mostly_recycled"]
        caution = self._vocabulary.caution(thing)
        for item, distance in self._factors_for_meaning(meaning):
            why = self._doubt_about(item, meaning) or _kinship(meaning, distance)
            if distance == 0:
                yield Hit(item, why, distance, thing)
                continue
            if is_mostly_recycled and not is_recycled(item):
                distance += 1  # A recycled proxy comes before a virgin one.
            yield Hit(item, why, distance, thing, caution)

    def _factors_for_meaning(self, meaning: Meaning) -> list[_Neighbour]:
        things = self._vocabulary.things
        factors = list(self._factors_around(meaning.thing, things))
        if meaning.shaped or meaning.thing.sort == "article":
            factors = [factor for factor in factors if factor.item.group != "fuel"]
        if meaning.shaped:
            # A factor that includes the forming comes before that of the bare material.
            product = self._vocabulary.thing(meaning.thing.id + self._vocabulary.rules.product)
            return [*self._factors_around(product, things), *_further(factors, by=1)]
        raw = self.raw_material(meaning)
        if raw and factors:
            factors += _further(self._factors_around(raw, things, steps=1), by=_RAW)
        return factors

    def _doubt_about(self, item: ListedFactor, meaning: Meaning) -> Why | None:
        """Why the factor is only related, however near its thing is."""
        lists = self._vocabulary.lists
        if meaning.aside:
            return Why.ASIDE
        if meaning.doubtful:
            return Why.DOUBTFUL
        if meaning.thing.id in lists["ambiguous"]:
            return Why.AMBIGUOUS
        wants_recycled = self._wants_recycled(meaning)
        if meaning.thing.id in lists["mostly_recycled"] or is_recycled(item) == wants_recycled:
            return None
        if wants_recycled:
            return Why.VIRGIN
        return Why.RECYCLED

    def raw_material(self, meaning: Meaning) -> KnownThing | None:
        """What the thing is made from, unless it is recycled and so may emit less than that."""
        if self._wants_recycled(meaning):
            return None
        if meaning.shaped and meaning.thing.sort == "material":
            return meaning.thing
        return self._vocabulary.things.get(meaning.thing.raw_material)

    def _wants_recycled(self, meaning: Meaning) -> bool:
        rules = self._vocabulary.rules
        return meaning.recycled or meaning.thing.id.startswith((rules.recycled, rules.scrap))

    def _factors_around(
        self, thing: KnownThing, things: Mapping[str, KnownThing], steps: int = 0
    ) -> Iterator[_Neighbour]:
        """A thing's factors and then its proxies'. `steps` counts the proxies passed on the way."""
        factors = []
        for item, is_exact in self._index.same(thing):
            if is_exact:
                factors.append(_Neighbour(item, distance=0))
            elif steps == 0:
                # Only a kind of a proxy is too far off: an insulation board is no paperboard.
                factors.append(_Neighbour(item, distance=1))
        factors += [_Neighbour(item, distance=1) for item in self._index.proxies(thing)]
        yield from factors
        # A proxy's proxy serves only where the proxy has no factor itself.
        if steps == 0 or (not factors and steps < _FURTHEST_PROXY):
            for place, name in enumerate(thing.near, 1):
                proxy = things.get(name) or KnownThing((name,))
                beyond = self._factors_around(proxy, things, steps + 1)
                yield from _further(beyond, by=_PER_PROXY * place)


def _further(factors: Iterable[_Neighbour], *, by: int) -> list[_Neighbour]:
    return [_Neighbour(item, distance + by) for item, distance in factors]


def _kinship(meaning: Meaning, distance: int) -> Why:
    """How a factor at this distance stands to the name, where nothing puts it in doubt."""
    if meaning.shaped:
        return Why.SHAPED
    if distance >= _RAW or (distance and meaning.thing.sort == "article"):
        return Why.ARTICLE
    if distance:
        return Why.PROXY
    if meaning.exact:
        return Why.SAME
    return Why.KIND


def _fuels_meant(name: str, kind: str | None) -> tuple[str, ...]:
    if kind in ("fuel", None):
        return fuels_meant(name)
    return ()


def _without_unread(meaning: Meaning | None) -> Meaning | None:
    if meaning and meaning.unread:
        return attrs.evolve(meaning, unread=())
    return meaning


def _correct_for_source(hit: Hit, clues: Clues) -> Hit:
    """A database's dataset or a factor by spend is less than its name suggests."""
    item = hit.item
    is_its_name = item in clues.named and item not in clues.by_alias
    if item.group == "own" and item.factor.tier != "own" and not is_its_name:
        # A dataset none of whose inputs is counted is no factor for a purchase.
        if item.incomplete and item.factor.covers is None:
            return hit._replace(why=Why.DIRECT)
        # A database's aliases are its products' names, and no choice of the user's.
        if hit.why is Why.NAMED:
            return hit._replace(why=Why.SAME)
    is_by_thing = hit.why in (Why.SAME, Why.KIND, Why.SHAPED, Why.ARTICLE, Why.PROXY)
    if item.group == "spend" and is_by_thing:
        return hit._replace(why=Why.SECTOR)
    return hit
