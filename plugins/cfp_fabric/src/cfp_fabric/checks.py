"""The standard's requirements on the product, the inventory, the cut-off and reassessment."""

from collections.abc import Iterator, Mapping

from cfp.sector import (
    Allocation,
    Assessment,
    Compared,
    Examined,
    Finding,
    Flow,
    Footprint,
    Intake,
    Output,
    Study,
    Wastewater,
    cache_per_object,
    first_few,
    listed_mass,
    name_key,
    percent,
    settled_study,
)
from cfp_fabric.dye_house import find_wet_process
from cfp_fabric.routes import MATERIALS
from cfp_fabric.tables import MillExcluded, MillFlow, MillOutput
from cfp_fabric.translations import vocabulary, words

# Clause 4.1.2: the columns that describe a fabric.
DESCRIPTION = (
    "construction",
    "composition",
    "chemical_fibre",
    "linear_density",
    "grammage",
    "width",
    "weaving",
    "finishing",
)
# So that a share which lies exactly on a limit is judged the same whatever its last digit.
_ROUNDING = 1e-12
# Clause 3.1.
_LEAST_CHEMICAL_FIBRE = 0.5
# Clause 4.3.4: what is left out is under 1 % each, and at most 5 % together.
_CUT_OFF_EACH = 0.01
_CUT_OFF_TOGETHER = 0.05
# Clause 7.2.3: the rise in a footprint above which a change calls for a new assessment.
_PLANNED_RISE = 0.05
_UNPLANNED_RISE = 0.10
_UTILITIES = ("electricity", "heat", "water", "waste")
_MOSTLY_NATURAL = vocabulary.term("composition.mostly_natural")
_BATH_CHEMICAL = vocabulary.term("dyeing.bath_chemical")


def product_errors(output: Output) -> Iterator[Finding]:
    """Clause 3.1: the standard covers only fabric that is at least half chemical fibre."""
    assert isinstance(output, MillOutput)
    share = output.chemical_fibre
    if share is not None and share < _LEAST_CHEMICAL_FIBRE:
        at = output.at.in_column("chemical_fibre")
        yield words.finding("product.scope", "error", "checks.natural", at, share=percent(share))


def product_checks(footprint: Footprint) -> Iterator[Finding | Assessment]:
    """The warnings, notes and verdicts on one fabric's scope, units and description."""
    output = footprint.output
    assert isinstance(output, MillOutput)
    yield from _check_fibre_share(output)
    if len(footprint.equivalents) < len(footprint.boundary.also_per):
        yield words.finding("unit.declared", "warning", "checks.one_way", output.at)
    yield from _check_description(output)
    yield Assessment("reassessment", "not_checked", words("checks.one_period"))


def _check_fibre_share(output: MillOutput) -> Iterator[Finding | Assessment]:
    rule = "product.scope"
    at = output.at.in_column("chemical_fibre")
    if output.chemical_fibre is None:
        yield words.finding(rule, "warning", "checks.no_fibre_share", at)
        return
    share = percent(output.chemical_fibre)
    evidence = Compared(output.chemical_fibre, at_least=_LEAST_CHEMICAL_FIBRE)
    yield Assessment.of(rule, words("checks.fibre_share", share=share), evidence)
    natural = _MOSTLY_NATURAL.find(output.composition or "")
    if evidence.holds and natural:
        yield words.finding(
            rule, "warning", "checks.natural_composition", at, share=share, word=natural.word
        )


def _check_description(output: MillOutput) -> Iterator[Finding | Assessment]:
    rule = "product.described"
    blanks = [column for column in DESCRIPTION if getattr(output, column) is None]
    if blanks:
        labels = [words(f"labels.of_{column}") for column in blanks]
        yield words.finding(rule, "note", "checks.blank", output.at, keys=labels)
        yield Assessment(rule, "not_met")
    else:
        yield Assessment.of(rule, words("checks.described"), Examined(len(DESCRIPTION)))


