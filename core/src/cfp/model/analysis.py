"""What uncertainty and sensitivity analysis find. Figures are in kgCO2e per declared unit."""

import math

from cfp.base.figures import figure, percent
from cfp.base.frozen import frozen
from cfp.base.problems import Place
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.model.notebook_display import Viewable

DRAWS = 10_000
SWING = 0.1


@frozen(kw_only=True)
class Driver:
    """An input of a footprint, and how much of the uncertainty comes from it.

    Attributes:
        name: The name of the row or the factor.
        kind: `amount` or `factor`.
        at: Where the study has it, if it does.
        share: Its share of the variance, from 0 to 1.
        stated: Whether its uncertainty is stated, and so not one of cfp's defaults.
    """

    name: Phrase
    kind: str
    at: Place | None
    share: float
    stated: bool

    @property
    def label(self) -> Phrase:
        """Its name, and whether it is an amount or a factor."""
        return words(f"analysis.{self.kind}_of", name=self.name)


@frozen(kw_only=True)
class Uncertainty(Viewable):
    """The spread of a footprint by Monte Carlo, as `cfp.uncertainty` gives it.

    Figures are in kgCO2e per declared unit.

    Attributes:
        draws: How many draws were made.
        seed: The seed of the random numbers. The same one gives the same figures.
        mean: The mean of the draws.
        sd: Their standard deviation.
        p2_5: The lower end of the 95 % interval.
        p50: The median.
        p97_5: The upper end of the 95 % interval.
        drivers: The fifty inputs that add most to the variance, the largest first.
        default_share: The share of the variance that rests on cfp's default uncertainties.
        edges: The edges of the histogram's bins, one more than `counts`.
        counts: How many draws fell into each bin.
        unsolved: Draws in which a loop had no solution. The figures describe the others.
    """

    draws: int
    seed: int
    mean: float
    sd: float
    p2_5: float
    p50: float
    p97_5: float
    drivers: tuple[Driver, ...]
    default_share: float
    edges: tuple[float, ...]
    counts: tuple[int, ...]
    unsolved: int = 0

    def __repr__(self) -> str:
        low, high = map(self.rounded, (self.p2_5, self.p97_5))
        return f"<Uncertainty: {low} to {high} kgCO2e (95 %), {self.draws:,} draws>"

    @property
    def caveat(self) -> Phrase:
        """What must be shown with the figures, if anything."""
        return unsolved_caveat(self.unsolved, self.draws)

    def rounded(self, value: float, per: float = 1.0) -> str:
        """Spell `value` / `per` with the digits that the spread supports."""
        return round_to_spread(value / per, self.sd / per)


@frozen(kw_only=True)
class Swing:
    """The change in the total when one input is 10 % lower, and when it is 10 % higher.

    Attributes:
        name: The name of the row or the factor.
        kind: `amount` or `factor`.
        at: Where the study has it, if it does.
        low: The change with the lower input, in kgCO2e per declared unit.
        high: The change with the higher input.
    """

    name: Phrase
    kind: str
    at: Place | None
    low: float
    high: float

    @property
    def label(self) -> Phrase:
        """Its name, and whether it is an amount or a factor."""
        return words(f"analysis.{self.kind}_of", name=self.name)


@frozen(kw_only=True)
class Alternative:
    """The total under another choice of method, as a `Sensitivity` lists it.

    Attributes:
        topic: `allocation`, `electricity`, `factor` (another published figure), `gwp` or
            `scenario`.
        key: Which choice it is within its topic, for programs.
        name: The same for a reader.
        total: The footprint under that choice, in kgCO2e per declared unit.
    """

    topic: str
    key: str
    name: Phrase
    total: float


@frozen(kw_only=True)
class Sensitivity(Viewable):
    """How a footprint answers to each input and choice of method, as `cfp.sensitivity` gives it.

    Attributes:
        swings: What each input does to the total, the largest first.
        alternatives: The total under each other choice of method.
        unsolved: Inputs without a swing, because 10 % more leaves a loop with no solution.
    """

    swings: tuple[Swing, ...]
    alternatives: tuple[Alternative, ...]
    unsolved: tuple[Phrase, ...] = ()

    def __repr__(self) -> str:
        return f"<Sensitivity: {len(self.swings)} inputs, {len(self.alternatives)} alternatives>"

    @property
    def caveat(self) -> Phrase:
        """What must be shown with the swings, if anything."""
        if not self.unsolved:
            return ""
        return words("analysis.unsolved_swings", names=first_few(self.unsolved))


def unsolved_caveat(unsolved: int, draws: int) -> Phrase:
    """The sentence on the draws in which a loop had no solution. Blank if there were none."""
    if not unsolved:
        return ""
    share = percent(unsolved / draws, digits=2)
    return words("analysis.unsolved_draws", count=unsolved, share=share)


def round_to_spread(value: float, sd: float) -> str:
    """Spell a value down to the second significant digit of its standard deviation."""
    if not 1e-7 <= sd < 1e15:
        return figure(value)
    decimals = 1 - math.floor(math.log10(float(f"{sd:.1e}")))
    return f"{round(value, decimals) + 0.0:,.{max(decimals, 0)}f}"
