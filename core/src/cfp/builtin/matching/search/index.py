"""Which factors there are for each thing."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import attrs

from cfp.base.text import LANGUAGES, render
from cfp.builtin.library.data_files import read_data
from cfp.builtin.matching.listing import ListedFactor
from cfp.builtin.matching.search.name_meaning import NameReader
from cfp.builtin.matching.search.patterns import DATA, shipped_patterns
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.spelling import base_key, key
from cfp.builtin.matching.search.vocabulary import KnownThing, SearchVocabulary

_PHRASES = re.compile(r"[,;] ")
_LONGEST_ABBREVIATION = 3
_NEVER = "$^"
"""Stands in a pattern for an empty list of names."""


class _OwnName(NamedTuple):
    """A name or an alias of one of the user's factors."""

    name: str
    keys: str
    """The text in which a thing's names are looked for."""
    item: ListedFactor


class FactorIndex:
    """The library's factors by the things that they name, and the user's own by their words."""

    def __init__(
        self, listed: Iterable[ListedFactor], vocabulary: SearchVocabulary, reader: NameReader
    ) -> None:
        self._vocabulary = vocabulary
        self._reader = reader
        self._same: dict[str, list[ListedFactor]] = defaultdict(list)
        self._proxies: dict[str, list[ListedFactor]] = defaultdict(list)
        self._whole: dict[str, list[ListedFactor]] = defaultdict(list)
        self._own: list[_OwnName] = []
        self._own_by_thing: dict[str, list[tuple[ListedFactor, Meaning]]] = {}
        self.unlisted: dict[str, KnownThing] = {}
        """Things that have a factor, and that the vocabulary lacks."""
        for item in listed:
            self._add(item)

    def named(self, name: str) -> list[ListedFactor]:
        """The factors whose id or whole name this is."""
        return self._whole.get(key(name), [])

    def same(self, thing: KnownThing) -> Iterator[tuple[ListedFactor, bool]]:
        """The factors for a thing, and whether each is for exactly that."""
        for item in self._same.get(thing.id, ()):
            yield item, True
        if thing.id not in self._own_by_thing:
            self._own_by_thing[thing.id] = list(self._own_for(thing))
        for item, meaning in self._own_by_thing[thing.id]:
            yield item, meaning.exact and not meaning.unread

    def proxies(self, thing: KnownThing) -> list[ListedFactor]:
        """The factors that say that they may stand for the thing."""
        return self._proxies.get(thing.id, [])

    def _add(self, item: ListedFactor) -> None:
        names = list(dict.fromkeys(render(item.name, lang) for lang in LANGUAGES))
        if item.group == "own":
            self._add_whole_names(item, [*names, *item.aliases])
            self._add_own(item, names[0])
        else:
            self._add_whole_names(item, [*names, item.id])
            self._add_from_library(item, names)

    def _add_whole_names(self, item: ListedFactor, names: list[str]) -> None:
        for whole in set(map(key, names)):
            self._whole[whole].append(item)

    def _add_own(self, item: ListedFactor, name: str) -> None:
        for spelling in (name, *item.aliases):
            self._own.append(_OwnName(spelling, _keys_to_search(spelling), item))
        self._register_thing(base_key(name), item)

    def _add_from_library(self, item: ListedFactor, names: list[str]) -> None:
        if item.id in _library_names():
            listed_as, stands_for = _library_names()[item.id]
            same = [key(name) for name in listed_as]
        else:
            stands_for = item.stands_for
            same = self._thing_keys(item, names)
        for thing_id in {self._register_thing(name, item) for name in same}:
            self._same[thing_id].append(item)
        for thing_id in {self._register_thing(key(name), item) for name in stands_for}:
            self._proxies[thing_id].append(item)

    def _thing_keys(self, item: ListedFactor, names: list[str]) -> list[str]:
        """The keys of what a published factor is for, by its names and aliases."""
        things = self._vocabulary.things
        first, *others = map(base_key, names)
        if first in things:
            # English may put a bracket inside the name, as in "Polyamide (nylon) filament".
            others = [other for other in others if other not in things]
        keys = [first, *others]
        if item.group != "freight":
            keys += map(key, item.aliases)
        return keys

    def _register_thing(self, name: str, item: ListedFactor) -> str:
        """The id of the thing with this key. One that the vocabulary lacks joins `unlisted`."""
        vocabulary = self._vocabulary
        known = vocabulary.wastes if is_treatment(item) else vocabulary.things
        if name in known:
            return known[name].id
        if len(name) > 1 and not any(name in listed for listed in vocabulary.lists.values()):
            self.unlisted.setdefault(name, KnownThing((name,)))
        return name

    def _own_for(self, thing: KnownThing) -> Iterator[tuple[ListedFactor, Meaning]]:
        is_waste = thing.sort == "waste"
        read = self._reader.waste if is_waste else self._reader.meaning
        for name, _, item in self._own_mentioning(thing):
            if is_treatment(item) != is_waste:
                continue
            if thing.id in self.unlisted and base_key(name) == thing.id:
                yield item, Meaning(thing)
                continue
            meaning = read(name)
            if meaning is None or meaning.thing is not thing or meaning.aside:
                continue
            if meaning.exact and self._names_another(name, thing):
                meaning = attrs.evolve(meaning, exact=False)
            yield item, meaning

    def _own_mentioning(self, thing: KnownThing) -> list[_OwnName]:
        """A database has many thousands of rows, so only those that mention the thing are read."""
        # "pe" is in "paper", so an abbreviation is looked for in the name as a word.
        short = [
            name for name in thing.names if name.isascii() and len(name) <= _LONGEST_ABBREVIATION
        ]
        long = [re.escape(name) for name in thing.names if name not in short]
        anywhere = re.compile("|".join(long) or _NEVER)
        as_word = re.compile(rf"(?<![a-z])(?:{'|'.join(short) or _NEVER})(?![a-z])", re.IGNORECASE)
        return [
            own
            for own in self._own
            if anywhere.search(own.keys) or (short and as_word.search(own.name))
        ]

    def _names_another(self, name: str, thing: KnownThing) -> bool:
        """As "Electricity, lignite, at power plant" does, which is only a kind of electricity."""
        others = map(self._reader.meaning, _PHRASES.split(name.partition("|")[0])[1:])
        return any(other and other.thing is not thing for other in others)


def _keys_to_search(name: str) -> str:
    """A name's key, and for "Polystyrene, high impact" that of "high impact polystyrene" too."""
    head, *rest = _PHRASES.split(name, maxsplit=2)
    if not rest:
        return key(name)
    turned = f"{rest[0]} {head}"
    return f"{key(name)} {key(turned)}"


def is_recycled(item: ListedFactor) -> bool:
    return bool(shipped_patterns().recycled.search(render(item.name, "zh").lower()))


def is_treatment(item: ListedFactor) -> bool:
    """Whether it is for getting rid of something. An own row that does not say goes by its name."""
    if item.factor.covers is None and item.group == "own":
        return bool(shipped_patterns().treatment.search(render(item.name, "zh").lower()))
    return item.factor.covers == "treatment" or item.group == "waste"


@functools.cache
def _library_names() -> dict[str, tuple[tuple[str, ...], tuple[str, ...]]]:
    """What the core's entries are for and may stand for, where their names do not say it."""
    return {
        row["id"]: (_split(row["same"]), _split(row["stands_for"]))
        for row in read_data(DATA / "library.csv")
    }


def _split(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split("|")))
