"""`cfp export`."""

from pathlib import Path

import click

from cfp.api.exporting import export
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command, product_option, reading_options
from cfp.cli.output import tell


@cfp_command("export")
@click.argument("study", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="FILE", help=say("files.export_option")
)
@product_option
@click.option("--force", is_flag=True, help=say("cli.force"))
@reading_options
def command(
    study: Path,
    output: Path,
    product: str | None,
    force: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    loaded = load(study, factors=factors, encoding=encoding)
    footprint = export(loaded, output, product=product, lang=current_language(), overwrite=force)
    tell(say("cli.written", file=str(output)))
    if footprint.has_errors:
        tell(say("pact.has_errors"))
