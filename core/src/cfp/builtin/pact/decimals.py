"""PACT's decimals: strings with no exponent."""

from decimal import Decimal


def to_twelve_digits(value: float) -> Decimal:
    """To twelve digits, so that sums of such figures are exact."""
    return Decimal(f"{value + 0.0:.12g}")


def decimal(value: float | Decimal) -> str:
    """The figure as PACT writes it."""
    number = value if isinstance(value, Decimal) else to_twelve_digits(value)
    return format(number.normalize(), "f") if number else "0"
