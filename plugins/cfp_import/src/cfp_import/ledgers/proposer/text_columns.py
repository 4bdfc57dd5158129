"""The roles of the columns that describe a line, from their headers and their cells."""

from cfp_import.ledgers.proposer.column_draft import ColumnDraft
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.proposer.name_column import find_names
from cfp_import.ledgers.proposer.product_columns import describe_products
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.known_layouts import header_key
from cfp_import.ledgers.recipes.recipe import LineEffect
from cfp_import.ledgers.recipes.roles import FLOWS, QUANTITIES, ColumnRole
from cfp_import.ledgers.text.cells import is_figure, tidy
from cfp_import.ledgers.text.dates import span_of
from cfp_import.ledgers.text.names import category_of, meter_of
from cfp_import.ledgers.text.units import is_unit, unit_of
from cfp_import.ledgers.text.vocabulary import mentions, spells
from cfp_import.translations import words

_MANY = (
    *(
        ColumnRole.MOVEMENT,
        ColumnRole.CATEGORY,
        ColumnRole.WAREHOUSE,
        ColumnRole.STATUS,
        ColumnRole.REMARK,
        ColumnRole.MONEY,
    ),
    *(ColumnRole.TOTAL, ColumnRole.UNUSED, ColumnRole.UNKNOWN, ColumnRole.UNIT, *QUANTITIES),
)
"""The roles that several columns may have."""
_PREFERRED = {ColumnRole.NAME: "headers.best_name", ColumnRole.DATE: "headers.best_date"}


def roles_by_cells(draft: ColumnDraft) -> None:
    """Correct the roles by the cells. Headers such as 类型 and 单位 mean several things."""
    describe_products(draft)
    for position in list(draft.columns):
        if _is_belied(draft, position):
            draft.propose(position, ColumnRole.UNKNOWN, draft.header(position))
        _by_its_cells(draft, position)
    _card_of_one_item(draft)
    _plants_as_departments(draft)
    _start_and_end(draft)
    _no_haul(draft)
    for position in draft.positions(ColumnRole.NAME):
        # SAP's Item is the number of a line within its document.
        if draft.mostly(position, lambda cell: tidy(cell).isdecimal() and len(tidy(cell)) < 3):
            draft.propose(position, ColumnRole.UNUSED)
    if draft.positions(ColumnRole.AMOUNT) and not draft.positions(
        ColumnRole.MOVEMENT, ColumnRole.FROM_STORE
    ):
        for position in draft.positions(ColumnRole.DOCUMENT):
            if draft.mostly(position, lambda cell: mentions("movements.in_reference", str(cell))):
                draft.propose(position, ColumnRole.MOVEMENT)
    if not draft.positions(ColumnRole.NAME):
        find_names(draft)


def keep_one_of_each(draft: ColumnDraft) -> None:
    """Of several columns of names or of dates, one is read."""
    names = [
        draft.header(position) for position in draft.positions(ColumnRole.NAME, ColumnRole.PRODUCT)
    ]
    if len(set(names)) < len(names):
        raise words.refusal("asking.side_by_side", draft.table.at, header=names[-1])
    for role in {column.role for column in draft.columns.values()}.difference(_MANY):
        best_first = sorted(draft.positions(role), key=lambda position: _drawbacks(draft, position))
        for position in best_first[1:]:
            draft.propose(position, _second_role(draft, position))
    is_of_meters = mentions("titles.meter_reading", draft.table.description)
    if draft.positions(ColumnRole.MULTIPLIER) or is_of_meters:
        for stock, reading in (
            (ColumnRole.OPENING, ColumnRole.PREVIOUS),
            (ColumnRole.CLOSING, ColumnRole.CURRENT),
        ):
            for position in draft.positions(stock):
                draft.propose(position, reading, draft.columns[position].item)


