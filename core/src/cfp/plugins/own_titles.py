"""Leaving a sector the Chinese title of a table, where the core took it later for another."""

from collections.abc import Mapping

import attrs

from cfp.base.names import name_key
from cfp.model.columns import Row, gives_way
from cfp.model.standard import Standard
from cfp.plugins.own_stages import MADE_IN


def with_own_titles_kept(own: Standard, tables: Mapping[str, type[Row]]) -> dict[str, type[Row]]:
    """The same tables, but a newer one goes by its English name if the sector has its title."""
    older = [rows.table for rows in own.tables if not gives_way(rows)]
    taken = {name_key(name) for table in older for name in (table.name, table.zh, *table.aliases)}
    retitled = dict(tables)
    for name, row_class in tables.items():
        titles = map(name_key, (row_class.table.zh, *row_class.table.aliases))
        if not gives_way(row_class) or taken.isdisjoint(titles):
            continue
        table = attrs.evolve(row_class.table, zh=name, aliases=())
        subclass = type(row_class.__name__, (row_class,), {"__slots__": (), "table": table})
        subclass.__module__ = MADE_IN
        subclass.__qualname__ = f"{own.id}:{name}"
        retitled[name] = subclass
    return retitled
