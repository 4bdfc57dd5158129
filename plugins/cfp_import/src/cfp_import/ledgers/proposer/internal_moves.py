"""Goods that only moved within the plant, though their lines say that they were used or bought.

An issue is a use only if its goods went to something that consumes them, and a receipt leaves the
use alone only if they came from outside. So the other end of each line is looked at: its
department, its remark, and any line that mirrors it in another store. Where that speaks against the
line's own type, the user is asked. Until they answer, the line counts as it is booked.
"""

import collections
import functools
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import attrs

from cfp.sector import first_few
from cfp_import.ledgers.interpreter.grid import LedgerGrid
from cfp_import.ledgers.proposer.line_rules import chosen_effect
from cfp_import.ledgers.proposer.line_view import LineView
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.recipe import FlowKind, ItemCategory, LineEffect, TableContents
from cfp_import.ledgers.recipes.roles import AMOUNTS, READINGS, ColumnRole
from cfp_import.ledgers.text.cells import PLACEHOLDERS, Cells, format_rows, tidy
from cfp_import.ledgers.text.names import meter_of
from cfp_import.ledgers.text.vocabulary import mentions, word_in
from cfp_import.translations import words

_INCOMING = (LineEffect.RECEIPT, LineEffect.INWARD)
_OUTGOING = (LineEffect.ISSUE, LineEffect.USE, LineEffect.BY_COLUMN)
"""A line whose type is still asked about has no amount yet, and so waits for that answer."""
_METERED = (FlowKind.ELECTRICITY, FlowKind.HEAT, FlowKind.WATER)
_DAYS_APART = (0, 1, 2, 3, -1, -2, -3)
"""Two stores may book one move so many days apart. The likeliest is first."""


class _TwoReadings(NamedTuple):
    """The two answers to a question about some lines."""

    as_booked: LineEffect
    suspected: LineEffect


_AS_TRANSFER = _TwoReadings(as_booked=LineEffect.ISSUE, suspected=LineEffect.LEAVE_OUT)
_AS_RETURN = _TwoReadings(as_booked=LineEffect.LEAVE_OUT, suspected=LineEffect.RETURN)


@attrs.frozen
class _Move:
    """A line that takes goods out of a store or puts them in."""

    row: int
    item: str
    quantity: float
    store: str
    party: str
    """Its department, or else whom it names as the other side."""
    cells: Cells


_Arrivals = dict[tuple[str, float, int], list[_Move]]
"""By their item, their quantity and their day."""


def ask_about_internal_moves(view: LineView, grid: LedgerGrid) -> None:
    """Add to the view's `exceptions` the lines that the user says were transfers or returns."""
    recipe = view.recipe
    is_of_use = recipe.holds in (TableContents.CONSUMPTION, TableContents.MIXED)
    if not is_of_use or view.proposer.is_of_purchases or recipe.is_bill:
        return
    is_metered = recipe.positions(ColumnRole.METER, *READINGS)
    if is_metered or len(recipe.amounts) != 1 or not recipe.positions(ColumnRole.NAME):
        return
    ledger = _StoresLedger(view, grid)
    ledger.ask_about_issues_to_stores()
    # A line of a summary adds up many moves, and has no one other end.
    if recipe.positions(ColumnRole.DATE):
        ledger.ask_about_mirrored_issues()
        ledger.ask_about_returns_among_receipts()


