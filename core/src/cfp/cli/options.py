"""What several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

import click

from cfp.cli.language import say

F = TypeVar("F", bound=Callable[..., Any])

FILE = click.Path(path_type=Path, readable=False)


def cfp_command(name: str) -> Callable[[Callable[..., Any]], click.Command]:
    """Make a command whose help is the entry `cli.<name>`."""
    return click.command(name, help=say(f"cli.{name}"))


def reading_options(function: F) -> F:
    """Adds the arguments `factors` and `encoding`, as `cfp.load` takes them."""
    factors = click.option(
        "--factors", type=FILE, multiple=True, metavar="FILE", help=say("cli.factor_file")
    )
    return factors(click.option("--encoding", help=say("cli.encoding"))(function))


def product_option(function: F) -> F:
    """Adds the argument `product`, which picks the product to report."""
    return click.option("--product", metavar="NAME", help=say("cli.product"))(function)


def standard_option(function: F) -> F:
    """Adds the argument `standard`, as `cfp.load` takes it."""
    help = say("supplements.standard_option")
    return click.option("--standard", metavar="ID", help=help)(function)


def json_option(function: F) -> F:
    """Adds the argument `as_json`."""
    return click.option("--json", "as_json", is_flag=True, help=say("cli.json"))(function)
