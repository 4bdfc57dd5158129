"""The balances of mass, energy and carbon as tables (ISO 14067 6.4.3)."""

import math
from collections.abc import Iterator, Sequence

from cfp.base.figures import brief, percent, share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import bracketed, listed, sentences
from cfp.model.balance import TOLERANCE, Balance, BalanceItem, BalanceKind
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value

_MOST_PROCESSES = 20
_MOST_ITEMS = 5
_DIGITS = 5


def balances(request: ReportRequest) -> Iterator[Block]:
    every = request.footprint.balances
    if not every:
        return
    yield Paragraph(words("data.balances", tolerance=percent(TOLERANCE)))
    for kind in BalanceKind:
        of_kind = [balance for balance in every if balance.kind is kind]
        if of_kind:
            yield from _table(kind, of_kind)


def _table(kind: BalanceKind, of_kind: list[Balance]) -> Iterator[Block]:
    # One that does not close stays in sight, however small it is.
    ranked = sorted(of_kind, key=lambda balance: (balance.holds, -balance.total_in))
    keys = ("process", "total_in", "total_out", "unexplained", "gap", "reason")
    yield Grid(
        caption=bracketed(kind.label, kind.unit),
        headers=tuple(words(f"balances.{key}") for key in keys),
        rows=tuple(map(_row, ranked[:_MOST_PROCESSES])),
        numeric=(1, 2, 3, 4),
    )
    if rest := ranked[_MOST_PROCESSES:]:
        still_open = sum(not balance.holds for balance in rest)
        yield Paragraph(words("data.more_balances", count=len(rest), open=still_open), "small")


def _row(balance: Balance) -> tuple[Value, ...]:
    sides = _side(balance.inputs), _side(balance.outputs)
    process = balance.process or words("balances.plant")
    if balance.unmeasured:
        lacking = words("data.unmeasured", names=listed(balance.unmeasured, _MOST_ITEMS))
        return process, *sides, "—", "—", sentences(lacking, balance.reason)
    is_exact = math.isclose(balance.total_in, balance.total_out)
    difference = 0.0 if is_exact else balance.unexplained
    gap = share(0.0 if is_exact else balance.gap, 1)
    return process, *sides, difference, gap, _explanation(balance)


def _explanation(balance: Balance) -> Phrase:
    if balance.is_close:
        return words("data.balance_closes")
    return balance.reason or words("data.balance_open")


def _side(items: Sequence[BalanceItem]) -> Phrase:
    """The largest items, the rest together, and their sum."""
    shown = list(items)
    if len(shown) > _MOST_ITEMS:
        rest = shown[_MOST_ITEMS - 1 :]
        others = words("data.others", count=len(rest))
        shown[_MOST_ITEMS - 1 :] = [BalanceItem(others, math.fsum(item.value for item in rest))]
    if len(shown) > 1:
        shown.append(BalanceItem(words("report.total"), math.fsum(item.value for item in items)))
    lines = [joined(item.label, brief(item.value, _DIGITS, padded=False)) for item in shown]
    return joined(*lines, between="\n") if lines else "—"
