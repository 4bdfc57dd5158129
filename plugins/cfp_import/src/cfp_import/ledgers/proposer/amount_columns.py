"""Choosing among like columns of figures, so that each amount is read from one of them."""

import collections
import itertools
from collections.abc import Sequence

from cfp_import.ledgers.proof.relations import Relation, RelationForm
from cfp_import.ledgers.proposer.amount_groups import group_columns
from cfp_import.ledgers.proposer.column_draft import SAMPLED_ROWS, ColumnDraft, ColumnQuestion
from cfp_import.ledgers.proposer.running_totals import are_running_totals
from cfp_import.ledgers.recipes.roles import AMOUNTS, FLOWS, QUANTITIES, ColumnRole
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.dates import Span
from cfp_import.ledgers.text.units import is_unit_like, unit_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_RANKED = tuple(role for role in AMOUNTS if role is not ColumnRole.WEIGHT)
_NOT_COUNTED = (
    ColumnRole.OPENING,
    ColumnRole.CLOSING,
    ColumnRole.SOLD,
    ColumnRole.GROSS,
    ColumnRole.TARE,
)
_TONNE = 1000
"""In kg. No single piece is weighed in tonnes."""


def keep_one_column_per_amount(draft: ColumnDraft, relations: Sequence[Relation]) -> None:
    """Drop each column that gives again what another does, or leave the two to be asked about."""
    _net_weight(draft)
    alike = collections.defaultdict(list)
    for position in draft.positions(*QUANTITIES):
        column = draft.columns[position]
        alike[column.role, column.item, column.span].append(position)
    for positions in alike.values():
        if len(positions) > 1 and not _pair_count_and_weight(draft, positions):
            _choose(draft, positions, relations)
    for group in group_columns(draft).values():
        _drop_lesser(draft, group, relations)
    _weight_or_count(draft, relations)
    _pair_unit(draft)
    _further_issues(draft, relations)
    _longer_times(draft)


def _longer_times(draft: ColumnDraft) -> None:
    """A column for a quarter or for the year so far holds those of its months."""
    columns = {position: draft.columns[position] for position in draft.positions(*FLOWS)}
    spans = {position: column.span for position, column in columns.items() if column.span}
    if are_running_totals(set(spans.values())):
        longest = max(spans.values())
        draft.drop(position for position, span in spans.items() if span != longest)
        return
    for whole, part in itertools.permutations(spans, 2):
        if columns[whole].item == columns[part].item and _contains(spans[whole], spans[part]):
            draft.propose(whole, ColumnRole.TOTAL)


def _further_issues(draft: ColumnDraft, relations: Sequence[Relation]) -> None:
    """补料 beside 领料 is more of the item, unless the amount that is read already holds it."""
    amounts = draft.positions(*AMOUNTS)
    if len(amounts) != 1:
        return
    (amount,) = amounts
    if draft.role(amount) is not ColumnRole.ISSUED or mentions(
        "headers.net_use", draft.header(amount)
    ):
        return
    parts: set[int] = set()
    for relation in relations:
        if relation.form is RelationForm.SUM and relation.result == amount:
            parts.update(relation.operands)
    for position in draft.positions(ColumnRole.UNKNOWN):
        if position not in parts and mentions("headers.reissued", draft.header(position)):
            draft.propose(position, ColumnRole.REISSUED)
            return


def _net_weight(draft: ColumnDraft) -> None:
    """A gross weight is never the amount where there is a tare."""
    gross = draft.positions(ColumnRole.GROSS)
    amounts = draft.positions(*AMOUNTS)
    for position in draft.positions(ColumnRole.WEIGHT):
        if gross and not draft.columns[position].unit:
            draft.give_unit(position, draft.columns[gross[0]].unit)
    # A count of bags or of trips beside the two weighings is no rival to their difference.
    has_rival = (
        draft.positions(ColumnRole.WEIGHT)
        or _in_unit_like(draft, amounts, "kg")
        or draft.fixed.intersection(amounts)
    )
    if gross and draft.positions(ColumnRole.TARE) and not has_rival:
        draft.drop(amounts)
        return
    draft.drop(draft.positions(ColumnRole.TARE))
    role = ColumnRole.UNUSED if amounts else ColumnRole.WEIGHT
    for position in gross:
        draft.propose(position, role)


