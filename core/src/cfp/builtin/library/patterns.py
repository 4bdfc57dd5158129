"""Patterns for the words in users' names."""

import functools
import re


class Pattern:
    """A regular expression that ignores case.

    It is compiled when first used: most studies need few, and each is slow to compile.
    """

    def __init__(self, source: str) -> None:
        self._source = source

    @functools.cached_property
    def _compiled(self) -> re.Pattern[str]:
        return re.compile(self._source, re.IGNORECASE)

    def search(self, text: str) -> re.Match[str] | None:
        """As `re.search`."""
        return self._compiled.search(text)

    def fullmatch(self, text: str) -> re.Match[str] | None:
        """As `re.fullmatch`."""
        return self._compiled.fullmatch(text)

    def removed_from(self, text: str) -> str:
        """The text without any match."""
        return self._compiled.sub("", text)
