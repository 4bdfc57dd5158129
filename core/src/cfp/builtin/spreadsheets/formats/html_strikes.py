"""Which text of a web page is struck out."""

import re
from collections.abc import Iterable

_STRIKING_TAGS = frozenset(["s", "del", "strike"])
_TAGS_WITHOUT_END = frozenset(["br", "hr", "img", "input", "wbr"])
_LINE_THROUGH = re.compile(r"(?i)line-through(?![-\w]*\s*:\s*none)")
_CLASS_SELECTOR = re.compile(r"\.([\w-]+)")


class StrikeTracker:
    """Follows the tags within a cell, to tell whether the text at hand is struck out."""

    def __init__(self) -> None:
        self._striking_classes: set[str] = set()
        # The outermost tag that strikes, and those opened within it.
        self._open_tags: list[str] = []

    @property
    def is_striking(self) -> bool:
        return bool(self._open_tags)

    def read_style_sheet(self, css: str) -> None:
        for rule in css.split("}"):
            selectors, _, declarations = rule.rpartition("{")
            if _LINE_THROUGH.search(declarations):
                self._striking_classes.update(_CLASS_SELECTOR.findall(selectors))

    def start_cell(self) -> None:
        """A tag that is left open ends with its cell."""
        self._open_tags.clear()

    def open_tag(self, tag: str, attributes: Iterable[tuple[str, str | None]]) -> None:
        if tag in _TAGS_WITHOUT_END:
            return
        if self._open_tags or tag in _STRIKING_TAGS or self._has_striking_style(attributes):
            self._open_tags.append(tag)

    def close_tag(self, tag: str) -> None:
        """Close the innermost tag of this name, and any that were left open within it."""
        if tag in self._open_tags:
            while self._open_tags.pop() != tag:
                pass

    def _has_striking_style(self, attributes: Iterable[tuple[str, str | None]]) -> bool:
        for name, value in attributes:
            if not value:
                continue
            if name == "style" and _LINE_THROUGH.search(value):
                return True
            if name == "class" and self._striking_classes.intersection(value.split()):
                return True
        return False
