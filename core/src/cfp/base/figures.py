"""Numbers as people read them."""

import math
from decimal import Decimal


def figure(value: float, digits: int = 4, *, padded: bool = False) -> str:
    """Spell a number for a reader, to `digits` significant digits and with thousands grouped.

    Whole digits are never rounded away: `figure(123456.7)` is `123,457`. A result is `padded`
    with zeros, so that 2.600 shows its precision beside 2.603.
    """
    if value == 0:
        return "0"
    if not math.isfinite(value):
        return str(value)
    if not 1e-7 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    # The exponent is taken after rounding, which may carry 9.9996 up to 10.00.
    exponent = int(f"{value:.{digits - 1}e}".partition("e")[2])
    decimals = max(0, digits - 1 - exponent)
    text = f"{value:,.{decimals}f}"
    if decimals and not padded:
        return text.rstrip("0").rstrip(".")
    return text


def brief(value: float, digits: int = 4, *, padded: bool = True) -> str:
    """As `figure`, but with an exponent where there would be more than three leading zeros."""
    if not 0 < abs(value) < 1e-4:
        return figure(value, digits, padded=padded)
    if padded:
        return f"{value:.{digits - 1}e}"
    return f"{value:.{digits}g}"


def percent(share: float, digits: int = 3) -> str:
    """Spell a share as a percentage, to `digits` significant digits.

    Use it for the values of a message or the cells of a table: `percent(0.125)` is `12.5%`.
    """
    return f"{figure(share * 100, digits)}%"


def share(part: float, whole: float) -> str:
    """A share in a table. A dash where the whole is not above zero, since one would mislead."""
    if whole <= 0:
        return "—"
    if 0 < part / whole < 0.0005:
        return "<0.1%"
    return f"{part / whole:z.1%}"


def signed_percent(change: float, base: float) -> str:
    """A change as a percentage of its base, such as `+3.2%`. A dash where the base is zero."""
    if not base:
        return "—"
    percentage = round(100 * change / abs(base), 2)
    sign = "+" if percentage > 0 else ""
    return f"{sign}{figure(percentage, digits=3)}%"


def exact(value: float, shift: int = 0) -> str:
    """Spell `value` × 10^`shift` with no exponent, in the fewest digits that read back the same."""
    text = repr(value + 0.0)  # Adding zero makes a float of an int, and 0.0 of -0.0.
    if not shift and "e" not in text and math.isfinite(value):
        return text.removesuffix(".0")
    return format(Decimal(text).scaleb(shift).normalize(), "f")


def formula_figure(value: float) -> str:
    """Spell a number inside a formula: enough digits to repeat the sum, without float noise."""
    return f"{value:.10g}"