class _StoresLedger:
    """Asks each sort of question about one table that has a line for each move."""

    def __init__(self, view: LineView, grid: LedgerGrid) -> None:
        recipe = view.recipe
        self._view = view
        self._grid = grid
        self._store = recipe.position(ColumnRole.WAREHOUSE)
        self._supplier = recipe.position(ColumnRole.SUPPLIER)
        self._dates = recipe.positions(ColumnRole.DATE)
        self._remarks = recipe.positions(ColumnRole.REMARK)
        self._asked: set[int] = set()
        self._parties = recipe.positions(ColumnRole.DEPARTMENT)
        for position, column in recipe.columns.items():
            if mentions("headers.counterparty", column.header):
                self._parties.append(position)

    def ask_about_issues_to_stores(self) -> None:
        """An issue whose department is a store has only been carried there."""
        parties = self._texts_in(self._parties)
        if len(parties) < 2:
            # One department on every line is the one that keeps the ledger, or the only user.
            return
        known_stores = self._texts_in(self._view.recipe.positions(ColumnRole.WAREHOUSE))
        stores = {party for party in parties if party in known_stores or _is_store(party)}
        if not stores:
            return
        by_store = collections.defaultdict(list)
        for issue in self._issues():
            if issue.party in stores and issue.party != issue.store:
                by_store[issue.party].append(issue)
        for store, issues in by_store.items():
            self._ask("asking.issued_to_store", f"→ {store}", issues, _AS_TRANSFER, store=store)

    def ask_about_mirrored_issues(self) -> None:
        """An issue that comes in again at another store, which issues the item in its turn."""
        if len(self._texts_in(self._view.recipe.positions(ColumnRole.WAREHOUSE))) < 2:
            return
        receipts = [receipt for receipt in self._receipts if not self._is_purchase(receipt.cells)]
        if not receipts:
            return
        issues = self._issues()
        issuing = {(issue.item, issue.store) for issue in issues}
        arrivals: _Arrivals = collections.defaultdict(list)
        for receipt in receipts:
            if receipt.store and (receipt.item, receipt.store) in issuing:
                arrivals[receipt.item, receipt.quantity, self._day(receipt)].append(receipt)

        by_route = collections.defaultdict(list)
        for issue in issues:
            arrival = self._take_mirror(issue, arrivals)
            if arrival and issue.row not in self._asked:
                by_route[issue.store, arrival.store].append(issue)
        for (origin, store), moves in by_route.items():
            subject = f"{origin} → {store}"
            self._ask("asking.mirrored_issue", subject, moves, _AS_TRANSFER, store=store)

    def ask_about_returns_among_receipts(self) -> None:
        """A receipt that comes from a department which drew the item, or whose remark says so."""
        suspects = [
            receipt
            for receipt in self._receipts
            if receipt.party or self._is_remarked_as_return(receipt.cells)
        ]
        if not suspects:
            return
        drawn = _sum_by_item_and_party(self._issues())
        received = _sum_by_item_and_party(suspects)
        issued_items = {item for item, _ in drawn}
        by_subject = collections.defaultdict(list)
        for receipt in suspects:
            account = (receipt.item, receipt.party)
            # A department that takes in about as much as it draws is the one that buys.
            if receipt.party and 2 * received[account] < drawn.get(account, 0):
                by_subject[f"{receipt.party} →"].append(receipt)
            elif self._is_remarked_as_return(receipt.cells) and receipt.item in issued_items:
                header = self._view.recipe.columns[self._remarks[0]].header
                word = word_in("lines.back_unused", self._remark(receipt.cells))
                by_subject[f"{header}: {word}"].append(receipt)
        for subject, receipts in by_subject.items():
            self._ask("asking.returned_as_receipt", subject, receipts, _AS_RETURN)

    def _ask(
        self,
        key: str,
        subject: str,
        moves: Sequence[_Move],
        answers: _TwoReadings,
        **values: object,
    ) -> None:
        proposer = self._view.proposer
        rows = [move.row for move in moves]
        self._asked.update(rows)
        names = first_few(self._view.name(move.cells) for move in moves)
        at = proposer.table.place(rows[0])
        problem = words.problem(key, at, rows=format_rows(rows), names=names, **values)
        value = proposer.decisions.ask(
            Topic.MOVEMENT,
            proposer.table.label,
            subject,
            problem,
            offered=(answers.suspected, answers.as_booked),
            marks_study=True,
        )
        if value and value != answers.as_booked:
            self._view.exceptions |= dict.fromkeys(rows, chosen_effect(value))

    def _issues(self) -> list[_Move]:
        """The lines that take bought goods out, and count."""
        view = self._view
        issues = []
        for row, cells in view.rows_with(*_OUTGOING).items():
            quantity = abs(view.figure(cells, *AMOUNTS))
            if quantity and self._is_input(cells):
                issues.append(self._move(row, quantity))
        return issues

    @functools.cached_property
    def _receipts(self) -> list[_Move]:
        """The lines that bring bought goods in, but for those that are plainly purchases."""
        view = self._view
        effects = list(_INCOMING)
        position = view.recipe.position(ColumnRole.RECEIVED)
        if position is not None:
            effects.append(LineEffect.BY_COLUMN)
        elif any(map(view.has_rule_for, _INCOMING)):
            position = view.recipe.position(*AMOUNTS)
        if position is None:
            return []
        role = view.recipe.columns[position].role

        receipts = []
        for row, cells in view.lines.rows.items():
            if cells[position] == "" or view.effect(row) not in effects:
                continue
            if self._is_purchase(cells) and not self._is_remarked_as_return(cells):
                continue
            quantity = view.figure(cells, role)
            has_issue_too = role is ColumnRole.RECEIVED and view.figure(cells, *AMOUNTS)
            if quantity > 0 and not has_issue_too and self._is_input(cells):
                receipts.append(self._move(row, quantity))
        return receipts

    def _move(self, row: int, quantity: float) -> _Move:
        cells = self._view.lines.rows[row]
        store = ""
        if self._store is not None:
            store = tidy(cells[self._store])
        parties = (tidy(cells[position]) for position in self._parties)
        party = next((text for text in parties if text not in PLACEHOLDERS), "")
        return _Move(row, self._view.item(cells), quantity, store, party, cells)

    def _texts_in(self, positions: Sequence[int]) -> set[str]:
        cells = {cell for position in positions for cell in set(self._view.lines.column(position))}
        return set(map(tidy, cells)).difference(PLACEHOLDERS)

    def _is_input(self, cells: Cells) -> bool:
        """A product does go to a store, and a store does use power."""
        meter = meter_of(self._view.name(cells))
        if meter.kind in _METERED and not meter.place:
            return False
        return self._view.category(cells) not in (ItemCategory.OUTPUT, ItemCategory.WASTE)

    def _is_purchase(self, cells: Cells) -> bool:
        if self._supplier is not None and tidy(cells[self._supplier]) not in PLACEHOLDERS:
            return True
        return self._view.movement_mentions("movements.receipt", cells)

    def _remark(self, cells: Cells) -> str:
        return " ".join(str(cells[position]) for position in self._remarks)

    def _is_remarked_as_return(self, cells: Cells) -> bool:
        """退回供应商 is no return from production."""
        remark = self._remark(cells)
        return mentions("lines.back_unused", remark) and not mentions("movements.receipt", remark)

    def _take_mirror(self, issue: _Move, arrivals: _Arrivals) -> _Move | None:
        """Each arrival mirrors one issue at most, so it is taken from the others."""
        day = self._day(issue)
        for days in _DAYS_APART:
            candidates = arrivals.get((issue.item, issue.quantity, day + days), [])
            for arrival in candidates:
                if arrival.store != issue.store:
                    candidates.remove(arrival)
                    return arrival
        return None

    def _day(self, move: _Move) -> int:
        """As an ordinal. It is 0 for a date that cannot be read, whose line is refused later."""
        recipe = self._view.recipe
        span = self._grid.day(move.cells[self._dates[0]], recipe.date_order)
        if span is None:
            return 0
        return span.first.toordinal()


def _sum_by_item_and_party(moves: Iterable[_Move]) -> dict[tuple[str, str], float]:
    sums: dict[tuple[str, str], float] = collections.defaultdict(float)
    for move in moves:
        sums[move.item, move.party] += move.quantity
    return sums


def _is_store(department: str) -> bool:
    return mentions("stores.as_department", department)
