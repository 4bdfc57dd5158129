"""Whether the bills agree with real use and with the products (ISO 14067 6.4.3)."""

import collections
import math
import statistics
from collections.abc import Mapping, Sequence

import attrs

from cfp.base.figures import figure, percent
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.overlaps import Overlaps
from cfp.builtin.iso14067.settlement.bills.real_use import Stock, Stocked
from cfp.builtin.iso14067.settlement.bills.requirements import Requirement
from cfp.builtin.iso14067.settlement.bills.row_changes import RowChanges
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


class BillChecks:
    """Gathers findings and evidence while the bills are settled."""

    def __init__(self, ledger: CoreLedger, stock: Stock) -> None:
        self._ledger = ledger
        self._stock = stock
        self._yields: list[tuple[str, float]] = []
        self._unmeasured: list[Assessment] = []
        self._counted: list[Flow] = []
        self._unbilled: dict[tuple[str, bool], list[str]] = collections.defaultdict(list)

    def check_yield(self, division: Division, demand: Demand, row: Stocked) -> None:
        """Compare what the bills ask with the shared rows that they divide."""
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
            self._compare_with_use(row, demand, division.total, division.used)

    def check_own_yields(self, demand: Demand, own_rows: Mapping[str, Sequence[Stocked]]) -> None:
        """Compare each product's bill with that product's own rows."""
        for product, rows in own_rows.items():
            if not demand.weights.get(product):
                continue
            used = demand.size_of(rows)
            if used is not None:
                self._compare_with_use(rows[0], demand, demand.weights[product], used)

    def check_upstream_use(self, demand: Demand, rows: Sequence[Stocked]) -> None:
        """Bills that are left uncounted must at least agree with the use that stands for them."""
        made = {need.output.product for need in demand.needs if not need.output.estimate}
        billed = math.fsum(demand.weights[product] for product in made)
        used = demand.size_of(rows)
        if billed and used is not None:
            self._compare_with_use(rows[0], demand, billed, used)

    def _compare_with_use(self, row: Stocked, demand: Demand, billed: float, used: float) -> None:
        if used:
            implied = billed / used
            shown = percent(implied)
        else:
            implied = math.inf
            shown = "∞"
        self._yields.append((demand.name, implied))
        if not _within_bounds(implied).holds:
            key = "bills.yield_high" if implied > 1 else "bills.yield_low"
            values = {"billed": billed, "used": used, "unit": demand.unit.text, "implied": shown}
            self._ledger.flag(RULE, "warning", key, row, "amount", **values)

    def check_stated_total(self, row: Flow, stated: float, division: Division) -> None:
        """The user may have typed the real use over the total, and left the mark."""
        if stated and not math.isclose(stated, division.total, rel_tol=_SAME_TOTAL):
            values = {"stated": stated, "billed": division.total, "unit": division.unit}
            self._ledger.flag(RULE, "warning", "bills.other_total", row, "amount", **values)
        self.note_counted(attrs.evolve(row, amount=division.total))

    def note_counted(self, row: Flow) -> None:
        """Note a row whose amount only the bills give."""
        self._counted.append(row)
        if row.factor is None and self._ledger.study.output(row.name):
            self._ledger.flag(RULE, "note", "bills.linked", row)

    def note_unbilled(self, products: Sequence[str], division: Division) -> None:
        """Note the products of which no bill says whether they hold a thing."""
        for product in products:
            self._unbilled[product, division.basis is Basis.BILLS_ALONE].append(division.name)

    def flag_unbilled(self) -> None:
        study = self._ledger.study
        outputs = {output.product: output for output in (*study.rows(Output), *study.quotes)}
        for (product, takes_none), names in self._unbilled.items():
            key = "bills.takes_none" if takes_none else "bills.allocated"
            values = {"name": product, "materials": first_few(names)}
            self._ledger.flag(RULE, "warning", key, outputs[product], **values)

    def check_masses(self, needs: Sequence[Requirement]) -> None:
        """One wrong bill among hundreds hardly moves the yield, but stands out by its mass."""
        outputs = {need.output.product: need.output for need in needs}
        billed: dict[str, float] = collections.defaultdict(float)
        for need in needs:
            if need.thing.sort == "goods" and need.unit.is_like("kg"):
                billed[need.output.product] += need.amount * need.unit.scale
        ratios = {}
        for product, kg in billed.items():
            made = outputs[product].amount_in("kg")
            if kg and made:
                ratios[product] = kg / made
        usual = [ratio for product, ratio in ratios.items() if not outputs[product].estimate]
        if len(usual) < _LEAST_COMPARED:
            return
        middle = statistics.median(usual)
        for product, ratio in ratios.items():
            if not middle / _FAR_TIMES <= ratio <= middle * _FAR_TIMES:
                values = {"name": product, "ratio": figure(ratio, 3), "usual": figure(middle, 3)}
                self._ledger.flag(RULE, "warning", "bills.odd_mass", outputs[product], **values)

    def check_unclaimed_rows(self, changes: RowChanges) -> None:
        """Look at the rows that no bill names, some of which a bill may hold under another name."""
        unbilled = []
        for row in self._stock.flows:
            if changes.is_claimed(row):
                continue
            if row.from_bills or row.billed_as:
                column = "billed_as" if row.billed_as else "from_bills"
                name = row.billed_as or row.name
                self._ledger.flag(RULE, "warning", "bills.not_billed", row, column, name=name)
            elif self._may_overlap(row):
                unbilled.append(row)
        overlaps = Overlaps(self._ledger, self._counted)
        overlaps.flag_unbilled(unbilled, self._stock.flows)
        overlaps.flag_after_gate(list(filter(self._may_overlap, self._stock.later_flows)))

    def _may_overlap(self, row: Flow) -> bool:
        return row.kind == "material" and not self._stock.is_extra(row)

    def assessments(self) -> tuple[Assessment, ...]:
        assessments = list(self._unmeasured)
        if self._yields:
            assessments.append(self._verdict_on_yields())
        if self._counted and not assessments:
            basis = words("bills.uncompared", names=first_few(row.name for row in self._counted))
            remedy = words("bills.uncompared_remedy")
            assessments.append(Assessment(RULE, "not_checked", basis, remedy=remedy))
        return tuple(assessments)

    def _verdict_on_yields(self) -> Assessment:
        """The lowest and the highest yield are the evidence for all."""
        finite = [(name, implied) for name, implied in self._yields if implied < math.inf]
        basis = words(
            "bills.yields",
            yields=first_few(f"{name} {percent(implied)}" for name, implied in finite),
            low=percent(LOWEST_YIELD),
            high=percent(HIGHEST_YIELD),
        )
        values = sorted(implied for _, implied in finite)
        extremes = dict.fromkeys([*values[:1], *values[-1:]])
        return Assessment.of(RULE, basis, *map(_within_bounds, extremes))


def _within_bounds(implied: float) -> Compared:
    return Compared(implied, at_least=LOWEST_YIELD, at_most=HIGHEST_YIELD)
