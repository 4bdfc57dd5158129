"""What is usual for mills, so that a slip in a figure or a unit shows.

The ranges are cfp's own, and not the standard's. See docs/sectors/fabric.md.
"""

from collections.abc import Iterator

from cfp.sector import Finding, Intake, Line, Norms, Output, Range, Study
from cfp_fabric.dye_house import find_wet_process
from cfp_fabric.routes import CLOTH, MATERIALS
from cfp_fabric.tables import MillFlow, MillOutput
from cfp_fabric.translations import vocabulary, words

_FACTORS = {
    "fibre": Range(0.8, 20, "kgCO2e/kg", words("labels.fibre")),
    "recycled_fibre": Range(0.15, 10, "kgCO2e/kg", words("labels.recycled_fibre")),
    "greige": Range(0.8, 30, "kgCO2e/kg", words("labels.greige")),
    "dyes": Range(0.1, 45, "kgCO2e/kg", words("labels.dyes")),
    "packaging": Range(0.1, 12, "kgCO2e/kg", words("labels.packaging")),
}
_COLUMNS = {
    "width": Range(0.5, 700, "cm", words("labels.textiles")),
    "grammage": Range(8, 3000, "g/m2", words("labels.textiles")),
    "linear_density": Range(0.5, 5000, "tex", words("labels.textiles")),
}
_RARE_FIBRE = vocabulary.term("materials.rare_fibre")
_FIBRES = {"fibre", "recycled_fibre"}
# The most kWh that each step takes for a kg.
_YARN_POWER = 8
_WEAVING_POWER = 10
_WET_POWER = 5
# The most MJ of heat and fuel for a kg.
_DRY_HEAT = 40
_WET_HEAT = {"dyeing": 80, "printing": 200}
# The most fibre for a kg of product and waste, and the most materials for a kg of fibre.
_MOST_FIBRE = 1.5
_MOST_MATERIALS_PER_FIBRE = 2.5


def _process_ranges(study: Study, intake: Intake) -> dict[str, Range]:
    types_taken = {MATERIALS.of(amount.row) for amount in intake.of("material")}
    if not types_taken or "recovery" in types_taken:
        return {}
    wet = find_wet_process(intake)
    most_power = _most_power(intake, types_taken, is_wet=wet is not None)
    processes = words("labels.such_processes")
    ranges = {
        "materials": Range(0, _most_materials(intake), "t/t", processes),
        "electricity": Range(0, most_power, "kWh/kg", processes),
        "heat": Range(0, _DRY_HEAT, "MJ/kg", processes),
    }
    if wet:
        ranges["heat"] = Range(1, _WET_HEAT[wet.kind], "MJ/kg", processes)
        if wet.kind == "dyeing":
            ranges["steam"] = Range(0.2, _WET_HEAT[wet.kind], "MJ/kg", processes)
    return ranges


def _most_power(intake: Intake, types_taken: set[str | None], *, is_wet: bool) -> float:
    """By the steps between what a process takes and what it makes, so a whole mill may be one."""
    if "greige" in types_taken and not types_taken & _FIBRES:
        return _WET_POWER
    makes_only_yarn = all(
        MATERIALS.of_name(output.product) in _FIBRES and not _is_cloth(output)
        for output in intake.outputs
    )
    power = _YARN_POWER if makes_only_yarn else _WEAVING_POWER
    if is_wet:
        power += _WET_POWER
    return power


def _most_materials(intake: Intake) -> float:
    """Chemicals are washed out, so it is the fibre that must balance."""
    fibre_kg = sum(
        amount.value or 0.0
        for amount in intake.of("material")
        if MATERIALS.of(amount.row) in (None, *CLOTH)
    )
    if not fibre_kg:
        return _MOST_FIBRE * _MOST_MATERIALS_PER_FIBRE
    return _MOST_FIBRE * min(intake.total("material") / fibre_kg, _MOST_MATERIALS_PER_FIBRE)


def _plant_ranges(study: Study) -> dict[str, Range]:
    mills = words("labels.mills")
    return {
        "electricity": Range(0.05, _YARN_POWER + _WEAVING_POWER + _WET_POWER, "kWh/kg", mills),
        "heat": Range(0, 250, "MJ/kg", mills),
        "water": Range(0, 600, "t/t", mills),
        "waste": Range(0, 600, "t/t", mills),
        "cod": Range(0, 700, "kg/t", mills),
    }


def _factor_range(line: Line) -> Range | None:
    if _RARE_FIBRE.find(str(line.name)):
        return None
    return MATERIALS.usual(line.row, _FACTORS)


def _footprint_range(study: Study, output: Output) -> Range | None:
    if not _is_cloth(output):
        return None
    return Range(0.5, 40, "kgCO2e/kg", words("labels.title"))


def _is_cloth(output: Output) -> bool:
    return isinstance(output, MillOutput) and output.is_cloth


NORMS = Norms(
    process=_process_ranges,
    plant=_plant_ranges,
    factor=_factor_range,
    footprint=_footprint_range,
    heaviest={"m2": 3, "m": 10, "pcs": 30, "m3": 2000},
    water_share=0.1,
)


def cloth_findings(study: Study) -> Iterator[Finding]:
    """Warn of a width, a grammage or a linear density that no textile has."""
    textiles = [
        row for row in study.rows(MillFlow) if row.width or row.grammage or row.linear_density
    ]
    for column in _COLUMNS:
        for output in study.rows(MillOutput):
            yield from _check_cell(output, column, name=output.product)
        for row in textiles:
            yield from _check_cell(row, column, name=row.name)


def _check_cell(row: MillOutput | MillFlow, column: str, *, name: str) -> Iterator[Finding]:
    quantity = getattr(row, column)
    if quantity is None:
        return
    usual = _COLUMNS[column]
    value = quantity.to(usual.unit)
    if value not in usual:
        subject = words("labels.cell", column=words(f"labels.of_{column}"), name=name)
        yield usual.finding(value, subject, row.at.in_column(column))