def material_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Each bought material has its term in the formula (6.1), and no dye is cut off (4.3.4)."""
    materials = (amount for intake in intakes.values() for amount in intake.of("material"))
    bought = (amount.row for amount in materials if amount.source is None)
    yield from MATERIALS.review("material.type", bought)
    yield from _check_excluded_dyes(study, intakes)


def _check_excluded_dyes(
    study: Study, intakes: Mapping[str, Intake]
) -> Iterator[Finding | Assessment]:
    rule = "cutoff.dyes"
    rows = [row for row in study.rows(MillExcluded) if row.kind in (None, "material", "auxiliary")]
    if not rows:
        yield Assessment(rule, "not_applicable", words("checks.none_cut"))
        return
    has_dye_house = any(map(find_wet_process, intakes.values()))
    for row in rows:
        if MATERIALS.of(row) == "dyes":
            name = MATERIALS.described(row, row.name)
            yield words.finding(rule, "error", "checks.dyes", row.at, name=name)
        elif has_dye_house and not MATERIALS.stated(row) and _BATH_CHEMICAL.find(row.name):
            yield words.finding(rule, "warning", "checks.chemical", row.at, name=row.name)
    untyped = [row.name for row in rows if MATERIALS.of(row) is None]
    if untyped:
        yield Assessment(rule, "not_checked", words("checks.cut_unknown", names=first_few(untyped)))
    else:
        yield Assessment.of(rule, words("checks.no_dye_cut"), Examined(len(rows)))


def cut_off_findings(study: Study) -> Iterator[Finding]:
    """Clause 4.3.4: what is left out with no estimate is held to the same limits by mass."""
    rows = study.rows(MillExcluded)
    unestimated = [(row, row.mass.to("kg")) for row in rows if row.mass and row.estimate is None]
    unestimated_kg = sum(kg for _, kg in unestimated)
    if not unestimated_kg:
        return
    excluded_kg = sum(row.mass.to("kg") for row in rows if row.mass)
    whole_kg = listed_mass(study, "material") + excluded_kg
    for row, kg in unestimated:
        if kg / whole_kg >= _CUT_OFF_EACH - _ROUNDING:
            share = percent(kg / whole_kg)
            yield words.finding(
                "cutoff.single", "error", "checks.heavy", row.at, name=row.name, share=share
            )
    if unestimated_kg / whole_kg > _CUT_OFF_TOGETHER + _ROUNDING:
        share = percent(unestimated_kg / whole_kg)
        yield words.finding("cutoff.total", "error", "checks.heavy_together", share=share)


def assess_recycled_route(study: Study) -> Assessment:
    """Clause 6.1: recycled fibre bears its recovery, and nothing of its previous life."""
    if any(row.material_type == "recycled_fibre" for row in study.rows(MillFlow)):
        return Assessment("route.recycled", "not_checked", words("checks.bought_recycled"))
    if rows := study.tables.get("recycling"):
        return Assessment.of("route.recycled", words("checks.recovery_only"), Examined(len(rows)))
    return Assessment("route.recycled", "not_applicable", words("checks.no_recycling"))


def utility_findings(study: Study, allocation: Allocation) -> Iterator[Finding]:
    """Clause 6.2: shared utilities, wastewater and waste go by output."""
    is_by_output = allocation.method in ("mass", "amount")
    if not is_by_output and name_key(allocation.process) in _processes_sharing_utilities(study):
        yield words.finding(
            "allocation.method", "warning", "checks.utilities", name=allocation.process
        )


@cache_per_object
def _processes_sharing_utilities(study: Study) -> set[str]:
    """Worked out once for a study, since the allocation of each process asks."""
    utilities = (row for row in settled_study(study).rows(Flow) if row.kind in _UTILITIES)
    rows = [*utilities, *study.rows(Wastewater)]
    return {name_key(row.process) for row in rows if not row.product}


def reassessment_findings(before: Footprint, after: Footprint) -> Iterator[Finding]:
    """Clause 7.2.3: warn where a footprint has risen so far that it must be assessed again."""
    if not before.total:
        return
    rise = (after.total - before.total) / abs(before.total)
    if rise > _UNPLANNED_RISE + _ROUNDING:
        yield words.finding("reassessment", "warning", "checks.reassess", rise=percent(rise))
    elif rise > _PLANNED_RISE + _ROUNDING:
        yield words.finding(
            "reassessment", "warning", "checks.reassess_if_planned", rise=percent(rise)
        )
