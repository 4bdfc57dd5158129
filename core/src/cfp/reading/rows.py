"""Giving a record's cells their types."""

from typing import Any, TypeVar

from cfp.base.caching import per_class
from cfp.base.catalogue import words
from cfp.base.problems import StudyError
from cfp.model.columns import Row, columns_of
from cfp.reading.draft import Reading, Record

R = TypeVar("R", bound=Row)


def typed_row(row_class: type[R], record: Record, reading: Reading) -> R | None:
    """The row, or None where it has problems, which go to `reading`."""
    columns = columns_of(row_class)
    problems_before = len(reading.problems)
    values: dict[str, Any] = {}
    for name, raw in record.cells.items():
        try:
            values[name] = columns[name].cell.parse(raw)
        except StudyError as error:
            reading.refuse(error, record.at.in_column(name))
    for name in _required(row_class):
        if name not in record.cells:
            key = "reading.blank_amount" if name == "amount" else "reading.blank"
            at = record.at.in_column(name)
            reading.problems.append(words.problem(key, at, help=columns[name].help))
    if len(reading.problems) > problems_before:
        return None
    return row_class(at=record.at, **values)


@per_class
def _required(row_class: type[Row]) -> list[str]:
    return [name for name, column in columns_of(row_class).items() if column.required]
