"""Memory, while a file is read."""

import contextlib
import gc
from collections.abc import Iterator

from cfp.base.collector import grow_old
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words

_MANY_OBJECTS = 100_000


@contextlib.contextmanager
def holding_rows(file: str) -> Iterator[None]:
    """Refuse a file that does not fit. All rows are kept, so the collector pauses meanwhile."""
    # The words are fetched while there is still room for them.
    no_room = words.problem("reading.out_of_memory", Place(file))
    with collector_resting():
        try:
            yield
        except MemoryError as error:
            _release(error)
            raise StudyError([no_room]) from None


@contextlib.contextmanager
def collector_resting() -> Iterator[None]:
    """For work that keeps all that it makes, which the collector would search in vain."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            if gc.get_count()[0] > _MANY_OBJECTS:
                grow_old()
            gc.enable()


def _release(error: BaseException | None) -> None:
    """The frames of a traceback hold all that was read."""
    while error is not None:
        trace = error.__traceback__
        while trace is not None:
            try:  # noqa: SIM105 (a context manager would need memory)
                trace.tb_frame.clear()
            except (RuntimeError, MemoryError):
                pass
            trace = trace.tb_next
        error = error.__context__
