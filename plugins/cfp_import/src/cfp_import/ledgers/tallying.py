"""Adding a row's figures to the tallies of their items."""

import math
import re

import attrs

from cfp_import.ledgers import items
from cfp_import.ledgers.accounts import Source, Tally, ranges
from cfp_import.ledgers.cells import Figures
from cfp_import.ledgers.choices import Decisions
from cfp_import.ledgers.dates import Span
from cfp_import.ledgers.headers import DAY
from cfp_import.ledgers.layout import Group, Layout
from cfp_import.ledgers.naming import identify, stated_units
from cfp_import.ledgers.readings import (
    Registers,
    amount_role,
    from_stock,
    is_inside,
    months_of,
)
from cfp_import.ledgers.tables import Cells
from cfp_import.ledgers.totals import agree
from cfp_import.ledgers.units import unit_of
from cfp_import.ledgers.uses import Uses
from cfp_import.translations import words

_BESIDE = ("received", "returned", "sold")
_MAIN_METER = re.compile(r"(?i)总表|main meter")
_PER_TONNE = re.compile(r"(?i)吨.{1,3}?(消耗|耗|单耗|用量)|per (tonne|ton)")

_Found = dict[str, tuple[float, str]]
"""A row's figures by role, each with the unit that its own cell has."""


@attrs.frozen(eq=False)
class Line:
    """What the rows that are alike in all but their amounts and dates say, by role."""

    cells: dict[str, str]
    tallies: dict[tuple[str, int, str, bool], Tally] = attrs.Factory(dict)


def _span_of(group: Group, layout: Layout, known: Span) -> Span | None:
    is_day = any(DAY.fullmatch(layout.headings[column].text) for column in group.columns.values())
    return group.span.within(known) if group.span and not is_day else None


