"""Memory, while a file is read."""

import contextlib
from collections.abc import Iterator

from cfp.base.problems import Place, StudyError
from cfp.base.translations import words


@contextlib.contextmanager
def holding_rows(file: str) -> Iterator[None]:
    """Turn running out of memory within this block into a refusal of the file."""
    # The words are fetched while there is still room for them.
    no_room = words.problem("reading.out_of_memory", Place(file))
    try:
        yield
    except MemoryError as error:
        _release(error)
        raise StudyError([no_room]) from None


def _release(error: BaseException | None) -> None:
    """Clear the frames of an error's traceback, which hold all that was read."""
    while error is not None:
        trace = error.__traceback__
        while trace is not None:
            try:  # noqa: SIM105 (a context manager would need memory)
                trace.tb_frame.clear()
            except (RuntimeError, MemoryError):
                pass
            trace = trace.tb_next
        error = error.__context__
