"""Comparing a file's own totals with the lines that they stand for."""

import bisect
import collections
import itertools
from collections.abc import Iterator, Mapping, Sequence

from cfp.sector import Place
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.interpreter.tallies import Fate, SourceTable, TotalCheck
from cfp_import.ledgers.proof.relations import NumberColumns
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import LineEffect
from cfp_import.ledgers.recipes.roles import FLOWS, ColumnRole
from cfp_import.ledgers.text.cells import agree, format_number, is_figure, tidy
from cfp_import.ledgers.text.units import is_rate, split_unit
from cfp_import.ledgers.text.vocabulary import mentions

_MOST_DOUBTS = 5
_NEAR_TOTALS = 500
"""A total is looked for among the groups of lines up to so many marked rows away."""
_MOST_RUNS_WITH_PARTS = 50


def compare_totals(
    source: SourceTable,
    grid: LedgerGrid,
    numbers: NumberColumns,
    figures: FigureReader,
    decisions: Decisions,
) -> None:
    """Add a check to `source` for each total, and raise a doubt about those that differ."""
    totals = _Totals(source, grid, numbers, figures)
    checks = [*totals.in_rows(), *totals.in_columns()]
    source.totals += [check for _, check in checks]
    differing = [(at, check) for at, check in checks if not check.agrees]
    for at, check in differing[:_MOST_DOUBTS]:
        doubt_total(check, at, decisions)


def doubt_total(check: TotalCheck, at: Place, decisions: Decisions) -> None:
    """Raise a doubt about a total that differs from its parts."""
    decisions.doubt(
        "total",
        at,
        label=check.label,
        stated=format_number(check.stated),
        summed=format_number(check.summed),
    )


def _compare(label: str, stated: float, sums: Iterator[float]) -> TotalCheck:
    """Set a total beside the first of the sums that agrees with it, or else beside the first."""
    likeliest = next(sums)
    for summed in itertools.chain([likeliest], sums):
        if agree(stated, summed):
            return TotalCheck(label, stated, summed, agrees=True)
    return TotalCheck(label, stated, likeliest, agrees=False)