class Tallier:
    def __init__(
        self,
        source: Source,
        layout: Layout,
        period: Span,
        known: Span,
        figures: Figures,
        decisions: Decisions,
    ) -> None:
        self.source, self.table, self.layout = source, source.table, layout
        self.period, self.figures, self.decisions = period, figures, decisions
        self.context = self.table.context()
        self.carrier = next(filter(None, map(items.carrier_in, self.table.texts)), "")
        self.uses = Uses(self.table, layout)
        self.groups = [
            (group, _span_of(group, layout, known), amount_role(list(group.columns)))
            for group in layout.groups
        ]
        group, own_span, role = self.groups[0]
        is_plain = len(self.groups) == len(group.columns) == 1 and role and not own_span
        self.plain = (group, role, group.columns[role]) if is_plain else None
        self.has_main = any(_MAIN_METER.fullmatch(group.label) for group in layout.groups)
        is_english = all(heading.text.isascii() for heading in layout.headings.values())
        self.power = "Electricity" if is_english else "电力"
        self.known: dict[object, Tally] = {}
        self.registers = Registers(self.table, decisions)
        self.unbalanced: list[int] = []
        self.repeated: list[int] = []
        self.partly_blank: list[int] = []
        self.inside: dict[Span, bool | None] = {}

    def add(self, number: int, cells: Cells, line: Line, span: Span | None) -> str:
        """The row's fate, which the later steps may change where it is `used`."""
        if self.plain and (span is None or self.inside.get(span)):
            # Most lines of a long ledger are one plain figure.
            group, role, column = self.plain
            if found := self.figures.at(number, cells, column):
                tally = self._tally(line, group, role, found[1], number)
                self._count(tally, number, found[0], span)
                return "used"
        fates = set()
        for group, own_span, role in self.groups:
            when = own_span or span
            if own_span and group.span and span and span.days > group.span.days:
                when = group.span.within(span)
            elif own_span and span and span.days < own_span.days:
                when = span.in_year(own_span.first.year)
            fates.add(self._group(number, cells, line, group, role, when))
        if "no_amount" in fates and len(self.groups) == 1:
            self._blank(number, line, span)
        elif fates >= {"no_amount", "used"}:
            self.partly_blank.append(number)
        return next(fate for fate in ("used", "straddles", "no_amount", "outside") if fate in fates)

    def _blank(self, number: int, line: Line, span: Span | None) -> None:
        """A line with no amount is asked about. In a summary of stock, it only lay idle."""
        group, _, role = self.groups[0]
        is_transaction = span is not None and span.days == 1
        may_be_idle = group.columns.keys() & {"closing", *(() if is_transaction else _BESIDE)}
        if (role and not may_be_idle) or "current" in group.columns:
            self._tally(line, group, role or "current", "", number, blank=True).rows.append(number)

    def _group(
        self, number: int, cells: Cells, line: Line, group: Group, role: str, span: Span | None
    ) -> str:
        columns = group.columns
        is_series = (
            "previous" not in columns
            and not role
            and ("reading" in columns or "current" in columns)
        )
        if span and not is_series and not self._is_inside(span, number):
            return "outside" if self.inside[span] is False else "straddles"
        found = {
            r: v for r, column in columns.items() if (v := self.figures.at(number, cells, column))
        }
        if not found.keys() - {"multiplier"}:
            return "no_amount"
        values = {r: value for r, (value, _) in found.items()}
        if is_series or "current" in columns:
            return self._meter(number, line, group, found, span, is_series)
        if "closing" in columns and "opening" in columns:
            role = self._stock(number, group, role, values)
        sides = [side for side in (role, *_BESIDE) if side in values]
        is_weighed = "weight" in values and (role != "weight" or "received" in values)
        if is_weighed:
            side = role if role != "weight" else "received"
            self._weighed(number, line, group, side, found, span)
            sides = ["returned"] if "returned" in values else []
        for side in sides:
            tally = self._tally(line, group, side, found.get(side, (0, ""))[1], number)
            self._count(tally, number, values[side], span)
        return "used" if sides or is_weighed else "no_amount"

    def _is_inside(self, span: Span, number: int) -> bool | None:
        if span not in self.inside:
            self.inside[span] = is_inside(span, self.period)
            if self.inside[span] is None:
                self.decisions.doubt("straddles", self.table.place(number), span=str(span))
        return self.inside[span]

    def _stock(self, number: int, group: Group, role: str, values: dict[str, float]) -> str:
        left = from_stock(values) or 0.0
        if role in ("", "amount") and "sold" not in group.columns and role not in group.columns:
            if "received" in group.columns:
                self.partly_blank += [number] if {"opening", "closing"} - values.keys() else []
                values["issued"] = left
                return "issued"
        elif role != "produced" and "received" in group.columns:
            out = values.get(role, 0) + values.get("sold", 0) - abs(values.get("returned", 0))
            if not agree(abs(out), abs(left)):
                self.unbalanced.append(number)
        return role

    def _weighed(
        self,
        number: int,
        line: Line,
        group: Group,
        side: str,
        found: _Found,
        span: Span | None,
    ) -> None:
        """A count with its weight. A product keeps both, and anything else its weight."""
        (count, count_unit), (weight, weight_unit) = found.get(side, (1, "")), found["weight"]
        counted = self._tally(line, group, side, count_unit, number) if side in found else None
        own = counted and unit_of(counted.unit)
        weighed = self._tally(line, group, "weight", weight_unit, number)
        weighed.side = side
        if counted and own and (own.is_like("kg") or self.source.holds == "outputs"):
            self._count(counted, number, count, span)
            if weight and (unit := unit_of(weighed.unit)) and own.is_like("pcs"):
                counted.kilograms += math.copysign(weight, count) * unit.scale
                counted.weighed += count
        else:
            self._count(weighed, number, -abs(weight) if count < 0 else weight, span)

    def _meter(
        self,
        number: int,
        line: Line,
        group: Group,
        found: _Found,
        span: Span | None,
        is_series: bool,
    ) -> str:
        role = amount_role(list(group.columns)) or next(
            r for r in ("current", "reading") if r in group.columns
        )
        values = {r: value for r, (value, _) in found.items()}
        unit = next((unit for _, unit in found.values() if unit not in ("", "万")), "")
        tally = self._tally(line, group, role, unit, number)
        tally.side = "used"
        stated = (self.layout.headings[column].multiplier for column in group.columns.values())
        headed = next(filter(None, stated), float(self.context.multiplier or 0))
        if is_series and role not in values:
            return "no_amount"
        if is_series:
            self.registers.keep(tally, number, values, headed, span)
            return "outside"
        used = self.registers.use(tally, number, values, headed, span)
        if used is None:
            return "no_amount"
        self._count(tally, number, used, span)
        return "used"

    def _count(self, tally: Tally, number: int, value: float, span: Span | None) -> None:
        tally.amount += value
        tally.cells += 1
        if not tally.rows or tally.rows[-1] != number:
            tally.rows.append(number)
        if value < 0:
            tally.negative += value
            tally.negative_rows.append(number)
        if span is None:
            return
        self.source.dated, months = True, months_of(span)
        if span.first == span.last:
            self.source.by_day = True
        elif months[0] in tally.months and span.first.day == 1 and tally["metered"]:
            self.repeated += [] if tally in self.registers.series else [number]
        for month in months:
            tally.months[month] = tally.months.get(month, 0) + value / len(months)

    def _tally(
        self,
        line: Line,
        group: Group,
        side: str,
        own_unit: str,
        number: int,
        *,
        blank: bool = False,
    ) -> Tally:
        column = group.columns[side] if side in group.columns else max(group.columns.values())
        key = (side, column, own_unit, blank)
        if key not in line.tallies:
            units = stated_units(
                self.layout, group, side, own_unit, line.cells.get("unit", ""), self.context.unit
            )
            if len(units) > 1:
                at = self.table.place(number, column)
                self.figures.refuse(words.problem("asking.two_units", at, units=units))
            unit = units[0]
            is_read = bool(group.columns.keys() & {"current", "reading"})
            label, row, is_use = self.uses.spelled_out(group.label, line.cells)
            metered = is_read or "meter" in line.cells or self.has_main or is_use
            name, details = identify(row, label, unit, self.carrier, metered, self.power)
            if side == "rate" and "/" not in unit:
                is_per_tonne = _PER_TONNE.search(self.layout.headings[column].text)
                unit, details["per"] = (f"{unit}/t", "") if is_per_tonne else (unit, "unknown")
            name, details["read"] = name or self.carrier, "yes" if is_read else ""
            same = (name, unit, side, blank, *sorted(details.items()), group.label)
            if same not in self.known:
                self.known[same] = Tally(self.source, name, unit, side, details, is_blank=blank)
            line.tallies[key] = self.known[same]
        return line.tallies[key]

    def finish(self) -> None:
        at = self.table.at
        for tally, (span, used, before, after) in self.registers.intervals(self.period):
            tally.rows.append(before)
            self._count(tally, after, used, span)
        self.source.tallies = [tally for tally in self.known.values() if tally.rows]
        for tally in self.source.tallies:
            if tally.weighed and not math.isclose(tally.weighed, tally.amount):
                self.decisions.doubt("unweighed", at, name=tally.name)
        if self.unbalanced:
            self.decisions.doubt("stock", at, rows=ranges(self.unbalanced))
        if self.repeated and not self.layout.all("document"):
            self.decisions.doubt("month_twice", at, rows=ranges(self.repeated))
        if self.partly_blank:
            self.decisions.notice("partly_blank", at, rows=ranges(self.partly_blank))
        if names := self.registers.unmultiplied():
            self.decisions.notice("no_multiplier", at, names=names)
