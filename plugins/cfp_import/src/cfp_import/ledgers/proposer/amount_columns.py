"""Choosing among like columns of figures, so that each amount is read from one of them."""

import collections
from collections.abc import Sequence

from cfp_import.ledgers.proof.relations import Form, Relation
from cfp_import.ledgers.proposer.amount_groups import grouped
from cfp_import.ledgers.proposer.column_draft import SAMPLED_ROWS, Draft
from cfp_import.ledgers.recipes.recipe import (
    AMOUNTS,
    FLOWS,
    QUANTITIES,
    Role,
)
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.units import measures, unit_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_RANKED = tuple(role for role in AMOUNTS if role is not Role.WEIGHT)
_NOT_COUNTED = (Role.OPENING, Role.CLOSING, Role.SOLD, Role.GROSS, Role.TARE)


def one_amount_each(draft: Draft, relations: Sequence[Relation]) -> None:
    _net_weight(draft)
    rivals = collections.defaultdict(list)
    for position in draft.positions(*QUANTITIES):
        column = draft.columns[position]
        rivals[column.role, column.item, column.span].append(position)
    for positions in rivals.values():
        if len(positions) > 1 and not _is_count_and_weight(draft, positions):
            _choose(draft, positions, relations)
    for group in grouped(draft).values():
        _drop_lesser(draft, group, relations)
    _weight_or_count(draft, relations)
    _pair_unit(draft)
    _further_issues(draft, relations)

    timed = [(p, c) for p, c in draft.columns.items() if c.span and c.role in FLOWS]
    spans = {column.span for _, column in timed if column.span}
    if len(spans) > 2 and len({span.first for span in spans}) == 1:
        # Each column is the year so far, so the last holds all the others.
        for position, column in timed:
            if column.span != max(spans):
                draft.propose(position, Role.UNUSED)
        return
    for position, whole in timed:
        if any(whole.item == part.item and _contains(whole.span, part.span) for _, part in timed):
            draft.propose(position, Role.TOTAL)


def _further_issues(draft: Draft, relations: Sequence[Relation]) -> None:
    """补料 beside 领料 is more of the item, unless the amount that is read already holds it."""
    amounts = draft.positions(*AMOUNTS)
    if len(amounts) != 1 or draft.columns[amounts[0]].role is not Role.ISSUED:
        return
    if mentions("headers.net_use", draft.header(amounts[0])):
        return
    held = {p for r in relations if r.form is Form.SUM and r.result in amounts for p in r.operands}
    for position in draft.positions(Role.UNKNOWN):
        if position not in held and mentions("headers.reissued", draft.header(position)):
            draft.propose(position, Role.REISSUED)
            return


def _net_weight(draft: Draft) -> None:
    """A gross weight is never the amount where there is a tare."""
    gross = draft.positions(Role.GROSS)
    others = draft.positions(*AMOUNTS)
    has_tare = bool(draft.positions(Role.TARE))
    for position in draft.positions(Role.WEIGHT):
        if gross and not draft.columns[position].unit:
            draft.give_unit(position, draft.columns[gross[0]].unit)
    if gross and has_tare and not draft.positions(Role.WEIGHT):
        # A count of bags or of trips beside the two weighings is no rival to their difference.
        is_chosen = not draft.fixed.isdisjoint(others)
        masses = [p for p in others if measures(draft.columns[p].unit, "kg") or is_chosen]
        if not masses:
            for position in others:
                draft.propose(position, Role.UNUSED)
            return
    for position in draft.positions(Role.GROSS, Role.TARE):
        is_alone = position in gross and not others
        draft.propose(position, Role.WEIGHT if is_alone else Role.UNUSED)


def _is_count_and_weight(draft: Draft, positions: Sequence[int]) -> bool:
    """产量(只) beside 产量(t) is one amount, with its weight."""
    masses = [p for p in positions if measures(draft.columns[p].unit, "kg")]
    counts = [p for p in positions if measures(draft.columns[p].unit, "pcs")]
    if (len(positions), len(masses), len(counts)) != (2, 1, 1) or masses[0] in draft.fixed:
        return False
    draft.fix(masses[0], Role.WEIGHT, draft.columns[masses[0]].item)
    return True


def _choose(draft: Draft, positions: Sequence[int], relations: Sequence[Relation]) -> None:
    by_base = _base_is_mass(draft)
    priced = _priced(draft, relations)

    def rank(position: int) -> tuple[bool, ...]:
        column = draft.columns[position]
        is_base = mentions("headers.base_unit", column.header)
        return (
            position not in draft.fixed,
            draft.is_all_zero(position),
            column.header.lower() == "amount" and not column.unit,
            mentions("headers.second_unit", column.header),
            not (by_base and is_base),
            is_base or mentions("headers.entry_unit", column.header),
            mentions("headers.standard_coal", column.unit) or "/" in column.unit,
            position not in priced,
            not mentions("headers.net", column.header),
            not mentions("headers.settled", column.header),
        )

    ranks = {position: rank(position) for position in positions}
    best = [position for position in positions if ranks[position] == min(ranks.values())]
    if len(best) > 1 and draft.fixed.issuperset(best):
        first, second = map(draft.header, best[:2])
        raise words.refusal("asking.two_amounts", draft.table.at, header=first, other=second)
    is_one_figure = any(
        r.form is Form.PROPORTION and set(r.positions) == set(best) for r in relations
    )
    is_one_figure |= len({tuple(draft.values[position]) for position in best}) == 1
    has_amount = bool(draft.positions(*AMOUNTS))
    role = draft.columns[best[0]].role
    is_idle = has_amount and (role in _NOT_COUNTED or draft.is_all_zero(best[0]))
    if is_one_figure or is_idle:
        best = best[:1]
    for position in positions:
        if position not in best:
            draft.propose(position, Role.UNUSED)
    if len(best) > 1:
        draft.rivals.append(best)


