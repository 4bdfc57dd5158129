"""The roles of the columns of figures: from the words of their headers."""

from cfp_import.ledgers.proposer.column_draft import ColumnDraft, ColumnQuestion
from cfp_import.ledgers.proposer.titles import stated_in
from cfp_import.ledgers.recipes.recipe import FlowKind, LedgerColumn
from cfp_import.ledgers.recipes.roles import AMOUNTS, FLOWS, QUANTITIES, READINGS, ColumnRole
from cfp_import.ledgers.text.cells import is_figure
from cfp_import.ledgers.text.names import is_meter, meter_of
from cfp_import.ledgers.text.units import is_unit_like
from cfp_import.ledgers.text.vocabulary import mentions, mentions_any, spells

_OF_ANOTHER_AMOUNT = (
    "movements.other",
    "movements.unknown",
    "headers.adjustment",
    "headers.not_this_years_amount",
    "headers.waste",
    "lines.total",
)


def roles_by_words(draft: ColumnDraft, *, is_one_of_a_series: bool) -> None:
    """Give a role to each column whose header has more in it than a known word."""
    lines_name_items = bool(draft.positions(ColumnRole.NAME, ColumnRole.PRODUCT, ColumnRole.CODE))
    is_of_one_item = ColumnRole.NAME in stated_in(draft.table.title)
    lines_name_items |= is_of_one_item and bool(draft.positions(*QUANTITIES))
    if lines_name_items:
        _month_or_year_to_date(draft, is_one_of_a_series=is_one_of_a_series)
    _weights_by_direction(draft)
    _billed_use(draft)
    if lines_name_items:
        _only_of_their_kind(draft)
        _sole_of_a_place(draft)
    _beside_readings(draft)
    has_plain = draft.has_plain(*QUANTITIES)
    for position, column in list(draft.columns.items()):
        says_more = column.role is ColumnRole.UNKNOWN or (column.role in QUANTITIES and column.item)
        if says_more and position not in draft.fixed:
            _by_its_words(draft, position, lines_name_items=lines_name_items, has_plain=has_plain)
    if draft.positions(ColumnRole.MULTIPLIER) and not draft.positions(*READINGS, ColumnRole.USED):
        # A multiplier has nothing to apply to but readings.
        for position in draft.positions(ColumnRole.ITEM):
            if not draft.columns[position].span:
                draft.propose(position, ColumnRole.READING, draft.columns[position].item)
    _no_amounts_among_items(draft)
    _between_stocks(draft)
    if not draft.positions(*QUANTITIES) and not draft.open:
        for position in draft.positions(ColumnRole.TOTAL)[:1]:
            draft.propose(position, ColumnRole.AMOUNT)


def _between_stocks(draft: ColumnDraft) -> None:
    """The one column between an opening and a closing stock may have come in, or gone out."""
    stocks = draft.positions(ColumnRole.OPENING, ColumnRole.CLOSING)
    flows = draft.positions(*FLOWS)
    if len(stocks) != 2 or len(flows) != 1 or draft.role(flows[0]) is not ColumnRole.ITEM:
        return
    for position in stocks:
        draft.propose(position, draft.role(position), item="")
    (flow,) = flows
    if flow not in draft.fixed:
        draft.propose(flow, ColumnRole.UNKNOWN)
        draft.open[flow] = ColumnQuestion.MEANING


def _no_amounts_among_items(draft: ColumnDraft) -> None:
    """A head count among columns that have units, and the heat that is in the steam beside it."""
    amounts = [draft.columns[position] for position in draft.positions(*AMOUNTS)]
    have_units = 2 * sum(bool(column.unit) for column in amounts) >= len(amounts)
    if draft.positions(ColumnRole.UNIT) or ColumnRole.UNIT in stated_in(draft.table.title):
        have_units = False
    has_steam = any(
        meter_of(column.item).kind is FlowKind.HEAT and is_unit_like(column.unit, "kg")
        for column in amounts
    )
    for position in draft.positions(ColumnRole.ITEM):
        column = draft.columns[position]
        is_heat = is_unit_like(column.unit, "MJ") and spells("names.heat_content", column.item)
        if (have_units and is_nondescript(column)) or (has_steam and is_heat):
            draft.propose(position, ColumnRole.UNKNOWN)


