"""A small study takes milliseconds to calculate, so starting Python is most of the wait."""

import atexit
import contextlib
import gc
from collections.abc import Iterator

from cfp.base.collector import grow_old

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@contextlib.contextmanager
def quick_start() -> Iterator[None]:
    """Settings for a process that runs one command. A program that imports cfp keeps its own."""
    thresholds = gc.get_threshold()
    # Nearly all that is made lives to the end, so the collector would search it in vain.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        # Else the usual threshold would start a search of all that the command has made.
        grow_old()
        gc.set_threshold(*thresholds)


def leave_to_exit(*things: object) -> None:
    """Spare a command that is about to end the freeing of these, object by object.

    Only the collector frees a cycle, and `quick_start` stops it at exit.
    """
    cycle: list[object] = [things]
    cycle.append(cycle)
