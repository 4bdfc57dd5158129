"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("new-plugin", "cfp.builtin.scaffold.command")
