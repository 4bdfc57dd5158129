"""Adding a line's figures to the tallies of their items."""

import math

import attrs

from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.readings import Registers
from cfp_import.ledgers.interpreter.stated_units import stated_units
from cfp_import.ledgers.interpreter.tallies import Fate, LedgerLine, SourceTable, Tally
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import AmountColumns, TableContents
from cfp_import.ledgers.recipes.roles import BESIDE, READINGS, ColumnRole
from cfp_import.ledgers.text.cells import Cells, format_rows
from cfp_import.ledgers.text.dates import Overlap, Span, months_of, overlap_of
from cfp_import.ledgers.text.units import is_unit_like, unit_of
from cfp_import.ledgers.text.vocabulary import spelling
from cfp_import.translations import words

_TELLING_FIRST = (Fate.USED, Fate.STRADDLES, Fate.NO_AMOUNT, Fate.OUTSIDE)
"""A row with several amounts has the first of these fates that any of them has."""
_STOCK = (ColumnRole.OPENING, ColumnRole.RECEIVED, ColumnRole.CLOSING)


@attrs.define
class _Entry:
    """What one row has in the columns of one amount."""

    row: int
    line: LedgerLine
    amount: AmountColumns
    span: Span | None
    values: dict[ColumnRole, float]
    units: dict[ColumnRole, str]
    """Those that the cells themselves state, as in `12 t`."""


