"""The inventory of the core's tables."""

import attrs

from cfp.base.columnar import having, without
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.alike_rows import enter_alike
from cfp.builtin.iso14067.inventory.biogenic import balance_biogenic
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.double_counts import flag_double_counts
from cfp.builtin.iso14067.inventory.flow_rows import average_rows
from cfp.builtin.iso14067.inventory.flows import enter_flows
from cfp.builtin.iso14067.inventory.freight import enter_transport
from cfp.builtin.iso14067.inventory.offsets import flag_offsets
from cfp.builtin.iso14067.inventory.recycling import enter_recycling
from cfp.builtin.iso14067.inventory.row_verdicts import row_assessments
from cfp.builtin.iso14067.inventory.sampling import enter_averages
from cfp.builtin.iso14067.inventory.settled_lines import placed_as_stated, trace_lines
from cfp.builtin.iso14067.inventory.stacks import flag_stacks
from cfp.builtin.iso14067.inventory.user_factors import negative_factor_rows
from cfp.builtin.iso14067.inventory.wastewater import enter_wastewater
from cfp.builtin.iso14067.settlement.settle import settle
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Recycling, Wastewater
from cfp.model.checklist import Assessment
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.study import Study


def collect(study: Study, library: Library) -> Inventory:
    """Settle, then count. Only what reviews the rows as they were typed reads `study` itself."""
    settlement = settle(study, library)
    ledger = CoreLedger(settlement.applied_to(study), library)
    _enter_rows(ledger)
    trace_lines(ledger, settlement)
    flag_double_counts(ledger, study.rows(Flow))
    _review_lines(ledger, settlement)
    for assessment in settlement.assessments or [_without_bills()]:
        ledger.append(assessment)
    inventory = placed_as_stated(ledger.inventory(), settlement)
    problems = (*inventory.problems, *negative_factor_rows(study))
    if problems:
        return attrs.evolve(inventory, problems=problems)
    return inventory


def _without_bills() -> Assessment:
    return Assessment("balance.bills", "not_applicable", words("bills.none"))


def _enter_rows(ledger: CoreLedger) -> None:
    study = ledger.study
    flows = study.rows(Flow)
    for row in having(flows, "proposal"):
        if row.proposal == "unconfirmed":
            ledger.flag("factor.unconfirmed", "error", "kinds.unconfirmed", row, "proposal")
    enter_flows(ledger, flows)
    hauls = study.rows(Transport)
    enter_alike(ledger, without(hauls, average_rows(hauls)), enter_transport)
    enter_averages(ledger)
    ledger.each(study.rows(Wastewater), enter_wastewater)
    ledger.each(study.rows(Recycling), enter_recycling)


def _review_lines(ledger: CoreLedger, settlement: Settlement) -> None:
    """Look for what shows only when lines are seen together."""
    # Materials and freight, which are most of a large study, matter here only as credits.
    lines = [
        line
        for line in ledger.lines
        if line.category not in ("material", "transport") or line.factor.quantity.value < 0
    ]
    flag_stacks(ledger, lines)
    flag_offsets(ledger, lines)
    balance_biogenic(ledger, settlement)
    for assessment in row_assessments(ledger, lines):
        ledger.append(assessment)
