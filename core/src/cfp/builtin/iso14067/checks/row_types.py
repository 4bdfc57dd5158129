"""What a name suggests, where no column states it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

import attrs

from cfp.base.problems import Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.base.vocabulary import Term, remembered, vocabulary
from cfp.model.cells import ChoiceCell
from cfp.model.checklist import Assessment, Examined
from cfp.model.columns import Row, columns_of
from cfp.model.tables.outputs import Output
from cfp.model.taken_names import as_declared

if TYPE_CHECKING:
    from cfp.builtin.iso14067.checks.norms import Range

_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|\b(for|with|from|in)\b.*|,.*")
_MOST_NAMED = 8


WATER = vocabulary.term("goods.water")
SEWAGE = vocabulary.term("goods.sewage")
GAS = vocabulary.term("goods.gas")
PRECIOUS = vocabulary.term("goods.precious")
_STORE = vocabulary.term("goods.battery")


def is_store(output: Output) -> bool:
    """Whether a product in kWh is a battery, which is sold by its capacity and is no energy."""
    return bool(_STORE.find(output.product))


class Types:
    """Tells what a row is: by its `column` where that is filled in, else by its name.

    `patterns` has a `Term`, or a regular expression, for each of the column's values. The one that
    matches nearest the name's end wins, since a name's last word says what the thing is: core-spun
    yarn is yarn, and a yarn tube is a tube. A remark in brackets counts only if the rest tells
    nothing.
    """

    def __init__(
        self, column: str, patterns: Mapping[str, Term | str], *, named_by: str = "name"
    ) -> None:
        self._column, self._named_by = column, named_by
        self._patterns = dict(patterns)
        self._told = remembered(self._tell)

    def of(self, row: Row) -> str | None:
        """The type, or None where neither the column nor the name tells."""
        return self.stated(row) or self.of_name(getattr(row, self._named_by, ""))

    def stated(self, row: Row) -> str | None:
        """The type that the row's column states."""
        return getattr(row, as_declared(type(row), self._column), None)

    def of_name(self, name: str) -> str | None:
        """The type that a name suggests."""
        return self._told(name)

    def described(self, row: Row, label: Phrase) -> Phrase:
        """A label for the row's type, which says so where the name gave it."""
        return label if self.stated(row) else words("sizes.by_name", what=label)

    def usual(self, row: Row, ranges: Mapping[str, "Range"]) -> "Range | None":
        """The range for the row's type, whose `what` says so where the name gave the type."""
        found = ranges.get(self.of(row) or "")
        return found and attrs.evolve(found, what=self.described(row, found.what))

    def review(self, rule: str, rows: Iterable[Row]) -> Iterator[Finding | Assessment]:
        """The rule's verdict, and a note of what was made of the rows that state no type."""
        every = list(rows)
        unstated = {getattr(row, self._named_by): row for row in every if not self.stated(row)}
        if not unstated:
            basis = words("bases.types_stated" if every else "bases.types_none", count=len(every))
            yield Assessment.of(rule, basis, Examined(len(every)), otherwise="not_applicable")
            return
        first = next(iter(unstated.values()))
        column = columns_of(type(first)).get(self._column)
        cell = column.cell if column else None

        def told(name: str) -> Phrase:
            kind = self.of_name(name)
            label = cell.label(kind) if kind and isinstance(cell, ChoiceCell) else None
            return joined(name, label or words("checks.type_unknown"), between=" → ")

        names = [*map(told, list(unstated)[:_MOST_NAMED]), *("…",)[: len(unstated) > _MOST_NAMED]]
        title = column.title if column else self._column
        yield words.finding(rule, "note", "checks.type_by_name", names=names, column=title)

    def _tell(self, name: str) -> str | None:
        whole = unicodedata.normalize("NFKC", name).casefold().strip()
        for text in (_ASIDE.sub("", whole).strip(), whole):
            found = [
                (end, end - start, key)
                for key, pattern in self._patterns.items()
                for start, end in _spans(pattern, text)
            ]
            if found:
                return max(found, key=lambda one: one[:2])[2]
        return None


def _spans(pattern: Term | str, text: str) -> list[tuple[int, int]]:
    if isinstance(pattern, Term):
        return [(hint.start, hint.end) for hint in pattern.find_all(text)]
    return [match.span() for match in re.finditer(pattern, text, re.IGNORECASE | re.ASCII)]
