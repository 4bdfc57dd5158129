"""Whether `1,200` is twelve hundred or 1.2. The table's other numbers tell, or nothing does."""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from cfp.base.figures import exact
from cfp.base.translations import words
from cfp.model.raw import Fault
from cfp.units.numbers import tidy

_NUMBER = re.compile(r"(?P<sign>[±+-]? ?)(?P<digits>\d[\d.,' ]*\d)(?P<rest>.*)", re.DOTALL)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,])\d{3}")
_WITH_DECIMAL_COMMA = re.compile(r"\d++([ '.]\d{3})*+,\d+|\d++(\.\d{3}){2,}")
_WITH_DECIMAL_POINT = re.compile(r"\d++([ ',]\d{3})*+\.\d+|\d++(,\d{3}){2,}")
# Two patterns that each begin with a fixed mark are found sooner than one with a choice.
_SIGNS_OF_DOUBT = (re.compile(r",\d"), re.compile(r"\.\d{3}\."))
# Where the decimal mark is a comma, spreadsheets divide fields by something else.
_CONTINENTAL_DELIMITERS = (";", "\t", "|")


class _Convention(NamedTuple):
    """How a table writes its numbers, as far as its unambiguous ones show."""

    has_decimal_commas: bool
    doubtful_marks: set[str]
    """The marks that, before three digits, could as well be decimal as divide thousands."""


def respellings(columns: Sequence[Collection[object]], delimiter: str) -> dict[str, str | Fault]:
    """The texts in these columns of numbers that cannot be read as they stand.

    Each is given with a decimal point, or as a fault if it has two readings.
    """
    texts = [raw for column in columns for raw in column if isinstance(raw, str)]
    changes = _respell_texts(texts, delimiter)
    for column in columns:
        for text in _perhaps_grouped_by_points(column):
            changes[text] = _two_readings(text, ".")
    return changes


def _respell_texts(texts: list[str], delimiter: str) -> dict[str, str | Fault]:
    if delimiter != ";" and not _any_in_doubt(texts):
        return {}
    numbers = {}
    for text in texts:
        number = _NUMBER.fullmatch(tidy(text))
        if number:
            numbers[text] = number
    convention = _find_convention({number["digits"] for number in numbers.values()}, delimiter)
    changes: dict[str, str | Fault] = {}
    for text, number in numbers.items():
        digits = number["digits"]
        ambiguous = _AMBIGUOUS.fullmatch(digits)
        if ambiguous and ambiguous["mark"] in convention.doubtful_marks:
            changes[text] = _two_readings(digits, ambiguous["mark"])
        elif (
            convention.has_decimal_commas
            and _WITH_DECIMAL_COMMA.fullmatch(digits)
            and digits.count(",") == 1
        ):
            with_point = digits.replace(".", "").replace(",", ".")
            changes[text] = number["sign"] + with_point + number["rest"]
    return changes


def _any_in_doubt(texts: list[str]) -> bool:
    """A quick look at all texts together, which spares most tables the look at each."""
    joined = " ".join(texts)
    if not joined.isascii():
        joined = tidy(joined)
    return any(sign.search(joined) for sign in _SIGNS_OF_DOUBT)


def _find_convention(numbers: set[str], delimiter: str) -> _Convention:
    clear = [digits for digits in numbers if not _AMBIGUOUS.fullmatch(digits)]
    with_comma = list(filter(_WITH_DECIMAL_COMMA.fullmatch, clear))
    with_point = list(filter(_WITH_DECIMAL_POINT.fullmatch, clear))
    commas_divide_thousands = any("," in digits for digits in with_point)
    points_divide_thousands = any("." in digits for digits in with_comma)
    is_continental = delimiter in _CONTINENTAL_DELIMITERS
    has_decimal_commas = is_continental and bool(with_comma) and not with_point

    doubtful_marks = set()
    if not has_decimal_commas and (with_comma or (is_continental and not commas_divide_thousands)):
        doubtful_marks.add(",")
    if points_divide_thousands or (with_comma and is_continental):
        doubtful_marks.add(".")
    if not with_point and (with_comma or delimiter == ";"):
        doubtful_marks.add(".")
    return _Convention(has_decimal_commas, doubtful_marks)


def _perhaps_grouped_by_points(column: Collection[object]) -> set[str]:
    """`2.600` and `8.000` beside `960`: where whole numbers have no decimals, why would these?"""
    has_small_whole_number = False
    ambiguous = set()
    for raw in column:
        text = exact(raw) if isinstance(raw, float) else str(raw)
        if text.isdecimal() and len(text) <= 3:
            has_small_whole_number = True
        elif "." in text and _AMBIGUOUS.fullmatch(text):
            ambiguous.add(text)
        elif text.replace(".", "", 1).isdecimal():
            return set()  # 1.5 or 2600 shows that the points do not divide thousands.
    round_count = sum(text.endswith("00") for text in ambiguous)
    if has_small_whole_number and round_count > 1:
        return ambiguous
    return set()


def _two_readings(digits: str, mark: str) -> Fault:
    whole = digits.replace(mark, "")
    # With a fourth decimal, the point can no longer pass for a mark of thousands.
    decimal = digits.replace(mark, ".") + "0"
    return Fault(words.problem("sheets.two_readings", value=digits, whole=whole, decimal=decimal))
