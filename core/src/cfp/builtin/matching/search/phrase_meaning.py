"""What words that stand together mean. The last noun decides, and a leftover is a doubt."""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.builtin.matching.search.patterns import shipped_patterns
from cfp.builtin.matching.search.segments import Word, WordRun
from cfp.builtin.matching.search.vocabulary import KnownThing, SearchVocabulary


@attrs.frozen
class Meaning:
    """The thing that a name stands for, and how sure that is."""

    thing: KnownThing
    exact: bool = True
    """False for a kind of the thing, or for something made of it."""
    shaped: bool = False
    """Whether the name is of an article, and `thing` is what that is made of."""
    recycled: bool = False
    aside: bool = False
    """Whether only a remark in brackets was understood."""
    doubtful: bool = False
    """Whether a word that was not understood may make another thing of it."""
    unread: tuple[str, ...] = ()
    """The words that were not understood."""

    def with_doubt(self, *unread: str) -> "Meaning":
        """The meaning as a doubtful one, with these words as not understood."""
        return attrs.evolve(self, exact=False, doubtful=True, unread=(*unread, *self.unread))


SHAPE = KnownThing(("",), "article")
"""A gasket, a lid or the like, whose material has yet to be named."""


@attrs.frozen
class RunReader:
    """Reads one run of words: its head noun first, then what follows and what precedes that."""

    things: Mapping[str, KnownThing]
    vocabulary: SearchVocabulary

    @property
    def lists(self) -> Mapping[str, frozenset[str]]:
        return self.vocabulary.lists

    def meaning(self, run: WordRun) -> Meaning | None:
        """None where the run names no known thing, or a word makes another thing of it."""
        words = [word for word in run.words if word.role not in ("code", "recycled")]
        ends_in_shape = bool(words) and words[-1].role == "shape"
        nouns = [index for index, word in enumerate(words) if word.thing]
        if not nouns:
            if ends_in_shape:
                return Meaning(SHAPE, exact=False)
            return None
        if ends_in_shape:
            nouns = [index for index in nouns if _is_noun(words, index)] or nouns
        head = next((index for index in reversed(nouns) if words[index].chinese), nouns[-1])
        meaning = self._with_tail(words[head], words[head + 1 :])
        for group in reversed(list(_modifiers(words[:head]))):
            if meaning is None:
                break
            meaning = self._with_modifier(meaning, words[head], group)
        return meaning

    def joint(self, thing: KnownThing, *, before: str = "", after: str = "") -> KnownThing | None:
        """The thing that a further word and any name of this one make together."""
        if thing is SHAPE or not (before or after):
            return None
        joined = (self.things.get(before + name + after) for name in thing.names)
        return next(filter(None, joined), None)

    def refine(self, meaning: Meaning, other: KnownThing) -> Meaning | None:
        """What a second thing adds, if that is broader, narrower or the material."""
        thing = meaning.thing
        broader = self._is_kind_of(thing, other)
        narrower = self._is_kind_of(other, thing)
        # Two may stand for each other, as 尼龙 and 尼龙66 do: the longer name is the narrower.
        if broader and (narrower or thing.id in other.id):
            broader = len(thing.id) >= len(other.id)
            narrower = not broader
        if other is thing or broader:
            return meaning
        # Steel alone means carbon steel, which may not stand for stainless.
        rules = self.vocabulary.rules
        is_grade = thing.id == rules.plain_steel and other.id in rules.special_steels.split()
        if narrower or is_grade:
            return attrs.evolve(meaning, thing=other)
        if other.sort == "material" and thing.sort == "article":
            return attrs.evolve(meaning, thing=other, exact=False, shaped=True)
        return None

    def _is_kind_of(self, thing: KnownThing, other: KnownThing) -> bool:
        return any(self.things.get(name) is other for name in (thing.made_of, *thing.near))

    def _with_tail(self, head: Word, tail: Sequence[Word]) -> Meaning | None:
        assert head.thing
        meaning = Meaning(head.thing)
        shapes = [place for place, word in enumerate(tail) if word.role == "shape"]
        last_shape = max(shapes, default=-1)
        for place, word in enumerate(tail):
            # "PE阀口袋" may be a bag whatever 阀口 means, but "铝酸钙板" is no aluminium.
            if (
                place < last_shape
                and word.role == "unknown"
                and not self._has_listed(word, "chemical")
            ):
                meaning = meaning.with_doubt(word.text)
            elif extended := self._with_suffix(meaning, word):
                meaning = extended
            else:
                return None
        return meaning

    def _with_suffix(self, meaning: Meaning, word: Word) -> Meaning | None:
        thing = meaning.thing
        rules = self.vocabulary.rules
        if joint := self.joint(thing, after=word.text):
            return attrs.evolve(meaning, thing=joint)
        if word.thing:
            if refined := self.refine(meaning, word.thing):
                return refined
            # Letters after a Chinese name are a code, unless they name a second polymer.
            if thing.sort == word.thing.sort == "material":
                return meaning.with_doubt()
            return meaning
        if word.text == rules.flake and thing.sort == "substance":
            return meaning
        if word.role == "shape" and (thing.made_of or thing.sort == "material"):
            return attrs.evolve(meaning, exact=False, shaped=True)
        if word.text == rules.gas and len(thing.id) == 1:
            return None  # 氩气 is argon, but 煤气 is no coal.
        if word.role == "form":
            meaning = self.with_known_word(meaning, word)
            # Milling a metal or wood is work that the factor leaves out.
            if word.text in self.lists["milled"] and thing.sort == "material":
                return attrs.evolve(meaning, exact=False)
            return meaning
        if word.role != "harmless":
            return None
        # 灰 is a colour and 精 a grade, but 铝灰 is no aluminium and 糖精 no sugar.
        if word.text in self.lists["only_before"] and thing.sort in ("material", "substance"):
            return None
        return self.with_known_word(meaning, word)

    def _with_modifier(self, meaning: Meaning, head: Word, group: Sequence[Word]) -> Meaning | None:
        text = "".join(word.text for word in group)
        if joint := self.joint(meaning.thing, before=text):
            return attrs.evolve(meaning, thing=joint)
        for word in group:
            if len(word.text) <= 1:
                continue
            if joint := self.joint(meaning.thing, before=word.text):
                meaning = attrs.evolve(meaning, thing=joint)
        if len(group) == 1 and group[0].thing:
            refined = self._with_thing_before(meaning, head, group[0].thing)
            if refined:
                return refined
        if all(word.role in ("harmless", "form") for word in group):
            # 黄 is a colour, but 黄金 is no metal of that colour.
            if len(text) + len(head.text) <= 2:
                return None
            return functools.reduce(self.with_known_word, group, meaning)
        if self._makes_another_thing(group, head, meaning.thing):
            return None
        return meaning.with_doubt(text)

    def _with_thing_before(self, meaning: Meaning, head: Word, other: KnownThing) -> Meaning | None:
        """None where the other thing is neither broader, narrower, the material nor the use."""
        if other.sort == "article" and self.things.get(other.made_of) is meaning.thing:
            return attrs.evolve(meaning, exact=False)  # 螺栓钢 is steel for bolts, and no bolt.
        refined = self.refine(meaning, other)
        # "PC钢棒" says that it is steel, so PC is not what it is made of.
        if refined and refined.shaped and self._names_another_material(head, other):
            return refined.with_doubt()
        return refined

    def with_known_word(self, meaning: Meaning, word: Word) -> Meaning:
        """A word explains itself only beside the things that it is said of: 树脂砂 is no sand."""
        if not self.vocabulary.is_said_of(word.text, meaning.thing):
            return meaning.with_doubt(word.text)
        if word.text in self.lists["worked"]:
            return attrs.evolve(meaning, exact=False, unread=(word.text, *meaning.unread))
        return meaning

    def _names_another_material(self, word: Word, other: KnownThing) -> bool:
        material = word.thing and self.things.get(word.thing.made_of)
        if material is None or material.material_class == other.material_class:
            return False
        return any(name in word.text for name in material.names)

    def _makes_another_thing(self, group: Sequence[Word], head: Word, thing: KnownThing) -> bool:
        """Whether words before the noun make another thing of it, as 氟化 does of 铝."""
        unexplained = [word for word in group if word.role not in ("harmless", "form")]
        last = unexplained[-1]
        text = "".join(word.text for word in group)
        if any(self._has_listed(word, "wastes") for word in unexplained) or self._ends_in_listed(
            text, last, "negations"
        ):
            return True
        if shipped_patterns().reacted.search(text):
            return True
        if thing.sort in ("family", "article"):
            return len(head.text) == 1 and len(text) == 1
        is_content = shipped_patterns().content.search(text)
        if group[-1] is last and self._ends_in_listed(text, last, "chemical") and not is_content:
            return True
        if len(head.text) == 1:
            return head.text not in self.lists["open_nouns"] or len(text) == 1 or bool(last.thing)
        is_compound = (
            last.thing is not None and last.thing.sort == "substance" and len(last.text) > 1
        )
        is_brand_or_use = last.chinese and len(text) > 1 and not is_compound
        return thing.sort == "substance" and not is_brand_or_use

    def _ends_in_listed(self, text: str, last: Word, list_name: str) -> bool:
        """Whether the text ends in an entry of the list. In English, its last word must be one."""
        if last.chinese:
            return text.endswith(tuple(self.lists[list_name]))
        return last.text in self.lists[list_name]

    def _has_listed(self, word: Word, list_name: str) -> bool:
        """Whether any character of a Chinese word, or the whole of an English one, is listed."""
        if word.chinese:
            return not self.lists[list_name].isdisjoint(word.text)
        return word.text in self.lists[list_name]


def _is_noun(words: Sequence[Word], place: int) -> bool:
    """One character among unknown ones is no noun: 镀锌 and 水性 are not zinc and water."""
    beside = words[max(0, place - 1) : place + 2]
    is_stray = len(words[place].text) == 1 and any(word.role == "unknown" for word in beside)
    return words[place].thing is not None and not is_stray


def _modifiers(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    """Each thing alone, and what lies between them together."""
    is_noun = functools.partial(_is_noun, words)
    for are_nouns, places in itertools.groupby(range(len(words)), is_noun):
        group = [words[place] for place in places]
        if are_nouns:
            yield from ([word] for word in group)
        else:
            yield group
