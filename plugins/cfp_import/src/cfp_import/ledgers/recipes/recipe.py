"""A recipe: all that must be known to read one table. Nothing else is executed."""

import enum
from collections.abc import Mapping

import attrs

from cfp_import.ledgers.recipes.roles import AMOUNTS, TIMES, ColumnRole, MappingOption
from cfp_import.ledgers.text.dates import DateOrder, Span


class TableContents(MappingOption):
    """What an imported table is a record of. `TableAccount.edit.holds` changes it.

    The last four are only ever guessed. They are neither what was used nor what was made, and count
    only for want of the real record.

    Attributes:
        CONSUMPTION: What was issued or metered.
        OUTPUTS: What was made.
        MIXED: Inputs and outputs, which each line or column tells apart.
        WASTES: What was disposed of.
        EMISSIONS: What was released.
        FREIGHT: What was hauled.
        BOARDS: The layers of each of a carton plant's board codes.
        LEAVE_OUT: Nothing that counts.
        PURCHASES: What was bought.
        SALES: What was sold.
        PLAN: What was planned or budgeted.
        STOCK: What lay in the store.
    """

    CONSUMPTION = "consumption"
    OUTPUTS = "outputs"
    MIXED = "mixed"
    WASTES = "wastes"
    EMISSIONS = "emissions"
    FREIGHT = "freight"
    BOARDS = "boards"
    LEAVE_OUT = "leave_out"
    PURCHASES = "purchases"
    SALES = "sales"
    PLAN = "plan"
    STOCK = "stock"


SIDE_RECORDS = (
    TableContents.PURCHASES,
    TableContents.SALES,
    TableContents.PLAN,
    TableContents.STOCK,
)
"""The records that lie beside those of what was really used or made."""


class LineEffect(MappingOption):
    """Whether a line of an imported table counts, and with what sign.

    `TableAccount.edit.line` takes any of the first four. The import itself gives the others. Those
    from RECEIPT on do not count, and are named for the reason.

    Attributes:
        ISSUE: It was used.
        RETURN: It came back unused, and is taken off the use.
        PRODUCTION: It was made.
        LEAVE_OUT: The user does not want it counted.
        USE: It was used, whichever column its figure is in and whatever its category.
        UNMADE: A product went back to the workshop, and is taken off the output.
        INWARD: It came in: as production if the item is a product, and else as a receipt.
        REFILLED: Its receipts came from another store, and are taken off that store's issues.
        BY_COLUMN: The column that its figure stands in decides.
        OPEN: It waits for the user's answer.
    """

    ISSUE = "issue"
    RETURN = "return"
    PRODUCTION = "production"
    LEAVE_OUT = "leave_out"

    USE = "use"
    UNMADE = "unmade"
    INWARD = "inward"
    REFILLED = "refilled"
    BY_COLUMN = "by_column"

    RECEIPT = "receipt"
    TRANSFER = "transfer"
    SALE = "sale"
    BALANCE = "balance"
    PLAN = "plan"
    MONEY = "money"
    CANCELLED = "cancelled"
    REACTIVE = "reactive"
    SENT_OUT = "sent_out"
    ASSEMBLY = "assembly"
    INTERMEDIATE = "intermediate"
    OTHER_PLANT = "other_plant"
    STATISTIC = "statistic"
    TOTAL = "total"
    TEXT = "text"
    NO_AMOUNT = "no_amount"
    OPEN = "open"


class ItemCategory(enum.StrEnum):
    """What a cell such as 原材料 says of its item. Of two that fit a cell, the first holds."""

    UNCLEAR = "unclear"
    WASTE = "waste"
    EMISSION = "emission"
    OUTPUT = "output"
    ENERGY = "energy"
    FUEL = "fuel"
    ELECTRICITY = "electricity"
    HEAT = "heat"
    WATER = "water"
    MATERIAL = "material"
    INPUT = "input"


BROAD_CATEGORIES = (ItemCategory.INPUT, ItemCategory.ENERGY, ItemCategory.MATERIAL)
"""These give way to any other category that a line has."""


class FlowKind(enum.StrEnum):
    """A study's kinds of flow."""

    MATERIAL = "material"
    FUEL = "fuel"
    ELECTRICITY = "electricity"
    HEAT = "heat"
    WATER = "water"
    WASTE = "waste"
    EMISSION = "emission"
    CARBONATE = "carbonate"
    UNCLEAR = "unclear"


class Signs(MappingOption):
    """The sign of what leaves the store."""

    POSITIVE = "positive"
    NEGATIVE = "negative"


