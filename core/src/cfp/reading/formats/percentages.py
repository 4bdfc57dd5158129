"""Numbers that a spreadsheet shows as percentages. They are read as they are shown."""

import re

from cfp.base.figures import exact

_LITERALS = re.compile(r'"[^"]*"|[\\!].')
_PADDING_AND_COLOURS = re.compile(r"[_*].|\[[^]]*]")


def percent_shift(number_format: str) -> int | None:
    """The power of ten by which a format shows a number before `%`; None where it shows none."""
    shown = _PADDING_AND_COLOURS.sub("", number_format)
    if "%" in _LITERALS.sub("", shown):
        return 2
    return 0 if "%" in shown or "％" in shown else None


def as_shown(value: object, shift: int | None) -> object:
    if shift is None or isinstance(value, bool) or not isinstance(value, int | float):
        return value
    return f"{exact(value, shift)}%"
