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
        self.places = places
        self.cells = cells

    @classmethod
    def of(cls, records: Sequence[Record]) -> "Columns":
        """The same records, as columns."""
        if isinstance(records, Columns):
            return records
        rows = [record.cells for record in records]
        cells = {name: [row.get(name, "") for row in rows] for name in sorted(set().union(*rows))}
        return cls([record.at for record in records], cells)

    def __len__(self) -> int:
        return len(self.places)

    def __iter__(self) -> Iterator[Record]:
        for at, *row in zip(self.places, *self.cells.values(), strict=True):
            yield self._record(at, row)

    @overload
    def __getitem__(self, index: int) -> Record: ...
    @overload
    def __getitem__(self, index: slice) -> "Columns": ...
    def __getitem__(self, index: int | slice) -> "Record | Columns":
        if isinstance(index, slice):
            cells = {name: column[index] for name, column in self.cells.items()}
            return Columns(self.places[index], cells)
        return self._record(self.places[index], [column[index] for column in self.cells.values()])

    def _record(self, at: Place, row: Sequence[object]) -> Record:
        pairs = zip(self.cells, row, strict=True)
        return Record(at, {name: cell for name, cell in pairs if cell != ""})


def cells_in(records: Sequence[Record], name: str) -> Sequence[object]:
    """One column's cells, with or without its blanks."""
    if isinstance(records, Columns):
        return records.cells.get(name, ())
    return [record.cells[name] for record in records if name in record.cells]


def plain_numbers(cell: object, column: Sequence[Any]) -> list[float] | None:
    """A column's values where each is a bare number that the cell accepts. Else None."""
    if type(cell) is not NumberCell or cell.whole:
        return None
    values = _as_floats(column)
    if not values or math.isnan(sum(values)) or (cell.positive and 0 in values):
        return None
    # A cell limits a number's range and its size, so the extremes speak for all.
    lowest = min(values)
    extremes = [lowest, max(values)]
    if lowest <= 0:
        extremes.append(min(filter(None, map(abs, values)), default=0.0))
    try:
        for value in extremes:
            cell.parse(value)
    except StudyError:
        return None
    return values


def _as_floats(column: Sequence[Any]) -> list[float] | None:
    """None unless all cells are numbers, or all are texts of digits with at most a point."""
    with contextlib.suppress(ValueError, OverflowError, TypeError):
        if not isinstance(column[0], str) and set(map(type, column)) <= {int, float}:
            return [value + 0.0 for value in column]
        # Unlike a text's, the bytes' `isdigit` takes only 0 to 9.
        has_only_digits = "".join(column).encode().replace(b".", b"").isdigit()
        if has_only_digits and max(map(len, column)) < _MOST_DIGITS:
            return list(map(float, column))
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


def read_column(
    read: Callable[[object], object], column: Sequence[object], known: dict[object, object]
) -> tuple[list[object], list[int]]:
    """What `read` gives for each cell, and the indexes at which that is a `Fault`.

    `known` keeps the value of each text that had no fault, so that it is read only once.
    """
    with contextlib.suppress(KeyError, TypeError):
        return list(map(known.__getitem__, column)), []
    if set(map(type, column)) == {str}:
        fresh = {raw: read(raw) for raw in set(column).difference(known)}
        known.update({raw: value for raw, value in fresh.items() if type(value) is not Fault})
        values = list(map(known.get, column, map(fresh.get, column)))
    else:
        # Other cells cannot be keys: 1, 1.0 and True are equal, but are not read alike.
        values = list(map(read, column))
    if Fault not in set(map(type, values)):
        return values, []
    return values, [index for index, value in enumerate(values) if type(value) is Fault]
