"""`cfp ask`: writing forms for the suppliers whose data would help most."""

from pathlib import Path

import click

from cfp.base.figures import share
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.matching.blank_rows import load_for_draft
from cfp.builtin.supplier_forms.api import MOST_FORMS, write_forms
from cfp.builtin.supplier_forms.purchases import Purchase
from cfp.cli.language import say
from cfp.cli.options import FILE, product_option, reading_options
from cfp.cli.output import show, tell
from cfp.model.document import Document, Grid, Paragraph


@click.command("ask", help=say("asking.command"))
@click.argument("study", type=FILE)
@click.option(
    "-o", "--output", type=FILE, required=True, metavar="FOLDER", help=say("asking.output_option")
)
@click.option("--for", "names", multiple=True, metavar="NAME", help=say("asking.for_option"))
@click.option(
    "--most",
    type=click.IntRange(1),
    default=MOST_FORMS,
    metavar="N",
    help=say("asking.most_option"),
)
@product_option
@reading_options
def command(
    study: Path,
    output: Path,
    names: tuple[str, ...],
    most: int,
    product: str | None,
    factors: tuple[Path, ...],
    encoding: str | None,
) -> None:
    loaded = load_for_draft(study, factors, encoding)
    forms = write_forms(loaded, output, names, product=product, most=most)
    keys = ("purchase", "share", "send_to", "file")
    rows = []
    for file, purchase in forms.items():
        # Purchases that were asked for by name have not been ranked.
        weight = "—" if names else _share(purchase)
        rows.append((purchase.name, weight, _suppliers(purchase), file))
    grid = Grid(
        caption="",
        headers=tuple(words(f"asking.{key}") for key in keys),
        rows=tuple(rows),
        numeric=(1,),
    )
    show(Document(title=words("asking.title"), blocks=(grid, Paragraph(words("asking.next")))))
    tell(say("cli.written", file=str(output)))


def _share(purchase: Purchase) -> Phrase:
    if purchase.share is None:
        return words("asking.no_factor_yet")
    return share(purchase.share, 1)


def _suppliers(purchase: Purchase) -> Phrase:
    return words("report.list", items=list(purchase.suppliers) or ["—"])
