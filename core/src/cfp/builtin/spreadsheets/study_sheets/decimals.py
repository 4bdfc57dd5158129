"""Decimal commas in a table's records."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from cfp.builtin.spreadsheets.formats.decimal_marks import respellings
from cfp.builtin.studies.amounts import amount_column
from cfp.model.cells import TextCell
from cfp.model.columns import Row, columns_of
from cfp.model.raw import Record


def respell_decimals(row_class: type[Row], records: Sequence[Record], delimiter: str) -> None:
    """Respell decimal commas with a point, and put a fault where a number has two readings."""
    rows = [record.cells for record in records]
    numeric = _columns_with_numbers(row_class, set().union(*rows))
    values = [{row[name] for row in rows if name in row} for name in numeric]
    changes = respellings(values, delimiter)
    if not changes:
        return
    for row in rows:
        for name, raw in row.items():
            if name in numeric and type(raw) is str and raw in changes:
                row[name] = changes[raw]


def needs_respelling(
    row_class: type[Row], cells: Mapping[str, Sequence[object]], delimiter: str
) -> bool:
    """Whether any number in these columns cannot be read as it stands."""
    values: list[Collection[object]] = []
    for name in _columns_with_numbers(row_class, cells):
        if name == amount_column(row_class):
            # Amounts seldom repeat, so a set of them would save nothing.
            values.append(cells[name])
        else:
            values.append(set(cells[name]))
    return bool(respellings(values, delimiter))


def _columns_with_numbers(row_class: type[Row], names: Iterable[str]) -> set[str]:
    columns = columns_of(row_class)
    return {name for name in columns.keys() & names if not isinstance(columns[name].cell, TextCell)}
