"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("products", "cfp.builtin.catalogue.products_command")
    yield Command.in_module("declare", "cfp.builtin.catalogue.declare_command")
    yield Command.in_module("family", "cfp.builtin.catalogue.family_command")
