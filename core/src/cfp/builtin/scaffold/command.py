"""`cfp new-plugin`: write a small sector package to start from."""

from pathlib import Path

import click

from cfp.base.files import write_folder
from cfp.builtin.scaffold.package import plugin_files, plugin_id
from cfp.cli.language import say
from cfp.cli.options import FILE, cfp_command
from cfp.cli.output import tell


@cfp_command("new-plugin")
@click.argument("name")
@click.option(
    "--in", "parent", type=FILE, default=".", metavar="FOLDER", help=say("scaffold.parent")
)
def command(name: str, parent: Path) -> None:
    standard_id = plugin_id(name)
    folder = parent / f"cfp_{standard_id}"
    write_folder(folder, plugin_files(standard_id))
    tell(say("scaffold.written", folder=str(folder)))
