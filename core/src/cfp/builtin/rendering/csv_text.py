"""CSV that Excel and WPS open with Chinese intact, and in which text stays text."""

import csv
import io
from collections.abc import Iterable

from cfp.base.figures import exact

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "'")


def csv_bytes(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with a byte-order mark. Text that could start a formula gets an apostrophe."""
    text = io.StringIO(newline="")
    csv.writer(text).writerows([_csv_cell(cell) for cell in row] for row in rows)
    # A NUL would make the file pass for binary.
    return text.getvalue().replace("\0", "\ufffd").encode("utf-8-sig", "replace")


def without_apostrophe(cell: str) -> str:
    """A cell without the apostrophe that `csv_bytes` put before it."""
    if cell.startswith("'") and cell[1:].startswith(_FORMULA_STARTS):
        return cell[1:]
    return cell


def _csv_cell(cell: object) -> object:
    if isinstance(cell, float):
        return exact(cell)
    if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS):
        return f"'{cell}"
    return cell
