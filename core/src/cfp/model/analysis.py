"""What uncertainty and sensitivity analysis find. Figures are in kgCO2e per declared unit."""

import attrs

from cfp.base.problems import Place
from cfp.base.text import Phrase


@attrs.frozen(kw_only=True)
class Driver:
    """An input and its share of the variance."""

    name: Phrase
    kind: str
    """`amount` or `factor`."""
    at: Place | None
    share: float
    stated: bool


@attrs.frozen(kw_only=True)
class Uncertainty:
    draws: int
    seed: int
    mean: float
    sd: float
    p2_5: float
    p50: float
    p97_5: float
    drivers: tuple[Driver, ...]
    default_share: float
    """The share of the variance that rests on cfp's default uncertainties."""
    edges: tuple[float, ...]
    """The edges of the histogram's bins, one more than `counts`."""
    counts: tuple[int, ...]


@attrs.frozen(kw_only=True)
class Swing:
    """The change in the total when one input is 10 % lower and 10 % higher."""

    name: Phrase
    kind: str
    at: Place | None
    low: float
    high: float


@attrs.frozen(kw_only=True)
class Alternative:
    """The total under another choice of method."""

    topic: str
    """`allocation`, `electricity`, `gwp` or `scenario`."""
    key: str
    name: Phrase
    total: float


@attrs.frozen(kw_only=True)
class Sensitivity:
    swings: tuple[Swing, ...]
    """Largest first."""
    alternatives: tuple[Alternative, ...]
