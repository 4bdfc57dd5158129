"""The result for one product. Every figure is in kgCO2e per declared unit."""

import enum
import math
from collections.abc import Callable, Iterable, Mapping

import attrs

from cfp.base.columnar import sum_of_sizes
from cfp.base.figures import figure
from cfp.base.frozen import frozen
from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.model.balance import Balance
from cfp.model.checklist import Assessment
from cfp.model.contributions import Contribution, Transfer
from cfp.model.division import Division
from cfp.model.inventory import Line
from cfp.model.method import Allocation, Boundary, Characterization
from cfp.model.notebook_display import Viewable
from cfp.model.product_details import settings_for
from cfp.model.readiness import Readiness
from cfp.model.review import Breakdown, Hotspots, Quality
from cfp.model.shares import Share
from cfp.model.stages import STAGES, after_gate, iso_stage, stage_label
from cfp.model.study import Study
from cfp.model.supplement import Supplement
from cfp.model.tables.declarations import Excluded
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.units.quantity import Quantity

_DELAY_YEARS = 10
"""What is emitted later than this after a product's first use is also reported by itself."""


class StageState(enum.StrEnum):
    """How a stage of the life cycle stands in a footprint; see `Footprint.stage_states`.

    Attributes:
        HAS_DATA: It is within the boundary, and has a line with an amount.
        NO_DATA: It is within the boundary but has none, so its zero is no result.
        OUTSIDE: It is outside the boundary.
    """

    HAS_DATA = "has_data"
    NO_DATA = "no_data"
    OUTSIDE = "outside"

    @property
    def label(self) -> Text:
        """Its name for a reader."""
        return words(f"readiness.{self.value}")


