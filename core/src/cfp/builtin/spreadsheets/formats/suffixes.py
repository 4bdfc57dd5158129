"""Numbers that a cell's format shows with `%`, `万` or a unit. They are read as they are shown."""

import functools
import math
import re
from typing import NamedTuple

from cfp.base.figures import exact
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.model.raw import Fault
from cfp.units.numbers import MULTIPLIERS, split_number, tidy
from cfp.units.registry import parse_unit

# In a number format, text is in quotes or follows \ or !. After _ comes a space's width, after * a
# filler, in [] a colour or a condition, and after ; the format for other signs.
_LITERAL = re.compile(r'"[^"]*"|[\\!].')
_NOT_SHOWN = re.compile(r'("[^"]*"|[\\!].)|[_*].|\[[^]]*]|;.*')
_SECTIONS = re.compile(r'(?:"[^"]*"|[\\!].|[^;])+')
# Each comma after the digits divides by 1,000, and a point that is mere text by 10 for each digit.
_SCALED = re.compile(
    r"""(?:"[^"]*"|[\\!].|[^#0?"\\!])*(?:[#0?,]*[#0?])(?P<early>,*)
    (?:\.[#0?]* | (?:"\."|[\\!]\.)(?P<moved>[#0?]+))?(?P<commas>,*)
    (?P<text>(?:"[^"]*"|[\\!].|[^#0?"\\!])*)""",
    re.VERBOSE,
)
_ABBREVIATIONS = {**MULTIPLIERS, "k": 10**3, "K": 10**3, "M": 10**6, "w": 10**4, "W": 10**4}
_SUFFIXED = re.compile(r'(?i)(?:general|[#0?,.]*[#0?])((?:"[^"]*"|\\.|[^#0?,."\\])+)')
_LAST_NUMBER = re.compile(r"(?P<digits>\d[\d,]*(?:\.(?P<decimals>\d+))?)(?P<text>[^\d]*)$")
_EXPONENT_OR_FRACTION = re.compile(r"\d[eE][+-]|\d/\d")
_HIGHEST_POWER = 12


class Suffix(NamedTuple):
    """What a number format adds to the meaning of its number."""

    text: str
    shift: int = 0
    """The power of ten by which the number is shown."""
    scales: bool = False
    """Whether it shows another number than the cell holds, so that either could be meant."""

    def apply_to(self, value: object) -> object:
        """A number as the text that its cell shows, unrounded. Other values stay as they are."""
        if isinstance(value, bool) or not isinstance(value, int | float):
            return value
        if self.scales:
            if value == 0:
                return value
            return Fault(words.problem("sheets.scaled", value=exact(value)))
        space = "" if self.text == "%" else " "
        return f"{exact(value, self.shift)}{space}{self.text}"


PERCENT = Suffix("%", shift=2)
_SCALING = Suffix("", scales=True)


def format_suffix(number_format: str) -> Suffix | None:
    """The suffix of one of Excel's formats, such as `0.0%` or `#,##0" kg"`."""
    for section in _SECTIONS.findall(number_format):
        suffix = _scaling_of_section(section)
        if suffix:
            return suffix
    visible = _visible_part(number_format)
    if "%" in _LITERAL.sub("", visible):
        return PERCENT
    suffixed = _SUFFIXED.fullmatch(visible)
    if suffixed:
        return unit_suffix(re.sub(r'["\\]', "", suffixed[1]))
    return None


def scaling_in_text(value: float, text: str) -> Suffix | None:
    """How a cell's format scales its value, as the text that it shows tells."""
    number = _LAST_NUMBER.search(text)
    if number is None or _EXPONENT_OR_FRACTION.search(text):
        return None
    rounded = float(number["digits"].replace(",", ""))
    # A little over half of the last place shown.
    tolerance = 0.51 / 10 ** len(number["decimals"] or "")
    if abs(abs(value) - rounded) <= tolerance:
        return None
    for power in range(1, _HIGHEST_POWER + 1):
        if abs(abs(value) / 10**power - rounded) <= tolerance:
            return _suffix_of_scaled(power, number["text"].strip(" )"))
    return None


def suffix_in_text(value: float, text: str) -> Suffix | None:
    """The unit or multiplier that follows the value in the text that its cell shows."""
    if not text.strip("0123456789,.-"):
        return None
    parts = split_number(text)
    if parts is None:
        return None
    rounded, rest = parts
    if math.isclose(rounded, value, abs_tol=0.5):
        return unit_suffix(rest)
    return None


def _visible_part(number_format: str) -> str:
    return _NOT_SHOWN.sub(lambda match: match[1] or "", number_format)


def _scaling_of_section(section: str) -> Suffix | None:
    parts = _SCALED.fullmatch(_visible_part(section))
    if parts is None:
        return None
    power = 3 * len(parts["early"] + parts["commas"]) + len(parts["moved"] or "")
    if power == 0:
        return None
    return _suffix_of_scaled(power, re.sub(r'["\\!()]', "", parts["text"]))


def _suffix_of_scaled(power: int, text: str) -> Suffix | None:
    """`0!.0,"万"` only abridges the number, since its 万 gives back what the format took."""
    text = text.strip()
    for prefix, multiplier in _ABBREVIATIONS.items():
        if text.startswith(prefix) and multiplier == 10**power:
            rest = text.removeprefix(prefix)
            if not rest:
                return None
            # The k of kg is part of the unit, unlike the 万 of 万吨.
            if not prefix.isascii():
                return unit_suffix(rest)
    return _SCALING


@functools.lru_cache(maxsize=256)
def unit_suffix(text: str) -> Suffix | None:
    """The text as a suffix, if it is a unit or a multiplier."""
    text = tidy(text)
    if text in MULTIPLIERS:
        return Suffix(text)
    try:
        unit = parse_unit(text)
    except StudyError:
        return None
    # Any sum of money is shown so, and it changes no size.
    if unit.name == "yuan" and unit.scale == 1:
        return None
    return Suffix(text)
