"""What the library holds."""

import attrs

from cfp.base.text import Phrase, Text
from cfp.model.factor import Factor
from cfp.units.conversion import Bridge

CO2_PER_CARBON = 44 / 12


@attrs.frozen(kw_only=True)
class Entry:
    """A named factor, with one figure for each year that was published."""

    id: str
    name: Text
    group: str
    """`electricity`, `generation`, `heat`, `water`, `material`, `carbonate`, `fuel_supply` or
    `freight`."""
    factors: tuple[Factor, ...]
    forcing: Factor | None = None
    """Air freight only: what the radiative-forcing multiplier would add."""


@attrs.frozen(kw_only=True)
class Fuel:
    """A fossil fuel has `carbon` (tC/TJ) and `oxidation`; a biomass fuel has `biogenic_co2`."""

    id: str
    name: Text
    aliases: tuple[str, ...]
    ncv: Bridge
    carbon: float | None
    oxidation: float | None
    biogenic_co2: Factor | None
    source: Phrase
    checked: str
    other_gases: tuple[Factor, ...]
    density: Bridge | None
    supply: Factor | None


@attrs.frozen
class Parameter:
    value: float
    source: Phrase
