"""DataFrames and numpy's numbers as dicts, lists and Python's own, without importing either."""

import math
from collections.abc import Mapping
from typing import Any

from cfp.base.problems import Place
from cfp.base.translations import words


def plain_data(data: Mapping[str, object]) -> dict[str, object]:
    """The same study, with each table a list of dicts and each cell one of Python's own types."""
    return {name: _table(name, table) for name, table in data.items()}


def _table(name: str, table: Any) -> object:
    if hasattr(table, "itertuples"):
        return _rows_of_frame(name, table)
    if isinstance(table, list | tuple):
        return [_row(row) for row in table]
    return _row(table)


def _rows_of_frame(name: str, frame: Any) -> list[object]:
    # An index that has a name is one more column.
    frame = frame.reset_index(drop=not any(frame.index.names))
    repeated = list(frame.columns[frame.columns.duplicated()])
    if repeated:
        raise words.refusal("reading.key_twice", Place(table=name), key=repeated[0])
    # Column by column, so that each keeps its own type of number.
    rows = zip(*(frame[column].to_numpy() for column in frame.columns), strict=True)
    return [_row(dict(zip(frame.columns, row, strict=True))) for row in rows]


def _row(row: Any) -> object:
    if not hasattr(row, "items"):
        return plain_cell(row)
    return {key: plain_cell(value) for key, value in row.items()}


def plain_cell(value: Any) -> object:
    """A cell of pandas or numpy as Python's own value. None for any of their blanks."""
    kind = type(value)
    if kind is str:
        return value
    if kind.__name__ in ("NAType", "NaTType"):
        return None
    if kind.__name__ == "Period" and kind.__module__.startswith("pandas"):
        return str(value)
    if kind.__name__ == "datetime64":
        value = value.astype("datetime64[D]")
    if kind.__module__ == "numpy" and hasattr(value, "tolist"):
        # Through its digits, since a float32's 0.1 is 0.10000000149 as a float.
        value = float(str(value)) if kind.__name__.startswith("float") else value.tolist()
    if isinstance(value, float) and math.isnan(value):
        return None
    return value
