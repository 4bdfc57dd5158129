"""Choosing among the columns of figures, so that each amount is read from one of them."""

import collections
import re
from collections.abc import Sequence

import attrs

from cfp_import.ledgers import items
from cfp_import.ledgers.dates import Span
from cfp_import.ledgers.headers import tidy
from cfp_import.ledgers.layout import FLOWS, QUANTITIES, Group
from cfp_import.ledgers.tables import Table
from cfp_import.ledgers.units import unit_of
from cfp_import.translations import words

_RANKED = ("used", "issued", "produced", "amount", "item", "rate")

_SAMPLED_ROWS = 2000

_BASE = re.compile(r"(?i)基本|^主|base|^bun$")

_ENTRY = re.compile(r"(?i)录入|输入|entry|eun|une")

_Groups = dict[tuple[str, Span | None], dict[str, int]]


class AmountColumns:
    def __init__(self, table: Table) -> None:
        self.table, self.found = table, dict(table.headings)
        self.open: dict[int, str] = {}
        """The columns to ask about, each with the key of its question."""
        self.imposed: set[int] = set()
        """The columns whose role the mapping gives."""

    def weights_by_direction(self) -> None:
        """入库重量 beside 出库重量 are receipts and issues, and are surer than their counts."""
        weights = {
            column: "received" if "入库" in self.found[column].text else "issued"
            for column in self._with("weight")
            if re.search("[出入]库|领用|实发", self.found[column].text)
        }
        if len(weights) < 2 and not (weights and self._with("opening", "closing")):
            return
        counts = [c for c in self._with(*weights.values()) if not self.found[c].label]
        if counts and len(weights) < 2:
            return
        stocks = [c for c in self._with("opening", "closing") if "重" not in self.found[c].text]
        for column in (*counts, *stocks, *self._with("unit")) if counts else ():
            self._set(column, "unused")
        for column, role in weights.items():
            self._set(column, role)

    def one_amount_each(self) -> None:
        rivals = collections.defaultdict(list)
        for column in self._with(*QUANTITIES):
            heading = self.found[column]
            rivals[heading.role, heading.label, heading.span].append(column)
        for columns in rivals.values():
            if len(columns) > 1 and not self._count_and_weight(columns):
                self._choose(columns)
        self._drop_lesser()
        self._weight_or_count()
        self._pair_unit()
        spans = [(c, h) for c, h in self.found.items() if h.span and h.role in FLOWS]
        for column, whole in spans:
            if any(whole.label == h.label and _contains(whole.span, h.span) for _, h in spans):
                self._set(column, "total")

    def _count_and_weight(self, columns: Sequence[int]) -> bool:
        """产量(只) beside 产量(t) is one amount, with its weight."""
        units = {column: unit_of(self.found[column].unit) for column in columns}
        masses, counts = (
            [c for c, unit in units.items() if unit and unit.is_like(like)]
            for like in ("kg", "pcs")
        )
        if (len(columns), len(masses), len(counts)) != (2, 1, 1):
            return False
        self.found[masses[0]] = attrs.evolve(self.found[masses[0]], role="weight")
        self.imposed.add(masses[0])
        return True

    def _choose(self, columns: Sequence[int]) -> None:
        by_base = self._base_is_mass()

        def rank(column: int) -> tuple[bool, ...]:
            heading = self.found[column]
            is_money_word = heading.text.lower() == "amount" and not heading.unit
            is_other = bool(_BASE.search(heading.text) or _ENTRY.search(heading.text))
            is_coal = bool(re.search("(?i)ce$|标准?煤", heading.unit))
            return (
                column not in self.imposed,
                is_money_word,
                not (by_base and _BASE.search(heading.text)),
                is_other,
                is_coal or "/" in heading.unit,
                not re.search("(?i)实|产生|合格|净|\\b(net|good)\\b", heading.text),
            )

        best = [column for column in columns if rank(column) == min(map(rank, columns))]
        if len(best) > 1 and self.imposed.issuperset(best):
            raise words.refusal(
                "asking.two_amounts",
                self.table.at,
                header=self.found[best[0]].text,
                other=self.found[best[1]].text,
            )
        for column in columns:
            if column not in best:
                self._set(column, "unused")
            elif len(best) > 1:
                self.open[column] = "asking.which_column"

    def _base_is_mass(self) -> bool:
        """Whether the base unit gives kilograms where the other unit gives drums."""
        if len(self._with("unit")) < 2:
            return False
        masses = dict.fromkeys((True, False), 0)
        rows = [self.table.sheet.rows[number] for number in self.table.body[:_SAMPLED_ROWS]]
        for column in self._with("unit"):
            units = (unit_of(tidy(cell)) for cells in rows for cell in cells[column : column + 1])
            is_base = bool(_BASE.search(self.found[column].text))
            masses[is_base] += sum(bool(unit and unit.is_like("kg")) for unit in units)
        return masses[True] > masses[False]

    def _drop_lesser(self) -> None:
        """实际耗用 is net of 领用 and 退料, and 实发数量 is surer than 数量."""
        for group in self._grouped().values():
            best = next((role for role in _RANKED if role in group), "")
            if not best or group.keys() & {"current", "reading"}:
                continue
            is_net = best == "used" and (
                "issued" in group or re.search("(?i)[实净]|net", self.found[group[best]].text)
            )
            for role in (*_RANKED, *(["returned"] if is_net else [])):
                if role != best and role in group:
                    self._set(group[role], "unused")
            if best == "amount" and "received" in group and "closing" not in group:
                self._choose([group["received"], group["amount"]])

    def _grouped(self) -> _Groups:
        found: _Groups = {}
        for column in self._with(*QUANTITIES):
            heading = self.found[column]
            found.setdefault((heading.label, heading.span), {})[heading.role] = column
        return found

    def _weight_or_count(self) -> None:
        """Beside a count, 重量 may be that of one piece or of the line."""
        counts = [c for c in self._with(*FLOWS) if self.found[c].role not in ("weight", "rate")]
        for column in self._with("weight"):
            heading = self.found[column]
            unit = unit_of(heading.unit)
            is_whole = (
                re.search("(?i)总|total|[出入]库|领用|实发|运输", heading.text)
                or (unit and unit.scale >= 1000)
                or self._with("date", "month")
            )
            if counts and not unit and not self.imposed & {column}:
                self._set(column, "unused")
            elif counts and not is_whole and column not in self.imposed:
                self.open[column] = "asking.weight"

    def _pair_unit(self) -> None:
        units, amounts = self._with("unit"), self._with(*FLOWS)
        if len(units) < 2 or not amounts:
            return

        def flavour(column: int) -> tuple[bool, bool]:
            text = self.found[column].text
            return bool(_BASE.search(text)), bool(_ENTRY.search(text))

        fitting = (
            [column for column in units if column in self.imposed]
            or [column for column in units if flavour(column) == flavour(amounts[0])]
            or [column for column in units if flavour(column)[0]]
        )
        for column in units:
            if len(fitting) != 1:
                self.open[column] = "asking.which_column"
            elif column not in fitting:
                self._set(column, "unused")

    def groups(self) -> list[Group]:
        found = _with_their_readings(self._grouped())
        shared = found.get(("", None), {})
        others = [key for key in found if key != ("", None)]
        if shared.keys() & {"current", "reading"} and len(others) == 1:
            # 上月读数, 本月读数 and 用电量 are of one meter.
            found = {others[0]: shared | found[others[0]]}
        elif list(shared) == ["multiplier"] and others:
            several = len({items.meter_of(label).kind for label, _ in others}) > 1
            for label, span in others:
                if not several or items.meter_of(label).kind == "electricity":
                    found[label, span].setdefault("multiplier", shared["multiplier"])
            del found["", None]
        elif shared.keys() & set(FLOWS) and any(
            not label
            or (items.is_meter(items.meter_of(label).place) and not items.meter_of(label).kind)
            for label, _ in others
        ):
            # A plain amount beside its months, tariffs or departments is their sum.
            for role in shared.keys() & set(FLOWS):
                self._set(shared.pop(role), "total")
        return [Group(label, span, columns) for (label, span), columns in found.items() if columns]

    def rivals(self, column: int) -> list[str]:
        return [f"“{self.found[other].text}”" for other in self.open if other != column]

    def _with(self, *roles: str) -> list[int]:
        return [column for column, heading in self.found.items() if heading.role in roles]

    def _set(self, column: int, role: str) -> None:
        self.found[column] = attrs.evolve(self.found[column], role=role, label="")


def _with_their_readings(found: _Groups) -> _Groups:
    """Under 电表, the two readings and 用电量 are one amount, though their labels differ."""
    for label, span in [key for key, roles in found.items() if key[0] and "current" in roles]:
        read = items.meter_of(label)
        for other, when in list(found):
            used = items.meter_of(other)
            is_same = (when, used.place, used.tariff) == (span, read.place, read.tariff)
            if (
                is_same
                and used.kind
                and read.kind in ("", used.kind)
                and found[other, when].keys() <= {"used", "amount", "item"}
            ):
                found[other, when] = found.pop((label, span)) | found[other, when]
                break
    return found


def _contains(whole: Span | None, part: Span | None) -> bool:
    if whole is None or part is None:
        return False
    whole, part = whole.within(part), part.within(whole)
    return whole != part and whole.holds(part)
