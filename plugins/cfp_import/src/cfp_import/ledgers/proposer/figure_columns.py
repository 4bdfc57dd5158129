"""The roles of the columns of figures: from the words of their headers."""

from cfp_import.ledgers.proposer.column_draft import Draft
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.recipe import (
    AMOUNTS,
    FLOWS,
    QUANTITIES,
    READINGS,
    Column,
    Kind,
    Role,
)
from cfp_import.ledgers.text.cells import is_figure
from cfp_import.ledgers.text.names import is_meter, meter_of
from cfp_import.ledgers.text.units import measures
from cfp_import.ledgers.text.vocabulary import mentions, spells

_ASK = "asking.column"
_OF_ANOTHER_AMOUNT = (
    "movements.other",
    "movements.unknown",
    "headers.adjustment",
    "headers.not_this_years_amount",
    "headers.waste",
    "lines.total",
)


def by_words(draft: Draft, *, is_one_of_a_series: bool) -> None:
    """Settle the columns whose header has more in it than a known word."""
    by_rows = bool(draft.positions(Role.NAME, Role.PRODUCT, Role.CODE))
    is_of_one_item = Role.NAME in stated_in(draft.table.texts[0])
    by_rows |= is_of_one_item and bool(draft.positions(*QUANTITIES))
    if by_rows:
        _month_or_year_to_date(draft, is_one_of_a_series=is_one_of_a_series)
    _weights_by_direction(draft)
    _billed_use(draft)
    if by_rows:
        _only_of_their_kind(draft)
        _sole_of_a_place(draft)
    _beside_readings(draft)
    has_plain = any(not draft.columns[position].item for position in draft.positions(*QUANTITIES))
    for position, column in list(draft.columns.items()):
        says_more = column.role is Role.UNKNOWN or (column.role in QUANTITIES and column.item)
        if says_more and position not in draft.fixed:
            _by_its_words(draft, position, by_rows=by_rows, has_plain=has_plain)
    if draft.positions(Role.MULTIPLIER) and not draft.positions(*READINGS, Role.USED):
        # A multiplier has nothing to apply to but readings.
        for position in draft.positions(Role.ITEM):
            if not draft.columns[position].span:
                draft.propose(position, Role.READING, draft.columns[position].item)
    _no_amounts_among_items(draft)
    _between_stocks(draft)
    if not draft.positions(*QUANTITIES) and not draft.open:
        for position in draft.positions(Role.TOTAL)[:1]:
            draft.propose(position, Role.AMOUNT)


def _between_stocks(draft: Draft) -> None:
    """The one column between an opening and a closing stock may have come in, or gone out."""
    stocks = draft.positions(Role.OPENING, Role.CLOSING)
    flows = draft.positions(*FLOWS)
    if len(stocks) == 2 and len(flows) == 1 and draft.columns[flows[0]].role is Role.ITEM:
        for position in stocks:
            draft.propose(position, draft.columns[position].role)
        if flows[0] not in draft.fixed:
            draft.propose(flows[0], Role.UNKNOWN)
            draft.open[flows[0]] = _ASK


def _no_amounts_among_items(draft: Draft) -> None:
    """A head count among columns that have units, and the heat that is in the steam beside it."""
    items = draft.positions(Role.ITEM)
    amounts = [draft.columns[position] for position in draft.positions(*AMOUNTS)]
    has_units = 2 * sum(bool(column.unit) for column in amounts) >= len(amounts)
    has_steam = any(meter_of(c.item).kind is Kind.HEAT and measures(c.unit, "kg") for c in amounts)
    if draft.positions(Role.UNIT) or Role.UNIT in stated_in(draft.table.texts[0]):
        has_units = False
    for position in items:
        column = draft.columns[position]
        meter = meter_of(column.item)
        if (
            has_units and not (column.unit or column.span or meter.kind or is_meter(meter.place))
        ) or (
            has_steam and measures(column.unit, "MJ") and spells("names.heat_content", column.item)
        ):
            draft.propose(position, Role.UNKNOWN)


