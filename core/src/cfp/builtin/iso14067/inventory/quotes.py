"""The inventory of products that are not made yet. No check of the plant's rows sees it."""

from collections.abc import Iterator

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import enter_flow
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.study import Study, activity_tables
from cfp.model.tables.outputs import Output


def with_quotes(inventory: Inventory, study: Study, library: Library) -> Inventory:
    """The inventory with the lines that only quotes need, and what must be said of each quote."""
    if not study.quotes:
        return inventory
    settlement = settle(study, library)
    ledger = CoreLedger(study, library)
    ledger.each(settlement.quoted, _enter_quoted_row)
    of_quotes = ledger.inventory()
    findings = [
        finding for quote in study.quotes for finding in _findings_on(study, settlement, quote)
    ]
    # What concerns no row of a quote's would reach the other products too.
    places = {row.at for row in settlement.quoted}
    findings += (finding for finding in of_quotes.findings if finding.row in places)
    return attrs.evolve(
        inventory,
        lines=(*inventory.lines, *of_quotes.lines),
        links=(*inventory.links, *of_quotes.links),
        findings=(*inventory.findings, *findings),
        problems=(*inventory.problems, *of_quotes.problems),
    )


def _enter_quoted_row(ledger: CoreLedger, row: Flow) -> None:
    if row.proposal == "unconfirmed":
        ledger.flag("factor.unconfirmed", "error", "kinds.unconfirmed", row, "proposal")
    enter_flow(ledger, row)


def _findings_on(study: Study, settlement: Settlement, quote: Output) -> Iterator[Finding]:
    yield words.finding("data.primary", "warning", "quotes.finding", quote.at, name=quote.product)
    missed = _without_rate(study, settlement, quote)
    if missed:
        names = first_few(missed)
        yield words.finding("boundary.covered", "warning", "quotes.missed", quote.at, names=names)


def _without_rate(study: Study, settlement: Settlement, quote: Output) -> list[str]:
    """What the process has only as single products' rows, and no bill names."""
    tables = activity_tables(settlement.applied_to(study))
    process = name_key(quote.process)
    rows = [row for table in tables for row in table if name_key(row.process) == process]
    names = [(str(getattr(row, "name", row.table.name)), row.product) for row in rows]
    covered = {name_key(name) for name, product in names if product is None}
    covered |= {name_key(line.name) for line in study.rows(Bill)}
    return [name for name, _ in names if name_key(name) not in covered]
