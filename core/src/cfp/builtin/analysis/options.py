"""What the commands that run Monte Carlo share."""

from collections.abc import Callable
from contextlib import AbstractContextManager

import click

from cfp.cli.language import say
from cfp.cli.options import F
from cfp.cli.progress import progress_bar
from cfp.model.analysis import DRAWS


def draw_options(function: F) -> F:
    """Adds the arguments `draws` and `seed`."""
    for flag, default in (("seed", 0), ("draws", DRAWS)):
        help_text = say(f"analysis.{flag}_option", default=default)
        function = click.option(f"--{flag}", default=default, metavar="N", help=help_text)(function)
    return function


def draw_progress(draws: int) -> AbstractContextManager[Callable[[int], None]]:
    """A progress bar, which is told the number of draws done."""
    return progress_bar(say("analysis.drawing"), draws)
