from pathlib import Path

import click

from cfp.builtin.catalogue.api import write_declarations
from cfp.builtin.catalogue.commands import selection_options, showing_progress, tell_verdicts
from cfp.builtin.catalogue.declarations import DeclarationKind
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, reading_options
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
@reading_options
def command(
    study: Path,
    output: Path,
    products: tuple[str, ...],
    matching: str,
    kind: str,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    loaded = load(study, factors=factors, encoding=encoding)
    with showing_progress() as progress:
        written = write_declarations(
            loaded,
            output,
            products=products,
            matching=matching,
            kind=kind,
            lang=current_language(),
            progress=progress,
        )
    tell(say("products.written", count=len(written), file=str(output)))
    tell_verdicts([one.summary for one in written])
    if with_blanks := sum(one.has_blanks for one in written):
        tell(say("products.with_blanks", count=with_blanks))
