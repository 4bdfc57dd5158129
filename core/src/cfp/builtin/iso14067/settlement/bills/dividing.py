"""Setting the bills against real use: they divide it, or stand in for it, and never add to it."""

import collections
import contextlib
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.base.columnar import having
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.flow_rows import report_unused
from cfp.builtin.iso14067.inventory.ledger import Ledger
from cfp.builtin.iso14067.settlement.bills.bill_checks import Review
from cfp.builtin.iso14067.settlement.bills.drivers import Drivers
from cfp.builtin.iso14067.settlement.bills.process import ProcessBills
from cfp.builtin.iso14067.settlement.bills.real_use import Stock, Thing, goods
from cfp.builtin.iso14067.settlement.bills.requirements import Need, Needs
from cfp.builtin.iso14067.settlement.bills.row_changes import Changes
from cfp.builtin.iso14067.settlement.bills.weights import Products
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.model.division import Division
from cfp.model.library import Library
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.outputs import Output


def divided(study: Study, library: Library, settlement: Settlement) -> Settlement:
    """`settlement` has the parts, what is passed on and the stacks settled."""
    return _Dividing(Ledger(study, library), settlement).result()


class _Dividing:
    def __init__(self, ledger: Ledger, settlement: Settlement) -> None:
        self._ledger = ledger
        self._settlement = settlement
        self._stock = Stock(ledger, settlement)
        self._changes = Changes(ledger, settlement)
        self._review = Review(ledger, self._stock)
        self._drivers = Drivers(ledger)
        self._processes: dict[str, ProcessBills] = {}
        self._driven: dict[tuple[str, str], Division] = {}

    def result(self) -> Settlement:
        needs = self._needs()
        upstream = _upstream(self._ledger.study, self._stock, needs)
        for key, own in needs.items():
            products = Products(self._ledger, key)
            self._processes[key] = ProcessBills(
                self._ledger, self._stock, self._changes, self._review, products, own
            )
        for key, bills in self._processes.items():
            for thing in bills.things:
                earlier = [one for one in upstream[key] if not self._has_bill(one, thing)]
                with self._collecting():
                    bills.settle(thing, earlier)
            with self._collecting():
                bills.review()
        self._ledger.each(having(self._settlement.flows, "divided_by"), self._drive)
        self._drivers.flag_unused()
        self._divide_freight()
        self._review.rows_left_alone(self._changes)
        self._review.flag_unbilled()
        return attrs.evolve(self._changes.applied(), assessments=self._review.assessments())

    @contextlib.contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except StudyError as error:
            for problem in error.problems:
                self._ledger.append(problem)

    def _has_bill(self, process: str, thing: Thing) -> bool:
        return process in self._processes and thing in self._processes[process].things

    def _needs(self) -> dict[str, list[Need]]:
        """By the key of their process."""
        study = self._ledger.study
        bills = Needs(self._ledger, self._stock)
        needs: dict[str, list[Need]] = collections.defaultdict(list)
        for output in (*study.rows(Output), *study.quotes):
            with self._collecting():
                if own := bills.of(output):
                    needs[name_key(output.process)] += own
        bills.flag_unused()
        return needs

    def _drive(self, ledger: Ledger, row: Flow) -> None:
        if row.product is not None:
            if self._settlement.use_of(row) is None:
                report_unused(ledger, row, ("divided_by",), why="bills.own_row")
        elif row.division is None:
            key = name_key(row.process), name_key(row.divided_by or "")
            if key not in self._driven:
                self._driven[key] = self._driver(row.divided_by or "", row.process)
            self._changes.set(row, division=self._driven[key])

    def _driver(self, name: str, process: str) -> Division:
        """A driver of the table, a size of the outputs, or a material of the bills."""
        if self._drivers.has(name):
            return self._drivers.division(name, Products(self._ledger, process))
        bills = self._processes.get(name_key(process))
        division = bills.as_driver(self._stock.named(name)) if bills else None
        if division is None:
            raise self._drivers.unknown(name)
        return division

    def _divide_freight(self) -> None:
        """A haul that has a material's name goes where that material goes."""
        for row in self._ledger.study.rows(Transport):
            bills = self._processes.get(name_key(row.process))
            division = bills.divisions.get(goods(row.name)) if bills else None
            if division and row.product is None and not after_gate(row.stage):
                self._changes.set(row, division=division)


def _upstream(
    study: Study, stock: Stock, needs: Mapping[str, Sequence[Need]]
) -> dict[str, set[str]]:
    """For each process with bills, all those whose products reach it."""
    suppliers = stock.suppliers()
    for key, own in needs.items():
        names = {need.line.name for need in own if not need.output.estimate}
        suppliers[key] |= {name_key(one.process) for one in map(study.output, names) if one}
    found = {}
    for key in needs:
        reached = list(suppliers[key])
        seen = set(reached)
        for process in reached:
            new = suppliers[process] - seen
            seen |= new
            reached += new
        found[key] = seen
    return found
