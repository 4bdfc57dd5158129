"""A short cut for the commonest rows of a large study, which are seldom alike.

They are materials with a typed factor, and uses of the plant's own products. The short cut gives
what `enter_flow` would, and leaves to it any row that may need a finding or a refusal.
"""

from collections.abc import Sequence

from cfp.base.columnar import having
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import stage_of
from cfp.builtin.iso14067.inventory.user_factors import typed_factor
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_of, columns_with
from cfp.model.factor import Factor
from cfp.model.inventory import Line, Link
from cfp.model.roles import COUNTED
from cfp.units.conversion import convert
from cfp.units.quantity import GasQuantity

_UNDERSTOOD = ("kind", "name", "unit", "factor", "unit_mass", "stage", "years_after")
"""A row that fills in any other column which may shape its lines, new ones too, is not plain."""


class PlainMaterials:
    """Enters the plain ones among some rows of flows."""

    def __init__(self, ledger: CoreLedger, rows: Sequence[Flow]) -> None:
        self._ledger = ledger
        self._not_plain = _ids_with_other_cells(rows)
        self._factors: dict[tuple[int, str, str | None], Factor] = {}

    def enter(self, row: Flow) -> bool:
        """Enter a row if it is plain, and say whether it was."""
        if row.kind != "material" or id(row) in self._not_plain:
            return False
        if isinstance(row.factor, GasQuantity):
            return self._enter_bought(row, row.factor)
        return row.factor is None and self._enter_own_product(row)

    def _enter_bought(self, row: Flow, cell: GasQuantity) -> bool:
        # Cells that were typed alike hold one object, which is far quicker to tell by its id.
        key = id(cell), row.name, row.source
        factor = self._factors.get(key)
        try:
            if factor is None:
                factor = self._factors[key] = typed_factor(cell, row.name, row.source)
            steps = convert(row.unit, cell.unit.per or row.unit, row.bridges())
        except StudyError:
            return False
        line = Line(
            row=row,
            name=row.name,
            stage=stage_of(row),
            category="material",
            amount=row.quantity,
            steps=steps,
            factor=factor,
        )
        self._ledger.lines.append(line)
        return True

    def _enter_own_product(self, row: Flow) -> bool:
        output = self._ledger.study.output(row.name)
        if output is None or (output.unit is not row.unit and output.unit != row.unit):
            return False
        link = Link(row=row, product=output.product, stage=stage_of(row), amount=row.quantity)
        self._ledger.links.append(link)
        return True


def _ids_with_other_cells(rows: Sequence[Flow]) -> set[int]:
    """The ids of the rows that fill in a column which the short cut does not understand."""
    classes = set(map(type, rows))
    if len(classes) != 1:
        return set(map(id, rows))
    names = {*columns_with(Flow, *COUNTED)}.difference(_UNDERSTOOD)
    # A sector's columns reach the short cut through the row's conversions, or are for other kinds.
    names |= {name for name, column in columns_of(classes.pop()).items() if column.kinds}
    return set(map(id, having(rows, *names)))
