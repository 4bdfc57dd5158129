"""The standard `aluminium`: DB15/T 4188.3—2025.

The draft and the report are imported by their hooks, so that a calculation starts quickly.
"""

from collections.abc import Generator, Sequence
from pathlib import Path

import attrs

from cfp.sector import (
    Allocation,
    Boundary,
    Breakdown,
    Characterization,
    Contribution,
    Document,
    Footprint,
    Inventory,
    Ledger,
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
    sorted_out,
    terms,
)
from cfp_aluminium import tables
from cfp_aluminium.allocation import refine_allocation
from cfp_aluminium.alloys import Charge, with_alloys
from cfp_aluminium.carbon import Baking, Calcining, enter_anodes, enter_baking, enter_calcining
from cfp_aluminium.chemistry import losses_as_gas
from cfp_aluminium.completeness import completeness_checks, product_checks
from cfp_aluminium.defaults import vocabulary, with_carbonates, words
from cfp_aluminium.norms import NORMS
from cfp_aluminium.pfc import enter_pfc
from cfp_aluminium.plausibility import furnace_checks, potline_checks
from cfp_aluminium.potlines import Potline, with_metal
from cfp_aluminium.quality import rate_data_quality
from cfp_aluminium.statements import statement_checks

# The clause of each rule. Its title is in words/rules.toml.
_CLAUSES = {
    "product.scope": "5.2",
    "product.standard": "5.2",
    "boundary.outside": "5.3",
    "boundary.form": "5.3.1",
    "process.complete": "5.3.2.3",
    "anode.data": "5.3.2.3",
    "pfc.method": "5.3.2.3",
    "tables.agree": "ISO 14067 6.4.3",
    "cutoff.single": "5.3.4",
    "cutoff.total": "5.3.4",
    "period": "7.1.1",
    "data.metered": "7.1.2",
    "electricity.contract": "7.1.5",
    "electricity.own": "7.1.5",
    "allocation.method": "7.3",
    "quality.threshold": "B",
    "quality.unscored": "B",
    "report.incomplete": "10",
}
# The term of the process emissions to which a line belongs, by its `measurement`.
_PROCESS_TERMS = {
    "anode": "anode",
    "pfc": "pfc",
    "low_voltage": "pfc",
    "pitch": "baking",
    "packing": "baking",
    "coke": "calcining",
}


@hookimpl
def cfp_declare_standard() -> Standard:
    return Standard(
        id="aluminium",
        title=words("labels.title"),
        reference="DB15/T 4188.3—2025《有色金属产品碳足迹评价技术规范 第3部分：电解铝》",
        samples=Path(__file__).with_name("samples"),
        tables=(
            tables.SmelterSettings,
            tables.SmelterOutput,
            tables.SmelterFlow,
            tables.SmelterTransport,
            tables.SmelterWastewater,
            Potline,
            Baking,
            Calcining,
            Charge,
        ),
        rules=tuple(Rule.of(rule, clause, words) for rule, clause in _CLAUSES.items()),
        aliases=("aluminum", "电解铝", "铝"),
        result_unit="tCO2e",
        norms=NORMS,
        needs_evidence=True,
        issuer="内蒙古自治区市场监督管理局",
        vocabulary=vocabulary,
    )


@hookimpl
def cfp_supply_defaults(library: Library) -> Library:
    """Take fuels and carbonates from China's guideline for aluminium smelting."""
    return with_carbonates(library.with_fuel_table("aluminium"))


@hookimpl
def cfp_draft_study(study: Study) -> Study:
    from cfp_aluminium.draft import with_baking_assumed, with_cells_assumed

    return with_baking_assumed(with_cells_assumed(study))


@hookimpl
def cfp_complete_study(study: Study) -> Study:
    return with_alloys(with_metal(study))


@hookimpl
def cfp_define_boundary(study: Study) -> Boundary:
    """Clauses 5.2 and 5.3: per tonne, from cradle to gate and no further."""
    weighed = (output for output in study.rows(Output) if output.amount_in("t") is not None)
    return Boundary(
        optional=(),
        least=("raw_materials", "raw_transport", "production"),
        declared_units={output.product: Quantity.of(1, "t") for output in weighed},
        statement=words("report.boundary"),
    )


@hookimpl
def cfp_collect_inventory(study: Study, library: Library) -> Inventory:
    """Add the process emissions of clause 5.3.2.3, and check them against the other tables."""
    ledger = Ledger(study, library)
    ledger.each(study.rows(Potline), enter_anodes)
    ledger.each(study.rows(Potline), enter_pfc)
    ledger.each(study.rows(Baking), enter_baking)
    ledger.each(study.rows(Calcining), enter_calcining)
    inventory = ledger.inventory()
    if inventory.problems:
        # The checks take it that every row could be worked out.
        return inventory
    processes = intakes(study, library)
    outcomes = (
        *inventory.findings,
        *completeness_checks(study, processes),
        *potline_checks(study, processes),
        *furnace_checks(study, processes),
    )
    return attrs.evolve(inventory, **sorted_out(outcomes), balances=tuple(losses_as_gas(study)))


@hookimpl(wrapper=True)
def cfp_allocate(outputs: Sequence[Output]) -> Generator[None, Allocation, Allocation]:
    allocation = yield
    return refine_allocation(allocation, outputs)


@hookimpl
def cfp_characterize(study: Study) -> Characterization:
    """Table D.1 is AR6, with one GWP for methane of any origin."""
    gwp = study.settings.gwp
    if gwp == "AR6":
        return ipcc_characterization(gwp, split_methane=False, source=words("sources.gwp"))
    return ipcc_characterization(gwp, split_methane=False)


@hookimpl
def cfp_check(footprint: Footprint, errors_only: bool) -> Review:
    """Check one product, rate its data, and break its process emissions down."""
    review = rate_data_quality(footprint, errors_only=errors_only)
    if errors_only:
        return review
    outcomes = (
        *review.findings,
        *review.assessments,
        *product_checks(footprint),
        *statement_checks(footprint),
    )
    return attrs.evolve(
        review,
        **sorted_out(outcomes),
        statable=frozenset({"anode.data", "data.metered"}),
        breakdowns=(_process_emissions(footprint),),
    )


def _process_emissions(footprint: Footprint) -> Breakdown:
    labels = {term: words(f"labels.term_{term}") for term in (*_PROCESS_TERMS.values(), "other")}
    parts = terms(footprint, labels, _process_term_of)
    return Breakdown("process_emissions", words("report.process_emissions"), parts)


def _process_term_of(part: Contribution) -> str | None:
    if part.line.category != "process":
        return None
    return _PROCESS_TERMS.get(part.line.measurement, "other")


@hookimpl
def cfp_report(request: ReportRequest) -> Document | None:
    """The full report follows clause 10. Other documents are the core's."""
    if request.kind != "full":
        return None
    from cfp_aluminium.report import write_report

    return write_report(request)
