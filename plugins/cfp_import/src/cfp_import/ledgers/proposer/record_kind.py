"""What a table is a record of, from its titles and its columns."""

from collections.abc import Mapping

from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.recipes.recipe import Category, Column, Effect, Holds, Role
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.names import category_of
from cfp_import.ledgers.text.vocabulary import mentions, spells, without

_BY_TITLE = (
    *(Holds.PLAN, Holds.FREIGHT, Holds.WASTES, Holds.EMISSIONS),
    *(Holds.CONSUMPTION, Holds.PURCHASES, Holds.SALES, Holds.OUTPUTS),
)
_COUNTED = (Holds.CONSUMPTION, Holds.WASTES, Holds.EMISSIONS, Holds.OUTPUTS)
_OF_USE = {Role.ISSUED, Role.USED, Role.RATE, Role.CURRENT, Role.READING}
_OF_MOVES = {Role.MOVEMENT, Role.FROM_STORE, Role.TO_STORE}
_OF_MAKING = {Role.RECEIVED, Role.PRODUCED, Role.AMOUNT, Role.WEIGHT, Role.ITEM, Role.USED}
_NO_SALES = (Holds.CONSUMPTION, Holds.PURCHASES, Holds.WASTES, Holds.FREIGHT)
_OF_STOCK = {Role.OPENING, Role.CLOSING}


def holds_of(table: Table, columns: Mapping[int, Column]) -> Holds:
    roles = {column.role for column in columns.values()}
    said = next(filter(None, map(_said, table.texts)), [])
    takes = roles & (_OF_USE | _OF_MOVES)
    if roles & {Role.ORIGIN, Role.DESTINATION} or (Holds.FREIGHT in said and not takes):
        return Holds.FREIGHT
    if Holds.PLAN in said:
        return Holds.PLAN
    if roles & _OF_STOCK and not takes and not roles & {*_OF_MAKING, Role.MULTIPLIER, Role.SOLD}:
        return Holds.STOCK
    is_outward_only = not roles & _OF_MAKING and roles & {Role.SOLD, Role.ISSUED}
    if is_outward_only and (said == [Holds.OUTPUTS] or not takes):
        return Holds.SALES

    if len(set(_COUNTED).intersection(said)) > 1:
        return Holds.CONSUMPTION if mentions("titles.issue", table.description) else Holds.MIXED
    if {Holds.SALES, Holds.OUTPUTS} <= set(said) and not roles & {Role.RECEIVED, Role.PRODUCED}:
        return Holds.SALES
    for holds in _COUNTED:
        if holds in said:
            return holds
    is_used = roles & {Role.USED, Role.PRODUCED, Role.MOVEMENT}
    if said and not is_used and not (Role.ISSUED in roles and Holds.PURCHASES in said):
        return said[0]
    if is_weighbridge(table) and Role.NAME in roles:
        return Holds.PURCHASES
    return _by_columns(table, columns, roles)


def is_weighbridge(table: Table) -> bool:
    weighings = [c for c in table.headings.values() if mentions("headers.weighing", c.header)]
    return len(weighings) > 1


def is_bill(table: Table, columns: Mapping[int, Column]) -> bool:
    roles = {column.role for column in columns.values()}
    if roles & {Role.DATE, Role.OPENING, Role.RECEIVED, Role.ISSUED}:
        return False
    names_product = not roles.isdisjoint((Role.PRODUCT, Role.PRODUCT_CODE))
    has_parents = Role.LEVEL in roles or (names_product and roles >= {Role.NAME, Role.RATE})
    return has_parents or mentions("titles.bill_by_name", table.description)


def is_of_returns(table: Table) -> bool:
    """A table of returns alone is subtracted from the issues in another."""
    for text in table.texts:
        if mentions("titles.any_issue", text):
            return False
        if mentions("titles.returns", text):
            return True
    return False


def has_only_purchases(draft: Draft) -> bool:
    if draft.positions(Role.ISSUED, Role.USED, Role.FROM_STORE):
        return False
    positions = draft.positions(Role.MOVEMENT)
    effects = {effect_of(tidy(cell)) for p in positions for cell in set(draft.values[p])}
    return Effect.RECEIPT in effects and effects <= {Effect.RECEIPT, Effect.INWARD}


