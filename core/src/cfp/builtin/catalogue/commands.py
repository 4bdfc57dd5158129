"""What the three commands share."""

import contextlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import click

from cfp.base.text import Phrase, first_few, render
from cfp.base.translations import words
from cfp.builtin.catalogue.family_results import status_tally
from cfp.builtin.catalogue.listing import ProductSummary
from cfp.builtin.catalogue.selection import Progress
from cfp.builtin.iso14067.report.formatting import at_most
from cfp.cli.language import current_language, say
from cfp.cli.output import tell
from cfp.cli.progress import progress_bar
from cfp.model.readiness import Status

F = TypeVar("F", bound=Callable[..., Any])

_STEPS = 1000
_MOST_OUTLIERS = 10


def selection_options(function: F) -> F:
    """Adds the arguments `products` and `matching`."""
    products = click.option(
        "--product", "products", multiple=True, metavar="NAME", help=say("products.product_option")
    )
    matching = click.option(
        "--matching", default="", metavar="WORDS", help=say("products.matching_option")
    )
    return products(matching(function))


@contextlib.contextmanager
def showing_progress() -> Iterator[Progress]:
    with progress_bar(say("progress.products"), _STEPS) as advance:
        yield lambda done, count: advance(_STEPS * done // count)


def verdict_summary(products: Sequence[ProductSummary]) -> Iterator[Phrase]:
    """The verdicts, and the products to look at before anything goes out."""
    statuses = [one.readiness.status for one in products]
    yield words("products.verdicts", tally=status_tally(statuses))
    unready = [one.product for one in products if one.readiness.status is Status.NOT_READY]
    if unready:
        yield words("products.unready", names=first_few(unready), first=unready[0])
    far = [
        words("products.outlier_line", product=one.product, why=one.outlier)
        for one in products
        if one.outlier
    ]
    yield from at_most(far, _MOST_OUTLIERS)


def tell_verdicts(products: Sequence[ProductSummary]) -> None:
    for phrase in verdict_summary(products):
        tell(render(phrase, current_language()))
