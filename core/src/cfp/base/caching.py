"""Remembering what is worked out from a class."""

import functools
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def per_class(function: F) -> F:
    """`functools.cache`, whose own type refuses a class with hashable instances as an argument."""
    return cast("F", functools.cache(function))
