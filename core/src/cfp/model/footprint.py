"""The result for one product. Every figure is in kgCO2e per declared unit."""

import enum
import math
from collections.abc import Callable, Iterable, Mapping

import attrs

from cfp.base.columnar import sum_of_sizes
from cfp.base.figures import figure, formula_figure
from cfp.base.problems import Finding, Place
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.model.balance import Balance
from cfp.model.checklist import Assessment
from cfp.model.division import Division
from cfp.model.inventory import Line, Link
from cfp.model.method import Allocation, Boundary, Characterization
from cfp.model.notebook_display import Viewable
from cfp.model.product_details import settings_for
from cfp.model.readiness import Readiness
from cfp.model.shares import Share
from cfp.model.stages import STAGES, after_gate, iso_stage, stage_label
from cfp.model.study import Study
from cfp.model.supplement import Supplement
from cfp.model.tables.declarations import Excluded
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.units.quantity import Quantity

_DELAY_YEARS = 10


@attrs.frozen(repr=False)
class Contribution:
    """A line's part in one footprint: `line.kg` × `gwp` × `share`."""

    line: Line
    process: str
    stage: str
    gwp: float
    share: float
    """How much of the period's line one declared unit carries, through allocation and links."""
    value: float

    def __repr__(self) -> str:
        return f"<Contribution {str(self.name)!r} in {self.process!r}: {figure(self.value)} kgCO2e>"

    @property
    def name(self) -> Phrase:
        """The line's name with its detail. `str()` gives it in English."""
        return self.line.label

    @property
    def source(self) -> Phrase:
        """Where the factor, and any other figure in the formula, comes from."""
        return self.line.source

    @property
    def at(self) -> Place:
        """Where its row stands in the user's files."""
        return self.line.row.at

    @property
    def formula(self) -> str:
        """The multiplication that gives `value`, with its units."""
        line, mass = self.line, self.line.factor.quantity.unit.mass
        how = f" [= {line.row.derivation}]" if line.row.derivation else ""
        terms = [f"{line.amount}{how}", *(step.text for step in line.steps), str(line.factor)]
        if mass.scale != 1:
            terms.append(f"{formula_figure(mass.scale)} kg/{mass}")
        if self.gwp != 1:
            terms.append(f"{formula_figure(self.gwp)} (GWP)")
        return " × ".join([*terms, formula_figure(self.share)])


@attrs.frozen
class Transfer:
    """A link's part in one footprint: the burden that `supplier` hands to `process`."""

    link: Link
    supplier: str
    process: str
    value: float


@attrs.frozen
class Hotspots:
    """The largest stages and processes, in order, until they reach 80 %."""

    stages: tuple[str, ...]
    processes: tuple[str, ...]
    process_stages: tuple[str, ...] = ()
    """The stage of each of `processes`, where a process in two stages counts as two."""


@attrs.frozen(kw_only=True)
class Quality:
    """A data quality rating on the standard's own scale."""

    score: float
    grade: Phrase
    scale: Phrase
    """How to read the score, such as "1 (best) to 5"."""
    stages: Mapping[str, float] = attrs.field(factory=dict, hash=False)
    suggested: float = 0.0
    """The share of the footprint whose scores cfp suggested, and the user has not confirmed."""
    best_and_worst: tuple[float, float] | None = None
    """The ends of the scale, for a page that has no room for `scale`."""


class StageState(enum.StrEnum):
    """How a stage of the life cycle stands in a footprint."""

    HAS_DATA = "has_data"
    NO_DATA = "no_data"
    """Within the boundary, but its zero is no result."""
    OUTSIDE = "outside"

    @property
    def label(self) -> Text:
        """As people are shown it."""
        return words(f"readiness.{self.value}")


@attrs.frozen
class Part:
    """One term of a breakdown, in kgCO2e per declared unit."""

    key: str
    label: Phrase
    value: float
    process: str = ""
    """Set in a breakdown that has the same keys for each process."""


@attrs.frozen
class Breakdown:
    """A standard's own view of the result, such as the terms of one of its formulas."""

    key: str
    title: Phrase
    parts: tuple[Part, ...]


