"""What the commands that run Monte Carlo share."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator

import click

from cfp.cli.language import say
from cfp.cli.options import F
from cfp.model.analysis import DRAWS

_PATIENCE_SECONDS = 1.0


def draw_options(function: F) -> F:
    """Adds the arguments `draws` and `seed`."""
    for flag, default in (("seed", 0), ("draws", DRAWS)):
        told = say(f"analysis.{flag}_option", default=default)
        function = click.option(f"--{flag}", default=default, metavar="N", help=told)(function)
    return function


@contextlib.contextmanager
def draw_progress(draws: int) -> Iterator[Callable[[int], None] | None]:
    """Shows a bar on a terminal, once a run turns out to be long."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True)
    task = bar.add_task(say("analysis.drawing"), total=draws)
    started = time.monotonic()

    def advance(done: int) -> None:
        bar.update(task, completed=done)
        if time.monotonic() - started > _PATIENCE_SECONDS:
            bar.start()

    try:
        yield advance
    finally:
        if bar.live.is_started:
            bar.stop()
