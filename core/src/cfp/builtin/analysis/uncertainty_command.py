"""`cfp uncertainty`: the spread of a footprint, and how it answers to each input."""

from pathlib import Path

import click

from cfp.api.calculating import to_json
from cfp.builtin.analysis.api import analyse_product
from cfp.builtin.analysis.as_json import analysis_json
from cfp.builtin.analysis.options import draw_options, draw_progress
from cfp.builtin.analysis.uncertainty_page import analysis_document
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language
from cfp.cli.options import FILE, cfp_command, json_option, product_option, reading_options
from cfp.cli.output import show, show_json


@cfp_command("uncertainty")
@click.argument("study", type=FILE)
@product_option
@draw_options
@json_option
@reading_options
def command(
    study: Path,
    product: str | None,
    draws: int,
    seed: int,
    as_json: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    loaded = load(study, factors=factors, encoding=encoding)
    lang = current_language()
    with draw_progress(draws) as progress:
        footprint, spread, sensitivity = analyse_product(loaded, product, draws, seed, progress)
    if as_json:
        show_json(to_json(footprint, lang=lang) | analysis_json(spread, sensitivity, lang))
    else:
        show(analysis_document(footprint, spread, sensitivity))
