"""Which column names the lines, where no header is plainly that of an item."""

from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.recipes.recipe import Category, Effect, Role
from cfp_import.ledgers.text.cells import is_figure, tidy
from cfp_import.ledgers.text.names import category_of, meter_of
from cfp_import.ledgers.text.vocabulary import mentions, without


def find_names(draft: Draft) -> None:
    products = draft.positions(Role.PRODUCT)
    if products and _is_any_item(draft):
        draft.propose(products[0], Role.NAME)
    if products or draft.positions(Role.METER):
        return
    texts = [
        position
        for position in draft.positions(Role.UNKNOWN)
        if draft.values[position] and not draft.mostly(position, is_figure)
        if not draft.columns[position].unit
        if not mentions("headers.not_goods", draft.header(position))
    ]
    has_times_across = any(column.span for column in draft.columns.values())
    is_first = texts[:1] == [min(draft.columns)]
    carriers = [p for p in texts if draft.mostly(p, _is_a_carrier)]
    if carriers:
        draft.propose(carriers[0], Role.NAME)
    elif (is_first and has_times_across) or _stands_before_units(draft, texts):
        draft.propose(texts[0], Role.NAME)


def _stands_before_units(draft: Draft, texts: list[int]) -> bool:
    """A column of units is there for some column of items."""
    unit = min(draft.positions(Role.UNIT), default=None)
    if unit is None or not texts:
        return False
    return len(texts) == 1 or texts[0] < unit < texts[1]


def _is_a_carrier(cell: object) -> bool:
    meter = meter_of(without("names.fuel_grade", tidy(cell)))
    return meter.kind is not None and not meter.place


def _is_any_item(draft: Draft) -> bool:
    """Some systems call every item a product, also what is bought and what is used."""
    if draft.positions(Role.FROM_STORE, Role.TO_STORE):
        return True
    if any(mentions(f"titles.{key}", draft.table.description) for key in ("outputs", "sales")):
        return False
    cells = {tidy(cell) for p in draft.positions(Role.MOVEMENT) for cell in draft.values[p][:200]}
    has_purchases = Effect.RECEIPT in map(effect_of, cells)
    amounts = [cell for p in draft.positions(Role.AMOUNT) for cell in draft.values[p]]
    is_signed = 4 * sum("-" in tidy(cell) for cell in amounts) > len(amounts)
    is_of_materials = mentions("titles.raw_materials", draft.table.description)
    is_stock = bool(draft.positions(Role.ISSUED, Role.RECEIVED)) and is_of_materials
    is_sorted = any(
        category_of(str(cell)) is Category.MATERIAL
        for position in draft.positions(Role.CATEGORY, Role.WAREHOUSE)
        for cell in set(draft.values[position])
    )
    return (
        has_purchases or is_signed or is_stock or is_sorted or bool(draft.positions(Role.SUPPLIER))
    )
