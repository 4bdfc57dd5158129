"""Numbers as people read them."""

import math
from decimal import Decimal


def figure(value: float, digits: int = 4) -> str:
    """Round to `digits` significant digits, keeping whole digits and grouping thousands."""
    if value == 0 or not math.isfinite(value):
        return "0" if value == 0 else str(value)
    if not 1e-7 <= abs(value) < 1e15:
        return f"{value:.{digits}g}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def percent(share: float, digits: int = 3) -> str:
    return f"{figure(share * 100, digits)}%"


def exact(value: float, shift: int = 0) -> str:
    """Spell `value` × 10^`shift` with no exponent, in the fewest digits that read back the same."""
    return format(Decimal(repr(value + 0.0)).scaleb(shift).normalize(), "f")


def short(value: float) -> str:
    """Spell a number inside a formula: enough digits to repeat the sum, without float noise."""
    return f"{value:.10g}"
