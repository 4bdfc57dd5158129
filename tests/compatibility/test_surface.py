"""The public names, hooks and flags. surface.txt may gain lines, but never loses one."""

import enum
import inspect
import re
import typing
from pathlib import Path

import attrs
import click
import pytest

import cfp
import cfp.extension
import cfp.sector
import cfp.testing
import cfp_import
from cfp.cli.main import group
from cfp.plugins import entry_points, extension_hookspecs, hookspecs

pytestmark = pytest.mark.filterwarnings("ignore:cfp.sector.* is deprecated")
PINNED = Path(__file__).with_name("surface.txt")
# Members that hold a type which is not public. No plugin needs them, so they may change.
CFPS_OWN = re.compile(r"\.divisions?$|\bdivision=None\)$")


def signature(name, function):
    """A line for each parameter, so that a new optional one only adds a line."""
    yield name
    parameters = inspect.signature(function).parameters.values()
    for index, parameter in enumerate(p for p in parameters if p.name != "self"):
        place = index if parameter.kind <= parameter.POSITIONAL_OR_KEYWORD else parameter.kind.name
        default = "" if parameter.default is parameter.empty else "=…"
        if isinstance(parameter.default, str | int | float | None):
            default = f"={parameter.default!r}"
        yield f"{name}({place}: {parameter.name}{default})".replace("KEYWORD_ONLY: ", "")


def members(name, value):
    if not inspect.isclass(value):
        yield from signature(name, value) if inspect.isfunction(value) else [name]
        if typing.get_origin(value) is typing.Literal:
            yield from (f"{name} = {choice!r}" for choice in typing.get_args(value))
        return
    if getattr(value, "_is_protocol", False):
        yield name
    elif issubclass(value, cfp.sector.Row):
        yield from (f"{name}.{field.name}" for field in attrs.fields(value) if not field.inherited)
    elif issubclass(value, enum.Enum):
        # Its signature is Python's own, and differs between versions.
        yield name
    else:
        yield from signature(name, value)
    fields = attrs.fields_dict(value) if attrs.has(value) else {}
    mixins = [
        base
        for base in value.__bases__
        if base.__module__.startswith("cfp.") and not attrs.has(base)
    ]
    for key, member in (item for owner in (value, *mixins) for item in vars(owner).items()):
        if not key.startswith("_") and key not in fields:
            found = getattr(value, key)
            is_call = inspect.isroutine(found) and not inspect.isdatadescriptor(member)
            yield from signature(f"{name}.{key}", found) if is_call else [f"{name}.{key}"]


def flags(name, command):
    """Its arguments and options, with the values of those that have a fixed list."""
    for index, parameter in enumerate(command.params):
        is_argument = isinstance(parameter, click.Argument)
        spellings = [f"<{index}>"] if is_argument else parameter.opts + parameter.secondary_opts
        yield from (f"{name} {flag}" for flag in spellings)
        if "--lang" not in spellings or name == "cfp":
            choices = getattr(parameter.type, "choices", ())
            yield from (f"{name} {spellings[-1]} {choice}" for choice in choices)


def surface():
    return [line for line in all_lines() if not CFPS_OWN.search(line)]


def all_lines():
    seen = set()
    for module in (cfp, cfp.sector, cfp.testing, cfp.extension, cfp_import):
        for name in module.__all__:
            value, full = getattr(module, name), f"{module.__name__}.{name}"
            yield from [full] if (name, id(value)) in seen else members(full, value)
            seen.add((name, id(value)))
    for name, spec in (vars(hookspecs) | vars(extension_hookspecs)).items():
        if name.startswith("cfp_"):
            yield f"hook {name}: {'one' if spec.cfp_spec['firstresult'] else 'add up'}"
            yield from (f"hook {name}({p})" for p in inspect.signature(spec).parameters)
    commands = group()
    yield from flags("cfp", commands)
    for name in commands.list_commands(None):
        yield from flags(f"cfp {name}", commands.get_command(None, name))
    yield from (f"entry points {name}" for name in (entry_points.SECTORS, entry_points.EXTENSIONS))


def pinned():
    """The lines for the app's routes are left to test_released_routes.py."""
    return {line for line in PINNED.read_text("utf-8").splitlines() if not line.startswith("app ")}


def test_nothing_public_is_lost():
    assert sorted(pinned() - set(surface())) == []


def test_nothing_becomes_public_unnoticed():
    unpinned = sorted(set(surface()) - pinned())
    assert unpinned == [], f"if they are meant to be public, add these lines to {PINNED}"
