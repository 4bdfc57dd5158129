"""Lets a module of public names import each name only when it is first used.

The module writes its imports once, under `if TYPE_CHECKING:`. Type checkers and editors read them
there, and so does this.
"""

import ast
import dis
import functools
import importlib
import sys
from pathlib import Path
from types import CodeType
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from importlib.abc import InspectLoader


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
    """For each name that the module imports: its module, and its name there."""
    module = sys.modules[module_name]
    try:
        source = Path(str(module.__file__)).with_suffix(".py").read_bytes()
    except OSError:
        # A program that is packed into an executable has no source files.
        loader = cast("InspectLoader", module.__loader__)
        code = loader.get_code(module_name)
        if code is None:
            raise
        return _origins_in_bytecode(code)
    return _origins_in_source(source)


def _origins_in_source(source: bytes) -> dict[str, tuple[str, str]]:
    origins = {}
    for block in ast.parse(source).body:
        if not isinstance(block, ast.If):
            continue
        for statement in block.body:
            if isinstance(statement, ast.ImportFrom):
                for alias in statement.names:
                    origins[alias.asname or alias.name] = (str(statement.module), alias.name)
    return origins


def _origins_in_bytecode(code: CodeType) -> dict[str, tuple[str, str]]:
    """`from a import b as c` compiles to IMPORT_NAME a, IMPORT_FROM b and STORE_NAME c."""
    origins = {}
    home = ""
    name_at_home = ""
    for instruction in dis.get_instructions(code):
        if instruction.opname == "IMPORT_NAME":
            home = instruction.argval
        elif instruction.opname == "IMPORT_FROM":
            name_at_home = instruction.argval
        elif instruction.opname == "STORE_NAME" and name_at_home:
            origins[instruction.argval] = (home, name_at_home)
            name_at_home = ""
    return origins
