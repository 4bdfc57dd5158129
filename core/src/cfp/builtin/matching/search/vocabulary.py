"""The things that plants buy and throw away, by all their names. See `data/README.md`."""

import functools
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import attrs
import tomli

from cfp.builtin.matching.search.patterns import DATA
from cfp.builtin.matching.search.spelling import key


@attrs.frozen(eq=False)
class KnownThing:
    """One thing under all its names, whether or not any factor is known for it."""

    names: tuple[str, ...]
    """As keys. The first is its id."""
    sort: str = "substance"
    """`substance`, `family`, `material`, `article` or `waste`."""
    near: tuple[str, ...] = ()
    """Things whose factor may stand for it, best first."""
    made_of: str = ""
    sector: str = ""
    """The sector that makes it, for an amount in money."""
    material_class: str = ""
    """The class whose stand-in is offered first for it."""
    raw_material: str = ""
    """What it is mainly made from. No factor below that one's is proposed for it."""

    @property
    def id(self) -> str:
        return self.names[0]


@attrs.frozen(kw_only=True)
class RuleWords:
    """Single words and things on which a rule of reading hangs, from `data/words.toml`."""

    recycled: str
    scrap: str
    product: str
    flake: str
    gas: str
    grade: str
    agent: str
    wood: str
    pulp: str
    plain_steel: str
    special_steels: str


@attrs.frozen(kw_only=True)
class SearchVocabulary:
    """Things, and the lists of `data/words.toml`, all by key."""

    things: Mapping[str, KnownThing]
    wastes: Mapping[str, KnownThing]
    lists: Mapping[str, frozenset[str]]
    altering: Mapping[str, str]
    """Words that make another thing of any, each with the way in which it does."""
    said_of: Mapping[str, frozenset[str]]
    """Words that leave only some things what they are, each with those things or their classes."""
    rules: RuleWords

    def thing(self, name: str) -> KnownThing:
        """The thing of this name. A name that the vocabulary lacks is a thing of its own."""
        return self.things.get(key(name)) or KnownThing((key(name),))

    def is_listed(self, thing: KnownThing, listed: str) -> bool:
        return not self.lists[listed].isdisjoint(thing.names)

    def is_said_of(self, word: str, thing: KnownThing) -> bool:
        """Whether a known word leaves this thing what it is."""
        scope = self.said_of.get(word)
        return scope is None or not scope.isdisjoint((thing.material_class, thing.id, *thing.near))

    def is_dissolved(self, thing: KnownThing) -> bool:
        """Whether it is often sold in water or a solvent."""
        return self.is_listed(thing, "dissolved") or self.is_listed(thing, "diluted")

    def caution(self, thing: KnownThing) -> str:
        """Why another thing's factor may be far off for this one, or a blank."""
        return next((why for why in ("diluted", "rough") if self.is_listed(thing, why)), "")


class _ThingsHeading(NamedTuple):
    """What holds for each thing below a line `[sort; made of; sector; class] < raw material`."""

    sort: str = ""
    made_of: str = ""
    sector: str = ""
    material_class: str = ""
    raw_material: str = ""


@functools.cache
def shipped_vocabulary() -> SearchVocabulary:
    lists = tomli.loads((DATA / "words.toml").read_text("utf-8"))
    altering = lists.pop("altering")
    said_of: dict[str, frozenset[str]] = {}
    for group in lists.pop("kinds"):
        for word in _word_set(group["words"]):
            said_of[word] = said_of.get(word, frozenset()) | _word_set(group["of"])
    rules = RuleWords(**lists.pop("rules"))
    lists["harmless"] += " ".join(said_of)
    return SearchVocabulary(
        things=_by_name(*sorted(DATA.glob("things-*.txt"))),
        wastes=_by_name(DATA / "wastes.txt"),
        lists={name: _word_set(text) for name, text in lists.items()},
        altering={word: way for way, text in altering.items() for word in sorted(_word_set(text))},
        said_of=said_of,
        rules=rules,
    )


def read_things(path: Path) -> Iterator[KnownThing]:
    """The things of one file, whose syntax `data/README.md` gives."""
    heading = _ThingsHeading()
    for line in path.read_text("utf-8").splitlines():
        line, _, raw_material = line.partition("<")
        if line.startswith("["):
            fields = map(key, line.split(";"))
            heading = _ThingsHeading(*fields)._replace(raw_material=key(raw_material))
        elif line and not line.startswith("#"):
            names, _, near = line.partition(">")
            yield KnownThing(
                names=_keys(names),
                sort=heading.sort,
                near=_keys(near),
                made_of=heading.made_of,
                sector=heading.sector,
                material_class=heading.material_class,
                raw_material=key(raw_material) or heading.raw_material,
            )


def _by_name(*paths: Path) -> dict[str, KnownThing]:
    things: dict[str, KnownThing] = {}
    for path in paths:
        for thing in read_things(path):
            things.update(dict.fromkeys(thing.names, thing))
    return things


def _keys(names: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, map(key, names.split("|")))))


def _word_set(text: str) -> frozenset[str]:
    return frozenset(map(key, text.split()))
