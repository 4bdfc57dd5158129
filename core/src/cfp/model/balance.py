"""What went into a process, what came out, and what is unexplained (ISO 14067 6.4.3)."""

import enum
import math
from collections.abc import Iterable

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place
from cfp.base.text import Phrase, Text
from cfp.base.translations import words

TOLERANCE = 0.05
"""How far in and out may differ with no explanation. ISO 14067 sets no figure; this is cfp's."""


class BalanceKind(enum.StrEnum):
    """What a `Balance` conserves: `MASS`, `ENERGY`, or `CARBON`, which is biogenic and as CO2."""

    MASS = "mass"
    ENERGY = "energy"
    CARBON = "carbon"

    @property
    def label(self) -> Text:
        """The title of such a table."""
        return words(f"balances.{self.value}")

    @property
    def unit(self) -> str:
        """The unit of every figure in such a table."""
        return {"mass": "t", "energy": "GJ", "carbon": "tCO2"}[self.value]


@attrs.frozen
class BalanceItem:
    """One input or output of a `Balance`.

    Attributes:
        label: What it is.
        value: How much, for the whole period and in the unit of the balance's kind.
    """

    label: Phrase
    value: float


@attrs.frozen(kw_only=True)
class Balance:
    """What went into a process, what came out, and what is unexplained (ISO 14067 6.4.3).

    It is a table in the report, and evidence for an `Assessment`. Balances of one kind and process
    add up, so a sector need give only what its chemistry adds.

    Attributes:
        kind: What is conserved.
        process: Its process. Blank where it is drawn up for the plant as a whole.
        inputs: What went in.
        outputs: What came out.
        unmeasured: The names of the rows that belong in it, but do not say their mass or energy.
        reason: What accounts for the rest: the user's statement, or a boiler's usual losses.
        at: Where the user can state that reason.
    """

    kind: BalanceKind
    process: str
    inputs: tuple[BalanceItem, ...] = ()
    outputs: tuple[BalanceItem, ...] = ()
    unmeasured: tuple[Phrase, ...] = ()
    reason: Phrase = ""
    at: Place | None = attrs.field(default=None, eq=False)

    @property
    def total_in(self) -> float:
        """The sum of the inputs."""
        return math.fsum([item.value for item in self.inputs])

    @property
    def total_out(self) -> float:
        """The sum of the outputs."""
        return math.fsum([item.value for item in self.outputs])

    @property
    def unexplained(self) -> float:
        """In less out. It is negative where more came out than went in."""
        return self.total_in - self.total_out

    @property
    def gap(self) -> float:
        """What is unexplained, without its sign, as a share of the larger side."""
        total_in = self.total_in
        total_out = self.total_out
        larger = max(total_in, total_out)
        return abs(total_in - total_out) / larger if larger else 0.0

    @property
    def is_close(self) -> bool:
        """Whether the figures alone agree within the tolerance."""
        return not self.unmeasured and self.gap <= TOLERANCE + 1e-12

    @property
    def holds(self) -> bool:
        """Whether it closes, or a reason accounts for a gap whose size is known."""
        return self.is_close or (bool(self.reason) and not self.unmeasured)


def by_process(balances: Iterable[Balance]) -> dict[str, tuple[Balance, ...]]:
    """One balance of each kind for each process, by the `name_key` of the process."""
    summed: dict[tuple[str, BalanceKind], Balance] = {}
    for balance in balances:
        key = name_key(balance.process), balance.kind
        if key in summed:
            summed[key] = _sum_of(summed[key], balance)
        else:
            summed[key] = balance
    grouped: dict[str, tuple[Balance, ...]] = {}
    for (process, _), balance in summed.items():
        grouped[process] = (*grouped.get(process, ()), balance)
    return grouped


def _sum_of(first: Balance, second: Balance) -> Balance:
    def largest_first(*items: BalanceItem) -> tuple[BalanceItem, ...]:
        return tuple(sorted(items, key=lambda item: -item.value))

    return attrs.evolve(
        first,
        inputs=largest_first(*first.inputs, *second.inputs),
        outputs=largest_first(*first.outputs, *second.outputs),
        unmeasured=(*first.unmeasured, *second.unmeasured),
        reason=first.reason or second.reason,
        at=first.at or second.at,
    )
