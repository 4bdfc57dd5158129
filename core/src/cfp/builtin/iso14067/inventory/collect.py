"""The inventory of the core's tables."""

import attrs

from cfp.base.columnar import having, without
from cfp.builtin.iso14067.checks.own_energy import own_energy_findings
from cfp.builtin.iso14067.inventory.biogenic import balance_biogenic
from cfp.builtin.iso14067.inventory.factor_book import negative_factor_rows
from cfp.builtin.iso14067.inventory.flow_rows import average_rows
from cfp.builtin.iso14067.inventory.flows import enter_flow
from cfp.builtin.iso14067.inventory.freight import enter_transport
from cfp.builtin.iso14067.inventory.ledger import Ledger, entries_of, flag
from cfp.builtin.iso14067.inventory.offsets import flag_offsets
from cfp.builtin.iso14067.inventory.portions import enter_portions
from cfp.builtin.iso14067.inventory.recipes import enter_alike
from cfp.builtin.iso14067.inventory.recycling import enter_recycling
from cfp.builtin.iso14067.inventory.repeats import flag_repeats
from cfp.builtin.iso14067.inventory.sampling import enter_averages
from cfp.builtin.iso14067.inventory.stacks import flag_stacks
from cfp.builtin.iso14067.inventory.verdicts import assessments
from cfp.builtin.iso14067.inventory.wastewater import enter_wastewater
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.treatment import Recycling, Wastewater
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.study import Study


def collect(study: Study, library: Library) -> Inventory:
    ledger = Ledger(study, library)
    _enter_rows(ledger)
    _review_rows(ledger)
    inventory = ledger.inventory()
    problems = (*inventory.problems, *negative_factor_rows(study))
    if problems:
        return attrs.evolve(inventory, problems=problems)
    findings = (*inventory.findings, *own_energy_findings(study, inventory))
    return attrs.evolve(inventory, findings=findings)


def _enter_rows(ledger: Ledger) -> None:
    study = ledger.study
    flows = study.rows(Flow)
    for row in having(flows, "proposal"):
        if row.proposal == "unconfirmed":
            flag(ledger, "factor.unconfirmed", "error", "kinds.unconfirmed", row, "proposal")
    portions = [row for row in having(flows, "part_of", "counting") if row.sign < 1]
    enter_alike(ledger, without(flows, portions), enter_flow)
    hauls = study.rows(Transport)
    enter_alike(ledger, without(hauls, average_rows(hauls)), enter_transport)
    enter_averages(ledger)
    enter_portions(ledger, portions, enter_flow)
    ledger.each(study.rows(Wastewater), enter_wastewater)
    ledger.each(study.rows(Recycling), enter_recycling)


def _review_rows(ledger: Ledger) -> None:
    """What shows only when rows are seen together."""
    lines = [
        line
        for line in entries_of(ledger)[0]
        if line.category not in ("material", "transport") or line.factor.quantity.value < 0
    ]
    flag_repeats(ledger)
    flag_stacks(ledger, lines)
    flag_offsets(ledger, lines)
    balance_biogenic(ledger)
    for assessment in assessments(ledger, lines):
        ledger.append(assessment)
