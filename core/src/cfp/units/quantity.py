"""A number with its unit, and an emission factor with its gas."""

import functools
import re

import attrs

from cfp.base.figures import exact, formula_figure
from cfp.base.lazy_patterns import LazyPattern
from cfp.base.translations import words
from cfp.units.gases import parse_gas
from cfp.units.numbers import finite_float, split_number, tidy
from cfp.units.registry import LONGEST_UNIT, Unit, parse_unit

_MASS_OF_GAS = re.compile(
    r"(万吨|万t|千克|公斤|公吨|吨|克|kilograms?|grams?|tonnes?|tons?|kg|kt|mg|g|t)[ ·-]*(\S.*)",
    re.IGNORECASE,
)
_WORD_FIRST = re.compile(r"^\s*(表压|绝压)[:：\s]*(.+)")
_GAS_REWRITES = [
    (LazyPattern(pattern), replacement)
    for pattern, replacement in (
        (r"(?<![a-z])(eq|equivalents?)\.?[ -]*(?:of )?(CO2)", r"\2\1"),
        (r"^(CO2[ -]?(?:eq?)?)[ ·-]+(kg|g|t)\b", r"\2 \1"),
        (r"^(kg|g|t|吨|千克) ?\(([^()]+)\)", r"\1 \2"),
        (r"^(kg|g|t|tonnes?) of ", r"\1 "),
        (r"^metric (?=ton)", ""),
        (r"^([^/]+)[ ·.*]([a-z]+[23]?)\^-1$", r"\1/\2"),
        (r"(?<=CO2) ?\((eq?\.?|当量)\)", r"\1"),
    )
]
_SIGN_FIRST = re.compile(r"^\s*([¥￥$€£])\s*([\d.,]+[万亿]?)元?")


@attrs.frozen
class Quantity:
    """A number with its unit, which is what a `QuantityCell` holds.

    `Quantity.of(35, "g").to("kg")` is 0.035. To go from one kind of unit to another, such as from
    pieces to kg, use `amount_in_unit`.

    Attributes:
        value: The number.
        unit: Its unit, as it was typed.
    """

    value: float
    unit: Unit

    @classmethod
    def of(cls, value: float, unit: str) -> "Quantity":
        """Make one from the spelling of its unit, such as `Quantity.of(35, "g")`."""
        return cls(value, parse_unit(unit))

    def to(self, unit: Unit | str) -> float:
        """The number in another unit of the same kind. Any other unit raises `StudyError`."""
        target = parse_unit(unit) if isinstance(unit, str) else unit
        if self.unit.dimension != target.dimension:
            raise words.refusal("cells.wrong_dimension", value=str(self), units=target.text)
        if self.unit.pack != target.pack:
            raise words.refusal("units.other_count", start=self.unit.text, goal=target.text)
        shift = (self.unit.offset - target.offset) / target.scale
        return self.value * (self.unit.scale / target.scale) + shift

    def spelled(self) -> str:
        """Text that reads back as exactly this quantity."""
        return _spell(exact(self.value), self.unit.text)

    def __str__(self) -> str:
        return _spell(formula_figure(self.value), self.unit.text)


def _spell(number: str, unit: str) -> str:
    if unit[0].isdigit():
        # "5 100 kg" would read back as 5,100 kg.
        return f"{number} ({unit})"
    return f"{number} {unit}"


def parse_quantity(text: str) -> Quantity:
    """Read a number with its unit, such as `12.5 t`, `3万度` or `¥6/kg`, or raise `StudyError`."""
    # Bring the number to the front of ¥6 and of 表压 0.8 MPa.
    number_first = _WORD_FIRST.sub(r"\2(\1)", _SIGN_FIRST.sub(r"\2\1", text))
    number, unit = split_number(number_first) or (None, "")
    if number is None or not unit:
        raise words.refusal("cells.not_a_quantity", value=text)
    return Quantity(finite_float(number), parse_unit(_without_brackets(unit)))


def _without_brackets(unit: str) -> str:
    inside = unit[1:-1]
    if re.fullmatch(r"\(.+\)", unit) and ")" not in inside:
        return inside
    return unit


@attrs.frozen
class GasUnit:
    """The unit of an emission, such as `tCO2e`, or of an emission factor, such as `kgCH4/t`.

    Attributes:
        text: The unit as it was typed.
        gas: The gas as GWP tables list it, or `CO2e`.
        mass: The unit of the gas's mass.
        per: The unit of the activity. None for an emission.
    """

    text: str
    gas: str
    mass: Unit
    per: Unit | None

    def __str__(self) -> str:
        return self.text


@functools.lru_cache(maxsize=4096)
def parse_gas_unit(spelling: str) -> GasUnit:
    """Read a unit such as `kgCO2e/t`, or raise `StudyError`."""
    text = " ".join(spelling.split())
    if len(text) > LONGEST_UNIT:
        raise words.refusal("cells.unit_too_long", limit=LONGEST_UNIT)
    plain = tidy(text)
    for pattern, replacement in _GAS_REWRITES:
        plain = pattern.sub(replacement, plain)
    emitted, *per = re.split(r"/| per |每", plain, maxsplit=1)
    mass_of_gas = _MASS_OF_GAS.fullmatch(emitted.strip())
    if mass_of_gas is None:
        raise words.refusal("cells.no_gas_in_unit", unit=text)
    mass_spelling, gas_name = mass_of_gas.groups()
    gas = parse_gas(gas_name.replace("^", ""))
    mass = parse_unit(mass_spelling)
    if not per:
        return GasUnit(text, gas, mass, per=None)
    # As in any unit, a second slash divides again: kgCO2/t/km is per tonne-kilometre.
    divisor = per[0].replace("/", "·").strip()
    return GasUnit(text, gas, mass, per=parse_unit(divisor))


@attrs.frozen
class GasQuantity:
    """An emission, such as `0.5 kgCO2e`, or an emission factor, such as `56.1 tCO2/TJ`.

    A `FactorCell` holds one where the user wrote the factor out.

    Attributes:
        value: The number.
        unit: The gas, the unit of its mass, and for a factor what that is per.
    """

    value: float
    unit: GasUnit

    @property
    def kg(self) -> float:
        """The value, with its mass of gas in kg."""
        return self.value * self.unit.mass.scale

    def spelled(self) -> str:
        """Text that reads back as exactly this quantity."""
        return f"{exact(self.value)} {self.unit}"

    def __str__(self) -> str:
        return f"{formula_figure(self.value)} {self.unit}"


def parse_gas_quantity(text: str) -> GasQuantity:
    """Read an emission or an emission factor with its unit, or raise `StudyError`."""
    number, unit = split_number(text) or (None, "")
    if number is None or not unit:
        raise words.refusal("cells.no_gas_in_unit", unit=text)
    return GasQuantity(finite_float(number), parse_gas_unit(_without_brackets(unit)))
