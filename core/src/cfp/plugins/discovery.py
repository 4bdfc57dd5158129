"""Finding the installed standards. A plugin is imported only when it is needed."""

import functools

import importlib_metadata

from cfp.base.catalogue import suggestion, words
from cfp.base.names import fold
from cfp.base.problems import Problem, StudyError
from cfp.plugins.plugin import CORE_ID, CORE_MODULE, Plugin

_BUNDLE = "cfp-all"


def find_plugin(name: str) -> Plugin:
    """The plugin for a standard's id or one of its aliases."""
    for standard_id in _entry_points():
        if fold(standard_id) == fold(name):
            return _load(standard_id)
    for plugin in installed_plugins()[0]:
        title = plugin.standard.title
        if fold(name) in map(fold, (*plugin.standard.aliases, title.en, title.zh)):
            return plugin
    ids = installed_ids()
    raise words.refusal("plugins.missing", name=name, hint=suggestion(name, ids), installed=ids)


def installed_ids() -> list[str]:
    return list(_entry_points())


def installed_plugins() -> tuple[list[Plugin], list[Problem]]:
    """Every plugin that loads, and a problem for each that does not."""
    plugins: list[Plugin] = []
    problems: list[Problem] = []
    for standard_id in _entry_points():
        try:
            plugins.append(_load(standard_id))
        except StudyError as error:
            problems.extend(error.problems)
    return plugins, problems


def mixed_install() -> Problem | None:
    """`cfp-all` beside a separate package shares its files: removing one breaks the other."""
    separate = [
        _distribution(point)
        for points in _entry_points().values()
        if len(points) > 1
        for bundled in points
        for point in points
        if _distribution(bundled) == _BUNDLE != _distribution(point)
        and point.value == bundled.value
    ]
    return words.problem("plugins.mixed", packages=" ".join(sorted(separate))) if separate else None


def core_version() -> str:
    return next(
        point.dist.version
        for point in _entry_points()[CORE_ID]
        if point.value == CORE_MODULE and point.dist
    )


@functools.cache
def _load(standard_id: str) -> Plugin:
    points = _entry_points()[standard_id]
    if len({point.value for point in points}) > 1:
        packages = sorted(_distribution(point) for point in points)
        raise words.refusal("plugins.id_in_use", id=standard_id, packages=packages)
    point = points[0]
    version = f"{point.dist.name} {point.dist.version}" if point.dist else point.value
    return Plugin(standard_id, point.value, version)


@functools.cache
def _entry_points() -> dict[str, list[importlib_metadata.EntryPoint]]:
    found: dict[str, list[importlib_metadata.EntryPoint]] = {}
    for point in importlib_metadata.entry_points(group="cfp"):
        found.setdefault(point.name, []).append(point)
    return dict(sorted(found.items(), key=lambda item: (item[0] != CORE_ID, item[0])))


def _distribution(point: importlib_metadata.EntryPoint) -> str:
    return point.dist.name.replace("_", "-") if point.dist else point.value
