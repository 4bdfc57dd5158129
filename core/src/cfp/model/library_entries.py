"""What the library holds."""

from collections.abc import Callable, Iterable

import attrs

from cfp.base.text import Phrase, Text
from cfp.model.factor import Factor
from cfp.units.conversion import UnitBridge

CO2_PER_CARBON = 44 / 12
GROUPS = (
    *("material", "water", "electricity", "generation", "heat", "carbonate", "fuel_supply"),
    *("freight", "waste", "spend", "stand_in"),
)


@attrs.frozen(kw_only=True)
class Entry:
    """A named factor, with one figure for each year that was published."""

    id: str
    name: Text
    group: str
    """`electricity`, `generation`, `heat`, `water`, `material`, `carbonate`, `fuel_supply`,
    `freight`, `waste` (a treatment), `spend`, or `stand_in` (for a whole class of materials)."""
    factors: tuple[Factor, ...]
    forcing: Factor | None = None
    """Air freight only: what the radiative-forcing multiplier would add."""
    aliases: tuple[str, ...] = ()
    """Trade names and abbreviations of the same thing. They serve a search, and select nothing."""
    stands_for: tuple[str, ...] = ()
    """Names of other things, for which it is a near proxy. A search says that it is only near."""
    is_estimate: bool = False
    """Worked out by the pack's makers. A search puts it after a published figure for the thing."""


@attrs.frozen(kw_only=True)
class FactorPack:
    """A set of published factors. An entry counts only where a study names its id."""

    id: str
    title: Text
    licence: Phrase
    credit: Phrase
    """The words that the licence asks for. A report that uses the pack prints them."""
    entries: Callable[[], Iterable[Entry]]
    """Reads the entries. It is called only when a command needs them."""


@attrs.frozen(kw_only=True)
class Fuel:
    """A fossil fuel has `carbon` (tC/TJ) and `oxidation`; a biomass fuel has `biogenic_co2`."""

    id: str
    name: Text
    aliases: tuple[str, ...]
    ncv: UnitBridge
    carbon: float | None
    oxidation: float | None
    biogenic_co2: Factor | None
    source: Phrase
    checked: str
    other_gases: tuple[Factor, ...]
    density: UnitBridge | None
    supply: Factor | None
    ncv_by_mass: UnitBridge | None = None
    """For a gas whose `ncv` is by volume."""


@attrs.frozen
class Parameter:
    """A published number that a formula needs, such as the dry matter in waste paper."""

    value: float
    source: Phrase
