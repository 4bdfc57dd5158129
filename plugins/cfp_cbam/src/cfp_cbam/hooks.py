"""The standard `cbam`: the EU's Carbon Border Adjustment Mechanism, from 2026."""

from collections.abc import Sequence

import attrs

from cfp.sector import (
    Allocation,
    Boundary,
    Characterization,
    Document,
    Footprint,
    GwpTable,
    Inventory,
    Library,
    Output,
    Quantity,
    ReportRequest,
    Review,
    Standard,
    Study,
    hookimpl,
    name_key,
)
from cfp_aluminium.alloys import Charge
from cfp_cbam.checks import RULES, review_result
from cfp_cbam.documents.result import explanation, result_document
from cfp_cbam.inventory.running_totals import GWPS
from cfp_cbam.processes import complete_study
from cfp_cbam.product_result import ProductResult, installation_of
from cfp_cbam.supplement import CbamSection
from cfp_cbam.tables import (
    CbamBaking,
    CbamCalcining,
    CbamFlow,
    CbamOutput,
    CbamPotline,
    CbamSettings,
)
from cfp_cbam.texts import HERE, vocabulary, words
from cfp_cbam.updates import Update


@hookimpl
def cfp_declare_standard() -> Standard:
    return Standard(
        id="cbam",
        title=words("labels.title"),
        reference="Regulation (EU) 2023/956; Implementing Regulation (EU) 2025/2547",
        samples=HERE / "samples",
        tables=(
            CbamSettings,
            CbamOutput,
            CbamFlow,
            CbamPotline,
            CbamBaking,
            CbamCalcining,
            Charge,
            Update,
        ),
        rules=RULES,
        aliases=("EU CBAM", "碳关税", "碳边境调节机制"),
        result_unit="tCO2e",
        vocabulary=vocabulary,
        is_footprint=False,
        documents={"explanation": words("explain.title")},
        report_language="en",
    )


@hookimpl
def cfp_supply_defaults(library: Library) -> Library:
    """China's national values are those of the ministry's guideline for aluminium smelting."""
    return library.with_fuel_table("aluminium")


@hookimpl
def cfp_complete_study(study: Study) -> Study:
    return complete_study(study)


@hookimpl
def cfp_define_boundary(study: Study) -> Boundary:
    """Article 4(2): per tonne. Precursors are the raw materials, and nothing follows the gate."""
    weighed = (output for output in study.rows(Output) if output.amount_in("t") is not None)
    return Boundary(
        required=("raw_materials", "production"),
        optional=(),
        declared_units={output.product: Quantity.of(1, "t") for output in weighed},
        statement=words("items.direct_only"),
    )


@hookimpl
def cfp_collect_inventory(study: Study) -> Inventory:
    plant = installation_of(study)
    # Every document lists all of the installation's goods, so a finding concerns each of them.
    findings = tuple(attrs.evolve(finding, via=plant.settings.at) for finding in plant.findings)
    return Inventory(lines=plant.lines, links=plant.links, findings=findings)


@hookimpl
def cfp_allocate(study: Study, outputs: Sequence[Output]) -> Allocation:
    return installation_of(study).allocations[name_key(outputs[0].process)]


@hookimpl
def cfp_characterize() -> Characterization:
    """The regulation has GWPs of its own, and knows no methane."""
    source = words("law.regulation", part="2025/2547 annex II G")
    table = GwpTable(name="CBAM", source=source, values=GWPS, non_fossil_methane=0.0)
    return Characterization(gwp100=table)


@hookimpl
def cfp_check(footprint: Footprint, errors_only: bool) -> Review:
    if errors_only:
        return Review()
    result = ProductResult(footprint)
    return attrs.evolve(review_result(result), supplements={"cbam": CbamSection(result)})


@hookimpl
def cfp_report(request: ReportRequest) -> Document:
    """All the documents are CBAM's own."""
    result = ProductResult(request.footprint)
    if request.kind == "result":
        return result_document(result)
    if request.kind == "explanation":
        return explanation(result)
    from cfp_cbam.documents import reports  # Only here, so that a calculation starts quickly.

    if request.kind == "summary":
        return reports.summary(result)
    return reports.operators_report(result)
