"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command, ExportFormat, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("export", "cfp.builtin.reporting.export_command")
    yield Command.in_module("report", "cfp.builtin.reporting.command")


@hookimpl
def cfp_register_export_formats() -> Iterator[ExportFormat]:
    write = lazy("cfp.builtin.reporting.api:export_pack")
    yield ExportFormat(suffixes=(".zip",), write=write, for_verifiers=True)
