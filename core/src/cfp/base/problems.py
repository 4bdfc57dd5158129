"""Where something stands in the user's files, and what is wrong with it."""

import collections
from collections.abc import Iterable, Mapping
from typing import Literal, TypeAlias

import attrs

from cfp.base.frozen import frozen
from cfp.base.text import Language, Phrase, Text, joined, render

Level: TypeAlias = Literal["error", "warning", "note"]
Level.__doc__ = """How grave a finding is: `error`, `warning` or `note`.

An error or a warning overrides a verdict of met under its rule, and `cfp check` fails on an error.
A note only informs.
"""
LEVELS: tuple[Level, ...] = ("error", "warning", "note")

_ROW = Text("row {row}", "第 {row} 行")
_CELL = Text("cell {cell}", "单元格 {cell}")
_COMMA = Text(", ", "，")


@attrs.frozen
class Place:
    """Where something stands in the user's files, as far as that is known.

    Every row has its own as `row.at`. Give a finding `row.at.in_column("amount")`, and the user is
    shown the very cell.

    Attributes:
        file: The file's name.
        table: The table, or the sheet, as the file names it.
        row: The row's number, counted from 1 as the user sees it.
        column: The column's English name.
        headers: For a sheet: each column's header as typed, and its letter. Where a table is laid
            out as keys and values, `row` is None and the letter is the whole cell address.
    """

    file: str = ""
    table: str = ""
    row: int | None = None
    column: str = ""
    headers: Mapping[str, tuple[str, str]] | None = attrs.field(default=None, eq=False, repr=False)

    def in_column(self, column: str) -> "Place":
        """The same row, in the column with this English name."""
        if column == self.column:
            return self
        return Place(self.file, self.table, self.row, column, self.headers)

    def render(self, lang: Language) -> str:
        """The place as a message names it, in one language."""
        header, letter = (self.headers or {}).get(self.column, (self.column, ""))
        parts = [self.file, self.table]
        if letter:
            parts.append(_CELL.render(lang).format(cell=f"{letter}{self.row or ''}"))
        elif self.row is not None:
            parts.append(_ROW.render(lang).format(row=self.row))
        return _COMMA.render(lang).join(part for part in (*parts, header) if part)

    def __str__(self) -> str:
        return self.render("en")


@frozen
class Problem:
    """A reason why there can be no result. A `StudyError` carries one or more.

    Make one with `Translations.problem`.

    Attributes:
        message: What is wrong.
        remedy: What the user can do about it.
        at: Where it is.
    """

    message: Phrase
    remedy: Phrase = ""
    at: Place = attrs.field(factory=Place)

    def placed(self, at: Place) -> "Problem":
        """Give a problem that knows at most its column the place where it arose."""
        if self.at.file or self.at.table:
            return self
        return attrs.evolve(self, at=at.in_column(self.at.column or at.column))

    def render(self, lang: Language) -> str:
        """Its place, message and remedy in one language."""
        sentences = joined(self.message, self.remedy, between=Text(" ", ""))
        return joined(self.at.render(lang), sentences, between=Text(": ", "：")).render(lang)


@frozen
class Finding:
    """Something that a verifier would raise about a result. Unlike a `Problem`, it stops nothing.

    A plugin hands findings to a `Ledger`, or returns them in a `Review`. Make one from your words:

        words.finding("kiln.fuel", "warning", "checks.no_fuel", row.at, name=row.process)

    Attributes:
        rule: The id of the `Rule` that it falls under.
        level: `error`, `warning` or `note`.
        message: What was found.
        remedy: What the user can do about it.
        at: The row or cell that it concerns, if there is one.
        clause: The rule's clause. The engine fills it in.
        effect: The share of the footprint that it concerns. The engine takes a blank one from the
            row.
        scale: How many times its row's value is at stake: 1000 where that looks a thousandfold too
            low.
        like: The findings of the same wording that the engine has gathered under this one.
        via: The row through which it reaches footprints, if not `at`: one that uses a faulty
            factor.
    """

    rule: str
    level: Level
    message: Phrase
    remedy: Phrase = ""
    at: Place | None = None
    clause: str = ""
    effect: float | None = attrs.field(default=None, eq=False)
    scale: float = attrs.field(default=1.0, eq=False, repr=False)
    like: tuple["Finding", ...] = attrs.field(default=(), eq=False, repr=False)
    via: Place | None = attrs.field(default=None, eq=False, repr=False)

    @property
    def row(self) -> Place | None:
        """The row that decides which footprints it concerns, and how much."""
        place = self.via or self.at
        return place and place.in_column("")


def _without_repeats(problems: tuple[Problem, ...]) -> tuple[Problem, ...]:
    """Each problem once. A row with a column for each month is twelve rows with the same faults."""
    if len(problems) < 2:
        return problems
    places = [str(problem.at) for problem in problems]
    problems_at = collections.Counter(places)
    distinct = {}
    for place, problem in zip(places, problems, strict=True):
        # Wording a message may take a search, so only those of one place are compared.
        wording = None
        if problems_at[place] > 1:
            wording = str(problem.message)
        distinct[place, wording] = problem
    return tuple(distinct.values())


class StudyError(Exception):
    """The input was refused, for the reasons in `problems`.

    cfp raises it for any bad input, and so should a hook: the user is then shown each problem with
    its place and remedy, and no traceback. `Translations.refusal` makes one:

        raise words.refusal("kiln.no_clinker", row.at, name=row.process)

    Attributes:
        problems: Every `Problem` that was found, without repeats.
    """

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = _without_repeats(tuple(problems))
        super().__init__(self.problems)

    def render(self, lang: Language) -> str:
        """A line for each problem, in one language."""
        return "\n".join(render(problem, lang) for problem in self.problems)

    def __str__(self) -> str:
        return self.render("en")
