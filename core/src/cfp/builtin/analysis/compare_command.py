"""`cfp compare`: two periods, designs or products side by side."""

from pathlib import Path

import click

from cfp.base.text import render
from cfp.builtin.analysis.api import compare, report_format, write_comparison
from cfp.builtin.analysis.as_json import comparison_json
from cfp.builtin.analysis.comparison_page import comparison_document
from cfp.builtin.analysis.options import draw_options, draw_progress
from cfp.builtin.analysis.tracking import warnings_of
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, cfp_command, json_option, product_option, reading_options
from cfp.cli.output import show, show_json, tell


@cfp_command("compare")
@click.argument("a", type=FILE)
@click.argument("b", type=FILE)
@product_option
@click.option("--product-a", metavar="NAME", help=say("comparison.product_option", side="A"))
@click.option("--product-b", metavar="NAME", help=say("comparison.product_option", side="B"))
@draw_options
@json_option
@click.option("-o", "--output", type=FILE, metavar="FILE", help=say("tracking.output_option"))
@click.option("--force", is_flag=True, help=say("cli.force"))
@reading_options
def command(
    a: Path,
    b: Path,
    product: str | None,
    product_a: str | None,
    product_b: str | None,
    draws: int,
    seed: int,
    as_json: bool,
    output: Path | None,
    force: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    if output:
        report_format(output)  # An unknown suffix is refused before the long calculation.
    before = load(a, factors=factors, encoding=encoding)
    after = before if b == a else load(b, factors=factors, encoding=encoding)
    products = (product_a or product, product_b or product)
    with draw_progress(draws) as progress:
        comparison = compare(
            before, after, products=products, draws=draws, seed=seed, progress=progress
        )
    if output:
        write_comparison(comparison, output, lang=current_language(), overwrite=force)
        tell(say("cli.written", file=str(output)))
        for warning in warnings_of(comparison):
            tell(render(warning, current_language()))
    if as_json:
        show_json(comparison_json(comparison, current_language()))
    elif not output:
        show(comparison_document(comparison))
