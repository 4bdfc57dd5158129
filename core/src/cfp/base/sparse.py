"""Frozen objects with many fields, of which each fills a few, as the rows of a wide table do.

The constructor that attrs writes stores every field, which for a row of flows takes several times
as long as reading the row from its file. The constructor here stores only what it is given, and
Python finds the other fields' defaults on the class.
"""

import functools
from collections.abc import Mapping, Sequence
from typing import Any, TypeVar

import attrs

from cfp.base.caching import per_class

T = TypeVar("T")

_fields_set_singly: dict[type, dict[str, object]] = {}
"""For each sparse class: the fields that it cannot leave to a class attribute, with defaults."""


def defaults_on_class(cls: type[T]) -> type[T]:
    """Make an attrs class sparse. It must have `slots=False`, and must not cache its hash."""
    for field in attrs.fields(cls):  # type: ignore[arg-type]
        default = _plain_default(field)
        if default is attrs.NOTHING:
            # Each object has its own value. This lists the field in `dir(cls)`, as a slot would.
            default = None
        setattr(cls, field.name, default)
    _make_sparse(cls)
    return cls


def keep_subclass_sparse(cls: type) -> None:
    """Do the same for a subclass from `@attrs.frozen`, if its constructor only stores fields.

    Call it from `__init_subclass__`. Any other subclass keeps the constructor that it has.
    """
    is_made_by_attrs = {"__attrs_attrs__", "__init__", "__slots__"} <= vars(cls).keys()
    if is_made_by_attrs and _only_stores_fields(cls):
        _make_sparse(cls)


def changed(item: T, /, **changes: object) -> T:
    """Copy an object as `attrs.evolve` does, but go through only the fields that it holds."""
    cls: Any = type(item)
    if cls not in _fields_set_singly:
        return attrs.evolve(item, **changes)  # type: ignore[misc]
    names = _field_names(cls)
    values = {name: value for name, value in vars(item).items() if name in names}
    for name in _fields_set_singly[cls]:
        values[name] = getattr(item, name)
    copy: T = cls(**(values | changes))
    return copy


def make_many(cls: type[T], columns: Mapping[str, Sequence[object]]) -> list[T]:
    """An object for each row of these fields' columns, as the constructor makes it.

    Where the constructor would only store them, the names are checked once, and not for each row.
    """
    if not _takes_as_given(cls, set(columns)):
        rows = zip(*columns.values(), strict=True)
        # Each row has a value for each name, and passing `strict` is slow.
        return [cls(**dict(zip(columns, values))) for values in rows]  # noqa: B905
    first_column = next(iter(columns.values()))
    items = [cls.__new__(cls) for _ in first_column]
    # This is how attrs fills a frozen object. Through `vars`, each later read would be slower.
    store = object.__setattr__
    for name, values in columns.items():
        for item, value in zip(items, values, strict=True):
            store(item, name, value)
    return items


def _takes_as_given(cls: type, names: set[str]) -> bool:
    """Whether the constructor would put these fields into an object's `vars`, and do no more."""
    if _fields_set_singly.get(cls) != {} or hasattr(cls, "__attrs_post_init__"):
        return False
    return _needed_names(cls) <= names <= _field_names(cls)


def _make_sparse(cls: Any) -> None:
    """Put the sparse constructor in front of the one that attrs wrote."""
    store_every_field = cls.__init__
    has_post_init = hasattr(cls, "__attrs_post_init__")
    known = _field_names(cls)
    needed = _needed_names(cls)
    set_singly = {}
    for field in attrs.fields(cls):
        default = _plain_default(field)
        on_class = getattr(cls, field.name, attrs.NOTHING)
        is_placeholder = on_class is None and default is attrs.NOTHING
        # Where the class holds something else than the default, it is a subclass's slot.
        if on_class is not default and not is_placeholder:
            set_singly[field.name] = default

    @functools.wraps(store_every_field)
    def store_given_fields(self: Any, /, *positional: object, **values: object) -> None:
        if positional or type(self) is not cls or not needed <= values.keys() <= known:
            # attrs calls the factory of a default, or says which argument is wrong.
            store_every_field(self, *positional, **values)
            return
        vars(self).update(values)
        for name, default in set_singly.items():
            object.__setattr__(self, name, values.get(name, default))
        if has_post_init:
            self.__attrs_post_init__()

    cls.__init__ = store_given_fields
    _fields_set_singly[cls] = set_singly


def _only_stores_fields(cls: Any) -> bool:
    """Whether the constructor that attrs wrote does nothing but store its arguments."""
    # attrs adds `__attrs_init__` to a class that has written its own constructor.
    if hasattr(cls, "__attrs_init__") or hasattr(cls, "__attrs_pre_init__"):
        return False
    # A slot that is no field holds something that the constructor prepares, such as a hash.
    if not set(cls.__slots__) <= _field_names(cls) | {"__weakref__"}:
        return False
    return all(
        field.init and field.alias == field.name and not (field.converter or field.validator)
        for field in attrs.fields(cls)
    )


@per_class
def _field_names(cls: Any) -> frozenset[str]:
    return frozenset(attrs.fields_dict(cls))


@per_class
def _needed_names(cls: Any) -> frozenset[str]:
    """The fields that have no default to be found on the class."""
    fields = attrs.fields(cls)
    return frozenset(field.name for field in fields if _plain_default(field) is attrs.NOTHING)


def _plain_default(field: Any) -> object:
    """The default that all objects share. `NOTHING` if there is none, or a factory makes it."""
    if hasattr(field.default, "factory"):
        return attrs.NOTHING
    return field.default
