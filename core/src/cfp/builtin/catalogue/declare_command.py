"""`cfp declare`."""

from pathlib import Path

import click

from cfp.builtin.catalogue.api import write_declarations
from cfp.builtin.catalogue.commands import (
    ProductSelection,
    pass_selection,
    selection_options,
    showing_progress,
    tell_verdicts,
)
from cfp.builtin.catalogue.declarations import DeclarationKind
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE
from cfp.cli.output import tell


@click.command("declare", help=say("products.declare_command"))
@click.argument("study", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="FOLDER", help=say("products.folder_option")
)
@selection_options
@click.option(
    "--as",
    "kind",
    type=click.Choice([*map(str, DeclarationKind)]),
    default=str(DeclarationKind.WORD),
    help=say("products.kind_option"),
)
@pass_selection
def command(selection: ProductSelection, output: Path, kind: str) -> None:
    with showing_progress() as progress:
        written = write_declarations(
            selection.study,
            output,
            products=selection.products,
            matching=selection.matching,
            kind=kind,
            lang=current_language(),
            progress=progress,
        )
    tell(say("products.written", count=len(written), file=str(output)))
    tell_verdicts([declared.summary for declared in written])
    with_blanks = sum(declared.has_blanks for declared in written)
    if with_blanks:
        tell(say("products.with_blanks", count=with_blanks))
