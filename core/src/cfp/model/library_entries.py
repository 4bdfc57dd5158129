"""What the library holds."""

from collections.abc import Callable, Iterable

from cfp.base.frozen import frozen
from cfp.base.text import Phrase, Text
from cfp.model.factor import Factor
from cfp.units.conversion import UnitBridge

CO2_PER_CARBON = 44 / 12
GROUPS = (
    "material",
    "water",
    "electricity",
    "generation",
    "heat",
    "carbonate",
    "fuel_supply",
    "freight",
    "waste",
    "spend",
    "stand_in",
)


@frozen(kw_only=True)
class Entry:
    """A named factor in the `Library` or in a `FactorPack`.

    Attributes:
        id: The name by which a study's cell asks for it.
        name: Its name for a reader.
        group: `electricity`, `generation`, `heat`, `water`, `material`, `carbonate`, `fuel_supply`,
            `freight`, `waste` (a treatment), `spend`, or `stand_in` (for a whole class of
            materials).
        factors: One figure for each year that was published.
        forcing: Air freight only: what the radiative-forcing multiplier would add.
        aliases: Trade names and abbreviations of the same thing. They serve a search, and select
            nothing.
        stands_for: Names of other things, for which it is a near proxy. A search says that it is
            only near.
        is_estimate: Whether the pack's makers worked it out. A search puts it after a published
            figure for the thing.
    """

    id: str
    name: Text
    group: str
    factors: tuple[Factor, ...]
    forcing: Factor | None = None
    aliases: tuple[str, ...] = ()
    stands_for: tuple[str, ...] = ()
    is_estimate: bool = False


@frozen(kw_only=True)
class FactorPack:
    """A set of published factors, which an extension offers in `cfp_register_factor_packs`.

    An entry counts only where a study names its id, so installing a pack changes no total.

    Attributes:
        id: Its short name. A cell may put it before an entry's id, as in `pack:id`.
        title: Its name for a reader.
        licence: The terms under which its figures may be used.
        credit: The words that the licence asks for. A report that uses the pack prints them.
        entries: Reads the entries. It is called only when a command needs them.
    """

    id: str
    title: Text
    licence: Phrase
    credit: Phrase
    entries: Callable[[], Iterable[Entry]]


@frozen(kw_only=True)
class Fuel:
    """A fuel's defaults in the `Library`.

    A fossil fuel has `carbon` and `oxidation`, and a biomass fuel has `biogenic_co2`.

    Attributes:
        id: Its short name.
        name: Its name for a reader.
        aliases: Other names by which a row may give it.
        ncv: Its net calorific value.
        carbon: Its carbon, in tC/TJ.
        oxidation: The share of that carbon which burns, from 0 to 1.
        biogenic_co2: The CO2 from burning a biomass fuel.
        source: Where these figures are published.
        checked: How they were checked, as `Factor.checked` says it.
        other_gases: The CH4 and N2O from burning it.
        density: Its mass by volume, if known.
        supply: The factor for producing and delivering it, if there is a default.
        ncv_by_mass: For a gas whose `ncv` is by volume.
    """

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


@frozen
class Parameter:
    """A published number that a formula needs, such as the dry matter in waste paper.

    Attributes:
        value: The number.
        source: Where it is published.
    """

    value: float
    source: Phrase
