"""Cells that a row's lines turn out not to honour."""

from collections.abc import Sequence

from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.multipliers import has_step
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.inventory import Line

_BY_FACTOR = "settling.unused_by_factor"


def review_cells(ledger: CoreLedger, row: Flow, lines: Sequence[Line], *, has_factor: bool) -> None:
    """Flag the cells that made no difference. `lines` are the row's own, without its freight."""
    if row.origin is not None and all(line.origin != row.origin for line in lines):
        ledger.flag_unused(row, ("origin",), why="settling.unused_origin")
    if not has_factor:
        if row.proxy:
            ledger.flag_unused(row, ("proxy",), level="note")
        return
    if row.kind == "waste":
        ledger.flag_unused(row, ("waste_type",), why=_BY_FACTOR, level="note")
    needs_energy = row.kind == "fuel" and not row.unit.is_like("GJ")
    if needs_energy and not any(has_step(line.steps, "ncv") for line in lines):
        ledger.flag_unused(row, ("ncv",), why=_BY_FACTOR, level="note")
