"""The roles of the columns that describe a line, from their headers and their cells."""

from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.proposer.name_column import find_names
from cfp_import.ledgers.proposer.product_columns import describe_products
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.known_layouts import header_key
from cfp_import.ledgers.recipes.recipe import FLOWS, QUANTITIES, Effect, Role
from cfp_import.ledgers.text.cells import is_figure, tidy
from cfp_import.ledgers.text.dates import span_of
from cfp_import.ledgers.text.names import category_of, meter_of
from cfp_import.ledgers.text.units import is_unit, unit_of
from cfp_import.ledgers.text.vocabulary import mentions, spells
from cfp_import.translations import words

_MANY = (
    *(Role.MOVEMENT, Role.CATEGORY, Role.WAREHOUSE, Role.STATUS, Role.REMARK, Role.MONEY),
    *(Role.TOTAL, Role.UNUSED, Role.UNKNOWN, Role.UNIT, *QUANTITIES),
)
"""The roles that several columns may have."""
_PREFERRED = {Role.NAME: "headers.best_name", Role.DATE: "headers.best_date"}


def by_cells(draft: Draft) -> None:
    """Headers such as 类型 and 单位 mean several things, and unknown ones nothing."""
    describe_products(draft)
    for position in list(draft.columns):
        if _is_belied(draft, position):
            draft.propose(position, Role.UNKNOWN, draft.header(position))
        _by_its_cells(draft, position)
    _card_of_one_item(draft)
    _plants_as_departments(draft)
    _start_and_end(draft)
    _no_haul(draft)
    for position in draft.positions(Role.NAME):
        # SAP's Item is the number of a line within its document.
        if draft.mostly(position, lambda cell: tidy(cell).isdecimal() and len(tidy(cell)) < 3):
            draft.propose(position, Role.UNUSED)
    if draft.positions(Role.AMOUNT) and not draft.positions(Role.MOVEMENT, Role.FROM_STORE):
        for position in draft.positions(Role.DOCUMENT):
            if draft.mostly(position, lambda cell: mentions("movements.in_reference", str(cell))):
                draft.propose(position, Role.MOVEMENT)
    if not draft.positions(Role.NAME):
        find_names(draft)


def one_of_each(draft: Draft) -> None:
    """Of several columns of names or of dates, one is read."""
    names = [draft.header(position) for position in draft.positions(Role.NAME, Role.PRODUCT)]
    if len(set(names)) < len(names):
        raise words.refusal("asking.side_by_side", draft.table.at, header=names[-1])
    for role in {column.role for column in draft.columns.values()}.difference(_MANY):
        ranked = sorted((_rank(draft, position), position) for position in draft.positions(role))
        for _, position in ranked[1:]:
            draft.propose(position, _second_role(draft, position))
    is_of_meters = mentions("titles.meter_reading", draft.table.description)
    if draft.positions(Role.MULTIPLIER) or is_of_meters:
        for stock, reading in ((Role.OPENING, Role.PREVIOUS), (Role.CLOSING, Role.CURRENT)):
            for position in draft.positions(stock):
                draft.propose(position, reading, draft.columns[position].item)


def _by_its_cells(draft: Draft, position: int) -> None:
    is_text = not draft.mostly(position, is_figure)
    column = draft.columns[position]
    role = column.role
    if role in (Role.UNKNOWN, Role.CATEGORY, Role.REMARK) and is_text and _moves(draft, position):
        # A remark such as 车间领用 beside a column of movements adds nothing to it.
        is_summary = mentions("headers.summary", column.header)
        if role is not Role.REMARK or (is_summary and not draft.positions(Role.MOVEMENT)):
            draft.propose(position, Role.MOVEMENT)
    elif role is Role.CATEGORY and not draft.positions(Role.NAME, Role.PRODUCT):
        # 能源类型 names what was used, where no other column does.
        if draft.mostly(position, lambda cell: meter_of(tidy(cell)).kind):
            draft.propose(position, Role.NAME)
    elif role is Role.UNIT and not draft.mostly(position, lambda cell: unit_of(tidy(cell))):
        if draft.mostly(position, lambda cell: mentions("names.place", str(cell))):
            draft.propose(position, Role.DEPARTMENT)
    elif role is Role.NAME and column.unit and not is_text:
        # Energy (kWh) names nothing. Beside a volume, it is the same gas again.
        draft.propose(position, Role.UNUSED if draft.positions(*FLOWS) else Role.AMOUNT)
    elif role is Role.UNIT_MASS and not column.unit and mentions("headers.grams", column.header):
        draft.give_unit(position, "g")
    elif spells("headers.weight_unit", column.header):
        _lend_unit(draft, position)
    elif role is Role.UNKNOWN and not column.unit:
        _unknown(draft, position, is_text=is_text)
    elif role in (Role.NAME, Role.DATE, Role.MONTH) and _is_other_key(draft, position):
        draft.propose(position, Role.MONTH if role is Role.NAME else Role.NAME)


def _is_belied(draft: Draft, position: int) -> bool:
    """The cells go before the header: 发料单位 holds no figures, and 领用单位 may hold kg."""
    column = draft.columns[position]
    if column.role in (Role.DEPARTMENT, Role.SUPPLIER):
        return draft.mostly(position, lambda cell: not is_figure(cell) and unit_of(tidy(cell)))
    if column.role not in QUANTITIES or column.unit:
        return False
    cells = draft.values[position]
    if meter_of(column.item).kind and not mentions("headers.sort", column.header):
        # Words under 用电量 stand for figures, and must be refused.
        return False
    return bool(column.item and cells) and not any(map(is_figure, cells))


