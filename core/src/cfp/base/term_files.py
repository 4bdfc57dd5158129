"""Reading the vocabulary's files, and making a pattern of each entry."""

import functools
import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import tomli

from cfp.base.lazy_patterns import WORD_EDGE, LazyPattern
from cfp.base.text import Text
from cfp.base.usage_errors import MisuseError

CORE_TERMS = Path(__file__).parent.parent / "terms"

_LISTS = ("words", "patterns", "includes", "lookalikes", "examples", "counterexamples")
_FIELDS = (*_LISTS, "en", "zh")
_REFERENCE = re.compile(r"\{([a-z_]+(?:\.\w+)+)\}")
_MASK = "\ufffd"


class TermEntry(NamedTuple):
    """What all folders say of one term."""

    words: tuple[str, ...] = ()
    patterns: tuple[str, ...] = ()
    includes: tuple[str, ...] = ()
    lookalikes: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()
    counterexamples: tuple[str, ...] = ()


class _TermPattern(LazyPattern):
    """Patterns as a term's entry has them, which may name other terms."""

    def __init__(
        self,
        key: str,
        folders: tuple[Path, ...],
        patterns: Iterable[str],
        *,
        words: Sequence[str] = (),
        frame: str = "{}",
    ) -> None:
        super().__init__(*(_expand(pattern, folders) for pattern in patterns), words=words)
        self._key = key
        self._frame = frame

    def compile(self, source: str) -> re.Pattern[str]:
        try:
            return super().compile(self._frame.format(source))
        except re.error as error:
            raise MisuseError(f"The term {self._key!r} has a faulty pattern: {error}") from error


class Matcher:
    """One term, ready to be looked for."""

    def __init__(self, key: str, folders: tuple[Path, ...]) -> None:
        entry = entry_of(key, folders)
        self.words = entry.words
        self.pattern = _TermPattern(key, folders, entry.patterns, words=entry.words)
        self.lookalikes = _TermPattern(key, folders, entry.lookalikes)

    def mask_lookalikes(self, name: str) -> str:
        """The name with its lookalikes blotted out, and all else in its place."""
        if not self.lookalikes.patterns:
            return name
        return _blot_out(self.lookalikes, name)


@functools.cache
def matcher_of(key: str, own: tuple[Path, ...], in_force: tuple[Path, ...]) -> Matcher:
    """Read a term when it is first used: most studies need few terms."""
    return Matcher(key, tuple(dict.fromkeys((*own, *in_force))))


class Endings:
    """Finds a term at the end of a name."""

    def __init__(self, key: str, folders: tuple[Path, ...]) -> None:
        entry = entry_of(key, folders)
        spellings = {word.lower() for word in entry.words}
        for phrase in [word for word in spellings if " " in word]:
            spellings.update((phrase.replace(" ", "-"), phrase.replace(" ", "")))
        self._words = tuple(spellings)
        self._pattern = _TermPattern(key, folders, entry.patterns, frame="(?:{})$")
        self._lookalikes = _TermPattern(key, folders, entry.lookalikes)

    def length_in(self, name: str) -> int:
        """The length of its longest word that ends the name, or 0."""
        length = self._unmasked_length(name)
        if length and self._lookalikes.patterns:
            return self._unmasked_length(_blot_out(self._lookalikes, name))
        return length

    def _unmasked_length(self, name: str) -> int:
        lengths = [0]
        if self._pattern.patterns:
            match = self._pattern.for_text(name).search(name)
            if match:
                lengths.append(len(match[0]))
        lower = name.lower()
        if lower.endswith(self._words):
            lengths += [len(word) for word in self._words if _ends_in_word(lower, word)]
        return max(lengths)


def _blot_out(pattern: LazyPattern, name: str) -> str:
    return pattern.for_text(name).sub(lambda match: _MASK * len(match[0]), name)


def _ends_in_word(name: str, word: str) -> bool:
    """An English word must not be the end of a longer one."""
    if not name.endswith(word):
        return False
    joint = name[-len(word) - 1 :][:2]  # The character before the word, and the word's first.
    return name == word or not (joint.isascii() and joint.isalnum())


@functools.cache
def endings_of(key: str, in_force: tuple[Path, ...]) -> Endings:
    """One of the core's terms, made ready to be found at the end of names."""
    return Endings(key, tuple(dict.fromkeys((CORE_TERMS, *in_force))))


@functools.cache
def entry_of(key: str, folders: tuple[Path, ...]) -> TermEntry:
    """A term, with the words, patterns and lookalikes of those that it includes."""
    lists: dict[str, list[str]] = {name: [] for name in _LISTS}
    for table in _tables(key, folders):
        for name in _LISTS:
            lists[name] += table.get(name, ())
    for other in lists["includes"]:
        included = entry_of(other, folders)
        lists["words"] += included.words
        lists["patterns"] += included.patterns
        lists["lookalikes"] += included.lookalikes
    return TermEntry(**{name: tuple(dict.fromkeys(items)) for name, items in lists.items()})


def meaning_of(key: str, folders: tuple[Path, ...]) -> Text:
    """What a finding calls a term, in both languages."""
    for table in _tables(key, folders):
        if "en" in table and "zh" in table:
            return Text(table["en"], table["zh"])
    raise MisuseError(f"The term {key!r} is an option of a choice, so it needs `en` and `zh`")


def keys_in(folder: Path) -> list[str]:
    """Every term that a folder has an entry for."""
    return [key for file in sorted(folder.glob("*.toml")) for key in keys_of_file(file)]


def keys_of_file(file: Path) -> list[str]:
    """Every term that one file has an entry for."""
    return list(_keys(file.stem, _read(file.parent, file.stem)))


def _keys(prefix: str, table: dict[str, Any]) -> Iterable[str]:
    if any(not isinstance(value, dict) for value in table.values()):
        yield prefix
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _keys(f"{prefix}.{name}", value)


def _tables(key: str, folders: tuple[Path, ...]) -> list[dict[str, Any]]:
    """The term's table in each folder that has one, without the tables of terms below it."""
    topic, *names = key.split(".")
    tables = []
    for folder in folders:
        table = _read(folder, topic)
        for name in names:
            table = table.get(name, {})
        fields = {name: value for name, value in table.items() if not isinstance(value, dict)}
        for name, value in fields.items():
            if name not in _FIELDS or isinstance(value, list) != (name in _LISTS):
                lists = ", ".join(_LISTS)
                raise MisuseError(f"{key!r} in {folder} has {name!r}, but its lists are {lists}")
        if fields:
            tables.append(fields)
    if not tables:
        raise MisuseError(f"No {topic}.toml in {', '.join(map(str, folders))} has the term {key!r}")
    return tables


@functools.cache
def _read(folder: Path, topic: str) -> dict[str, Any]:
    file = folder / f"{topic}.toml"
    if not file.is_file():
        return {}
    return tomli.loads(file.read_text("utf-8"))


def _expand(pattern: str, folders: tuple[Path, ...]) -> str:
    """Put each term that a pattern names, as in `{sums.total}`, in the place of its name."""

    def source_of_term(reference: re.Match[str]) -> str:
        return f"(?:{matcher_of(reference[1], folders, ()).pattern.source})"

    return _REFERENCE.sub(source_of_term, pattern.replace(r"\b", WORD_EDGE))
