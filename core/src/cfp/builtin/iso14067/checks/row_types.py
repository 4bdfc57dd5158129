"""What a name suggests, where no column states it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

import attrs

from cfp.base.problems import Finding
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.base.vocabulary import Term, cached_by_name, vocabulary
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.verdict_evidence import on_count
from cfp.model.cells import ChoiceCell
from cfp.model.checklist import Assessment
from cfp.model.columns import Column, Row, columns_of
from cfp.model.tables.outputs import Output
from cfp.model.taken_names import as_declared

_ASIDE = re.compile(r"\(.*?\)|\[.*?\]|\b(for|with|from|in)\b.*|,.*")
_MOST_NAMED = 8

WATER = vocabulary.term("goods.water")
SEWAGE = vocabulary.term("goods.sewage")
GAS = vocabulary.term("goods.gas")
PRECIOUS = vocabulary.term("goods.precious")
_BATTERY = vocabulary.term("goods.battery")


def is_battery(output: Output) -> bool:
    """Whether a product in kWh is a battery, which is sold by its capacity and is no energy."""
    return bool(_BATTERY.find(output.product))


class Types:
    """Tells what a row is: by its `column` where that is filled in, else by its name.

    A sector uses it to choose a range for a row, and in a `Need`:

        MATERIALS = Types("material", {"yarn": "yarn|thread", "packaging": "tube|box"})
        MATERIALS.of_name("yarn tube")  # "packaging"

    The pattern that matches nearest the name's end wins, since a name's last word says what the
    thing is: core-spun yarn is yarn, and a yarn tube is a tube. A remark in brackets counts only if
    the rest tells nothing. `review` tells the user what was taken from names.

    Args:
        column: The column in which a row can state its type.
        patterns: A `Term`, or a regular expression, for each of that column's values.
        named_by: The column that holds a row's name.
    """

    def __init__(
        self, column: str, patterns: Mapping[str, Term | str], *, named_by: str = "name"
    ) -> None:
        self._column = column
        self._named_by = named_by
        self._patterns = dict(patterns)
        self._remembered_type = cached_by_name(self._read_name)

    def of(self, row: Row) -> str | None:
        """The type, or None where neither the column nor the name tells."""
        return self.stated(row) or self.of_name(getattr(row, self._named_by, ""))

    def stated(self, row: Row) -> str | None:
        """The type that the row's column states."""
        return getattr(row, as_declared(type(row), self._column), None)

    def of_name(self, name: str) -> str | None:
        """The type that a name suggests."""
        return self._remembered_type(name)

    def described(self, row: Row, label: Phrase) -> Phrase:
        """A label for the row's type, which says so where the name gave it."""
        if self.stated(row):
            return label
        return words("sizes.by_name", what=label)

    def usual(self, row: Row, ranges: Mapping[str, Range]) -> Range | None:
        """The range for the row's type, whose `what` says so where the name gave the type."""
        usual = ranges.get(self.of(row) or "")
        if usual is None:
            return None
        return attrs.evolve(usual, what=self.described(row, usual.what))

    def review(self, rule: str, rows: Iterable[Row]) -> Iterator[Finding | Assessment]:
        """The rule's verdict, and a note of what was made of the rows that state no type."""
        rows = list(rows)
        unstated = {getattr(row, self._named_by): row for row in rows if not self.stated(row)}
        if not unstated:
            key = "types_stated" if rows else "types_none"
            yield on_count(rule, key, count=len(rows))
            return
        first = next(iter(unstated.values()))
        column = columns_of(type(first)).get(self._column)
        names = [self._name_with_type(name, column) for name in list(unstated)[:_MOST_NAMED]]
        if len(unstated) > _MOST_NAMED:
            names.append("…")
        title = column.title if column else self._column
        yield words.finding(rule, "note", "rules.type_by_name", names=names, column=title)

    def _name_with_type(self, name: str, column: Column | None) -> Phrase:
        type_name = self.of_name(name)
        label: Phrase | None = None
        if type_name and column and isinstance(column.cell, ChoiceCell):
            label = column.cell.label(type_name)
        return joined(name, label or words("rules.type_unknown"), between=" → ")

    def _read_name(self, name: str) -> str | None:
        whole = unicodedata.normalize("NFKC", name).casefold().strip()
        return self._last_type_in(_ASIDE.sub("", whole).strip()) or self._last_type_in(whole)

    def _last_type_in(self, text: str) -> str | None:
        """Of two words that end together, the longer wins."""
        types_by_rank: dict[tuple[int, int], str] = {}
        for type_name, pattern in self._patterns.items():
            for start, end in _spans(pattern, text):
                types_by_rank.setdefault((end, end - start), type_name)
        if not types_by_rank:
            return None
        return types_by_rank[max(types_by_rank)]


def _spans(pattern: Term | str, text: str) -> list[tuple[int, int]]:
    if isinstance(pattern, Term):
        return [(hint.start, hint.end) for hint in pattern.find_all(text)]
    return [match.span() for match in re.finditer(pattern, text, re.IGNORECASE | re.ASCII)]
