"""What a table is a record of, from its titles and its columns."""

from collections.abc import Mapping

from cfp.sector import Phrase
from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.recipes.known_layouts import KnownLayout
from cfp_import.ledgers.recipes.recipe import ItemCategory, LedgerColumn, LineEffect, TableContents
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import tidy
from cfp_import.ledgers.text.names import category_of
from cfp_import.ledgers.text.vocabulary import mentions, spells, without
from cfp_import.translations import words

_BY_TITLE = (
    TableContents.PLAN,
    TableContents.FREIGHT,
    TableContents.WASTES,
    TableContents.EMISSIONS,
    TableContents.CONSUMPTION,
    TableContents.PURCHASES,
    TableContents.SALES,
    TableContents.OUTPUTS,
)
_COUNTED = (
    TableContents.CONSUMPTION,
    TableContents.WASTES,
    TableContents.EMISSIONS,
    TableContents.OUTPUTS,
)
_OF_USE = {
    ColumnRole.ISSUED,
    ColumnRole.USED,
    ColumnRole.RATE,
    ColumnRole.CURRENT,
    ColumnRole.READING,
}
_OF_MOVES = {ColumnRole.MOVEMENT, ColumnRole.FROM_STORE, ColumnRole.TO_STORE}
_OF_MAKING = {
    ColumnRole.RECEIVED,
    ColumnRole.PRODUCED,
    ColumnRole.AMOUNT,
    ColumnRole.WEIGHT,
    ColumnRole.ITEM,
    ColumnRole.USED,
}
_NO_SALES = (
    TableContents.CONSUMPTION,
    TableContents.PURCHASES,
    TableContents.WASTES,
    TableContents.FREIGHT,
)
_OF_STOCK = {ColumnRole.OPENING, ColumnRole.CLOSING}


def guess_contents(draft: ColumnDraft, layout: KnownLayout | None) -> tuple[TableContents, Phrase]:
    """Guess what a table holds, and give the reason. Its cells may belie its title."""
    holds = _by_title_and_roles(draft.table, draft.columns)
    if _is_of_sales(draft):
        holds = TableContents.SALES
    elif layout and layout.holds and holds is not TableContents.SALES:
        return layout.holds, layout.title
    elif holds is TableContents.OUTPUTS and _has_materials(draft):
        holds = TableContents.CONSUMPTION
    elif holds is TableContents.OUTPUTS and _has_items_beside_output(draft):
        holds = TableContents.MIXED
    elif holds is TableContents.CONSUMPTION and _has_only_purchases(draft):
        holds = TableContents.PURCHASES
    return holds, words("reasons.title")


def _by_title_and_roles(table: LedgerTable, columns: Mapping[int, LedgerColumn]) -> TableContents:
    roles = {column.role for column in columns.values()}
    titled = next(filter(None, map(_contents_in, table.texts)), [])
    outflows = roles & (_OF_USE | _OF_MOVES)
    if roles & {ColumnRole.ORIGIN, ColumnRole.DESTINATION} or (
        TableContents.FREIGHT in titled and not outflows
    ):
        return TableContents.FREIGHT
    if TableContents.PLAN in titled:
        return TableContents.PLAN
    if (
        roles & _OF_STOCK
        and not outflows
        and not roles & {*_OF_MAKING, ColumnRole.MULTIPLIER, ColumnRole.SOLD}
    ):
        return TableContents.STOCK
    is_outward_only = not roles & _OF_MAKING and roles & {ColumnRole.SOLD, ColumnRole.ISSUED}
    if is_outward_only and (titled == [TableContents.OUTPUTS] or not outflows):
        return TableContents.SALES

    if len(set(_COUNTED).intersection(titled)) > 1:
        if mentions("titles.issue", table.description):
            return TableContents.CONSUMPTION
        return TableContents.MIXED
    if {TableContents.SALES, TableContents.OUTPUTS} <= set(titled) and not roles & {
        ColumnRole.RECEIVED,
        ColumnRole.PRODUCED,
    }:
        return TableContents.SALES
    for holds in _COUNTED:
        if holds in titled:
            return holds
    is_used = roles & {ColumnRole.USED, ColumnRole.PRODUCED, ColumnRole.MOVEMENT}
    if (
        titled
        and not is_used
        and not (ColumnRole.ISSUED in roles and TableContents.PURCHASES in titled)
    ):
        return titled[0]
    if is_weighbridge(table) and ColumnRole.NAME in roles:
        return TableContents.PURCHASES
    return _by_columns(table, columns, roles)


def is_weighbridge(table: LedgerTable) -> bool:
    """Whether it has a column for each of two weighings."""
    return sum(mentions("headers.weighing", header) for header in table.headers) > 1


def is_bill(table: LedgerTable, columns: Mapping[int, LedgerColumn]) -> bool:
    """Whether it says what goes into one product. A record of movements never does."""
    roles = {column.role for column in columns.values()}
    if roles & {ColumnRole.DATE, ColumnRole.OPENING, ColumnRole.RECEIVED, ColumnRole.ISSUED}:
        return False
    names_product = not roles.isdisjoint((ColumnRole.PRODUCT, ColumnRole.PRODUCT_CODE))
    has_parents = ColumnRole.LEVEL in roles or (
        names_product and roles >= {ColumnRole.NAME, ColumnRole.RATE}
    )
    return has_parents or mentions("titles.bill_by_name", table.description)


