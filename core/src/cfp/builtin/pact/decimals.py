"""PACT's decimals: strings with no exponent."""

from decimal import Decimal


def to_twelve_digits(value: float) -> Decimal:
    """A figure as a decimal that is short enough for sums of such figures to be exact."""
    return Decimal(f"{value + 0.0:.12g}")  # Adding zero turns -0.0 into 0.0.


def decimal(value: float | Decimal) -> str:
    """The figure as PACT writes it."""
    if not isinstance(value, Decimal):
        value = to_twelve_digits(value)
    if not value:
        return "0"
    return format(value.normalize(), "f")
