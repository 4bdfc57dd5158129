"""The core's own plugin. It answers every hook, after the study's sector has had its turn."""

from collections.abc import Sequence
from pathlib import Path

import attrs

from cfp.base.translations import words
from cfp.builtin.iso14067.allocation import allocate
from cfp.builtin.iso14067.checks.allocation import allocation_checks
from cfp.builtin.iso14067.checks.balance_tables import balance_checks
from cfp.builtin.iso14067.checks.coal import coal_checks
from cfp.builtin.iso14067.checks.cut_off import cut_off_checks
from cfp.builtin.iso14067.checks.data_quality import biogenic_checks, data_checks, spend_errors
from cfp.builtin.iso14067.checks.hotspots import largest
from cfp.builtin.iso14067.checks.missing_details import detail_checks
from cfp.builtin.iso14067.checks.norms import sorted_out
from cfp.builtin.iso14067.checks.period import report_date_checks
from cfp.builtin.iso14067.checks.releases import credit_checks
from cfp.builtin.iso14067.checks.scope import (
    boundary_checks,
    boundary_errors,
    footprint_size,
    statement_checks,
)
from cfp.builtin.iso14067.checks.statements import (
    claim_checks,
    land_use_checks,
    verification_checks,
)
from cfp.builtin.iso14067.checks.study_checks import study_checks
from cfp.builtin.iso14067.checks.unconfirmed_imports import import_checks
from cfp.builtin.iso14067.checks.unread_bills import unread_bills
from cfp.builtin.iso14067.evidence_records import record_checks
from cfp.builtin.iso14067.grid_scenario import other_grid_problems
from cfp.builtin.iso14067.inventory.collect import collect
from cfp.builtin.iso14067.inventory.quotes import with_quotes
from cfp.builtin.iso14067.report.documents import write_document
from cfp.builtin.iso14067.rules import ADVISORY, RULES, STATABLE
from cfp.builtin.iso14067.tables.bills import Bill, Driver
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.builtin.iso14067.tables.treatment import Recycling, Wastewater
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.builtin.library.shipped import shipped_library
from cfp.model.balance import Balance
from cfp.model.document import Document, ReportRequest
from cfp.model.footprint import Footprint, Hotspots, Review
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.method import Allocation, Boundary, Characterization
from cfp.model.standard import Standard
from cfp.model.study import Study
from cfp.model.tables.declarations import Excluded, Offset
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.plugins.hookspecs import hookimpl


@hookimpl
def cfp_declare_standard() -> Standard:
    return Standard(
        id="iso14067",
        title=words("rules.title"),
        reference="ISO 14067:2018 / GB/T 24067-2024",
        samples=Path(__file__).with_name("samples"),
        tables=(
            Settings,
            Output,
            Flow,
            Transport,
            Wastewater,
            FactorRow,
            Excluded,
            Recycling,
            Offset,
            MeasureRow,
            Bill,
            Driver,
        ),
        rules=RULES,
        aliases=("通用", "GB/T 24067", "ISO 14067:2018"),
        needs_evidence=True,
    )


@hookimpl
def cfp_supply_defaults(library: Library) -> Library:
    return shipped_library(library.edition)


@hookimpl
def cfp_draft_study(study: Study) -> Study:
    return study


@hookimpl
def cfp_complete_study(study: Study) -> Study:
    return study


@hookimpl
def cfp_define_boundary() -> Boundary:
    return Boundary()


@hookimpl
def cfp_collect_inventory(study: Study, library: Library) -> Inventory:
    if not study.standard.is_footprint:
        # What backs a row matters under any rules.
        outcomes = (*record_checks(study), *import_checks(study), *unread_bills(study))
        return Inventory(**sorted_out(outcomes))
    inventory = collect(study, library)
    if inventory.problems:
        return inventory
    checked = study_checks(study, library, inventory)
    records = sorted_out(record_checks(study))
    evidence = (fact for one in inventory.assessments for fact in one.evidence)
    carbon = tuple(fact for fact in evidence if isinstance(fact, Balance))
    inventory = attrs.evolve(
        inventory,
        problems=other_grid_problems(study, library),
        balances=checked.balances + carbon,
        findings=inventory.findings + checked.findings + records["findings"],
        assessments=inventory.assessments + checked.assessments + records["assessments"],
    )
    return with_quotes(inventory, study, library)


@hookimpl
def cfp_allocate(study: Study, outputs: Sequence[Output]) -> Allocation:
    return allocate(study, outputs)


@hookimpl
def cfp_characterize(study: Study) -> Characterization:
    return ipcc_characterization(study.settings.gwp)


@hookimpl
def cfp_check(footprint: Footprint, errors_only: bool) -> Review:
    if not footprint.study.standard.is_footprint:
        return Review()
    if errors_only:
        cut = cut_off_checks(footprint) if footprint.excluded else ()
        return Review(**sorted_out((*boundary_errors(footprint), *spend_errors(footprint), *cut)))
    checks = (
        boundary_errors,
        cut_off_checks,
        boundary_checks,
        footprint_size,
        credit_checks,
        data_checks,
        coal_checks,
        biogenic_checks,
        statement_checks,
        allocation_checks,
        balance_checks,
        land_use_checks,
        claim_checks,
        report_date_checks,
        verification_checks,
        detail_checks,
    )
    return Review(
        **sorted_out(one for check in checks for one in check(footprint)),
        hotspots=Hotspots(largest(footprint.stages), largest(footprint.processes)),
        statable=STATABLE,
        advisory=ADVISORY,
    )


@hookimpl
def cfp_report(request: ReportRequest) -> Document:
    return write_document(request)
