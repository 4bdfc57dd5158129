"""A study has another standard's columns only if it uses some. Else its rows are as declared."""

from collections.abc import Mapping

import attrs

from cfp.builtin.studies.columnwise import cells_in
from cfp.builtin.studies.name_lookup import FORMAT_KEYS, find_column, find_table
from cfp.model.columns import columns_of
from cfp.model.raw import RawStudy
from cfp.model.standard import Standard
from cfp.plugins.discovery import find_plugin


def standard_for_keys(own: Standard, data: Mapping[str, object]) -> Standard:
    """The standard with its guests' columns, which are imported only if the data need them."""
    if not own.also_under or _has_every_key(own, data):
        return own
    return find_plugin(own.id).standard


def _has_every_key(standard: Standard, data: Mapping[str, object]) -> bool:
    for key, value in data.items():
        if key in FORMAT_KEYS:
            continue
        row_class = find_table(standard, str(key))
        rows = [value] if isinstance(value, Mapping) else value
        # A table in a file of its own may have any column.
        if row_class is None or not isinstance(rows, list | tuple):
            return False
        names = set().union(*(row for row in rows if isinstance(row, Mapping)))
        if any(find_column(row_class, str(name)) is None for name in names):
            return False
    return True


def without_idle_guests(raw: RawStudy) -> RawStudy:
    """Make it a study of the host's own tables, unless one of the guests' cells is filled in."""
    if not raw.standard.also_under:
        return raw
    own = find_plugin(raw.standard.id).own_standard
    if raw.standard is own:
        return raw
    declared = {rows.table.name: columns_of(rows).keys() for rows in own.tables}
    for table, records in {**raw.tables, "study": [raw.settings]}.items():
        added = columns_of(raw.standard.row_class(table)).keys() - declared.get(table, set())
        if any(cell != "" for name in added for cell in cells_in(records, name)):
            return raw
    tables = {name: records for name, records in raw.tables.items() if name in declared}
    return attrs.evolve(raw, standard=own, tables=tables)
