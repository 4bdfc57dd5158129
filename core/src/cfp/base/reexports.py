"""Lets a module of public names import each name only when it is first used."""

import importlib
import sys
from collections.abc import Mapping
from typing import TypeAlias

Homes: TypeAlias = Mapping[str, tuple[str, ...]]
"""For each module of cfp, the public names that it defines."""


def import_reexport(module_name: str, homes: Homes, name: str) -> object:
    """Import a name from its home into a public module. It is for that module's `__getattr__`."""
    for home, names in homes.items():
        if name in names:
            value = getattr(importlib.import_module(f"cfp.{home}"), name)
            setattr(sys.modules[module_name], name, value)
            return value
    raise AttributeError(f"module {module_name!r} has no attribute {name!r}")


def names_in(homes: Homes) -> list[str]:
    """All the names, for the public module's `__all__`."""
    return sorted(name for names in homes.values() for name in names)
