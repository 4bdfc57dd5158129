"""The one place where meaning is guessed from names. The words are data, in `terms/*.toml`."""

import contextlib
import contextvars
import enum
import functools
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Generic, TypeVar

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Finding, Level, Place
from cfp.base.term_files import CORE_TERMS, Matcher, endings_of, matcher_of, meaning_of
from cfp.base.text import Phrase
from cfp.base.translations import words

E = TypeVar("E", bound=enum.Enum)
T = TypeVar("T")

_NAMES_REMEMBERED = 16384

_in_force: contextvars.ContextVar[tuple[Path, ...]] = contextvars.ContextVar("terms", default=())
"""The folders whose words are added to every term, such as that of the standard that is running."""


@frozen
class Hint:
    """A word that a `Term` found in a name.

    A hint may raise, spare or word a finding, and never changes a figure. That takes a `Guess`.

    Attributes:
        term: The key of the term.
        word: The word, as the user typed it.
        start: The index in the name at which it starts.
        end: The index just after it.
    """

    term: str
    word: str
    start: int
    end: int


@frozen
class Term:
    """The words for one thing, to be looked for in users' names. `Vocabulary.term` gives it.

    Case does not count. Give `name_key(name)` where spaces should not count either.

    Attributes:
        key: Its key, such as `sums.total`.
    """

    key: str
    _folders: tuple[Path, ...] = attrs.field(repr=False)

    def find(self, name: str) -> Hint | None:
        """The first of its words anywhere in the name."""
        matcher = self._matcher()
        masked = matcher.mask_lookalikes(name)
        return self._hint(name, matcher.pattern.for_text(masked).search(masked))

    def find_all(self, name: str) -> list[Hint]:
        """Each of its words in the name, from left to right."""
        matcher = self._matcher()
        masked = matcher.mask_lookalikes(name)
        spans = (match.span() for match in matcher.pattern.for_text(masked).finditer(masked))
        return [Hint(self.key, name[start:end], start, end) for start, end in spans]

    def whole(self, name: str) -> Hint | None:
        """A hint where the whole name is one of its words, and else None."""
        matcher = self._matcher()
        masked = matcher.mask_lookalikes(name)
        return self._hint(name, matcher.pattern.for_text(masked).fullmatch(masked))

    def removed_from(self, name: str, *, leaving: str = "") -> str:
        """The name with `leaving` in place of each of its words."""
        for hint in reversed(self.find_all(name)):
            name = name[: hint.start] + leaving + name[hint.end :]
        return name

    @property
    def words(self) -> tuple[str, ...]:
        """Its plain words, without its patterns."""
        return self._matcher().words

    def _matcher(self) -> Matcher:
        return matcher_of(self.key, self._folders, _in_force.get())

    def _hint(self, name: str, match: re.Match[str] | None) -> Hint | None:
        if match is None:
            return None
        return Hint(self.key, name[match.start() : match.end()], match.start(), match.end())


@frozen
class Guess(Generic[T]):
    """What a name seems to mean, where that changes a figure. `TermChoice.guess` gives it.

    Only `accept` gives up the value, and it leaves a finding, so no figure rests on a name unseen.

    Attributes:
        name: The name, as the user typed it.
        word: The part of the name that decided.
        meaning: What the finding says that it was taken for.
    """

    name: str
    word: str
    meaning: Phrase
    _value: T = attrs.field(repr=False)

    def accept(
        self,
        report: Callable[[Finding], object],
        at: Place | None,
        *,
        level: Level = "note",
        rule: str = "name.kind",
        remedy: Phrase = "",
    ) -> T:
        """Hand `report`, such as `ledger.append`, a finding that the name decided; then the value.

        Keep the note where the guess is near certain. `remedy` names the cell that would settle it.
        """
        values = {"name": self.name, "word": self.word, "meaning": self.meaning}
        report(Finding(rule, level, words("guesses.by_name", **values), remedy, at))
        return self._value

    def __bool__(self) -> bool:
        raise TypeError("A guess is neither true nor false: compare it with None, then accept it.")


@frozen
class TermChoice(Generic[E]):
    """Several terms, of which a name may pick one. `Vocabulary.choice` gives it.

    Use it in place of a `Term` where the answer changes a figure, as steam or hot water does.

    Attributes:
        key: The key under which each option has its entry.
    """

    key: str
    _options: type[E]
    _folders: tuple[Path, ...] = attrs.field(repr=False)

    def guess(self, name: str) -> Guess[E] | None:
        """The first option, in the order of the enum, that has a word in the name."""
        for option in self._options:
            key = f"{self.key}.{option.value}"
            hint = Term(key, self._folders).find(name)
            if hint is not None:
                meaning = meaning_of(key, (*self._folders, *_in_force.get()))
                return Guess(name, hint.word, meaning, option)
        return None


@frozen
class Vocabulary:
    """The words by which users' names are understood: the core's, and those in a plugin's folder.

    The key `sums.total` is the entry `[total]` in `sums.toml`. An entry may have:

    - `words`: plain text. Chinese counts anywhere in a name, English only as a whole word.
    - `patterns`: regular expressions, in which `{sums.total}` stands for that term.
    - `includes`: other terms, all of whose words are its own too.
    - `lookalikes`: words or patterns that only look like it, as 水泥 looks like water.
    - `examples` and `counterexamples`: names in which it must, or must not, be found.
    - `en` and `zh`: what a finding calls it, if it is an option of a choice.

    An entry under a key of the core's adds to the core's. A file is read when it is first needed.

    Attributes:
        folder: The plugin's folder of TOML files. None for the core's words alone.
    """

    folder: Path | None = None

    def term(self, key: str) -> Term:
        """The term with this key. It gives hints, which decide no figure."""
        return Term(key, self.folders)

    def choice(self, key: str, options: type[E]) -> TermChoice[E]:
        """A choice, which gives guesses. Each value of the enum names an entry under `key`."""
        return TermChoice(key, options, self.folders)

    def in_force(self) -> contextlib.AbstractContextManager[None]:
        """Meanwhile the core's own rules know this folder's words too.

        A standard need not call it: its `vocabulary` is in force while its hooks run.
        """
        if self.folder is None or self.folder in _in_force.get():
            return contextlib.nullcontext()
        return _with_folder_in_force(self.folder)

    @property
    def folders(self) -> tuple[Path, ...]:
        """Where its files are, the core's first."""
        if self.folder is None:
            return (CORE_TERMS,)
        return (CORE_TERMS, self.folder)


def by_last_word(name: str, topic: str, terms: Iterable[str]) -> str | None:
    """The core's term that ends the name. Of two the longer word wins, as 不锈钢 does over 钢."""
    folders = _in_force.get()
    lengths = {term: endings_of(f"{topic}.{term}", folders).length_in(name) for term in terms}
    longest = max(lengths, key=lengths.__getitem__)
    return longest if lengths[longest] else None


def cached_by_name(read: Callable[[str], T]) -> Callable[[str], T]:
    """A cache for a function of a name. Under another standard's words, the name is read anew."""

    @functools.lru_cache(maxsize=_NAMES_REMEMBERED)
    def cached(name: str, folders: tuple[Path, ...]) -> T:
        # `folders` is here only to be part of the cache's key.
        return read(name)

    @functools.wraps(read)
    def with_words_in_force(name: str) -> T:
        return cached(name, _in_force.get())

    return with_words_in_force


@contextlib.contextmanager
def _with_folder_in_force(folder: Path) -> Iterator[None]:
    token = _in_force.set((*_in_force.get(), folder))
    try:
        yield
    finally:
        _in_force.reset(token)


vocabulary = Vocabulary()
