"""What bills and drivers do to the settled rows, gathered and then applied at once."""

import collections
from typing import Any, TypeVar

import attrs

from cfp.base.sparse import changed
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.settled_values import Settlement, Use
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.division import Division
from cfp.model.netting import Netting
from cfp.model.tables.activity import Activity

R = TypeVar("R", bound=Activity)


class RowChanges:
    """Rows are frozen and known by their identity, so changes wait here until all are known."""

    def __init__(self, ledger: CoreLedger, settlement: Settlement) -> None:
        self._ledger = ledger
        self._settlement = settlement
        self._cells: dict[int, dict[str, Any]] = collections.defaultdict(dict)
        self._dropped: set[int] = set()
        self._named: set[int] = set()
        self.added: list[Flow] = []
        """Rows for what only the bills give."""
        self.quoted: list[Flow] = []
        """The same, for what only a quote needs."""

    def set(self, row: Activity, **cells: object) -> None:
        self._cells[id(row)].update(cells)

    def drop(self, row: Activity) -> None:
        self._dropped.add(id(row))

    def claim(self, row: Activity) -> None:
        """Note that a bill names the row, whether or not that changes it."""
        self._named.add(id(row))

    def is_claimed(self, row: Activity) -> bool:
        return id(row) in self._named

    def apply(self) -> Settlement:
        """The settlement with all the changes made."""
        old = self._settlement
        study = self._ledger.study
        self._divide_stacks()
        flows = {
            id(row): self._with_changes(row) for row in old.flows if id(row) not in self._dropped
        }
        uses = (
            _use_of_changed_row(use, flows[id(use.row)]) for use in old.uses if id(use.row) in flows
        )
        return attrs.evolve(
            old,
            flows=(*flows.values(), *self.added),
            uses=tuple(uses),
            others={
                table: tuple(map(self._with_changes, study.rows(table)))
                for table in (Transport, Recycling)
                if any(id(row) in self._cells for row in study.rows(table))
            },
            quoted=tuple(self.quoted),
            findings=(*old.findings, *self._ledger.findings),
            problems=(*old.problems, *dict.fromkeys(self._ledger.problems)),
        )

    def _with_changes(self, row: R) -> R:
        cells = self._cells.get(id(row))
        if not cells:
            return row
        return changed(row, **cells)

    def _divide_stacks(self) -> None:
        """A fuel's portion of a measured stack goes where that fuel goes."""
        of_fuel: dict[int, Division | None] = {
            id(use.stated): self._with_changes(use.row).division
            for use in self._settlement.uses
            if use.stack is not None and use.row.product is None
        }
        for use in self._settlement.uses:
            is_free = use.row.product is None and use.row.divided_by is None
            division = of_fuel.get(id(use.burnt))
            if is_free and division:
                self.set(use.row, division=division)


def _use_of_changed_row(use: Use, row: Flow) -> Use:
    """The same use for the changed row, whose amount the bills may have given anew."""
    if row is use.row:
        return use
    times = 1.0
    if use.row.amount:
        times = row.amount / use.row.amount
    old = use.netting
    deductions = tuple(
        attrs.evolve(deduction, amount=deduction.amount * times) for deduction in old.deductions
    )
    return attrs.evolve(use, row=row, netting=Netting(old.stated, old.gross * times, deductions))
