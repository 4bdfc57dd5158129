"""An item that stands in two tables for the same time, as in a ledger and its summary."""

import collections
from collections.abc import Sequence

from cfp.sector import first_few, name_key, plain_name
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Source,
    Tally,
    TotalCheck,
)
from cfp_import.ledgers.recipes.choices import LEAVE_OUT, Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Effect, Kind, Role
from cfp_import.ledgers.text.vocabulary import spells
from cfp_import.translations import words

_ALIKE = 1e-3
_NEARLY_ALIKE = 0.03
"""Two records of one use differ by this much through cut-off dates and stock counts."""
_ADD = "add"
_INSTEAD = "instead"

Items = dict[object, list[Tally]]


def _item(tally: Tally) -> object:
    what = (
        tally.kind
        if tally.is_metered and tally.kind is not Kind.FUEL
        else name_key(plain_name(tally.name))
    )
    return (
        tally.target,
        tally.side is Role.RETURNED or tally.source.recipe.otherwise is Effect.RETURN,
        what,
        tally.kind is Kind.WASTE,
        tally.line.origin,
        tally.line.destination,
        tally.product,
    )


def _by_item(tallies: Sequence[Tally]) -> Items:
    found: Items = collections.defaultdict(list)
    for tally in tallies:
        if not tally.is_blank and (tally.amount or tally.negative):
            found[_item(tally)].append(tally)
    return found


def drop_earlier_returns(sources: Sequence[Source], decisions: Decisions) -> None:
    """Of one form for January to June and for January to December, the longer holds the other."""
    series = collections.defaultdict(list)
    for source in sources:
        span = source.recipe.title.span
        has_times = source.recipe.dated is not None or any(a.span for a in source.recipe.amounts)
        if span and source.counted and not has_times and not source.is_slip:
            headers = tuple(column.header for column in source.recipe.columns.values())
            series[span.first, headers, *source.recipe.title.cells.values()].append((span, source))
    for returns in series.values():
        # Two tables alone may be a month beside the year's summary, which are compared instead.
        is_cumulative = sum(len(span.months) > 1 for span, _ in returns) > 1
        last_span, last = max(returns, key=lambda one: one[0])
        for span, source in returns if is_cumulative else ():
            if span != last_span:
                source.leave_out(Fate.REPEATED)
                decisions.notice("cumulative", source.table.at, other=last.table.at)


def settle_overlaps(sources: Sequence[Source], decisions: Decisions) -> None:
    """The more detailed table counts. The other is compared with it, or is asked about."""
    counted: Items = collections.defaultdict(list)

    def detail(source: Source) -> tuple[bool, bool, int]:
        months = {month for tally in source.tallies for month in tally.months}
        is_spread = len(months) > 1 and not source.by_day
        return not source.by_day, not source.dated, len(months) if is_spread else 0

    slips: list[Tally] = []
    for source in sorted(sources, key=detail):
        if slips and not (source.is_slip and source.table.at == slips[0].source.table.at):
            _keep(slips, counted)
            slips = []
        own = _by_item(source.counted)
        twice = {item: met for item, new in own.items() if (met := _meeting(new, counted[item]))}
        if twice:
            _settle(source, own, twice, decisions)
        if source.is_slip:
            # The slips of one sheet are one ledger, and do not repeat each other.
            slips += source.counted
        else:
            _keep(source.counted, counted)


def _keep(tallies: Sequence[Tally], counted: Items) -> None:
    for item, alike in _by_item(tallies).items():
        counted[item] += alike


def _meeting(new: Sequence[Tally], old: Sequence[Tally]) -> list[Tally]:
    """Those of `old` that may be of the same time and department as one of `new`."""
    months = {month for tally in new for month in tally.months}
    places = set(map(_place, new))
    return [
        tally
        for tally in old
        if not tally.left_out
        and (not months or not tally.months or not months.isdisjoint(tally.months))
        and ("" in places or _place(tally) in ("", *places))
    ]


def _place(tally: Tally) -> str:
    """Blank for one such as 生产部, which may be any workshop."""
    return "" if spells("names.whole_works", tally.place) else name_key(tally.place)


def _settle(source: Source, own: Items, twice: Items, decisions: Decisions) -> None:
    checks = [_compared(own[item], old) for item, old in twice.items()]
    label = source.table.label
    other = next(iter(twice.values()))[0].source.table.at
    if all(check.agrees for check in checks) and not decisions.given(Topic.OVERLAP, label, ""):
        # Not kept in the mapping, so that next year's figures are compared again.
        value = LEAVE_OUT
        source.totals += checks
        decisions.notice("repeats", source.table.at, other=other)
    else:
        names = first_few(check.label for check in checks)
        problem = words.problem("asking.overlap", source.table.at, other=other, names=names)
        pairs = [(own[item], old) for item, old in twice.items()]
        offered = [LEAVE_OUT]
        if not any(_covers_less(new, old) for new, old in pairs):
            offered.insert(0, _INSTEAD)
        if not any(_is_one_use(new, old) for new, old in pairs):
            offered.insert(0, _ADD)
        value = decisions.ask(Topic.OVERLAP, label, "", problem, blocking=True, offered=offered)
    if value == _ADD:
        return
    for item, old in twice.items():
        for tally in old if value == _INSTEAD else own[item]:
            tally.left_out = Fate.REPEATED if value else Fate.OPEN


def _by_month(tallies: Sequence[Tally]) -> dict[int, float]:
    """In the base unit. Empty unless all of them are dated."""
    sizes: dict[int, float] = collections.defaultdict(float)
    for tally in tallies:
        if not tally.months:
            return {}
        scale = tally.size / tally.amount if tally.amount else 1
        for month, amount in tally.months.items():
            sizes[month] += amount * scale
    return sizes


def _agree(one: float, other: float) -> bool:
    return abs(one - other) <= _ALIKE * abs(one)


def _covers_less(new: Sequence[Tally], old: Sequence[Tally]) -> bool:
    """As a month's summary does beside the year's ledger."""
    months = _by_month(new).keys()
    return bool(months) and not new[0].source.by_day and months < _by_month(old).keys()


def _compared(new: Sequence[Tally], old: Sequence[Tally]) -> TotalCheck:
    """Over the time that the new table is of."""
    first = new[0]
    size = sum(tally.size for tally in new)
    summed = sum(tally.size for tally in old)
    if _covers_less(new, old):
        recorded = _by_month(old)
        summed = sum(recorded[month] for month in _by_month(new))
    ratio = first.amount / first.size if first.size else 1
    agrees = _agree(size, summed) and first.family == old[0].family
    return TotalCheck(first.name, size * ratio, summed * ratio, agrees)


def _is_one_use(new: Sequence[Tally], old: Sequence[Tally]) -> bool:
    """Whether the two are known to record the same use, so that adding would count it twice."""
    if any(tally.per or tally.lacks_basis for tally in (*new, *old)):
        return True
    if len({tally.source.stand_in for tally in (*new, *old)}) > 1:
        return True
    check = _compared(new, old)
    if abs(check.stated - check.summed) <= _NEARLY_ALIKE * abs(check.stated):
        return True
    recorded = _by_month(old)
    months = _by_month(new).items()
    return any(size and _agree(size, recorded.get(month, 0)) for month, size in months)
