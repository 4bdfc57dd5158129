"""`cfp measures`: what each of a study's reduction measures would save."""

from pathlib import Path

import click

from cfp.base.translations import words
from cfp.builtin.analysis.as_json import measures_json
from cfp.builtin.iso14067.measures.savings import measures
from cfp.builtin.iso14067.report.status_notices import status_notices
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, json_option, product_option, reading_options
from cfp.cli.output import show, show_json
from cfp.model.document import Document, Paragraph


@click.command("measures", help=say("measures.command"))
@click.argument("study", type=FILE)
@product_option
@json_option
@reading_options
def command(
    study: Path, product: str | None, as_json: bool, factors: tuple[Path, ...], encoding: str | None
) -> None:
    savings = measures(load(study, factors=factors, encoding=encoding), product)
    if as_json:
        show_json(measures_json(savings, current_language()))
    else:
        blocks = savings.blocks() or (Paragraph(words("measures.none")),)
        footprint = savings.footprint
        show(Document(title=footprint.product, notices=status_notices(footprint), blocks=blocks))
