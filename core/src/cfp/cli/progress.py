"""Showing on a terminal that long work is going on. Nothing is shown anywhere else."""

import contextlib
import sys
import threading
import time
from collections.abc import Callable, Iterator

import click

from cfp.base.names import shown_width
from cfp.cli.language import say

_PATIENCE_SECONDS = 1.0
"""Work that ends sooner shows nothing."""
_TICK_SECONDS = 0.25
_running: list["_Clock"] = []


class _Clock(threading.Thread):
    """Counts the seconds on one line, for work that cannot tell how far it is."""

    def __init__(self, wording: Callable[[int], str]) -> None:
        super().__init__(daemon=True)
        self._wording = wording
        self._ended = threading.Event()
        self._since = time.monotonic()

    def run(self) -> None:
        pause = _PATIENCE_SECONDS
        width = 0
        while not self._ended.wait(pause):
            line = self._wording(int(time.monotonic() - self._since))
            click.echo(f"\r{line}", err=True, nl=False)
            pause = _TICK_SECONDS
            width = shown_width(line)
        if width:
            # A terminal echoes Ctrl-C as two more characters.
            click.echo(f"\r{' ' * (width + 2)}\r", err=True, nl=False)

    def end(self) -> None:
        self._ended.set()
        self.join()


def start_clock() -> None:
    """Show the time on a terminal until `stop_clock`, which whatever prints must call first."""
    if not _running and sys.stderr is not None and sys.stderr.isatty():
        label = say("progress.working")
        _running.append(_Clock(lambda seconds: f"{label} {seconds // 60}:{seconds % 60:02}"))
        _running[0].start()


def stop_clock() -> bool:
    """Stop the clock and clear its line. Say whether it was running."""
    if not _running:
        return False
    _running.pop().end()
    return True


@contextlib.contextmanager
def progress_bar(label: str, length: int) -> Iterator[Callable[[int], None]]:
    """Show a bar on a terminal while the block does `length` steps of work, if that takes long.

    It gives a function, to be called with how many steps are done so far.
    """
    bar = click.progressbar(length=length, label=label, file=sys.stderr)
    started = time.monotonic()
    is_terminal = sys.stderr.isatty()
    has_stopped_clock = False

    def advance(done: int) -> None:
        nonlocal has_stopped_clock
        if is_terminal and time.monotonic() - started > _PATIENCE_SECONDS:
            has_stopped_clock |= stop_clock()
            bar.update(done - bar.pos)

    try:
        yield advance
    finally:
        if bar.pos:
            bar.render_finish()
    if has_stopped_clock:
        start_clock()