@attrs.frozen(kw_only=True)
class Review:
    """What one plugin makes of a result. A sector's quality and hotspots replace the core's."""

    findings: tuple[Finding, ...] = ()
    breakdowns: tuple[Breakdown, ...] = ()
    quality: Quality | None = None
    hotspots: Hotspots | None = None
    unchecked: tuple[str, ...] = ()
    """The rules for which this study gives nothing to check."""
    assessments: tuple[Assessment, ...] = ()
    """What the checks that ran have shown. A rule without one is never taken as met."""
    statable: frozenset[str] = frozenset()
    """The rules whose failure is a limit to be stated. Any other leaves a study not ready."""
    advisory: frozenset[str] = frozenset()
    """The rules that no study can settle, so that leaving them unchecked is no limit."""
    supplements: Mapping[str, Supplement] = attrs.field(factory=dict, hash=False)
    """The standard's own results, each under its key in the JSON result."""


@attrs.frozen(kw_only=True, repr=False)
class Footprint(Viewable):
    """`stages`, `processes`, `gases`, `origins` and `lines` each add up to `total`."""

    study: Study
    output: Output
    declared_unit: Quantity
    total: float
    stages: Mapping[str, float]
    """Every stage within the boundary, in life-cycle order."""
    processes: Mapping[str, float]
    gases: Mapping[str, float]
    origins: Mapping[str, float]
    separate: Mapping[str, float]
    """`aircraft`, `iluc` and `grid_mix_total`; and where they apply `biogenic_carbon` (kg C),
    `radiative_forcing`, `offsets`, `delayed`, `gwp20` and `gtp100`."""
    lines: tuple[Contribution, ...]
    set_aside: tuple[Contribution, ...]
    """Lines that are reported beside the total."""
    transfers: tuple[Transfer, ...]
    equivalents: Mapping[str, float]
    """The total per other units that the standard asks for: `{"1 kg": 2.4}`."""
    excluded: tuple[Excluded, ...]
    """The cut-off rows that concern this product."""
    reference_flow: float
    """The declared unit, in the unit of `output`."""
    boundary: Boundary
    allocations: tuple[Allocation, ...]
    characterization: Characterization
    shares: tuple[Share, ...] = ()
    """How each `share` among the lines follows from allocation and links."""
    hotspots: Hotspots = Hotspots((), ())
    quality: Quality | None = None
    breakdowns: tuple[Breakdown, ...] = ()
    findings: tuple[Finding, ...] = ()
    unchecked: frozenset[str] = frozenset()
    checklist: tuple[Assessment, ...] = ()
    """A verdict on each of the standard's rules."""
    balances: tuple[Balance, ...] = ()
    """Mass, energy and carbon, for the period, of the processes that it draws on."""
    readiness: Readiness = Readiness()
    """The one verdict on the whole study."""
    supplements: Mapping[str, Supplement] = attrs.field(factory=dict, eq=False)
    """The standard's own results, by their keys."""
    is_main: bool = True
    """Whether this is the product that the study names, or else its only final one."""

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
        return primary / self.gross if primary and not self.is_estimate else 0.0

    @property
    def secondary_share(self) -> float:
        """The share of `gross` whose amount or factor is secondary data (ISO 14067 3.1.6.3).

        Every published or default factor is secondary data, the grid's among them.
        """
        secondary = self.gross if self.is_estimate else self.weighted_sum(_secondary_part)
        return secondary / self.gross if secondary else 0.0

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
        rows = (*(part.line.row for part in self.lines), *(t.link.row for t in self.transfers))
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
        return estimate / (abs(self.total) + estimates) if estimate else 0.0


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
    counted = {*map(iso_stage, footprint.stages), *footprint.boundary.merged}
    return [stage_label(stage) for stage in STAGES if stage not in counted]


def delayed_lines(lines: Iterable[Contribution]) -> list[tuple[Contribution, float]]:
    """The lines that come late enough to be reported apart, each with its years."""
    return [
        (part, years)
        for part in lines
        if (years := getattr(part.line.row, "years_after", None) or 0) > _DELAY_YEARS
    ]
