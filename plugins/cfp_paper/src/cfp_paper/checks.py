"""The standard's own requirements."""

from collections.abc import Iterator, Mapping, Sequence

import attrs

from cfp.sector import (
    Allocation,
    Assessment,
    Examined,
    Finding,
    Flow,
    Footprint,
    Intake,
    Inventory,
    Level,
    Line,
    Need,
    Output,
    Study,
    first_few,
    quote_cell,
    recycled_burden_findings,
    stage_label,
)
from cfp_paper.ink import ink_findings
from cfp_paper.routes import MATERIALS
from cfp_paper.tables import BookFlow
from cfp_paper.translations import vocabulary, words

_CRADLE_TO_GATE = ("raw_materials", "raw_transport", "production")
NORMAL_FORM = (*_CRADLE_TO_GATE, "distribution")
# Clause 5.2 allows these forms of the boundary, and no other choice of stages.
_FORMS = (
    NORMAL_FORM,
    (*NORMAL_FORM, "use", "end_of_life"),
    _CRADLE_TO_GATE,
    ("production", "distribution", "use"),
    ("production",),
    ("use",),
)
_FIBRE_SOURCES = ("paper", "recycled_paper", "wood", "recovery")
_TRIM = vocabulary.term("printing.trim")
_HAZARDOUS = vocabulary.term("printing.hazardous")
_ESTIMATED = vocabulary.term("statements.estimated")


def product_errors(footprint: Footprint, *, errors_only: bool) -> Iterator[Finding]:
    """The errors in one product's footprint, under clauses 5.1, 5.2, 5.4 and 6.3."""
    output = footprint.output
    if footprint.study.settings.stages and not _has_allowed_form(footprint):
        yield _wrong_form(footprint, "error")
    if output.unit.is_like("pcs") and output.amount_in("kg") is None:
        yield _no_piece_mass(output, "error")
    for row in footprint.excluded:
        if row.hazardous:
            yield words.finding(
                "cutoff.hazardous", "error", "checks.hazardous", row.at, name=row.name
            )
    if footprint.weighted_sum(_is_secondary):
        yield _secondary_data_error(footprint, errors_only=errors_only)


def product_checks(footprint: Footprint) -> Iterator[Finding | Assessment]:
    """The warnings, notes and verdicts under the same clauses as `product_errors`."""
    if not footprint.study.settings.stages and not _has_allowed_form(footprint):
        yield _wrong_form(footprint, "warning")
    stages = [stage_label(stage) for stage in footprint.stages]
    basis = words("checks.form_is", stages=stages)
    yield Assessment.of("boundary.form", basis, Examined(len(stages)))
    if len(footprint.equivalents) == 1 and not footprint.output.unit.is_like("pcs"):
        yield _no_piece_mass(footprint.output, "note")
        yield Assessment("unit.declared", "not_met")
    yield _assess_hazardous_cut_off(footprint)
    yield _assess_primary_data(footprint)


def _has_allowed_form(footprint: Footprint) -> bool:
    return tuple(footprint.stages) in _FORMS


def _wrong_form(footprint: Footprint, level: Level) -> Finding:
    at = footprint.study.settings.at.in_column("stages")
    stages = [stage_label(stage) for stage in footprint.stages]
    return words.finding("boundary.form", level, "checks.form", at, stages=stages)


def _no_piece_mass(output: Output, level: Level) -> Finding:
    at = output.at.in_column("unit_mass")
    return words.finding("unit.declared", level, "checks.piece_mass", at, name=output.product)


def _assess_hazardous_cut_off(footprint: Footprint) -> Assessment:
    """Clause 5.4: a toxic or hazardous substance is never left out."""
    rule = "cutoff.hazardous"
    excluded = footprint.excluded
    if not excluded:
        return Assessment(rule, "not_applicable", words("checks.none_cut"))
    undeclared = [row.name for row in excluded if row.hazardous is None]
    if undeclared:
        basis = words("checks.hazard_unknown", names=first_few(undeclared))
        return Assessment(rule, "not_checked", basis)
    suspects = [row.name for row in excluded if _HAZARDOUS.find(row.name)]
    if suspects:
        basis = words("checks.hazard_by_name", names=first_few(suspects))
        return Assessment(rule, "not_checked", basis)
    return Assessment.of(rule, words("checks.harmless"), Examined(len(excluded)))


