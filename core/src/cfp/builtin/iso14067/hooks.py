"""The core's own plugin. It answers every hook, after the study's sector has had its turn."""

from collections.abc import Sequence
from pathlib import Path

import attrs

from cfp.base.translations import words
from cfp.builtin.iso14067.allocation import allocate
from cfp.builtin.iso14067.checks.hotspots import largest
from cfp.builtin.iso14067.checks.norms import sorted_out
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.running import CheckRunner
from cfp.builtin.iso14067.grid_scenario import other_grid_problems
from cfp.builtin.iso14067.inventory.collect import collect
from cfp.builtin.iso14067.inventory.quotes import with_quotes
from cfp.builtin.iso14067.report.documents import write_document
from cfp.builtin.iso14067.rules import ADVISORY, CORE_RULES, RULES, STATABLE
from cfp.builtin.iso14067.tables.bills import Bill, DriverRow
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.iso14067.tables.treatment import Recycling, Wastewater
from cfp.builtin.library.gwp import ipcc_characterization
from cfp.builtin.library.shipped import shipped_library
from cfp.model.balance import Balance
from cfp.model.document import Document, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.method import Allocation, Boundary, Characterization
from cfp.model.review import Hotspots, Review
from cfp.model.standard import Standard
from cfp.model.study import Study
from cfp.model.tables.declarations import Excluded, Offset
from cfp.model.tables.factors import FactorRow
from cfp.model.tables.outputs import Output
from cfp.model.tables.settings import Settings
from cfp.plugins.hookspecs import hookimpl

_CHECKS = CheckRunner(CORE_RULES)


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
            DriverRow,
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
        return _CHECKS.check_rows(PlantData(study, library, Inventory()))
    inventory = collect(study, library)
    if inventory.problems:
        return inventory
    checked = _CHECKS.check_rows(PlantData(study, library, inventory))
    inventory = attrs.evolve(
        inventory,
        problems=other_grid_problems(study, library),
        balances=checked.balances + _balances_in_evidence(inventory),
        findings=inventory.findings + checked.findings,
        assessments=inventory.assessments + checked.assessments,
    )
    return with_quotes(inventory, study, library)


def _balances_in_evidence(inventory: Inventory) -> tuple[Balance, ...]:
    """Biogenic carbon is balanced while rows are entered, and its table is a verdict's evidence."""
    balances: list[Balance] = []
    for assessment in inventory.assessments:
        balances += [fact for fact in assessment.evidence if isinstance(fact, Balance)]
    return tuple(balances)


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
        return Review(findings=_CHECKS.find_errors(footprint))
    return Review(
        **sorted_out(_CHECKS.check_result(footprint)),
        hotspots=Hotspots(largest(footprint.stages), largest(footprint.processes)),
        statable=STATABLE,
        advisory=ADVISORY,
    )


@hookimpl
def cfp_report(request: ReportRequest) -> Document:
    return write_document(request)
