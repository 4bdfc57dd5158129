"""`cfp new`."""

from pathlib import Path

import click

from cfp.builtin.studies.saving import new
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command
from cfp.cli.output import tell


@cfp_command("new")
@click.argument("standard")
@click.argument("file", type=FILE)
@click.option("--example", is_flag=True, help=say("template.example_option"))
def command(standard: str, file: Path, example: bool) -> None:
    new(standard, file, example=example, lang=current_language())
    key = "template.example_written" if example else "template.written"
    tell(say(key, file=str(file)))
