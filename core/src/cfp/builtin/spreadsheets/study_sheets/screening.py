"""Telling, a column at a time, which rows of a sheet are data beyond doubt."""

import contextlib
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from cfp.builtin.spreadsheets.formats.sheet import SheetRow, cells_in_column
from cfp.builtin.spreadsheets.study_sheets.columns import ColumnMap
from cfp.builtin.spreadsheets.study_sheets.total_labels import texts_that_are_labels
from cfp.builtin.studies.amounts import is_numeric
from cfp.model.cells import TextCell
from cfp.model.raw import NOT_APPLICABLE


class Screening(NamedTuple):
    """A table's cells by column, and the rows that must be looked at one by one."""

    cells: dict[str, Sequence[object]]
    """The columns that are not empty, by name."""
    doubtful: set[int]
    """The positions of the rows that lack a name or a figure, or have a total's label."""


def screen_rows(
    rows: Sequence[SheetRow], column_map: ColumnMap, label_indexes: Iterable[int]
) -> Screening:
    """Screen the rows below the header. A label is looked for in the columns `label_indexes`."""
    columns = column_map.columns()
    required = {index: column for index, column in columns.items() if column.required}
    # The required columns come first.
    figure_indexes = [index for index, column in (required | columns).items() if is_numeric(column)]
    name_indexes = [
        index for index, column in required.items() if isinstance(column.cell, TextCell)
    ]
    if not figure_indexes or not name_indexes:
        return Screening({}, doubtful=set(range(len(rows))))

    cells = {index: cells_in_column(rows, index) for index in sorted(columns)}
    figures = cells[figure_indexes[0]]
    names = cells[name_indexes[0]]
    doubtful = _positions_of(_texts_without_figure(figures), figures)
    doubtful |= _positions_of({"", *NOT_APPLICABLE}, names)
    for index in label_indexes:
        texts = cells.get(index) or cells_in_column(rows, index)
        doubtful |= _positions_of(texts_that_are_labels(texts), texts)

    by_name: dict[str, Sequence[object]] = {}
    for index, values in cells.items():
        if any(value != "" for value in values):
            by_name[columns[index].name] = values
    return Screening(by_name, doubtful)


def _positions_of(wanted: set[object], cells: list[object]) -> set[int]:
    if not wanted or wanted.isdisjoint(cells):
        return set()
    return {position for position, cell in enumerate(cells) if cell in wanted}


def _texts_without_figure(cells: list[Any]) -> set[object]:
    """The texts that do not begin with a digit."""
    # If all are texts that sort between "0" and ":", which follows "9", none needs a look.
    with contextlib.suppress(TypeError):
        if min(cells, default="0") >= "0" and max(cells, default="0") < ":":
            return set()
    return {cell for cell in cells if type(cell) is str and not cell[:1].isdigit()}