def _by_its_words(draft: Draft, position: int, *, by_rows: bool, has_plain: bool) -> None:
    """`by_rows` says that the lines name their items, and `has_plain` that an amount is known."""
    column = draft.columns[position]
    is_unknown = column.role is Role.UNKNOWN
    meter = meter_of(column.item)
    is_empty = not draft.values[position]
    if is_empty and meter.kind and column.unit:
        draft.propose(position, Role.ITEM, column.item)
    elif is_empty or (is_unknown and not _has_figures(draft, position)):
        draft.propose(position, Role.UNKNOWN)
    elif mentions("lines.total", column.item) and not meter.kind:
        draft.propose(position, Role.TOTAL)
    elif not column.item and column.unit:
        draft.propose(position, Role.AMOUNT)
    elif column.item and (not by_rows or _names_a_thing(draft, column)):
        draft.propose(position, Role.ITEM if is_unknown else column.role, column.item)
    else:
        is_own_use = meter.kind and column.role is Role.USED
        draft.propose(position, Role.UNKNOWN)
        if not (by_rows and has_plain) or column.span or is_own_use:
            draft.open[position] = _ASK


def _only_of_their_kind(draft: Draft) -> None:
    """本次出库数量 is the amount issued, though 本次 is not known, if no other column may be."""

    def is_candidate(position: int) -> bool:
        column = draft.columns[position]
        if _names_a_thing(draft, column) or meter_of(column.item).kind or column.span:
            return False
        is_other = any(mentions(key, column.header) for key in _OF_ANOTHER_AMOUNT)
        return not is_other and draft.mostly(position, is_figure)

    for roles in (AMOUNTS, (Role.OPENING,), (Role.RECEIVED,), (Role.CLOSING,)):
        positions = draft.positions(*roles)
        if any(not draft.columns[position].item for position in positions):
            continue
        candidates = list(filter(is_candidate, positions))
        # Several of one role are rivals, of which one is chosen or asked for.
        if len({draft.columns[position].role for position in candidates}) == 1:
            for position in candidates:
                draft.propose(position, draft.columns[position].role)

    if not draft.positions(*QUANTITIES, Role.TOTAL):
        unknown = list(filter(is_candidate, draft.positions(Role.UNKNOWN)))
        named = [
            p
            for p in unknown
            if draft.columns[p].unit or mentions("headers.quantity", draft.header(p))
        ]
        named = [position for position in named if draft.columns[position].unit] or named
        if not named and draft.positions(Role.UNIT):
            # A column of units is there for some column of figures.
            named = unknown
        if len(named) == 1:
            draft.propose(named[0], Role.AMOUNT)


def _sole_of_a_place(draft: Draft) -> None:
    """车间退库 is a workshop's share of the returns only where another column has returns too."""
    if all(draft.columns[position].item for position in draft.positions(*QUANTITIES)):
        return
    for roles in (AMOUNTS, (Role.RETURNED,), (Role.RECEIVED,)):
        positions = draft.positions(*roles)
        if len(positions) == 1 and mentions("names.place", draft.columns[positions[0]].item):
            draft.propose(positions[0], draft.columns[positions[0]].role)


def _beside_readings(draft: Draft) -> None:
    """One pair of readings is of one meter, and its other columns only correct its use."""
    if not any(not draft.columns[position].item for position in draft.positions(Role.CURRENT)):
        return
    uses = draft.positions(Role.USED)
    if len(uses) != 1:
        return
    kind = meter_of(draft.columns[uses[0]].item).kind
    for position in draft.positions(Role.UNKNOWN):
        own = meter_of(draft.columns[position].item).kind
        if own is kind and own is not None:
            draft.propose(position, Role.UNUSED)