def is_of_returns(table: LedgerTable) -> bool:
    """A table of returns alone is subtracted from the issues in another."""
    for text in table.texts:
        if mentions("titles.any_issue", text):
            return False
        if mentions("titles.returns", text):
            return True
    return False


def _has_only_purchases(draft: ColumnDraft) -> bool:
    if draft.positions(ColumnRole.ISSUED, ColumnRole.USED, ColumnRole.FROM_STORE):
        return False
    effects = {effect_of(tidy(cell)) for cell in draft.cells_of(ColumnRole.MOVEMENT)}
    return LineEffect.RECEIPT in effects and effects <= {LineEffect.RECEIPT, LineEffect.INWARD}


def _has_materials(draft: ColumnDraft) -> bool:
    """Whether a stock ledger has them beside its products, whatever its title says."""
    cells = draft.cells_of(ColumnRole.CATEGORY, ColumnRole.WAREHOUSE)
    categories = {category_of(tidy(cell)) for cell in cells}
    return ItemCategory.MATERIAL in categories and bool(
        draft.positions(ColumnRole.ISSUED, ColumnRole.MOVEMENT)
    )


def _has_items_beside_output(draft: ColumnDraft) -> bool:
    """Where one header says 产量 of its item, those that do not say so need be no products."""
    made = [draft.columns[position].item for position in draft.positions(ColumnRole.PRODUCED)]
    is_named = any(item and not mentions("names.main", item) for item in made)
    return is_named and bool(draft.positions(ColumnRole.ITEM))


def _is_of_sales(draft: ColumnDraft) -> bool:
    """Goods that go out, each to a customer. Of invoices, those from one seller to many buyers."""
    sellers = [set(draft.values[position]) for position in draft.positions(ColumnRole.SUPPLIER)]
    buyers = [set(draft.values[position]) for position in draft.positions(ColumnRole.PLANT)]
    if sellers and buyers and len(sellers[0]) == 1 < len(buyers[0]):
        return not draft.positions(ColumnRole.MOVEMENT)
    if draft.positions(
        ColumnRole.RECEIVED,
        ColumnRole.USED,
        ColumnRole.PRODUCED,
        ColumnRole.DISTANCE,
        ColumnRole.SUPPLIER,
    ):
        return False
    types = map(tidy, draft.cells_of(ColumnRole.MOVEMENT))
    if not all(spells("movements.direction_only", text) for text in types):
        return False
    if any(mentions(f"titles.{holds}", draft.table.description) for holds in _NO_SALES):
        return False
    is_priced = draft.positions(ColumnRole.MONEY) and TableContents.OUTPUTS not in _contents_in(
        draft.table.description
    )
    if not draft.positions(ColumnRole.ISSUED) and not is_priced:
        return False
    return any(_speaks_of_sales(draft, position) for position in draft.columns)


def _speaks_of_sales(draft: ColumnDraft, position: int) -> bool:
    column = draft.columns[position]
    if column.role is ColumnRole.MONEY:
        return mentions("headers.sales_money", column.header)
    if column.role in (ColumnRole.DOCUMENT, ColumnRole.DEPARTMENT):
        return all(mentions("lines.of_sales", str(cell)) for cell in draft.values[position] or [""])
    if not mentions("headers.customer", column.header):
        return False
    customers = set(draft.values[position])
    if draft.positions(ColumnRole.ISSUED):
        return bool(customers)
    # On a list of invoices, one customer alone is the plant itself.
    return bool(draft.positions(ColumnRole.NAME, ColumnRole.PRODUCT)) and len(customers) > 1


def _contents_in(text: str) -> list[TableContents]:
    text = without("titles.company", text.replace("_", " "), leaving=" ")
    return [holds for holds in _BY_TITLE if mentions(f"titles.{holds}", text)]


def _by_columns(
    table: LedgerTable, columns: Mapping[int, LedgerColumn], roles: set[ColumnRole]
) -> TableContents:
    text = table.description
    if ColumnRole.PRODUCT in roles and ColumnRole.NAME not in roles:
        return TableContents.OUTPUTS if roles & _OF_MAKING else TableContents.SALES
    if roles & (_OF_USE | _OF_MOVES) or roles >= _OF_STOCK:
        return TableContents.CONSUMPTION
    if ColumnRole.PRODUCED in roles:
        return TableContents.OUTPUTS
    departments = [
        column.header for column in columns.values() if column.role is ColumnRole.DEPARTMENT
    ]
    is_from_workshop = any(mentions("headers.maker", header) for header in departments)
    if ColumnRole.RECEIVED in roles and is_from_workshop and ColumnRole.SUPPLIER not in roles:
        return TableContents.OUTPUTS
    if ColumnRole.RECEIVED in roles or roles >= {
        ColumnRole.SUPPLIER,
        ColumnRole.MONEY,
        ColumnRole.DATE,
    }:
        return TableContents.PURCHASES
    if mentions("titles.receipts", text) and not mentions("titles.outward", text):
        return TableContents.PURCHASES
    if mentions("titles.stock", text) and not mentions("titles.both_ways", text):
        return TableContents.STOCK
    names = " ".join(
        c.header for c in columns.values() if c.role in (ColumnRole.NAME, ColumnRole.CODE)
    )
    if mentions("headers.waste", names):
        return TableContents.WASTES
    if mentions("titles.materials", f"{names} {text}"):
        return TableContents.CONSUMPTION
    return TableContents.MIXED
