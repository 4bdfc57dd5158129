"""Numbers as people type them."""

import math
import re
import unicodedata
from decimal import Decimal

from cfp.base.translations import words

LARGEST = 1e18
SMALLEST = 1e-30
MULTIPLIERS = {"百万": 10**6, "千万": 10**7, "万": 10**4, "亿": 10**8, "千": 10**3}

_SUPERSCRIPT = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_INVISIBLE = re.compile("[\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_LEADING_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)
    (?P<digits>\d{1,3}(?:[ '’]\d{3})+(?![\d^])(?:[.,]\d+)? | \d[\d.,]* | \.\d+)
    (?:[eE](?P<e>[+-]?\d{1,3})(?!\d) | \ ?[×xX*]\ ?10\^(?P<power>[+-]?\d{1,3})(?!\d))?""",
    re.VERBOSE | re.ASCII,
)
_PLAIN = re.compile(r"\d+\.?\d*|\.\d+")
_COMMA_GROUPS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_POINT_GROUPS = re.compile(r"[1-9]\d{0,2}((\.\d{3})+,\d+|(\.\d{3}){2,})")
_DECIMAL_COMMA = re.compile(r"\d+,\d+")
# Some write 12万5000 with a comma in place of the 万.
_MYRIADS = re.compile(r"[1-9]\d{0,3},\d{4}")


def tidy(text: str) -> str:
    """Fold full-width forms and spaces. Superscripts become `^4` first, or 10⁴ would read 104."""
    if not text.isascii():
        text = _SUPERSCRIPT.sub(lambda match: f"^{match[0]}", _INVISIBLE.sub("", text))
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    return " ".join(text.split())


def split_number(text: str) -> tuple[Decimal, str] | None:
    """The number that `text` starts with and what follows it; None where it starts with none."""
    text = tidy(text)
    if power := re.match(r"10\^([+-]?\d{1,3})(.*)", text):
        exponent, unit = power.groups()
        if unit:
            # Before a unit, a power of ten is part of it: 10⁴ kWh is one 万kWh.
            return Decimal(1), text
        return Decimal(f"1e{exponent}"), ""
    match = _LEADING_NUMBER.match(text)
    if match is None:
        return None
    digits = _with_decimal_point(re.sub("[ '’]", "", match["digits"]))
    if digits is None:
        return None
    exponent = match["e"] or match["power"] or "0"
    return Decimal(f"{match['sign']}{digits}e{exponent}"), text[match.end() :].strip()


def _with_decimal_point(digits: str) -> str | None:
    """The digits without grouping, and with a point for the decimals. None if that is unclear."""
    if _PLAIN.fullmatch(digits):
        return digits
    if _COMMA_GROUPS.fullmatch(digits):
        return digits.replace(",", "")
    if _MYRIADS.fullmatch(digits):
        return None
    if _POINT_GROUPS.fullmatch(digits) or _DECIMAL_COMMA.fullmatch(digits):
        return digits.replace(".", "").replace(",", ".")
    return None


def parse_number(raw: object) -> float:
    """Read a number as people type it, or raise `StudyError`.

    It takes `1200`, `"1,200"`, `"1 200"`, `"１２００"`, `"1,5"` and `"12.5万"`.
    """
    if isinstance(raw, int | float | Decimal) and not isinstance(raw, bool):
        return finite_float(raw)
    if isinstance(raw, str):
        number, rest = split_number(raw) or (None, "")
        if number is not None and (not rest or rest in MULTIPLIERS):
            return finite_float(number * MULTIPLIERS.get(rest, 1))
    raise words.refusal("cells.not_a_number", value=str(raw))


def finite_float(number: float | Decimal) -> float:
    """Refuse what is not finite, or so far out of range that products of it would not be."""
    try:
        value = float(number)
    except (OverflowError, ValueError):
        value = math.inf
    if math.isnan(value):
        raise words.refusal("cells.not_a_number", value="NaN")
    if number and not SMALLEST <= abs(value) <= LARGEST:
        raise words.refusal("cells.out_of_range", value=f"{value:g}")
    return value + 0.0  # Adding zero makes 0.0 of -0.0.