def _billed_use(draft: Draft) -> None:
    """A bill has what the meter showed, some losses, and their sum, which is what was bought."""
    billed = [p for p in draft.columns if mentions("headers.billed", draft.header(p))]
    if len(billed) != 1:
        return
    for position, column in list(draft.columns.items()):
        if mentions("headers.before_losses", column.header) and column.role not in READINGS:
            draft.propose(position, Role.UNUSED)
    if any(not draft.columns[position].item for position in draft.positions(Role.CURRENT)):
        draft.propose(billed[0], Role.USED, meter_of(draft.header(billed[0])).carrier)


def _month_or_year_to_date(draft: Draft, *, is_one_of_a_series: bool) -> None:
    """Twelve monthly returns are added up. One alone has the year in its column 1—本月."""
    if draft.positions(Role.DATE, Role.MONTH, Role.OPENING) or any(
        column.span and column.span.days < 365 for column in draft.columns.values()
    ):
        return
    to_date = []
    monthly = []
    for position, column in draft.columns.items():
        is_other = mentions("headers.not_this_years_amount", column.header)
        if column.role is Role.MONEY or not draft.mostly(position, is_figure):
            continue
        if is_other and mentions("headers.last_year", column.header) and not column.span:
            draft.propose(position, Role.UNUSED)
        elif not is_other and mentions("headers.year_to_date", column.header):
            to_date.append(position)
        elif not is_other and mentions("headers.this_month", column.header):
            monthly.append(position)
    if len(to_date) != 1 or len(monthly) > 1 or (not monthly and draft.positions(*QUANTITIES)):
        return
    is_monthly = is_one_of_a_series and bool(monthly)
    role = next((draft.columns[p].role for p in monthly if draft.columns[p].role in AMOUNTS), None)
    for position in (*to_date, *monthly):
        draft.propose(position, Role.UNUSED)
    draft.propose(monthly[0] if is_monthly else to_date[0], role or Role.AMOUNT)
    draft.is_year_to_date = not is_monthly


def _weights_by_direction(draft: Draft) -> None:
    """入库重量 beside 出库重量 are receipts and issues, and are surer than their counts."""
    weights = {}
    for position in draft.positions(Role.WEIGHT):
        if mentions("headers.moved", draft.header(position)):
            is_inward = mentions("headers.inward", draft.header(position))
            weights[position] = Role.RECEIVED if is_inward else Role.ISSUED
    stocks = draft.positions(Role.OPENING, Role.CLOSING)
    counts = [p for p in draft.positions(*weights.values()) if not draft.columns[p].item]
    if len(weights) < 2 and (counts or not stocks):
        return
    if counts:
        counted_stocks = [p for p in stocks if not mentions("headers.weight", draft.header(p))]
        for position in (*counts, *counted_stocks, *draft.positions(Role.UNIT)):
            draft.propose(position, Role.UNUSED)
    for position, role in weights.items():
        draft.propose(position, role)


def _has_figures(draft: Draft, position: int) -> bool:
    """Under a carrier or a unit, words and errors stand for figures, and must be refused."""
    column = draft.columns[position]
    values = draft.values[position]
    meter = meter_of(column.item)
    if meter.kind and column.unit and is_meter(meter.place):
        return True
    if (meter.kind or column.unit) and any(is_figure(v) or str(v)[0] == "#" for v in values):
        return True
    return draft.mostly(position, is_figure)


def _names_a_thing(draft: Draft, column: Column) -> bool:
    """Whether a column beside the lines' names holds a meter, a department or an input."""
    meter = meter_of(column.item)
    if (meter.kind or meter.tariff) and is_meter(meter.place):
        return bool(column.role is not Role.UNKNOWN or column.unit or meter.tariff)
    if spells("names.any_gas_or_steam", column.item):
        return True
    is_input = column.role in (Role.USED, Role.ISSUED, Role.RATE) and not draft.positions(Role.NAME)
    is_place = mentions("names.place", column.item) or mentions("names.plant", column.item)
    return is_place or (is_input and bool(column.unit))
