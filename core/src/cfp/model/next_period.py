"""What carries over to the next period, from how a column is declared."""

from cfp.model.carry_over import CarryOver
from cfp.model.cells import ChoiceCell, ChoicesCell, FactorCell, FlagCell, TextCell, UnitCell
from cfp.model.columns import Column, Row
from cfp.model.roles import Role
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output

_NOT_FIGURES = (TextCell, ChoiceCell, ChoicesCell, FlagCell, UnitCell, FactorCell)


def carry_of(row_class: type[Row], column: Column) -> CarryOver:
    """What becomes of a column's cells when the next period's study is started from this one.

    It is what the column declares, or else what follows from its table, role and type of cell. A
    figure among a period's data that declares nothing is that period's own, so that a plugin's
    amount is never carried over unseen.
    """
    if column.carry is not None:
        return column.carry
    if column.role is Role.EVIDENCE:
        return CarryOver.WHILE_VALID
    is_figure = not isinstance(column.cell, _NOT_FIGURES)
    is_periods_data = issubclass(row_class, Activity | Output)
    if is_figure and is_periods_data and column.role in (None, Role.RECORD):
        return CarryOver.REFILLED
    return CarryOver.KEPT