def is_nondescript(column: LedgerColumn) -> bool:
    """Whether its header has no unit and no time, and names neither a carrier nor a meter."""
    meter = meter_of(column.item)
    return not (column.unit or column.span or meter.kind or is_meter(meter.place))


def _by_its_words(
    draft: ColumnDraft, position: int, *, lines_name_items: bool, has_plain: bool
) -> None:
    """`has_plain` says that some other column is plainly one of figures."""
    column = draft.columns[position]
    is_unknown = column.role is ColumnRole.UNKNOWN
    meter = meter_of(column.item)
    is_empty = not draft.values[position]
    if is_empty and meter.kind and column.unit:
        draft.propose(position, ColumnRole.ITEM, column.item)
    elif is_empty or (is_unknown and not _has_figures(draft, position)):
        draft.propose(position, ColumnRole.UNKNOWN)
    elif mentions("lines.total", column.item) and not meter.kind:
        draft.propose(position, ColumnRole.TOTAL)
    elif not column.item and column.unit:
        draft.propose(position, ColumnRole.AMOUNT)
    elif column.item and (not lines_name_items or _names_a_thing(draft, column)):
        if is_unknown:
            draft.propose(position, ColumnRole.ITEM, column.item)
    else:
        is_own_use = meter.kind and column.role is ColumnRole.USED
        draft.propose(position, ColumnRole.UNKNOWN)
        if not (lines_name_items and has_plain) or column.span or is_own_use:
            draft.open[position] = ColumnQuestion.MEANING


def _only_of_their_kind(draft: ColumnDraft) -> None:
    """本次出库数量 is the amount issued, though 本次 is not known, if no other column may be."""
    for roles in (AMOUNTS, (ColumnRole.OPENING,), (ColumnRole.RECEIVED,), (ColumnRole.CLOSING,)):
        if draft.has_plain(*roles):
            continue
        candidates = _may_be_plain(draft, *roles)
        # Several of one role are rivals, of which one is chosen or asked for.
        if len(set(map(draft.role, candidates))) == 1:
            for position in candidates:
                draft.propose(position, draft.role(position), item="")
    if not draft.positions(*QUANTITIES, ColumnRole.TOTAL):
        _sole_unknown_as_amount(draft)


def _sole_unknown_as_amount(draft: ColumnDraft) -> None:
    unknown = _may_be_plain(draft, ColumnRole.UNKNOWN)
    candidates = [position for position in unknown if draft.columns[position].unit]
    if not candidates:
        candidates = [p for p in unknown if mentions("headers.quantity", draft.header(p))]
    if not candidates and draft.positions(ColumnRole.UNIT):
        # A column of units is there for some column of figures.
        candidates = unknown
    if len(candidates) == 1:
        draft.propose(candidates[0], ColumnRole.AMOUNT)


def _may_be_plain(draft: ColumnDraft, *roles: ColumnRole) -> list[int]:
    """The columns of figures whose headers have further words, but none that is known to matter."""
    positions = []
    for position in draft.positions(*roles):
        column = draft.columns[position]
        if _names_a_thing(draft, column) or meter_of(column.item).kind or column.span:
            continue
        if not mentions_any(_OF_ANOTHER_AMOUNT, column.header) and draft.mostly(
            position, is_figure
        ):
            positions.append(position)
    return positions


def _sole_of_a_place(draft: ColumnDraft) -> None:
    """车间退库 is a workshop's share of the returns only where another column has returns too."""
    if not draft.has_plain(*QUANTITIES):
        return
    for roles in (AMOUNTS, (ColumnRole.RETURNED,), (ColumnRole.RECEIVED,)):
        positions = draft.positions(*roles)
        if len(positions) == 1 and mentions("names.place", draft.columns[positions[0]].item):
            draft.propose(positions[0], draft.role(positions[0]), item="")


def _beside_readings(draft: ColumnDraft) -> None:
    """One pair of readings is of one meter, and its other columns only correct its use."""
    uses = draft.positions(ColumnRole.USED)
    if not draft.has_plain(ColumnRole.CURRENT) or len(uses) != 1:
        return
    kind = meter_of(draft.columns[uses[0]].item).kind
    for position in draft.positions(ColumnRole.UNKNOWN):
        if kind and meter_of(draft.columns[position].item).kind is kind:
            draft.propose(position, ColumnRole.UNUSED)


