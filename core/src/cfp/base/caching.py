"""Remembering what is worked out from a class or from one object."""

import functools
import weakref
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def per_class(function: F) -> F:
    """`functools.cache`, whose own type refuses a class with hashable instances as an argument."""
    return cast("F", functools.cache(function))


def per_object(function: F) -> F:
    """Work a thing out once for the first argument, and keep it as long as that object lives.

    It goes by identity, as equal studies may come from different files. The answer must not
    refer to the object, which would then live for ever.
    """
    known: dict[int, object] = {}

    @functools.wraps(function)
    def remembered(subject: object, *more: object) -> object:
        if id(subject) not in known:
            known[id(subject)] = function(subject, *more)
            weakref.finalize(subject, known.pop, id(subject), None).atexit = False
        return known[id(subject)]

    return cast("F", remembered)
