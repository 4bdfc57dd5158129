"""Whatever had to be assumed in reading a table. Any one of these keeps it from being proved."""

import collections
from collections.abc import Iterator, Sequence

from cfp.sector import Phrase, first_few
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
    rows_of,
)
from cfp_import.ledgers.proof.relations import Relation, RelationForm, RelationTrial
from cfp_import.ledgers.proposer.line_rules import is_known_status
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.proposer.proposal import RecipeProposal
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import FlowKind, LineEffect, TableContents
from cfp_import.ledgers.recipes.roles import QUANTITIES, ColumnRole
from cfp_import.ledgers.text.cells import DASHES, format_rows, tidy
from cfp_import.ledgers.text.vocabulary import mentions, mentions_any, spells
from cfp_import.translations import words

_OF_CORRECTIONS = ("headers.adjustment", "headers.in_no_amount", "headers.other_use")
_DIRECTED = (
    ColumnRole.ISSUED,
    ColumnRole.REISSUED,
    ColumnRole.USED,
    ColumnRole.PRODUCED,
    ColumnRole.RETURNED,
)
_BY_NAME = (Fate.PART, Fate.DERIVED, Fate.TOTAL, Fate.INTERMEDIATE)
_NOT_PRODUCTION = ("names.office", "lines.not_production")


def reservations_of(
    source: SourceTable,
    proposal: RecipeProposal,
    holding: Sequence[RelationTrial],
    decisions: Decisions,
) -> list[Phrase]:
    """List what was assumed. `holding` are the relations that hold on every line."""
    return [
        *_of_counted_columns(source, proposal, [trial.relation for trial in holding]),
        *_of_other_columns(source, proposal),
        *_of_items(source, proposal),
        *_of_goods(source, proposal),
        *_of_departments_and_stores(source),
        *_of_statuses(source),
        *_of_single_lines(source),
        *_of_choices(source, proposal, decisions),
        *source.reservations,
    ]


def _of_counted_columns(
    source: SourceTable, proposal: RecipeProposal, holding: Sequence[Relation]
) -> Iterator[Phrase]:
    columns = source.recipe.columns
    uses: set[tuple[int, bool]] = set()
    for tally in source.counted:
        uses.update((position, _is_directed(tally)) for position in tally.positions)
    loose = set()
    for position, is_directed in uses:
        column = columns[position]
        is_known = proposal.role_in_layout(column.header) is column.role
        is_tied = any(
            _ties(relation, position, source, is_directed=is_directed) for relation in holding
        )
        if not is_known and not is_tied:
            loose.add(position)
    if loose:
        headers = [columns[position].header for position in sorted(loose)]
        yield words("proof.loose", headers=first_few(headers))


def _is_directed(tally: Tally) -> bool:
    """Whether more than the table's title says that it was used, or that it was made."""
    return (
        tally.side in _DIRECTED or tally.line.effect is not LineEffect.BY_COLUMN or tally.is_metered
    )


def _ties(relation: Relation, position: int, source: SourceTable, *, is_directed: bool) -> bool:
    """Whether the relation could not hold if the column were something else."""
    if position not in relation.positions:
        return False
    columns = source.recipe.columns
    role = columns[position].role
    roles = [columns[own].role for own in relation.positions]
    if relation.form in (RelationForm.BALANCE, RelationForm.RUNNING):
        if roles[0] is not ColumnRole.CLOSING or not set(roles) <= set(QUANTITIES):
            return False
        if role in (ColumnRole.ISSUED, ColumnRole.REISSUED, ColumnRole.USED):
            return position in relation.minus
        if role is ColumnRole.AMOUNT:
            return is_directed and not relation.minus
        return (
            role in (ColumnRole.RECEIVED, ColumnRole.PRODUCED, ColumnRole.RETURNED)
            and position in relation.plus
        )
    if relation.form in (RelationForm.READINGS, RelationForm.SUM) and {
        ColumnRole.PREVIOUS,
        ColumnRole.CURRENT,
    } <= set(roles):
        return True
    is_priced = (
        relation.form is RelationForm.PRODUCT
        and roles[0] is ColumnRole.MONEY
        and roles.count(ColumnRole.MONEY) == 2
    )
    return is_priced and is_directed and relation.scale == 1


