"""Reading a column at once. Long tables repeat their texts, and most cells are plain."""

import contextlib
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, overload

from cfp.base.problems import Place, StudyError
from cfp.builtin.studies.limits import LONGEST_CELL
from cfp.model.cells import NumberCell, TextCell
from cfp.model.raw import NOT_APPLICABLE, Fault, Record

_MOST_DIGITS = 30
_NO_TEXT = NOT_APPLICABLE | {""}


class Columns(Sequence[Record]):
    """A table's records, kept as columns in which a blank is "". Each is made when asked for."""

    def __init__(self, places: Sequence[Place], cells: Mapping[str, Sequence[object]]) -> None:
        self.places, self.cells = places, cells

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Columns":
        if isinstance(records, Columns):
            return records
        rows = [record.cells for record in records]
        cells = {name: [row.get(name, "") for row in rows] for name in sorted(set().union(*rows))}
        return cls([record.at for record in records], cells)

    def __len__(self) -> int:
        return len(self.places)

    def __iter__(self) -> Iterator[Record]:
        for at, *row in zip(self.places, *self.cells.values(), strict=True):
            yield Record(at, {k: c for k, c in zip(self.cells, row, strict=True) if c != ""})

    @overload
    def __getitem__(self, index: int) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> "Columns": ...
    def __getitem__(self, index: int | slice) -> "Record | Columns":
        if isinstance(index, slice):
            return Columns(self.places[index], {k: c[index] for k, c in self.cells.items()})
        cells = {name: cell for name, c in self.cells.items() if (cell := c[index]) != ""}
        return Record(self.places[index], cells)


def cells_in(records: Sequence[Record], name: str) -> Sequence[object]:
    """One column's cells, with or without its blanks."""
    if isinstance(records, Columns):
        return records.cells.get(name, ())
    return [record.cells[name] for record in records if name in record.cells]


def plain_numbers(cell: object, column: Sequence[Any]) -> list[float] | None:
    """A column's values where each is a bare number that the cell accepts. Else None."""
    if type(cell) is not NumberCell or cell.whole:
        return None
    with contextlib.suppress(StudyError, ValueError, OverflowError, TypeError):
        if set(map(type, column)) <= {int, float}:
            values = [value + 0.0 for value in column]
        elif "".join(column).encode().replace(b".", b"").isdigit():
            values = list(map(float, column)) if max(map(len, column)) < _MOST_DIGITS else []
        else:
            return None
        low, high = min(values), max(values)
        # Each limit is on a size.
        smallest = low if low > 0 else min(filter(None, map(abs, values)), default=high)
        for value in (low, high, smallest):
            cell.parse(value)
        if not math.isnan(sum(values)) and not (cell.positive and 0 in values):
            return values
    return None


def plain_texts(
    cell: object, column: Sequence[Any], known: dict[object, object]
) -> list[object] | None:
    """A column's values where each is a text that stands as it is. Like texts become one."""
    if (
        type(cell) is TextCell
        and set(map(type, column)) == {str}
        and list(map(str.strip, column)) == column
        and _NO_TEXT.isdisjoint(column)
        and max(map(len, column)) <= LONGEST_CELL
    ):
        return list(map(known.setdefault, column, column))
    return None


def mapped(
    function: Callable[[object], object], column: Sequence[object], known: dict[object, object]
) -> tuple[list[object], list[int]]:
    """`function` of each cell, and where it gave a `Fault`. `known` keeps that of sound texts."""
    with contextlib.suppress(KeyError, TypeError):
        return list(map(known.__getitem__, column)), []
    if set(map(type, column)) == {str}:
        fresh = {raw: function(raw) for raw in set(column).difference(known)}
        known.update({raw: value for raw, value in fresh.items() if type(value) is not Fault})
        values = list(map(known.get, column, map(fresh.get, column)))
    else:
        values = list(map(function, column))
    if Fault not in set(map(type, values)):
        return values, []
    return values, [at for at, value in enumerate(values) if type(value) is Fault]
