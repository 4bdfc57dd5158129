"""`cfp products`."""

from collections.abc import Sequence
from pathlib import Path

import click

from cfp.base.translations import words
from cfp.builtin.catalogue.api import list_products, write_products
from cfp.builtin.catalogue.commands import (
    ProductSelection,
    pass_selection,
    selection_options,
    showing_progress,
    tell_verdicts,
    verdict_summary,
)
from cfp.builtin.catalogue.listing import Order, ProductSummary, figure_or, in_order
from cfp.builtin.iso14067.report.formatting import kg_per_unit, quantity_label
from cfp.cli.language import current_language, say
from cfp.cli.options import FILE
from cfp.cli.output import show, tell
from cfp.model.document import Document, Grid, Paragraph, Value
from cfp.model.study import Study


@click.command("products", help=say("products.command"))
@click.argument("study", type=FILE)
@selection_options
@click.option("--sort", type=click.Choice([*map(str, Order)]), help=say("products.sort_option"))
@click.option("-o", "--output", type=FILE, metavar="FILE", help=say("products.table_option"))
@click.option("--force", is_flag=True, help=say("cli.force"))
@pass_selection
def command(
    selection: ProductSelection, sort: str | None, output: Path | None, force: bool
) -> None:
    study = selection.study
    with showing_progress() as progress:
        summaries = list_products(
            study, products=selection.products, matching=selection.matching, progress=progress
        )
    if sort:
        summaries = in_order(summaries, Order(sort))
    if output is None:
        show(_page(study, summaries))
        return
    write_products(study, output, summaries, lang=current_language(), overwrite=force)
    tell(say("cli.written", file=str(output)))
    tell_verdicts(summaries)


def _page(study: Study, products: Sequence[ProductSummary]) -> Document:
    standard = study.standard

    def cells(summary: ProductSummary) -> tuple[Value, ...]:
        name = summary.product
        if summary.outlier:
            name += " *"
        return (
            name,
            quantity_label(summary.declared_unit),
            summary.total / kg_per_unit(standard),
            figure_or("—", summary.per_kg),
            summary.verdict,
        )

    headers = (
        words("catalogue.product"),
        words("catalogue.declared_unit"),
        words("catalogue.total", unit=standard.result_unit),
        words("products.by_mass"),
        words("report.self_check"),
    )
    grid = Grid(caption="", headers=headers, rows=tuple(map(cells, products)), numeric=(2, 3))
    notices = []
    if study.settings.made_up:
        notices.append(words("rules.made_up"))
    return Document(
        title=words("catalogue.title"),
        subtitle=standard.reference,
        notices=tuple(notices),
        blocks=(grid, *map(Paragraph, verdict_summary(products))),
    )
