"""`cfp check`: each requirement with its verdict. It exits with 1 if any finding is an error."""

from pathlib import Path

import click

from cfp.api.calculating import calculate, to_json
from cfp.builtin.calc_and_check.checklist import checklist_document
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language
from cfp.cli.options import (
    FILE,
    cfp_command,
    json_option,
    product_option,
    reading_options,
    standard_option,
)
from cfp.cli.output import show, show_json


@cfp_command("check")
@click.argument("study", type=FILE)
@product_option
@standard_option
@json_option
@reading_options
def command(
    study: Path,
    product: str | None,
    standard: str | None,
    as_json: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    loaded = load(study, factors=factors, encoding=encoding, standard=standard)
    footprint = calculate(loaded, product)
    if as_json:
        show_json(to_json(footprint, lang=current_language()))
    else:
        show(checklist_document(footprint))
    if footprint.has_errors:
        raise click.exceptions.Exit(1)
