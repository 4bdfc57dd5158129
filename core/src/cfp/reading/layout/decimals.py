"""Whether `1,200` is twelve hundred or 1.2. The table's other numbers tell, or nothing does."""

import re
from collections.abc import Sequence

from cfp.base.catalogue import words
from cfp.model.cells import TextCell
from cfp.model.columns import Row, columns_of
from cfp.reading.draft import Fault, Record
from cfp.units.numbers import tidy

_NUMBER = re.compile(r"([±+-]? ?)(\d[\d.,' ]*\d)(.*)", re.DOTALL)
_EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_BY_COMMA = re.compile(r"\d++([ '.]\d{3})*+,\d+|\d++(\.\d{3}){2,}")
_BY_POINT = re.compile(r"\d++([ ',]\d{3})*+\.\d+|\d++(,\d{3}){2,}")


def settle_decimals(row_class: type[Row], records: Sequence[Record], delimiter: str) -> None:
    """Respell decimal commas with a point, and put a fault where a number has two readings."""
    columns = columns_of(row_class)
    numeric = {name for name, column in columns.items() if not isinstance(column.cell, TextCell)}
    texts = {
        raw
        for record in records
        for name, raw in record.cells.items()
        if type(raw) is str and name in numeric
    }
    changes = _changes(texts, delimiter)
    for record in records if changes else ():
        for name, raw in record.cells.items():
            if name in numeric and type(raw) is str and raw in changes:
                record.cells[name] = changes[raw]


def _changes(texts: set[str], delimiter: str) -> dict[str, str | Fault]:
    numbers = {text: found for text in texts if (found := _NUMBER.fullmatch(tidy(text)))}
    clear = {found[2] for found in numbers.values() if not _EITHER.fullmatch(found[2])}
    commas, points = any(map(_BY_COMMA.fullmatch, clear)), any(map(_BY_POINT.fullmatch, clear))
    grouped = any("," in digits and _BY_POINT.fullmatch(digits) for digits in clear)
    # Where the decimal mark is a comma, spreadsheets divide fields by something else.
    continental = delimiter in (";", "\t", "|")
    respell = continental and commas and not points
    doubtful = {
        ",": not respell and (commas or (continental and not grouped)),
        ".": (commas and continental) or (not points and (commas or delimiter == ";")),
    }
    changes: dict[str, str | Fault] = {}
    for text, found in numbers.items():
        sign, digits, rest = found.groups()
        if (either := _EITHER.fullmatch(digits)) and doubtful[either[1]]:
            changes[text] = _two_readings(digits, either[1])
        elif respell and _BY_COMMA.fullmatch(digits) and digits.count(",") == 1:
            changes[text] = sign + digits.replace(".", "").replace(",", ".") + rest
    return changes


def _two_readings(digits: str, mark: str) -> Fault:
    # With a fourth decimal, the point can no longer pass for a mark of thousands.
    whole, decimal = digits.replace(mark, ""), digits.replace(mark, ".") + "0"
    return Fault(words.problem("sheets.two_readings", value=digits, whole=whole, decimal=decimal))
