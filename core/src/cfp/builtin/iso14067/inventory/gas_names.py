"""What an emission's name stands for: a gas or a refrigerant blend, perhaps with its origin."""

import enum
import functools
import re
from pathlib import Path

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.library.data_files import read_data
from cfp.units.gases import find_gas, gas_key, unknown_gas


class NamedOrigin(enum.Enum):
    """In the order in which they are sought, since "non-fossil" holds "fossil"."""

    BIOGENIC = "biogenic"
    LAND_USE_CHANGE = "dluc"
    FOSSIL = "fossil"


ORIGIN_IN_NAME = vocabulary.choice("gases.origin", NamedOrigin)
_ORIGINS = {named.value: vocabulary.term(f"gases.origin.{named.value}") for named in NamedOrigin}
_SAYS_NOTHING = vocabulary.term("gases.says_nothing")
_BLEND_PREFIX = vocabulary.term("gases.blend_prefix")
_DIVIDERS = re.compile(r"[()\[\]【】;:、]|(?<!\d),|,(?!\d)")
_SHORT_NAMES = {"r507": "r507a", "r508": "r508a", "r509": "r509a"}


@frozen
class Emission:
    """The gases in one kilogram of what a row names."""

    parts: tuple[tuple[str, float], ...]
    """Each gas with its share of the mass."""
    origin: str | None = None
    source: Phrase = ""
    """Of a blend's composition."""
    uncounted: tuple[str, ...] = ()
    """A blend's hydrocarbons and HFOs, for which the GWP tables have no value."""


@cached_by_name
def find_emission(name: str) -> Emission | None:
    """Read `CO2`, `methane (biogenic)`, `二氧化碳（CO2）排放` or `制冷剂R410A`."""
    if whole := _substance(gas_key(name)):
        return whole
    text = gas_key(name)
    origins = []
    for origin, term in _ORIGINS.items():
        if term.find(text):
            origins.append(origin)
            text = term.removed_from(text, leaving=";")
    # ecoinvent gives a chemical name and then the code: "Ethane, pentafluoro-, HFC-125".
    text = re.sub(r"^(m?ethane|propane|butane),[\w,]*(fluoro|chloro),(?=\w*fc\d)", "", text)
    text = _SAYS_NOTHING.removed_from(text, leaving=";")
    # A refrigerant's code may follow a Chinese word with nothing between them.
    pieces = re.sub(r"(?<=[^\x00-\x7f])(?=r\d|[hp]c?fc)", ";", text)
    # Each piece that is left must name the same thing, or a word that matters would be passed over.
    named = {_substance(piece) for piece in _DIVIDERS.split(pieces) if piece}
    if len(named) != 1 or len(origins) > 1:
        return None
    emission = named.pop()
    if emission is None or not origins:
        return emission
    return attrs.evolve(emission, origin=origins[0])


def parse_emission(name: str) -> Emission:
    """As `find_emission`, but refuse a name that stands for no greenhouse gas."""
    if emission := find_emission(name):
        return emission
    # Blends have the numbers, and a letter for each composition.
    number = re.search(r"r[45]\d\d(?!\d)", gas_key(name))
    if number is None:
        raise StudyError([unknown_gas(name)])
    alike = [blend.upper() for blend in _blends() if blend.startswith(number[0])]
    if alike:
        raise words.refusal("gases.which_blend", gas=name, blends=alike)
    raise words.refusal("gases.unknown_blend", gas=name)


def _substance(key: str) -> Emission | None:
    if gas := find_gas(key):
        return Emission(((gas, 1.0),))
    key = _BLEND_PREFIX.removed_from(key, leaving="r")
    if not key.startswith("r"):
        return None
    return _blends().get(_SHORT_NAMES.get(key, key))


@functools.cache
def _blends() -> dict[str, Emission]:
    """The compositions are those of ANSI/ASHRAE Standard 34."""
    blends = {}
    for row in read_data(Path(__file__).with_name("blends.csv")):
        names = [f"R-{number}" for number in row["refrigerants"].split("/")]
        shares = zip(map(find_gas, names), row["mass_percent"].split("/"), strict=True)
        blends[f"r{row['blend'].lower()}"] = Emission(
            parts=tuple((gas, float(f"{share}e-2")) for gas, share in shares if gas),
            source=words("gases.blend_source", blend=f"R-{row['blend']}"),
            uncounted=tuple(name for name in names if not find_gas(name)),
        )
    return blends
