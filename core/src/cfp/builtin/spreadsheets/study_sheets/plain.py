"""Telling, a column at a time, which rows of a sheet are data beyond doubt."""

import contextlib
import itertools
from collections.abc import Iterable, Sequence
from typing import Any

from cfp.builtin.spreadsheets.formats.sheet import Line, column_of
from cfp.builtin.spreadsheets.study_sheets.columns import Layout
from cfp.builtin.spreadsheets.study_sheets.labels import labelled
from cfp.builtin.studies.amounts import is_numeric
from cfp.model.cells import TextCell
from cfp.model.raw import NOT_APPLICABLE


def plain_columns(
    lines: Sequence[Line], layout: Layout, with_labels: Iterable[int]
) -> tuple[dict[str, Sequence[object]], set[int]]:
    """The columns that are not empty, by name, and the positions of the lines that need a look.

    The others have a name and a figure, and no label in the columns `with_labels`.
    """
    known = layout.known()
    required = {index: column for index, column in known.items() if column.required}
    figure = next((index for index, c in (required | known).items() if is_numeric(c)), None)
    name = next((i for i, c in required.items() if isinstance(c.cell, TextCell)), None)
    if figure is None or name is None:
        return {}, set(range(len(lines)))
    columns = {index: column_of(lines, index) for index in sorted(known)}
    doubts: list[tuple[list[object], set[object]]] = [
        (columns[figure], _without_figure(columns[figure])),
        (columns[name], {"", *NOT_APPLICABLE}),
    ]
    for index in with_labels:
        cells = columns.get(index) or column_of(lines, index)
        doubts.append((cells, labelled(cells)))
    doubtful: set[int] = set()
    for cells, texts in doubts:
        if texts:
            doubtful.update(itertools.compress(itertools.count(), map(texts.__contains__, cells)))
    filled = {i: cells for i, cells in columns.items() if any(cell != "" for cell in cells)}
    return {known[index].name: cells for index, cells in filled.items()}, doubtful


def _without_figure(cells: list[Any]) -> set[object]:
    """The texts that do not begin with a digit."""
    with contextlib.suppress(TypeError):
        if min(cells, default="0") >= "0" and max(cells, default="0") < ":":
            return set()
    return {cell for cell in cells if type(cell) is str and not cell[:1].isdigit()}
