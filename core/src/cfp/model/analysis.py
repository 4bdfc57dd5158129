"""What uncertainty and sensitivity analysis find. Figures are in kgCO2e per declared unit."""

import math

import attrs

from cfp.base.figures import figure, percent
from cfp.base.problems import Place
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.model.notebook_display import Viewable

DRAWS = 10_000
SWING = 0.1


@attrs.frozen(kw_only=True)
class Driver:
    """An input and its share of the variance."""

    name: Phrase
    kind: str
    """`amount` or `factor`."""
    at: Place | None
    share: float
    stated: bool

    @property
    def label(self) -> Phrase:
        """Its name, and whether it is an amount or a factor."""
        return words(f"analysis.{self.kind}_of", name=self.name)


@attrs.frozen(kw_only=True, repr=False)
class Uncertainty(Viewable):
    """The spread of a footprint: the mean, deviation and percentiles of its Monte Carlo draws."""

    draws: int
    seed: int
    mean: float
    sd: float
    p2_5: float
    p50: float
    p97_5: float
    drivers: tuple[Driver, ...]
    """The largest fifty, in order."""
    default_share: float
    """The share of the variance that rests on cfp's default uncertainties."""
    edges: tuple[float, ...]
    """The edges of the histogram's bins, one more than `counts`."""
    counts: tuple[int, ...]
    unsolved: int = 0
    """Draws in which a loop had no solution. The figures describe the others."""

    def __repr__(self) -> str:
        low, high = map(self.rounded, (self.p2_5, self.p97_5))
        return f"<Uncertainty: {low} to {high} kgCO2e (95 %), {self.draws:,} draws>"

    @property
    def caveat(self) -> Phrase:
        """What must be shown with the figures, if anything."""
        return unsolved_caveat(self.unsolved, self.draws)

    def rounded(self, value: float, per: float = 1.0) -> str:
        """Spell `value` / `per` with the digits that the spread supports."""
        return rounded(value / per, self.sd / per)


@attrs.frozen(kw_only=True)
class Swing:
    """The change in the total when one input is 10 % lower and 10 % higher."""

    name: Phrase
    kind: str
    at: Place | None
    low: float
    high: float

    @property
    def label(self) -> Phrase:
        """Its name, and whether it is an amount or a factor."""
        return words(f"analysis.{self.kind}_of", name=self.name)


@attrs.frozen(kw_only=True)
class Alternative:
    """The total under another choice of method."""

    topic: str
    """`allocation`, `electricity`, `factor` (another published figure), `gwp` or `scenario`."""
    key: str
    name: Phrase
    total: float


@attrs.frozen(kw_only=True, repr=False)
class Sensitivity(Viewable):
    """How a footprint answers to each input, and to other choices of method."""

    swings: tuple[Swing, ...]
    """Largest first."""
    alternatives: tuple[Alternative, ...]
    unsolved: tuple[Phrase, ...] = ()
    """Inputs without a swing, because 10 % more leaves a loop with no solution."""

    def __repr__(self) -> str:
        return f"<Sensitivity: {len(self.swings)} inputs, {len(self.alternatives)} alternatives>"

    @property
    def caveat(self) -> Phrase:
        """What must be shown with the swings, if anything."""
        if not self.unsolved:
            return ""
        return words("analysis.unsolved_swings", names=first_few(self.unsolved))


def unsolved_caveat(unsolved: int, draws: int) -> Phrase:
    if not unsolved:
        return ""
    return words("analysis.unsolved_draws", count=unsolved, share=percent(unsolved / draws, 2))


def rounded(value: float, sd: float) -> str:
    """Spell a value down to the second significant digit of its standard deviation."""
    if not 1e-7 <= sd < 1e15:
        return figure(value)
    decimals = 1 - math.floor(math.log10(float(f"{sd:.1e}")))
    return f"{round(value, decimals) + 0.0:,.{max(decimals, 0)}f}"
