"""The roles of the columns of figures, from the arithmetic that binds them."""

from collections.abc import Sequence

from cfp_import.ledgers.proof.relations import Form, Relation
from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.recipes.recipe import AMOUNTS, FLOWS, QUANTITIES, Kind, Role
from cfp_import.ledgers.text.names import is_meter, meter_of
from cfp_import.ledgers.text.vocabulary import mentions


def by_balance(draft: Draft, relations: Sequence[Relation]) -> None:
    """A balance of stock says which column is which, where their headers say it only in part."""
    for relation in relations:
        roles = _roles_in(draft, relation)
        if Role.CLOSING not in roles.values():
            continue
        columns = {position: draft.columns[position] for position in roles}
        items = {column.item for column in columns.values()}
        if len(items) == 1 or any(
            c.role not in (*QUANTITIES, Role.UNKNOWN) for c in columns.values()
        ):
            continue
        agreeing = [p for p, column in columns.items() if _is_alike(column.role, roles[p])]
        rivals = set(draft.positions(*roles.values())).difference(roles)
        has_plain = any(not draft.columns[position].item for position in rivals)
        are_unsure = all(columns[p].item and p not in draft.fixed for p in roles.keys() - agreeing)
        if columns[relation.result].role is Role.CLOSING and are_unsure and not has_plain:
            for position, role in roles.items():
                draft.propose(position, columns[position].role if position in agreeing else role)


def _is_alike(one: Role, other: Role) -> bool:
    outward = {Role.USED, Role.ISSUED, Role.SOLD}
    inward = {Role.RECEIVED, Role.PRODUCED}
    return one is other or {one, other} <= outward or {one, other} <= inward


def by_arithmetic(draft: Draft, relations: Sequence[Relation]) -> None:
    """Give an unknown column the role that its place in a relation leaves it."""
    for relation in relations:
        roles = _roles_in(draft, relation)
        known = [
            (draft.columns[p].role, role) for p, role in roles.items() if not _is_free(draft, p)
        ]
        is_consistent = all(_is_alike(own, role) for own, role in known)
        taken = {column.role for p, column in draft.columns.items() if p not in roles}
        has_items = any(draft.columns[position].role is Role.ITEM for position in roles)
        if has_items and relation.form is Form.BALANCE and not known:
            # Two inputs may as well weigh what two outputs do.
            continue
        if is_consistent and taken.isdisjoint(set(roles.values()) - {Role.MONEY}):
            for position, role in roles.items():
                if _is_free(draft, position):
                    draft.propose(position, role)

    for relation in relations:
        _count_once(draft, relation)
        _share_unit(draft, relation)
    _drop_readings_of_another(draft, relations)
    if any(not draft.columns[position].item for position in draft.positions(*AMOUNTS)):
        explained = {position for relation in relations for position in relation.positions}
        for position in explained.intersection(draft.open):
            if not draft.columns[position].span and not draft.columns[position].unit:
                draft.propose(position, Role.UNKNOWN)


def _is_free(draft: Draft, position: int) -> bool:
    """Whether nothing but its standing among figures speaks for the role that it has."""
    column = draft.columns[position]
    meter = meter_of(column.item)
    is_nameless = not (column.unit or column.span or meter.kind or is_meter(meter.place))
    is_unknown = column.role is Role.UNKNOWN or (column.role is Role.ITEM and is_nameless)
    return is_unknown and position not in draft.fixed


def _roles_in(draft: Draft, relation: Relation) -> dict[int, Role]:
    """What each column of a relation would be, if it is the usual one of its form."""
    result = draft.columns[relation.result].role
    has_amount = bool(draft.positions(*AMOUNTS))
    roles: Sequence[Role] = ()
    if relation.form is Form.BALANCE and len(relation.operands) == 3:
        roles = (Role.CLOSING, Role.OPENING, Role.RECEIVED, Role.ISSUED)
    elif relation.form is Form.RUNNING and relation.minus:
        roles = (Role.CLOSING, Role.RECEIVED, Role.ISSUED)
    elif relation.form is Form.RUNNING and result is Role.CLOSING:
        is_signed = any("-" in str(cell) for cell in draft.values[relation.plus[0]])
        roles = (Role.CLOSING, Role.AMOUNT) if is_signed else ()
    elif relation.form is Form.READINGS:
        roles = (Role.USED, Role.CURRENT, Role.PREVIOUS, Role.MULTIPLIER)
    elif relation.form is Form.PRODUCT and result is Role.MONEY and not has_amount:
        is_price_first = draft.columns[relation.plus[0]].role is Role.MONEY
        if any(draft.columns[position].role is Role.MONEY for position in relation.operands):
            operands = (Role.MONEY, Role.AMOUNT) if is_price_first else (Role.AMOUNT, Role.MONEY)
            roles = (Role.MONEY, *operands)
    return dict(zip(relation.positions, roles, strict=False))


def _count_once(draft: Draft, relation: Relation) -> None:
    """A column that is worked out from others is not added to them."""
    columns = [draft.columns[position] for position in relation.positions]
    result = columns[0]
    are_items = all(column.role is Role.ITEM for column in columns)
    if relation.form is Form.RUNNING and not relation.minus and result.role is Role.ITEM:
        draft.propose(relation.result, Role.UNUSED)
    elif relation.form is Form.PRODUCT and result.role is Role.TOTAL and result.unit:
        # Bags, what one holds, and the amount.
        if not any(column.role is Role.MONEY for column in columns):
            draft.propose(relation.result, Role.AMOUNT)
            for position in relation.operands:
                draft.propose(position, Role.UNUSED)
    elif relation.form is Form.SUM and result.role is Role.TOTAL:
        if not draft.positions(*QUANTITIES) and draft.open.keys() >= set(relation.operands):
            # Whatever the parts are, such as shifts, their total is the amount.
            draft.propose(relation.result, Role.AMOUNT)
    elif relation.form is Form.SUM and are_items and len({c.unit for c in columns}) == 1:
        # Meters are settled with their names, and what goes in may equal what comes out.
        is_meters = any(meter_of(c.item).kind or is_meter(c.item) for c in columns)
        has_waste = any(mentions("headers.waste", column.item) for column in columns)
        if not is_meters and not has_waste:
            draft.propose(relation.result, Role.TOTAL)


def _share_unit(draft: Draft, relation: Relation) -> None:
    """Figures that add up are in one unit, though only one header states it."""
    if relation.form not in (Form.SUM, Form.BALANCE, Form.RUNNING) or draft.positions(Role.UNIT):
        return
    columns = [draft.columns[position] for position in relation.positions]
    units = {column.unit for column in columns} - {""}
    if len(units) == 1 and all(column.role in (*FLOWS, Role.TOTAL) for column in columns):
        for position in relation.positions:
            draft.give_unit(position, min(units))


def _drop_readings_of_another(draft: Draft, relations: Sequence[Relation]) -> None:
    """Readings may give a column that is not the use, such as gas before it is corrected."""
    readings = set(draft.positions(Role.PREVIOUS, Role.CURRENT))
    uses = draft.positions(Role.USED)
    if len(readings) != 2 or len(uses) != 1:
        return
    given = {
        position
        for relation in relations
        if relation.form in (Form.SUM, Form.READINGS) and readings < set(relation.positions)
        for position in relation.positions
    }
    if given and uses[0] not in given:
        use = draft.columns[uses[0]]
        if not use.unit and meter_of(use.header).kind is Kind.ELECTRICITY:
            draft.give_unit(uses[0], "kWh")
        for position in (*readings, *draft.positions(Role.MULTIPLIER)):
            draft.propose(position, Role.UNUSED)
