"""The numbers in a study that may be off: each row's amount, and each factor."""

import collections
from collections.abc import Hashable, Iterable
from typing import Literal

import attrs

from cfp.base.problems import Place
from cfp.base.text import Phrase, joined
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor, Spread
from cfp.model.inventory import Line, Link, amount_spread
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.units.gases import CO2E


@attrs.define(eq=False)
class UncertainInput:
    """One number, however many lines it enters. It is equal only to itself."""

    item: Line | Link
    """The first line or link that it enters."""
    factor: Factor | None
    """None for an amount."""
    spread: Spread

    @property
    def kind(self) -> Literal["amount", "factor"]:
        return "amount" if self.factor is None else "factor"

    @property
    def at(self) -> Place:
        return self.item.row.at

    @property
    def name(self) -> Phrase:
        row = self.item.row
        factor = self.factor
        if factor is None:
            return joined(name_of(self.item), row.process, row.product, row.month, between=" · ")
        name = factor.name
        if not name and isinstance(self.item, Line):
            name = self.item.label
        if factor.gas == CO2E:
            return name
        return joined(name, factor.gas, between=" · ")


class InputRegistry:
    """Hands out the same `UncertainInput` wherever the same number is used."""

    def __init__(self, study: Study) -> None:
        period = study.settings.period
        self._year = period.year if period else None
        self.amounts: dict[tuple[Hashable, str], UncertainInput] = {}
        """By the row's identity, and the datum within the row."""
        self.factors: dict[str, UncertainInput] = {}

    def of_line(self, line: Line) -> list[tuple[float, tuple[UncertainInput, ...]]]:
        """The shares into which a line falls, each with the inputs that multiply it."""
        factors: list[UncertainInput] = []
        for factor in (line.factor, *line.also_varies):
            if factor.key not in self.factors:
                if _is_the_gas_itself(factor):
                    continue
                self.factors[factor.key] = UncertainInput(
                    line, factor, factor.spread_in(self._year)
                )
            if self.factors[factor.key] not in factors:
                factors.append(self.factors[factor.key])
        return [(share, (amount, *factors)) for share, amount in self.of_amount(line)]

    def of_amount(self, item: Line | Link) -> list[tuple[float, UncertainInput]]:
        """The stated amounts that make up a settled one. What is deducted has a negative share."""
        if item.netting is None:
            return [(1.0, self._amount(item, item.row))]
        addends = item.netting.addends(item.amount.value)
        return [(share, self._amount(item, row)) for row, share in addends]

    def _amount(self, item: Line | Link, row: Activity) -> UncertainInput:
        # Rows that a sector derived from one row of the study share that row's error.
        identity = (row.at, row.month) if row.derivation else id(row)
        key = (identity, measurement_of(item))
        if key not in self.amounts:
            self.amounts[key] = UncertainInput(_as_stated(item, row), None, amount_spread(row))
        return self.amounts[key]


def _as_stated(item: Line | Link, row: Activity) -> Line | Link:
    """The item with a stated row and its amount, which name the input and pair it."""
    if row is item.row or not isinstance(row, Flow):
        return item
    if isinstance(item, Line):
        return attrs.evolve(item, row=row, name=row.name, amount=row.quantity)
    return attrs.evolve(item, row=row, product=row.name, amount=row.quantity)


def distinct_names(inputs: Iterable[UncertainInput]) -> dict[UncertainInput, Phrase]:
    """Inputs that share a name, such as two suppliers' paper, are told apart by their rows."""
    names = {varied: varied.name for varied in inputs}
    keys = {varied: (varied.kind, str(name)) for varied, name in names.items()}
    counts = collections.Counter(keys.values())
    for varied, key in keys.items():
        if counts[key] > 1:
            names[varied] = joined(names[varied], Place(row=varied.at.row), between=" · ")
    return names


def name_of(item: Line | Link) -> Phrase:
    if isinstance(item, Line):
        return item.name
    return item.product


def measurement_of(item: Line | Link) -> str:
    """Which of its row's figures the amount is. A link's row has only one."""
    if isinstance(item, Line):
        return item.measurement
    return ""


def _is_the_gas_itself(factor: Factor) -> bool:
    """A direct emission's factor, 1 kg for each kg, is no number of the study's."""
    return factor.uncertainty == 0 and factor.quantity.value == 1 and factor.gas != CO2E
