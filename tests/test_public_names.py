"""Whoever uses the public names finds each explained, and can name each type that they meet."""

import inspect
import re
import typing

import attrs
import click

import cfp
import cfp.extension
import cfp.sector
import cfp.testing
from cfp.plugins import extension_hookspecs, hookspecs

PUBLIC = {
    name: getattr(module, name)
    for module in (cfp, cfp.sector, cfp.extension, cfp.testing)
    for name in module.__all__
}
HOOKS = {
    name: spec
    for name, spec in (vars(hookspecs) | vars(extension_hookspecs)).items()
    if name.startswith("cfp_")
}


def is_ours(value):
    return getattr(value, "__module__", "").startswith("cfp.")


def explained():
    """Each public function and class, and each class's own methods and properties."""
    for name, value in (PUBLIC | HOOKS).items():
        if is_ours(value) and callable(value) and name != "hookimpl":
            yield name, value
        if is_ours(value) and inspect.isclass(value):
            for key, member in vars(value).items():
                function = getattr(member, "fget", None) or getattr(member, "__func__", member)
                if not key.startswith("_") and inspect.isfunction(function):
                    yield f"{name}.{key}", function


def classes_in(hint):
    if inspect.isclass(hint) and is_ours(hint):
        yield hint
    for part in hint if isinstance(hint, list) else typing.get_args(hint):
        yield from classes_in(part)


def test_each_public_name_has_a_docstring():
    from_protocol = re.compile(r"\w+Cell\.(parse|spell)")
    bare = [name for name, value in explained() if not (value.__doc__ or "").strip()]
    assert [name for name in bare if not from_protocol.fullmatch(name)] == []


def test_each_type_in_a_public_signature_is_exported():
    exported, missing = {id(value) for value in PUBLIC.values()}, {}
    for name, value in explained():
        target = value if attrs.has(value) or not inspect.isclass(value) else value.__init__
        hints = typing.get_type_hints(target, localns={"click": click, **PUBLIC})
        for key, hint in hints.items():
            for kind in () if key.startswith("_") else classes_in(hint):
                if id(kind) not in exported:
                    missing[f"{kind.__module__}:{kind.__name__}"] = name
    assert missing == {}


def test_the_hook_file_explains_each_argument():
    for name, spec in HOOKS.items():
        for argument in inspect.signature(spec).parameters:
            assert f"`{argument}`" in spec.__doc__, (name, argument)
