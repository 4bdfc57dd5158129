"""The figures of one table's cells."""

import functools
import re
from collections.abc import Callable, Iterable, Sequence

from cfp.sector import Problem, StudyError
from cfp_import.ledgers.recipes.recipe import Recipe
from cfp_import.ledgers.recipes.roles import QUANTITIES, READINGS, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import DASHES, Cells, tidy
from cfp_import.ledgers.text.units import is_unit
from cfp_import.ledgers.text.vocabulary import spelling

_PLAIN = re.compile(r"-?\d{1,15}(\.\d\d?)?", re.ASCII)
"""With one reading wherever it stands, which 1.200 has not."""
_ACCOUNTANTS = re.compile(r"\((\d[\d.,' ]*)\)|(\d[\d.,' ]*)-|[△▲](\d[\d.,' ]*)")
_WITH_UNIT = re.compile(r"(-?\d[\d.,' ]*?) ?([^\d.,' ].*)")
_RATIO = re.compile(r"(\d+)A?[/:]([15])A?")
"""A current transformer's ratio, such as 400/5."""
_CURRENCY = "¥￥"
_MOST_PROBLEMS = 50

NumberAndUnit = tuple[float, str]
"""A number, with the unit that its own cell has."""


class FigureReader:
    """Reads numbers, and keeps the problems of those that have none or two readings."""

    def __init__(self, table: LedgerTable, recipe: Recipe) -> None:
        self._table = table
        self._numeric = recipe.positions(
            *QUANTITIES, ColumnRole.TOTAL, ColumnRole.MONEY, ColumnRole.UNIT_MASS
        )
        self._ratios = recipe.positions(ColumnRole.MULTIPLIER)
        self._never_zero = {*self._ratios, *recipe.positions(*READINGS)}
        """The columns in which a dash says that there is no figure, and not that it is 0."""
        self._known: dict[object, NumberAndUnit] = {}
        self.problems: list[Problem] = []

    def with_unit(self, cell: object) -> NumberAndUnit:
        """Also reads `(120)` and `120-` as negative, and `12 t`. A dash is nothing."""
        if type(cell) is float:
            return cell, ""
        if type(cell) is str and _PLAIN.fullmatch(cell):
            return float(cell), ""
        if cell not in self._known:
            self._known[cell] = self._parse(cell)
        return self._known[cell]

    def at(self, row: int, cells: Cells, position: int) -> NumberAndUnit | None:
        """Read a cell that counts. Return None for a blank one, and for one that is refused."""
        cell = cells[position]
        if cell == "":
            return None
        if position in self._never_zero and cell in DASHES:
            return None
        if position in self._ratios:
            ratio = _RATIO.fullmatch(str(cell))
            if ratio:
                return int(ratio[1]) / int(ratio[2]), ""
        try:
            return self.with_unit(cell)
        except StudyError as error:
            self.refuse(error.problems[0].placed(self._table.place(row, position)))
            return None

    def leniently(self, cell: object) -> float | None:
        """Read a cell that is only compared with. Return None if it has no number."""
        if cell == "" or cell in DASHES:
            return None
        try:
            number, _ = self.with_unit(cell)
        except StudyError:
            return None
        return number

    def column(self, cells: Sequence[object]) -> list[float | None]:
        """Read each cell leniently."""
        numbers: dict[object, float | None] = {}
        for cell in set(cells):
            # The usual case is spelt out, since two more calls for each cell slow a long ledger.
            if type(cell) is str and _PLAIN.fullmatch(cell):
                numbers[cell] = float(cell)
            else:
                numbers[cell] = self.leniently(cell)
        return [numbers[cell] for cell in cells]

    def refuse(self, problem: Problem) -> None:
        """Keep a problem, so that the user learns of many at once."""
        self.problems.append(problem)
        if len(self.problems) >= _MOST_PROBLEMS:
            raise StudyError(self.problems)

    def also_in(self, positions: Iterable[int]) -> None:
        """Let these columns have their say in whether 1,200 is 1200. Call it before reading."""
        self._numeric = [*self._numeric, *positions]

    @functools.cached_property
    def _read(self) -> Callable[[object], float]:
        return self._table.sheet.number_reader(self._numeric)

    def _parse(self, cell: object) -> NumberAndUnit:
        if cell in DASHES:
            return 0.0, ""
        if not isinstance(cell, str):
            return self._read(cell), ""
        text = tidy(cell).lstrip(_CURRENCY)
        if match := _ACCOUNTANTS.fullmatch(text):
            return -self._read(match[match.lastindex or 1]), ""
        match = _WITH_UNIT.fullmatch(text)
        if match and is_unit(match[2]):
            return self._read(match[1]), match[2]
        if text and cell[0] in _CURRENCY:
            cell = text
        # The number has its 万 applied. It is reported so that a header's 万 is not applied too.
        myriad = spelling("myriad")
        if text.endswith(myriad):
            return self._read(cell), myriad
        return self._read(cell), ""
