"""Comparing a file's own totals with the lines that they stand for."""

import bisect
import collections
import itertools
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from cfp_import.ledgers.accounts import Source, TotalCheck
from cfp_import.ledgers.choices import Decisions
from cfp_import.ledgers.layout import FLOWS, Layout

_NO_SUM = re.compile(
    r"(?i)价|单位成本|结存|库存|期[初末]|余额|price|rate|balance|opening|closing|币|currency"
)
_MOST_DOUBTS = 5
_NEAR_TOTALS = 500


def agree(stated: float, summed: float) -> bool:
    """Within what the rounding of a dozen shown figures explains, and a thousandth at most."""
    decimals = len(f"{stated:.10f}".rstrip("0").partition(".")[2])
    rounding = min(3 * 10.0**-decimals, 1e-3 * abs(stated))
    return abs(stated - summed) <= max(rounding, 1e-9 * abs(stated), 1e-9)


class Totals:
    """Running sums of a table's columns, kept at each row that states a total."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        money = [c for c in layout.all("money") if not _NO_SUM.search(layout.headings[c].text)]
        self.columns = [*layout.all(*FLOWS, "total"), *money]
        self._running = dict.fromkeys(self.columns, 0.0)
        self._across_columns = layout.all("total")
        self._by_unit: dict[str, dict[int, float]]
        self._by_unit = collections.defaultdict(lambda: dict.fromkeys(self.columns, 0.0))
        self._marks: dict[int, list[float]] = {column: [0.0] for column in self.columns}
        self._stated: list[tuple[int, int, str, dict[int, float]]] = []

    def add(
        self, cells: Sequence[object], unit: str, read: Callable[[object], float | None]
    ) -> None:
        """Take in a line. A column of totals is compared for each `unit` apart."""
        for column in self.columns:
            figure = read(cells[column]) or 0
            self._running[column] += figure
            if self._across_columns:
                self._by_unit[unit][column] += figure

    def mark(self) -> None:
        """A group of lines may start or end here."""
        for column, marks in self._marks.items():
            marks.append(self._running[column])

    def state(self, number: int, label: str, figures: dict[int, float]) -> None:
        self.mark()
        if self.columns:
            self._stated.append((number, len(self._marks[self.columns[0]]) - 1, label, figures))

    def compare(self, source: Source, decisions: Decisions) -> None:
        self.mark()
        others, failed = sorted(_sums_by_group(source)) if self._stated else [], []
        for number, index, label, figures in self._stated:
            amounts = {c: v for c, v in figures.items() if self._layout.headings[c].role != "money"}
            for column, stated in (amounts or figures).items():
                found = self._candidates(column, index, stated, others)
                summed = next(found)
                summed = next(
                    (s for s in itertools.chain([summed], found) if agree(stated, s)), summed
                )
                header = self._layout.headings[column].text
                check = TotalCheck(
                    f"{label} {header}".strip(), stated, summed, agree(stated, summed)
                )
                source.totals.append(check)
                failed += [] if check.agrees else [(source.table.place(number, column), check)]
        for check in self._across():
            source.totals.append(check)
            failed += [] if check.agrees else [(source.table.at, check)]
        for at, check in failed[:_MOST_DOUBTS]:
            decisions.doubt(
                "total",
                at,
                label=check.label,
                stated=exact(check.stated),
                summed=exact(check.summed),
            )

    def _candidates(
        self, column: int, index: int, stated: float, others: Sequence[float]
    ) -> Iterator[float]:
        """A total stands under its lines or above them, at any level. The likeliest is first."""
        marks = self._marks[column]
        here = marks[index]
        before = [here - mark for mark in reversed(marks[max(0, index - _NEAR_TOTALS) : index])]
        likely = [next((part for part in before if part), marks[-1]), marks[-1]]
        yield min(likely, key=lambda summed: abs(summed - stated))
        yield from (here, marks[-1], *before)
        yield from (mark - here for mark in marks[index + 1 : index + _NEAR_TOTALS])
        near = bisect.bisect(others, stated)
        yield from others[max(0, near - 1) : near + 1]

    def _across(self) -> Iterator[TotalCheck]:
        """Each column of totals, against the columns beside it."""
        for column in self._across_columns:
            header = self._layout.headings[column].text
            for unit, sums in self._by_unit.items():
                if stated := sums[column]:
                    runs = list(self._runs(column, sums))
                    summed = next((run for run in runs if agree(stated, run)), runs[0])
                    label = f"{header} ({unit})" if unit and len(self._by_unit) > 1 else header
                    yield TotalCheck(label, stated, summed, agree(stated, summed))

    def _runs(self, total: int, sums: Mapping[int, float]) -> Iterator[float]:
        """The sums of the columns that a column of totals may stand for. All of them is first."""
        by_role = collections.defaultdict(list)
        for column in self._layout.all(*FLOWS):
            by_role[self._layout.headings[column].role].append(column)
        for columns in (self._layout.all(*FLOWS), *by_role.values()):
            yield sum(sums[column] for column in columns)
            left = [sums[column] for column in reversed(columns) if column < total]
            yield from itertools.accumulate(left)
            yield from itertools.accumulate(sums[c] for c in columns if c > total)


def _sums_by_group(source: Source) -> Iterable[float]:
    """Totals at the foot of a table may be those of an item, a department or the period."""
    sums: dict[object, float] = collections.defaultdict(float)
    for tally in source.tallies:
        groups: Mapping[str, str] = {
            **tally.details,
            "name": tally.name,
            "unit": tally.unit,
            "": "",
        }
        for role, value in groups.items():
            sums[tally.side, role, value] += tally.amount
    return sums.values()


def exact(number: float) -> str:
    """With every digit that a ledger would show."""
    return f"{float(f'{number:.12g}'):,.12g}" if abs(number) < 1e12 else f"{number:,.0f}"
