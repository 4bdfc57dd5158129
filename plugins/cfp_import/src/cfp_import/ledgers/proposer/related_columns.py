"""The roles of the columns of figures, from the arithmetic that binds them."""

from collections.abc import Sequence

from cfp_import.ledgers.proof.relations import Relation, RelationForm
from cfp_import.ledgers.proposer.allowances import keep_amount_after_allowances
from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.proposer.figure_columns import is_nondescript
from cfp_import.ledgers.recipes.recipe import FlowKind
from cfp_import.ledgers.recipes.roles import AMOUNTS, FLOWS, QUANTITIES, ColumnRole
from cfp_import.ledgers.text.names import is_meter, meter_of
from cfp_import.ledgers.text.vocabulary import mentions


def roles_by_balance(draft: ColumnDraft, relations: Sequence[Relation]) -> None:
    """A balance of stock says which column is which, where their headers say it only in part."""
    for relation in relations:
        roles = _roles_in(draft, relation)
        if (
            ColumnRole.CLOSING not in roles.values()
            or draft.role(relation.result) is not ColumnRole.CLOSING
        ):
            continue
        columns = {position: draft.columns[position] for position in roles}
        is_grouped = len({column.item for column in columns.values()}) == 1
        are_figures = all(
            column.role in (*QUANTITIES, ColumnRole.UNKNOWN) for column in columns.values()
        )
        if is_grouped or not are_figures:
            continue
        differing = [p for p, column in columns.items() if not _is_alike(column.role, roles[p])]
        are_unsure = all(columns[p].item and p not in draft.fixed for p in differing)
        rivals = set(draft.positions(*roles.values())).difference(roles)
        has_plain_rival = any(not draft.columns[position].item for position in rivals)
        if are_unsure and not has_plain_rival:
            for position, column in columns.items():
                role = roles[position] if position in differing else column.role
                draft.propose(position, role, item="")


def _is_alike(one: ColumnRole, other: ColumnRole) -> bool:
    outward = {ColumnRole.USED, ColumnRole.ISSUED, ColumnRole.SOLD}
    inward = {ColumnRole.RECEIVED, ColumnRole.PRODUCED}
    return one is other or {one, other} <= outward or {one, other} <= inward


def roles_by_arithmetic(draft: ColumnDraft, relations: Sequence[Relation]) -> None:
    """Give unknown columns the roles that their relations leave them, and count no sum twice."""
    for relation in relations:
        _complete_roles(draft, relation)
    for relation in relations:
        keep_amount_after_allowances(draft, relation)
        _count_once(draft, relation)
        _share_unit(draft, relation)
    _drop_readings_of_another(draft, relations)
    if draft.has_plain(*AMOUNTS):
        # Beside a known amount, a column that the arithmetic explains need not be asked about.
        explained = {position for relation in relations for position in relation.positions}
        for position in explained.intersection(draft.open):
            if not draft.columns[position].span and not draft.columns[position].unit:
                draft.propose(position, ColumnRole.UNKNOWN)


def _complete_roles(draft: ColumnDraft, relation: Relation) -> None:
    """Name a relation's free columns, if its others fit and no further column has their roles."""
    roles = _roles_in(draft, relation)
    free = [position for position in roles if _is_free(draft, position)]
    known = [position for position in roles if position not in free]
    has_items = any(draft.role(position) is ColumnRole.ITEM for position in roles)
    if has_items and relation.form is RelationForm.BALANCE and not known:
        # Two inputs may as well weigh what two outputs do.
        return
    is_consistent = all(_is_alike(draft.role(position), roles[position]) for position in known)
    taken = {column.role for position, column in draft.columns.items() if position not in roles}
    if is_consistent and taken.isdisjoint(set(roles.values()) - {ColumnRole.MONEY}):
        for position in free:
            draft.propose(position, roles[position])


def _is_free(draft: ColumnDraft, position: int) -> bool:
    """Whether nothing but its standing among figures speaks for the role that it has."""
    if position in draft.fixed:
        return False
    column = draft.columns[position]
    return column.role is ColumnRole.UNKNOWN or (
        column.role is ColumnRole.ITEM and is_nondescript(column)
    )


def _roles_in(draft: ColumnDraft, relation: Relation) -> dict[int, ColumnRole]:
    """What each column of a relation would be, if it is the usual one of its form."""
    return dict(zip(relation.positions, _usual_roles(draft, relation), strict=False))


