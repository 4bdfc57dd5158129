"""Which column names the lines, where no header is plainly that of an item."""

from cfp_import.ledgers.proposer.column_draft import TESTED_CELLS, ColumnDraft
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.recipes.recipe import ItemCategory, LineEffect
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import is_figure, tidy
from cfp_import.ledgers.text.names import category_of, meter_of
from cfp_import.ledgers.text.vocabulary import mentions, mentions_any, without


def find_names(draft: ColumnDraft) -> None:
    """Propose a column of products, of carriers or of other texts as that of the names."""
    products = draft.positions(ColumnRole.PRODUCT)
    if products and _is_any_item(draft):
        draft.propose(products[0], ColumnRole.NAME)
    if products or draft.positions(ColumnRole.METER):
        return
    texts = [
        position for position in draft.positions(ColumnRole.UNKNOWN) if _may_name(draft, position)
    ]
    has_times_across = any(column.span for column in draft.columns.values())
    is_first = texts[:1] == [min(draft.columns)]
    carriers = [position for position in texts if draft.mostly(position, _is_a_carrier)]
    if carriers:
        draft.propose(carriers[0], ColumnRole.NAME)
    elif (is_first and has_times_across) or _stands_before_units(draft, texts):
        draft.propose(texts[0], ColumnRole.NAME)


def _may_name(draft: ColumnDraft, position: int) -> bool:
    if not draft.values[position] or draft.mostly(position, is_figure):
        return False
    column = draft.columns[position]
    return not column.unit and not mentions("headers.not_goods", column.header)


def _stands_before_units(draft: ColumnDraft, texts: list[int]) -> bool:
    """A column of units is there for some column of items."""
    unit = min(draft.positions(ColumnRole.UNIT), default=None)
    if unit is None or not texts:
        return False
    return len(texts) == 1 or texts[0] < unit < texts[1]


def _is_a_carrier(cell: object) -> bool:
    meter = meter_of(without("names.fuel_grade", tidy(cell)))
    return meter.kind is not None and not meter.place


def _is_any_item(draft: ColumnDraft) -> bool:
    """Some systems call every item a product, also what is bought and what is used."""
    description = draft.table.description
    if draft.positions(ColumnRole.FROM_STORE, ColumnRole.TO_STORE):
        return True
    if mentions_any(("titles.outputs", "titles.sales"), description):
        return False
    if draft.positions(ColumnRole.SUPPLIER):
        return True
    if draft.positions(ColumnRole.ISSUED, ColumnRole.RECEIVED) and mentions(
        "titles.raw_materials", description
    ):
        return True
    for position in draft.positions(ColumnRole.MOVEMENT):
        movements = set(map(tidy, draft.values[position][:TESTED_CELLS]))
        if LineEffect.RECEIPT in map(effect_of, movements):
            return True
    # Where over a quarter of the amounts are negative, goods go out as well as come in.
    amounts = [
        cell for position in draft.positions(ColumnRole.AMOUNT) for cell in draft.values[position]
    ]
    if 4 * sum("-" in tidy(cell) for cell in amounts) > len(amounts):
        return True
    categories = draft.cells_of(ColumnRole.CATEGORY, ColumnRole.WAREHOUSE)
    return any(category_of(str(cell)) is ItemCategory.MATERIAL for cell in categories)
