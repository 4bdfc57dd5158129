"""What is usual for smelters, refineries and anode plants, so that a slip in a figure shows.

The ranges are cfp's own, and not the standard's. See docs/sectors/aluminium.md.
"""

from cfp.sector import Intake, Line, Norms, Output, Phrase, Range, Study, name_key
from cfp_aluminium.defaults import words
from cfp_aluminium.potlines import Potline
from cfp_aluminium.products import MATERIALS, stated_type, type_of

_FACTORS = {
    "alumina": Range(0.4, 4, "tCO2e/t", words("labels.material_alumina")),
    "anode": Range(0.4, 5, "tCO2e/t", words("labels.material_anode")),
    "metal": Range(0.2, 30, "tCO2e/t", words("labels.material_metal")),
    "bauxite": Range(0.002, 0.2, "tCO2e/t", words("labels.material_bauxite")),
    "green_coke": Range(0.05, 3, "tCO2e/t", words("labels.material_green_coke")),
    "coke": Range(0.1, 4, "tCO2e/t", words("labels.material_coke")),
    "pitch": Range(0.05, 4, "tCO2e/t", words("labels.material_pitch")),
}
# The lowest and the highest tCO2e/t of each type of product.
_FOOTPRINTS = {"metal": (3, 25), "alumina": (0.4, 4), "anode": (0.4, 5)}
# The most that a process takes for its product. The process for metal is a casthouse.
_MOST_TAKEN: dict[str, dict[str, tuple[float, str]]] = {
    "metal": {"materials": (1.5, "t/t"), "electricity": (1500, "kWh/t"), "heat": (20, "GJ/t")},
    "anode": {"materials": (2, "t/t"), "electricity": (1500, "kWh/t"), "heat": (15, "GJ/t")},
    "alumina": {"electricity": (1000, "kWh/t"), "heat": (60, "GJ/t")},
}


def is_metal(study: Study, output: Output) -> bool:
    """Whether an output is metal: by its type, or as the one product of a process with potlines."""
    is_only_product = len(study.outputs_of(output.process)) == 1
    return type_of(output) == "metal" or (is_only_product and _has_potlines(study, output.process))


def _has_potlines(study: Study, process: str) -> bool:
    return any(name_key(row.process) == name_key(process) for row in study.rows(Potline))


def _process_ranges(study: Study, intake: Intake) -> dict[str, Range]:
    main_product = max(intake.outputs, key=lambda output: output.amount_in("t") or 0.0)
    product_type = type_of(main_product)
    if product_type not in _MOST_TAKEN:
        return {}
    # Cells have ranges of their own, in plausibility.py.
    if product_type == "metal" and not _is_casthouse(study, intake):
        return {}
    label = _type_label(main_product, prefix="making")
    return {
        kind: Range(0, most, unit, label)
        for kind, (most, unit) in _MOST_TAKEN[product_type].items()
    }


def _is_casthouse(study: Study, intake: Intake) -> bool:
    """Only a casthouse makes metal from metal alone."""
    types_taken = {MATERIALS.of(amount.row) for amount in intake.of("material")}
    if "metal" not in types_taken or "alumina" in types_taken:
        return False
    return not _has_potlines(study, intake.process)


def _plant_ranges(study: Study) -> dict[str, Range]:
    plants = words("labels.plants")
    return {"water": Range(0, 200, "t/t", plants), "waste": Range(0, 12, "t/t", plants)}


def _factor_range(line: Line) -> Range | None:
    return MATERIALS.usual(line.row, _FACTORS)


def _footprint_range(study: Study, output: Output) -> Range | None:
    product_type = type_of(output)
    if product_type in _FOOTPRINTS:
        low, high = _FOOTPRINTS[product_type]
        return Range(low, high, "tCO2e/t", _type_label(output, prefix="material"))
    if is_metal(study, output):
        low, high = _FOOTPRINTS["metal"]
        return Range(low, high, "tCO2e/t", words("labels.material_metal"))
    return None


def _type_label(output: Output, *, prefix: str) -> Phrase:
    """A label for the output's type, which says so where only its name gave the type."""
    label = words(f"labels.{prefix}_{type_of(output)}")
    if stated_type(output):
        return label
    return words("labels.by_name", what=label)


NORMS = Norms(
    process=_process_ranges,
    plant=_plant_ranges,
    factor=_factor_range,
    footprint=_footprint_range,
    heaviest={"m2": 100},
)
