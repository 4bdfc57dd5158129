"""Which column of a table is which, from its header and from what stands under it."""

import collections
import re
from collections.abc import Callable

import attrs

from cfp_import.ledgers import items
from cfp_import.ledgers.amount_columns import AmountColumns
from cfp_import.ledgers.cells import DASHES
from cfp_import.ledgers.choices import Decisions, UnreadableError
from cfp_import.ledgers.dates import span_of
from cfp_import.ledgers.headers import Heading, tidy
from cfp_import.ledgers.layout import FLOWS, QUANTITIES, Layout
from cfp_import.ledgers.tables import Table, is_figure
from cfp_import.ledgers.units import is_unit
from cfp_import.translations import words

_MANY = ("movement", "category", "status", "remark", "money", "total", "unused")
_OFFERED_AS = {"rate": "used", "sold": "unused"}
"""Roles that a mapping does not tell apart from others."""
_SAMPLED_ROWS = 2000
_NAMING = re.compile(r"(?i)(名称?|品种|[物材原辅]料|货物|name|description)$")
_NO_GOODS = re.compile(
    r"(?i)客户|公司|企业|单位|厂家|设备|机台|组织|仓|姓名|签名|承运|customer|company|machine|user"
)
_PREFERRED = {
    "name": re.compile(r"(?i)名|描述|name|desc|text"),
    "date": re.compile(r"(?i)过账|出库|领[料用]|业务|入库|抄表|^(单据)?日期$|posting|pstng|^date$"),
}


def layout_of(table: Table, decisions: Decisions, label: str) -> Layout:
    """`label` names the table in the mapping. Sheets with one header share it."""
    finder = _Finder(table)
    finder.by_values()
    finder.weights_by_direction()
    finder.amounts()
    names = _subjects(table.headings | finder.found)
    for column, subject in names.items():
        if given := decisions.given("column", label, subject):
            finder.impose(column, given)
    finder.one_of_each()
    finder.one_amount_each()
    for column, heading in finder.found.items():
        if column in finder.open:
            problem = words.problem(
                finder.open[column], table.at, header=heading.text, other=finder.rivals(column)
            )
            decisions.ask("column", label, names[column], problem, blocking=True)
        elif (heading.span is None and finder.values[column]) or column in finder.imposed:
            role = _OFFERED_AS.get(heading.role, heading.role)
            decisions.decide("column", label, names[column], role, words("reasons.header"))
    if finder.open:
        raise UnreadableError
    return Layout(finder.found, finder.groups())


def _is_of_goods(header: str) -> bool:
    """染化料名称 heads goods, and 客户名称 does not."""
    return bool(_NAMING.search(header)) and not _NO_GOODS.search(header)


def _subjects(headings: dict[int, Heading]) -> dict[int, str]:
    seen: collections.Counter[str] = collections.Counter()
    names = {}
    for column, heading in headings.items():
        seen[heading.text] += 1
        names[column] = heading.text + (f" #{seen[heading.text]}" if seen[heading.text] > 1 else "")
    return names


