"""What a name says of a concentration. It serves a proposal or a finding, and converts nothing."""

import enum
import re
import unicodedata
from typing import NamedTuple

from cfp.base.vocabulary import cached_by_name, vocabulary

CONCENTRATED = 0.9
"""From here on a percentage is a purity, and the thing is no solution."""
_USUAL_CAUSTIC_LIQUOR = 0.32
# Commercial strengths differ by a point or two: 31 % and 32 % acid are one product.
_SAME_STRENGTH = 0.025
_NUMBER = re.compile(r"\d+(?:\.\d+)?")

_ANY = vocabulary.term("concentration.any")
_FIGURE = vocabulary.term("concentration.figure")
_PURE_BASIS = vocabulary.term("concentration.pure_basis")
_SOLID = vocabulary.term("concentration.solid")
_SOLUTION = vocabulary.term("concentration.solution")
_CAUSTIC_LIQUOR = vocabulary.term("concentration.caustic_liquor")


class StrengthSource(enum.Enum):
    """How a concentration is known."""

    NOT = enum.auto()
    IN_CELL = enum.auto()
    AS_FIGURE = enum.auto()
    """A bare percentage, which may be an assay, as urea's 46 % of nitrogen is."""
    AS_SOLUTION = enum.auto()
    """With a figure or without one."""
    AS_SOLID = enum.auto()
    AS_PURE_BASIS = enum.auto()
    AS_USUAL = enum.auto()
    """The name is that of a product which is mostly sold at one strength."""


class Strength(NamedTuple):
    """A concentration, and how it is known."""

    source: StrengthSource = StrengthSource.NOT
    share: float | None = None
    """Of the mass, from 0 to 1."""


@cached_by_name
def strength_in(name: str) -> Strength:
    """What a name such as "32% caustic soda" says of the concentration."""
    name = unicodedata.normalize("NFKC", name)
    if not _ANY.find(name):
        return Strength()
    if _PURE_BASIS.find(name):
        return Strength(StrengthSource.AS_PURE_BASIS, share=1.0)
    figure = _FIGURE.find(name)
    share = _share(figure.word) if figure else None
    if _CAUSTIC_LIQUOR.find(name):
        if share is None:
            return Strength(StrengthSource.AS_USUAL, _USUAL_CAUSTIC_LIQUOR)
        return Strength(StrengthSource.AS_SOLUTION, share)
    if _SOLUTION.find(name):
        return Strength(StrengthSource.AS_SOLUTION, share)
    if share is not None:
        return Strength(StrengthSource.AS_FIGURE, share)
    if _SOLID.find(name):
        return Strength(StrengthSource.AS_SOLID, share=1.0)
    return Strength()


def is_same_strength(first: float, second: float) -> bool:
    return abs(first - second) <= _SAME_STRENGTH + 1e-9


def _share(text: str) -> float | None:
    """The middle of a range. A figure below 1 with no percent sign is a fraction already."""
    numbers = [float(number) for number in _NUMBER.findall(text)] or [_read_chinese_number(text)]
    share = sum(numbers) / len(numbers)
    if share >= 1 or "%" in text:
        share /= 100
    if not 0 < share <= 1:
        return None
    return round(share, 6)


def _read_chinese_number(text: str) -> float:
    """A number below a hundred, such as 三十二."""
    values = (unicodedata.numeric(character, 0) for character in text)
    number = 0.0
    for value in values:
        if value == 10:
            number = (number or 1) * 10
        elif value < 10:
            number += value
    return number