def _by_its_cells(draft: ColumnDraft, position: int) -> None:
    is_text = not draft.mostly(position, is_figure)
    column = draft.columns[position]
    role = column.role
    if (
        role in (ColumnRole.UNKNOWN, ColumnRole.CATEGORY, ColumnRole.REMARK)
        and is_text
        and _has_movements(draft, position)
    ):
        # A remark such as 车间领用 beside a column of movements adds nothing to it.
        is_summary = mentions("headers.summary", column.header)
        if role is not ColumnRole.REMARK or (
            is_summary and not draft.positions(ColumnRole.MOVEMENT)
        ):
            draft.propose(position, ColumnRole.MOVEMENT)
    elif role is ColumnRole.CATEGORY and not draft.positions(ColumnRole.NAME, ColumnRole.PRODUCT):
        # 能源类型 names what was used, where no other column does.
        if draft.mostly(position, lambda cell: meter_of(tidy(cell)).kind):
            draft.propose(position, ColumnRole.NAME)
    elif role is ColumnRole.UNIT and not draft.mostly(position, lambda cell: unit_of(tidy(cell))):
        if draft.mostly(position, lambda cell: mentions("names.place", str(cell))):
            draft.propose(position, ColumnRole.DEPARTMENT)
    elif role is ColumnRole.NAME and column.unit and not is_text:
        # Energy (kWh) names nothing. Beside a volume, it is the same gas again.
        new_role = ColumnRole.UNUSED if draft.positions(*FLOWS) else ColumnRole.AMOUNT
        draft.propose(position, new_role)
    elif (
        role is ColumnRole.UNIT_MASS
        and not column.unit
        and mentions("headers.grams", column.header)
    ):
        draft.give_unit(position, "g")
    elif spells("headers.weight_unit", column.header):
        _lend_unit(draft, position)
    elif role is ColumnRole.UNKNOWN and not column.unit:
        _guess_unknown(draft, position, is_text=is_text)
    elif role in (ColumnRole.NAME, ColumnRole.DATE, ColumnRole.MONTH) and _is_other_key(
        draft, position
    ):
        new_role = ColumnRole.MONTH if role is ColumnRole.NAME else ColumnRole.NAME
        draft.propose(position, new_role)


def _is_belied(draft: ColumnDraft, position: int) -> bool:
    """The cells go before the header: 发料单位 holds no figures, and 领用单位 may hold kg."""
    column = draft.columns[position]
    if column.role in (ColumnRole.DEPARTMENT, ColumnRole.SUPPLIER):
        return draft.mostly(position, lambda cell: not is_figure(cell) and unit_of(tidy(cell)))
    if column.role not in QUANTITIES or column.unit:
        return False
    cells = draft.values[position]
    if meter_of(column.item).kind and not mentions("headers.sort", column.header):
        # Words under 用电量 stand for figures, and must be refused.
        return False
    return bool(column.item and cells) and not any(map(is_figure, cells))


def _drawbacks(draft: ColumnDraft, position: int) -> tuple[bool, ...]:
    column = draft.columns[position]
    key = _PREFERRED.get(column.role)
    is_preferred = key is not None and mentions(key, column.header)
    is_code = column.role in (ColumnRole.DEPARTMENT, ColumnRole.METER) and _has_codes(
        draft, position
    )
    return position not in draft.fixed, not draft.values[position], not is_preferred, is_code


def _second_role(draft: ColumnDraft, position: int) -> ColumnRole:
    if draft.columns[position].role is not ColumnRole.NAME:
        return ColumnRole.UNUSED
    if _has_movements(draft, position):
        return ColumnRole.MOVEMENT
    if _has_codes(draft, position) and not draft.positions(ColumnRole.CODE):
        return ColumnRole.CODE
    if draft.mostly(position, lambda cell: category_of(str(cell))):
        return ColumnRole.CATEGORY
    return ColumnRole.UNUSED


def _has_codes(draft: ColumnDraft, position: int) -> bool:
    def is_code(cell: object) -> bool:
        text = tidy(cell)
        return text.isascii() and " " not in text and any(map(str.isdigit, text))

    return draft.mostly(position, is_code)


def _has_movements(draft: ColumnDraft, position: int) -> bool:
    """Whether the cells say what happened to an item, and not what sort of item it is."""

    def is_sort(cell: object) -> bool:
        text = str(cell)
        is_origin = spells("categories.bought", text) or spells("categories.made_here", text)
        is_document = mentions("movements.document_kind", text)
        return bool(category_of(text) or is_origin) and not is_document

    def is_movement(cell: object) -> bool:
        return effect_of(tidy(cell)) not in (None, LineEffect.OPEN)

    return draft.mostly(position, is_movement) and not draft.mostly(position, is_sort)


def _lend_unit(draft: ColumnDraft, position: int) -> None:
    """A column of the weights' unit gives it to their columns, if it is the same on every line."""
    units = {tidy(cell) for cell in draft.values[position]}
    for other in draft.positions(
        ColumnRole.UNIT_MASS, ColumnRole.WEIGHT, ColumnRole.GROSS, ColumnRole.TARE
    ):
        if len(units) == 1 and not draft.columns[other].unit:
            draft.give_unit(other, min(units))
    draft.propose(position, ColumnRole.UNUSED)


