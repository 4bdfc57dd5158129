"""Whether `1,200` is twelve hundred or 1.2. The table's other numbers tell, or nothing does."""

import re
from collections.abc import Collection, Sequence

from cfp.base.figures import exact
from cfp.base.translations import words
from cfp.model.raw import Fault
from cfp.units.numbers import tidy

_NUMBER = re.compile(r"([±+-]? ?)(\d[\d.,' ]*\d)(.*)", re.DOTALL)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_ANY_GROUPS = re.compile(r",\d"), re.compile(r"\.\d{3}\.")
"""Two patterns that each begin with a fixed mark are found sooner than one with a choice."""
_BY_COMMA = re.compile(r"\d++([ '.]\d{3})*+,\d+|\d++(\.\d{3}){2,}")
_BY_POINT = re.compile(r"\d++([ ',]\d{3})*+\.\d+|\d++(,\d{3}){2,}")


def respellings(columns: Sequence[Collection[object]], delimiter: str) -> dict[str, str | Fault]:
    """From the values in each column of numbers: the texts that are not read as they stand."""
    texts = [raw for column in columns for raw in column if isinstance(raw, str)]
    changes = _changes(texts, delimiter)
    for column in columns:
        changes |= {text: _two_readings(text, ".") for text in _grouped_by_points(column)}
    return changes


def _changes(texts: list[str], delimiter: str) -> dict[str, str | Fault]:
    joined = " ".join(texts)
    joined = joined if joined.isascii() else tidy(joined)
    if delimiter != ";" and not any(groups.search(joined) for groups in _ANY_GROUPS):
        return {}
    numbers = {text: found for text in texts if (found := _NUMBER.fullmatch(tidy(text)))}
    clear = {found[2] for found in numbers.values() if not _EITHER.fullmatch(found[2])}
    commas, points = any(map(_BY_COMMA.fullmatch, clear)), any(map(_BY_POINT.fullmatch, clear))
    grouped = any("," in digits and _BY_POINT.fullmatch(digits) for digits in clear)
    by_points = any("." in digits and _BY_COMMA.fullmatch(digits) for digits in clear)
    # Where the decimal mark is a comma, spreadsheets divide fields by something else.
    continental = delimiter in (";", "\t", "|")
    respell = continental and commas and not points
    doubtful = {
        ",": not respell and (commas or (continental and not grouped)),
        ".": by_points or (commas and continental) or (not points and (commas or delimiter == ";")),
    }
    changes: dict[str, str | Fault] = {}
    for text, found in numbers.items():
        sign, digits, rest = found.groups()
        if (either := _EITHER.fullmatch(digits)) and doubtful[either[1]]:
            changes[text] = _two_readings(digits, either[1])
        elif respell and _BY_COMMA.fullmatch(digits) and digits.count(",") == 1:
            changes[text] = sign + digits.replace(".", "").replace(",", ".") + rest
    return changes


def _grouped_by_points(column: Collection[object]) -> list[str]:
    """`2.600` and `8.000` beside `960`: where whole numbers have no decimals, why would these?"""
    small, dotted = False, set()
    for raw in column:
        text = exact(raw) if isinstance(raw, float) else str(raw)
        if text.isdecimal() and len(text) < 4:
            small = True
        elif "." in text and _EITHER.fullmatch(text):
            dotted.add(text)
        elif text.replace(".", "", 1).isdecimal():
            return []
    return list(dotted) if small and sum(text.endswith("00") for text in dotted) > 1 else []


def _two_readings(digits: str, mark: str) -> Fault:
    # With a fourth decimal, the point can no longer pass for a mark of thousands.
    whole, decimal = digits.replace(mark, ""), digits.replace(mark, ".") + "0"
    return Fault(words.problem("sheets.two_readings", value=digits, whole=whole, decimal=decimal))
