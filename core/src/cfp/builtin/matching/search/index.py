"""Which factors there are for each thing."""

import functools
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.text import LANGUAGES, render
from cfp.builtin.library.data_files import read_data
from cfp.builtin.matching.listing import Listed
from cfp.builtin.matching.search.name_meaning import NameReader
from cfp.builtin.matching.search.patterns import DATA, shipped_patterns
from cfp.builtin.matching.search.phrase_meaning import Meaning
from cfp.builtin.matching.search.spelling import base_key, key
from cfp.builtin.matching.search.vocabulary import Thing, Vocabulary

_PHRASES = re.compile(r"[,;] ")


class Index:
    """The library's factors by the things that they name, and the user's own by their words."""

    def __init__(
        self, listed: Iterable[Listed], vocabulary: Vocabulary, reader: NameReader
    ) -> None:
        self._vocabulary = vocabulary
        self._reader = reader
        self._same: dict[str, list[Listed]] = defaultdict(list)
        self._proxies: dict[str, list[Listed]] = defaultdict(list)
        self._whole: dict[str, list[Listed]] = defaultdict(list)
        self._own: list[tuple[str, str, Listed]] = []
        self._own_found: dict[str, list[tuple[Listed, Meaning]]] = {}
        self.unlisted: dict[str, Thing] = {}
        """Things that have a factor, and that the vocabulary lacks."""
        for item in listed:
            self._add(item)

    def named(self, name: str) -> list[Listed]:
        """Those whose id or whole name this is."""
        return self._whole.get(key(name), [])

    def same(self, thing: Thing) -> Iterator[tuple[Listed, bool]]:
        """The factors for a thing, and whether each is for exactly that."""
        yield from ((item, True) for item in self._same.get(thing.id, ()))
        if thing.id not in self._own_found:
            self._own_found[thing.id] = list(self._own_for(thing))
        yield from (
            (item, meaning.exact and not meaning.unread)
            for item, meaning in self._own_found[thing.id]
        )

    def proxies(self, thing: Thing) -> list[Listed]:
        """Those that say that they may stand for it."""
        return self._proxies.get(thing.id, [])

    def _add(self, item: Listed) -> None:
        names = list(dict.fromkeys(render(item.name, lang) for lang in LANGUAGES))
        keys = [key(name) for name in names]
        own = item.group == "own"
        for whole in {*keys, *(map(key, item.aliases) if own else [key(item.id)])}:
            self._whole[whole].append(item)
        if own:
            self._own += [(_mentions(name), name, item) for name in (names[0], *item.aliases)]
            self._thing_id(base_key(names[0]), item)
            return
        bases = [base_key(name) for name in names]
        if bases[0] in self._vocabulary.things:
            # English may put a bracket inside the name, as in "Polyamide (nylon) filament".
            bases = [bases[0], *(base for base in bases if base not in self._vocabulary.things)]
        aliases = () if item.group == "freight" else item.aliases
        same, proxied = [*bases, *map(key, aliases)], item.stands_for
        if item.id in _library_names():
            listed_as, proxied = _library_names()[item.id]
            same = [key(name) for name in listed_as]
        for thing_id in {self._thing_id(name, item) for name in same}:
            self._same[thing_id].append(item)
        for thing_id in {self._thing_id(key(name), item) for name in proxied}:
            self._proxies[thing_id].append(item)

    def _thing_id(self, name: str, item: Listed) -> str:
        vocabulary = self._vocabulary
        known = vocabulary.wastes if is_treatment(item) else vocabulary.things
        if name in known:
            return known[name].id
        if len(name) > 1 and not any(name in listed for listed in vocabulary.lists.values()):
            self.unlisted.setdefault(name, Thing((name,)))
        return name

    def _own_for(self, thing: Thing) -> Iterator[tuple[Listed, Meaning]]:
        """A database has many thousands of rows, so only those that mention the thing are read."""
        # "pe" is in "paper", so an abbreviation is looked for in the name as a word.
        short = [name for name in thing.names if name.isascii() and len(name) < 4]
        long = re.compile("|".join(re.escape(n) for n in thing.names if n not in short) or "$^")
        word = re.compile(rf"(?<![a-z])(?:{'|'.join(short) or '$^'})(?![a-z])", re.IGNORECASE)
        read = self._reader.waste if thing.sort == "waste" else self._reader.meaning
        for text, name, item in self._own:
            mentioned = long.search(text) or (short and word.search(name))
            if not mentioned or is_treatment(item) != (thing.sort == "waste"):
                continue
            if thing.id in self.unlisted and base_key(name) == thing.id:
                yield item, Meaning(thing)
            elif (meaning := read(name)) and meaning.thing is thing and not meaning.aside:
                is_kind = meaning.exact and self._names_another(name, thing)
                yield item, attrs.evolve(meaning, exact=False) if is_kind else meaning

    def _names_another(self, name: str, thing: Thing) -> bool:
        """As "Electricity, lignite, at power plant" does, which is only a kind of electricity."""
        others = map(self._reader.meaning, _PHRASES.split(name.partition("|")[0])[1:])
        return any(other and other.thing is not thing for other in others)


def _mentions(name: str) -> str:
    """A name's key, and for "Polystyrene, high impact" that of "high impact polystyrene" too."""
    head, *rest = _PHRASES.split(name, maxsplit=2)
    return f"{key(name)} {key(f'{rest[0]} {head}')}" if rest else key(name)


def is_recycled(item: Listed) -> bool:
    return bool(shipped_patterns().recycled.search(render(item.name, "zh").lower()))


def is_treatment(item: Listed) -> bool:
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