def _is_other_key(draft: ColumnDraft, position: int) -> bool:
    """A corner cell such as 项目 or 月份 may name the row beside it, and not the column."""
    if draft.columns[position].role is ColumnRole.NAME:
        return draft.mostly(position, lambda cell: not is_figure(cell) and span_of(cell))
    across = sum(column.span is not None for column in draft.columns.values())
    return across > 2 and not draft.mostly(position, lambda cell: is_figure(cell) or span_of(cell))


def _guess_unknown(draft: ColumnDraft, position: int, *, is_text: bool) -> None:
    """Guess what a column with an unknown header and no unit holds."""

    def is_time(cell: object) -> bool:
        span = span_of(cell)
        return span is not None and (span.days == 1 or not is_figure(cell))

    header = draft.header(position)
    # A surname such as 张 is also a unit.
    in_headers = [draft.columns[amount].unit for amount in draft.positions(*FLOWS)]
    has_units = bool(draft.positions(ColumnRole.UNIT)) or (
        bool(in_headers) and all(map(unit_of, in_headers))
    )
    is_named = bool(draft.positions(ColumnRole.NAME, ColumnRole.PRODUCT))
    if not draft.positions(ColumnRole.DATE, ColumnRole.MONTH) and draft.mostly(position, is_time):
        draft.propose(position, ColumnRole.DATE)
    elif not is_text:
        return
    elif not has_units and draft.mostly(position, lambda cell: is_unit(tidy(cell))):
        draft.propose(position, ColumnRole.UNIT)
    elif any(mentions("lines.cancelled", str(cell)) for cell in set(draft.values[position])):
        draft.propose(position, ColumnRole.STATUS)
    elif not is_named and mentions("headers.goods", header):
        # 染化料名称 heads goods, and 客户名称 does not.
        if not mentions("headers.not_goods", header):
            draft.propose(position, ColumnRole.NAME)
    elif is_named and draft.mostly(position, lambda c: spells("categories.stock_class", str(c))):
        draft.propose(position, ColumnRole.CATEGORY)


def _card_of_one_item(draft: ColumnDraft) -> None:
    """Where the title names the item of a stock card, its particulars name none."""
    is_card = draft.positions(ColumnRole.DATE) and draft.positions(
        ColumnRole.CLOSING, ColumnRole.RECEIVED
    )
    if is_card and ColumnRole.NAME in stated_in(draft.table.title):
        for position in draft.positions(ColumnRole.NAME):
            if spells("headers.particulars", draft.header(position)):
                draft.propose(position, ColumnRole.REMARK)


def _plants_as_departments(draft: ColumnDraft) -> None:
    if draft.positions(ColumnRole.PLANT):
        return
    for position in draft.positions(ColumnRole.DEPARTMENT):
        if draft.mostly(position, lambda cell: spells("names.plant", tidy(cell))):
            draft.propose(position, ColumnRole.PLANT)


def _start_and_end(draft: ColumnDraft) -> None:
    """An invoice may give the time that it is for as two dates, beside the day of its issue."""
    keys = {
        position: header_key(draft.header(position))
        for position in draft.positions(ColumnRole.DATE)
    }
    starts = [position for position, key in keys.items() if spells("columns.start_date", key)]
    ends = [position for position, key in keys.items() if spells("columns.end_date", key)]
    if starts and ends:
        draft.drop(keys.keys() - {starts[0]})
        draft.propose(ends[0], ColumnRole.END_DATE)


def _no_haul(draft: ColumnDraft) -> None:
    """A vehicle's odometer is no distance of a haul, and its plate no mode of transport."""
    if draft.positions(ColumnRole.ORIGIN, ColumnRole.DESTINATION):
        return
    for position in draft.positions(ColumnRole.DISTANCE):
        if mentions("headers.odometer", draft.header(position)) and not draft.positions(
            ColumnRole.MODE
        ):
            draft.propose(position, ColumnRole.UNUSED)
    is_weighed = any(mentions("headers.weighing", header) for header in draft.table.headers)
    if is_weighed and not draft.positions(ColumnRole.DISTANCE):
        draft.drop(draft.positions(ColumnRole.MODE))
