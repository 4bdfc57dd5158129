"""Which columns together give one amount, such as two readings and a multiplier."""

from typing import NamedTuple

from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.recipes.recipe import AmountColumns, FlowKind
from cfp_import.ledgers.recipes.roles import AMOUNTS, FLOWS, QUANTITIES, READINGS, ColumnRole
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.names import is_meter, meter_of
from cfp_import.ledgers.text.vocabulary import syntax

_OUTWARD = (ColumnRole.USED, ColumnRole.ISSUED, ColumnRole.ITEM, ColumnRole.AMOUNT)


class _Subject(NamedTuple):
    """What a header says that its figures are of."""

    item: str = ""
    span: Span | None = None


_PLAIN = _Subject()
"""That of a header such as 倍率, which names neither an item nor a time."""
_Group = dict[ColumnRole, int]
"""The positions of the columns that have one subject."""


def amounts_of(draft: ColumnDraft) -> tuple[AmountColumns, ...]:
    """Group the columns of figures into amounts. A plain column may serve the others."""
    _first_reading(draft)
    groups = group_columns(draft)
    _join_readings_to_uses(groups)
    plain = groups.get(_PLAIN, {})
    others = [subject for subject in groups if subject != _PLAIN]
    if plain.keys() & {ColumnRole.CURRENT, ColumnRole.READING} and len(others) == 1:
        # 上月读数, 本月读数 and 用电量 are of one meter.
        (subject,) = others
        groups = {subject: plain | groups[subject]}
    elif plain.keys() == {ColumnRole.READING, ColumnRole.MULTIPLIER} and all(
        other.span for other in others
    ):
        for subject in others:
            groups[subject].setdefault(ColumnRole.MULTIPLIER, plain[ColumnRole.MULTIPLIER])
    elif list(plain) == [ColumnRole.MULTIPLIER] and others:
        # Among several carriers, a multiplier is that of the power's transformer.
        kinds = {subject: meter_of(subject.item).kind for subject in others}
        for subject, kind in kinds.items():
            if len(set(kinds.values())) == 1 or kind is FlowKind.ELECTRICITY:
                groups[subject].setdefault(ColumnRole.MULTIPLIER, plain[ColumnRole.MULTIPLIER])
        plain.clear()
    elif plain.keys() & set(FLOWS):
        parts = [groups[subject] for subject in others if _is_a_part(subject.item)]
        _whole_or_parts(draft, plain, parts)
    return tuple(_make_amount(draft, subject, group) for subject, group in groups.items() if group)


def _make_amount(draft: ColumnDraft, subject: _Subject, group: _Group) -> AmountColumns:
    # The days of a month are of whatever month the table is of.
    is_day = any(syntax("day").fullmatch(draft.header(position)) for position in group.values())
    span = None if is_day else subject.span
    return AmountColumns(subject.item, span, group)


def _first_reading(draft: ColumnDraft) -> None:
    """年初读数 before a column for each month is the first of a series, or is not needed."""
    monthly = {column.role for column in draft.columns.values() if column.span}
    for position in draft.positions(ColumnRole.PREVIOUS):
        if ColumnRole.READING in monthly and not draft.columns[position].span:
            role = ColumnRole.READING if monthly.isdisjoint(AMOUNTS) else ColumnRole.UNUSED
            draft.propose(position, role)


def _is_a_part(item: str) -> bool:
    meter = meter_of(item)
    return not item or (is_meter(meter.place) and not meter.kind)


def _whole_or_parts(draft: ColumnDraft, whole: _Group, parts: list[_Group]) -> None:
    """A plain amount beside its months, tariffs or departments is their sum, and one is read."""
    flows = [role for role in whole if role in FLOWS]
    is_whole_chosen = any(whole[role] in draft.fixed for role in flows)
    if is_whole_chosen:
        for part in parts:
            guessed = [role for role, position in part.items() if position not in draft.fixed]
            draft.drop(map(part.pop, guessed))
    roles_of_parts = {role for part in parts for role in part}
    if whole.keys().isdisjoint(AMOUNTS) and not roles_of_parts.isdisjoint(_OUTWARD):
        # What left the stock is what the parts state, and must not be worked out again.
        draft.drop(map(whole.pop, whole.keys() & {ColumnRole.OPENING, ColumnRole.CLOSING}))
    if is_whole_chosen:
        return
    for role in flows:
        if role in roles_of_parts or (role in AMOUNTS and not roles_of_parts.isdisjoint(AMOUNTS)):
            draft.propose(whole.pop(role), ColumnRole.TOTAL)


def group_columns(draft: ColumnDraft) -> dict[_Subject, _Group]:
    """Group the columns of figures by the item and the time that their headers name."""
    groups: dict[_Subject, _Group] = {}
    for position in draft.positions(*QUANTITIES):
        column = draft.columns[position]
        groups.setdefault(_Subject(column.item, column.span), {})[column.role] = position
    return groups


def _join_readings_to_uses(groups: dict[_Subject, _Group]) -> None:
    """Under 电表, the two readings and 用电量 are one amount, though their items differ."""
    with_readings = [
        subject
        for subject, group in groups.items()
        if subject.item and group.keys() & {ColumnRole.CURRENT, ColumnRole.READING}
    ]
    for read in with_readings:
        for used, group in list(groups.items()):
            if group.keys().isdisjoint(READINGS) and _is_use_of(read, used):
                groups[used] = groups.pop(read) | group
                break


def _is_use_of(read: _Subject, used: _Subject) -> bool:
    meter = meter_of(read.item)
    use = meter_of(used.item)
    if use.kind is None or meter.kind not in (None, use.kind):
        return False
    return (used.span, use.place, use.tariff) == (read.span, meter.place, meter.tariff)
