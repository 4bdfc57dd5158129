"""The inventory: what each row emits, and which of the plant's own products it uses."""

from typing import Literal, TypeAlias

import attrs

from cfp.base.deprecation import warn_renamed
from cfp.base.frozen import frozen
from cfp.base.problems import Finding, Problem
from cfp.base.text import Phrase, joined
from cfp.model.balance import Balance
from cfp.model.checklist import Assessment
from cfp.model.factor import DEFAULT_UNCERTAINTY, Factor, Spread
from cfp.model.netting import Netting
from cfp.model.tables.activity import Activity
from cfp.units.conversion import Step
from cfp.units.quantity import Quantity

Category: TypeAlias = Literal[
    "material",
    "water",
    "waste",
    "transport",
    "combustion",
    "fuel_supply",
    "electricity",
    "heat",
    "process",
    "removal",
    "avoided",
]
Category.__doc__ = """What sort of source a line is.

Give one to `Ledger.add`. Reports group lines by it, and checks choose the lines that they look at.

    material: making something that was bought.
    water: supplying water.
    waste: treating waste.
    transport: freight.
    combustion: burning a fuel.
    fuel_supply: mining, refining and delivering a fuel.
    electricity, heat: energy that was bought.
    process: gases from reactions, leaks and wastewater.
    removal: a gas that was taken out of the air.
    avoided: a credit for what a co-product or recycling replaces.
"""


@frozen(kw_only=True)
class Line:
    """One gas from one row, for the whole period: amount × steps × factor.

    A plugin makes lines in `cfp_collect_inventory`, usually through `Ledger.add`, and meets them
    again as `footprint.lines[i].line`. A line knows nothing of allocation or the declared unit.
    Its mass is worked out from the same parts that its formula shows, so the two cannot differ.

    Attributes:
        row: The row that it comes from, which gives its process, product and place in the file.
        name: What it is for, usually the row's name.
        stage: The stage of the life cycle in which it counts.
        category: What sort of source it is; see `Category`.
        amount: The activity in the period, such as 120 t.
        steps: The multipliers from the amount to the factor's unit of activity. A credit has a
            step of −1.
        factor: The mass of one gas for each unit of activity.
        detail: What tells it from its row's other lines, such as "combustion".
        origin: Where its carbon comes from: `fossil`, `biogenic`, `dluc`, `land_use` or `iluc`.
        measurement: Where a row holds several measured amounts, the one that this line comes from.
            In Monte Carlo, the lines of one row and one measurement move together.
        also_varies: Other uncertain factors that are among the steps, as CF4's is in C2F6's line.
        aircraft: Whether it is air freight, which is also reported by itself.
        contract: Whether it is bought power that claims a cleaner source, and is counted at that
            source's factor.
        aside: Blank for a line that counts. Else why it is only shown beside the total: `grid_mix`
            (a contract's power at the grid's factor) or `radiative_forcing`. Indirect land-use
            change is set aside by its origin.
        matching_uptake: Whether it is the uptake that cfp adds for biogenic CO2 which its own
            formulas release.
        netting: How the amount follows from the study's rows, where it is not simply one row's.
    """

    row: Activity
    name: Phrase
    stage: str
    category: Category
    amount: Quantity
    steps: tuple[Step, ...] = ()
    factor: Factor
    detail: Phrase = ""
    origin: str = "fossil"
    measurement: str = ""
    also_varies: tuple[Factor, ...] = ()
    aircraft: bool = False
    contract: bool = False
    aside: str = ""
    matching_uptake: bool = False
    netting: Netting | None = attrs.field(default=None, eq=False, repr=False)
    # It only takes the argument `datum`, which is the old name of `measurement`.
    _datum: str = attrs.field(default="", alias="datum", eq=False, repr=False)

    def __attrs_post_init__(self) -> None:
        if self._datum:
            warn_renamed("Line(datum=)", "Line(measurement=)", stacklevel=3)
            object.__setattr__(self, "measurement", self._datum)
            object.__setattr__(self, "_datum", "")

    @property
    def datum(self) -> str:
        """The old name of `measurement`."""
        warn_renamed("Line.datum", "Line.measurement")
        return self.measurement

    @property
    def kg(self) -> float:
        """The mass of the factor's gas, for the period."""
        factor = self.factor.quantity
        value = self.amount.value * (factor.value * factor.unit.mass.scale)
        for step in self.steps:
            value *= step.value
        return value

    @property
    def counts(self) -> bool:
        """Whether it is in the total."""
        return not self.aside and self.origin != "iluc"

    @property
    def label(self) -> Phrase:
        """Its name with its detail."""
        if not self.detail:
            return self.name
        return joined(self.name, self.detail, between=" · ")

    @property
    def source(self) -> Phrase:
        """The factor's source, then that of any other figure in the formula."""
        step_sources = (step.source for step in self.steps if step.source)
        sources = dict.fromkeys([self.factor.source, *step_sources])
        if len(sources) == 1:
            return self.factor.source
        return joined(*sources, between="; ")


@frozen(kw_only=True)
class Link:
    """A row's use of one of the study's own products, whose burden it takes over.

    A plugin adds one with `Ledger.append`, in place of lines, where a row names an output.

    Attributes:
        row: The row that uses the product.
        product: The product's name, as outputs has it.
        stage: The stage of the row. Up to the gate, the product's lines keep their own stages.
        amount: How much was used in the period.
        steps: The multipliers from the amount to the product's unit.
        credit: Whether the product's burden is subtracted, and none of it used up. This is system
            expansion.
        netting: How the amount follows from the study's rows, where it is not simply one row's.
    """

    row: Activity
    product: str
    stage: str
    amount: Quantity
    steps: tuple[Step, ...] = ()
    credit: bool = False
    netting: Netting | None = attrs.field(default=None, eq=False, repr=False)


@frozen(kw_only=True)
class Inventory:
    """What one plugin has made of a study's rows: the answer of `cfp_collect_inventory`.

    `Ledger.inventory` gives one. The inventories of the core and of the sector are added together,
    so a sector enters only the rows of its own tables. One that only checks rows can return
    `Inventory(findings=...)`.

    Attributes:
        lines: What the rows emit in the period.
        links: Their uses of the study's own products.
        findings: What was noticed about the rows. One whose `at` is a row reaches only the
            footprints that draw on that row, and any other reaches all.
        problems: Why there can be no result. They stop the calculation, once those of every
            plugin are gathered.
        assessments: What the checks of the whole study have shown, for the checklist.
        balances: Mass, energy and carbon in and out. Those of one kind and process add up, from
            whichever plugin they come.
    """

    lines: tuple[Line, ...] = ()
    links: tuple[Link, ...] = ()
    findings: tuple[Finding, ...] = ()
    problems: tuple[Problem, ...] = ()
    assessments: tuple[Assessment, ...] = ()
    balances: tuple[Balance, ...] = ()


def stated_row(item: Line | Link) -> Activity:
    """The row of the study from which a line or link comes, before it was settled."""
    return item.row if item.netting is None else item.netting.stated


def deducted_rows(item: Line | Link) -> list[Activity]:
    """The rows of the study that were taken out of its amount: parts, and what was passed on."""
    if item.netting is None:
        return []
    return [row for deduction in item.netting.deductions for row, _ in deduction.rows]


def amount_spread(row: Activity) -> Spread:
    """How uncertain a row's amount is: as the row states, or else by its type of data."""
    if row.gsd is not None:
        return Spread.around_median(row.gsd)
    if row.uncertainty is not None:
        return Spread.around_mean(row.uncertainty)
    return Spread.around_mean(DEFAULT_UNCERTAINTY[row.data], stated=False)
