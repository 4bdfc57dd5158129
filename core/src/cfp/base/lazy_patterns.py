"""Regular expressions that are compiled only as far as they are needed.

Compiling one takes as long as matching a thousand names with it. A small study has a few dozen
names, and nearly all of cfp's patterns and words have nothing to do with any of them.
"""

import functools
import re
from collections.abc import Sequence

from cfp.base.needed_text import Needs, has_needs, needs_of, without_case

WORD_EDGE = r"(?a:\b)"
"""Where an English word ends, even if Chinese follows with no space, as in PET瓶."""

_NOTHING = "(?!)"
_NEVER_MATCHES = re.compile(_NOTHING)
_TEXTS_BEFORE_COMPILING_ALL = 64
"""From about here on, choosing for each text costs more than compiling everything once."""


class LazyPattern:
    """Any of some patterns, or else of some plain words, in any case.

    Attributes:
        patterns: Regular expressions, in the order in which they are tried.
        words: Plain text, as `word_pattern` reads it.
    """

    def __init__(self, *patterns: str, words: Sequence[str] = ()) -> None:
        self.patterns = patterns
        # Of two words that begin alike, the longer must be tried first.
        self.words = sorted(words, key=len, reverse=True)
        self._texts_met = 0

    def for_text(self, text: str) -> re.Pattern[str]:
        """A pattern that matches in this text just as `whole` does. Use it on no other text."""
        if self._texts_met >= _TEXTS_BEFORE_COMPILING_ALL or self._needs is None:
            return self.whole
        self._texts_met += 1
        plain = without_case(text)
        patterns = [source for source, needs in self._needs if has_needs(plain, needs)]
        words = [word for word, start in self._word_starts if start in plain]
        if not patterns and not words:
            return _NEVER_MATCHES
        return self.compile(_any_of(patterns, words))

    def sub(self, replacement: str, text: str) -> str:
        """As `re.sub`. `replacement` may name groups only if there is just one pattern."""
        pattern = self.for_text(text)
        if pattern is _NEVER_MATCHES:
            return text
        return pattern.sub(replacement, text)

    @property
    def source(self) -> str:
        """One regular expression for all of its patterns and words."""
        return _any_of(self.patterns, self.words)

    @functools.cached_property
    def whole(self) -> re.Pattern[str]:
        """All of it, compiled."""
        return self.compile(self.source)

    def compile(self, source: str) -> re.Pattern[str]:
        """Compile all of it, or some."""
        return re.compile(source, re.IGNORECASE)

    @functools.cached_property
    def _needs(self) -> list[tuple[str, Needs]] | None:
        """Each pattern with what it needs. None unless that is known of all."""
        patterns = []
        for source in self.patterns:
            needs = needs_of(source)
            if needs is None:
                return None
            patterns.append((source, needs))
        return patterns

    @functools.cached_property
    def _word_starts(self) -> list[tuple[str, str]]:
        """Each word with its text up to the first space, which is all that a name must spell so."""
        return [(word, without_case(word.partition(" ")[0])) for word in self.words]


def word_pattern(word: str) -> str:
    """English counts only as a whole word. A space in a word may be a hyphen, or be left out."""
    pattern = "[ -]?".join(map(re.escape, word.split(" ")))
    if word[0].isascii() and word[0].isalnum():
        pattern = WORD_EDGE + pattern
    if word[-1].isascii() and word[-1].isalnum():
        pattern += WORD_EDGE
    return pattern


def _any_of(patterns: Sequence[str], words: Sequence[str]) -> str:
    return "|".join([*patterns, *map(word_pattern, words)]) or _NOTHING