def _priced(draft: Draft, relations: Sequence[Relation]) -> set[int]:
    """The columns that the table's money or its balance is worked out from."""
    return {
        position
        for relation in relations
        if relation.form in (Form.PRODUCT, Form.RUNNING, Form.BALANCE)
        and draft.columns[relation.result].role in (Role.MONEY, Role.CLOSING)
        for position in relation.positions
    }


def _base_is_mass(draft: Draft) -> bool:
    """Whether the base unit gives kilograms where the other unit gives drums."""
    positions = draft.positions(Role.UNIT)
    masses = {True: 0, False: 0}
    for number in draft.table.body[:SAMPLED_ROWS] if len(positions) > 1 else ():
        cells = draft.table.sheet.rows[number]
        for position in positions:
            if position < len(cells) and measures(tidy(cells[position]), "kg"):
                masses[mentions("headers.base_unit", draft.header(position))] += 1
    return masses[True] > masses[False]


def _drop_lesser(draft: Draft, group: dict[Role, int], relations: Sequence[Relation]) -> None:
    """实际耗用 is net of 领用 and 退料, and 实发数量 is surer than 数量."""
    roles = [role for role in _RANKED if role in group]
    if not roles or group.keys() & {Role.CURRENT, Role.READING}:
        return
    if Role.PRODUCED in roles[1:] and Role.CLOSING in group:
        # In a summary of all stock, some items are issued and others are made.
        roles.remove(Role.PRODUCED)
    chosen = [group[role] for role in roles if group[role] in draft.fixed]
    if len(chosen) > 1:
        first, second = map(draft.header, chosen[:2])
        raise words.refusal("asking.two_amounts", draft.table.at, header=first, other=second)

    is_of_products = not draft.positions(Role.NAME) or mentions(
        "titles.outputs", draft.table.description
    )

    def rank(role: Role) -> tuple[bool, ...]:
        is_output = is_of_products and role is Role.PRODUCED
        return group[role] not in draft.fixed, draft.is_all_zero(group[role]), not is_output

    best = min(roles, key=rank)
    for role in roles:
        if role is not best:
            draft.propose(group[role], Role.UNUSED)
    is_net = Role.ISSUED in group or mentions("headers.net_use", draft.header(group[best]))
    if best is Role.USED and is_net and Role.RETURNED in group:
        draft.propose(group[Role.RETURNED], Role.UNUSED)
    if best is Role.AMOUNT and Role.RECEIVED in group and Role.CLOSING not in group:
        _choose(draft, [group[Role.RECEIVED], group[Role.AMOUNT]], relations)


def _weight_or_count(draft: Draft, relations: Sequence[Relation]) -> None:
    """Beside a count, 重量 may be that of one piece or of the line."""
    counts = [
        p for p in draft.positions(*FLOWS) if draft.columns[p].role not in (Role.WEIGHT, Role.RATE)
    ]
    products = [relation for relation in relations if relation.form is Form.PRODUCT]
    for position in draft.positions(Role.WEIGHT) if counts else ():
        unit = unit_of(draft.columns[position].unit)
        is_whole = (
            mentions("headers.whole_line", draft.header(position))
            or (unit and unit.scale >= 1000)
            or draft.positions(Role.DATE, Role.MONTH)
            or position in _priced(draft, relations)
            or any(relation.result == position for relation in products)
        )
        if not unit:
            draft.propose(position, Role.UNUSED)
        elif not is_whole and position not in draft.fixed:
            draft.open[position] = "asking.weight"


def _pair_unit(draft: Draft) -> None:
    """Of several columns of units, the one that goes with the amount."""
    units = draft.positions(Role.UNIT)
    amounts = draft.positions(*AMOUNTS) or draft.positions(*FLOWS)
    if len(units) < 2 or not amounts:
        return

    def flavour(position: int) -> list[bool]:
        keys = ("headers.base_unit", "headers.entry_unit", "headers.second_unit")
        return [mentions(key, draft.header(position)) for key in keys]

    fitting = (
        [position for position in units if position in draft.fixed]
        or [position for position in units if flavour(position) == flavour(amounts[0])]
        or [position for position in units if flavour(position)[0]]
        or units
    )
    if len({tuple(draft.values[position]) for position in fitting}) == 1:
        fitting = fitting[:1]
    for position in units:
        if position not in fitting:
            draft.propose(position, Role.UNUSED)
    if len(fitting) > 1:
        draft.rivals.append(fitting)


def _contains(whole: Span | None, part: Span | None) -> bool:
    if whole is None or part is None:
        return False
    outer = whole.within(part)
    inner = part.within(whole)
    return outer != inner and outer.holds(inner)
