"""What a whole name means, with its brackets, grades and codes."""

import functools
import re
from collections.abc import Mapping, Sequence

import attrs

from cfp.builtin.matching.search.patterns import shipped_patterns
from cfp.builtin.matching.search.phrase_meaning import SHAPE, Meaning, RunReader
from cfp.builtin.matching.search.segments import Segmenter, WordRun, known_words
from cfp.builtin.matching.search.spelling import has_chinese, key, plain
from cfp.builtin.matching.search.vocabulary import KnownThing, SearchVocabulary

LONGEST_NAME = 200

_NUMBER = re.compile(r"\d+")
_ANY_NUMBER = "99999"
_CHINESE_RUN = re.compile(r"[\u3400-\u9fff]{2,}")

_RunMeanings = Sequence[tuple[WordRun, Meaning | None]]
"""A name's runs, each with its meaning if it has one."""


@functools.lru_cache(maxsize=16)
def expand_abbreviations(name: str) -> str:
    """The plain spelling, with what stores abbreviate written out."""
    text = plain(name[:LONGEST_NAME]).strip()
    for pattern, replacement in shipped_patterns().rewrites:
        if pattern.search(text):
            text = pattern.sub(replacement, text)
    return text


class NameReader:
    """Reads names with a vocabulary, and with any further things that it is given."""

    def __init__(
        self, vocabulary: SearchVocabulary, more: Mapping[str, KnownThing] | None = None
    ) -> None:
        self._things = vocabulary.things
        if more:
            self._things = {**more, **vocabulary.things}
        self._wastes = vocabulary.wastes
        self._lists = vocabulary.lists
        self._segmenter = Segmenter(known_words(self._things, self._lists))
        self._runs = RunReader(self._things, vocabulary)
        self._rules = vocabulary.rules
        self._numbers = frozenset(_NUMBER.findall(" ".join(self._segmenter.known)))
        self._cached_meaning = functools.lru_cache(maxsize=4096)(self._meaning_of)

    def meaning(self, name: str) -> Meaning | None:
        """None where the name is of nothing that the vocabulary knows."""
        if whole := self._things.get(key(name)):
            return Meaning(whole)
        return self._cached_meaning(_NUMBER.sub(self._mask_number, expand_abbreviations(name)))

    def _mask_number(self, number: re.Match[str]) -> str:
        """A number that is in no word is a size or a code, and any other would read the same."""
        if number[0] in self._numbers:
            return number[0]
        return _ANY_NUMBER

    def _meaning_of(self, text: str) -> Meaning | None:
        meaning = self._read(text, self._segmenter)
        if meaning or not has_chinese(text):
            return meaning
        backwards = attrs.evolve(self._segmenter, backwards=True)
        return (
            self._read(text, backwards) or self._with_omitted_noun(text) or self._by_last_noun(text)
        )

    def _read(self, text: str, segmenter: Segmenter) -> Meaning | None:
        runs = segmenter.runs(text)
        read = [(run, self._runs.meaning(run)) for run in runs]
        meaning = self._of_runs(read, is_chinese=has_chinese(text))
        if meaning and any(word.role == "recycled" for run in runs for word in run.words):
            recycled = self._runs.joint(meaning.thing, before=self._rules.recycled)
            return attrs.evolve(meaning, thing=recycled or meaning.thing, recycled=True)
        return meaning

    def _with_omitted_noun(self, text: str) -> Meaning | None:
        """Stores leave out a noun that goes without saying: 道林 is 道林纸, and 低弹 is 低弹丝."""
        runs = self._segmenter.runs(text)
        if any(word.thing and len(word.text) > 1 for run in runs for word in run.words):
            return None
        for characters in _CHINESE_RUN.finditer(text):
            for noun in sorted(self._lists["left_out"]):
                whole = characters[0] + noun
                if whole[-3:] not in self._things and whole[-4:] not in self._things:
                    continue
                completed = text[: characters.end()] + noun + text[characters.end() :]
                meaning = self._read(completed, self._segmenter)
                if meaning and not meaning.shaped:
                    return attrs.evolve(meaning, exact=False)
        return None

    def _by_last_noun(self, text: str) -> Meaning | None:
        """Most films are plastic and most bags too, but not all: so this is never proposed."""
        characters = _CHINESE_RUN.search(text)
        if characters and not self._lists["wastes"].intersection(characters[0]):
            for name in self._lists["usual"]:
                if name[-1] == characters[0][-1]:
                    return Meaning(self._things[name], exact=False, aside=True)
        return None

    def waste(self, name: str) -> Meaning | None:
        """The class of a waste: hazardous if it says so, and else by the last word that tells.

        What is burnt comes before either, so that inky hazardous waste is not solidified.
        """
        text = key(name[:LONGEST_NAME])
        for denial in self._lists["not_hazardous"]:
            text = text.replace(denial, "")

        mentioned = [word for word in self._wastes if word in text]
        if not mentioned:
            return None
        is_hazardous = not self._lists["hazardous"].isdisjoint(mentioned)

        def weight(word: str) -> tuple[bool, bool, int, int]:
            is_burnt = self._wastes[word].id in self._lists["burnt"]
            end = text.rfind(word) + len(word)
            return is_burnt and is_hazardous, word in self._lists["hazardous"], end, len(word)

        return Meaning(self._wastes[max(mentioned, key=weight)], exact=False)

    def _of_runs(self, read: _RunMeanings, *, is_chinese: bool) -> Meaning | None:
        """The meaning of the main run, with what each of the others adds."""
        outside = [(run, meaning) for run, meaning in read if not run.bracketed]
        if not is_chinese:
            # In English the first phrase is the thing: "hot rolling, steel" is no steel.
            outside = [(run, meaning) for run, meaning in outside if meaning or run.has_unknown][:1]
        understood = [(run, meaning) for run, meaning in outside if meaning]
        if not understood or any(self._is_noun(run) for run, meaning in outside if not meaning):
            return _from_brackets(read)
        main, meaning = min(understood, key=_weakness)
        for run, other in read:
            if run is not main:
                meaning = self._with_run(meaning, run, other)
        if meaning.thing is SHAPE:
            return None
        if any(self._says_waste(run) for run, _ in read):
            return attrs.evolve(meaning, aside=True)
        return meaning

    def _is_noun(self, run: WordRun) -> bool:
        """Whether an unknown run is a noun of its own, as 泵 is in "硫酸 泵"."""
        return run.has_unknown and run.text[-1] in self._lists["noun_endings"]

    def _says_waste(self, run: WordRun) -> bool:
        """Whether the run says that the thing is waste."""
        word = run.words[0].text if run.text.isascii() else run.text
        return word in self._lists["wastes"]

    def _with_run(self, meaning: Meaning, run: WordRun, other: Meaning | None) -> Meaning:
        """What a further run adds, as 水性 does in "油墨(水性)". `other` is that run's meaning."""
        thing = meaning.thing
        joint = self._runs.joint(thing, before=run.text) or self._runs.joint(thing, after=run.text)
        if joint:
            return attrs.evolve(meaning, thing=joint)
        if other and other.thing is not SHAPE:
            return self._with_second_thing(meaning, run, other)
        if other and thing.sort == "material" and not run.bracketed:
            return attrs.evolve(meaning, exact=False, shaped=True)
        if run.has_unknown:
            return meaning.with_doubt(run.quotation)
        return functools.reduce(self._runs.with_known_word, run.words, meaning)

    def _with_second_thing(self, meaning: Meaning, run: WordRun, other: Meaning) -> Meaning:
        thing = meaning.thing
        second = other.thing
        if refined := self._runs.refine(meaning, second):
            if other.doubtful:
                return refined.with_doubt(*other.unread)
            return refined
        if run.bracketed and thing.sort == "family" and second.sort == "substance":
            # "絮凝剂(PAC)" says which; "油墨(甲苯)" only says what is in it.
            is_general = thing.id.endswith(self._rules.agent) or not thing.near
            return other if is_general else meaning
        if thing.id == self._rules.wood and second.id.endswith(self._rules.pulp):
            return other  # The wood is what the pulp is made from.
        is_second_material = thing.sort != "substance" and second.sort == "material"
        if run.text.isascii() and not is_second_material:
            return meaning  # The letters are a code.
        if thing.sort == "substance" and second.sort == "article":
            return meaning  # It is what the substance comes in.
        if not run.bracketed and second.sort in ("family", "article"):
            return other.with_doubt()  # The later noun decides.
        return meaning.with_doubt()


def _weakness(understood: tuple[WordRun, Meaning]) -> tuple[bool, bool]:
    """A single character, and after that a run of letters, is least likely to be the main one."""
    run, _ = understood
    return len(run.text) < 2, run.text.isascii()


def _from_brackets(read: _RunMeanings) -> Meaning | None:
    for run, meaning in read:
        if meaning and run.bracketed and meaning.exact:
            return attrs.evolve(meaning, exact=False, aside=True)
    return None
