"""Whatever had to be assumed in reading a table. Any one of these keeps it from being proved."""

import collections
from collections.abc import Iterator, Sequence

from cfp.sector import Phrase, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import Fate, Source, Tally, Target
from cfp_import.ledgers.proof.relations import Form, Outcome, Relation
from cfp_import.ledgers.proposer.line_rules import is_known_status
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.proposer.proposal import Proposal
from cfp_import.ledgers.recipes.choices import Decisions
from cfp_import.ledgers.recipes.known_layouts import header_key
from cfp_import.ledgers.recipes.recipe import QUANTITIES, Effect, Holds, Kind, Role
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import DASHES, ranges, tidy
from cfp_import.ledgers.text.vocabulary import mentions, spells
from cfp_import.translations import words

_OF_CORRECTIONS = ("headers.adjustment", "headers.in_no_amount", "headers.other_use")
_DIRECTED = (Role.ISSUED, Role.REISSUED, Role.USED, Role.PRODUCED, Role.RETURNED)
_BY_NAME = (Fate.PART, Fate.DERIVED, Fate.TOTAL, Fate.INTERMEDIATE)


def reservations_of(
    source: Source, proposal: Proposal, holding: Sequence[Outcome], decisions: Decisions
) -> list[Phrase]:
    return [
        *_of_counted_columns(source, proposal, [outcome.relation for outcome in holding]),
        *_of_other_columns(source, proposal),
        *_of_items(source, proposal),
        *_of_goods(source, proposal),
        *_of_statuses(source),
        *_of_single_lines(source),
        *_of_choices(source, proposal, decisions),
        *source.reservations,
    ]


def _of_counted_columns(
    source: Source, proposal: Proposal, holding: Sequence[Relation]
) -> Iterator[Phrase]:
    columns = source.recipe.columns
    known = proposal.layout.roles if proposal.layout else {}
    loose = set()
    for position, is_directed in {
        (p, _is_directed(t)) for t in source.counted for p in t.positions
    }:
        is_known = known.get(header_key(columns[position].header)) is columns[position].role
        is_tied = any(_ties(r, position, source, is_directed=is_directed) for r in holding)
        if not is_known and not is_tied:
            loose.add(position)
    if loose:
        yield words("proof.loose", headers=first_few(columns[p].header for p in sorted(loose)))


def _is_directed(tally: Tally) -> bool:
    """Whether more than the table's title says that it was used, or that it was made."""
    return tally.side in _DIRECTED or tally.line.effect is not Effect.BY_COLUMN or tally.is_metered


def _ties(relation: Relation, position: int, source: Source, *, is_directed: bool) -> bool:
    """Whether the relation could not hold if the column were something else."""
    if position not in relation.positions:
        return False
    columns = source.recipe.columns
    role = columns[position].role
    roles = [columns[own].role for own in relation.positions]
    if relation.form in (Form.BALANCE, Form.RUNNING):
        if roles[0] is not Role.CLOSING or not set(roles) <= set(QUANTITIES):
            return False
        if role in (Role.ISSUED, Role.REISSUED, Role.USED):
            return position in relation.minus
        if role is Role.AMOUNT:
            return is_directed and not relation.minus
        return role in (Role.RECEIVED, Role.PRODUCED, Role.RETURNED) and position in relation.plus
    if relation.form in (Form.READINGS, Form.SUM) and {Role.PREVIOUS, Role.CURRENT} <= set(roles):
        return True
    is_priced = (
        relation.form is Form.PRODUCT and roles[0] is Role.MONEY and roles.count(Role.MONEY) == 2
    )
    return is_priced and is_directed and relation.scale == 1


def _of_other_columns(source: Source, proposal: Proposal) -> Iterator[Phrase]:
    """Every column must be accounted for, as it may hold another amount, or sort the lines."""
    unexplained = []
    sorting = []
    for position in source.recipe.positions(Role.UNUSED, Role.UNKNOWN, Role.REMARK):
        header = source.recipe.columns[position].header
        if position in proposal.numeric:
            if _may_be_an_amount(position, source, proposal):
                unexplained.append(header)
        elif _may_sort_lines(position, source, proposal):
            sorting.append(header)
    if unexplained:
        yield words("proof.unexplained", headers=unexplained)
    if sorting:
        yield words("proof.sorting", headers=sorting)


def _is_harmless(position: int, source: Source, proposal: Proposal) -> bool:
    """Whether its header or the layout says what it is, as with a serial number or a plan."""
    column = source.recipe.columns[position]
    is_listed = proposal.layout is not None and header_key(column.header) in proposal.layout.roles
    is_known = source.table.headings.get(position, column).role is Role.UNUSED
    return is_listed or is_known or mentions("headers.second_unit", column.header)


def _may_be_an_amount(position: int, source: Source, proposal: Proposal) -> bool:
    header = source.recipe.columns[position].header
    is_correction = any(mentions(key, header) for key in _OF_CORRECTIONS)
    is_mirrored = any(
        r.form is Form.PROPORTION and position in r.positions for r in proposal.relations
    )
    if not is_correction and (is_mirrored or _is_harmless(position, source, proposal)):
        return False
    return any(text.strip("0.,") for text in _texts(source.table, position, source))


def _may_sort_lines(position: int, source: Source, proposal: Proposal) -> bool:
    column = source.recipe.columns[position]
    if mentions("headers.counterparty", column.header):
        # A line that went out to someone may be a sale.
        untyped = (t for t in source.counted if not _is_typed_as_use(t) and not t.is_metered)
        rows = (source.table.sheet.rows[row] for tally in untyped for row in tally.rows)
        return any(cell != "" for row in rows for cell in row[position : position + 1])
    if column.role is Role.REMARK:
        remarks = _texts(source.table, position, source)
        if "" in remarks and any(effect_of(remark) is None for remark in remarks - {""}):
            # Someone had a reason to single these lines out.
            return True
        said = " ".join(remarks)
        return mentions("lines.remarked", said) or mentions("lines.not_production", said)
    if _is_harmless(position, source, proposal):
        return False
    return len(_texts(source.table, position, source)) > 1