@frozen(kw_only=True)
class Footprint(Viewable):
    """The carbon footprint of one product, with all that a verifier needs to trace it.

    `cfp.calculate` gives one. A plugin meets it in `cfp_check`, before it has its findings, and in
    a report. Figures are in kgCO2e per declared unit unless it says otherwise. `stages`,
    `processes`, `gases`, `origins` and `lines` each add up to `total`.

        footprint = cfp.calculate(cfp.load("study.xlsx"))
        largest = max(footprint.lines, key=lambda line: line.value)
        print(footprint.total, largest.name, largest.formula)

    Attributes:
        study: The study as it was calculated, with any rows that its sector derives.
        output: The product's row of outputs.
        declared_unit: How much of the product the figures are for, such as 1 t.
        total: The carbon footprint.
        stages: The total by stage, with every stage within the boundary, in life-cycle order.
        processes: The total by the process whose rows emit it.
        gases: The total by gas. `CO2e` is from factors that do not tell their gases apart.
        origins: The total by the origin of its carbon: `fossil`, `biogenic_emissions`,
            `biogenic_removals`, `dluc` and `land_use`.
        separate: What is reported beside the total: `aircraft`, `iluc` and `grid_mix_total`; and
            where they apply `biogenic_carbon` (in kg of carbon), `radiative_forcing`, `offsets`,
            `delayed`, `gwp20` and `gtp100`.
        lines: The contribution of each line that counts, with its formula and source.
        set_aside: The same for the lines that are reported beside the total.
        transfers: The burdens that the study's processes hand to one another.
        equivalents: The total per other units that the standard asks for: `{"1 kg": 2.4}`.
        excluded: The rows of what was cut off that concern this product.
        reference_flow: The declared unit, in the unit of `output`.
        boundary: What the standard includes.
        allocations: How each shared process that it draws on was divided.
        characterization: The tables of GWP that were used.
        shares: How each `share` among the lines follows from allocation and links.
        hotspots: The largest stages and processes.
        quality: The rating of the data, where the standard has one.
        breakdowns: The standard's own views of the total.
        findings: The errors, warnings and notes, gravest first.
        unchecked: The rules that a check has looked at, and found neither met nor failed.
        checklist: A verdict on each of the standard's rules.
        balances: Mass, energy and carbon, for the period, of the processes that it draws on.
        readiness: The one verdict on the whole study.
        supplements: The standard's own results, by their keys.
        is_main: Whether this is the product that the study names, or else its only final one.
    """

    study: Study
    output: Output
    declared_unit: Quantity
    total: float
    stages: Mapping[str, float]
    processes: Mapping[str, float]
    gases: Mapping[str, float]
    origins: Mapping[str, float]
    separate: Mapping[str, float]
    lines: tuple[Contribution, ...]
    set_aside: tuple[Contribution, ...]
    transfers: tuple[Transfer, ...]
    equivalents: Mapping[str, float]
    excluded: tuple[Excluded, ...]
    reference_flow: float
    boundary: Boundary
    allocations: tuple[Allocation, ...]
    characterization: Characterization
    shares: tuple[Share, ...] = ()
    hotspots: Hotspots = Hotspots(stages=(), processes=())
    quality: Quality | None = None
    breakdowns: tuple[Breakdown, ...] = ()
    findings: tuple[Finding, ...] = ()
    unchecked: frozenset[str] = frozenset()
    checklist: tuple[Assessment, ...] = ()
    balances: tuple[Balance, ...] = ()
    readiness: Readiness = Readiness()
    supplements: Mapping[str, Supplement] = attrs.field(factory=dict, eq=False)
    is_main: bool = True

    def __repr__(self) -> str:
        return f"<Footprint {self.product!r}: {figure(self.total)} kgCO2e per {self.declared_unit}>"

    @property
    def product(self) -> str:
        """The product's name."""
        return self.output.product

    @property
    def settings(self) -> Settings:
        """The study's keys, with this product's own model, size, description and report number."""
        return settings_for(self.study.settings, self.output, is_main=self.is_main)

    @property
    def cradle_to_gate(self) -> float:
        """The part of the total up to the factory gate."""
        return math.fsum(kg for stage, kg in self.stages.items() if not after_gate(stage))

    @property
    def is_whole_life(self) -> bool:
        """Whether the boundary runs from cradle to grave."""
        covered = set(map(iso_stage, self.stages))
        return {"raw_materials", "production", "use", "end_of_life"} <= covered

    @property
    def gross(self) -> float:
        """The sum of the lines without their signs: the base for shares of the data."""
        return self.weighted_sum(_any_line)

    @property
    def primary_share(self) -> float:
        """The share of `gross` whose amounts are primary data."""
        primary = self.weighted_sum(_is_primary)
        if not primary or self.is_estimate:
            return 0.0
        return primary / self.gross

    @property
    def secondary_share(self) -> float:
        """The share of `gross` whose amount or factor is secondary data (ISO 14067 3.1.6.3).

        Every published or default factor is secondary data, the grid's among them.
        """
        secondary = self.gross if self.is_estimate else self.weighted_sum(_secondary_part)
        if not secondary:
            return 0.0
        return secondary / self.gross

    @property
    def stage_states(self) -> Mapping[str, StageState]:
        """Each stage in life-cycle order, but for one that the standard counts in another."""
        with_data = {part.stage for part in self.lines if part.line.amount.value}
        inside = {*map(iso_stage, self.stages), *self.boundary.merged}
        states = {}
        for stage in self.study.standard.life_cycle:
            if stage in self.stages:
                states[stage] = StageState.HAS_DATA if stage in with_data else StageState.NO_DATA
            elif stage not in inside:
                states[stage] = StageState.OUTSIDE
        return states

    @property
    def has_errors(self) -> bool:
        """Whether any finding is an error."""
        return any(finding.level == "error" for finding in self.findings)

    @property
    def is_draft(self) -> bool:
        """Whether it rests on assumptions that cfp made in place of missing data."""
        return any(finding.rule == "draft" for finding in self.findings)

    @property
    def is_estimate(self) -> bool:
        """Whether the product is not made yet, and is only quoted at the period's rates."""
        return bool(self.output.estimate)

    @property
    def divisions(self) -> tuple[Division, ...]:
        """The bills and drivers by which the rows that it draws on were divided."""
        rows = [part.line.row for part in self.lines]
        rows += [transfer.link.row for transfer in self.transfers]
        return tuple(dict.fromkeys(row.division for row in rows if row.division))

    def weighted_sum(self, weight: Callable[[Line], float]) -> float:
        """The sum of the lines without their signs, each times `weight(line)`.

        With a test as `weight`, and over `gross`, it is the share that passes the test. Give the
        same function, or an equal one, for each product: cfp then solves for all of them at once.
        """
        if weight is _any_line:
            return sum_of_sizes(self.lines, "value")
        return math.fsum([abs(part.value) * weight(part.line) for part in self.lines])

    def cut_off_share(self, estimate: float) -> float:
        """An estimate's share of the footprint together with all estimates."""
        estimates = math.fsum(row.estimate.kg for row in self.excluded if row.estimate)
        if not estimate:
            return 0.0
        return estimate / (abs(self.total) + estimates)


def _any_line(line: Line) -> float:
    return 1.0


def _is_primary(line: Line) -> bool:
    return line.row.data == "primary"


def primary_part(line: Line) -> float:
    """How much of a line has primary data for both its amount and its factor."""
    return line.factor.primary_share if _is_primary(line) else 0.0


def _secondary_part(line: Line) -> float:
    return 1 - primary_part(line)


def omitted_stages(footprint: Footprint) -> list[Phrase]:
    """The names of the stages of the life cycle that lie outside a footprint's boundary."""
    counted = {*map(iso_stage, footprint.stages), *footprint.boundary.merged}
    return [stage_label(stage) for stage in STAGES if stage not in counted]


def delayed_lines(lines: Iterable[Contribution]) -> list[tuple[Contribution, float]]:
    """The lines that come late enough to be reported apart, each with its years."""
    delayed = []
    for part in lines:
        years = getattr(part.line.row, "years_after", None)
        if years and years > _DELAY_YEARS:
            delayed.append((part, years))
    return delayed
