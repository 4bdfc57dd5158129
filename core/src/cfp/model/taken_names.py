"""Names that a plugin gave to a table before the core took them for columns of its own.

Say that a plugin for release 1.1 subclasses `Flow` and adds `concentration`, in g/L. Format 2 gave
`Flow` a `concentration` of its own, which is a share. Both now ask one row for `row.concentration`,
and mean different things.

A released plugin cannot be changed, so the row answers by who is asking: the core finds its own
column blank, and all other code finds the plugin's cell. Only a class that has such a name is
touched, and only its rows are slower to read.
"""

import os
import sys
import types
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from cfp.base.frozen import frozen

_CORE_FOLDER = f"{Path(__file__).parents[1]}{os.sep}"
_FIRST_STATED_FORMAT = 2
"""Before it, a plugin could not say that it declared one of the core's columns again."""


class TakenName(str):
    """Such a name as `columns_of` gives it.

    Code that goes through a table's columns, to save or print them, means no particular one. With
    this name it gets the plugin's cell, even in the core.
    """

    __slots__ = ()


@frozen
class Taken:
    """What each side finds under one name."""

    blank: object
    """The default of the core's column."""
    is_field: bool
    """Whether the plugin's is a field, whose value the row holds."""
    member: Any = None
    """The plugin's property, method or constant. attrs drops it for the field of that name."""


def keep_apart(row_class: Any) -> None:
    """Find the names that a new class of rows has taken, and make its rows answer by who asks.

    attrs makes a class twice, so this runs twice. The first time the class still has its properties
    and methods, and the second time it has its finished fields.
    """
    core_fields = _newer_inherited_fields(row_class)
    taken = dict(taken_names(row_class))
    for name, member in _own_members(row_class).items():
        if name not in core_fields or isinstance(member, types.MemberDescriptorType):
            continue
        core_field = core_fields[name]
        is_field = hasattr(member, "metadata")
        if not is_field:
            taken[name] = Taken(core_field.default, is_field=False, member=member)
        elif _since(member) < _since(core_field) and not _is_same_as_core(member):
            taken[name] = Taken(core_field.default, is_field=True)
    if taken:
        row_class._taken = taken
        row_class.__getattribute__ = _answer_by_who_asks


def taken_names(row_class: type) -> Mapping[str, Taken]:
    """The names that a class of rows, or one of its bases, has taken. Most have none."""
    return getattr(row_class, "_taken", {})


def as_declared(row_class: type, name: str) -> str:
    """Mark a column's name that may have come from the plugin, so that it means the plugin's."""
    if name in taken_names(row_class):
        return TakenName(name)
    return name


def _own_members(row_class: type) -> dict[str, Any]:
    """What the class's body defines, with a field in the place of its slot."""
    fields = vars(row_class).get("__attrs_attrs__", ())
    return {**vars(row_class), **{field.name: field for field in fields}}


def _newer_inherited_fields(row_class: type) -> dict[str, Any]:
    """The columns that its bases gained after plugins had been released."""
    fields = {}
    for base in row_class.__mro__[1:]:
        for field in vars(base).get("__attrs_attrs__", ()):
            if not field.inherited and _since(field) >= _FIRST_STATED_FORMAT:
                fields[field.name] = field
    return fields


def _since(field: Any) -> float:
    column = field.metadata.get("cfp")
    return 1 if column is None else float(column.since)


def _is_same_as_core(field: Any) -> bool:
    column = field.metadata.get("cfp")
    return column is not None and bool(column.same_as_core)


def _answer_by_who_asks(row: Any, name: str) -> object:
    """The `__getattribute__` of a class that has taken names."""
    taken = type(row)._taken.get(name)
    if taken is None:
        return object.__getattribute__(row, name)
    asking_file = sys._getframe(1).f_code.co_filename
    if asking_file.startswith(_CORE_FOLDER) and not isinstance(name, TakenName):
        return taken.blank
    if taken.is_field:
        return object.__getattribute__(row, name)
    if hasattr(taken.member, "__get__"):  # A property or a method must be bound to the row.
        return taken.member.__get__(row, type(row))
    return taken.member
