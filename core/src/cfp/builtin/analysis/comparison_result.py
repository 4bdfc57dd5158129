"""Two footprints side by side. Figures are in kgCO2e per their common declared unit."""

from cfp.base.figures import figure
from cfp.base.frozen import frozen
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.builtin.analysis.comparability import Condition
from cfp.model.analysis import unsolved_caveat
from cfp.model.document import Document
from cfp.model.footprint import Footprint
from cfp.model.notebook_display import Viewable


@frozen(kw_only=True)
class Change:
    """How one line or one stage differs between two footprints, in kgCO2e per declared unit.

    `by_amount`, `by_factor`, `by_method` and `unsplit` add up to `difference`.

    Attributes:
        name: The line's or the stage's name.
        stage: The key of its stage, such as `production`.
        process: The line's process. Blank for a whole stage.
        before: Its value in the first footprint, or 0 where that lacks it.
        after: Its value in the second.
        by_amount: The part of the difference that comes from using more or less.
        by_factor: The part that comes from another emission factor.
        unsplit: The change of lines whose two amounts are in units of different kinds.
    """

    name: Phrase
    stage: str
    process: str = ""
    before: float
    after: float
    by_amount: float = 0.0
    by_factor: float = 0.0
    unsplit: float = 0.0

    @property
    def difference(self) -> float:
        """`after` less `before`."""
        return self.after - self.before

    @property
    def by_method(self) -> float:
        """The part that comes from a choice of method. Only the changes of a `Split` have one."""
        return self.difference - self.by_amount - self.by_factor - self.unsplit


@frozen(kw_only=True)
class Split:
    """Why two footprints differ: activity, factors or method (ISO 14067 6.4.7).

    Both are first put on one method, so that `activity` and `factors` compare like with like.
    `activity`, `factors`, `method` and `unsplit` add up to the difference, and all are in kgCO2e
    per declared unit.

    Attributes:
        activity: The part that comes from using more or less for a unit of product.
        factors: The part that comes from other emission factors.
        gwp: The part that comes from another set of global warming potentials.
        allocation: The part that comes from allocating by another method, price or share.
        boundary: The part that comes from stages which only one of the two covers.
        unsplit: The change of lines whose two amounts are in units of different kinds.
        stages: The same split for each stage.
        lines: The same split for each line, largest change first.
        caveat: What must be shown with the figures, if anything.
    """

    activity: float
    factors: float
    gwp: float
    allocation: float
    boundary: float
    unsplit: float
    stages: tuple[Change, ...]
    lines: tuple[Change, ...]
    caveat: Phrase = ""

    @property
    def method(self) -> float:
        """The GWP set, allocation and the boundary together."""
        return self.gwp + self.allocation + self.boundary


@frozen(kw_only=True)
class PairedDraws:
    """The spread of the difference between two footprints, by Monte Carlo.

    What both studies share, such as a factor, is drawn once for both. So a difference can be clear
    even where each footprint is very uncertain. Figures are `after` less `before`, in kgCO2e per
    declared unit.

    Attributes:
        draws: How many times the difference was calculated.
        seed: The seed that gives these draws again.
        probability_lower: The share of the draws in which `after` is lower, from 0 to 1.
        probability_higher: The share in which it is higher. The remaining draws tie.
        mean: The mean difference.
        sd: Its standard deviation.
        p2_5: The lower end of the 95 % interval.
        p50: The median.
        p97_5: The upper end of the 95 % interval.
        unsolved: The draws in which a loop had no solution. The figures describe the others.
    """

    draws: int
    seed: int
    probability_lower: float
    probability_higher: float
    mean: float
    sd: float
    p2_5: float
    p50: float
    p97_5: float
    unsolved: int

    @property
    def caveat(self) -> Phrase:
        """What must be shown with the figures, if anything."""
        return unsolved_caveat(self.unsolved, self.draws)


@frozen(kw_only=True)
class Comparison(Viewable):
    """Two footprints, whether they may be compared, and where they differ.

    `cfp.compare` gives it, and `cfp.write_comparison` writes it as a report. Look at `comparable`
    before quoting `difference`.

    Attributes:
        before: The first footprint.
        after: The second. One of the two may have been converted to the other's declared unit.
        conditions: The conditions of ISO 14067 annex B, each with its outcome.
        stages: The change in each stage, with each study's method as it stands.
        lines: The change in each line, largest first. A row's gases and repeats are one line.
        split: The difference by cause, with the two put on one method.
        uncertainty: The spread of the difference.
        findings: What the first study's standard makes of the change.
    """

    before: Footprint
    after: Footprint
    conditions: tuple[Condition, ...]
    stages: tuple[Change, ...]
    lines: tuple[Change, ...]
    split: Split
    uncertainty: PairedDraws
    findings: tuple[Finding, ...]

    def __repr__(self) -> str:
        before = figure(self.before.total)
        after = figure(self.after.total)
        return f"<Comparison: {before} to {after} kgCO2e per {self.before.declared_unit}>"

    @property
    def difference(self) -> float:
        """The second total less the first."""
        return self.after.total - self.before.total

    @property
    def comparable(self) -> bool:
        """Whether no condition fails. Some may still be open."""
        return all(condition.outcome != "failed" for condition in self.conditions)

    def document(self) -> Document:
        """The tracking report, as `cfp.write_comparison` writes it, for a page of one's own."""
        from cfp.builtin.analysis.tracking import tracking_report

        return tracking_report(self)
