"""The installed standards, and what each supplies."""

from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.standard import Standard
from cfp.plugins.discovery import find_plugin, installed_plugins


def standards() -> tuple[Standard, ...]:
    """Each installed standard whose plugin loads, with all of its tables and rules."""
    plugins, _ = installed_plugins()
    return tuple(plugin.standard for plugin in plugins)


def find_standard(name: str) -> Standard:
    """The standard with this id, title or alias. Raises `StudyError` if none is installed."""
    return find_plugin(name).standard


def library_of(standard: Standard, edition: Edition = Edition.V1_1) -> Library:
    """The published factors, fuels and parameters, with the standard's own defaults.

    Give a study's `edition` to get those that it is calculated with.
    """
    return find_plugin(standard.id).library_in(edition)
