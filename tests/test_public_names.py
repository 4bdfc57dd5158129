"""Whoever uses the public names finds each explained, and can name each type that they meet."""

import inspect
import pydoc
import re
import runpy
import typing
from pathlib import Path
from unittest import mock

import attrs
import click
import pytest

import cfp
import cfp.extension
import cfp.sector
import cfp.testing
from cfp.plugins import extension_hookspecs, hookspecs

ROOT = Path(__file__).parents[1]
RENAMED = {
    "Bridge": "UnitBridge",
    "Catalogue": "Translations",
    "fold": "name_key",
    "previous_life": "recycled_burden_findings",
    "short": "formula_figure",
    "stated": "setting_facts",
}
PUBLIC = {
    name: getattr(module, name)
    for module in (cfp, cfp.sector, cfp.extension, cfp.testing)
    for name in module.__all__
    if name not in RENAMED
}
# No plugin needs these, though a field of a public class holds them.
CFPS_OWN_TYPES = {"Division", "Recorded"}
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
                if id(kind) not in exported and kind.__name__ not in CFPS_OWN_TYPES:
                    missing[f"{kind.__module__}:{kind.__name__}"] = name
    assert missing == {}


def test_the_hook_file_explains_each_argument():
    for name, spec in HOOKS.items():
        for argument in inspect.signature(spec).parameters:
            assert f"`{argument}`" in spec.__doc__, (name, argument)


def first_names():
    page = (ROOT / "docs/plugins.md").read_text("utf-8")
    table = re.search(r"## The first forty names.*?(^\|.*?)\n\n", page, re.DOTALL | re.MULTILINE)
    return re.findall(r"`(\w+)`", table[1])


def test_the_module_and_the_manual_give_the_same_first_names():
    listing = cfp.sector.__doc__.split("\n\n")[2]
    in_module = re.sub(r"^\S.*:", "", listing, flags=re.MULTILINE).split()
    assert sorted(in_module) == sorted(first_names())
    assert len(in_module) == 40


@pytest.mark.parametrize("name", first_names())
def test_help_explains_each_field_of_a_first_name(name):
    value = PUBLIC[name]
    assert inspect.getdoc(value).splitlines()[0] in pydoc.render_doc(value)
    # A row's fields are its table's columns, which have a help text each.
    if attrs.has(value) and not issubclass(value, cfp.sector.Row):
        fields = [field.name for field in attrs.fields(value) if not field.name.startswith("_")]
        assert [field for field in fields if not re.search(rf"\b{field}\b", value.__doc__)] == []


def test_help_on_a_column_says_where_the_function_that_it_cites_is():
    assert "`cfp.extension.carry_of`" in pydoc.render_doc(cfp.sector.column)


@pytest.mark.parametrize("name", ["Category", "Kind", "Tier", "Level", "Verdict"])
def test_help_explains_each_value_of_a_literal(name):
    page = pydoc.render_doc(PUBLIC[name])
    assert PUBLIC[name].__doc__.splitlines()[0] in page
    assert [v for v in typing.get_args(PUBLIC[name]) if v not in PUBLIC[name].__doc__] == []


@pytest.mark.parametrize(("old", "new"), RENAMED.items())
def test_an_old_name_works_and_warns_at_the_line_that_uses_it(old, new):
    with pytest.warns(DeprecationWarning, match=f"use cfp.sector.{new} instead") as caught:
        value = getattr(cfp.sector, old)
    assert value is PUBLIC[new]
    assert caught[0].filename == __file__


def test_the_reference_of_names_is_current():
    script = runpy.run_path(str(ROOT / "docs/write_reference.py"))
    assert script["PAGE"].read_text("utf-8") == script["page"]()


@pytest.mark.parametrize("module", [cfp.sector, cfp.extension], ids=lambda module: module.__name__)
@pytest.mark.filterwarnings("ignore:cfp.sector.* is deprecated")
def test_type_checkers_see_the_names_that_a_module_has(module):
    in_stub = runpy.run_path(str(Path(module.__file__).with_suffix(".pyi")))
    assert sorted(in_stub["__all__"]) == sorted(module.__all__)
    assert [name for name in module.__all__ if in_stub[name] is not getattr(module, name)] == []


def test_a_mock_of_a_row_has_its_required_columns():
    assert isinstance(mock.Mock(spec=cfp.sector.Flow).process, mock.Mock)
