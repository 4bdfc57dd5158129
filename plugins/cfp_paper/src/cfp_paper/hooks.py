"""The standard `paper`: business notebooks and ledgers."""

from collections.abc import Generator, Sequence
from pathlib import Path

from cfp.sector import (
    Allocation,
    Boundary,
    Characterization,
    CutOff,
    Document,
    Footprint,
    Inventory,
    Library,
    Output,
    Quantity,
    ReportRequest,
    Review,
    Rule,
    Standard,
    Study,
    hookimpl,
    intakes,
    ipcc_characterization,
    physical_first,
    process_terms,
    sorted_out,
)
from cfp_paper.books import BookPaper, with_books
from cfp_paper.checks import (
    NORMAL_FORM,
    inventory_checks,
    product_checks,
    product_errors,
    waste_findings,
    with_sheet_remedy,
)
from cfp_paper.norms import NORMS, size_findings
from cfp_paper.routes import route_terms, with_recovery_transport
from cfp_paper.tables import BookFlow, BookOutput, BookSettings
from cfp_paper.translations import vocabulary, words

# The clause of each rule. Its title is in words/rules.toml.
_CLAUSES = {
    "unit.declared": "5.1",
    "boundary.form": "5.2",
    "boundary.empty": "5.3",
    "process.complete": "5.3",
    "cutoff.single": "5.4",
    "cutoff.total": "5.4",
    "cutoff.hazardous": "5.4",
    "cutoff.estimate": "5.4",
    "sampling.coverage": "6.2",
    "data.required": "6.3",
    "transport.inbound": "6.3.1.1",
    "allocation.method": "7.1",
    "route.recycled": "7.2",
    "material.type": "7.2",
    "gwp.latest": "7.2",
    "report.incomplete": "8",
}


@hookimpl
def cfp_declare_standard() -> Standard:
    return Standard(
        id="paper",
        title=words("labels.title"),
        reference="《产品碳足迹评价规范 商务用簿册》（征求意见稿）",
        samples=Path(__file__).with_name("samples"),
        tables=(BookSettings, BookOutput, BookFlow, BookPaper),
        rules=tuple(Rule.of(rule, clause, words) for rule, clause in _CLAUSES.items()),
        aliases=("簿册", "纸制品"),
        norms=NORMS,
        needs_evidence=True,
        vocabulary=vocabulary,
    )


@hookimpl
def cfp_supply_defaults(library: Library) -> Library:
    """Take the fuels' figures from the core's table for the paper industry."""
    return library.with_fuel_table("paper")


@hookimpl
def cfp_complete_study(study: Study) -> Study:
    return with_books(study)


@hookimpl
def cfp_define_boundary(study: Study) -> Boundary:
    """Clauses 5.1 and 5.2: per kg and per piece, normally as far as distribution."""
    kilogram = Quantity.of(1, "kg")
    goods = [
        output
        for output in study.rows(Output)
        if output.unit.is_like("kg") or output.unit.is_like("pcs")
    ]
    return Boundary(
        required=NORMAL_FORM,
        optional=("use", "end_of_life"),
        declared_units={output.product: kilogram for output in goods},
        also_per=(kilogram, Quantity.of(1, "pcs")),
        cut_off=CutOff(statement=words("report.cut_off")),
        statement=words("report.boundary_text"),
    )


@hookimpl(wrapper=True)
def cfp_collect_inventory(
    study: Study, library: Library
) -> Generator[None, list[Inventory], list[Inventory]]:
    """Check the rows, and adjust the core's lines. This sector adds no lines of its own."""
    inventories = yield
    outcomes = (*inventory_checks(study, intakes(study, library)), *size_findings(study))
    adjusted = [
        with_sheet_remedy(study, with_recovery_transport(inventory)) for inventory in inventories
    ]
    return [Inventory(**sorted_out(outcomes)), *adjusted]


@hookimpl(wrapper=True)
def cfp_allocate(outputs: Sequence[Output]) -> Generator[None, Allocation, Allocation]:
    """Clause 7.1: a physical relation goes before an economic one."""
    allocation = yield
    allocation = physical_first(allocation, outputs)
    return allocation.noting(*waste_findings(allocation, outputs))


@hookimpl
def cfp_characterize(study: Study) -> Characterization | None:
    """Clause 7.2 asks for the IPCC's latest GWPs. An older set is left to the core."""
    if study.settings.gwp != "AR6":
        return None
    return ipcc_characterization("AR6", source=words("report.gwp"))


@hookimpl
def cfp_check(footprint: Footprint, errors_only: bool) -> Review:
    """Check one product, and break its footprint into the terms of formulas (2) to (4)."""
    errors = tuple(product_errors(footprint, errors_only=errors_only))
    if errors_only:
        return Review(findings=errors)
    return Review(
        **sorted_out((*errors, *product_checks(footprint))),
        breakdowns=(
            route_terms(footprint),
            process_terms(footprint, words("labels.process_terms")),
        ),
    )


@hookimpl
def cfp_report(request: ReportRequest) -> Document | None:
    """The full report follows table A.1. Other documents are the core's."""
    if request.kind != "full":
        return None
    from cfp_paper.report import write_report  # Only here, so that a calculation starts quickly.

    return write_report(request)
