"""What only the bills give may be in flows after all, and would then count twice."""

import collections
import math
from collections.abc import Sequence

from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.real_use import goods
from cfp.builtin.iso14067.tables.flows import Flow

_SHORTEST_NAME = 2
_LIKE_IN_MASS = (0.95, 1.5)
"""Real use over a bill's total, at the usual yields."""
_LEAST_SHARE = 0.1
"""Of a process's materials. Among many small ones, some weigh the same by chance."""


class Overlaps:
    """Compares rows of flows with `counted`, the rows whose amounts only the bills give."""

    def __init__(self, ledger: CoreLedger, counted: Sequence[Flow]) -> None:
        self._ledger = ledger
        self._counted = counted
        self._by_name = {goods(row.name).name: row for row in counted}

    def flag_after_gate(self, rows: Sequence[Flow]) -> None:
        """Packaging is often in the bill, and in flows under distribution."""
        for row in rows:
            if goods(row.billed_as or row.name).name in self._by_name:
                self._ledger.flag("sum.once", "warning", "bills.after_gate", row, "stage")

    def flag_unbilled(self, unbilled: Sequence[Flow], flows: Sequence[Flow]) -> None:
        """A row that no bill names may be what a bill has under another name, or be made of it."""
        if not self._counted:
            return
        alike: dict[tuple[str, str], list[Flow]] = collections.defaultdict(list)
        for row in unbilled:
            if not self._flag_namesake(row) and not self._ledger.study.output(row.name):
                alike[name_key(row.process), goods(row.name).name].append(row)
        billed = _materials_by_process(self._counted)
        real = _materials_by_process([row for row in flows if not row.from_bills])
        least = {key: _LEAST_SHARE * _kg([*real[key], *rows]) for key, rows in billed.items()}
        for (process, _), rows in alike.items():
            if process in billed and _kg(rows) > least[process]:
                self._flag_like_mass(rows, billed[process])

    def _flag_namesake(self, row: Flow) -> bool:
        rows_name = goods(row.name).name
        for name, billed in self._by_name.items():
            shorter, longer = sorted((rows_name, name), key=len)
            if len(shorter) >= _SHORTEST_NAME and shorter in longer and rows_name != name:
                key = "bills.namesake"
                self._ledger.flag("sum.once", "warning", key, row, "billed_as", other=billed.name)
                return True
        return False

    def _flag_like_mass(self, rows: Sequence[Flow], billed: list[Flow]) -> None:
        """Bought board weighs as much as all its papers together."""
        low, high = _LIKE_IN_MASS
        used = _kg(rows)
        for others in (*([row] for row in billed), billed):
            if low * _kg(others) <= used <= high * _kg(others):
                names = first_few(row.name for row in others)
                key = "bills.like_mass"
                self._ledger.flag("sum.once", "warning", key, rows[0], "billed_as", others=names)
                return


def _materials_by_process(rows: Sequence[Flow]) -> dict[str, list[Flow]]:
    by_process = collections.defaultdict(list)
    for row in rows:
        if row.kind == "material":
            by_process[name_key(row.process)].append(row)
    return by_process


def _kg(rows: Sequence[Flow]) -> float:
    return math.fsum(row.amount_in("kg") or 0.0 for row in rows)