def _in_unit_like(draft: ColumnDraft, positions: Sequence[int], like: str) -> list[int]:
    return [position for position in positions if is_unit_like(draft.columns[position].unit, like)]


def _pair_count_and_weight(draft: ColumnDraft, positions: Sequence[int]) -> bool:
    """产量(只) beside 产量(t) is one amount, with its weight. Return whether these are such."""
    masses = _in_unit_like(draft, positions, "kg")
    counts = _in_unit_like(draft, positions, "pcs")
    if len(positions) != 2 or not masses or not counts or masses[0] in draft.fixed:
        return False
    draft.fix(masses[0], ColumnRole.WEIGHT, draft.columns[masses[0]].item)
    return True


def _choose(draft: ColumnDraft, positions: Sequence[int], relations: Sequence[Relation]) -> None:
    """Keep the best of some like columns. Several that are as good become rivals."""
    prefers_base_unit = _base_is_mass(draft)
    in_arithmetic = _bound_to_money_or_stock(draft, relations)

    def drawbacks(position: int) -> tuple[bool, ...]:
        """The gravest is first."""
        column = draft.columns[position]
        is_base = mentions("headers.base_unit", column.header)
        return (
            position not in draft.fixed,
            draft.is_all_zero(position),
            # In English, a bare "Amount" is usually money.
            column.header.lower() == "amount" and not column.unit,
            mentions("headers.second_unit", column.header),
            not (prefers_base_unit and is_base),
            is_base or mentions("headers.entry_unit", column.header),
            mentions("headers.standard_coal", column.unit) or "/" in column.unit,
            position not in in_arithmetic,
            not mentions("headers.net", column.header),
            not mentions("headers.settled", column.header),
        )

    ranks = {position: drawbacks(position) for position in positions}
    best = [position for position in positions if ranks[position] == min(ranks.values())]
    if draft.fixed.issuperset(best):
        _refuse_several(draft, best)
    is_one_figure = draft.are_copies(best) or any(
        relation.form is RelationForm.PROPORTION and set(relation.positions) == set(best)
        for relation in relations
    )
    is_idle = draft.role(best[0]) in _NOT_COUNTED or draft.is_all_zero(best[0])
    if is_one_figure or (is_idle and draft.positions(*AMOUNTS)):
        best = best[:1]
    draft.drop(position for position in positions if position not in best)
    if len(best) > 1:
        draft.rivals.append(best)


def _refuse_several(draft: ColumnDraft, chosen: Sequence[int]) -> None:
    """The user cannot have chosen two columns for one amount."""
    if len(chosen) > 1:
        first, second = map(draft.header, chosen[:2])
        raise words.refusal("asking.two_amounts", draft.table.at, header=first, other=second)


def _bound_to_money_or_stock(draft: ColumnDraft, relations: Sequence[Relation]) -> set[int]:
    """The columns that the table's money or its balance is worked out from."""
    positions: set[int] = set()
    for relation in relations:
        is_telling = relation.form in (
            RelationForm.PRODUCT,
            RelationForm.RUNNING,
            RelationForm.BALANCE,
        )
        if is_telling and draft.role(relation.result) in (ColumnRole.MONEY, ColumnRole.CLOSING):
            positions.update(relation.positions)
    return positions


def _base_is_mass(draft: ColumnDraft) -> bool:
    """Whether the base unit gives kilograms where the other unit gives drums."""
    positions = draft.positions(ColumnRole.UNIT)
    if len(positions) < 2:
        return False
    in_base_unit = 0
    in_other_units = 0
    for position in positions:
        cells = draft.table.cells_at(position, draft.table.body[:SAMPLED_ROWS])
        masses = sum(is_unit_like(tidy(cell), "kg") for cell in cells)
        if mentions("headers.base_unit", draft.header(position)):
            in_base_unit += masses
        else:
            in_other_units += masses
    return in_base_unit > in_other_units


