"""Which columns together give one amount, such as two readings and a multiplier."""

from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.recipes.recipe import (
    AMOUNTS,
    FLOWS,
    QUANTITIES,
    READINGS,
    Amount,
    Kind,
    Role,
)
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.names import is_meter, meter_of
from cfp_import.ledgers.text.vocabulary import syntax

_OUTWARD = (Role.USED, Role.ISSUED, Role.ITEM, Role.AMOUNT)
_Groups = dict[tuple[str, Span | None], dict[Role, int]]


def amounts_of(draft: Draft) -> tuple[Amount, ...]:
    _first_reading(draft)
    found = _with_their_readings(grouped(draft))
    shared = found.get(("", None), {})
    others = [key for key in found if key != ("", None)]
    if shared.keys() & {Role.CURRENT, Role.READING} and len(others) == 1:
        # 上月读数, 本月读数 and 用电量 are of one meter.
        found = {others[0]: shared | found[others[0]]}
    elif shared.keys() == {Role.READING, Role.MULTIPLIER} and all(span for _, span in others):
        for key in others:
            found[key].setdefault(Role.MULTIPLIER, shared[Role.MULTIPLIER])
    elif list(shared) == [Role.MULTIPLIER] and others:
        kinds = {item: meter_of(item).kind for item, _ in others}
        for item, span in others:
            if len(set(kinds.values())) == 1 or kinds[item] is Kind.ELECTRICITY:
                found[item, span].setdefault(Role.MULTIPLIER, shared[Role.MULTIPLIER])
        shared.clear()
    elif shared.keys() & set(FLOWS):
        _whole_or_parts(draft, shared, [found[key] for key in others if _is_a_part(key[0])])

    amounts = []
    for (item, span), positions in found.items():
        # The days of a month are of whatever month the table is of.
        is_day = any(syntax("day").fullmatch(draft.header(p)) for p in positions.values())
        if positions:
            amounts.append(Amount(item, None if is_day else span, positions))
    return tuple(amounts)


def _first_reading(draft: Draft) -> None:
    """年初读数 before a column for each month is the first of a series, or is not needed."""
    monthly = {column.role for column in draft.columns.values() if column.span}
    for position in draft.positions(Role.PREVIOUS):
        if Role.READING in monthly and not draft.columns[position].span:
            draft.propose(position, Role.READING if monthly.isdisjoint(AMOUNTS) else Role.UNUSED)


def _is_a_part(item: str) -> bool:
    meter = meter_of(item)
    return not item or (is_meter(meter.place) and not meter.kind)


def _whole_or_parts(draft: Draft, whole: dict[Role, int], parts: list[dict[Role, int]]) -> None:
    """A plain amount beside its months, tariffs or departments is their sum, and one is read."""
    flows = [role for role in whole if role in FLOWS]
    is_chosen = any(whole[role] in draft.fixed for role in flows)
    for part in parts if is_chosen else ():
        for role in [role for role in part if part[role] not in draft.fixed]:
            draft.propose(part.pop(role), Role.UNUSED)
    roles_of_parts = {role for part in parts for role in part}
    if whole.keys().isdisjoint(AMOUNTS) and not roles_of_parts.isdisjoint(_OUTWARD):
        # What left the stock is what the parts state, and must not be worked out again.
        for role in whole.keys() & {Role.OPENING, Role.CLOSING}:
            draft.propose(whole.pop(role), Role.UNUSED)
    for role in flows if parts and not is_chosen else ():
        if role in roles_of_parts or (role in AMOUNTS and not roles_of_parts.isdisjoint(AMOUNTS)):
            draft.propose(whole.pop(role), Role.TOTAL)


def grouped(draft: Draft) -> _Groups:
    found: _Groups = {}
    for position in draft.positions(*QUANTITIES):
        column = draft.columns[position]
        found.setdefault((column.item, column.span), {})[column.role] = position
    return found


def _with_their_readings(found: _Groups) -> _Groups:
    """Under 电表, the two readings and 用电量 are one amount, though their items differ."""
    for item, span in [
        key
        for key, roles in found.items()
        if key[0] and roles.keys() & {Role.CURRENT, Role.READING}
    ]:
        read = meter_of(item)
        for other, when in list(found):
            used = meter_of(other)
            is_same = (when, used.place, used.tariff) == (span, read.place, read.tariff)
            is_use = used.kind and found[other, when].keys().isdisjoint(READINGS)
            if is_same and is_use and read.kind in (None, used.kind):
                found[other, when] = found.pop((item, span)) | found[other, when]
                break
    return found