def _rank(draft: Draft, position: int) -> tuple[bool, ...]:
    column = draft.columns[position]
    key = _PREFERRED.get(column.role)
    is_preferred = key is not None and mentions(key, column.header)
    is_code = column.role in (Role.DEPARTMENT, Role.METER) and _has_codes(draft, position)
    return position not in draft.fixed, not draft.values[position], not is_preferred, is_code


def _second_role(draft: Draft, position: int) -> Role:
    if draft.columns[position].role is not Role.NAME:
        return Role.UNUSED
    if _moves(draft, position):
        return Role.MOVEMENT
    if _has_codes(draft, position) and not draft.positions(Role.CODE):
        return Role.CODE
    if draft.mostly(position, lambda cell: category_of(str(cell))):
        return Role.CATEGORY
    return Role.UNUSED


def _has_codes(draft: Draft, position: int) -> bool:
    def is_code(cell: object) -> bool:
        text = tidy(cell)
        return text.isascii() and " " not in text and any(map(str.isdigit, text))

    return draft.mostly(position, is_code)


def _moves(draft: Draft, position: int) -> bool:
    """Whether the cells say what happened to an item, and not what sort of item it is."""

    def is_sort(cell: object) -> bool:
        text = str(cell)
        is_origin = spells("categories.bought", text) or spells("categories.made_here", text)
        return bool(category_of(text) or is_origin) and not mentions(
            "movements.document_kind", text
        )

    def is_movement(cell: object) -> bool:
        return effect_of(tidy(cell)) not in (None, Effect.OPEN)

    return draft.mostly(position, is_movement) and not draft.mostly(position, is_sort)


def _lend_unit(draft: Draft, position: int) -> None:
    units = {tidy(cell) for cell in draft.values[position]}
    for other in draft.positions(Role.UNIT_MASS, Role.WEIGHT, Role.GROSS, Role.TARE):
        if len(units) == 1 and not draft.columns[other].unit:
            draft.give_unit(other, min(units))
    draft.propose(position, Role.UNUSED)


def _is_other_key(draft: Draft, position: int) -> bool:
    """A corner cell such as 项目 or 月份 may name the row beside it, and not the column."""
    if draft.columns[position].role is Role.NAME:
        return draft.mostly(position, lambda cell: not is_figure(cell) and span_of(cell))
    across = sum(column.span is not None for column in draft.columns.values())
    return across > 2 and not draft.mostly(position, lambda cell: is_figure(cell) or span_of(cell))


def _unknown(draft: Draft, position: int, *, is_text: bool) -> None:
    def is_time(cell: object) -> bool:
        span = span_of(cell)
        return span is not None and (span.days == 1 or not is_figure(cell))

    header = draft.header(position)
    # A surname such as 张 is also a unit.
    in_headers = [draft.columns[amount].unit for amount in draft.positions(*FLOWS)]
    has_units = bool(draft.positions(Role.UNIT)) or (
        bool(in_headers) and all(map(unit_of, in_headers))
    )
    is_named = bool(draft.positions(Role.NAME, Role.PRODUCT))
    if not draft.positions(Role.DATE, Role.MONTH) and draft.mostly(position, is_time):
        draft.propose(position, Role.DATE)
    elif not is_text:
        return
    elif not has_units and draft.mostly(position, lambda cell: is_unit(tidy(cell))):
        draft.propose(position, Role.UNIT)
    elif any(mentions("lines.cancelled", str(cell)) for cell in set(draft.values[position])):
        draft.propose(position, Role.STATUS)
    elif not is_named and mentions("headers.goods", header):
        # 染化料名称 heads goods, and 客户名称 does not.
        if not mentions("headers.not_goods", header):
            draft.propose(position, Role.NAME)
    elif is_named and draft.mostly(position, lambda c: spells("categories.stock_class", str(c))):
        draft.propose(position, Role.CATEGORY)


def _card_of_one_item(draft: Draft) -> None:
    """Where the title names the item of a stock card, its particulars name none."""
    is_card = draft.positions(Role.DATE) and draft.positions(Role.CLOSING, Role.RECEIVED)
    if is_card and Role.NAME in stated_in(draft.table.texts[0]):
        for position in draft.positions(Role.NAME):
            if spells("headers.particulars", draft.header(position)):
                draft.propose(position, Role.REMARK)


def _plants_as_departments(draft: Draft) -> None:
    for position in () if draft.positions(Role.PLANT) else draft.positions(Role.DEPARTMENT):
        if draft.mostly(position, lambda cell: spells("names.plant", tidy(cell))):
            draft.propose(position, Role.PLANT)


def _start_and_end(draft: Draft) -> None:
    keys = {p: header_key(draft.header(p)) for p in draft.positions(Role.DATE)}
    starts = [position for position, key in keys.items() if spells("columns.start_date", key)]
    ends = [position for position, key in keys.items() if spells("columns.end_date", key)]
    if starts and ends:
        for position in keys.keys() - {starts[0]}:
            draft.propose(position, Role.END_DATE if position == ends[0] else Role.UNUSED)


def _no_haul(draft: Draft) -> None:
    """A vehicle's odometer is no distance of a haul, and its plate no mode of transport."""
    if draft.positions(Role.ORIGIN, Role.DESTINATION):
        return
    for position in draft.positions(Role.DISTANCE):
        if mentions("headers.odometer", draft.header(position)) and not draft.positions(Role.MODE):
            draft.propose(position, Role.UNUSED)
    if any(mentions("headers.weighing", column.header) for column in draft.columns.values()):
        for position in [] if draft.positions(Role.DISTANCE) else draft.positions(Role.MODE):
            draft.propose(position, Role.UNUSED)
