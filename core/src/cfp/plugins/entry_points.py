"""What the installed distributions declare. They are looked through once."""

import functools

import importlib_metadata
from importlib_metadata import EntryPoint

from cfp.base.problems import Problem
from cfp.base.translations import words

# The groups of entry points.
SECTORS = "cfp"
EXTENSIONS = "cfp.extensions"
CELLS = "cfp.cells"

CORE_ID = "iso14067"
_BUNDLE = "cfp-all"


@functools.cache
def declared(group: str) -> dict[str, list[EntryPoint]]:
    """A group's entry points by name, the core's first. Distributions may share a name."""
    by_name: dict[str, list[EntryPoint]] = {}
    for point in _all_entry_points().select(group=group):
        by_name.setdefault(point.name, []).append(point)
    names = sorted(by_name, key=lambda name: (not is_built_in(by_name[name][0]), name))
    return {name: by_name[name] for name in names}


def is_built_in(point: EntryPoint) -> bool:
    return point.value.startswith("cfp.")


def core_point() -> EntryPoint:
    """The entry point of `iso14067`, which runs beneath every standard."""
    return next(filter(is_built_in, declared(SECTORS)[CORE_ID]))


def core_version() -> str:
    """The version of cfp that is installed."""
    return _metadata_field(core_point(), "Version")


def package_of(point: EntryPoint) -> str:
    """The name and version of the distribution that an entry point belongs to."""
    if point.dist is None:
        return point.value
    return f"{_metadata_field(point, 'Name')} {_metadata_field(point, 'Version')}"


def distribution(point: EntryPoint) -> str:
    """The name by which pip knows the distribution that an entry point belongs to."""
    if point.dist is None:
        return point.value
    return point.dist.name.replace("_", "-")


def mixed_install() -> Problem | None:
    """`cfp-all` beside a separate package shares its files: removing one breaks the other."""
    separate: set[str] = set()
    for points in (*declared(SECTORS).values(), *declared(EXTENSIONS).values()):
        if len(points) > 1:  # A distribution's name is slow to read, and mostly not needed.
            bundled = {point.value for point in points if distribution(point) == _BUNDLE}
            separate.update(distribution(point) for point in points if point.value in bundled)
    separate.discard(_BUNDLE)
    if not separate:
        return None
    return words.problem("plugins.mixed", packages=" ".join(sorted(separate)))


def _metadata_field(point: EntryPoint, name: str) -> str:
    """A one-line field of the metadata of the distribution that an entry point belongs to.

    `dist.metadata` imports the package `email`, which takes a twentieth of a small study's time.
    """
    if point.dist is None:
        return ""
    headers, _, _description = (point.dist.read_text("METADATA") or "").partition("\n\n")
    for line in headers.split("\n"):
        if line.startswith(f"{name}: "):
            return line.removeprefix(f"{name}: ")
    return str(point.dist.metadata[name])  # It may be an egg, which has another file.


@functools.cache
def _all_entry_points() -> importlib_metadata.EntryPoints:
    return importlib_metadata.entry_points()
