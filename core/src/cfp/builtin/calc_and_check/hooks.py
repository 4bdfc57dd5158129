"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("calc", "cfp.builtin.calc_and_check.calc_command")
    yield Command.in_module("check", "cfp.builtin.calc_and_check.check_command")
