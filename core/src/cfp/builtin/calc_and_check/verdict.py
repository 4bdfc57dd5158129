"""The one verdict on a study, and its balances, as the terminal shows them."""

from collections.abc import Iterator

from cfp.base.figures import share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.model.balance import Balance, BalanceKind
from cfp.model.document import Block, Bullets, Facts, Grid, Paragraph, Section, Value
from cfp.model.footprint import Footprint
from cfp.model.readiness import OpenPoint, Readiness

_MOST_BALANCES = 20
_MOST_NAMED = 3


def verdict_blocks(readiness: Readiness) -> Iterator[Block]:
    """The limits, the next steps, and last the verdict, where a terminal leaves the eye."""
    if readiness.limits:
        limits = Bullets(tuple(point.label for point in readiness.limits))
        yield Section("limits", words("readiness.limits"), (limits,))
    if readiness.next_steps:
        steps = tuple(
            (f"{number}.", _step(step)) for number, step in enumerate(readiness.next_steps, 1)
        )
        yield Section("next_steps", words("readiness.next_steps"), (Facts(steps),))
    yield Paragraph(readiness.summary, "headline")


def _step(step: OpenPoint) -> Phrase:
    label = step.label
    if not step.is_blocking:
        label = words("readiness.optional", label=label)
    return joined(label, step.at, joined("→", step.remedy), between="\n")


def balance_grids(footprint: Footprint) -> Iterator[Grid]:
    """One for each kind, with the tables that do not close first."""
    keys = ("process", "total_in", "total_out", "unexplained", "gap", "reason")
    for kind in BalanceKind:
        tables = [balance for balance in footprint.balances if balance.kind is kind]
        tables.sort(key=lambda balance: balance.holds)
        if tables:
            yield Grid(
                caption=joined(kind.label, f"({kind.unit})"),
                headers=tuple(words(f"balances.{key}") for key in keys),
                rows=tuple(map(_balance_row, tables[:_MOST_BALANCES])),
                numeric=(1, 2, 3, 4),
            )


def _balance_row(balance: Balance) -> tuple[Value, ...]:
    totals = balance.process or words("balances.plant"), balance.total_in, balance.total_out
    if balance.unmeasured:
        names = list(balance.unmeasured[:_MOST_NAMED])
        return *totals, "—", "—", words("balances.without", names=names)
    reason: Phrase = ""
    if not balance.is_close:
        reason = balance.reason or words("balances.no_reason")
    # Rounding keeps the noise of sums out of a table that closes.
    return *totals, round(balance.unexplained, 6), share(round(balance.gap, 9), 1), reason
