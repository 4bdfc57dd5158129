"""What becomes of a cell when the next period's study is started from this one."""

import enum


class CarryOver(enum.Enum):
    """What becomes of a column's cells when the next period's study is started from this one.

    Give it as `column(..., carry=...)`. Without it, a figure among the period's data is `REFILLED`,
    a column whose role is `EVIDENCE` is `WHILE_VALID`, and any other cell, such as a text, is
    `KEPT`. `cfp.extension.carry_of` gives the answer for any column.

    Attributes:
        KEPT: It holds from one period to the next, as a factor, a distance or an address does.
        REFILLED: It is the period's own, as an amount is. It is left blank, and listed to be filled
            in.
        WITH_FIGURES: It backs the row's figures, and so stays only on a row that has none of the
            period's.
        WHILE_VALID: Evidence. It stays only where the row says that it covers the new period.
        DROPPED: It is the period's own, and nothing need take its place.
    """

    KEPT = enum.auto()
    REFILLED = enum.auto()
    WITH_FIGURES = enum.auto()
    WHILE_VALID = enum.auto()
    DROPPED = enum.auto()
