"""What a sector needs to turn its products' specifications into bills."""

import collections
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import Generic, TypeVar, cast

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import suggestion, words
from cfp.builtin.iso14067.tables.bills import Bill, Ingredient
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.units.quantity import Quantity

OutputT = TypeVar("OutputT", bound=Output)
IngredientT = TypeVar("IngredientT", bound=Ingredient)

_BY = re.compile(r"\s*[×xX*]\s*")
_SIDE = re.compile(r"(?P<figure>\d+(?:\.\d+)?)\s*\(?(?P<unit>[^\W\d]*)\)?")
_LEAST_BARE_MM = 60
"""Where no side is so long, bare figures are as likely to be centimetres."""
_MOST_PROBLEMS = 20


def with_specified_bills(
    study: Study, specify: Callable[[OutputT], tuple[OutputT, Sequence[Bill]]]
) -> Study:
    """The study with the bills that its products' specifications give, for `cfp_complete_study`.

    `specify` is called for each output and each quote. It returns that row, with any cells that it
    has worked out, such as its mass, and the lines of its bill (see `Bill.specified`). It may raise
    `StudyError`: the problems of all the products are gathered, each at its row.
    """
    bills = list(study.rows(Bill))
    problems: list[Problem] = []

    def specify_all(outputs: Iterable[Output]) -> tuple[Output, ...]:
        specified = []
        for output in outputs:
            try:
                completed, lines = specify(cast("OutputT", output))
            except StudyError as error:
                problems.extend(problem.placed(output.at) for problem in error.problems)
                continue
            specified.append(completed)
            bills.extend(lines)
        return tuple(specified)

    made = specify_all(study.rows(Output))
    quotes = specify_all(study.quotes)
    if problems:
        raise StudyError(dict.fromkeys(problems))
    return attrs.evolve(study.with_rows(Output, made).with_rows(Bill, bills), quotes=quotes)


class CodeTable(Generic[IngredientT]):
    """A plant's own table of what each code, such as a board's, is made of.

    `table` is a sector's subclass of `Ingredient`, and `column` the one that holds the code. Codes
    match whatever their case, width and spaces. `code in codes` says whether one is known, and an
    empty table is false.
    """

    def __init__(self, study: Study, table: type[IngredientT], column: str) -> None:
        self._table = table
        self._typed: dict[str, None] = {}
        self._rows: dict[str, list[IngredientT]] = collections.defaultdict(list)
        self._refused = 0
        for row in study.rows(table):
            self._typed[getattr(row, column)] = None
            self._rows[name_key(getattr(row, column))].append(row)

    def __bool__(self) -> bool:
        return bool(self._rows)

    def __contains__(self, code: str) -> bool:
        return name_key(code) in self._rows

    def rows(self, code: str, column: str) -> list[IngredientT]:
        """The rows of one code. An unknown code is refused at `column` of outputs, with a hint."""
        if code in self:
            return self._rows[name_key(code)]
        self._refused += 1
        hint: Phrase = ""
        if self._refused <= _MOST_PROBLEMS:
            hint = suggestion(code, self._typed)
        table = self._table.table.title
        raise words.refusal("bills.unknown_code", column, code=code, table=table, hint=hint)


def sides_in_metres(size: str, count: int) -> list[float] | None:
    """The `count` sides in a size such as `400 × 300 × 250 mm`, in metres.

    Bare figures are mm, unless all are so small that they may be cm. It gives None for that, and
    for any text that is no such size.
    """
    parts = _BY.split(unicodedata.normalize("NFKC", size).strip())
    sides = list(filter(None, map(_SIDE.fullmatch, parts)))
    if len(parts) != count or len(sides) != count:
        return None
    figures = [float(side["figure"]) for side in sides]
    last_unit = sides[-1]["unit"]
    if not all(figures) or (not last_unit and max(figures) < _LEAST_BARE_MM):
        return None
    units = [side["unit"] or last_unit or "mm" for side in sides]
    try:
        return [quantity.to("m") for quantity in map(Quantity.of, figures, units)]
    except StudyError:
        return None
