"""Cutting a name into known words, and into the phrases that its punctuation makes."""

import re
from collections.abc import Iterator, Mapping, Sequence
from operator import attrgetter
from typing import Literal, NamedTuple, TypeAlias

import attrs

from cfp.builtin.matching.search.patterns import shipped_patterns
from cfp.builtin.matching.search.spelling import has_chinese
from cfp.builtin.matching.search.vocabulary import KnownThing, shipped_vocabulary

WordRole: TypeAlias = Literal["thing", "harmless", "recycled", "form", "shape", "code", "unknown"]

_LONGEST_WORD = 16
_TOKEN = re.compile(r"[a-z]+|\d+(?:\.\d+)?|[\u3400-\u9fff]")
_HYPHENATED_NUMBER = re.compile(r"-\d")
_STOPS = re.compile(r"(?P<opens>[(\[{【〔<《])|(?P<closes>[)\]}】〕>》])|[,;/、|:+&]")
_KNOWN_COST = 2
_STRAY_COST = 3
"""A token that is in no known word costs more than a whole word, so that few are left over."""
_LISTED_ROLES: tuple[WordRole, ...] = ("recycled", "form", "shape", "harmless")


class Word(NamedTuple):
    """A piece of a name, with the part that it plays and the thing that it names, if any."""

    text: str
    role: WordRole
    thing: KnownThing | None = None

    @property
    def chinese(self) -> bool:
        return not self.text.isascii()


@attrs.frozen
class WordRun:
    """Words that stand together, so that the last noun among them says what the thing is."""

    words: tuple[Word, ...]
    bracketed: bool

    @property
    def text(self) -> str:
        return "".join(word.text for word in self.words if word.role != "code")

    @property
    def quotation(self) -> str:
        """The run as a message quotes it."""
        if not self.text.isascii():
            return self.text
        return " ".join(word.text for word in self.words if word.role != "code")

    @property
    def has_unknown(self) -> bool:
        return any(word.role == "unknown" for word in self.words)


class _LastWord(NamedTuple):
    """A last word for the tokens so far: the first of its tokens, and the cost of all words."""

    cost: int
    start: int
    word: Word


@attrs.frozen
class Segmenter:
    """Cuts names into the words that it knows."""

    known: Mapping[str, Word]
    backwards: bool = False
    """Whether to take the longest word from the end each time, instead of the fewest words."""

    def runs(self, name: str) -> list[WordRun]:
        """The runs of a name in its plain spelling."""
        is_chinese = has_chinese(name)
        # With a stop at the end, the last part needs no case of its own.
        name = shipped_patterns().measure.sub(" ", name) + ","
        runs: list[WordRun] = []
        depth = 0
        start = 0
        for stop in _STOPS.finditer(name):
            for words in self._split(name[start : stop.start()], is_chinese=is_chinese):
                if words:
                    runs.append(WordRun(words, bracketed=depth > 0))
            if stop["opens"]:
                depth += 1
            elif stop["closes"] and depth:
                depth -= 1
            start = stop.end()
        return runs

    def _split(self, part: str, *, is_chinese: bool) -> Iterator[tuple[Word, ...]]:
        """In Chinese a space or a hyphen ends a run, unless a known word spans it."""
        tokens = list(_TOKEN.finditer(part))
        run: list[Word] = []
        grade = shipped_vocabulary().rules.grade
        for _, start, word in self._words(tokens, is_chinese=is_chinese):
            follows_gap = start > 0 and tokens[start - 1].end() < tokens[start].start()
            stands_apart = follows_gap and word.role not in ("shape", "form")
            # What follows a size or a code describes the thing, as in "DTY 75D轻网".
            is_description = word.role == "unknown" and _ends_in_code(run)
            if is_chinese and (is_description or stands_apart):
                yield tuple(run)
                run = []
            if run and word.chinese and run[-1].chinese and word.role == run[-1].role == "unknown":
                word = Word(run.pop().text + word.text, "unknown")
            if word.text == grade and len(run) == 1 and not follows_gap:
                run.clear()  # 涤纶级 is a grade, and no polyester.
            run.append(word)
        yield tuple(run)

    def _words(self, tokens: list[re.Match[str]], *, is_chinese: bool) -> list[_LastWord]:
        """The fewest words with the least left unknown. In a tie the last word is the longer."""
        texts = [token[0] for token in tokens]
        # Dynamic programming: these hold the best cutting of the first 0, 1, 2... tokens.
        costs = [0]
        cuttings: list[list[_LastWord]] = [[]]
        for end in range(1, len(texts) + 1):
            options = []
            for start in range(max(0, end - _LONGEST_WORD), end):
                if word := self.known.get("".join(texts[start:end])):
                    options.append(_LastWord(costs[start] + _KNOWN_COST, start, word))
            last = end - 1
            stray = Word(texts[last], _stray_role(tokens[last], is_chinese=is_chinese))
            options.append(_LastWord(costs[last] + _STRAY_COST, last, stray))
            best = options[0]  # The longest word.
            if not self.backwards:
                best = min(options, key=attrgetter("cost"))
            costs.append(best.cost)
            cuttings.append([*cuttings[best.start], best])
        return cuttings[-1]


def known_words(
    things: Mapping[str, KnownThing], lists: Mapping[str, frozenset[str]]
) -> dict[str, Word]:
    """A word that has several roles is a thing, or else takes the first of `_LISTED_ROLES`."""
    listed = {text: Word(text, role) for role in reversed(_LISTED_ROLES) for text in lists[role]}
    return listed | {text: Word(text, "thing", thing) for text, thing in things.items()}


def _ends_in_code(run: Sequence[Word]) -> bool:
    return bool(run) and run[-1].role == "code" and any(word.thing for word in run)


def _stray_role(token: re.Match[str], *, is_chinese: bool) -> WordRole:
    """Numbers, and letters that are few or lead to a number, are a size, a grade or a code."""
    if not token[0].isascii():
        return "unknown"
    around = token.string[max(0, token.start() - 1) : token.end() + 1]
    if any(character.isdigit() for character in around) or len(token[0]) < 3:
        return "code"
    if is_chinese and _HYPHENATED_NUMBER.match(token.string, token.end()):
        return "code"
    return "unknown"
