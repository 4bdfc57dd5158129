"""The whole number that a spreadsheet keeps beside a cell's text when it saves a web page.

The text alone may mislead. It is rounded, its marks may be another country's, and a negative number
may be told only by its colour.
"""

import contextlib
import re
from decimal import Decimal

from cfp.builtin.spreadsheets.formats.suffixes import PERCENT, unit_suffix

_SHOWN_NUMBER = re.compile(
    r"[-(¥￥$€\s]*+(?P<digits>\d[\d,.'\xa0]*+(?:E[+-]\d{1,3})?)\s*+(?P<unit>[^)]*)\)?"
)
_MARKS_OF_THOUSANDS = re.compile(r"[,'\xa0]")
_SWAPPED_MARKS = str.maketrans(",.", ".,")


def unrounded_value(text: str, unrounded: str) -> object:
    """The cell as a workbook would give it. A text that shows another number, as a date, stays."""
    shown = _SHOWN_NUMBER.fullmatch(text)
    if shown is None:
        return text
    unit = shown["unit"].strip()
    suffix = PERCENT if unit == "%" else unit_suffix(unit)
    if unit and suffix is None:
        return text
    with contextlib.suppress(ArithmeticError):
        number = Decimal(unrounded)
        if suffix is None and _rounds_to(number, shown["digits"]):
            return float(number)
        if suffix and _rounds_to(number.scaleb(suffix.shift), shown["digits"]):
            return suffix.apply_to(float(number))
    return text


def _rounds_to(number: Decimal, digits: str) -> bool:
    """Whether the digits show the number's size, with a decimal point or a decimal comma."""
    for spelling in (digits, digits.translate(_SWAPPED_MARKS)):
        with contextlib.suppress(ArithmeticError):
            rounded = Decimal(_MARKS_OF_THOUSANDS.sub("", spelling))
            last_place = Decimal(1).scaleb(int(rounded.as_tuple().exponent))
            if abs(abs(number) - rounded) <= last_place:
                return True
    return False
