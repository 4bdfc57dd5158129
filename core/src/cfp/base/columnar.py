"""Questions about one field of many items, such as a table's rows.

Most checks look for a few rows among many. These find them without a look at each row: a column
is fetched once, and one that is known to be blank is never fetched.
"""

import functools
import itertools
import math
import operator
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, Self, TypeVar, cast

T = TypeVar("T")


class Columnar(tuple[T, ...]):
    """A tuple that keeps what was worked out from it. `blank` fields are None throughout."""

    blank: Collection[str]
    answers: dict[object, Any]

    def __new__(cls, items: Iterable[T] = (), blank: Collection[str] = ()) -> Self:
        if isinstance(items, cls):
            return items
        columnar = super().__new__(cls, items)
        columnar.blank = blank
        columnar.answers = {}
        return columnar


def _cached_on_items(work: Callable[[Sequence[Any], str], T]) -> Callable[[Sequence[Any], str], T]:
    """Keep the answer on a `Columnar`. For any other sequence it is worked out each time."""

    @functools.wraps(work)
    def answer(items: Sequence[Any], name: str) -> T:
        if not isinstance(items, Columnar):
            return work(items, name)
        key = (work.__name__, name)
        if key not in items.answers:
            items.answers[key] = work(items, name)
        return cast("T", items.answers[key])

    return answer


@_cached_on_items
def cells(items: Sequence[object], name: str) -> list[Any]:
    """One field of each item. The name may have dots."""
    return list(map(operator.attrgetter(name), items))


@_cached_on_items
def distinct(items: Sequence[object], name: str) -> list[Any]:
    """The objects in one field, each once. They are told by identity, which is quicker."""
    column = cells(items, name)
    return list(dict(zip(map(id, column), column, strict=True)).values())


@_cached_on_items
def sum_of_sizes(items: Sequence[object], name: str) -> float:
    """The sum of one field, without the values' signs."""
    return math.fsum(map(abs, cells(items, name)))


def not_known_blank(items: Sequence[object], names: Iterable[str]) -> list[str]:
    """The names of these fields, less those that are known to be blank in every item."""
    blank = _blank_fields(items)
    return [name for name in names if name not in blank]


def having(items: Sequence[T], *names: str) -> list[T]:
    """The items in which any of these fields is not None."""
    nothing = itertools.repeat(None)
    tests = [
        map(operator.is_not, cells(items, name), nothing) for name in not_known_blank(items, names)
    ]
    return list(itertools.compress(items, map(any, zip(*tests, strict=True))))


def where(items: Sequence[T], name: str, values: Collection[object]) -> list[T]:
    """The items in which a field has one of these values."""
    if not values:
        return []
    wanted = set(values)
    column = cells(items, name)
    if wanted.isdisjoint(column):
        return []
    return list(itertools.compress(items, map(wanted.__contains__, column)))


def without(items: Sequence[T], some: Iterable[T]) -> Sequence[T]:
    """The items less `some`, which are told by identity: an item that merely equals one stays."""
    left_out = set(map(id, some))
    if not left_out:
        return items
    remaining = (item for item in items if id(item) not in left_out)
    return Columnar(remaining, _blank_fields(items))


def _blank_fields(items: Sequence[object]) -> Collection[str]:
    return items.blank if isinstance(items, Columnar) else ()
