"""Lets a module of public names import each name only when it is first used.

The module writes its imports once, under `if TYPE_CHECKING:`. Type checkers and editors read them
there, and so does this.
"""

import ast
import functools
import importlib
import sys
from pathlib import Path


def import_reexport(module_name: str, name: str) -> object:
    """Carry out the module's import of this name. It is meant for the module's `__getattr__`."""
    origins = _origins(module_name)
    if name not in origins:
        raise AttributeError(f"module {module_name!r} has no attribute {name!r}")
    home, name_at_home = origins[name]
    value = getattr(importlib.import_module(home), name_at_home)
    setattr(sys.modules[module_name], name, value)
    return value


def names_in(module_name: str) -> list[str]:
    """The module's names, imported yet or not. It is meant for the module's `__dir__`."""
    return sorted({*vars(sys.modules[module_name]), *_origins(module_name)})


@functools.cache
def _origins(module_name: str) -> dict[str, tuple[str, str]]:
    """For each name that is imported under an `if`: its module, and its name there."""
    file = Path(str(sys.modules[module_name].__file__)).with_suffix(".py")
    origins = {}
    for block in ast.parse(file.read_bytes()).body:
        if not isinstance(block, ast.If):
            continue
        for statement in block.body:
            if isinstance(statement, ast.ImportFrom):
                for alias in statement.names:
                    origins[alias.asname or alias.name] = (str(statement.module), alias.name)
    return origins
