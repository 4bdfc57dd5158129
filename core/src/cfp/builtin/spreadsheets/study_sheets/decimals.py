"""Decimal commas in a table's records."""

from collections.abc import Iterable, Mapping, Sequence

from cfp.builtin.spreadsheets.formats.decimal_marks import respellings
from cfp.builtin.studies.amounts import amount_column
from cfp.model.cells import TextCell
from cfp.model.columns import Row, columns_of
from cfp.model.raw import Record


def settle_decimals(row_class: type[Row], records: Sequence[Record], delimiter: str) -> None:
    """Respell decimal commas with a point, and put a fault where a number has two readings."""
    cells = [record.cells for record in records]
    numeric = _numeric(row_class, set().union(*cells))
    values = [{own[name] for own in cells if name in own} for name in numeric]
    changes = respellings(values, delimiter)
    for record in records if changes else ():
        for name, raw in record.cells.items():
            if name in numeric and type(raw) is str and raw in changes:
                record.cells[name] = changes[raw]


def are_settled(
    row_class: type[Row], cells: Mapping[str, Sequence[object]], delimiter: str
) -> bool:
    """Whether every number in these columns is read as it stands."""
    amount = amount_column(row_class)
    # Amounts seldom repeat, unlike the cells of other columns.
    values = [cells[n] if n == amount else set(cells[n]) for n in _numeric(row_class, cells)]
    return not respellings(values, delimiter)


def _numeric(row_class: type[Row], names: Iterable[str]) -> set[str]:
    columns = columns_of(row_class)
    return {name for name in columns.keys() & names if not isinstance(columns[name].cell, TextCell)}
