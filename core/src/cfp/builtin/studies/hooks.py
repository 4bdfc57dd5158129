"""What this built-in offers."""

from collections.abc import Iterator

from cfp.plugins.extension_types import Command, StudyWriter, lazy
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_register_commands() -> Iterator[Command]:
    yield Command.in_module("new", "cfp.builtin.studies.new_command")
    yield Command.in_module("convert", "cfp.builtin.studies.convert_command")
    yield Command.in_module("upgrade", "cfp.builtin.studies.upgrade_command")


@hookimpl
def cfp_register_study_writers() -> Iterator[StudyWriter]:
    yield StudyWriter(suffixes=(".toml",), write=lazy("cfp.builtin.studies.toml_file:toml_bytes"))
