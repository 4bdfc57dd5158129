"""Products that are not made yet. They take the period's rates, and change nothing else."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence

import attrs

from cfp.base.columnar import having
from cfp.base.names import name_key
from cfp.base.problems import Problem, StudyError
from cfp.base.translations import words
from cfp.model.method import Allocation
from cfp.model.study import Study, activity_tables
from cfp.model.tables.outputs import Output


def with_quotes_apart(study: Study) -> Study:
    """Move the quoted products to `quotes`, where nothing that counts or checks outputs looks."""
    outputs = study.rows(Output)
    quotes = tuple(output for output in having(outputs, "estimate") if output.estimate)
    if not quotes:
        return study
    made = study.with_rows(Output, (output for output in outputs if not output.estimate))
    problems = _problems(made, quotes)
    if problems:
        raise StudyError(problems)
    if not study.standard.is_footprint:
        return made  # Rules such as CBAM's know only what was made.
    return attrs.evolve(made, quotes=(*study.quotes, *quotes))


def with_quotes_listed(study: Study) -> Study:
    """Put the quotes back among the outputs, for a question that concerns each product alone."""
    if not study.quotes:
        return study
    return attrs.evolve(study.with_rows(Output, (*study.rows(Output), *study.quotes)), quotes=())


def _problems(made: Study, quotes: Sequence[Output]) -> list[Problem]:
    """A quote needs a process that made something, and can have no rows of its own."""
    problems = [
        words.problem("quotes.no_rates", quote.at.in_column("process"), name=quote.product)
        for quote in quotes
        if not made.outputs_of(quote.process)
    ]
    names = {name_key(quote.product) for quote in quotes}
    for row in itertools.chain.from_iterable(activity_tables(made)):
        for column in ("product", "name"):
            name = getattr(row, column, None)
            if name and name_key(name) in names:
                at = row.at.in_column(column)
                problems.append(words.problem("quotes.has_records", at, name=name))
    return problems


def quotes_of(study: Study, process: str) -> list[Output]:
    """The quoted products of one process."""
    return [quote for quote in study.quotes if name_key(quote.process) == name_key(process)]


def quoted_shares(
    allocate: Callable[[Sequence[Output]], Allocation],
    made: Sequence[Output],
    quotes: Sequence[Output],
) -> Mapping[str, float]:
    """Each quote's weight in the allocation, over that of all the products that were made."""
    if not quotes:
        return {}
    alike = [attrs.evolve(quote, allocation=None) for quote in quotes]
    shares = allocate([*made, *alike]).shares
    whole = math.fsum(shares[output.product] for output in made)
    if not whole:
        raise words.refusal("quotes.no_rates", quotes[0].at, name=quotes[0].product)
    return {quote.product: shares[quote.product] / whole for quote in quotes}
