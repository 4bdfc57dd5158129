"""An item that stands in two tables for the same time, as in a ledger and its summary."""

import collections
from collections.abc import Iterator, Sequence

import attrs

from cfp.sector import first_few, name_key, plain_name
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TotalCheck,
    leave_out,
    months_in,
    total_size,
)
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.options import OverlapAnswer
from cfp_import.ledgers.recipes.recipe import FlowKind, LineEffect
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.units import scale_of
from cfp_import.ledgers.text.vocabulary import spells
from cfp_import.translations import words

_ALIKE = 1e-3
_NEARLY_ALIKE = 0.03
"""Two records of one use differ by this much through cut-off dates and stock counts."""

_ByItem = dict[object, list[Tally]]


def drop_earlier_returns(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Of one form for January to June and for January to December, the longer holds the other."""
    by_form: dict[object, dict[SourceTable, Span]] = collections.defaultdict(dict)
    for source in sources:
        recipe = source.recipe
        span = recipe.title.span
        has_times = recipe.dated is not None or any(amount.span for amount in recipe.amounts)
        if span and source.counted and not has_times and not source.is_slip:
            headers = tuple(column.header for column in recipe.columns.values())
            by_form[span.first, headers, *recipe.title.cells.values()][source] = span
    for spans in by_form.values():
        # Two tables alone may be a month beside the year's summary, which are compared instead.
        if sum(len(span.months) > 1 for span in spans.values()) < 2:
            continue
        longest = max(spans, key=spans.__getitem__)
        for source, span in spans.items():
            if span != spans[longest]:
                source.leave_out(Fate.REPEATED)
                decisions.notice("cumulative", source.table.at, other=longest.table.at)


def resolve_overlaps(sources: Sequence[SourceTable], decisions: Decisions) -> None:
    """Let the more detailed table count. The other is compared with it, or is asked about."""
    counted: _ByItem = collections.defaultdict(list)
    # The slips of one sheet are one ledger, and do not repeat each other. So they join what is
    # counted only when their sheet ends.
    slips: list[Tally] = []
    for source in sorted(sources, key=_coarseness):
        if slips and not (source.is_slip and source.table.at == slips[0].source.table.at):
            _add_by_item(slips, counted)
            slips = []
        doubles = _find_doubles(source, counted)
        if doubles:
            _resolve(source, doubles, decisions)
        if source.is_slip:
            slips += source.counted
        else:
            _add_by_item(source.counted, counted)


@attrs.frozen
class _Double:
    """One item's tallies in a `new` table, and those that may be the same use in `old` ones."""

    new: Sequence[Tally]
    old: Sequence[Tally]

    def covers_less(self) -> bool:
        """Whether the new table is of fewer months, as a month's summary beside the year's is."""
        months = _by_month(self.new).keys()
        if not months or self.new[0].source.by_day:
            return False
        return months < _by_month(self.old).keys()

    def compare(self) -> TotalCheck:
        """Set the two side by side, over the time that the new table is of."""
        first = self.new[0]
        stated = total_size(self.new)
        summed = total_size(self.old)
        if self.covers_less():
            recorded = _by_month(self.old)
            summed = sum(recorded[month] for month in _by_month(self.new))
        return TotalCheck(
            label=first.name,
            stated=stated * first.amount_per_size,
            summed=summed * first.amount_per_size,
            agrees=_are_alike(stated, summed) and first.family == self.old[0].family,
        )

    def is_one_use(self) -> bool:
        """Whether the two are known to record the same use, so that adding would count it twice."""
        tallies = (*self.new, *self.old)
        if any(tally.per or tally.lacks_basis for tally in tallies):
            return True
        if len({tally.source.stand_in for tally in tallies}) > 1:
            return True
        check = self.compare()
        if abs(check.stated - check.summed) <= _NEARLY_ALIKE * abs(check.stated):
            return True
        recorded = _by_month(self.old)
        months = _by_month(self.new).items()
        return any(size and _are_alike(size, recorded.get(month, 0)) for month, size in months)


def _coarseness(source: SourceTable) -> tuple[bool, bool, int]:
    """Transactions come first, then tables of one month, of more months, and of no stated time."""
    month_count = len(months_in(source.tallies))
    if source.by_day or month_count == 1:
        month_count = 0
    return not source.by_day, not source.dated, month_count


def _item_of(tally: Tally) -> object:
    """Tallies that differ in any of these are never the same use."""
    is_one_carrier = tally.is_metered and tally.kind is not FlowKind.FUEL
    what: object = name_key(plain_name(tally.name))
    if is_one_carrier:
        what = tally.kind
    is_return = (
        tally.side is ColumnRole.RETURNED or tally.source.recipe.otherwise is LineEffect.RETURN
    )
    is_waste = tally.kind is FlowKind.WASTE
    route = (tally.line.origin, tally.line.destination)
    return tally.target, what, is_return, is_waste, route, tally.product


def _add_by_item(tallies: Sequence[Tally], by_item: _ByItem) -> None:
    for tally in tallies:
        if not tally.is_blank and (tally.amount or tally.negative):
            by_item.setdefault(_item_of(tally), []).append(tally)


def _find_doubles(source: SourceTable, counted: _ByItem) -> list[_Double]:
    by_item: _ByItem = {}
    _add_by_item(source.counted, by_item)
    doubles = [_Double(new, _of_same_time(new, counted[item])) for item, new in by_item.items()]
    return [double for double in doubles if double.old]


def _of_same_time(new: Sequence[Tally], old: Sequence[Tally]) -> list[Tally]:
    """Pick those of `old` that may be of the same time and department as one of `new`."""
    months = months_in(new)
    places = set(map(_place, new))
    picked = []
    for tally in old:
        is_same_time = not months or not tally.months or not months.isdisjoint(tally.months)
        if is_same_time and not tally.left_out and ("" in places or _place(tally) in ("", *places)):
            picked.append(tally)
    return picked


def _place(tally: Tally) -> str:
    """Blank for one such as 生产部, which may be any workshop."""
    if spells("names.whole_works", tally.place):
        return ""
    return name_key(tally.place)


def _resolve(source: SourceTable, doubles: Sequence[_Double], decisions: Decisions) -> None:
    checks = [double.compare() for double in doubles]
    table = source.table
    other = doubles[0].old[0].source.table.at
    answer: str = OverlapAnswer.LEAVE_OUT
    if all(check.agrees for check in checks) and not decisions.given(Topic.OVERLAP, table.label):
        # This is not kept in the mapping, so that next year's figures are compared again.
        source.totals += checks
        decisions.notice("repeats", table.at, other=other)
    else:
        names = first_few(check.label for check in checks)
        problem = words.problem("asking.overlap", table.at, other=other, names=names)
        answer = decisions.ask(
            Topic.OVERLAP, table.label, "", problem, blocking=True, offered=_answers(doubles)
        )
    for double in doubles:
        if answer == OverlapAnswer.INSTEAD:
            leave_out(double.old, Fate.REPEATED)
        elif answer == OverlapAnswer.LEAVE_OUT:
            leave_out(double.new, Fate.REPEATED)
        elif not answer:
            leave_out(double.new, Fate.OPEN)


def _answers(doubles: Sequence[_Double]) -> Iterator[OverlapAnswer]:
    """No answer is offered that is known to count a use twice, or to lose some months."""
    if not any(double.is_one_use() for double in doubles):
        yield OverlapAnswer.ADD
    if not any(double.covers_less() for double in doubles):
        yield OverlapAnswer.INSTEAD
    yield OverlapAnswer.LEAVE_OUT


def _by_month(tallies: Sequence[Tally]) -> dict[int, float]:
    """Their sizes, in the base unit. Empty unless all of them are dated."""
    sizes: dict[int, float] = collections.defaultdict(float)
    for tally in tallies:
        if not tally.months:
            return {}
        for month, amount in tally.months.items():
            sizes[month] += amount * scale_of(tally.unit)
    return sizes


def _are_alike(size: float, other: float) -> bool:
    return abs(size - other) <= _ALIKE * abs(size)