def _texts(table: Table, position: int, source: Source) -> set[str]:
    rows = (table.sheet.rows[row] for row, fate in source.fates.items() if fate is Fate.USED)
    cells = {row[position] if position < len(row) else "" for row in rows}
    return {"" if cell in DASHES else tidy(cell) for cell in cells}


def _of_items(source: Source, proposal: Proposal) -> Iterator[Phrase]:
    counted = source.counted
    if not source.dated and not all(tally.target is Target.BILLS for tally in counted):
        yield words("notices.undated")
    if proposal.is_of_purchases and (stocked := [t.name for t in counted if not t.is_metered]):
        yield words("notices.purchases", names=first_few(stocked))
    if by_name := [tally.name for tally in source.tallies if tally.left_out in _BY_NAME]:
        yield words("proof.by_name", names=first_few(by_name))

    said = {t.line.department for t in counted} | {t.line.movement for t in counted}
    others = [s for s in said if mentions("names.office", s) or mentions("lines.not_production", s)]
    if others:
        yield words("proof.not_production", names=first_few(sorted(others)))


def _of_goods(source: Source, proposal: Proposal) -> Iterator[Phrase]:
    """What leaves a store may have been made here, or be sold, or only be moved."""
    counted = source.counted
    goods = [t for t in counted if t.target is Target.FLOWS and t.kind in (Kind.MATERIAL, None)]
    is_of_materials = mentions("titles.raw_materials", source.table.description)
    has_both_ways = bool(source.recipe.positions(Role.RECEIVED, Role.CLOSING)) or any(
        tally.line.effect is Effect.INWARD for tally in source.tallies
    )
    bought = {t.name for t in source.tallies if t.line.effect is Effect.RECEIPT}
    unsorted = [
        tally.name
        for tally in goods
        if mentions("names.half_made", tally.name)
        or (has_both_ways and not (tally.line.sort or is_of_materials or tally.name in bought))
    ]
    if unsorted:
        yield words("proof.may_be_made", names=first_few(unsorted))

    is_of_use = is_of_materials or mentions("titles.consumption", source.table.description)
    is_of_use |= proposal.layout is not None and proposal.layout.holds is Holds.CONSUMPTION
    maybe_sold = [
        tally.name
        for tally in goods
        if not (is_of_use or has_both_ways or tally.side is Role.USED or _is_typed_as_use(tally))
        if not mentions("names.workshop", tally.line.department)
    ]
    if maybe_sold:
        yield words("proof.may_be_sold", names=first_few(maybe_sold))

    makers = collections.defaultdict(set)
    for tally in counted:
        if tally.target is Target.OUTPUTS:
            makers[tally.name].add(tally.line.department)
    if twice := [name for name, departments in makers.items() if len(departments) > 1]:
        yield words("proof.made_twice", names=first_few(twice))

    stores = collections.defaultdict(set)
    for tally in source.tallies:
        if tally.line.effect is Effect.BY_COLUMN and tally.amount and has_both_ways:
            stores[name_key(tally.name)].add(tally.line.warehouse)
    moved = [tally.name for tally in counted if len(stores[name_key(tally.name)]) > 1]
    if moved and Fate.TRANSFER not in {tally.left_out for tally in source.tallies}:
        yield words("proof.may_be_moved", names=first_few(moved))
    if any(
        rule.effect is Effect.BY_COLUMN and not _is_known_kind(rule.texts)
        for rule in source.recipe.rules
    ):
        yield words("proof.movements")


def _is_typed_as_use(tally: Tally) -> bool:
    """出库 says only that goods left the store, and 领料 that they went to be used."""
    if tally.line.effect is Effect.BY_COLUMN:
        return False
    return not spells("movements.direction_only", tally.line.movement)


def _of_statuses(source: Source) -> Iterator[Phrase]:
    for position in source.recipe.positions(Role.STATUS):
        statuses = _texts(source.table, position, source)
        if len(statuses) > 1 and not all(map(is_known_status, statuses - {""})):
            yield words("proof.sorting", headers=[source.recipe.columns[position].header])


def _is_known_kind(texts: Sequence[str]) -> bool:
    return any(spells("movements.either_way", text) for text in texts)


def _of_single_lines(source: Source) -> Iterator[Phrase]:
    """A document's two legs and an order's number are facts. All else is taken from a likeness."""
    certain = {Effect.TRANSFER, Effect.RECEIPT}
    if source.recipe.positions(Role.PURCHASE_ORDER, Role.WORK_ORDER):
        certain |= {Effect.PRODUCTION}
    rows = [row for row, effect in source.recipe.single_lines.items() if effect not in certain]
    if rows:
        yield words("proof.single_lines", rows=ranges(rows))


def _of_choices(source: Source, proposal: Proposal, decisions: Decisions) -> Iterator[Phrase]:
    at = source.table.at
    is_asked = any(
        (question.problem.at.file, question.problem.at.table) == (at.file, at.table)
        for question in decisions.questions
    )
    if is_asked or (at.file, at.table) in decisions.doubted:
        yield words("proof.doubted")
    if not decisions.overruled.isdisjoint((source.table.label, proposal.columns_label)):
        yield words("proof.chosen")
    if source.holds in (Holds.MIXED, Holds.FREIGHT) and not all(map(_is_sorted, source.counted)):
        yield words("proof.contents")


def _is_sorted(tally: Tally) -> bool:
    return _is_directed(tally) or tally.line.sort is not None
