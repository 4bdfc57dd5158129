"""The values of a mapping's choices that are no part of a recipe."""

import enum

from cfp.sector import Phrase
from cfp_import.translations import words

LEAVE_OUT = "leave_out"
"""A value of nearly every topic."""
ACCEPT = "accept"
"""The one answer to a doubt."""
OUTPUT = "output"
"""Beside the kinds of flow, says that an item is a product."""


class ProofStatus(enum.StrEnum):
    """How far the reading of an imported table can be relied on, the surest first.

    Attributes:
        PROVED: A known layout or the table's own arithmetic ties down each counted column, and
            nothing else was assumed.
        CONFIRMED: Something was assumed, and the user has checked the sums.
        PROPOSED: Something was assumed, and nobody has checked it. `cfp check` warns of it.
    """

    PROVED = "proved"
    CONFIRMED = "confirmed"
    PROPOSED = "proposed"

    @property
    def label(self) -> Phrase:
        """In the user's words."""
        return words(f"options.{self}")


class MeterFigures(enum.StrEnum):
    """What a column of rising figures holds."""

    AMOUNTS = "amounts"
    READINGS = "readings"


class AmountBasis(enum.StrEnum):
    """What a table's amounts are for."""

    PERIOD = "period"
    PER_PIECE = "per_piece"
    PER_TONNE = "per_tonne"


class OverlapAnswer(enum.StrEnum):
    """What to do with a table that has an item for the same time as another table."""

    ADD = "add"
    INSTEAD = "instead"
    LEAVE_OUT = "leave_out"


class MeterRole(enum.StrEnum):
    """How a meter stands to the others of its carrier."""

    MAIN = "main"
    SUB = "sub"
    SEPARATE = "separate"
    LEAVE_OUT = "leave_out"


class FreightStage(enum.StrEnum):
    """Which way a cargo goes, as the stage of the life cycle that it belongs to."""

    INBOUND = "raw_transport"
    OUTBOUND = "distribution"
