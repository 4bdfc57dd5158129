"""Why one declared unit carries so much of a process's data: the origin of a line's share."""

from cfp.base.frozen import frozen
from cfp.model.division import Division
from cfp.model.inventory import Link


@frozen
class Draw:
    """One way in which a `Share` arises: other rows take a part of its rows.

    Attributes:
        taker: The index of those other rows among the footprint's shares.
        part: The part of these rows that they take.
        link: The use of a product by which they take it. None where they take it by allocation.
    """

    taker: int
    part: float
    link: Link | None


@frozen(kw_only=True)
class Share:
    """The part of some rows that one declared unit carries, and where that part comes from.

    A report shows it, so that a verifier can get from the period's amounts to the declared unit.

    Attributes:
        process: The process that the rows belong to.
        product: Their product. Blank for the rows that a process's products share.
        stage: Blank up to the gate. Else the stage after the gate in which the rows are counted.
        at_plant: False for rows that are themselves after the gate.
        value: The part: the reference flow over `spread_over`, plus each draw's `part` × its
            taker's `value`.
        spread_over: How much of the reported product was made, or left the plant. Zero for any
            other rows.
        draws: What other rows take of these.
        division: For shared rows that go by bills or a driver, in place of the process's
            allocation.
    """

    process: str
    product: str
    stage: str
    at_plant: bool
    value: float
    spread_over: float
    draws: tuple[Draw, ...]
    division: Division | None = None