@attrs.frozen
class LedgerColumn:
    """One column's role, and what its header says of every figure under it."""

    header: str
    role: ColumnRole
    item: str = ""
    """The thing, the meter or the department that the header names."""
    unit: str = ""
    span: Span | None = None
    multiplier: float | None = None


@attrs.frozen
class AmountColumns:
    """The columns that together give one amount of a line: two readings and a multiplier, say."""

    item: str
    span: Span | None
    positions: Mapping[ColumnRole, int]
    role: ColumnRole | None = attrs.field(init=False)
    """That of the column which states the amount. None where it has to be worked out."""

    @role.default
    def _stating_role(self) -> ColumnRole | None:
        return next((role for role in AMOUNTS if role in self.positions), None)

    def has(self, *roles: ColumnRole) -> bool:
        """Whether it has a column of any of these roles."""
        return not self.positions.keys().isdisjoint(roles)


@attrs.frozen
class LineRule:
    """Lines that have these `texts` at these `positions` have this effect."""

    positions: tuple[int, ...]
    texts: tuple[str, ...]
    effect: LineEffect


@attrs.frozen
class LineHeading:
    """What a title, or a heading between the lines, says of the lines below it."""

    cells: Mapping[ColumnRole, str] = attrs.Factory(dict)
    span: Span | None = None


@attrs.frozen(kw_only=True)
class Recipe:
    """How one table is read: all that the interpreter needs, and all that it goes by.

    Rows count from 1, as a spreadsheet shows them, and the positions of columns from 0.

    Attributes:
        holds: What the table is a record of.
        header_rows: The rows of its header.
        first_row: The first row that is read.
        last_row: The last row that is read.
        columns: Each column's header and role, by position.
        amounts: The groups of columns that each give one amount of a line.
        rules: The effects that follow from a line's cells. The first that fits holds.
        otherwise: The effect of a line that no rule fits.
        single_lines: The effects of particular rows, which go before the rules.
        other_rows: The rows that are no lines: totals, balances, notes and headings.
        line_factors: In a bill of materials, how many times one product holds each row.
        signs: The sign of what leaves the store.
        categories: What each text in a column of categories or of stores says of its items.
        title: What the titles say of every line.
        headings: What a heading in each of these rows says of the lines below it.
        unit: That of a figure which has none in its cell, its line or its header.
        multiplier: That of a meter which has none in its line or its header.
        date_order: How to read 03/04/2025.
        months_in: The time in which a month with no year falls, if that is not the period.
        is_bill: Whether it says what goes into one product, and is no record of what was used.
    """

    holds: TableContents
    header_rows: tuple[int, ...] = ()
    first_row: int = 0
    last_row: int = 0

    columns: Mapping[int, LedgerColumn] = attrs.Factory(dict)
    amounts: tuple[AmountColumns, ...] = ()

    rules: tuple[LineRule, ...] = ()
    otherwise: LineEffect = LineEffect.BY_COLUMN
    single_lines: Mapping[int, LineEffect] = attrs.Factory(dict)
    other_rows: Mapping[int, LineEffect] = attrs.Factory(dict)
    line_factors: Mapping[int, float] = attrs.Factory(dict)
    signs: Signs = Signs.POSITIVE
    categories: Mapping[str, ItemCategory] = attrs.Factory(dict)

    title: LineHeading = LineHeading()
    headings: Mapping[int, LineHeading] = attrs.Factory(dict)
    unit: str = ""
    multiplier: float | None = None
    date_order: DateOrder | None = None
    months_in: Span | None = None

    is_bill: bool = False

    def positions(self, *roles: ColumnRole) -> list[int]:
        """List the columns that have one of these roles, from left to right."""
        return [position for position, column in self.columns.items() if column.role in roles]

    def position(self, *roles: ColumnRole) -> int | None:
        """Find the first column with the first of these roles that any column has."""
        for role in roles:
            for position in self.positions(role):
                return position
        return None

    @property
    def named(self) -> int | None:
        """The column that says what each line is of."""
        if self.positions(ColumnRole.NAME):
            return self.position(ColumnRole.NAME)
        return next(
            iter(self.positions(ColumnRole.PRODUCT, ColumnRole.METER, ColumnRole.CODE)), None
        )

    @property
    def dated(self) -> int | None:
        """The column that says when each line was. A meter's use is of the month that is billed."""
        if self.positions(ColumnRole.CURRENT, ColumnRole.READING):
            return self.position(ColumnRole.MONTH, ColumnRole.DATE, ColumnRole.YEAR)
        return self.position(*TIMES)
