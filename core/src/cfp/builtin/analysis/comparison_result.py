"""Two footprints side by side. Figures are in kgCO2e per their common declared unit."""

import attrs

from cfp.base.figures import figure
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.builtin.analysis.comparability import Condition
from cfp.model.analysis import unsolved_caveat
from cfp.model.document import Document
from cfp.model.footprint import Footprint
from cfp.model.notebook_display import Viewable


@attrs.frozen(kw_only=True)
class Change:
    """`by_amount`, `by_factor`, `by_method` and `unsplit` add up to `difference`."""

    name: Phrase
    stage: str
    process: str = ""
    """Blank for a whole stage."""
    before: float
    after: float
    by_amount: float = 0.0
    by_factor: float = 0.0
    unsplit: float = 0.0
    """The change of lines whose two amounts are in units of different kinds."""

    @property
    def difference(self) -> float:
        """`after` less `before`."""
        return self.after - self.before

    @property
    def by_method(self) -> float:
        """Only the changes of a `Split` have such a part."""
        return self.difference - self.by_amount - self.by_factor - self.unsplit


@attrs.frozen(kw_only=True)
class Split:
    """Why two footprints differ. `activity`, `factors`, `method` and `unsplit` add up to that.

    Both are first put on one method, so `activity` and `factors` compare like with like.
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
    """What must be shown with the figures, if anything."""

    @property
    def method(self) -> float:
        """The GWP set, allocation and the boundary together."""
        return self.gwp + self.allocation + self.boundary


@attrs.frozen(kw_only=True)
class PairedDraws:
    """The spread of the difference, where what both studies share is drawn once for both."""

    draws: int
    seed: int
    probability_lower: float
    """That `after` is lower. With `probability_higher` it leaves the draws that tie."""
    probability_higher: float
    mean: float
    sd: float
    p2_5: float
    p50: float
    p97_5: float
    unsolved: int
    """Draws in which a loop had no solution. The figures describe the others."""

    @property
    def caveat(self) -> Phrase:
        """What must be shown with the figures, if anything."""
        return unsolved_caveat(self.unsolved, self.draws)


@attrs.frozen(kw_only=True, repr=False)
class Comparison(Viewable):
    """Two footprints, whether they may be compared, and where they differ."""

    before: Footprint
    after: Footprint
    conditions: tuple[Condition, ...]
    stages: tuple[Change, ...]
    lines: tuple[Change, ...]
    """Largest change first. The gases and the repeats of a row are one line."""
    split: Split
    uncertainty: PairedDraws
    findings: tuple[Finding, ...]
    """What the first study's standard makes of the change."""

    def __repr__(self) -> str:
        before, after = figure(self.before.total), figure(self.after.total)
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
