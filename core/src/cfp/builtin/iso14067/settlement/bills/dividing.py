"""Setting the bills against real use: they divide it, or stand in for it, and never add to it."""

import collections
import contextlib
from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.base.columnar import having
from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.bill_checks import BillChecks
from cfp.builtin.iso14067.settlement.bills.drivers import Drivers
from cfp.builtin.iso14067.settlement.bills.process import ProcessBills
from cfp.builtin.iso14067.settlement.bills.real_use import BilledThing, Stock, goods
from cfp.builtin.iso14067.settlement.bills.requirements import BillRequirements, Requirement
from cfp.builtin.iso14067.settlement.bills.row_changes import RowChanges
from cfp.builtin.iso14067.settlement.bills.weights import Products
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.division import Division
from cfp.model.library import Library
from cfp.model.stages import after_gate
from cfp.model.study import Study
from cfp.model.tables.outputs import Output


def divide_by_bills(study: Study, library: Library, settlement: Settlement) -> Settlement:
    """Apply the bills and drivers to a settlement of parts, what is passed on and stacks."""
    return _Dividing(CoreLedger(study, library), settlement).result()


class _Dividing:
    def __init__(self, ledger: CoreLedger, settlement: Settlement) -> None:
        self._ledger = ledger
        self._settlement = settlement
        self._stock = Stock(ledger, settlement)
        self._changes = RowChanges(ledger, settlement)
        self._checks = BillChecks(ledger, self._stock)
        self._drivers = Drivers(ledger)
        self._processes: dict[str, ProcessBills] = {}
        self._driven: dict[tuple[str, str], Division] = {}

    def result(self) -> Settlement:
        needs = self._needs()
        upstream = _upstream(self._ledger.study, self._stock, needs)
        for key, of_process in needs.items():
            products = Products(self._ledger, key)
            self._processes[key] = ProcessBills(
                self._ledger, self._stock, self._changes, self._checks, products, of_process
            )
        for key, bills in self._processes.items():
            for thing in bills.things:
                earlier = [
                    process for process in upstream[key] if not self._has_bill(process, thing)
                ]
                with self._keeping_problems():
                    bills.settle(thing, earlier)
            with self._keeping_problems():
                bills.check()
        self._ledger.each(having(self._settlement.flows, "divided_by"), self._drive)
        self._drivers.flag_unused()
        self._divide_freight()
        self._checks.check_unclaimed_rows(self._changes)
        self._checks.flag_unbilled()
        return attrs.evolve(self._changes.apply(), assessments=self._checks.assessments())

    @contextlib.contextmanager
    def _keeping_problems(self) -> Iterator[None]:
        try:
            yield
        except StudyError as error:
            for problem in error.problems:
                self._ledger.append(problem)

    def _has_bill(self, process: str, thing: BilledThing) -> bool:
        return process in self._processes and thing in self._processes[process].things

    def _needs(self) -> dict[str, list[Requirement]]:
        """By the key of their process."""
        study = self._ledger.study
        bills = BillRequirements(self._ledger, self._stock)
        needs: dict[str, list[Requirement]] = collections.defaultdict(list)
        for output in (*study.rows(Output), *study.quotes):
            with self._keeping_problems():
                of_output = bills.of(output)
                if of_output:
                    needs[name_key(output.process)] += of_output
        bills.flag_unused()
        return needs

    def _drive(self, ledger: CoreLedger, row: Flow) -> None:
        if row.product is not None:
            if self._settlement.use_of(row) is None:
                ledger.flag_unused(row, ("divided_by",), why="bills.own_row")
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
        if bills is None:
            raise self._drivers.unknown(name)
        division = bills.as_driver(self._stock.thing_named(name))
        if division is None:
            raise self._drivers.unknown(name)
        return division

    def _divide_freight(self) -> None:
        """A haul that has a material's name goes where that material goes."""
        for row in self._ledger.study.rows(Transport):
            bills = self._processes.get(name_key(row.process))
            if bills is None or row.product is not None or after_gate(row.stage):
                continue
            division = bills.divisions.get(goods(row.name))
            if division:
                self._changes.set(row, division=division)


def _upstream(
    study: Study, stock: Stock, needs: Mapping[str, Sequence[Requirement]]
) -> dict[str, set[str]]:
    """For each process with bills, all those whose products reach it."""
    suppliers = stock.suppliers()
    for key, of_process in needs.items():
        names = {need.line.name for need in of_process if not need.output.estimate}
        suppliers[key] |= {
            name_key(output.process) for output in map(study.output, names) if output
        }
    upstream = {}
    for key in needs:
        reached = list(suppliers[key])
        seen = set(reached)
        for process in reached:
            new = suppliers[process] - seen
            seen |= new
            reached += new
        upstream[key] = seen
    return upstream
