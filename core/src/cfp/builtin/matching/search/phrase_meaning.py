"""What words that stand together mean. The last noun decides, and a leftover is a doubt."""

import functools
import itertools
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.builtin.matching.search.patterns import shipped_patterns
from cfp.builtin.matching.search.segments import Run, Word
from cfp.builtin.matching.search.vocabulary import Thing, Vocabulary


@attrs.frozen
class Meaning:
    """The thing that a name stands for, and how sure that is."""

    thing: Thing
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

    def doubted(self, *unread: str) -> "Meaning":
        return attrs.evolve(self, exact=False, doubtful=True, unread=(*unread, *self.unread))


SHAPE = Thing(("",), "article")
"""A gasket, a lid or the like, whose material has yet to be named."""


@attrs.frozen
class RunReader:
    things: Mapping[str, Thing]
    vocabulary: Vocabulary

    @property
    def lists(self) -> Mapping[str, frozenset[str]]:
        return self.vocabulary.lists

    def meaning(self, run: Run) -> Meaning | None:
        words = [word for word in run.words if word.role not in ("code", "recycled")]
        nouns = [index for index, word in enumerate(words) if word.thing]
        if not nouns:
            return Meaning(SHAPE, exact=False) if words and words[-1].role == "shape" else None
        if words[-1].role == "shape":
            nouns = [index for index in nouns if _is_noun(words, index)] or nouns
        head = next((index for index in reversed(nouns) if words[index].chinese), nouns[-1])
        meaning = self._with_tail(words[head], words[head + 1 :])
        for group in reversed(list(_modifiers(words[:head]))):
            meaning = meaning and self._with_modifier(meaning, words[head], group)
        return meaning

    def joint(self, thing: Thing, *, before: str = "", after: str = "") -> Thing | None:
        """The thing that a further word and any name of this one make together."""
        if thing is SHAPE or not (before or after):
            return None
        joined = (self.things.get(before + name + after) for name in thing.names)
        return next(filter(None, joined), None)

    def refined(self, meaning: Meaning, other: Thing) -> Meaning | None:
        """What a second thing adds, if that is broader, narrower or the material."""
        thing = meaning.thing
        broader, narrower = self._is_kind_of(thing, other), self._is_kind_of(other, thing)
        # Two may stand for each other, as 尼龙 and 尼龙66 do: the longer name is the narrower.
        if broader and (narrower or thing.id in other.id):
            broader, narrower = len(thing.id) >= len(other.id), True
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

    def _is_kind_of(self, thing: Thing, other: Thing) -> bool:
        return any(self.things.get(name) is other for name in (thing.made_of, *thing.near))

    def _with_tail(self, head: Word, tail: Sequence[Word]) -> Meaning | None:
        assert head.thing
        meaning: Meaning | None = Meaning(head.thing)
        last_shape = max((n for n, word in enumerate(tail) if word.role == "shape"), default=-1)
        for place, word in enumerate(tail):
            # "PE阀口袋" may be a bag whatever 阀口 means, but "铝酸钙板" is no aluminium.
            if place < last_shape and word.role == "unknown" and not self._has(word, "chemical"):
                meaning = meaning and meaning.doubted(word.text)
                continue
            meaning = meaning and self._with_suffix(meaning, word)
        return meaning

    def _with_suffix(self, meaning: Meaning, word: Word) -> Meaning | None:
        thing = meaning.thing
        rules = self.vocabulary.rules
        if joint := self.joint(thing, after=word.text):
            return attrs.evolve(meaning, thing=joint)
        if word.thing:
            # Letters after a Chinese name are a code, unless they name a second polymer.
            is_blend = thing.sort == word.thing.sort == "material"
            return self.refined(meaning, word.thing) or (meaning.doubted() if is_blend else meaning)
        if word.text == rules.flake and thing.sort == "substance":
            return meaning
        if word.role == "shape" and (thing.made_of or thing.sort == "material"):
            return attrs.evolve(meaning, exact=False, shaped=True)
        if word.text == rules.gas and len(thing.id) == 1:
            return None  # 氩气 is argon, but 煤气 is no coal.
        if word.role == "form":
            meaning = self.with_known_word(meaning, word)
            # Milling a metal or wood is work that the factor leaves out.
            milled = word.text in self.lists["milled"] and thing.sort == "material"
            return attrs.evolve(meaning, exact=False) if milled else meaning
        # 灰 is a colour and 精 a grade, but 铝灰 is no aluminium and 糖精 no sugar.
        compound = word.text in self.lists["only_before"] and thing.sort in (
            "material",
            "substance",
        )
        if word.role != "harmless" or compound:
            return None
        return self.with_known_word(meaning, word)

    def _with_modifier(self, meaning: Meaning, head: Word, group: Sequence[Word]) -> Meaning | None:
        text = "".join(word.text for word in group)
        if joint := self.joint(meaning.thing, before=text):
            return attrs.evolve(meaning, thing=joint)
        for word in group:
            if len(word.text) > 1 and (joint := self.joint(meaning.thing, before=word.text)):
                meaning = attrs.evolve(meaning, thing=joint)
        other = group[0].thing if len(group) == 1 else None
        if other and other.sort == "article" and self.things.get(other.made_of) is meaning.thing:
            return attrs.evolve(meaning, exact=False)  # 螺栓钢 is steel for bolts, and no bolt.
        if other and (refined := self.refined(meaning, other)):
            # "PC钢棒" says that it is steel, so PC is not what it is made of.
            is_contradicted = refined.shaped and self._names_another_material(head, other)
            return refined.doubted() if is_contradicted else refined
        if all(word.role in ("harmless", "form") for word in group):
            # 黄 is a colour, but 黄金 is no metal of that colour.
            if len(text) + len(head.text) <= 2:
                return None
            return functools.reduce(self.with_known_word, group, meaning)
        if self._changes(group, head, meaning.thing):
            return None
        return meaning.doubted(text)

    def with_known_word(self, meaning: Meaning, word: Word) -> Meaning:
        """A word explains itself only beside the things that it is said of: 树脂砂 is no sand."""
        if not self.vocabulary.is_said_of(word.text, meaning.thing):
            return meaning.doubted(word.text)
        if word.text in self.lists["worked"]:
            return attrs.evolve(meaning, exact=False, unread=(word.text, *meaning.unread))
        return meaning

    def _names_another_material(self, word: Word, other: Thing) -> bool:
        material = self.things.get(word.thing.made_of) if word.thing else None
        if material is None or material.material_class == other.material_class:
            return False
        return any(name in word.text for name in material.names)

    def _changes(self, group: Sequence[Word], head: Word, thing: Thing) -> bool:
        """Whether words before the noun make another thing of it, as 氟化 does of 铝."""
        left = [word for word in group if word.role not in ("harmless", "form")]
        last = left[-1]
        text = "".join(word.text for word in group)
        if any(self._has(word, "wastes") for word in left) or self._ends(text, last, "negations"):
            return True
        if shipped_patterns().reacted.search(text):
            return True
        if thing.sort in ("family", "article"):
            return len(head.text) == 1 and len(text) == 1
        is_content = shipped_patterns().content.search(text)
        if group[-1] is last and self._ends(text, last, "chemical") and not is_content:
            return True
        if len(head.text) == 1:
            return head.text not in self.lists["open_nouns"] or len(text) == 1 or bool(last.thing)
        compound = last.thing is not None and last.thing.sort == "substance" and len(last.text) > 1
        is_brand_or_use = last.chinese and len(text) > 1 and not compound
        return thing.sort == "substance" and not is_brand_or_use

    def _ends(self, text: str, last: Word, listed: str) -> bool:
        return text.endswith(tuple(self.lists[listed])) if last.chinese else self._has(last, listed)

    def _has(self, word: Word, listed: str) -> bool:
        return not self.lists[listed].isdisjoint(word.text if word.chinese else (word.text,))


def _is_noun(words: Sequence[Word], place: int) -> bool:
    """One character among unknown ones is no noun: 镀锌 and 水性 are not zinc and water."""
    beside = words[max(0, place - 1) : place + 2]
    lost = len(words[place].text) == 1 and any(word.role == "unknown" for word in beside)
    return words[place].thing is not None and not lost


def _modifiers(words: Sequence[Word]) -> Iterator[Sequence[Word]]:
    """Each thing alone, and what lies between them together."""
    for alone, places in itertools.groupby(range(len(words)), lambda n: _is_noun(words, n)):
        group = [words[place] for place in places]
        yield from ([word] for word in group) if alone else (group,)