class _Totals:
    def __init__(
        self, source: SourceTable, grid: LedgerGrid, numbers: NumberColumns, figures: FigureReader
    ) -> None:
        recipe = source.recipe
        self._source = source
        self._recipe = recipe
        self._grid = grid
        self._numbers = numbers
        self._figures = figures
        self._amounts = recipe.positions(*FLOWS, ColumnRole.TOTAL)
        self._uncounted = [
            position
            for position in recipe.positions(ColumnRole.UNUSED, ColumnRole.UNKNOWN)
            if mentions("headers.other_use", recipe.columns[position].header)
        ]
        self._money = [
            position
            for position in recipe.positions(ColumnRole.MONEY)
            if not mentions("headers.not_summed", recipe.columns[position].header)
        ]
        if Fate.MONEY in source.fates.values():
            # Lines of money alone may be sums of other lines, as in a sheet of costs.
            self._money = []
        self._marked = sorted(recipe.other_rows)
        """The rows at which a group of lines may start or end."""
        self._marks: dict[int, list[float]] = {}

    def in_rows(self) -> Iterator[tuple[Place, TotalCheck]]:
        """Each row of totals against the lines above or below it."""
        rows = [
            row for row, effect in self._recipe.other_rows.items() if effect is LineEffect.TOTAL
        ]
        if not rows:
            return
        of_groups = sorted(self._sums_by_group())
        for row in sorted(rows):
            # Money is compared only where no amount is added up.
            totals = self._figures_in(row, self._amounts) or self._figures_in(row, self._money)
            for position, stated in totals.items():
                label = f"{self._label_of(row)} {self._recipe.columns[position].header}".strip()
                sums = self._candidates(position, row, stated, of_groups)
                yield self._source.table.place(row, position), _compare(label, stated, sums)

    def in_columns(self) -> Iterator[tuple[Place, TotalCheck]]:
        """Each column of totals against the columns beside it, for each unit apart."""
        positions = self._recipe.positions(ColumnRole.TOTAL)
        if not positions:
            return
        by_unit = self._sums_by_unit()
        for position, (unit, sums) in itertools.product(positions, by_unit.items()):
            if not sums[position]:
                continue
            label = self._recipe.columns[position].header
            if unit and len(by_unit) > 1:
                label += f" ({unit})"
            runs = list(self._runs(position, sums))
            # A total may also hold a part that is not counted, such as non-industrial use.
            parts = [sums[other] for other in self._uncounted]
            for run in runs[:_MOST_RUNS_WITH_PARTS]:
                runs += [run + part for part in (*parts, sum(parts))]
            yield self._source.table.at, _compare(label, sums[position], iter(runs))

    def _label_of(self, row: int) -> str:
        for cell in self._grid.rows[row]:
            if isinstance(cell, str) and cell and not is_figure(cell):
                return tidy(cell)
        return ""

    def _figures_in(self, row: int, positions: Sequence[int]) -> dict[int, float]:
        cells = self._grid.rows[row]
        values = {position: self._figures.leniently(cells[position]) for position in positions}
        return {position: value for position, value in values.items() if value is not None}

    def _running(self, position: int) -> list[float]:
        """The column's sum at the start, at each marked row, and at the end."""
        if position not in self._marks:
            values = (value or 0.0 for value in self._numbers.stated(position))
            sums = [0.0, *itertools.accumulate(values)]
            marks = [sums[bisect.bisect(self._numbers.rows, row)] for row in self._marked]
            self._marks[position] = [0.0, *marks, sums[-1]]
        return self._marks[position]

    def _candidates(
        self, position: int, row: int, stated: float, of_groups: Sequence[float]
    ) -> Iterator[float]:
        """A total stands under its lines or above them, at any level. The likeliest is first."""
        marks = self._running(position)
        index = bisect.bisect(self._marked, row)
        here = marks[index]
        before = [here - mark for mark in reversed(marks[max(0, index - _NEAR_TOTALS) : index])]
        likely = [next((part for part in before if part), marks[-1]), marks[-1]]
        yield min(likely, key=lambda summed: abs(summed - stated))
        yield from (here, marks[-1], *before)
        yield from (mark - here for mark in marks[index + 1 : index + _NEAR_TOTALS])
        near = bisect.bisect(of_groups, stated)
        yield from of_groups[max(0, near - 1) : near + 1]

    def _sums_by_group(self) -> list[float]:
        """Totals at the foot of a table may be those of an item, a department or the period."""
        sums: dict[object, float] = collections.defaultdict(float)
        for tally in self._source.tallies:
            line = tally.line
            groups = (line.name, line.code, line.product, line.department, line.meter, tally.item)
            kinds = (line.category, line.warehouse, line.movement, line.supplier, tally.unit, "")
            for index, group in enumerate((*groups, *kinds)):
                sums[tally.side, index, group] += tally.amount
        return list(sums.values())

    def _sums_by_unit(self) -> dict[str, dict[int, float]]:
        positions = [*self._amounts, *self._uncounted]
        by_unit: dict[str, dict[int, float]] = {}
        for index, unit in enumerate(self._units()):
            # Beside months of kWh/t or of %, the year's figure is their mean.
            if is_rate(unit) or self._is_statistic(self._numbers.rows[index]):
                continue
            sums = by_unit.setdefault(unit, dict.fromkeys(positions, 0.0))
            for position in positions:
                sums[position] += self._numbers.stated(position)[index] or 0.0
        return by_unit

    def _is_statistic(self, row: int) -> bool:
        return self._source.fates[row] in (Fate.STATISTIC, Fate.MONEY, Fate.BALANCE)

    def _units(self) -> list[str]:
        """Each line's, from the column of units or else from the end of its name."""
        units = self._recipe.position(ColumnRole.UNIT)
        if units is not None:
            return list(map(tidy, self._numbers.cells(units)))
        names = self._recipe.position(ColumnRole.NAME)
        if names is not None:
            return [split_unit(tidy(name)).unit for name in self._numbers.cells(names)]
        return [""] * len(self._numbers.rows)

    def _runs(self, total: int, sums: Mapping[int, float]) -> Iterator[float]:
        """The sums of the columns that a column of totals may stand for. All of them is first."""
        everything = self._recipe.positions(*FLOWS)
        for positions in (everything, *map(self._recipe.positions, FLOWS)):
            yield sum(sums[position] for position in positions)
            yield from itertools.accumulate(sums[p] for p in reversed(positions) if p < total)
            yield from itertools.accumulate(sums[p] for p in positions if p > total)
