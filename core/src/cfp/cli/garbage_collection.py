"""The garbage collector's settings for a command. A program that imports cfp keeps its own."""

import atexit
import contextlib
import gc
from collections.abc import Iterator

_OBJECTS_BETWEEN_COLLECTIONS = 200_000


@contextlib.contextmanager
def quick_start() -> Iterator[None]:
    """Settings for a process that runs one command."""
    thresholds = gc.get_threshold()
    # Nearly all that is made lives to the end, so the collector would search it in vain.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        # Else the usual threshold would start a search of all that the command has made.
        _grow_old()
        gc.set_threshold(*thresholds)


@contextlib.contextmanager
def collector_resting() -> Iterator[None]:
    """For a command that keeps all that it makes, which the collector would search in vain."""
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_collecting:
            _grow_old()
            gc.enable()


def leave_to_exit(*things: object) -> None:
    """Spare a command that is about to end the freeing of these, object by object.

    Only the collector frees a cycle, and `quick_start` stops it at exit.
    """
    cycle: list[object] = [things]
    cycle.append(cycle)


def _grow_old() -> None:
    """Make all that lives old at once, which would else take two searches of it all."""
    if not gc.get_freeze_count():  # What a program has frozen must stay frozen.
        gc.freeze()
        gc.unfreeze()
