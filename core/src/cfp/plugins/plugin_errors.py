"""Saying whose fault an exception is: a plugin's, or cfp's own."""

import pluggy
from importlib_metadata import EntryPoint

from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.base.usage_errors import MisuseError, one_line
from cfp.plugins.entry_points import core_point, is_built_in, package_of
from cfp.plugins.extension_types import import_target


def plugin_refusal(point: EntryPoint, key: str, **values: object) -> StudyError:
    """A refusal, in the words of `key`, that names a plugin and its package."""
    return words.refusal(key, id=point.name, package=package_of(point), **values)


def register(manager: pluggy.PluginManager, point: EntryPoint) -> None:
    """Import a plugin and take in its hooks, or refuse it by name."""
    try:
        plugin = import_target(point.value)
        manager.register(plugin, point.value)
        manager.check_pending()
        for hook in vars(manager.hook):
            if hasattr(plugin, hook) and not manager.parse_hookimpl_opts(plugin, hook):
                raise MisuseError(f"{hook} lacks @hookimpl, and so would never run")
    except (Exception, SystemExit) as error:
        if is_built_in(point):
            raise
        raise plugin_refusal(point, "plugins.unloadable", error=one_line(error)) from error


def blame_plugin(point: EntryPoint, hook: str, error: Exception) -> StudyError | None:
    """A refusal that names the plugin; None where the fault is the core's or the computer's."""
    if isinstance(error, MemoryError):
        return None
    import traceback

    modules = [
        frame.f_globals.get("__name__", "") for frame, _ in traceback.walk_tb(error.__traceback__)
    ]
    # A wrapper's frame is on the way to the core's own hook, but did nothing wrong.
    if is_built_in(point) or core_point().module in modules:
        return None
    package = point.module.partition(".")[0]
    last = [module for module in modules if module.partition(".")[0] in ("cfp", package)][-1]
    if last.partition(".")[0] == package or isinstance(error, MisuseError):
        return plugin_refusal(point, "plugins.raised", hook=hook, error=one_line(error))
    return plugin_refusal(
        point, "plugins.raised_in_core", hook=hook, module=last, error=one_line(error)
    )
