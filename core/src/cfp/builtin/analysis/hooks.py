"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("uncertainty", "cfp.builtin.analysis.uncertainty_command")
    yield Command.in_module("compare", "cfp.builtin.analysis.compare_command")
    yield Command.in_module("measures", "cfp.builtin.analysis.measures_command")
