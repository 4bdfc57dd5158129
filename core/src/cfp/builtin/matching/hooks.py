"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command, FactorAdviser, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("factors", "cfp.builtin.matching.factors_command")
    yield Command.in_module("match", "cfp.builtin.matching.match_command")


@hookimpl
def cfp_register_factor_advisers() -> Iterator[FactorAdviser]:
    yield FactorAdviser(advise=lazy("cfp.builtin.matching.advice:advise"))
