"""Reading the vocabulary's files, and making one regular expression of each entry."""

import functools
import re
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import attrs
import tomli

from cfp.base.text import Text
from cfp.base.usage_errors import MisuseError

CORE_TERMS = Path(__file__).parent.parent / "terms"

_LISTS = ("words", "patterns", "includes", "lookalikes", "examples", "counterexamples")
_FIELDS = (*_LISTS, "en", "zh")
_REFERENCE = re.compile(r"\{([a-z_]+(?:\.\w+)+)\}")
_EDGE = r"(?a:\b)"
"""Where an English word ends, even if Chinese follows with no space, as in PET瓶."""
_MASK = "\ufffd"
_NOTHING = "(?!)"


@attrs.frozen
class TermEntry:
    """What all folders say of one term."""

    words: tuple[str, ...] = ()
    patterns: tuple[str, ...] = ()
    includes: tuple[str, ...] = ()
    lookalikes: tuple[str, ...] = ()
    examples: tuple[str, ...] = ()
    counterexamples: tuple[str, ...] = ()


@attrs.frozen
class Matcher:
    """One term, compiled."""

    words: tuple[str, ...]
    pattern: re.Pattern[str]
    lookalikes: re.Pattern[str] | None

    def mask_lookalikes(self, name: str) -> str:
        """The name with its lookalikes blotted out, and all else in its place."""
        if self.lookalikes is None:
            return name
        return _blot_out(self.lookalikes, name)


@functools.cache
def matcher_of(key: str, own: tuple[Path, ...], in_force: tuple[Path, ...]) -> Matcher:
    """Compile a term when it is first used: most studies need few terms, and compiling is slow."""
    folders = tuple(dict.fromkeys((*own, *in_force)))
    entry = entry_of(key, folders)
    pattern = _compile(key, _source(entry, folders))
    lookalikes = None
    if entry.lookalikes:
        lookalikes = _compile(key, _any_of(entry.lookalikes, folders))
    return Matcher(entry.words, pattern, lookalikes)


class Endings:
    """Finds a term at the end of a name. Its plain words need no compiling, which is slow."""

    def __init__(self, key: str, folders: tuple[Path, ...]) -> None:
        self._key = key
        self._folders = folders
        self._entry = entry_of(key, folders)
        spellings: set[str] = set()
        for word in self._entry.words:
            spellings.update(word.lower().replace(" ", gap) for gap in (" ", "-", ""))
        self._words = tuple(spellings)
        self._patterns = self._compile_any_of(self._entry.patterns, "(?:{})$")

    def length_in(self, name: str) -> int:
        """The length of its longest word that ends the name, or 0."""
        length = self._unmasked_length(name)
        if length and self._lookalikes:
            return self._unmasked_length(_blot_out(self._lookalikes, name))
        return length

    @functools.cached_property
    def _lookalikes(self) -> re.Pattern[str] | None:
        return self._compile_any_of(self._entry.lookalikes, "{}")

    def _compile_any_of(self, patterns: tuple[str, ...], frame: str) -> re.Pattern[str] | None:
        source = _any_of(patterns, self._folders)
        if not source:
            return None
        return _compile(self._key, frame.format(source))

    def _unmasked_length(self, name: str) -> int:
        match = self._patterns and self._patterns.search(name)
        lengths = [0]
        if match:
            lengths.append(len(match[0]))
        lower = name.lower()
        if lower.endswith(self._words):
            lengths += [len(word) for word in self._words if _ends_in_word(lower, word)]
        return max(lengths)


def _blot_out(pattern: re.Pattern[str], name: str) -> str:
    return pattern.sub(lambda match: _MASK * len(match[0]), name)


def _ends_in_word(name: str, word: str) -> bool:
    """An English word must not be the end of a longer one."""
    if not name.endswith(word):
        return False
    joint = name[-len(word) - 1 :][:2]  # The character before the word, and the word's first.
    return name == word or not (joint.isascii() and joint.isalnum())


@functools.cache
def endings_of(key: str, in_force: tuple[Path, ...]) -> Endings:
    """One of the core's terms, made ready to be tables at the end of names."""
    return Endings(key, tuple(dict.fromkeys((CORE_TERMS, *in_force))))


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
    return list(_keys(file.stem, _read(file)))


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
        table = _read(folder / f"{topic}.toml")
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
def _read(file: Path) -> dict[str, Any]:
    if not file.is_file():
        return {}
    return tomli.loads(file.read_text("utf-8"))


def _source(entry: TermEntry, folders: tuple[Path, ...]) -> str:
    # Of two words that begin alike, the longer must be tried first.
    longest_first = sorted(entry.words, key=len, reverse=True)
    patterns = [_expand(pattern, folders) for pattern in entry.patterns]
    return "|".join([*patterns, *map(_word_pattern, longest_first)]) or _NOTHING


def _any_of(patterns: Iterable[str], folders: tuple[Path, ...]) -> str:
    return "|".join(_expand(pattern, folders) for pattern in patterns)


def _expand(pattern: str, folders: tuple[Path, ...]) -> str:
    """Put each term that a pattern names, as in `{sums.total}`, in the place of its name."""

    def source_of_term(reference: re.Match[str]) -> str:
        return f"(?:{_source(entry_of(reference[1], folders), folders)})"

    return _REFERENCE.sub(source_of_term, pattern.replace(r"\b", _EDGE))


def _word_pattern(word: str) -> str:
    """A space in a word may be a hyphen, or be left out."""
    pattern = "[ -]?".join(map(re.escape, word.split(" ")))
    if word[0].isascii() and word[0].isalnum():
        pattern = _EDGE + pattern
    if word[-1].isascii() and word[-1].isalnum():
        pattern += _EDGE
    return pattern


def _compile(key: str, source: str) -> re.Pattern[str]:
    try:
        return re.compile(source, re.IGNORECASE)
    except re.error as error:
        raise MisuseError(f"The term {key!r} has a faulty pattern: {error}") from error