def _secondary_data_error(footprint: Footprint, *, errors_only: bool) -> Finding:
    if errors_only:
        # It is only counted, and naming its rows would read every line of every product.
        return words.finding("data.required", "error", "checks.secondary", names="")
    parts = [part for part in footprint.lines if part.value and _is_secondary(part.line)]
    parts.sort(key=lambda part: -abs(part.value))
    names = first_few(part.line.name for part in parts)
    return words.finding("data.required", "error", "checks.secondary", parts[0].at, names=names)


def _assess_primary_data(footprint: Footprint) -> Assessment:
    """Clause 6.3: amounts up to the gate are primary data, which only their sources can show."""
    if footprint.weighted_sum(_has_no_source):
        return Assessment("data.required", "not_checked", words("checks.primary_unknown"))
    return Assessment.of("data.required", words("checks.primary"), Examined(len(footprint.lines)))


def _is_secondary(line: Line) -> bool:
    return line.stage in _CRADLE_TO_GATE and line.row.data != "primary"


def _has_no_source(line: Line) -> bool:
    source = line.row.source or ""
    names_a_ledger = quote_cell(source).holds and not _ESTIMATED.find(source)
    return line.stage in _CRADLE_TO_GATE and not names_a_ledger


def inventory_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Whether the plant lists what clause 5.3 expects, and each material has its term (7.2)."""
    plant = list(intakes.values())
    paper = Need(words("labels.need_paper"), types=MATERIALS, of=_FIBRE_SOURCES)
    power = Need(words("labels.need_power"), kinds=("electricity",))
    yield from paper.check(study, plant)
    yield from power.check(study, plant)
    yield from ink_findings(study, intakes)
    materials = (amount for intake in plant for amount in intake.of("material"))
    bought = (amount.row for amount in materials if amount.source is None)
    yield from MATERIALS.review("material.type", bought)
    yield from recycled_burden_findings(study)
    yield _assess_recycled_route(study)


def _assess_recycled_route(study: Study) -> Assessment:
    """Formula (3): recycled paper bears its recovery, and nothing of its previous life."""
    if any(row.material_type == "recycled_paper" for row in study.rows(BookFlow)):
        return Assessment("route.recycled", "not_checked", words("checks.bought_recycled"))
    if rows := study.tables.get("recycling"):
        return Assessment.of("route.recycled", words("checks.recovery_only"), Examined(len(rows)))
    return Assessment("route.recycled", "not_applicable", words("checks.no_recycling"))


def waste_findings(allocation: Allocation, outputs: Sequence[Output]) -> Iterator[Finding]:
    """Warn of trimmings that are listed as a product, and take a share of the books' emissions."""
    for output in outputs:
        if _TRIM.find(output.product) and allocation.shares[output.product]:
            yield words.finding(
                "allocation.method", "warning", "checks.waste_share", name=output.product
            )


def with_sheet_remedy(study: Study, inventory: Inventory) -> Inventory:
    """The inventory with a printer's remedy for reams and sheets that have no mass.

    The core asks for `unit_mass`, but a printer knows the sheet's size and grammage.
    """
    if not inventory.problems:
        return inventory
    cells_in_sheets = {
        row.at.in_column("unit")
        for row in study.rows(Flow)
        if row.unit.name in ("ream", "sheet") and row.amount_in("kg") is None
    }
    problems = []
    for problem in inventory.problems:
        if problem.at in cells_in_sheets:
            problem = words.problem("checks.needs_sheet", problem.at)
        problems.append(problem)
    return attrs.evolve(inventory, problems=tuple(problems))
