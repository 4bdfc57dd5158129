"""Lines whose effect does not follow from one cell, but from other lines or from a remark."""

import collections
import re
import statistics
from collections.abc import Iterable
from typing import NamedTuple

from cfp_import.ledgers.proposer.column_draft import TESTED_CELLS
from cfp_import.ledgers.proposer.line_view import LineView, RowEffects
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.recipes.recipe import ItemCategory, LineEffect, TableContents
from cfp_import.ledgers.recipes.roles import AMOUNTS, TIMES, ColumnRole
from cfp_import.ledgers.text.cells import Cells, format_rows, tidy
from cfp_import.ledgers.text.vocabulary import mentions, word_in

_SERIAL = re.compile(r"[-_ ]?\d.*", re.DOTALL)
"""What follows the letters of a document's number."""
_PLAIN = (LineEffect.BY_COLUMN, LineEffect.ISSUE)


class _Leg(NamedTuple):
    """One line of a document that moves goods."""

    row: int
    store: object
    change: float


def find_exceptions(view: LineView) -> None:
    """Add to the view's `exceptions`. Each guess sees the effects that those before it gave."""
    for guess in (
        _charges,
        _repeated_charges,
        _transfers,
        _refills,
        _manufactures,
        _receipts_against_orders,
        _sold_and_never_issued,
        _back_from_production,
        _loads_going_out,
        _by_document_number,
        _by_remark,
    ):
        view.exceptions |= dict(guess(view))
    # Last, so that nothing brings another plant's line back.
    view.exceptions |= view.proposer.plant_chooser.lines_of_others(view.recipe, view.lines.rows)


def _charges(view: LineView) -> RowEffects:
    """A discount or a fee has money, and neither a quantity nor a unit."""
    unit = view.recipe.position(ColumnRole.UNIT)
    amounts = view.recipe.positions(*AMOUNTS)
    if unit is None or len(amounts) != 1 or "" not in view.lines.column(unit):
        return
    money = view.recipe.positions(ColumnRole.MONEY)
    for row, cells in view.lines.rows.items():
        if cells[unit] == cells[amounts[0]] == "" and any(cells[p] != "" for p in money):
            yield row, LineEffect.MONEY


def _repeated_charges(view: LineView) -> RowEffects:
    """An invoice may charge one quantity for the energy, and again for the grid and for levies."""
    for position in view.recipe.positions(
        ColumnRole.NAME, ColumnRole.CATEGORY, ColumnRole.UNKNOWN, ColumnRole.MONEY
    ):
        for rows_by_charge in _invoices(view, position):
            seen = set()
            for rows in rows_by_charge.values():
                total = round(sum(view.figure(view.lines.rows[row], *AMOUNTS) for row in rows), 6)
                if total in seen:
                    yield from ((row, LineEffect.MONEY) for row in rows)
                seen.add(total)


def _invoices(view: LineView, position: int) -> Iterable[dict[object, list[int]]]:
    """Each invoice's rows by their charge, if the column at `position` names several charges."""
    sample = set(view.lines.column(position)[:TESTED_CELLS])
    charges = {cell for cell in sample if mentions("lines.charge", str(cell))}
    if len(charges) < 2:
        return []
    keys = view.recipe.positions(*TIMES, ColumnRole.METER, ColumnRole.UNIT)
    invoices: dict[object, dict[object, list[int]]] = collections.defaultdict(dict)
    for row, cells in view.rows_with(*_PLAIN, LineEffect.USE).items():
        if cells[position] in charges:
            invoice = tuple(cells[key] for key in keys)
            invoices[invoice].setdefault(cells[position], []).append(row)
    return invoices.values()


def _transfers(view: LineView) -> RowEffects:
    """One document takes an amount out of one store and puts it into another."""
    recipe = view.recipe
    document = recipe.position(ColumnRole.DOCUMENT)
    store = recipe.position(ColumnRole.WAREHOUSE)
    if document is None or store is None or len(set(view.lines.column(store))) < 2:
        return
    is_two_sided = bool(recipe.positions(ColumnRole.RECEIVED))
    if not is_two_sided and not recipe.positions(ColumnRole.CLOSING, ColumnRole.MOVEMENT):
        return
    moves = collections.defaultdict(list)
    for row, cells in view.rows_with(LineEffect.BY_COLUMN).items():
        change = view.figure(cells, *AMOUNTS)
        if is_two_sided:
            change = view.figure(cells, ColumnRole.RECEIVED) - abs(change)
        if change and cells[document] != "":
            moves[cells[document], view.item(cells)].append(_Leg(row, cells[store], change))
    for legs in moves.values():
        is_even = abs(sum(leg.change for leg in legs)) < 1e-6
        if is_even and len({leg.store for leg in legs}) > 1:
            yield from ((leg.row, LineEffect.TRANSFER) for leg in legs)


