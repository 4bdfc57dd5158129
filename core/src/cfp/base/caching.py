"""Remembering what is worked out from a class or from one object."""

import functools
import inspect
import weakref
from collections.abc import Callable
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


def per_class(function: F) -> F:
    """`functools.cache`, whose own type refuses a class with hashable instances as an argument."""
    return cast("F", functools.cache(function))


def cache_per_object(function: F) -> F:
    """Decorate a function, so that it works its answer out once for a study or another object.

    Use it for what several hooks need from one study. The answer is kept as long as the first
    argument lives, and only for the latest other arguments. Arguments are told apart by identity,
    as equal studies may come from different files. Neither the other arguments nor the answer may
    refer to the first, which would then live for ever.
    """
    latest_calls: dict[int, tuple[list[object], object]] = {}

    @functools.wraps(function)
    def cached(*arguments: object, **keywords: object) -> object:
        if keywords:
            arguments = inspect.signature(function).bind(*arguments, **keywords).args
        subject, *others = arguments
        latest_call = latest_calls.get(id(subject))
        if latest_call is not None:
            latest_others, answer = latest_call
            if list(map(id, latest_others)) == list(map(id, others)):
                return answer
        answer = function(*arguments)
        if latest_call is None:
            forget = weakref.finalize(subject, latest_calls.pop, id(subject), None)
            forget.atexit = False
        latest_calls[id(subject)] = (others, answer)
        return answer

    return cast("F", cached)
