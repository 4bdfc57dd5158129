"""How a settled amount follows from the amounts that a study states."""

from collections.abc import Iterator

import attrs

from cfp.model.tables.activity import Activity


@attrs.frozen(eq=False)
class Deduction:
    """An amount that other rows took out of a row: its parts, or what was passed on.

    Attributes:
        amount: How much, in the unit of the row that lost it.
        rows: Each of those other rows, with its share of the amount.
    """

    amount: float
    rows: tuple[tuple[Activity, float], ...]


@attrs.frozen(eq=False)
class Netting:
    """How a settled amount follows from stated ones: it is `gross` less the deductions.

    Attributes:
        stated: The row as the study has it.
        gross: Its amount, or the portion of it from which the settled row was made.
        deductions: What other rows took out of that.
    """

    stated: Activity
    gross: float
    deductions: tuple[Deduction, ...] = ()

    def addends(self, net: float) -> Iterator[tuple[Activity, float]]:
        """Each stated row whose amount enters `net`, and its share. The shares add up to one."""
        if not net:
            yield self.stated, 1.0
            return
        yield self.stated, self.gross / net
        for deduction in self.deductions:
            for row, share in deduction.rows:
                yield row, -deduction.amount * share / net
