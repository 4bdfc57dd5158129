"""Lines whose effect does not follow from one cell, but from other lines or from a remark."""

import collections
import functools
import re
from collections.abc import Iterator

from cfp.sector import name_key
from cfp_import.ledgers.interpreter.figures import Figures
from cfp_import.ledgers.proposer.line_rules import RuleProposer
from cfp_import.ledgers.proposer.movements import effect_of
from cfp_import.ledgers.recipes.recipe import AMOUNTS, TIMES, Category, Effect, Holds, Recipe, Role
from cfp_import.ledgers.text.cells import Cells, ranges, tidy
from cfp_import.ledgers.text.vocabulary import mentions, word_in

_SERIES = re.compile(r"[-_ ]?\d.*", re.DOTALL)
_PLAIN = (Effect.BY_COLUMN, Effect.ISSUE)
_COUNTED = (*_PLAIN, Effect.USE, Effect.RETURN, Effect.PRODUCTION, Effect.UNMADE, Effect.INWARD)


class SingleLines:
    def __init__(self, proposer: RuleProposer, recipe: Recipe, figures: Figures) -> None:
        """`recipe` has its rules and its categories."""
        self._proposer = proposer
        self._recipe = recipe
        self._lines = proposer.lines
        self._figures = figures
        self._found: dict[int, Effect] = {}
        self._rules: dict[tuple[int, ...], dict[tuple[str, ...], Effect]] = {}
        for rule in recipe.rules:
            self._rules.setdefault(rule.positions, {}).setdefault(rule.texts, rule.effect)
        self._decide = functools.cache(proposer.decide)

    def find(self) -> dict[int, Effect]:
        finders = (
            self._charges,
            self._repeated_charges,
            self._transfers,
            self._refilled,
            self._manufactured,
            self._made_on_site,
            self._sold_and_never_issued,
            self._back_from_production,
            self._weighed_out,
            self._by_document_number,
            self._by_remark,
        )
        for finder in finders:
            self._found |= dict(finder())
        # Last, so that nothing brings another plant's line back.
        chooser = self._proposer.plant_chooser
        self._found |= chooser.lines_of_others(self._recipe, self._lines.rows)
        return self._found

    def counted_rows(self, rows: list[int]) -> list[int]:
        """Those of the rows that bear on a use or an output."""
        return [row for row in rows if self._effect(row) in _COUNTED]

    def _effect(self, row: int) -> Effect:
        if row in self._found:
            return self._found[row]
        cells = self._lines.rows[row]
        for positions, rules in self._rules.items():
            if effect := rules.get(tuple(tidy(cells[position]) for position in positions)):
                return effect
        return self._recipe.otherwise

    def _has(self, *effects: Effect) -> bool:
        return any(rule.effect in effects for rule in self._recipe.rules)

    def _rows_with(self, *effects: Effect) -> dict[int, Cells]:
        return {
            row: cells for row, cells in self._lines.rows.items() if self._effect(row) in effects
        }

    def _item(self, cells: Cells) -> str:
        return name_key(tidy(cells[self._recipe.named or 0]))

    def _figure(self, cells: Cells, *roles: Role) -> float:
        position = self._recipe.position(*roles)
        return 0.0 if position is None else self._figures.leniently(cells[position]) or 0.0

    def _category(self, cells: Cells) -> Category | None:
        positions = [
            *self._recipe.positions(Role.CATEGORY),
            *self._recipe.positions(Role.WAREHOUSE),
        ]
        found = (self._recipe.categories.get(tidy(cells[position])) for position in positions)
        return next(filter(None, found), None)

    def _charges(self) -> Iterator[tuple[int, Effect]]:
        """A discount or a fee has money, and neither a quantity nor a unit."""
        unit = self._recipe.position(Role.UNIT)
        amounts = self._recipe.positions(*AMOUNTS)
        if unit is None or len(amounts) != 1 or "" not in self._lines.column(unit):
            return
        for row, cells in self._lines.rows.items():
            has_money = any(cells[p] != "" for p in self._recipe.positions(Role.MONEY))
            if cells[unit] == cells[amounts[0]] == "" and has_money:
                yield row, Effect.MONEY

    def _repeated_charges(self) -> Iterator[tuple[int, Effect]]:
        """A bill may charge one quantity for the energy, and again for the grid and for levies."""
        roles = (Role.NAME, Role.CATEGORY, Role.UNKNOWN, Role.MONEY)
        of_one_bill = self._recipe.positions(*TIMES, Role.METER, Role.UNIT)
        for position in self._recipe.positions(*roles):
            column = self._lines.column(position)
            charges = {cell for cell in set(column[:200]) if mentions("lines.charge", str(cell))}
            bills: dict[object, dict[object, list[int]]] = collections.defaultdict(dict)
            for row, cells in self._lines.rows.items() if len(charges) > 1 else ():
                if cells[position] in charges and self._effect(row) in (*_PLAIN, Effect.USE):
                    bill = tuple(cells[p] for p in of_one_bill)
                    bills[bill].setdefault(cells[position], []).append(row)
            for rows_by_charge in bills.values():
                seen = set()
                for rows in rows_by_charge.values():
                    total = round(sum(self._figure(self._lines.rows[r], *AMOUNTS) for r in rows), 6)
                    if total in seen:
                        yield from ((row, Effect.MONEY) for row in rows)
                    seen.add(total)

    def _manufactured(self) -> Iterator[tuple[int, Effect]]:
        """In one signed column, a manufacturing order takes components and brings its product."""
        if not self._has(Effect.BY_COLUMN) or not self._recipe.positions(Role.AMOUNT):
            return
        orders = {
            row: self._figure(cells, Role.AMOUNT)
            for row, cells in self._rows_with(Effect.BY_COLUMN).items()
            if any(mentions("movements.manufacture", tidy(cells[p])) for p in self._typed)
        }
        if min(orders.values(), default=0) < 0:
            yield from ((row, Effect.PRODUCTION) for row, change in orders.items() if change > 0)

    def _transfers(self) -> Iterator[tuple[int, Effect]]:
        """One document that takes an amount out of one store and puts it into another."""
        document = self._recipe.position(Role.DOCUMENT)
        store = self._recipe.position(Role.WAREHOUSE)
        if document is None or store is None or len(set(self._lines.column(store))) < 2:
            return
        is_two_sided = bool(self._recipe.positions(Role.RECEIVED))
        if not is_two_sided and not self._recipe.positions(Role.CLOSING, Role.MOVEMENT):
            return
        moves = collections.defaultdict(list)
        for row, cells in self._rows_with(Effect.BY_COLUMN).items():
            change = self._figure(cells, *AMOUNTS)
            if is_two_sided:
                change = self._figure(cells, Role.RECEIVED) - abs(change)
            if change and cells[document] != "":
                moves[cells[document], self._item(cells)].append((row, cells[store], change))
        for legs in moves.values():
            is_even = abs(sum(change for _, _, change in legs)) < 1e-6
            if is_even and len({where for _, where, _ in legs}) > 1:
                yield from ((row, Effect.TRANSFER) for row, _, _ in legs)

    def _refilled(self) -> Iterator[tuple[int, Effect]]:
        """In a summary of several stores, what one issues to another is not yet used."""
        store = self._recipe.position(Role.WAREHOUSE)
        if store is None or self._recipe.positions(Role.MOVEMENT, Role.DOCUMENT):
            return
        if not self._recipe.positions(Role.OPENING) or self._recipe.holds is Holds.OUTPUTS:
            return
        by_item: dict[object, dict[int, Cells]] = collections.defaultdict(dict)
        for row, cells in self._lines.rows.items():
            time = [cells[position] for position in self._recipe.positions(*TIMES)]
            by_item[self._item(cells), *time][row] = cells
        refilled = []
        for lines in by_item.values():
            for row, cells in lines.items() if len(lines) > 1 else ():
                received = self._figure(cells, Role.RECEIVED)
                elsewhere = [other for other in lines.values() if other[store] != cells[store]]
                issues = [abs(self._figure(other, Role.ISSUED)) for other in elsewhere]
                is_at_the_line = mentions("stores.at_the_line", tidy(cells[store]))
                is_filled = received in issues or (is_at_the_line and received <= sum(issues))
                if received and is_filled and self._category(cells) is not Category.OUTPUT:
                    refilled.append(row)
        if refilled:
            self._proposer.decisions.notice(
                "refilled", self._proposer.table.at, rows=ranges(refilled)
            )
        yield from ((row, Effect.REFILLED) for row in refilled)

    def _made_on_site(self) -> Iterator[tuple[int, Effect]]:
        """A receipt against a work order, or against no purchase order, was not bought."""
        bought = self._recipe.position(Role.PURCHASE_ORDER)
        made = self._recipe.position(Role.WORK_ORDER)
        if (bought is None and made is None) or not self._has(Effect.INWARD):
            return
        receipts = self._rows_with(Effect.INWARD)
        issued = set(map(self._item, self._rows_with(Effect.ISSUE).values()))
        # A column that the export leaves empty says nothing.
        has_orders = bought is not None and any(cells[bought] != "" for cells in receipts.values())
        subject = f"{self._recipe.columns[bought or made or 0].header}: {'—' if bought else '✓'}"
        for row, cells in receipts.items():
            is_unposted = any(mentions("movements.not_made", tidy(cells[p])) for p in self._typed)
            if is_unposted or (bought is not None and cells[bought] != ""):
                yield row, Effect.RECEIPT
            elif (made is not None and cells[made] != "") or (
                bought is not None
                and made is None
                and (has_orders or self._item(cells) not in issued)
            ):
                yield row, self._decide(subject, Effect.PRODUCTION)

    @property
    def _typed(self) -> list[int]:
        return self._recipe.positions(Role.MOVEMENT)

    def _sold_and_never_issued(self) -> Iterator[tuple[int, Effect]]:
        """What comes in with no word of a purchase, and is only sold, is a product."""
        if not (self._has(Effect.INWARD) and self._has(Effect.SALE)):
            return
        products = set(map(self._item, self._rows_with(Effect.SALE).values()))
        products -= set(map(self._item, self._rows_with(Effect.ISSUE, Effect.RECEIPT).values()))
        for row, cells in self._rows_with(Effect.INWARD).items():
            if self._item(cells) in products and self._category(cells) is None:
                yield row, self._decide(tidy(cells[self._recipe.named or 0]), Effect.PRODUCTION)

    def _back_from_production(self) -> Iterator[tuple[int, Effect]]:
        """A little that comes out of production, of an item that mostly goes in, is a return."""
        if not self._recipe.positions(Role.FROM_STORE):
            return
        sums: dict[tuple[str, Effect], float] = collections.defaultdict(float)
        moves = self._rows_with(Effect.ISSUE, Effect.PRODUCTION)
        for row, cells in moves.items():
            sums[self._item(cells), self._effect(row)] += self._figure(cells, *AMOUNTS)
        for row, cells in moves.items():
            issued = sums[self._item(cells), Effect.ISSUE]
            if (
                self._effect(row) is Effect.PRODUCTION
                and 2 * sums[self._item(cells), Effect.PRODUCTION] < issued
            ):
                yield row, Effect.RETURN

    def _weighed_out(self) -> Iterator[tuple[int, Effect]]:
        """A load whose sender is the one who receives most loads has left the plant."""
        sender = self._recipe.position(Role.SUPPLIER)
        if sender is None or not self._proposer.is_of_purchases:
            return
        for position, column in self._recipe.columns.items():
            if mentions("headers.counterparty", column.header):
                receivers = collections.Counter(filter(None, self._lines.column(position)))
                own = [name for name, _ in receivers.most_common(1)]
                for row, cells in self._rows_with(Effect.BY_COLUMN).items():
                    if cells[sender] in own and cells[position] not in own:
                        yield row, Effect.SALE

    def _by_document_number(self) -> Iterator[tuple[int, Effect]]:
        """With no column of movements, CGRK0001 beside LL0001 is no issue."""
        position = self._recipe.position(Role.DOCUMENT)
        is_plain = self._recipe.positions(Role.AMOUNT, Role.WEIGHT) and not self._recipe.positions(
            Role.MOVEMENT, Role.FROM_STORE, Role.ISSUED, Role.USED
        )
        if position is None or not is_plain or self._proposer.is_of_purchases:
            return
        if self._recipe.holds not in (Holds.CONSUMPTION, Holds.MIXED):
            return
        stems = {str(cell).rstrip("0123456789") for cell in self._lines.column(position)}
        series = {_SERIES.sub("", stem) for stem in stems}
        others = {one for one in series if mentions("lines.other_documents", one)}
        firsts: dict[str, int] = {}
        for row, cells in self._rows_with(Effect.BY_COLUMN).items() if others else ():
            own = _SERIES.sub("", str(cells[position]).rstrip("0123456789"))
            if own in others and self._category(cells) is not Category.OUTPUT:
                yield row, self._decide(own, Effect.OPEN, firsts.setdefault(own, row))

    def _by_remark(self) -> Iterator[tuple[int, Effect]]:
        """A line with a positive amount, whose remark says 退料 or 销售, is asked about."""
        firsts: dict[str, int] = {}
        is_ledger = self._recipe.positions(Role.DATE) and not self._recipe.positions(Role.PRODUCED)
        for position in self._recipe.positions(Role.REMARK) if is_ledger else ():
            remarks = set(self._lines.column(position))
            flagged = {
                cell: word for cell in remarks if (word := word_in("lines.remarked", str(cell)))
            }
            for row, cells in self._lines.rows.items() if flagged else ():
                word = flagged.get(cells[position], "")
                if not word or self._effect(row) not in _PLAIN:
                    continue
                is_back = (
                    effect_of(word) is Effect.RETURN and self._figure(cells, Role.RECEIVED) > 0
                )
                if is_back or self._figure(cells, *AMOUNTS) > 0:
                    yield row, self._decide(word, Effect.OPEN, firsts.setdefault(word, row))
