"""The standard `carton`: folding and corrugated cartons.

The draft and the report are imported by their hooks, so that a calculation starts quickly.
"""

from collections.abc import Generator, Sequence
from pathlib import Path

from cfp.sector import (
    Allocation,
    Boundary,
    Characterization,
    CutOff,
    Document,
    Inventory,
    Library,
    Output,
    Quantity,
    ReportRequest,
    Rule,
    Standard,
    Study,
    hookimpl,
    intakes,
    ipcc_characterization,
    physical_first,
    sorted_out,
)
from cfp_carton.annex_d import with_annex_d
from cfp_carton.board import BOX_UNITS, is_counted_like_boxes, with_board
from cfp_carton.board_balance import board_checks
from cfp_carton.boxes import BoardLayer, unweighed_box_findings, with_boxes
from cfp_carton.cut_off import cut_off_checks
from cfp_carton.norms import NORMS, plant_checks
from cfp_carton.tables import CartonFlow, CartonOutput, CartonSettings, CartonTransport, Layer
from cfp_carton.translations import vocabulary, words

# The clause of each rule. Its title is in words/rules.toml.
_CLAUSES = {
    "unit.declared": "5.1",
    "boundary.empty": "5.2",
    "boundary.outside": "5.2",
    "transport.inbound": "5.2",
    "process.complete": "6.4",
    "allocation.method": "6.3",
    "cutoff.listed": "6.4",
    "cutoff.mass": "6.4",
    "cutoff.single": "6.4",
    "cutoff.total": "6.4",
    "cutoff.estimate": "6.4",
    "gwp.latest": "7.2",
    "board.balance": "ISO 14067 6.4.3",
    "report.incomplete": "B",
}


@hookimpl
def cfp_declare_standard() -> Standard:
    return Standard(
        id="carton",
        title=words("labels.title"),
        reference="《产品碳足迹量化 纸盒》",
        samples=Path(__file__).with_name("samples"),
        tables=(CartonSettings, CartonOutput, CartonFlow, CartonTransport, Layer, BoardLayer),
        rules=tuple(Rule.of(rule, clause, words) for rule, clause in _CLAUSES.items()),
        aliases=("纸箱",),
        norms=NORMS,
        needs_evidence=True,
        vocabulary=vocabulary,
    )


@hookimpl
def cfp_supply_defaults(library: Library) -> Library:
    """Annex D's figures, and for the rest the core's table of fuels for the paper industry."""
    return with_annex_d(library.with_fuel_table("paper"))


@hookimpl
def cfp_draft_study(study: Study) -> Study:
    from cfp_carton.draft import without_unfinished_layers

    return without_unfinished_layers(study)


@hookimpl
def cfp_complete_study(study: Study) -> Study:
    # Boxes come first, since a board code may add layers.
    return with_board(with_boxes(study))


@hookimpl
def cfp_define_boundary(study: Study) -> Boundary:
    """Clauses 5.1 and 5.2: three stages, with inbound transport among the raw materials."""
    boxes = filter(is_counted_like_boxes, study.rows(Output))
    return Boundary(
        required=("raw_materials", "production"),
        optional=("distribution",),
        merged={"raw_transport": "raw_materials"},
        declared_units={box.product: Quantity.of(1, "kg") for box in boxes},
        also_per=tuple(Quantity.of(1, unit) for unit in BOX_UNITS),
        cut_off=CutOff(by_mass=True, statement=words("report.cut_off")),
        statement=words("report.boundary"),
    )


@hookimpl
def cfp_collect_inventory(study: Study, library: Library) -> Inventory:
    """Check the rows. The lines are all the core's."""
    outcomes = (
        *plant_checks(study, intakes(study, library)),
        *cut_off_checks(study),
        *board_checks(study),
        *unweighed_box_findings(study),
    )
    return Inventory(**sorted_out(outcomes))


@hookimpl(wrapper=True)
def cfp_allocate(outputs: Sequence[Output]) -> Generator[None, Allocation, Allocation]:
    """Clause 6.3: a physical relation first, and no share for offcuts that the plant reuses."""
    allocation = yield
    reused = {
        output.product for output in outputs if isinstance(output, CartonOutput) and output.reused
    }
    return physical_first(allocation, outputs).without(reused)


@hookimpl
def cfp_characterize(study: Study) -> Characterization:
    """Clause 7.2: the standard's table is AR6, with one GWP for methane of any origin."""
    gwp = study.settings.gwp
    if gwp == "AR6":
        return ipcc_characterization(gwp, split_methane=False, source=words("labels.gwp"))
    return ipcc_characterization(gwp, split_methane=False)


@hookimpl
def cfp_report(request: ReportRequest) -> Document | None:
    """The full report follows annex B. Other documents are the core's."""
    if request.kind != "full":
        return None
    from cfp_carton.report import write_report

    return write_report(request)


@hookimpl(wrapper=True, specname="cfp_report")
def cfp_report_summary(request: ReportRequest) -> Generator[None, Document, Document]:
    """The core's summary is the declaration of clause 10, once it describes the box."""
    document = yield
    if request.kind != "summary":
        return document
    from cfp_carton.report import with_description

    return with_description(document, request.footprint)
