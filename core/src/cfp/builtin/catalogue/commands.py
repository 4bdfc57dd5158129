"""What the three commands share."""

import contextlib
import functools
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import attrs
import click

from cfp.base.text import Phrase, first_few, render
from cfp.base.translations import words
from cfp.builtin.catalogue.family_results import status_tally
from cfp.builtin.catalogue.listing import ProductSummary
from cfp.builtin.catalogue.selection import Progress
from cfp.builtin.iso14067.report.formatting import at_most
from cfp.builtin.studies.api import load
from cfp.cli.language import current_language, say
from cfp.cli.options import reading_options
from cfp.cli.output import tell
from cfp.cli.progress import progress_bar
from cfp.model.readiness import ReadinessStatus
from cfp.model.study import Study

F = TypeVar("F", bound=Callable[..., Any])

_STEPS = 1000
_MOST_OUTLIERS = 10


@attrs.frozen
class ProductSelection:
    """A loaded study, and what the command line says of which products are wanted."""

    study: Study
    products: tuple[str, ...]
    matching: str


def pass_selection(command: Callable[..., None]) -> Callable[..., None]:
    """Add the options for reading a study, load it, and hand the command a `ProductSelection`.

    The command must also have the argument `study` and the `selection_options`.
    """

    @reading_options
    @functools.wraps(command)
    def with_selection(
        study: Path,
        products: tuple[str, ...],
        matching: str,
        factors: tuple[Path, ...],
        encoding: str | None,
        **options: object,
    ) -> None:
        loaded = load(study, factors=factors, encoding=encoding)
        command(ProductSelection(loaded, products, matching), **options)

    return with_selection


def selection_options(function: F) -> F:
    """Add `--product` and `--matching`, which `pass_selection` takes up."""
    products = click.option(
        "--product", "products", multiple=True, metavar="NAME", help=say("products.product_option")
    )
    matching = click.option(
        "--matching", default="", metavar="WORDS", help=say("products.matching_option")
    )
    return products(matching(function))


@contextlib.contextmanager
def showing_progress() -> Iterator[Progress]:
    """A progress bar in the terminal, as the function that moves it."""
    with progress_bar(say("progress.products"), _STEPS) as advance:
        yield lambda done, count: advance(_STEPS * done // count)


def verdict_summary(products: Sequence[ProductSummary]) -> Iterator[Phrase]:
    """The verdicts, and the products to look at before anything goes out."""
    statuses = [summary.readiness.status for summary in products]
    yield words("products.verdicts", tally=status_tally(statuses))
    unready = [
        summary.product
        for summary in products
        if summary.readiness.status is ReadinessStatus.NOT_READY
    ]
    if unready:
        yield words("products.unready", names=first_few(unready), first=unready[0])
    outliers = [
        words("products.outlier_line", product=summary.product, why=summary.outlier)
        for summary in products
        if summary.outlier
    ]
    yield from at_most(outliers, _MOST_OUTLIERS)


def tell_verdicts(products: Sequence[ProductSummary]) -> None:
    """Print the `verdict_summary`."""
    for phrase in verdict_summary(products):
        tell(render(phrase, current_language()))
