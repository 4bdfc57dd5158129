"""The standard `fabric`: DB3306/T 053—2023."""

from collections.abc import Generator, Sequence
from pathlib import Path

from cfp.sector import (
    Allocation,
    Boundary,
    Characterization,
    CutOff,
    Document,
    Finding,
    Flow,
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
    name_key,
    physical_first,
    process_terms,
    recycled_burden_findings,
    sorted_out,
)
from cfp_fabric import checks, tables
from cfp_fabric.cloths import Fibre, RouteStep, with_cloths
from cfp_fabric.dye_house import mill_checks
from cfp_fabric.hotspots import find_hotspots
from cfp_fabric.norms import NORMS, cloth_findings
from cfp_fabric.quality import rate_data_quality
from cfp_fabric.routes import route_terms
from cfp_fabric.translations import vocabulary, words

# The clause of each rule. Its title is in words/rules.toml.
_CLAUSES = {
    "product.scope": "3.1",
    "product.described": "4.1.2",
    "unit.declared": "4.2",
    "boundary.empty": "4.3",
    "boundary.outside": "4.3",
    "boundary.form": "4.3",
    "process.complete": "4.3, 6.1",
    "cutoff.single": "4.3.4",
    "cutoff.total": "4.3.4",
    "cutoff.dyes": "4.3.4",
    "sampling.coverage": "5.2.1",
    "quality.threshold": "5.3.2",
    "quality.unscored": "B",
    "factor.proxy": "5.4.2",
    "route.recycled": "6.1",
    "material.type": "6.1",
    "gwp.latest": "6.1",
    "allocation.method": "6.2",
    "reassessment": "7.2.3",
    "report.incomplete": "D",
}


@hookimpl
def cfp_declare_standard() -> Standard:
    return Standard(
        id="fabric",
        title=words("labels.title"),
        reference="DB3306/T 053—2023《产品碳足迹评价技术规范 化纤面料》",
        samples=Path(__file__).with_name("samples"),
        tables=(
            tables.MillSettings,
            tables.MillOutput,
            tables.MillFlow,
            tables.MillTransport,
            tables.MillWastewater,
            tables.MillExcluded,
            Fibre,
            RouteStep,
        ),
        rules=tuple(Rule.of(rule, clause, words) for rule, clause in _CLAUSES.items()),
        aliases=("面料",),
        norms=NORMS,
        needs_evidence=True,
        issuer="绍兴市市场监督管理局",
        vocabulary=vocabulary,
    )


@hookimpl
def cfp_complete_study(study: Study) -> Study:
    return with_cloths(study)


@hookimpl
def cfp_define_boundary(study: Study) -> Boundary:
    """Clause 4.3: cradle to gate, and distribution if the mill wishes."""
    return Boundary(
        optional=("distribution",),
        least=("raw_materials", "raw_transport", "production"),
        declared_units=_declared_units(study),
        also_per=(Quantity.of(1, "m2"), Quantity.of(1, "kg")),
        cut_off=CutOff(by_mass=True, statement=words("report.cut_off")),
        statement=words("report.boundary"),
    )


def _declared_units(study: Study) -> dict[str, Quantity]:
    """Clause 4.2: 1 m2 of woven fabric, and 1 kg of knitted or other fabric."""
    square_metre = Quantity.of(1, "m2")
    kilogram = Quantity.of(1, "kg")
    used_in_the_mill = {name_key(row.name) for row in study.rows(Flow)}
    used_in_the_mill.discard(name_key(study.settings.product or ""))
    units = {}
    for output in study.rows(tables.MillOutput):
        # Yarn, steam and whatever else the mill makes for itself keep their own units.
        if output.is_cloth or name_key(output.product) not in used_in_the_mill:
            is_woven = output.construction in (None, "woven")
            units[output.product] = square_metre if is_woven else kilogram
    return units


@hookimpl
def cfp_collect_inventory(study: Study, library: Library) -> Inventory:
    """Check the rows. The lines are all the core's."""
    processes = intakes(study, library)
    outcomes = (
        *mill_checks(study, processes),
        *checks.material_checks(study, processes),
        *checks.cut_off_findings(study),
        *cloth_findings(study),
        *recycled_burden_findings(study),
        checks.assess_recycled_route(study),
    )
    return Inventory(**sorted_out(outcomes))


@hookimpl(wrapper=True)
def cfp_allocate(
    study: Study, outputs: Sequence[Output]
) -> Generator[None, Allocation, Allocation]:
    """Clause 6.2: a physical relation goes before an economic one."""
    allocation = yield
    allocation = physical_first(allocation, outputs)
    return allocation.noting(*checks.utility_findings(study, allocation))


@hookimpl
def cfp_characterize(study: Study) -> Characterization | None:
    """Clause 6.1 asks for the IPCC's latest GWPs. An older set is left to the core."""
    if study.settings.gwp != "AR6":
        return None
    return ipcc_characterization("AR6", source=words("report.gwp"))


@hookimpl
def cfp_check(footprint: Footprint, errors_only: bool) -> Review:
    """Check one fabric, rate its data, and break it into the terms of formulas (2) to (4)."""
    quality, outcomes = rate_data_quality(footprint, errors_only=errors_only)
    outcomes += checks.product_errors(footprint.output)
    if errors_only:
        return Review(**sorted_out(outcomes))
    outcomes += checks.product_checks(footprint)
    return Review(
        **sorted_out(outcomes),
        breakdowns=(
            route_terms(footprint),
            process_terms(footprint, words("labels.process_terms")),
        ),
        quality=quality,
        advisory=frozenset({"reassessment"}),
        hotspots=find_hotspots(footprint),
    )


@hookimpl
def cfp_compare(before: Footprint, after: Footprint) -> list[Finding]:
    return list(checks.reassessment_findings(before, after))


@hookimpl
def cfp_report(request: ReportRequest) -> Document | None:
    """The full report follows annex D. Other documents are the core's."""
    if request.kind != "full":
        return None
    from cfp_fabric.report import write_report  # Only here, so that a calculation starts quickly.

    return write_report(request)
