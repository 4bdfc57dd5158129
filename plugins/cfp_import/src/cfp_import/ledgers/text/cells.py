"""Cells as text, figures as the user is shown them, and when two figures are the same."""

import functools
import re
import unicodedata
from collections.abc import Iterable

from cfp_import.ledgers.text.dates import span_of
from cfp_import.ledgers.text.units import is_unit
from cfp_import.ledgers.text.vocabulary import syntax, words_of

Cells = tuple[object, ...]
"""One row of a sheet. A blank cell is an empty string."""

DASHES = words_of("cells.nothing")
"""What a ledger writes where it has no figure."""
PLACEHOLDERS = ("", "—", "-", "/")
"""What a ledger writes where it has no text."""

_FIGURE = syntax("figure")
_FIGURE_AND_UNIT = re.compile(r"(-?\d[\d.,]*) ?([^\d.,].*)")
_MOST_RANGES = 6
_RANGES_BEFORE_DOTS = 3


@functools.lru_cache(maxsize=16384, typed=True)
def tidy(cell: object) -> str:
    """A cell as text, with full-width forms folded and single spaces."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    # Folding alone would turn 10⁴ into 104.
    text = re.sub("[⁰¹⁴⁵⁶⁷⁸⁹]+|(?<=10)[²³]", lambda power: f"^{power[0]}", str(cell))
    return " ".join(unicodedata.normalize("NFKC", text).split())


def text_of(cells: Cells) -> str:
    """Join the cells of a row that are not blank. A date loses its midnight."""
    return " ".join(tidy(cell).removesuffix(" 00:00:00") for cell in cells if cell != "")


def is_figure(cell: object) -> bool:
    """Whether a cell is no word. That is so of a date too, and of a cell that shows an error."""
    if not isinstance(cell, str):
        return not isinstance(cell, bool)
    if _FIGURE.fullmatch(cell):
        return True
    match = _FIGURE_AND_UNIT.fullmatch(cell)
    return match is not None and is_unit(match[2]) and not span_of(cell)


def column_letter(position: int) -> str:
    """A column's name in a spreadsheet: A for 0, and AA for 26."""
    before, last = divmod(position, 26)
    name = chr(ord("A") + last)
    if before:
        return column_letter(before - 1) + name
    return name


def round_off(number: float) -> float:
    """Drop the error that adding floats leaves, and keep every digit that a ledger has."""
    return float(f"{number:.12g}")


def significant_digits(number: float) -> int:
    """3 for 12.5 and for 125,000. The fewer a sum has, the likelier it is to match by chance."""
    return len(f"{abs(number):.12g}".replace(".", "").strip("0"))


def format_number(number: float) -> str:
    """Write a number with every digit that a ledger would show."""
    if abs(number) >= 1e12:
        return f"{number:,.0f}"
    return f"{round_off(number):,.12g}"


def runs_of(numbers: Iterable[int]) -> list[list[int]]:
    """Sort numbers into runs, in each of which they follow one another."""
    runs: list[list[int]] = []
    expected = None
    for number in sorted(set(numbers)):
        if number != expected:
            runs.append([])
        runs[-1].append(number)
        expected = number + 1
    return runs


def format_rows(rows: Iterable[int]) -> str:
    """Write rows as `4–20, 611–622`. Of many runs, give the first ones and the last row."""
    runs = runs_of(rows)
    if len(runs) <= _MOST_RANGES:
        return ", ".join(map(_format_run, runs))
    first_runs = ", ".join(map(_format_run, runs[:_RANGES_BEFORE_DOTS]))
    return f"{first_runs} … {runs[-1][-1]}"


def _format_run(run: list[int]) -> str:
    if len(run) == 1:
        return str(run[0])
    return f"{run[0]}–{run[-1]}"


def agree(stated: float, summed: float) -> bool:
    """Whether a stated total is a sum, within the rounding of a dozen figures or a thousandth."""
    rounding = min(3 * last_digit(stated), 1e-3 * abs(stated))
    return abs(stated - summed) <= max(rounding, 1e-9 * abs(stated), 1e-9)


def last_digit(number: float) -> float:
    """What a unit in its last decimal place is worth: 0.01 for 3.25, and 1 for 300."""
    return 10.0 ** -len(f"{number:.10f}".rstrip("0").partition(".")[2])
