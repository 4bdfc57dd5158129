"""What a whole name means, with its brackets, grades and codes."""

import functools
import re
from collections.abc import Mapping, Sequence

import attrs

from cfp.builtin.matching.search.patterns import shipped_patterns
from cfp.builtin.matching.search.phrase_meaning import SHAPE, Meaning, RunReader
from cfp.builtin.matching.search.segments import Run, Segmenter, known_words
from cfp.builtin.matching.search.spelling import has_chinese, key, plain
from cfp.builtin.matching.search.vocabulary import Thing, Vocabulary

LONGEST_NAME = 200

_NUMBER = re.compile(r"\d+")
_ANY_NUMBER = "99999"
_CHINESE_RUN = re.compile(r"[\u3400-\u9fff]{2,}")

_Read = Sequence[tuple[Run, Meaning | None]]


@functools.lru_cache(maxsize=16)
def rewritten(name: str) -> str:
    """The plain spelling, with what stores abbreviate written out."""
    text = plain(name[:LONGEST_NAME]).strip()
    for pattern, replacement in shipped_patterns().rewrites:
        if pattern.search(text):
            text = pattern.sub(replacement, text)
    return text


class NameReader:
    """Reads names with a vocabulary, and with any further things that it is given."""

    def __init__(self, vocabulary: Vocabulary, more: Mapping[str, Thing] | None = None) -> None:
        self._things = {**more, **vocabulary.things} if more else vocabulary.things
        self._wastes = vocabulary.wastes
        self._lists = vocabulary.lists
        self._segmenter = Segmenter(known_words(self._things, self._lists))
        self._runs = RunReader(self._things, vocabulary)
        self._rules = vocabulary.rules
        self._numbers = frozenset(_NUMBER.findall(" ".join(self._segmenter.known)))
        self._remembered = functools.lru_cache(maxsize=4096)(self._meaning_of)

    def meaning(self, name: str) -> Meaning | None:
        """None where the name is of nothing that the vocabulary knows."""
        if whole := self._things.get(key(name)):
            return Meaning(whole)
        return self._remembered(_NUMBER.sub(self._unless_known, rewritten(name)))

    def _unless_known(self, number: re.Match[str]) -> str:
        """A number that is in no word is a size or a code, and any other would read the same."""
        return number[0] if number[0] in self._numbers else _ANY_NUMBER

    def _meaning_of(self, text: str) -> Meaning | None:
        meaning = self._read(text, self._segmenter)
        if meaning or not has_chinese(text):
            return meaning
        backwards = attrs.evolve(self._segmenter, backwards=True)
        return self._read(text, backwards) or self._clipped(text) or self._by_last_noun(text)

    def _read(self, text: str, segmenter: Segmenter) -> Meaning | None:
        runs = segmenter.runs(text)
        meaning = self._of_runs([(run, self._runs.meaning(run)) for run in runs], has_chinese(text))
        if meaning and any(word.role == "recycled" for run in runs for word in run.words):
            recycled = self._runs.joint(meaning.thing, before=self._rules.recycled)
            return attrs.evolve(meaning, thing=recycled or meaning.thing, recycled=True)
        return meaning

    def _clipped(self, text: str) -> Meaning | None:
        """Stores leave out a noun that goes without saying: 道林 is 道林纸, and 低弹 is 低弹丝."""
        runs = self._segmenter.runs(text)
        if any(word.thing and len(word.text) > 1 for run in runs for word in run.words):
            return None
        for found in _CHINESE_RUN.finditer(text):
            for noun in sorted(self._lists["left_out"]):
                whole = found[0] + noun
                if any(whole[-length:] in self._things for length in (3, 4)) and len(whole) > 2:
                    completed = text[: found.end()] + noun + text[found.end() :]
                    meaning = self._read(completed, self._segmenter)
                    if meaning and not meaning.shaped:
                        return attrs.evolve(meaning, exact=False)
        return None

    def _by_last_noun(self, text: str) -> Meaning | None:
        """Most films are plastic and most bags too, but not all: so this is never proposed."""
        found = _CHINESE_RUN.search(text)
        if found and not self._lists["wastes"].intersection(found[0]):
            for name in self._lists["usual"]:
                if name[-1] == found[0][-1]:
                    return Meaning(self._things[name], exact=False, aside=True)
        return None

    def waste(self, name: str) -> Meaning | None:
        """The class of a waste: hazardous if it says so, and else by the last word that tells.

        What is burnt comes before either, so that inky hazardous waste is not solidified.
        """
        text = key(name[:LONGEST_NAME])
        for denial in self._lists["not_hazardous"]:
            text = text.replace(denial, "")

        def weight(word: str) -> tuple[bool, bool, int, int]:
            is_burnt = self._wastes[word].id in self._lists["burnt"]
            end = text.rfind(word) + len(word)
            return is_burnt and is_hazardous, word in self._lists["hazardous"], end, len(word)

        found = [word for word in self._wastes if word in text]
        is_hazardous = not self._lists["hazardous"].isdisjoint(found)
        return Meaning(self._wastes[max(found, key=weight)], exact=False) if found else None

    def _of_runs(self, read: _Read, chinese: bool) -> Meaning | None:
        outside = [pair for pair in read if not pair[0].bracketed]
        if not chinese:
            # In English the first phrase is the thing: "hot rolling, steel" is no steel.
            outside = [(run, found) for run, found in outside if found or run.has_unknown][:1]
        known = [(run, found) for run, found in outside if found]
        if not known or any(self._is_noun(run) for run, found in outside if not found):
            return _from_brackets(read)
        main, meaning = min(known, key=lambda pair: (len(pair[0].text) < 2, pair[0].text.isascii()))
        for run, other in read:
            if run is not main:
                meaning = self._with_run(meaning, run, other)
        if any(self._is_negation(run) for run, _ in read):
            return attrs.evolve(meaning, aside=True) if meaning.thing is not SHAPE else None
        return None if meaning.thing is SHAPE else meaning

    def _is_noun(self, run: Run) -> bool:
        """Whether an unknown run is a noun of its own, as 泵 is in "硫酸 泵"."""
        return run.has_unknown and run.text[-1] in self._lists["noun_endings"]

    def _is_negation(self, run: Run) -> bool:
        return (run.words[0].text if run.text.isascii() else run.text) in self._lists["wastes"]

    def _with_run(self, meaning: Meaning, run: Run, other: Meaning | None) -> Meaning:
        """What a further run adds, as 水性 does in "油墨(水性)"."""
        joint = self._runs.joint(meaning.thing, before=run.text)
        if joint := joint or self._runs.joint(meaning.thing, after=run.text):
            return attrs.evolve(meaning, thing=joint)
        if other is None or other.thing is SHAPE:
            if other and meaning.thing.sort == "material" and not run.bracketed:
                return attrs.evolve(meaning, exact=False, shaped=True)
            if run.has_unknown:
                return meaning.doubted(run.shown)
            return functools.reduce(self._runs.with_known_word, run.words, meaning)
        if refined := self._runs.refined(meaning, other.thing):
            return refined.doubted(*other.unread) if other.doubtful else refined
        if run.bracketed and (meaning.thing.sort, other.thing.sort) == ("family", "substance"):
            # "絮凝剂(PAC)" says which; "油墨(甲苯)" only says what is in it.
            is_general = meaning.thing.id.endswith(self._rules.agent) or not meaning.thing.near
            return other if is_general else meaning
        if meaning.thing.id == self._rules.wood and other.thing.id.endswith(self._rules.pulp):
            return other  # The wood is what the pulp is made from.
        # Letters are a code, unless they name a second material.
        is_second = meaning.thing.sort != "substance" and other.thing.sort == "material"
        if run.text.isascii() and not is_second:
            return meaning
        if meaning.thing.sort == "substance" and other.thing.sort == "article":
            return meaning  # It is what the substance comes in.
        later_noun = not run.bracketed and other.thing.sort in ("family", "article")
        return (other if later_noun else meaning).doubted()


def _from_brackets(read: _Read) -> Meaning | None:
    for run, meaning in read:
        if meaning and run.bracketed and meaning.exact:
            return attrs.evolve(meaning, exact=False, aside=True)
    return None
