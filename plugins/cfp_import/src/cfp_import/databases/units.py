"""Databases' spellings of units, as cfp's."""

import functools
import math
import re
from typing import Any

from cfp.extension import parse_gas_unit, parse_number, parse_unit
from cfp.sector import StudyError, Unit
from cfp_import.databases.terms import term
from cfp_import.translations import words

_SPELLINGS = {
    **dict.fromkeys(("Item(s)", "item(s)", "p", "unit", "pcs.", "piece", "Stück"), "pcs"),
    **dict.fromkeys(("t*km", "metric ton*km", "tonne.km", "ton kilometer", "t km"), "tkm"),
    "Mg": "t",
    "l": "L",
    "qm": "m2",
    "sh tn": "short ton",
    "long tn": "long ton",
    "lb av": "lb",
    "cu ft": "ft3",
    "gal (US liq)": "us gal",
    "gal (US fl)": "us gal",
    "gal (Imp)": "uk gal",
}
# In a database the capital is mega; in a plant's sheet it is not, and so cfp would misread it.
_MEGA = ("Mt", "ML", "Ml", "Mm", "Mm2", "Mm3")
_MEASURES = ("kg", "MJ", "m3", "tkm", "m2", "m", "pcs", "h", "CNY")
_AMOUNT = re.compile(r"\s*(-?\d[\d.,]*(?:[eE][-+]?\d+)?)?\s*(.*)", re.DOTALL)
_OF_QUANTITIES = ("kg", "MJ", "m3", "m2", "m", "pcs")


@functools.lru_cache(maxsize=4096)
def known_unit(spelling: str) -> Unit | None:
    """None for what no row of a study can be measured in, such as euros or passenger-km."""
    text = term("results.per").removed_from(spelling.strip()).removeprefix("/").strip()
    if not text or text in _MEGA or "/" in text:
        return None
    try:
        unit = parse_unit(_SPELLINGS.get(text, text))
        within_factor = parse_gas_unit(f"kgCO2e/{unit.text}").per
    except StudyError:
        return None
    # It must read the same within a factor's unit, where it is written.
    if within_factor and within_factor.scale == unit.scale and any(map(unit.is_like, _MEASURES)):
        return unit
    return None


@functools.lru_cache(maxsize=4096)
def ratio(unit: str, other: str) -> float | None:
    """How many of `other` one `unit` is."""
    if unit == other:
        return 1.0 if unit else None
    source = known_unit(unit)
    target = known_unit(other)
    if source and target and source.is_like(target) and source.pack == target.pack:
        return source.scale / target.scale
    return None


@functools.lru_cache(maxsize=256)
def standard_unit(quantity: str) -> str:
    """The unit in which ILCD and openLCA both hold a quantity of this name or id, or nothing."""
    named = (unit for unit in _OF_QUANTITIES if term(f"datasets.quantity.{unit}").whole(quantity))
    return next(named, "")


def split_amount(text: str) -> tuple[str, str]:
    """The number and the unit of `1 t of steel`. The number is blank where none is written."""
    parts = _AMOUNT.fullmatch(term("results.per").removed_from(text.strip()))
    assert parts  # Every part of the pattern is optional.
    number, unit = parts.groups(default="")
    if known_unit(unit):
        return number, unit
    leading = term("results.leading_unit").find(unit)
    # A tonne-kilometre is known whole; "m2 (per year)" must not pass for m2.
    if leading and not term("results.time_or_distance").find(unit[leading.end :]):
        return number, leading.word
    return number, unit


def stated_amount(text: str) -> tuple[float, str]:
    """The amount of product that the user says results are for."""
    number, unit = split_amount(text)
    if not known_unit(unit) or not parse_number(number or 1):
        raise words.refusal("results.bad_per", per=text)
    return parse_number(number or 1), unit


def finite_number(value: Any) -> float:
    """A dataset's number. `float` alone would also take `NaN` and `Infinity`."""
    number = float(value)
    if not math.isfinite(number):
        raise ValueError(value)
    return number
