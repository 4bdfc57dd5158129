"""What became of each line of a table."""

import collections
from collections.abc import Iterable

import attrs

from cfp.sector import Phrase, Place
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.units import family, unit_of
from cfp_import.translations import words

_MOST_RANGES = 6


@attrs.frozen
class LineGroup:
    """The lines of a table that were used, or were left out for one reason."""

    reason: Phrase
    used: bool
    numbers: tuple[int, ...] = attrs.field(repr=False)
    """The rows as the spreadsheet numbers them."""

    @property
    def count(self) -> int:
        """How many there are."""
        return len(self.numbers)

    @property
    def rows(self) -> str:
        """The rows in short, such as `4–20, 611–622`."""
        return ranges(self.numbers)


@attrs.frozen
class TotalCheck:
    """A total that a file states, beside the sum of the lines that it stands for."""

    label: str
    stated: float
    summed: float
    agrees: bool


@attrs.frozen
class TableAccount:
    """One table of a file. Each of its rows that is not blank is in one of `lines`."""

    at: Place
    layout: Phrase
    """How it was read."""
    lines: tuple[LineGroup, ...]
    totals: tuple[TotalCheck, ...]


@attrs.define(eq=False)
class Tally:
    """The sum of a table's lines that are alike in all but their amounts and dates."""

    source: "Source"
    name: str
    unit: str
    side: str
    """The role of the column that the amounts stand in."""
    details: dict[str, str]
    """The lines' other cells, by role. `place` is the department or the meter."""
    amount: float = 0.0
    cells: int = 0
    """How many figures were added."""
    negative: float = 0.0
    negative_rows: list[int] = attrs.Factory(list)
    rows: list[int] = attrs.Factory(list)
    months: dict[int, float] = attrs.Factory(dict)
    kilograms: float = 0.0
    weighed: float = 0.0
    """Of a product that is counted: how many of its unit the `kilograms` are the weight of."""
    is_blank: bool = False
    """Whether it stands for lines that have no amount."""
    table: str = "flows"
    kind: str = ""
    left_out: str = ""
    """Why it does not count, as a key of fates.toml."""
    notes: list[Phrase] = attrs.Factory(list)
    parts: list["Tally"] = attrs.Factory(list)
    """Of a main meter: the sub-meters that it holds."""

    def __getitem__(self, role: str) -> str:
        return self.details.get(role, "")

    @property
    def negatives(self) -> int:
        return len(self.negative_rows)

    @property
    def at(self) -> Place:
        return self.source.table.place(self.rows[0] if self.rows else None)

    @property
    def size(self) -> float:
        """The amount in the base unit of its kind, so that tonnes and kilograms compare."""
        unit = unit_of(self.unit)
        return self.amount * (unit.scale if unit else 1)

    @property
    def family(self) -> object:
        """Tallies of one family can be added up."""
        unit = unit_of(self.unit)
        return family(unit) if unit else self.unit

    def scale(self, factor: float) -> None:
        self.amount *= factor
        self.months = {month: amount * factor for month, amount in self.months.items()}


@attrs.define(eq=False)
class Source:
    """A table while it is being read."""

    table: Table
    holds: str = ""
    described: Phrase = ""
    tallies: list[Tally] = attrs.Factory(list)
    fates: dict[int, str] = attrs.Factory(dict)
    totals: list[TotalCheck] = attrs.Factory(list)
    by_day: bool = False
    """Whether it has a line for each transaction."""
    dated: bool = False
    is_slip: bool = False
    """Whether it is one document, with its day in its head."""

    @property
    def counted(self) -> list[Tally]:
        return [tally for tally in self.tallies if not tally.left_out]

    def leave_out(self, reason: str) -> None:
        self.tallies, self.fates = [], dict.fromkeys(self.table.body, reason)

    def account(self) -> TableAccount:
        fates = self.fates | dict.fromkeys(self.table.frame, "heading")
        for tally in sorted(self.tallies, key=lambda tally: not tally.left_out):
            fates |= dict.fromkeys(tally.rows, tally.left_out or "used")
        grouped = collections.defaultdict(list)
        for number in sorted((*self.table.frame, *self.table.body)):
            grouped[fates[number]].append(number)
        lines = [
            LineGroup(words(f"fates.{fate}"), fate == "used", tuple(rows))
            for fate, rows in grouped.items()
        ]
        lines.sort(key=lambda group: not group.used)
        return TableAccount(self.table.at, self.described, tuple(lines), tuple(self.totals))


def ranges(numbers: Iterable[int], most: int = _MOST_RANGES) -> str:
    """`4–20, 611–622`. Beyond `most` runs, the first ones and the last row."""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and number == runs[-1][1] + 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = [str(first) if first == last else f"{first}–{last}" for first, last in runs[:most]]
    return ", ".join(shown) if len(runs) <= most else f"{', '.join(shown[:3])} … {runs[-1][1]}"
