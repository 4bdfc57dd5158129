"""Cells that a study holds for another standard, by which it can then be read too.

An entry point `HOST.GUEST` in the group `cfp.cells` says that studies of the standard HOST can be
read under GUEST. It names a mapping from tables' names to classes that declare columns.
"""

from collections.abc import Mapping
from typing import Any

import attrs
from importlib_metadata import EntryPoint

from cfp.base.names import name_key
from cfp.model.columns import Column, Row, columns_of
from cfp.model.roles import Role
from cfp.plugins.entry_points import CELLS, declared
from cfp.plugins.extension_types import imported
from cfp.plugins.own_stages import MADE_IN, WIDENED
from cfp.plugins.plugin_errors import fault, one_line

_FIRST_FORMAT = 2
"""In an older file these names stay the user's own."""


def guests_of(host: str) -> dict[str, EntryPoint]:
    """By the ids of the standards under which the host's studies can be read."""
    return {
        name.partition(".")[2]: points[0]
        for name, points in declared(CELLS).items()
        if name.partition(".")[0] == host
    }


def extra_cells(point: EntryPoint) -> Mapping[str, type]:
    try:
        return dict(imported(point.value))
    except Exception as error:
        raise fault(point, "plugins.unloadable", error=one_line(error)) from error


def with_extra_cells(
    host: str, tables: Mapping[str, type[Row]], extras: Mapping[str, type]
) -> dict[str, type[Row]]:
    """The host's tables with more columns, and any that it lacks."""
    widened = dict(tables)
    for name, cells in extras.items():
        if name in tables:
            row_class = _widened(tables[name], cells)
        else:
            table = attrs.evolve(cells.table, since=_FIRST_FORMAT, rare=True)  # type: ignore[attr-defined]
            row_class = type(cells.__name__, (cells,), {"__slots__": (), "table": table})
        row_class.__module__ = MADE_IN
        row_class.__qualname__ = f"{host}:{name}{WIDENED}"
        widened[name] = row_class
    return widened


def _widened(row_class: type[Row], cells: type) -> type[Row]:
    """The new columns change none of the host's figures. A name that it has keeps its meaning.

    A host may declare one of them too, under both its names, so that its studies open without the
    guest. The guest's declaration then takes its place.
    """
    own = columns_of(row_class)
    taken = {
        name_key(spelling)
        for column in own.values()
        for spelling in (column.name, column.zh, *column.aliases)
    }
    fields: dict[str, Any] = {}
    for field in attrs.fields(cells):
        column: Column = field.metadata["cfp"]
        twin = own.get(field.name)
        is_same = twin is not None and (twin.zh, twin.since) == (column.zh, _FIRST_FORMAT)
        if is_same or taken.isdisjoint(map(name_key, (field.name, column.zh))):
            added = attrs.evolve(
                column, rare=True, report=False, since=_FIRST_FORMAT, role=Role.RECORD
            )
            fields[field.name] = attrs.field(
                default=field.default, kw_only=True, metadata={"cfp": added}
            )
    return attrs.make_class(row_class.__name__, fields, (row_class,), frozen=True, slots=True)
