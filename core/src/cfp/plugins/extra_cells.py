"""Cells that a study holds for another standard, by which it can then be read too.

An entry point `HOST.GUEST` in the group `cfp.cells` says that studies of the standard HOST can be
read under GUEST. It names a mapping from tables' names to classes that declare columns.
"""

from collections.abc import Mapping
from typing import Any

import attrs
from importlib_metadata import EntryPoint

from cfp.base.names import name_key
from cfp.base.usage_errors import one_line
from cfp.model.columns import Column, Row, columns_of
from cfp.model.roles import Role
from cfp.plugins.entry_points import CELLS, declared
from cfp.plugins.extension_types import import_target
from cfp.plugins.own_stages import MADE_IN, WIDENED
from cfp.plugins.plugin_errors import plugin_refusal

_FIRST_FORMAT = 2
"""In an older file these names stay the user's host_columns."""


def guests_of(host: str) -> dict[str, EntryPoint]:
    """The entry points that lend a standard cells, by the id of the standard that lends them."""
    guests = {}
    for name, points in declared(CELLS).items():
        named_host, _, guest = name.partition(".")
        if named_host == host:
            guests[guest] = points[0]
    return guests


def extra_cells(point: EntryPoint) -> Mapping[str, type]:
    """Import a guest's classes of columns, by the names of their tables."""
    try:
        return dict(import_target(point.value))
    except Exception as error:
        raise plugin_refusal(point, "plugins.unloadable", error=one_line(error)) from error


def with_extra_cells(
    host: str, tables: Mapping[str, type[Row]], extras: Mapping[str, type]
) -> dict[str, type[Row]]:
    """The host's tables with more columns, and any that it lacks."""
    widened = dict(tables)
    for name, cells in extras.items():
        if name in tables:
            row_class = _with_guest_columns(tables[name], cells)
        else:
            table = attrs.evolve(cells.table, since=_FIRST_FORMAT, rare=True)  # type: ignore[attr-defined]
            row_class = type(cells.__name__, (cells,), {"__slots__": (), "table": table})
        row_class.__module__ = MADE_IN
        row_class.__qualname__ = f"{host}:{name}{WIDENED}"
        widened[name] = row_class
    return widened


def _with_guest_columns(row_class: type[Row], cells: type) -> type[Row]:
    """A subclass of the host's table with a guest's columns, which change none of its figures.

    A name that the host has keeps its meaning.

    A host may declare one of them too, under both its names, so that its studies open without the
    guest. The guest's declaration then takes its place.
    """
    host_columns = columns_of(row_class)
    taken = {
        name_key(spelling)
        for column in host_columns.values()
        for spelling in (column.name, column.zh, *column.aliases)
    }
    fields: dict[str, Any] = {}
    for field in attrs.fields(cells):
        column: Column = field.metadata["cfp"]
        twin = host_columns.get(field.name)
        is_same = twin is not None and (twin.zh, twin.since) == (column.zh, _FIRST_FORMAT)
        if is_same or taken.isdisjoint(map(name_key, (field.name, column.zh))):
            added = attrs.evolve(
                column, rare=True, report=False, since=_FIRST_FORMAT, role=Role.RECORD
            )
            fields[field.name] = attrs.field(
                default=field.default, kw_only=True, metadata={"cfp": added}
            )
    return attrs.make_class(row_class.__name__, fields, (row_class,), frozen=True, slots=True)
