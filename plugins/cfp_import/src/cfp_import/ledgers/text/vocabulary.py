"""The words of ledgers. `lines.total` is the entry `[total]` of `terms/ledger_lines.toml`."""

import functools
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path

from cfp.sector import Vocabulary

_VOCABULARY = Vocabulary(Path(__file__).parent.with_name("terms"))
_SYNTAX = tomllib.loads(Path(__file__).with_name("syntax.toml").read_text("utf-8"))
_SIMPLIFIED = str.maketrans(_SYNTAX["spellings"]["traditional"], _SYNTAX["spellings"]["simplified"])
_REFERENCE = re.compile(r"(?<!\?P)<(\w+)>")


@functools.lru_cache(maxsize=65536)
def word_in(key: str, text: str) -> str:
    """Find the first word of the term in the text, as the text spells it. Blank if none is."""
    hint = _VOCABULARY.term(f"ledger_{key}").find(to_simplified(text))
    if not hint:
        return ""
    return text[hint.start : hint.end]


def mentions(key: str, text: str) -> bool:
    """Whether a word of the term is anywhere in the text."""
    return bool(word_in(key, text))


def mentions_any(keys: Iterable[str], text: str) -> bool:
    """Whether a word of any of these terms is in the text."""
    return any(word_in(key, text) for key in keys)


@functools.lru_cache(maxsize=16384)
def spells(key: str, text: str) -> bool:
    """Whether the whole text is one word of the term."""
    return _VOCABULARY.term(f"ledger_{key}").whole(to_simplified(text)) is not None


def without(key: str, text: str, *, leaving: str = "") -> str:
    """Take each word of the term out of the text, and put `leaving` in its place."""
    if not mentions(key, text):
        return text
    for hint in reversed(_VOCABULARY.term(f"ledger_{key}").find_all(to_simplified(text))):
        text = text[: hint.start] + leaving + text[hint.end :]
    return text


def to_simplified(text: str) -> str:
    """Turn the traditional characters of ledgers' words into their simplified forms."""
    return text.translate(_SIMPLIFIED)


def words_of(key: str) -> frozenset[str]:
    """The words of a term that has no patterns."""
    return frozenset(_VOCABULARY.term(f"ledger_{key}").words)


def spelling(key: str) -> str:
    """A word that the importer itself writes, from `syntax.toml`."""
    return str(_SYNTAX["spellings"][key])


@functools.cache
def syntax(key: str) -> re.Pattern[str]:
    """A pattern of `syntax.toml`, whose groups take a text apart."""
    source = _REFERENCE.sub(lambda name: syntax(name[1]).pattern, _SYNTAX["patterns"][key])
    return re.compile(source, re.IGNORECASE)
