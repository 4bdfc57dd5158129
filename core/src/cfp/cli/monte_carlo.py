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
    bar = click.progressbar(length=draws, label=say("analysis.drawing"), file=sys.stderr)
    started = time.monotonic()

    def advance(done: int) -> None:
        if time.monotonic() - started > _PATIENCE_SECONDS:
            bar.update(done - bar.pos)

    try:
        yield advance
    finally:
        if bar.pos:
            bar.render_finish()
