"""The roles that a ledger's columns may have, and the groups that they fall into."""

import enum

from cfp.sector import Phrase
from cfp_import.translations import words


class MappingOption(enum.StrEnum):
    """Something that a user may choose. Its value is how a mapping spells it."""

    @property
    def label(self) -> Phrase:
        """In the user's words."""
        return words(f"options.{self}")


class ColumnRole(MappingOption):
    """What a column of an imported table holds. `TableAccount.edit.column` gives a column one.

    Each has a `label` in the user's words. Most are what their names say. The others are:

    Attributes:
        AMOUNT: A quantity whose header does not say which way the goods went.
        ITEM: The amount of whatever the header names, as in a column for each meter.
        RATE: An amount per unit of product.
        REISSUED: What was issued on top of the first issue, to make up for losses.
        WEIGHT: The mass of the whole line, whereas UNIT_MASS is that of one piece.
        PREVIOUS: A meter's last reading, beside its CURRENT one.
        READING: A meter's one reading, whose difference from the next line's is the use.
        MOVEMENT: The type of a transaction, such as 生产领料.
        PRODUCT: What was made, or in a bill of materials the parent of the line.
        LEVEL: The depth of a line in an indented bill.
        SOURCE: Where the figure comes from, in the plant's own words.
        TOTAL: The sum of other columns, which is only compared with them.
        UNUSED: Known, and of no use for a footprint.
        UNKNOWN: Not used, because nothing says what it is.
    """

    NAME = "name"
    AMOUNT = "amount"
    UNIT = "unit"
    DATE = "date"
    END_DATE = "end_date"
    DEPARTMENT = "department"
    USED = "used"
    ISSUED = "issued"
    REISSUED = "reissued"
    RETURNED = "returned"
    RECEIVED = "received"
    PRODUCED = "produced"
    SOLD = "sold"
    OPENING = "opening"
    CLOSING = "closing"
    WEIGHT = "weight"
    GROSS = "gross"
    TARE = "tare"
    ITEM = "item"
    RATE = "rate"
    PREVIOUS = "previous"
    CURRENT = "current"
    READING = "reading"
    MULTIPLIER = "multiplier"
    METER = "meter"
    TARIFF = "tariff"
    MOVEMENT = "movement"
    CATEGORY = "category"
    WAREHOUSE = "warehouse"
    FROM_STORE = "from_store"
    TO_STORE = "to_store"
    PLANT = "plant"
    STATUS = "status"
    YEAR = "year"
    MONTH = "month"
    CODE = "code"
    SPEC = "spec"
    PRODUCT = "product"
    PRODUCT_CODE = "product_code"
    UNIT_MASS = "unit_mass"
    GRAMMAGE = "grammage"
    WIDTH = "width"
    LENGTH = "length"
    BREADTH = "breadth"
    HEIGHT = "height"
    BOARD = "board"
    FLUTE = "flute"
    TAKE_UP = "take_up"
    SUPPLIER = "supplier"
    SOURCE = "source"
    ORIGIN = "origin"
    DESTINATION = "destination"
    DISTANCE = "distance"
    MODE = "mode"
    TREATMENT = "treatment"
    FACTOR = "factor"
    LEVEL = "level"
    DOCUMENT = "document"
    PURCHASE_ORDER = "purchase_order"
    WORK_ORDER = "work_order"
    REMARK = "remark"
    MONEY = "money"
    TOTAL = "total"
    UNUSED = "unused"
    UNKNOWN = "unknown"


AMOUNTS = (
    ColumnRole.USED,
    ColumnRole.ISSUED,
    ColumnRole.PRODUCED,
    ColumnRole.AMOUNT,
    ColumnRole.ITEM,
    ColumnRole.WEIGHT,
    ColumnRole.RATE,
)
"""The roles that give a line's amount. Where it has several, the first does."""
BESIDE = (ColumnRole.RECEIVED, ColumnRole.REISSUED, ColumnRole.RETURNED, ColumnRole.SOLD)
"""The roles of figures that a line may have beside its amount. Each is tallied by itself."""
FLOWS = (*AMOUNTS, *BESIDE, ColumnRole.GROSS, ColumnRole.TARE)
"""The roles of columns whose figures add up."""
READINGS = (ColumnRole.PREVIOUS, ColumnRole.CURRENT, ColumnRole.READING)
QUANTITIES = (*FLOWS, ColumnRole.OPENING, ColumnRole.CLOSING, *READINGS, ColumnRole.MULTIPLIER)
"""The roles of all columns that a line's amount may be read or worked out from."""
SUBJECTS = (
    ColumnRole.NAME,
    ColumnRole.PRODUCT,
    ColumnRole.CODE,
    ColumnRole.METER,
    ColumnRole.DEPARTMENT,
    ColumnRole.TARIFF,
    ColumnRole.SPEC,
)
"""The roles that say what a line is about."""
SIDES = (ColumnRole.LENGTH, ColumnRole.BREADTH, ColumnRole.HEIGHT)
"""Those of a box."""
DIMENSIONS = (
    ColumnRole.UNIT_MASS,
    ColumnRole.DISTANCE,
    ColumnRole.GRAMMAGE,
    ColumnRole.WIDTH,
    *SIDES,
)
"""The roles of figures that describe an item or its haul, and do not add up."""
DETAILS = (
    *SUBJECTS,
    *DIMENSIONS,
    ColumnRole.UNIT,
    ColumnRole.MOVEMENT,
    ColumnRole.CATEGORY,
    ColumnRole.WAREHOUSE,
    ColumnRole.STATUS,
    ColumnRole.PLANT,
    ColumnRole.SUPPLIER,
    ColumnRole.SOURCE,
    ColumnRole.ORIGIN,
    ColumnRole.DESTINATION,
    ColumnRole.MODE,
    ColumnRole.TREATMENT,
    ColumnRole.FACTOR,
    ColumnRole.LEVEL,
    ColumnRole.PRODUCT_CODE,
    ColumnRole.BOARD,
)
"""The roles that tell one sum of lines from another. Each is a field of `LedgerLine`."""
TIMES = (ColumnRole.DATE, ColumnRole.MONTH, ColumnRole.YEAR)
