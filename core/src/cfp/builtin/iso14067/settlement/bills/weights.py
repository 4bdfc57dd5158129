"""From what each product needs, or takes of a driver, to its share of a process's rows."""

import collections
import functools
import math
from collections.abc import Collection, Mapping, Sequence

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import bridges_of
from cfp.builtin.iso14067.settlement.bills.real_use import Stocked
from cfp.builtin.iso14067.settlement.bills.requirements import Requirement
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.method import Allocation
from cfp.model.quotes import quoted_shares, quotes_of
from cfp.model.tables.outputs import Output
from cfp.plugins.discovery import find_plugin
from cfp.units.conversion import UnitBridge, amount_in_unit
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit, parse_unit


class Demand:
    """What the bills of one process ask of one thing, in one unit.

    That is the unit of the thing's first row, if all lines convert to it, and else the bills' own.
    Lines that state a concentration are brought to one, which is the rows' if they state any.
    """

    def __init__(
        self, ledger: CoreLedger, needs: Sequence[Requirement], rows: Sequence[Stocked]
    ) -> None:
        self._ledger = ledger
        self.needs = needs
        self.name = needs[0].line.name
        self._bridges = self._common_bridges(rows)
        lines = [need.line for need in needs if not need.output.estimate]
        stated = (getattr(row, "concentration", None) for row in (*rows, *lines))
        self._concentration: float | None = next(filter(None, stated), None)
        bills_unit = needs[0].unit
        if bills_unit.is_like("kg") and bills_unit.scale < 1:
            bills_unit = parse_unit("kg")  # A period's total is not given in grams.
        units = [*(row.unit for row in rows[:1]), bills_unit]
        for unit in units:
            weights, misfit = self._weights_in(unit)
            if misfit is None:
                break
        else:
            assert misfit is not None
            at = misfit.line.at.in_column("unit")
            values = {"name": self.name, "unit": misfit.unit.text, "other": unit.text}
            raise words.refusal("bills.two_units", at, **values)
        self.unit = unit
        self.weights = weights

    def size_of(self, rows: Sequence[Stocked]) -> float | None:
        """What these rows hold in `unit`, if all of them convert."""
        sizes = [
            amount_in_unit(self._quantity_of(row), self.unit, self._bridges_for(row))
            for row in rows
        ]
        if None in sizes:
            return None
        return math.fsum(filter(None, sizes))

    def strength(self, row: Stocked | Bill) -> float:
        """A row's concentration over the common one. A row that states none is like the rest."""
        concentration: float | None = getattr(row, "concentration", None)
        if concentration and self._concentration:
            return concentration / self._concentration
        return 1.0

    def _quantity_of(self, row: Stocked) -> Quantity:
        return Quantity(row.amount * self.strength(row), row.unit)

    def _weights_in(self, unit: Unit) -> tuple[dict[str, float], Requirement | None]:
        """What each product needs in this unit, or else the first line that does not convert."""
        weights: dict[str, float] = collections.defaultdict(float)
        scales: dict[object, float | None] = {}
        for need in self.needs:
            key = need.unit, need.line.unit_mass
            if key not in scales:
                bridges = (*need.bridges(), *self._bridges)
                scales[key] = amount_in_unit(Quantity(1.0, need.unit), unit, bridges)
            scale = scales[key]
            if scale is None:
                return {}, need
            weights[need.output.product] += need.amount * scale * self.strength(need.line)
        return dict(weights), None

    def _bridges_for(self, row: Stocked) -> tuple[UnitBridge, ...]:
        return (*self._own_bridges(row), *self._bridges)

    def _own_bridges(self, row: Stocked) -> tuple[UnitBridge, ...]:
        if not isinstance(row, Flow):
            return ()
        try:
            return bridges_of(self._ledger, row)
        except StudyError:
            return ()  # It is refused when the row is counted.

    def _common_bridges(self, rows: Sequence[Stocked]) -> tuple[UnitBridge, ...]:
        """What some rows or lines know of the thing serves the others, unless they disagree."""
        common: list[UnitBridge] = []
        if output := self._ledger.study.output(self.name):
            common += output.bridges()
        for known in (set(map(self._own_bridges, rows)), set(map(Requirement.bridges, self.needs))):
            known.discard(())
            if len(known) == 1:
                common += known.pop()
        return tuple(common)


class Products:
    """The products of one process, and their shares of a row."""

    def __init__(self, ledger: CoreLedger, process: str) -> None:
        self._study = ledger.study
        self.made = self._study.outputs_of(process)
        self.quotes = quotes_of(self._study, process)
        self.process = self.made[0].process
        self.key = name_key(process)
        self._quoted = {quote.product for quote in self.quotes}

    def is_made(self, product: str) -> bool:
        return product not in self._quoted

    def total(self, weights: Mapping[str, float]) -> float:
        """The sum of the weights of what was made. A quote adds nothing to it."""
        return math.fsum(weight for name, weight in weights.items() if self.is_made(name))

    def shares(
        self,
        weights: Mapping[str, float],
        unbilled: Collection[str] = (),
        apart: Collection[str] = (),
    ) -> dict[str, float]:
        """The `unbilled` take their allocation's share, and the rest goes by the weights.

        Those `apart` take no part in it, and are left out of the allocation too.
        """
        shares: dict[str, float] = {}
        if unbilled:
            sharing = 1 - math.fsum(self._allocated[name] for name in apart)
            if sharing > 0:
                shares = {name: self._allocated[name] / sharing for name in unbilled}
        rate = (1 - self.total(shares)) / self.total(weights)
        shares |= {name: weight * rate for name, weight in weights.items()}
        return {name: share for name, share in shares.items() if share > 0}

    @functools.cached_property
    def _allocated(self) -> dict[str, float]:
        shares = {self.made[0].product: 1.0}
        if len(self.made) > 1:
            shares = dict(self._allocate(self.made).shares)
        return {**shares, **quoted_shares(self._allocate, self.made, self.quotes)}

    def _allocate(self, outputs: Sequence[Output]) -> Allocation:
        plugin = find_plugin(self._study.standard.id)
        try:
            return plugin.one("cfp_allocate", Allocation, study=self._study, outputs=outputs)
        except StudyError as error:
            raise StudyError(problem.placed(outputs[0].at) for problem in error.problems) from None