class Tallier:
    """Makes the tallies of one table."""

    def __init__(
        self, source: SourceTable, period: Span, figures: FigureReader, decisions: Decisions
    ) -> None:
        self._source = source
        self._recipe = source.recipe
        self._period = period
        self._figures = figures
        self._decisions = decisions
        self._registers = Registers(source.table, decisions)
        # Twelve columns of months lead to one tally. The first look-up is the quicker.
        self._by_column: dict[object, Tally] = {}
        self._by_meaning: dict[object, Tally] = {}
        self._partly_blank: list[int] = []
        self._overlaps: dict[Span, Overlap] = {}

        first, *others = self._recipe.amounts
        self._only_role: ColumnRole | None = None
        """That of the table's one column of figures, if it has no other."""
        if not others and len(first.positions) == 1 and not first.span:
            self._only_role = first.role

    def add(self, row: int, cells: Cells, line: LedgerLine, span: Span | None) -> Fate:
        """Add a row, and return its fate. Later steps may still leave out one that is USED."""
        amounts = self._recipe.amounts
        role = self._only_role
        if role and (span is None or self._overlaps.get(span) is Overlap.INSIDE):
            # Most lines of a long ledger are one plain figure, and need none of what follows.
            (amount,) = amounts
            figure = self._figures.at(row, cells, amount.positions[role])
            if figure:
                value, unit = figure
                self._count(self._tally(line, amount, role, unit, row), row, value, span)
                return Fate.USED

        fates = {
            self._add_amount(row, cells, line, amount, self._time_of(amount, span))
            for amount in amounts
        }
        if Fate.NO_AMOUNT in fates and len(amounts) == 1:
            self._keep_blank(row, line, span)
        elif fates >= {Fate.NO_AMOUNT, Fate.USED}:
            self._partly_blank.append(row)
        return min(fates, key=_TELLING_FIRST.index)

    def finish(self) -> None:
        """Add what meters measured between single readings, and hand the tallies to the source."""
        source = self._source
        for tally, use in self._registers.intervals(self._period):
            tally.rows.append(use.first_row)
            self._count(tally, use.last_row, use.amount, use.span)
            tally.repeated_rows.clear()
        source.tallies = [tally for tally in self._by_meaning.values() if tally.rows]
        for tally in source.tallies:
            if tally.weighed and not math.isclose(tally.weighed, tally.amount):
                name = tally.name or tally.line.product
                self._decisions.doubt("unweighed", source.table.at, name=name)
        if self._partly_blank:
            source.assume("partly_blank", self._decisions, rows=format_rows(self._partly_blank))
        if meters := self._registers.unmultiplied_meters():
            source.assume("no_multiplier", self._decisions, names=meters)

    def _time_of(self, amount: AmountColumns, of_line: Span | None) -> Span | None:
        """A header and a line may each give a part of the time, as the year and the month."""
        if amount.span is None:
            return of_line
        of_header = amount.span.within(self._recipe.months_in or self._period)
        if of_line and of_line.days > of_header.days:
            return amount.span.within(of_line)
        if of_line and of_line.days < of_header.days:
            return of_line.in_year(of_header.first.year)
        return of_header

    def _keep_blank(self, row: int, line: LedgerLine, span: Span | None) -> None:
        """A line with no amount is asked about. In a summary of stock, it only lay idle."""
        (amount,) = self._recipe.amounts
        is_transaction = span is not None and span.days == 1
        may_be_idle = amount.has(ColumnRole.CLOSING) or (amount.has(*BESIDE) and not is_transaction)
        if (amount.role and not may_be_idle) or amount.has(ColumnRole.CURRENT, ColumnRole.GROSS):
            worked_out_from = (
                ColumnRole.GROSS if amount.has(ColumnRole.GROSS) else ColumnRole.CURRENT
            )
            side = amount.role or worked_out_from
            self._tally(line, amount, side, "", row, is_blank=True).rows.append(row)

    def _add_amount(
        self, row: int, cells: Cells, line: LedgerLine, amount: AmountColumns, span: Span | None
    ) -> Fate:
        # A single reading outside the period may still begin or end a use inside it.
        is_series = (
            amount.role is None and amount.has(*READINGS) and not amount.has(ColumnRole.PREVIOUS)
        )
        if span and not is_series:
            overlap = self._overlap(span, row)
            if overlap is Overlap.OUTSIDE:
                return Fate.OUTSIDE
            if overlap is Overlap.STRADDLES:
                return Fate.STRADDLES

        entry = _Entry(row, line, amount, span, values={}, units={})
        for role, position in amount.positions.items():
            figure = self._figures.at(row, cells, position)
            if figure:
                entry.values[role], entry.units[role] = figure
        if entry.values.keys() <= {ColumnRole.MULTIPLIER}:
            return Fate.NO_AMOUNT
        if is_series or ColumnRole.CURRENT in amount.positions:
            return self._add_meter(entry, is_series=is_series)
        return self._add_goods(entry)

    def _overlap(self, span: Span, row: int) -> Overlap:
        if span not in self._overlaps:
            self._overlaps[span] = overlap_of(span, self._period)
            if self._overlaps[span] is Overlap.STRADDLES:
                self._decisions.doubt("straddles", self._source.table.place(row), span=str(span))
        return self._overlaps[span]

    def _add_goods(self, entry: _Entry) -> Fate:
        values = entry.values
        role = entry.amount.role or self._work_out_amount(entry)
        sides = [
            side for side in dict.fromkeys((role, ColumnRole.PRODUCED, *BESIDE)) if side in values
        ]
        is_weighed = ColumnRole.WEIGHT in values and (
            role is not ColumnRole.WEIGHT or ColumnRole.RECEIVED in values
        )
        if role and is_weighed:
            counted_side = ColumnRole.RECEIVED if role is ColumnRole.WEIGHT else role
            self._add_weighed(entry, counted_side)
            sides = [side for side in sides if side in (ColumnRole.REISSUED, ColumnRole.RETURNED)]
        for side in sides:
            self._count(self._tally_for(entry, side), entry.row, values[side], entry.span)
        if not sides and not is_weighed:
            return Fate.NO_AMOUNT
        return Fate.USED

    def _work_out_amount(self, entry: _Entry) -> ColumnRole | None:
        """Where no column states the amount, put it among the values. Return its role there."""
        values = entry.values
        if ColumnRole.GROSS in values and ColumnRole.TARE in values:
            values[ColumnRole.GROSS] -= values[ColumnRole.TARE]
            return ColumnRole.GROSS
        if not all(map(entry.amount.has, _STOCK)) or entry.amount.has(ColumnRole.SOLD):
            return None
        if ColumnRole.OPENING not in values or ColumnRole.CLOSING not in values:
            self._partly_blank.append(entry.row)
        opening, received, closing = (values.get(role, 0.0) for role in _STOCK)
        values[ColumnRole.ISSUED] = opening + received - closing
        return ColumnRole.ISSUED

    def _add_weighed(self, entry: _Entry, side: ColumnRole) -> None:
        """Add a count with its weight. A product keeps both, and anything else its weight."""
        by_count = None
        if side in entry.values:
            by_count = self._tally_for(entry, side)
        by_weight = self._tally_for(entry, ColumnRole.WEIGHT)
        by_weight.side = side
        count = entry.values.get(side, 1)
        weight = entry.values[ColumnRole.WEIGHT]
        if count < 0:
            # A return may have its minus sign on the count alone.
            weight = -abs(weight)

        if by_count is None or not self._goes_by_count(by_count.unit):
            self._count(by_weight, entry.row, weight, entry.span)
            return
        self._count(by_count, entry.row, count, entry.span)
        weight_unit = unit_of(by_weight.unit)
        if weight and weight_unit and is_unit_like(by_count.unit, "pcs"):
            by_count.kilograms += weight * weight_unit.scale
            by_count.weighed += count

    def _goes_by_count(self, unit: str) -> bool:
        if unit_of(unit) is None:
            return False
        return self._recipe.holds is TableContents.OUTPUTS or is_unit_like(unit, "kg")

    def _add_meter(self, entry: _Entry, *, is_series: bool) -> Fate:
        amount = entry.amount
        reading = ColumnRole.CURRENT if amount.has(ColumnRole.CURRENT) else ColumnRole.READING
        role = amount.role or reading
        units = (unit for unit in entry.units.values() if unit not in ("", spelling("myriad")))
        tally = self._tally(entry.line, amount, role, next(units, ""), entry.row)
        tally.side = ColumnRole.USED
        columns = (self._recipe.columns[position] for position in amount.positions.values())
        in_headers = (column.multiplier for column in columns if column.multiplier)
        multiplier = next(in_headers, self._recipe.multiplier)
        if is_series:
            if role not in entry.values:
                return Fate.NO_AMOUNT
            self._registers.keep(tally, entry.row, entry.values, multiplier, entry.span)
            # `finish` gives the tally those rows whose readings bound a use in the period.
            return Fate.OUTSIDE
        used = self._registers.use(tally, entry.row, entry.values, multiplier, entry.span)
        if used is None:
            return Fate.NO_AMOUNT
        self._count(tally, entry.row, used, entry.span)
        return Fate.USED

    def _count(self, tally: Tally, row: int, value: float, span: Span | None) -> None:
        if row in self._recipe.line_factors:
            value *= self._recipe.line_factors[row]
        tally.amount += value
        tally.cells += 1
        if not tally.rows or tally.rows[-1] != row:
            tally.rows.append(row)
        if value < 0:
            tally.negative += value
            tally.negative_rows.append(row)
        if span is None:
            return
        self._source.dated = True
        months = months_of(span)
        if span.first == span.last:
            self._source.by_day = True
        elif months[0] in tally.months and span.first.day == 1:
            tally.repeated_rows.append(row)
        for month in months:
            tally.months[month] = tally.months.get(month, 0) + value / len(months)

    def _tally_for(self, entry: _Entry, side: ColumnRole) -> Tally:
        return self._tally(entry.line, entry.amount, side, entry.units.get(side, ""), entry.row)

    def _tally(
        self,
        line: LedgerLine,
        amount: AmountColumns,
        side: ColumnRole,
        unit_in_cell: str,
        row: int,
        *,
        is_blank: bool = False,
    ) -> Tally:
        """Find the tally that a figure belongs to, or start it."""
        position = amount.positions.get(side)
        if position is None:
            position = max(amount.positions.values())
        key = (line, side, position, unit_in_cell, is_blank)
        if key in self._by_column:
            return self._by_column[key]

        units = stated_units(self._recipe, amount, side, in_cell=unit_in_cell, in_line=line.unit)
        if len(units) > 1:
            at = self._source.table.place(row, position)
            self._figures.refuse(words.problem("asking.two_units", at, units=units))
        meaning = (line, side, amount.item, units[0], is_blank)
        if meaning not in self._by_meaning:
            self._by_meaning[meaning] = Tally(
                source=self._source,
                line=line,
                name=line.name,
                unit=units[0],
                side=side,
                item=amount.item,
                is_blank=is_blank,
            )
        tally = self._by_column[key] = self._by_meaning[meaning]
        tally.is_read = amount.has(ColumnRole.CURRENT, ColumnRole.READING)
        if amount.role is None and side not in BESIDE:
            # It is worked out from all of the amount's columns.
            tally.positions.update(amount.positions.values())
        else:
            tally.positions.add(position)
        return tally
