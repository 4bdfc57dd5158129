"""What a name says, and the factors that this leads to."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import attrs

from cfp.builtin.library.fuel_words import fuels_meant
from cfp.builtin.matching.listing import Listed
from cfp.builtin.matching.search.candidate import Closeness, Strength
from cfp.builtin.matching.search.index import Index, is_recycled
from cfp.builtin.matching.search.meaning import NameReader
from cfp.builtin.matching.search.run_meaning import Meaning
from cfp.builtin.matching.search.spelling import key
from cfp.builtin.matching.search.vocabulary import Thing, shipped_vocabulary

_CLOSENESS: dict[str, Closeness] = {
    **dict.fromkeys(("named", "same"), "same"),
    **dict.fromkeys(("kind", "shaped", "article", "proxy"), "near"),
    **dict.fromkeys(("strength", "treatment", "sector", "loose"), "near"),
    **dict.fromkeys(("virgin", "recycled", "aside", "direct"), "related"),
}
_FURTHEST_PROXY = 3


class Clues(NamedTuple):
    """All that a name says about factors. Names that differ in a size or a brand have the same."""

    strength: Strength
    named: tuple[Listed, ...]
    """The factors that have it as their name, id or alias."""
    by_alias: tuple[Listed, ...]
    """Those among them whose id it is not."""
    fuels: tuple[str, ...] = ()
    unlisted: Meaning | None = None
    """A thing that only a factor's name knows."""
    meaning: Meaning | None = None
    waste: Thing | None = None


class Hit(NamedTuple):
    item: Listed
    why: str
    """A key of `_CLOSENESS`, and of the reason's words."""
    distance: int = 0
    thing: Thing | None = None
    """What the name was taken to mean."""
    caution: str = ""
    """The list of `words.toml` that says why a stand-in may be far off."""

    @property
    def closeness(self) -> Closeness:
        return _CLOSENESS[self.why]


class Finder:
    def __init__(self, listed: Iterable[Listed]) -> None:
        self._vocabulary = shipped_vocabulary()
        self._reader = NameReader(self._vocabulary)
        self._index = Index(listed, self._vocabulary, self._reader)
        self._wider_reader = NameReader(self._vocabulary, self._index.unlisted)

    def read(
        self, name: str, kind: str | None
    ) -> tuple[Clues, dict[Thing | None, tuple[str, ...]]]:
        """The name's clues, and for each thing that it may mean the words not understood."""
        named = tuple(self._index.named(name))
        by_alias = tuple(item for item in named if key(item.id) != key(name))
        if "-" in name and any(item.id == name and item.group != "own" for item in named):
            return Clues(Strength.of(name), named, by_alias), {}
        fuels = fuels_meant(name) if kind in ("fuel", None) else ()
        meaning = None if kind == "waste" else self._reader.meaning(name)
        wider = None if meaning and meaning.exact else self._wider_reader.meaning(name)
        meanings = wider if wider and wider.thing.id in self._index.unlisted else None, meaning
        waste = self._reader.waste(name) if kind in ("waste", None) and not meaning else None
        unlisted, meaning = map(_without_unread, meanings)
        clues = Clues(
            Strength.of(name),
            named,
            by_alias,
            fuels,
            unlisted,
            meaning,
            waste.thing if waste else None,
        )
        return clues, {one.thing: one.unread for one in reversed(meanings) if one}

    def hits(self, clues: Clues, *, for_money: bool) -> Iterator[Hit]:
        """In no order, and some factors more than once."""
        return (_checked(hit, clues) for hit in self._hits(clues, for_money))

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
            yield from (Hit(item, "treatment", distance) for item, distance in found)

    def _for_meaning(self, meaning: Meaning) -> Iterator[Hit]:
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
            yield Hit(item, why, distance + virgin_proxy, meaning.thing, caution * bool(distance))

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
    if hit.item.group == "spend" and hit.why in ("same", "kind", "shaped", "article", "proxy"):
        return hit._replace(why="sector")
    differs = hit.why == "same" and clues.strength.differs_from(item)
    return hit._replace(why="strength") if differs else hit