def has_materials(draft: Draft) -> bool:
    """Whether a stock ledger has them beside its products, whatever its title says."""
    positions = draft.positions(Role.CATEGORY, Role.WAREHOUSE)
    categories = {category_of(tidy(cell)) for p in positions for cell in set(draft.values[p])}
    return Category.MATERIAL in categories and bool(draft.positions(Role.ISSUED, Role.MOVEMENT))


def has_items_beside_output(draft: Draft) -> bool:
    """Where one header says 产量 of its item, those that do not say so need be no products."""
    made = [draft.columns[position].item for position in draft.positions(Role.PRODUCED)]
    is_named = any(item and not mentions("names.main", item) for item in made)
    return is_named and bool(draft.positions(Role.ITEM))


def is_of_sales(draft: Draft) -> bool:
    """Goods that go out, each to a customer. Of invoices, those from one seller to many buyers."""
    sellers = [set(draft.values[position]) for position in draft.positions(Role.SUPPLIER)]
    buyers = [set(draft.values[position]) for position in draft.positions(Role.PLANT)]
    if sellers and buyers and len(sellers[0]) == 1 < len(buyers[0]):
        return not draft.positions(Role.MOVEMENT)
    if draft.positions(Role.RECEIVED, Role.USED, Role.PRODUCED, Role.DISTANCE, Role.SUPPLIER):
        return False
    types = {tidy(cell) for p in draft.positions(Role.MOVEMENT) for cell in draft.values[p]}
    if not all(spells("movements.direction_only", text) for text in types):
        return False
    if any(mentions(f"titles.{holds}", draft.table.description) for holds in _NO_SALES):
        return False
    is_priced = draft.positions(Role.MONEY) and Holds.OUTPUTS not in _said(draft.table.description)
    if not draft.positions(Role.ISSUED) and not is_priced:
        return False
    return any(_speaks_of_sales(draft, position) for position in draft.columns)


def _speaks_of_sales(draft: Draft, position: int) -> bool:
    column = draft.columns[position]
    if column.role is Role.MONEY:
        return mentions("headers.sales_money", column.header)
    if column.role in (Role.DOCUMENT, Role.DEPARTMENT):
        return all(mentions("lines.of_sales", str(cell)) for cell in draft.values[position] or [""])
    is_of_goods = bool(draft.positions(Role.ISSUED) or draft.positions(Role.NAME, Role.PRODUCT))
    has_several = len(set(draft.values[position])) > (0 if draft.positions(Role.ISSUED) else 1)
    return is_of_goods and has_several and mentions("headers.customer", column.header)


def _said(text: str) -> list[Holds]:
    text = without("titles.company", text.replace("_", " "), leaving=" ")
    return [holds for holds in _BY_TITLE if mentions(f"titles.{holds}", text)]


def _by_columns(table: Table, columns: Mapping[int, Column], roles: set[Role]) -> Holds:
    text = table.description
    if Role.PRODUCT in roles and Role.NAME not in roles:
        return Holds.OUTPUTS if roles & _OF_MAKING else Holds.SALES
    if roles & (_OF_USE | _OF_MOVES) or roles >= _OF_STOCK:
        return Holds.CONSUMPTION
    if Role.PRODUCED in roles:
        return Holds.OUTPUTS
    departments = [column.header for column in columns.values() if column.role is Role.DEPARTMENT]
    is_from_workshop = any(mentions("headers.maker", header) for header in departments)
    if Role.RECEIVED in roles and is_from_workshop and Role.SUPPLIER not in roles:
        return Holds.OUTPUTS
    if Role.RECEIVED in roles or roles >= {Role.SUPPLIER, Role.MONEY, Role.DATE}:
        return Holds.PURCHASES
    if mentions("titles.receipts", text) and not mentions("titles.outward", text):
        return Holds.PURCHASES
    if mentions("titles.stock", text) and not mentions("titles.both_ways", text):
        return Holds.STOCK
    names = " ".join(c.header for c in columns.values() if c.role in (Role.NAME, Role.CODE))
    if mentions("headers.waste", names):
        return Holds.WASTES
    return Holds.CONSUMPTION if mentions("titles.materials", f"{names} {text}") else Holds.MIXED
