"""What this extension offers."""

from cfp.extension import Command, hookimpl


@hookimpl
def cfp_register_commands() -> list[Command]:
    return [
        Command.in_module("import", "cfp_import.ledgers.command", clock=True),
        Command.in_module("import-factors", "cfp_import.databases.command", clock=True),
    ]