def _refills(view: LineView) -> RowEffects:
    """In a summary of several stores, what one issues to another is not yet used."""
    recipe = view.recipe
    store = recipe.position(ColumnRole.WAREHOUSE)
    if store is None or recipe.positions(ColumnRole.MOVEMENT, ColumnRole.DOCUMENT):
        return
    if not recipe.positions(ColumnRole.OPENING) or recipe.holds is TableContents.OUTPUTS:
        return
    times = recipe.positions(*TIMES)
    by_item: dict[object, dict[int, Cells]] = collections.defaultdict(dict)
    for row, cells in view.lines.rows.items():
        by_item[view.item(cells), *(cells[position] for position in times)][row] = cells
    rows = []
    for lines in by_item.values():
        if len(lines) > 1:
            rows += [row for row in lines if _is_refill(view, lines[row], lines.values(), store)]
    if rows:
        view.proposer.decisions.notice("refilled", view.proposer.table.at, rows=format_rows(rows))
    yield from ((row, LineEffect.REFILLED) for row in rows)


def _is_refill(view: LineView, cells: Cells, of_item: Iterable[Cells], store: int) -> bool:
    received = view.figure(cells, ColumnRole.RECEIVED)
    if not received or view.category(cells) is ItemCategory.OUTPUT:
        return False
    elsewhere = [other for other in of_item if other[store] != cells[store]]
    issues = [abs(view.figure(other, ColumnRole.ISSUED)) for other in elsewhere]
    is_at_the_line = mentions("stores.at_the_line", tidy(cells[store]))
    return received in issues or (is_at_the_line and received <= sum(issues))


def _manufactures(view: LineView) -> RowEffects:
    """In one signed column, a manufacturing order takes components and brings its product."""
    if not view.has_rule_for(LineEffect.BY_COLUMN) or not view.recipe.positions(ColumnRole.AMOUNT):
        return
    changes = {
        row: view.figure(cells, ColumnRole.AMOUNT)
        for row, cells in view.rows_with(LineEffect.BY_COLUMN).items()
        if view.movement_mentions("movements.manufacture", cells)
    }
    if any(change < 0 for change in changes.values()):
        yield from ((row, LineEffect.PRODUCTION) for row, change in changes.items() if change > 0)


def _receipts_against_orders(view: LineView) -> RowEffects:
    """A receipt against a work order, or against no purchase order, was not bought."""
    purchase_order = view.recipe.position(ColumnRole.PURCHASE_ORDER)
    work_order = view.recipe.position(ColumnRole.WORK_ORDER)
    if (purchase_order is None and work_order is None) or not view.has_rule_for(LineEffect.INWARD):
        return
    receipts = view.rows_with(LineEffect.INWARD)
    issued = view.items_with(LineEffect.ISSUE)
    # A column that the export leaves empty says nothing.
    has_purchase_orders = any(_is_filled(cells, purchase_order) for cells in receipts.values())
    header = view.recipe.columns[purchase_order or work_order or 0].header
    mark = "—" if purchase_order else "✓"
    for row, cells in receipts.items():
        if view.movement_mentions("movements.not_made", cells) or _is_filled(cells, purchase_order):
            yield row, LineEffect.RECEIPT
            continue
        if work_order is None:
            is_made = has_purchase_orders or view.item(cells) not in issued
        else:
            is_made = _is_filled(cells, work_order)
        if is_made:
            yield row, view.decide(f"{header}: {mark}", LineEffect.PRODUCTION)


def _is_filled(cells: Cells, position: int | None) -> bool:
    return position is not None and cells[position] != ""