def _billed_use(draft: ColumnDraft) -> None:
    """An invoice has what the meter showed, some losses, and their sum, which was bought."""
    billed = [p for p in draft.columns if mentions("headers.billed", draft.header(p))]
    if len(billed) != 1:
        return
    for position, column in list(draft.columns.items()):
        if mentions("headers.before_losses", column.header) and column.role not in READINGS:
            draft.propose(position, ColumnRole.UNUSED)
    if draft.has_plain(ColumnRole.CURRENT):
        draft.propose(billed[0], ColumnRole.USED, meter_of(draft.header(billed[0])).carrier)


def _month_or_year_to_date(draft: ColumnDraft, *, is_one_of_a_series: bool) -> None:
    """Twelve monthly returns are added up. One alone has the year in its column 1—本月."""
    has_months = any(column.span and column.span.days < 365 for column in draft.columns.values())
    if has_months or draft.positions(ColumnRole.DATE, ColumnRole.MONTH, ColumnRole.OPENING):
        return
    to_date = []
    monthly = []
    for position, column in draft.columns.items():
        if column.role is ColumnRole.MONEY or not draft.mostly(position, is_figure):
            continue
        if mentions("headers.not_this_years_amount", column.header):
            if mentions("headers.last_year", column.header) and not column.span:
                draft.propose(position, ColumnRole.UNUSED)
        elif mentions("headers.year_to_date", column.header):
            to_date.append(position)
        elif mentions("headers.this_month", column.header):
            monthly.append(position)
    if len(to_date) != 1 or len(monthly) > 1 or (not monthly and draft.positions(*QUANTITIES)):
        return

    role = ColumnRole.AMOUNT
    if monthly and draft.role(monthly[0]) in AMOUNTS:
        role = draft.role(monthly[0])
    draft.drop((*to_date, *monthly))
    draft.is_year_to_date = not (is_one_of_a_series and monthly)
    (amount,) = to_date if draft.is_year_to_date else monthly
    draft.propose(amount, role)


def _weights_by_direction(draft: ColumnDraft) -> None:
    """入库重量 beside 出库重量 are receipts and issues, and are surer than their counts."""
    weights = {}
    for position in draft.positions(ColumnRole.WEIGHT):
        if mentions("headers.moved", draft.header(position)):
            is_inward = mentions("headers.inward", draft.header(position))
            weights[position] = ColumnRole.RECEIVED if is_inward else ColumnRole.ISSUED
    stocks = draft.positions(ColumnRole.OPENING, ColumnRole.CLOSING)
    counts = [p for p in draft.positions(*weights.values()) if not draft.columns[p].item]
    if len(weights) < 2 and (counts or not stocks):
        return
    if counts:
        counted_stocks = [p for p in stocks if not mentions("headers.weight", draft.header(p))]
        draft.drop((*counts, *counted_stocks, *draft.positions(ColumnRole.UNIT)))
    for position, role in weights.items():
        draft.propose(position, role)


def _has_figures(draft: ColumnDraft, position: int) -> bool:
    """Under a carrier or a unit, words and errors stand for figures, and must be refused."""
    column = draft.columns[position]
    values = draft.values[position]
    meter = meter_of(column.item)
    if meter.kind and column.unit and is_meter(meter.place):
        return True
    if (meter.kind or column.unit) and any(is_figure(v) or str(v)[0] == "#" for v in values):
        return True
    return draft.mostly(position, is_figure)


def _names_a_thing(draft: ColumnDraft, column: LedgerColumn) -> bool:
    """Whether a column beside the lines' names holds a meter, a department or an input."""
    meter = meter_of(column.item)
    if (meter.kind or meter.tariff) and is_meter(meter.place):
        return bool(column.role is not ColumnRole.UNKNOWN or column.unit or meter.tariff)
    if spells("names.any_gas_or_steam", column.item):
        return True
    is_input = column.role in (
        ColumnRole.USED,
        ColumnRole.ISSUED,
        ColumnRole.RATE,
    ) and not draft.positions(ColumnRole.NAME)
    is_place = mentions("names.place", column.item) or mentions("names.plant", column.item)
    return is_place or (is_input and bool(column.unit))
