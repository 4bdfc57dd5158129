"""Rows that are a part of another row (其中)."""

import math
from collections.abc import Hashable, Sequence

from cfp.base.figures import formula_figure
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.deductions import Account, Round, Withdrawal, in_rounds
from cfp.builtin.iso14067.settlement.held_gases import is_held, review_held
from cfp.builtin.iso14067.settlement.inheritance import (
    adds_nothing,
    inherit_from_whole,
    likeness,
    usable_part,
)
from cfp.builtin.iso14067.settlement.wholes import Wholes
from cfp.builtin.iso14067.tables.flows import Flow


class Parts:
    """Splits parts from their wholes."""

    def __init__(self, ledger: CoreLedger, wholes: Wholes) -> None:
        self._ledger = ledger
        self._wholes = wholes
        self._alike: dict[tuple[int, bool], list[list[int]]] = {}
        self._shares: dict[tuple[Withdrawal, bool], list[tuple[Account, float]]] = {}
        self._held: list[Flow] = []
        self.slices: list[Account] = []
        """For each part that was split off, one for each sort of row that it came from."""
        self.inside: list[Flow] = []
        """The parts that stay in their wholes, since they would be counted no differently."""

    def settle(self, rows: Sequence[Flow]) -> None:
        """Split off each part that counts differently from its whole, and leave the rest inside."""
        apart: list[Flow] = []
        # Sub-meters may cut across other parts, so each sort is held against the whole by itself.
        listed = Round(self._ledger)
        self._ledger.each(rows, lambda _, row: self._classify(row, apart, listed))
        listed.close(deduct=False)
        for together in in_rounds(apart, self._rank):
            self._split_all(together, Round(self._ledger))

    def split_inside(self, rows: Sequence[Flow], together: Round) -> None:
        """Give some of the parts that stayed inside rows of their own after all."""
        held = set(map(id, self._held))
        self._split_all([row for row in rows if id(row) not in held], together)

    def _split_all(self, rows: Sequence[Flow], together: Round) -> None:
        self._ledger.each(rows, lambda _, row: self._split(row, together))
        together.close()

    def _rank(self, row: Flow) -> tuple[bool, ...]:
        """A part that can come from fewer rows goes first."""
        return not self._wholes.is_in_process(row), row.product is None

    def _classify(self, row: Flow, apart: list[Flow], listed: Round) -> None:
        ledger = self._ledger
        wholes = self._wholes.of(row, row.part_of or "")
        ledger.flag_unused(row, ("counting",), why="settling.unused_on_part")
        if is_held(row, wholes[0].row):
            review_held(ledger, row, [whole.row for whole in wholes])
            self._held.append(row)
            self.inside.append(row)
        elif any(whole.row.kind != row.kind for whole in wholes):
            name = wholes[0].row.name
            raise words.refusal("sums.other_kind", "part_of", name=row.name, whole=name)
        elif self._counts_as_wholes_do(row, wholes):
            listed.take(row, wholes)
            self.inside.append(row)
            if row.uncertainty is not None or row.gsd is not None:
                ledger.flag("input.unused", "note", "settling.inside", row, "uncertainty")
        else:
            apart.append(row)

    def _counts_as_wholes_do(self, row: Flow, wholes: Sequence[Account]) -> bool:
        examples = (wholes[sort[0]] for sort in self._sorts(wholes, by_product=True))
        return all(adds_nothing(self._ledger, row, whole.row) for whole in examples)

    def _split(self, row: Flow, together: Round) -> None:
        wholes = self._wholes.of(row, row.part_of or "")
        usable = usable_part(self._ledger, row, wholes[0].row)
        withdrawal = together.take(row, wholes, like=usable)
        for whole, size in self._held_by_sort(withdrawal, by_product=row.product is None):
            settled, borrowed = inherit_from_whole(self._ledger, usable, whole.row)
            account = Account(
                row=settled, stated=row, whole=whole.stated, borrowed=borrowed, stack=whole.stack
            )
            unit = withdrawal.yardstick.unit
            shown = f"{formula_figure(size)} {unit} / {formula_figure(withdrawal.held)} {unit}"
            share = 1.0
            if withdrawal.held:
                share = size / withdrawal.held
            self.slices.append(account.portion(share, shown))

    def _sorts(self, wholes: Sequence[Account], *, by_product: bool) -> list[list[int]]:
        """The positions of the wholes, with those together that give a part the same cells."""
        if len(wholes) == 1:
            return [[0]]
        key = id(wholes), by_product
        if key not in self._alike:
            sorts: dict[Hashable, list[int]] = {}
            for index, whole in enumerate(wholes):
                product = whole.row.product if by_product else None
                sorts.setdefault((likeness(whole.row), product, whole.stack), []).append(index)
            self._alike[key] = list(sorts.values())
        return self._alike[key]

    def _held_by_sort(
        self, withdrawal: Withdrawal, *, by_product: bool
    ) -> list[tuple[Account, float]]:
        """One whole of each sort, and how much that sort holds."""
        key = withdrawal, by_product
        if key not in self._shares:
            sizes = [
                (withdrawal.accounts[sort[0]], math.fsum(withdrawal.sizes[index] for index in sort))
                for sort in self._sorts(withdrawal.accounts, by_product=by_product)
            ]
            self._shares[key] = [(whole, size) for whole, size in sizes if size] or sizes[:1]
        return self._shares[key]