def _of_other_columns(source: SourceTable, proposal: RecipeProposal) -> Iterator[Phrase]:
    """Every column must be accounted for, as it may hold another amount, or sort the lines."""
    unexplained = []
    sorting = []
    for position in source.recipe.positions(
        ColumnRole.UNUSED, ColumnRole.UNKNOWN, ColumnRole.REMARK
    ):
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


def _is_harmless(position: int, source: SourceTable, proposal: RecipeProposal) -> bool:
    """Whether its header or the layout says what it is, as with a serial number or a plan."""
    column = source.recipe.columns[position]
    is_listed = proposal.role_in_layout(column.header) is not None
    is_known = source.table.headings.get(position, column).role is ColumnRole.UNUSED
    return is_listed or is_known or mentions("headers.second_unit", column.header)


def _may_be_an_amount(position: int, source: SourceTable, proposal: RecipeProposal) -> bool:
    is_correction = mentions_any(_OF_CORRECTIONS, source.recipe.columns[position].header)
    is_mirrored = any(
        relation.form is RelationForm.PROPORTION and position in relation.positions
        for relation in proposal.relations
    )
    if not is_correction and (is_mirrored or _is_harmless(position, source, proposal)):
        return False
    return any(text.strip("0.,") for text in _used_texts(source, position))


def _may_sort_lines(position: int, source: SourceTable, proposal: RecipeProposal) -> bool:
    column = source.recipe.columns[position]
    if mentions("headers.counterparty", column.header):
        # A line that went out to someone may be a sale.
        goods = (tally for tally in source.counted if not tally.is_metered)
        untyped_rows = rows_of(tally for tally in goods if not _is_typed_as_use(tally))
        return any(cell != "" for cell in source.table.cells_at(position, untyped_rows))
    if column.role is ColumnRole.REMARK:
        remarks = _used_texts(source, position)
        if "" in remarks and any(effect_of(remark) is None for remark in remarks - {""}):
            # Someone had a reason to single these lines out.
            return True
        return mentions_any(("lines.remarked", "lines.not_production"), " ".join(remarks))
    if _is_harmless(position, source, proposal):
        return False
    return len(_used_texts(source, position)) > 1


def _used_texts(source: SourceTable, position: int) -> set[str]:
    """What the lines that were added up have in a column. A dash is a blank."""
    cells = set(source.table.cells_at(position, source.rows_with(Fate.USED)))
    texts = {tidy(cell) for cell in cells - DASHES}
    if cells & DASHES:
        texts.add("")
    return texts


def _of_items(source: SourceTable, proposal: RecipeProposal) -> Iterator[Phrase]:
    counted = source.counted
    if not source.dated and not all(tally.target is TargetTable.BILLS for tally in counted):
        yield words("notices.undated")
    stocked = [tally.name for tally in counted if not tally.is_metered]
    if proposal.is_of_purchases and stocked:
        yield words("notices.purchases", names=first_few(stocked))
    dropped = [tally.name for tally in source.tallies if tally.left_out in _BY_NAME]
    if dropped:
        yield words("proof.by_name", names=first_few(dropped))

    purposes = {tally.line.department for tally in counted}
    purposes |= {tally.line.movement for tally in counted}
    others = [text for text in purposes if mentions_any(_NOT_PRODUCTION, text)]
    if others:
        yield words("proof.not_production", names=first_few(sorted(others)))


def _has_both_ways(source: SourceTable) -> bool:
    """Whether the table records what came into the store as well as what left it."""
    if source.recipe.positions(ColumnRole.RECEIVED, ColumnRole.CLOSING):
        return True
    return any(tally.line.effect is LineEffect.INWARD for tally in source.tallies)


