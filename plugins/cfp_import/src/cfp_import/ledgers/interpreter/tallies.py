"""The sums that the interpreter makes of a table's lines."""

import enum
from collections.abc import Iterable

import attrs

from cfp.sector import Phrase, Place, name_key
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import (
    FlowKind,
    ItemCategory,
    LineEffect,
    Recipe,
    TableContents,
)
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.units import scale_of, unit_family, unit_of
from cfp_import.translations import words


class Fate(enum.StrEnum):
    """What became of a row. Each has its words in fates.toml."""

    USED = "used"
    HEADING = "heading"
    TEXT = "text"
    TOTAL = "total"
    STATISTIC = "statistic"
    REACTIVE = "reactive"
    SENT_OUT = "sent_out"
    DERIVED = "derived"
    BALANCE = "balance"
    OUTSIDE = "outside"
    STRADDLES = "straddles"
    OUT_OF_RANGE = "out_of_range"
    ASSEMBLY = "assembly"
    OTHER_PLANT = "other_plant"
    NO_AMOUNT = "no_amount"
    UNNAMED = "unnamed"
    CANCELLED = "cancelled"
    MONEY = "money"
    PART = "part"
    RECEIPT = "receipt"
    TRANSFER = "transfer"
    SALE = "sale"
    SUB_METER = "sub_meter"
    TARIFF = "tariff"
    REPEATED = "repeated"
    POLLUTANT = "pollutant"
    NOTHING = "nothing"
    BY_MAPPING = "by_mapping"
    HIDDEN = "hidden"
    OPEN = "open"
    PURCHASES = "purchases"
    SALES = "sales"
    PLAN = "plan"
    STOCK = "stock"
    BILL = "bill"
    NOT_MADE = "not_made"
    INTERMEDIATE = "intermediate"

    @classmethod
    def of(cls, effect: LineEffect) -> "Fate":
        """The fate of a line whose effect is that it does not count."""
        if effect is LineEffect.LEAVE_OUT:
            return cls.BY_MAPPING
        return cls(effect.value)


class TargetTable(enum.StrEnum):
    """The table of the study that a sum goes to."""

    OUTPUTS = "outputs"
    FLOWS = "flows"
    TRANSPORT = "transport"
    BILLS = "bills"
    BOARDS = "boards"

    @property
    def name_column(self) -> str:
        """The column that says what a row's amount is of."""
        return "product" if self is TargetTable.OUTPUTS else "name"


PERIOD_TABLES = (TargetTable.OUTPUTS, TargetTable.FLOWS, TargetTable.TRANSPORT)
"""Their amounts are the period's. What a bill or a board code gives is for one product."""


class OwnSupply(enum.Enum):
    """Energy that may be made on site or passed on."""

    POWER = enum.auto()
    HEAT = enum.auto()


@attrs.frozen
class TotalCheck:
    """A total that an imported file states, beside the sum of the lines that it stands for.

    Attributes:
        label: What the file calls the total, with the header of its column.
        stated: The figure in the file.
        summed: What the lines add up to.
        agrees: Whether the two are the same but for rounding. If not, the import asks.
    """

    label: str
    stated: float
    summed: float
    agrees: bool


@attrs.frozen(eq=False, kw_only=True)
class LedgerLine:
    """What some rows have in common that differ only in their figures and dates.

    Each field from `name` on is the text of the column whose role is so called.
    """

    effect: LineEffect = LineEffect.BY_COLUMN
    sort: ItemCategory | None = None
    """What its category or its warehouse says."""

    name: str = ""
    code: str = ""
    spec: str = ""
    unit: str = ""
    product: str = ""
    product_code: str = ""
    meter: str = ""
    department: str = ""
    tariff: str = ""
    movement: str = ""
    category: str = ""
    warehouse: str = ""
    status: str = ""
    plant: str = ""
    level: str = ""
    unit_mass: str = ""
    grammage: str = ""
    width: str = ""
    length: str = ""
    breadth: str = ""
    height: str = ""
    board: str = ""
    supplier: str = ""
    source: str = ""
    origin: str = ""
    destination: str = ""
    distance: str = ""
    mode: str = ""
    treatment: str = ""
    factor: str = ""