def _usual_roles(draft: ColumnDraft, relation: Relation) -> Sequence[ColumnRole]:
    """In the order of the relation's positions. Empty where its form has no usual meaning."""
    result = draft.role(relation.result)
    if relation.is_plain_balance:
        return ColumnRole.CLOSING, ColumnRole.OPENING, ColumnRole.RECEIVED, ColumnRole.ISSUED
    if relation.form is RelationForm.READINGS:
        return ColumnRole.USED, ColumnRole.CURRENT, ColumnRole.PREVIOUS, ColumnRole.MULTIPLIER
    if relation.form is RelationForm.RUNNING:
        if relation.minus:
            return ColumnRole.CLOSING, ColumnRole.RECEIVED, ColumnRole.ISSUED
        is_signed = any("-" in str(cell) for cell in draft.values[relation.plus[0]])
        if result is ColumnRole.CLOSING and is_signed:
            return ColumnRole.CLOSING, ColumnRole.AMOUNT
    if (
        relation.form is RelationForm.PRODUCT
        and result is ColumnRole.MONEY
        and not draft.positions(*AMOUNTS)
    ):
        first, second = map(draft.role, relation.operands)
        if first is ColumnRole.MONEY:
            return ColumnRole.MONEY, ColumnRole.MONEY, ColumnRole.AMOUNT
        if second is ColumnRole.MONEY:
            return ColumnRole.MONEY, ColumnRole.AMOUNT, ColumnRole.MONEY
    return ()


def _count_once(draft: ColumnDraft, relation: Relation) -> None:
    """A column that is worked out from others is not added to them."""
    columns = [draft.columns[position] for position in relation.positions]
    result = columns[0]
    are_items = all(column.role is ColumnRole.ITEM for column in columns)
    if (
        relation.form is RelationForm.RUNNING
        and not relation.minus
        and result.role is ColumnRole.ITEM
    ):
        draft.propose(relation.result, ColumnRole.UNUSED)
    elif relation.form is RelationForm.PRODUCT and result.role is ColumnRole.TOTAL and result.unit:
        # Bags, what one holds, and the amount.
        if not any(column.role is ColumnRole.MONEY for column in columns):
            draft.propose(relation.result, ColumnRole.AMOUNT)
            draft.drop(relation.operands)
    elif relation.form is RelationForm.SUM and result.role is ColumnRole.TOTAL:
        if not draft.positions(*QUANTITIES) and draft.open.keys() >= set(relation.operands):
            # Whatever the parts are, such as shifts, their total is the amount.
            draft.propose(relation.result, ColumnRole.AMOUNT)
    elif relation.form is RelationForm.SUM and are_items and len({c.unit for c in columns}) == 1:
        # Meters are sorted out later by their names, and what goes in may equal what comes out.
        is_meters = any(meter_of(c.item).kind or is_meter(c.item) for c in columns)
        has_waste = any(mentions("headers.waste", column.item) for column in columns)
        if not is_meters and not has_waste:
            draft.propose(relation.result, ColumnRole.TOTAL)


def _share_unit(draft: ColumnDraft, relation: Relation) -> None:
    """Figures that add up are in one unit, though only one header states it."""
    if relation.form not in (
        RelationForm.SUM,
        RelationForm.BALANCE,
        RelationForm.RUNNING,
    ) or draft.positions(ColumnRole.UNIT):
        return
    columns = [draft.columns[position] for position in relation.positions]
    units = {column.unit for column in columns} - {""}
    if len(units) == 1 and all(column.role in (*FLOWS, ColumnRole.TOTAL) for column in columns):
        for position in relation.positions:
            draft.give_unit(position, min(units))


def _drop_readings_of_another(draft: ColumnDraft, relations: Sequence[Relation]) -> None:
    """Readings may give a column that is not the use, such as gas before it is corrected."""
    readings = set(draft.positions(ColumnRole.PREVIOUS, ColumnRole.CURRENT))
    uses = draft.positions(ColumnRole.USED)
    if len(readings) != 2 or len(uses) != 1:
        return
    (use,) = uses
    bound_to_readings: set[int] = set()
    for relation in relations:
        if relation.form in (RelationForm.SUM, RelationForm.READINGS) and readings < set(
            relation.positions
        ):
            bound_to_readings.update(relation.positions)
    if bound_to_readings and use not in bound_to_readings:
        if not draft.columns[use].unit and meter_of(draft.header(use)).kind is FlowKind.ELECTRICITY:
            draft.give_unit(use, "kWh")
        draft.drop((*readings, *draft.positions(ColumnRole.MULTIPLIER)))