def _of_goods(source: SourceTable, proposal: RecipeProposal) -> Iterator[Phrase]:
    """What leaves a store may have been made here, or be sold."""
    flows = counted_in([source], TargetTable.FLOWS)
    goods = [tally for tally in flows if tally.kind in (FlowKind.MATERIAL, None)]
    is_of_materials = mentions("titles.raw_materials", source.table.description)
    has_both_ways = _has_both_ways(source)
    bought = {tally.name for tally in source.tallies if tally.line.effect is LineEffect.RECEIPT}
    maybe_made = []
    for tally in goods:
        is_bought = tally.line.sort or is_of_materials or tally.name in bought
        if mentions("names.half_made", tally.name) or (has_both_ways and not is_bought):
            maybe_made.append(tally.name)
    if maybe_made:
        yield words("proof.may_be_made", names=first_few(maybe_made))

    is_of_use = is_of_materials or mentions("titles.consumption", source.table.description)
    is_of_use |= proposal.layout is not None and proposal.layout.holds is TableContents.CONSUMPTION
    maybe_sold = [tally.name for tally in goods if not _went_to_production(tally)]
    if maybe_sold and not is_of_use and not has_both_ways:
        yield words("proof.may_be_sold", names=first_few(maybe_sold))


def _went_to_production(tally: Tally) -> bool:
    if tally.side is ColumnRole.USED or _is_typed_as_use(tally):
        return True
    return mentions("names.workshop", tally.line.department)


def _of_departments_and_stores(source: SourceTable) -> Iterator[Phrase]:
    """Goods that pass from one department or store to another may be counted at each."""
    makers = collections.defaultdict(set)
    for tally in counted_in([source], TargetTable.OUTPUTS):
        makers[tally.name].add(tally.line.department)
    made_twice = [name for name, departments in makers.items() if len(departments) > 1]
    if made_twice:
        yield words("proof.made_twice", names=first_few(made_twice))

    stores = collections.defaultdict(set)
    for tally in source.tallies:
        if tally.line.effect is LineEffect.BY_COLUMN and tally.amount:
            stores[tally.key].add(tally.line.warehouse)
    moved = [tally.name for tally in source.counted if len(stores[tally.key]) > 1]
    has_transfers = any(tally.left_out is Fate.TRANSFER for tally in source.tallies)
    if moved and _has_both_ways(source) and not has_transfers:
        yield words("proof.may_be_moved", names=first_few(moved))
    if any(
        rule.effect is LineEffect.BY_COLUMN and not _is_known_kind(rule.texts)
        for rule in source.recipe.rules
    ):
        yield words("proof.movements")


def _is_typed_as_use(tally: Tally) -> bool:
    """出库 says only that goods left the store, and 领料 that they went to be used."""
    if tally.line.effect is LineEffect.BY_COLUMN:
        return False
    return not spells("movements.direction_only", tally.line.movement)


def _of_statuses(source: SourceTable) -> Iterator[Phrase]:
    for position in source.recipe.positions(ColumnRole.STATUS):
        statuses = _used_texts(source, position)
        if len(statuses) > 1 and not all(map(is_known_status, statuses - {""})):
            yield words("proof.sorting", headers=[source.recipe.columns[position].header])


def _is_known_kind(texts: Sequence[str]) -> bool:
    return any(spells("movements.either_way", text) for text in texts)


def _of_single_lines(source: SourceTable) -> Iterator[Phrase]:
    """A document's two legs and an order's number are facts. All else is taken from a likeness."""
    certain = {LineEffect.TRANSFER, LineEffect.RECEIPT}
    if source.recipe.positions(ColumnRole.PURCHASE_ORDER, ColumnRole.WORK_ORDER):
        certain |= {LineEffect.PRODUCTION}
    rows = [row for row, effect in source.recipe.single_lines.items() if effect not in certain]
    if rows:
        yield words("proof.single_lines", rows=format_rows(rows))


def _of_choices(
    source: SourceTable, proposal: RecipeProposal, decisions: Decisions
) -> Iterator[Phrase]:
    at = source.table.at
    is_asked = any(
        (question.problem.at.file, question.problem.at.table) == (at.file, at.table)
        for question in decisions.questions
    )
    if is_asked or (at.file, at.table) in decisions.doubted:
        yield words("proof.doubted")
    if not decisions.overruled.isdisjoint((source.table.label, proposal.columns_label)):
        yield words("proof.chosen")
    if source.holds in (TableContents.MIXED, TableContents.FREIGHT) and not all(
        map(_is_sorted, source.counted)
    ):
        yield words("proof.contents")


def _is_sorted(tally: Tally) -> bool:
    return _is_directed(tally) or tally.line.sort is not None