class _Finder(AmountColumns):
    def __init__(self, table: Table) -> None:
        super().__init__(table)
        self.values: dict[int, list[object]] = collections.defaultdict(list)
        for number in table.body[:: len(table.body) // _SAMPLED_ROWS + 1]:
            cells = table.sheet.rows[number]
            if any(cell != "" and is_figure(cell) for cell in cells):
                for column, cell in enumerate(cells):
                    if cell != "" and cell not in DASHES:
                        self.values[column].append(cell)
        for column, heading in self.found.items() if len(table.body) >= _SAMPLED_ROWS else ():
            if heading.label and (heading.role or heading.unit) and column not in self.values:
                # The sample may have missed a column that is seldom filled.
                rows = map(table.sheet.rows.__getitem__, table.body)
                self.values[column] = [c for r in rows for c in r[column : column + 1] if c != ""]
        for column in sorted(self.values.keys() - self.found.keys()):
            self.found[column] = Heading(f"({column + 1})", "")
        self.found = dict(sorted(self.found.items()))

    def by_values(self) -> None:
        """Headers such as 类型 and 单位 mean several things, and unknown ones nothing."""
        for column, heading in self.found.items():
            role, is_text = heading.role, not self._mostly(column, is_figure)
            moves = self._moves(column)
            sorts = self._mostly(
                column,
                lambda cell: (
                    bool(items.category_of(str(cell))) and not re.search("领|[出入退]库", str(cell))
                ),
            )
            if role in ("", "category", "remark") and is_text and moves and not sorts:
                # A remark such as 车间领用 beside a column of movements adds nothing to it.
                if role != "remark" or (not self._with("movement") and "摘要" in heading.text):
                    self._set(column, "movement")
            elif role == "category" and not self._with("name", "product") and self._carry(column):
                self._set(column, "name")
            elif role == "unit" and not self._mostly(column, lambda cell: is_unit(tidy(cell))):
                if self._mostly(column, lambda cell: bool(items.PLACE.search(str(cell)))):
                    self._set(column, "department")
            elif re.fullmatch("(?i)(重量|单重)单位|weight unit", heading.text):
                self._lend_unit(column)
            elif role == "" and not heading.unit:
                self._unknown(column, is_text)
            elif role in ("name", "date", "month") and self._is_other_key(column):
                self._set(column, "name" if role != "name" else "month")

    def _moves(self, column: int) -> bool:
        return self._mostly(column, lambda cell: bool(items.movement_of(str(cell))))

    def _lend_unit(self, column: int) -> None:
        units = {tidy(cell) for cell in self.values[column]}
        for other in self._with("unit_mass", "weight") if len(units) == 1 else ():
            self.found[other] = attrs.evolve(
                self.found[other], unit=self.found[other].unit or min(units)
            )
        self._set(column, "unused")

    def _carry(self, column: int) -> bool:
        """能源类型 names what was used, where no other column does."""
        return self._mostly(column, lambda cell: bool(items.meter_of(tidy(cell)).kind))

    def _is_other_key(self, column: int) -> bool:
        """A corner cell such as 项目 or 月份 may name the row beside it, and not the column."""
        if self.found[column].role == "name":
            return self._mostly(column, lambda cell: not is_figure(cell) and bool(span_of(cell)))
        across = sum(heading.span is not None for heading in self.found.values())
        return across > 2 and not self._mostly(column, lambda c: bool(is_figure(c) or span_of(c)))

    def _unknown(self, column: int, is_text: bool) -> None:
        def is_time(cell: object) -> bool:
            return bool((span := span_of(cell)) and (span.days == 1 or not is_figure(cell)))

        if not self._with("date", "month") and self._mostly(column, is_time):
            self._set(column, "date")
        elif (
            is_text and not self._with("unit") and self._mostly(column, lambda c: is_unit(tidy(c)))
        ):
            self._set(column, "unit")
        elif any(items.CANCELLED.search(str(cell)) for cell in self.values[column]):
            self._set(column, "status")
        elif (
            is_text and not self._with("name", "product") and _is_of_goods(self.found[column].text)
        ) or (
            is_text
            and column == min(self.found)
            and self.values[column]
            and not self._with("name", "product", "meter")
            and any(h.span for h in self.found.values())
        ):
            self._set(column, "name")

    def amounts(self) -> None:
        """Settle the columns whose header has more in it than a known word."""
        by_rows = bool(self._with("name", "product", "code"))
        plain = [c for c, h in self.found.items() if h.role in FLOWS + QUANTITIES and not h.label]
        for column, heading in self.found.items():
            has_figures = self._has_figures(column)
            meter = items.meter_of(heading.label)
            if heading.role not in ("", *QUANTITIES) or (heading.role and not heading.label):
                continue
            if not has_figures and (not heading.role or not self.values[column]):
                self._set(
                    column,
                    "item" if meter.kind and heading.unit and not self.values[column] else "unused",
                )
            elif items.TOTAL.search(heading.label) and not meter.kind:
                self._set(column, "total")
            elif not heading.label:
                self._set(column, "amount" if heading.unit else "unused")
                if not heading.unit and not (by_rows and plain):
                    self.open[column] = "asking.column"
            elif not by_rows or self._names_a_thing(heading):
                self.found[column] = attrs.evolve(heading, role=heading.role or "item")
            elif plain and not heading.span and not (meter.kind and heading.role == "used"):
                self._set(column, "unused")
            else:
                self.open[column] = "asking.column"
        if not self._with(*QUANTITIES) and not self.open:
            for column in self._with("total")[:1]:
                self._set(column, "amount")

    def _has_figures(self, column: int) -> bool:
        """Under a carrier or a unit, words and errors stand for figures, and must be refused."""
        heading, values = self.found[column], self.values[column]
        meter = items.meter_of(heading.label)
        if values and meter.kind and heading.unit and items.is_meter(meter.place):
            return True
        if (meter.kind or heading.unit) and any(is_figure(v) or str(v)[0] == "#" for v in values):
            return True
        return self._mostly(column, is_figure)

    def _names_a_thing(self, heading: Heading) -> bool:
        """Whether a column beside the rows' names holds a meter, a department or an input."""
        meter = items.meter_of(heading.label)
        if (meter.kind or meter.tariff) and items.is_meter(meter.place):
            return bool(heading.role or heading.unit or meter.tariff)
        is_input = heading.role in ("used", "issued", "rate") and not self._with("name")
        return bool(items.PLACE.search(heading.label) or (is_input and heading.unit))

    def impose(self, column: int, role: str) -> None:
        heading = self.found[column]
        was_open = self.open.pop(column, None)
        if role != _OFFERED_AS.get(heading.role, heading.role) or was_open:
            keeps = role == "item" or not self._with("name", "product", "code")
            label = (
                (heading.label or self.table.headings.get(column, heading).label) if keeps else ""
            )
            self.found[column] = attrs.evolve(
                heading, role=role, label=label or (heading.text if role == "item" else "")
            )
        self.imposed.add(column)

    def one_of_each(self) -> None:
        names = [self.found[column].text for column in self._with("name", "product")]
        if len(set(names)) < len(names):
            raise words.refusal("asking.side_by_side", self.table.at, header=names[-1])
        for role in {heading.role for heading in self.found.values()} - {
            "",
            "unit",
            *_MANY,
            *QUANTITIES,
        }:
            preferred = _PREFERRED.get(role, re.compile(""))
            columns = sorted(
                self._with(role),
                key=lambda c: (c not in self.imposed, not preferred.search(self.found[c].text)),
            )
            for column in columns[1:]:
                sorts = role == "name" and self._mostly(
                    column, lambda c: bool(items.category_of(str(c)))
                )
                moves = role == "name" and self._moves(column)
                self._set(column, "movement" if moves else "category" if sorts else "unused")
        if self._with("multiplier") or re.search("抄表|读数", " ".join(self.table.texts)):
            for stock, reading in (("opening", "previous"), ("closing", "current")):
                for column in self._with(stock):
                    self.found[column] = attrs.evolve(self.found[column], role=reading)

    def _mostly(self, column: int, test: Callable[[object], bool]) -> bool:
        values = self.values[column][:200]
        return 2 * sum(map(test, values)) > len(values)
