"""The balances of mass, energy and carbon as tables (ISO 14067 6.4.3)."""

import math
from collections.abc import Iterator, Sequence

from cfp.base.figures import brief, percent, share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import name_list, sentences, with_detail
from cfp.model.balance import TOLERANCE, Balance, BalanceItem, BalanceKind
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value

_MOST_PROCESSES = 20
_MOST_ITEMS = 5
_DIGITS = 5


def balances(request: ReportRequest) -> Iterator[Block]:
    """A table for each kind of balance that the study's rows allow."""
    all_balances = request.footprint.balances
    if not all_balances:
        return
    yield Paragraph(words("data.balances", tolerance=percent(TOLERANCE)))
    for kind in BalanceKind:
        of_kind = [balance for balance in all_balances if balance.kind is kind]
        if of_kind:
            yield from _table(kind, of_kind)


def _table(kind: BalanceKind, of_kind: list[Balance]) -> Iterator[Block]:
    # One that does not close stays in sight, however small it is.
    ranked = sorted(of_kind, key=lambda balance: (balance.holds, -balance.total_in))
    keys = ("process", "total_in", "total_out", "unexplained", "gap", "reason")
    yield Grid(
        caption=with_detail(kind.label, kind.unit),
        headers=tuple(words(f"balances.{key}") for key in keys),
        rows=tuple(map(_row, ranked[:_MOST_PROCESSES])),
        numeric=(1, 2, 3, 4),
    )
    rest = ranked[_MOST_PROCESSES:]
    if rest:
        still_open = sum(not balance.holds for balance in rest)
        yield Paragraph(words("data.more_balances", count=len(rest), open=still_open), "small")


def _row(balance: Balance) -> tuple[Value, ...]:
    process = balance.process or words("balances.plant")
    inputs = _side(balance.inputs)
    outputs = _side(balance.outputs)
    if balance.unmeasured:
        lacking = words("data.unmeasured", names=name_list(balance.unmeasured, _MOST_ITEMS))
        return process, inputs, outputs, "—", "—", sentences(lacking, balance.reason)
    difference = balance.unexplained
    gap = balance.gap
    if math.isclose(balance.total_in, balance.total_out):
        difference = gap = 0.0  # What is left is the noise of floating-point sums.
    return process, inputs, outputs, difference, share(gap, 1), _explanation(balance)


def _explanation(balance: Balance) -> Phrase:
    if balance.is_close:
        return words("data.balance_closes")
    return balance.reason or words("data.balance_open")


def _side(items: Sequence[BalanceItem]) -> Phrase:
    """The largest items, the rest together, and their sum."""
    if not items:
        return "—"
    entries = _sum_by_label(items)
    if len(entries) > _MOST_ITEMS:
        rest = entries[_MOST_ITEMS - 1 :]
        others = words("data.others", count=len(rest))
        entries[_MOST_ITEMS - 1 :] = [BalanceItem(others, math.fsum(item.value for item in rest))]
    if len(entries) > 1:
        entries.append(BalanceItem(words("report.total"), math.fsum(item.value for item in items)))
    lines = [joined(item.label, brief(item.value, _DIGITS, padded=False)) for item in entries]
    return joined(*lines, between="\n")


def _sum_by_label(items: Sequence[BalanceItem]) -> list[BalanceItem]:
    """Several rows of one process, such as a smelter's potlines, give items of the same label."""
    values: dict[Phrase, list[float]] = {}
    for item in items:
        values.setdefault(item.label, []).append(item.value)
    return [BalanceItem(label, math.fsum(parts)) for label, parts in values.items()]
