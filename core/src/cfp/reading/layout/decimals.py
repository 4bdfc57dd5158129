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
_BY_COMMA = re.compile(r"[\d ']+,\d+|[\d.]+,\d+|\d+(\.\d{3}){2,}")
_BY_POINT = re.compile(r"[\d ']+\.\d+|[\d,]+\.\d+|\d+(,\d{3}){2,}")


def settle_decimals(row_class: type[Row], records: Sequence[Record], delimiter: str) -> None:
    """Respell decimal commas with a point, and put a fault where a number has two readings."""
    texts = {n for n, column in columns_of(row_class).items() if isinstance(column.cell, TextCell)}
    numbers = [
        (record.cells, name, found)
        for record in records
        for name, raw in record.cells.items()
        if name not in texts
        and isinstance(raw, str)
        and ("," in raw or "." in raw or "，" in raw)
        and (found := _NUMBER.fullmatch(tidy(raw)))
    ]
    clear = {found[2] for _, _, found in numbers if not _EITHER.fullmatch(found[2])}
    commas, points = any(map(_BY_COMMA.fullmatch, clear)), any(map(_BY_POINT.fullmatch, clear))
    # Where the decimal mark is a comma, spreadsheets divide fields by something else.
    continental = delimiter in (";", "\t", "|")
    respell = continental and commas and not points
    doubtful = {
        ",": (commas or (continental and not points)) and not respell,
        ".": not points and (commas or delimiter == ";"),
    }
    for cells, name, found in numbers:
        sign, digits, rest = found.groups()
        if (either := _EITHER.fullmatch(digits)) and doubtful[either[1]]:
            whole, decimal = digits.replace(either[1], ""), digits.replace(",", ".") + "0"
            problem = words.problem(
                "sheets.two_readings", value=digits, whole=whole, decimal=decimal
            )
            cells[name] = Fault(problem)
        elif respell and digits.count(",") == 1:
            cells[name] = sign + digits.replace(".", "").replace(",", ".") + rest
