from collections.abc import Sequence
from pathlib import Path

import click

from cfp.base.translations import words
from cfp.builtin.catalogue.api import list_products, write_products
from cfp.builtin.catalogue.commands import (
    selection_options,
    showing_progress,
    tell_verdicts,
    verdict_summary,
)
from cfp.builtin.catalogue.listing import Order, ProductSummary, in_order
from cfp.builtin.iso14067.report.formatting import kg_per_unit, quantity_label
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE, reading_options
from cfp.cli.output import show, tell
from cfp.model.document import Document, Grid, Paragraph
from cfp.model.study import Study


@click.command("products", help=say("products.command"))
@click.argument("study", type=FILE)
@selection_options
@click.option("--sort", type=click.Choice([*map(str, Order)]), help=say("products.sort_option"))
@click.option("-o", "--output", type=FILE, metavar="FILE", help=say("products.table_option"))
@click.option("--force", is_flag=True, help=say("cli.force"))
@reading_options
def command(
    study: Path,
    products: tuple[str, ...],
    matching: str,
    sort: str | None,
    output: Path | None,
    force: bool,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    loaded = load(study, factors=factors, encoding=encoding)
    with showing_progress() as progress:
        found = list_products(loaded, products=products, matching=matching, progress=progress)
    if sort:
        found = in_order(found, Order(sort))
    if output is None:
        show(_page(loaded, found))
        return
    write_products(loaded, output, found, lang=current_language(), overwrite=force)
    tell(say("cli.written", file=str(output)))
    tell_verdicts(found)


def _page(study: Study, products: Sequence[ProductSummary]) -> Document:
    standard = study.standard
    headers = (
        words("catalogue.product"),
        words("catalogue.declared_unit"),
        words("catalogue.total", unit=standard.result_unit),
        words("products.by_mass"),
        words("report.self_check"),
    )
    rows = tuple(
        (
            f"{one.product} *" if one.outlier else one.product,
            quantity_label(one.declared_unit),
            one.total / kg_per_unit(standard),
            "—" if one.per_kg is None else one.per_kg,
            one.verdict,
        )
        for one in products
    )
    grid = Grid(caption="", headers=headers, rows=rows, numeric=(2, 3))
    return Document(
        title=words("catalogue.title"),
        subtitle=standard.reference,
        notices=(words("checks.made_up"),) if study.settings.made_up else (),
        blocks=(grid, *map(Paragraph, verdict_summary(products))),
    )
