"""An emission factor, and how uncertain an input is."""

import math

import attrs

from cfp.base.text import Phrase
from cfp.units.quantity import GasQuantity, parse_gas_unit

DEFAULT_UNCERTAINTY = {"primary": 0.05, "secondary": 0.30}
"""cfp's own assumption for an amount that states none: half-widths of the 95 % interval."""

DEFAULT_FACTOR_UNCERTAINTY = {"primary": 0.10, "secondary": 0.30, "proxy": 0.50}
"""The same for a factor."""


@attrs.frozen
class Spread:
    """An input's lognormal multiplier, exp(mu + sigma·z), and whether anyone stated it."""

    mu: float
    sigma: float
    stated: bool

    @classmethod
    def around_mean(cls, half_width: float, *, stated: bool = True) -> "Spread":
        """Mean 1 and standard deviation `half_width` / 1.96."""
        variance = math.log1p((half_width / 1.96) ** 2)
        return cls(-variance / 2, math.sqrt(variance), stated)

    @classmethod
    def around_median(cls, gsd: float) -> "Spread":
        return cls(0.0, math.log(gsd), True)


@attrs.frozen(kw_only=True)
class Factor:
    """The mass of one gas, or of CO2e, for each unit of activity."""

    quantity: GasQuantity
    source: Phrase
    key: str
    """Factors with one key are one uncertain input: Monte Carlo draws them together."""
    name: Phrase = ""
    origin: str | None = None
    year: int | None = None
    region: str = ""
    uncertainty: float | None = None
    """Half-width of the 95 % interval, where the source states one."""
    data: str = "secondary"
    proxy: bool = False
    """It was made for another region, material or technology."""
    life_cycle: bool = True
    """False for a grid factor that covers generation only."""
    checked: str = ""
    """For a library figure, what it was compared with: `original`, `transcriptions` (two or
    more), `transcription` (one), or nothing where that is not recorded."""

    @classmethod
    def of(cls, value: float, unit: str, source: Phrase, key: str) -> "Factor":
        return cls(quantity=GasQuantity(value, parse_gas_unit(unit)), source=source, key=key)

    @property
    def gas(self) -> str:
        return self.quantity.unit.gas

    @property
    def spread(self) -> Spread:
        if self.uncertainty is not None:
            return Spread.around_mean(self.uncertainty)
        default = DEFAULT_FACTOR_UNCERTAINTY["proxy" if self.proxy else self.data]
        return Spread.around_mean(default, stated=False)
