"""`cfp family`."""

from pathlib import Path

import click

from cfp.builtin.catalogue.api import write_family_report
from cfp.builtin.catalogue.commands import (
    ProductSelection,
    pass_selection,
    selection_options,
    showing_progress,
    tell_verdicts,
)
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE
from cfp.cli.output import tell


@click.command("family", help=say("family.command"))
@click.argument("study", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="FILE", help=say("family.output_option")
)
@selection_options
@click.option("--name", default="", metavar="TEXT", help=say("family.name_option"))
@click.option("--force", is_flag=True, help=say("cli.force"))
@pass_selection
def command(selection: ProductSelection, output: Path, name: str, force: bool) -> None:
    with showing_progress() as progress:
        members = write_family_report(
            selection.study,
            output,
            products=selection.products,
            matching=selection.matching,
            name=name,
            lang=current_language(),
            overwrite=force,
            progress=progress,
        )
    tell(say("cli.written", file=str(output)))
    tell_verdicts(members)
