"""Whether the bills agree with real use and with the products (ISO 14067 6.4.3)."""

import collections
import math
import statistics
from collections.abc import Mapping, Sequence

import attrs

from cfp.base.figures import figure, percent
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.ledger import Ledger, flag
from cfp.builtin.iso14067.settlement.bills.overlaps import Overlaps
from cfp.builtin.iso14067.settlement.bills.real_use import Stock, Stocked
from cfp.builtin.iso14067.settlement.bills.requirements import Need
from cfp.builtin.iso14067.settlement.bills.row_changes import Changes
from cfp.builtin.iso14067.settlement.bills.weights import Demand
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.checklist import Assessment, Compared
from cfp.model.division import Basis, Division
from cfp.model.tables.outputs import Output

RULE = "balance.bills"
LOWEST_YIELD = 2 / 3
HIGHEST_YIELD = 1.05
"""cfp's own bounds. A bill may allow for more trim than there was."""
_SAME_TOTAL = 0.005
_FAR_TIMES = 1.5
"""For a kg of product, a bill this much heavier or lighter than the usual one stands out."""
_LEAST_COMPARED = 3


class Review:
    """Gathers findings and evidence while the bills are settled."""

    def __init__(self, ledger: Ledger, stock: Stock) -> None:
        self._ledger = ledger
        self._stock = stock
        self._yields: list[tuple[str, float]] = []
        self._unmeasured: list[Assessment] = []
        self._counted: list[Flow] = []
        self._unbilled: dict[tuple[str, bool], list[str]] = collections.defaultdict(list)

    def implied_yield(self, division: Division, demand: Demand, row: Stocked) -> None:
        if division.used is None:
            values = {"name": division.name, "unit": division.unit, "other": row.unit.text}
            self._unmeasured.append(
                Assessment(
                    RULE,
                    "not_checked",
                    words("bills.no_yield", **values),
                    remedy=words("bills.no_yield_remedy"),
                    at=row.at.in_column("unit_mass"),
                )
            )
        else:
            self._compare(row, demand, division.total, division.used)

    def own_yields(self, demand: Demand, own: Mapping[str, Sequence[Stocked]]) -> None:
        for product, rows in own.items():
            used = demand.size_of(rows) if demand.weights.get(product) else None
            if used is not None:
                self._compare(rows[0], demand, demand.weights[product], used)

    def used_upstream(self, demand: Demand, rows: Sequence[Stocked]) -> None:
        """Bills that are left uncounted must at least agree with the use that stands for them."""
        made = {need.output.product for need in demand.needs if not need.output.estimate}
        billed = math.fsum(demand.weights[product] for product in made)
        used = demand.size_of(rows)
        if billed and used is not None:
            self._compare(rows[0], demand, billed, used)

    def _compare(self, row: Stocked, demand: Demand, billed: float, used: float) -> None:
        implied = billed / used if used else math.inf
        self._yields.append((demand.name, implied))
        if not _within_bounds(implied).holds:
            key = "bills.yield_high" if implied > 1 else "bills.yield_low"
            shown = percent(implied) if used else "∞"
            values = {"billed": billed, "used": used, "unit": demand.unit.text, "implied": shown}
            flag(self._ledger, RULE, "warning", key, row, "amount", **values)

    def stated_total(self, row: Flow, stated: float, division: Division) -> None:
        """The user may have typed the real use over the total, and left the mark."""
        if stated and not math.isclose(stated, division.total, rel_tol=_SAME_TOTAL):
            values = {"stated": stated, "billed": division.total, "unit": division.unit}
            flag(self._ledger, RULE, "warning", "bills.other_total", row, "amount", **values)
        self.counted(attrs.evolve(row, amount=division.total))

    def counted(self, row: Flow) -> None:
        """Note a row whose amount only the bills give."""
        self._counted.append(row)
        if row.factor is None and self._ledger.study.output(row.name):
            flag(self._ledger, RULE, "note", "bills.linked", row)

    def unbilled(self, products: Sequence[str], division: Division) -> None:
        for product in products:
            self._unbilled[product, division.basis is Basis.BILLS_ALONE].append(division.name)

    def flag_unbilled(self) -> None:
        study = self._ledger.study
        outputs = {output.product: output for output in (*study.rows(Output), *study.quotes)}
        for (product, takes_none), names in self._unbilled.items():
            key = "bills.takes_none" if takes_none else "bills.allocated"
            values = {"name": product, "materials": first_few(names)}
            flag(self._ledger, RULE, "warning", key, outputs[product], **values)

    def masses(self, needs: Sequence[Need]) -> None:
        """One wrong bill among hundreds hardly moves the yield, but stands out by its mass."""
        outputs = {need.output.product: need.output for need in needs}
        billed: dict[str, float] = collections.defaultdict(float)
        for need in needs:
            if need.thing.sort == "goods" and need.unit.is_like("kg"):
                billed[need.output.product] += need.amount * need.unit.scale
        ratios = {
            product: kg / made
            for product, kg in billed.items()
            if kg and (made := outputs[product].amount_in("kg"))
        }
        usual = [ratio for product, ratio in ratios.items() if not outputs[product].estimate]
        if len(usual) < _LEAST_COMPARED:
            return
        middle = statistics.median(usual)
        for product, ratio in ratios.items():
            if not middle / _FAR_TIMES <= ratio <= middle * _FAR_TIMES:
                values = {"name": product, "ratio": figure(ratio, 3), "usual": figure(middle, 3)}
                flag(self._ledger, RULE, "warning", "bills.odd_mass", outputs[product], **values)

    def rows_left_alone(self, changes: Changes) -> None:
        unbilled = []
        for row in self._stock.flows:
            if changes.is_claimed(row):
                continue
            if row.from_bills or row.billed_as:
                column = "billed_as" if row.billed_as else "from_bills"
                name = row.billed_as or row.name
                flag(self._ledger, RULE, "warning", "bills.not_billed", row, column, name=name)
            elif self._may_overlap(row):
                unbilled.append(row)
        overlaps = Overlaps(self._ledger, self._counted)
        overlaps.flag_unbilled(unbilled, self._stock.flows)
        overlaps.flag_after_gate(list(filter(self._may_overlap, self._stock.later_flows)))

    def _may_overlap(self, row: Flow) -> bool:
        return row.kind == "material" and not self._stock.is_extra(row)

    def assessments(self) -> tuple[Assessment, ...]:
        found = list(self._unmeasured)
        if self._yields:
            shown = first_few(
                f"{name} {percent(implied)}" for name, implied in self._yields if implied < math.inf
            )
            basis = words(
                "bills.yields", yields=shown, low=percent(LOWEST_YIELD), high=percent(HIGHEST_YIELD)
            )
            implied = [implied for _, implied in self._yields if implied < math.inf]
            extremes = sorted({min(implied), max(implied)}) if implied else []
            found.append(Assessment.of(RULE, basis, *map(_within_bounds, extremes)))
        if self._counted and not found:
            names = first_few(row.name for row in self._counted)
            remedy = words("bills.uncompared_remedy")
            basis = words("bills.uncompared", names=names)
            found.append(Assessment(RULE, "not_checked", basis, remedy=remedy))
        return tuple(found)


def _within_bounds(implied: float) -> Compared:
    return Compared(implied, at_least=LOWEST_YIELD, at_most=HIGHEST_YIELD)
