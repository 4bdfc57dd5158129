"""What a column of activity data does in a calculation. It is declared once, with the column."""

import enum


class Role(enum.Enum):
    """What a column of flows does in a calculation. Give it as `column(..., role=...)`.

    It decides whether a cell shapes its row's lines, and whether a part takes it from its whole. A
    column that declares none is taken for `SUBSTANCE`, so that it is never passed over.

    Attributes:
        RECORD: The amount, and what is known of it. It is the row's own, and a unit counts the
            same.
        OWNER: Whose the row is, and how it adds to the others.
        SUBSTANCE: What the thing is, such as its grammage. A part has its whole's, if it is the
            same thing.
        STATE: What a tonne of heat holds. A part takes all such cells from its whole, or none.
        CIRCUMSTANCE: Its freight, origin and stage. A part has its whole's, where it states none.
        FACTOR: The factor, and how it is used. Only a part with no factor of its own has its
            whole's.
        EVIDENCE: What entitles the row to its factor. It goes only where that very factor goes.
        APPRAISAL: A judgement of the factor, such as a score. It goes with it, and a new factor
            clears it.
    """

    RECORD = enum.auto()
    OWNER = enum.auto()
    SUBSTANCE = enum.auto()
    STATE = enum.auto()
    CIRCUMSTANCE = enum.auto()
    FACTOR = enum.auto()
    EVIDENCE = enum.auto()
    APPRAISAL = enum.auto()


COUNTED = tuple(role for role in Role if role not in (Role.RECORD, Role.OWNER))
"""The roles of the cells that may change what one unit of a row counts."""
