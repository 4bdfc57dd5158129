"""Finding the installed standards. A plugin is imported only when it is needed."""

import functools

from cfp.base.names import name_key
from cfp.base.problems import Problem, StudyError
from cfp.base.translations import suggestion, words
from cfp.plugins.entry_points import SECTORS, declared, distribution
from cfp.plugins.plugin import Plugin
from cfp.plugins.uninstalled_cells import package_hint


def find_plugin(name: str) -> Plugin:
    """The plugin for a standard's id or one of its aliases."""
    for standard_id in declared(SECTORS):
        if name_key(standard_id) == name_key(name):
            return _load(standard_id)
    plugins, _ = installed_plugins()
    for plugin in plugins:
        title = plugin.own_standard.title
        if name_key(name) in map(name_key, (*plugin.own_standard.aliases, title.en, title.zh)):
            return plugin
    ids = installed_ids()
    hint = package_hint(name) or suggestion(name, ids)
    raise words.refusal("plugins.missing", name=name, hint=hint, installed=ids)


def installed_ids() -> list[str]:
    """The ids of the installed standards, without importing any of them."""
    return list(declared(SECTORS))


def installed_plugins() -> tuple[list[Plugin], list[Problem]]:
    """Every plugin that loads, and a problem for each that does not."""
    plugins: list[Plugin] = []
    problems: list[Problem] = []
    for standard_id in declared(SECTORS):
        try:
            plugins.append(_load(standard_id))
        except StudyError as error:
            problems.extend(error.problems)
    return plugins, problems


@functools.cache
def _load(standard_id: str) -> Plugin:
    points = declared(SECTORS)[standard_id]
    if len({point.value for point in points}) > 1:
        packages = sorted(map(distribution, points))
        raise words.refusal("plugins.id_in_use", id=standard_id, packages=packages)
    return Plugin(points[0])
