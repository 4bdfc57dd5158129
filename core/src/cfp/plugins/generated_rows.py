"""Where pickle finds the row classes that are made for a standard, also in another process."""

from cfp.model.columns import Row
from cfp.plugins.discovery import find_plugin
from cfp.plugins.own_stages import WIDENED


def __getattr__(name: str) -> type[Row]:
    """Such a class is named `standard:table`."""
    standard, colon, table = name.partition(":")
    if not colon:
        raise AttributeError(name)
    plugin = find_plugin(standard)
    if table.endswith(WIDENED):
        return plugin.standard.row_class(table.removesuffix(WIDENED))
    return plugin.own_standard.row_class(table)
