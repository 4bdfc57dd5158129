"""Each key that a plugin's code gives to its words exists, also where no example reaches it."""

import ast
import functools
import importlib
import pkgutil
import re
import string
import tomllib
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType

from cfp.base.translations import Translations, suggestion

_KEY_POSITION = {"": 0, "problem": 0, "refusal": 0, "finding": 2}
"""Which argument is the key, by the method of `Translations` that is called."""


def key_faults(package: str) -> Iterator[str]:
    """Read the source of each module of the package, and look up each key that it names."""
    _read_entries.cache_clear()
    top = importlib.import_module(package)
    yield from _module_faults(top)
    for module in pkgutil.walk_packages(getattr(top, "__path__", []), f"{package}."):
        if "__main__" not in module.name:
            yield from _module_faults(importlib.import_module(module.name))


def _module_faults(module: ModuleType) -> Iterator[str]:
    catalogues = {
        name: value for name, value in vars(module).items() if isinstance(value, Translations)
    }
    if not catalogues or module.__file__ is None:
        return
    for call in ast.walk(ast.parse(Path(module.__file__).read_text("utf-8"))):
        if not isinstance(call, ast.Call):
            continue
        name, _, method = ast.unparse(call.func).partition(".")
        position = _KEY_POSITION.get(method)
        if name not in catalogues or position is None or position >= len(call.args):
            continue
        for fault in _call_faults(call, call.args[position], _read_entries(catalogues[name])):
            yield f"{module.__name__}, line {call.lineno}: {fault}"


def _call_faults(call: ast.Call, key: ast.expr, entries: dict[str, str]) -> Iterator[str]:
    # None is among them where the call has `**values`, which cannot be seen into.
    given = {keyword.arg for keyword in call.keywords}
    match key:
        case ast.IfExp():
            yield from _call_faults(call, key.body, entries)
            yield from _call_faults(call, key.orelse, entries)
        case ast.Constant(value=str(text)) if text not in entries:
            yield f"the words have no key {text}. {suggestion(text, entries)}".strip()
        case ast.Constant(value=str(text)) if None not in given:
            for _, field, _, _ in string.Formatter().parse(entries[text]):
                if field and field not in given:
                    yield f"{text} needs a value for {{{field}}}."
        case ast.JoinedStr():
            pattern = re.compile("".join(map(_pattern_of, key.values)))
            if not any(map(pattern.fullmatch, entries)):
                yield f"the words have no key like {ast.unparse(key)}."


def _pattern_of(part: ast.expr) -> str:
    """For a part of an f-string: its text, or anything where a value is filled in."""
    if isinstance(part, ast.Constant):
        return re.escape(str(part.value))
    return ".+"


@functools.cache
def _read_entries(words: Translations) -> dict[str, str]:
    """The English of each entry, by its key."""
    entries = {}
    for file in words.folder.glob("*.toml"):
        for name, entry in tomllib.loads(file.read_text("utf-8")).items():
            entries[f"{file.stem}.{name}"] = entry.get("en", "")
    return entries