@attrs.define(eq=False)
class Tally:
    """The sum of one amount over a table's lines that are alike."""

    source: "SourceTable"
    line: LedgerLine
    name: str
    unit: str
    side: ColumnRole
    """The role of the column that the figures stand in."""
    item: str = ""
    """What that column's header names."""
    positions: set[int] = attrs.Factory(set)
    """The columns that it was read from."""

    amount: float = 0.0
    cells: int = 0
    """How many figures were added."""
    rows: list[int] = attrs.Factory(list)
    negative: float = 0.0
    """The sum of those figures that are below 0."""
    negative_rows: list[int] = attrs.Factory(list)
    months: dict[int, float] = attrs.Factory(dict)
    """The amount by month, counted as `Span.months` counts them. Empty if it has no dates."""
    repeated_rows: list[int] = attrs.Factory(list)
    """Those of a month that it already had."""
    kilograms: float = 0.0
    weighed: float = 0.0
    """Of a product that is counted: how many of its unit the `kilograms` are the weight of."""
    is_blank: bool = False
    """Whether it stands for lines that have no amount."""
    is_read: bool = False
    """Whether it comes from a meter's readings."""

    # What follows is decided once the lines are added up.
    target: TargetTable = TargetTable.FLOWS
    kind: FlowKind | None = None
    left_out: Fate | None = None
    place: str = ""
    """The department or the meter."""
    tariff: str = ""
    product: str = ""
    """The product that it belongs to."""
    process: str = ""
    per: str = ""
    """Of an amount per unit of product: that unit."""
    indicator: str = ""
    """Its name in the file, where that is such as 阳极毛耗."""
    own_supply: OwnSupply | None = None
    is_metered: bool = False
    is_numbered: bool = False
    """Whether its name had a number before it, as 一、原纸 has."""
    lacks_basis: bool = False
    """Whether it is per unit of product, and does not say per which."""
    is_per_unknown: bool = False
    """Of a sub-assembly's line: whether `per` is too doubtful to be written into the study."""
    lacks_unit: bool = False
    lacks_amount: bool = False
    is_declined_output: bool = False
    """Whether it is a product that the mapping leaves out."""
    notes: list[Phrase] = attrs.Factory(list)
    parts: list["Tally"] = attrs.Factory(list)
    """Of a main meter: the sub-meters that it holds."""

    @property
    def at(self) -> Place:
        """Where its first line is."""
        return self.source.table.place(next(iter(self.rows), None))

    @property
    def size(self) -> float:
        """The amount in the base unit of its kind, so that tonnes and kilograms compare."""
        return self.amount * scale_of(self.unit)

    @property
    def amount_per_size(self) -> float:
        """The factor that brings a size back into its unit."""
        if not self.size:
            return 1
        return self.amount / self.size

    @property
    def family(self) -> object:
        """Tallies of one family can be added up."""
        unit = unit_of(self.unit)
        return unit_family(unit) if unit else self.unit

    @property
    def key(self) -> str:
        """Its name, without the differences of spelling that do not count."""
        return name_key(self.name)

    @property
    def supply(self) -> object:
        """What it is of. Power, heat and water are each one thing, whatever a meter calls them."""
        if self.is_metered and self.kind is not FlowKind.FUEL:
            return self.kind
        return self.key

    def scale(self, factor: float) -> None:
        self.amount *= factor
        self.months = {month: amount * factor for month, amount in self.months.items()}


def total_size(tallies: Iterable[Tally]) -> float:
    """Add up tallies of one family, in its base unit."""
    return sum(tally.size for tally in tallies)


def rows_of(tallies: Iterable[Tally]) -> list[int]:
    """List the rows that these tallies were added up from."""
    return [row for tally in tallies for row in tally.rows]


def months_in(tallies: Iterable[Tally]) -> set[int]:
    """The months for which any of these tallies has a figure."""
    return {month for tally in tallies for month in tally.months}


def leave_out(tallies: Iterable[Tally], fate: Fate) -> None:
    """Keep these tallies out of the study, for this reason."""
    for tally in tallies:
        tally.left_out = fate


@attrs.frozen
class BoardCodeLayer:
    """A line of a table of board codes. Its grammage is in g/m2."""

    row: int
    code: str
    paper: str
    grammage: float
    flute: str
    take_up: str


@attrs.define(eq=False)
class SourceTable:
    """A table with its recipe, and what came of running it."""

    table: LedgerTable
    recipe: Recipe
    tallies: list[Tally] = attrs.Factory(list)
    layers: list[BoardCodeLayer] = attrs.Factory(list)
    fates: dict[int, Fate] = attrs.Factory(dict)
    totals: list[TotalCheck] = attrs.Factory(list)
    by_day: bool = False
    """Whether it has a line for each transaction."""
    dated: bool = False
    """Whether a date, a header or a title says when its amounts were."""
    stand_in: TableContents | None = None
    """Purchases, sales or a plan, which count only for want of the real record."""
    reservations: list[Phrase] = attrs.Factory(list)
    """What had to be assumed, and so keeps its reading from being proved."""

    @property
    def holds(self) -> TableContents:
        return self.recipe.holds

    @property
    def is_slip(self) -> bool:
        """Whether it is one document, with its day in its head."""
        span = self.recipe.title.span
        return span is not None and span.days == 1

    @property
    def counted(self) -> list[Tally]:
        """Its tallies that nothing has left out so far."""
        return [tally for tally in self.tallies if not tally.left_out]

    def rows_with(self, fate: Fate) -> list[int]:
        return [row for row, own in self.fates.items() if own is fate]

    def assume(self, key: str, decisions: Decisions, **values: object) -> None:
        """State an assumption: as a notice, and as a reason why the table is not proved."""
        decisions.notice(key, self.table.at, **values)
        self.reservations.append(words(f"notices.{key}", **values))

    def leave_out(self, fate: Fate) -> None:
        """Count nothing of the table."""
        self.tallies = []
        self.fates = dict.fromkeys(self.table.body, fate)


def counted_in(sources: Iterable[SourceTable], target: TargetTable | None = None) -> list[Tally]:
    """List the tallies of these tables that count, or only those that go to `target`."""
    counted = [tally for source in sources for tally in source.counted]
    if target is None:
        return counted
    return [tally for tally in counted if tally.target is target]


def tallies_in(sources: Iterable[SourceTable]) -> list[Tally]:
    """List all tallies of these tables, with those that are left out."""
    return [tally for source in sources for tally in source.tallies]
