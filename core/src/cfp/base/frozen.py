"""`attrs.frozen`, for the classes that every command has to load.

For each class, attrs writes and compiles `__eq__`, `__hash__` and `__repr__`. That is half of what
a class costs to make, and for all classes together a tenth of a small study's time, though few of
them are ever called. `frozen` gives a class methods that do the same by going through its fields.

They are a little slower to call. So a class that is compared or hashed for each row of a large
study keeps `attrs.frozen`, and so does one with a field whose `eq` or `repr` is a function.
"""

import functools
import operator
import reprlib
from typing import TYPE_CHECKING, Any

import attrs

__all__ = ["frozen"]

if TYPE_CHECKING:
    from attrs import frozen
else:

    def frozen(cls=None, /, *, kw_only=False, slots=True):
        """Make a class as `attrs.frozen` does, with the two of its options that cfp needs."""
        if cls is None:
            return functools.partial(frozen, kw_only=kw_only, slots=slots)
        made = attrs.frozen(cls, kw_only=kw_only, slots=slots, eq=False, repr=False)
        if "__eq__" not in vars(cls):
            _compare_by_fields(made)
        if "__repr__" not in vars(cls):
            _show_by_fields(made)
        return made


def _compare_by_fields(cls: Any) -> None:
    compared = [field for field in attrs.fields(cls) if field.eq]
    hashed = [field for field in compared if field.hash is not False]
    compared_values = operator.attrgetter("__class__", *(field.name for field in compared))
    hashed_values = operator.attrgetter("__class__", *(field.name for field in hashed))

    def is_equal(self: object, other: object) -> Any:
        if other.__class__ is not self.__class__:
            return NotImplemented
        return compared_values(self) == compared_values(other)

    def hash_values(self: object) -> int:
        return hash(hashed_values(self))

    cls.__eq__ = is_equal
    cls.__hash__ = hash_values


def _show_by_fields(cls: Any) -> None:
    @reprlib.recursive_repr()
    def show(self: object) -> str:
        names = [field.name for field in attrs.fields(cls) if field.repr]
        values = ", ".join(f"{name}={getattr(self, name)!r}" for name in names)
        return f"{type(self).__name__}({values})"

    cls.__repr__ = show
