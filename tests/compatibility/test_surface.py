"""The public names, hooks, flags and routes. surface.txt may gain lines, but never loses one."""

import inspect
import re
import typing
from pathlib import Path

import attrs
import click

import cfp
import cfp.extension
import cfp.sector
import cfp.testing
import cfp_import
from cfp.cli.main import group
from cfp.plugins import entry_points, extension_hookspecs, hookspecs
from cfp_app.server.routes import ROUTES

PINNED = Path(__file__).with_name("surface.txt")
READ_BY_CALL = {"study": ("?study", "?key"), "report_progress": ("?job",), "content": ("<file>",)}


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


def asked(function):
    """What a route and its helpers read: `?name` of the address, `{name}` of the JSON sent."""
    source = inspect.getsource(function)
    for way, name in re.findall(r"\.(query\.get\(|query\[|sent\()\s*\"(\w+)\"", source):
        yield f"{{{name}}}" if way == "sent(" else f"?{name}"
    for member in re.findall(r"\bcall\.(\w+)", source):
        yield from READ_BY_CALL.get(member, ())
    for helper in map(function.__globals__.get, re.findall(r"(\w+)\(\s*call\b", source)):
        if inspect.isfunction(helper) and helper is not function:
            yield from asked(helper)


def surface():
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
    for route, function in sorted(ROUTES.items()):
        yield f"app {route}"
        yield from (f"app {route} {name}" for name in sorted(set(asked(function))))


def test_a_routes_parameters_are_found_in_its_helpers_too():
    found = set(asked(ROUTES["POST /api/document"]))
    assert found == {"?study", "?key", "?written_in", "{kind}", "{as_copy}"}


def test_nothing_public_is_lost():
    assert sorted(set(PINNED.read_text("utf-8").splitlines()) - set(surface())) == []


def test_nothing_becomes_public_unnoticed():
    assert sorted(set(surface()) - set(PINNED.read_text("utf-8").splitlines())) == []
