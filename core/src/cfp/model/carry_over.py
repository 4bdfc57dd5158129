"""What becomes of a cell when the next period's study is started from this one."""

import enum


class Carry(enum.Enum):
    """A column may declare it. `carry_of` gives it for any column."""

    KEPT = enum.auto()
    """It holds from one period to the next, as a factor, a distance or an address does."""
    REFILLED = enum.auto()
    """It is the period's own, as an amount is. It is left blank, and listed to be filled in."""
    WITH_FIGURES = enum.auto()
    """It backs the row's figures, and so stays only on a row that has none of the period's."""
    WHILE_VALID = enum.auto()
    """Evidence. It stays only where the row says that it covers the new period."""
    DROPPED = enum.auto()
    """It is the period's own, and nothing need take its place."""