def _sold_and_never_issued(view: LineView) -> RowEffects:
    """What comes in with no word of a purchase, and is only sold, is a product."""
    if not (view.has_rule_for(LineEffect.INWARD) and view.has_rule_for(LineEffect.SALE)):
        return
    products = view.items_with(LineEffect.SALE) - view.items_with(
        LineEffect.ISSUE, LineEffect.RECEIPT
    )
    for row, cells in view.rows_with(LineEffect.INWARD).items():
        if view.item(cells) in products and view.category(cells) is None:
            yield row, view.decide(view.name(cells), LineEffect.PRODUCTION)


def _back_from_production(view: LineView) -> RowEffects:
    """A little that comes out of production, of an item that mostly goes in, is a return."""
    if not view.recipe.positions(ColumnRole.FROM_STORE):
        return
    sums: dict[tuple[str, LineEffect], float] = collections.defaultdict(float)
    for row, cells in view.rows_with(LineEffect.ISSUE, LineEffect.PRODUCTION).items():
        sums[view.item(cells), view.effect(row)] += view.figure(cells, *AMOUNTS)
    for row, cells in view.rows_with(LineEffect.PRODUCTION).items():
        item = view.item(cells)
        if 2 * sums[item, LineEffect.PRODUCTION] < sums[item, LineEffect.ISSUE]:
            yield row, LineEffect.RETURN


def _loads_going_out(view: LineView) -> RowEffects:
    """At a weighbridge, a load whose sender is the one who receives most loads has left."""
    sender = view.recipe.position(ColumnRole.SUPPLIER)
    if sender is None or not view.proposer.is_of_purchases:
        return
    for receiver, column in view.recipe.columns.items():
        if not mentions("headers.counterparty", column.header):
            continue
        receivers = list(filter(None, view.lines.column(receiver)))
        if not receivers:
            continue
        plant = statistics.mode(receivers)
        for row, cells in view.rows_with(LineEffect.BY_COLUMN).items():
            if cells[sender] == plant != cells[receiver]:
                yield row, LineEffect.SALE


def _by_document_number(view: LineView) -> RowEffects:
    """With no column of movements, CGRK0001 beside LL0001 is no issue."""
    recipe = view.recipe
    document = recipe.position(ColumnRole.DOCUMENT)
    if document is None or not recipe.positions(ColumnRole.AMOUNT, ColumnRole.WEIGHT):
        return
    if recipe.positions(
        ColumnRole.MOVEMENT, ColumnRole.FROM_STORE, ColumnRole.ISSUED, ColumnRole.USED
    ):
        return
    if view.proposer.is_of_purchases or recipe.holds not in (
        TableContents.CONSUMPTION,
        TableContents.MIXED,
    ):
        return
    # Stripping the digits first leaves few texts for the pattern.
    stems = {str(cell).rstrip("0123456789") for cell in view.lines.column(document)}
    all_series = set(map(_series_of, stems))
    other_series = {series for series in all_series if mentions("lines.other_documents", series)}
    if not other_series:
        return
    first_rows: dict[str, int] = {}
    for row, cells in view.rows_with(LineEffect.BY_COLUMN).items():
        series = _series_of(cells[document])
        if series in other_series and view.category(cells) is not ItemCategory.OUTPUT:
            yield row, view.decide(series, LineEffect.OPEN, first_rows.setdefault(series, row))


def _series_of(document_number: object) -> str:
    return _SERIAL.sub("", str(document_number).rstrip("0123456789"))


def _by_remark(view: LineView) -> RowEffects:
    """A line with a positive amount, whose remark says 退料 or 销售, is asked about."""
    if not view.recipe.positions(ColumnRole.DATE) or view.recipe.positions(ColumnRole.PRODUCED):
        return
    first_rows: dict[str, int] = {}
    for position in view.recipe.positions(ColumnRole.REMARK):
        remarks = set(view.lines.column(position))
        flags = {remark: word_in("lines.remarked", str(remark)) for remark in remarks}
        if not any(flags.values()):
            continue
        for row, cells in view.lines.rows.items():
            word = flags[cells[position]]
            if not word or view.effect(row) not in _PLAIN:
                continue
            is_back = (
                effect_of(word) is LineEffect.RETURN and view.figure(cells, ColumnRole.RECEIVED) > 0
            )
            if is_back or view.figure(cells, *AMOUNTS) > 0:
                yield row, view.decide(word, LineEffect.OPEN, first_rows.setdefault(word, row))
