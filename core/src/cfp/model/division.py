"""Rows that are divided among a process's products by bills or a driver, and not by allocation."""

import enum
from collections.abc import Mapping

import attrs


class Basis(enum.StrEnum):
    """What a `Division` goes by.

    Attributes:
        BILLS: Real use, in proportion to bill × output.
        BILLS_ALONE: Real use is not known, so bill × output is the amount.
        DRIVER: A figure for each product, such as its machine hours.
    """

    BILLS = "bills"
    BILLS_ALONE = "bills_alone"
    DRIVER = "driver"


@attrs.frozen(kw_only=True, eq=False, repr=False)
class Division:
    """How a process's products share a row by their bills or by a driver, and not by allocation.

    A settled row carries it as `row.division`. It is equal only to itself, and the rows that have
    the same one are divided together.

    Attributes:
        process: The process whose products share the row.
        name: The material or the driver.
        basis: What it goes by.
        unit: The unit of the weights.
        weights: By product: its bill × its output, or its driver, for the period.
        total: The sum of the weights of the products that were made.
        shares: By product. Those of the products that were made add up to 1, and a quote's is on
            top.
        used: The real use that the bills divide, where it can be given in `unit`.
    """

    process: str
    name: str
    basis: Basis
    unit: str
    weights: Mapping[str, float]
    total: float
    shares: Mapping[str, float]
    used: float | None = None

    @property
    def implied_yield(self) -> float | None:
        """What the bills account for, over what was really used."""
        return self.total / self.used if self.used else None