def _drop_lesser(
    draft: ColumnDraft, group: dict[ColumnRole, int], relations: Sequence[Relation]
) -> None:
    """实际耗用 is net of 领用 and 退料, and 实发数量 is surer than 数量."""
    roles = [role for role in _RANKED if role in group]
    if not roles or group.keys() & {ColumnRole.CURRENT, ColumnRole.READING}:
        return
    if ColumnRole.PRODUCED in roles[1:] and ColumnRole.CLOSING in group:
        # In a summary of all stock, some items are issued and others are made.
        roles.remove(ColumnRole.PRODUCED)
    _refuse_several(draft, [group[role] for role in roles if group[role] in draft.fixed])

    is_titled_as_output = mentions("titles.outputs", draft.table.description)
    is_of_products = is_titled_as_output or not draft.positions(ColumnRole.NAME)

    def drawbacks(role: ColumnRole) -> tuple[bool, ...]:
        is_output = is_of_products and role is ColumnRole.PRODUCED
        return group[role] not in draft.fixed, draft.is_all_zero(group[role]), not is_output

    best = min(roles, key=drawbacks)
    draft.drop(group[role] for role in roles if role is not best)
    is_net = ColumnRole.ISSUED in group or mentions("headers.net_use", draft.header(group[best]))
    if best is ColumnRole.USED and is_net and ColumnRole.RETURNED in group:
        draft.propose(group[ColumnRole.RETURNED], ColumnRole.UNUSED)
    if (
        best is ColumnRole.AMOUNT
        and ColumnRole.RECEIVED in group
        and ColumnRole.CLOSING not in group
    ):
        _choose(draft, [group[ColumnRole.RECEIVED], group[ColumnRole.AMOUNT]], relations)


def _weight_or_count(draft: ColumnDraft, relations: Sequence[Relation]) -> None:
    """Beside a count, 重量 may be that of one piece or of the line."""
    if not draft.positions(
        *(role for role in FLOWS if role not in (ColumnRole.WEIGHT, ColumnRole.RATE))
    ):
        return
    products = {relation.result for relation in relations if relation.form is RelationForm.PRODUCT}
    for position in draft.positions(ColumnRole.WEIGHT):
        unit = unit_of(draft.columns[position].unit)
        if unit is None:
            draft.propose(position, ColumnRole.UNUSED)
            continue
        is_of_whole_line = (
            mentions("headers.whole_line", draft.header(position))
            or unit.scale >= _TONNE
            or draft.positions(ColumnRole.DATE, ColumnRole.MONTH)
            or position in _bound_to_money_or_stock(draft, relations)
            or position in products
        )
        if not is_of_whole_line and position not in draft.fixed:
            draft.open[position] = ColumnQuestion.PIECE_OR_LINE


def _pair_unit(draft: ColumnDraft) -> None:
    """Of several columns of units, keep the one that goes with the amount."""
    units = draft.positions(ColumnRole.UNIT)
    amounts = draft.positions(*AMOUNTS) or draft.positions(*FLOWS)
    if len(units) < 2 or not amounts:
        return

    def sorts_of_unit(position: int) -> set[str]:
        terms = ("headers.base_unit", "headers.entry_unit", "headers.second_unit")
        return {term for term in terms if mentions(term, draft.header(position))}

    fitting = (
        [position for position in units if position in draft.fixed]
        or [position for position in units if sorts_of_unit(position) == sorts_of_unit(amounts[0])]
        or [position for position in units if "headers.base_unit" in sorts_of_unit(position)]
        or units
    )
    if draft.are_copies(fitting):
        fitting = fitting[:1]
    draft.drop(position for position in units if position not in fitting)
    if len(fitting) > 1:
        draft.rivals.append(fitting)


def _contains(whole: Span, part: Span) -> bool:
    """Either may lack its year, and then takes the other's."""
    outer = whole.within(part)
    inner = part.within(whole)
    return outer != inner and outer.holds(inner)
