"""The sizes that smelters, refineries and anode plants have. See docs/sectors/aluminium.md."""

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
_FOOTPRINTS = {"metal": (3, 25), "alumina": (0.4, 4), "anode": (0.4, 5)}
_PROCESSES: dict[str, dict[str, tuple[float, str]]] = {
    "metal": {"materials": (1.5, "t/t"), "electricity": (1500, "kWh/t"), "heat": (20, "GJ/t")},
    "anode": {"materials": (2, "t/t"), "electricity": (1500, "kWh/t"), "heat": (15, "GJ/t")},
    "alumina": {"electricity": (1000, "kWh/t"), "heat": (60, "GJ/t")},
}


def _label(output: Output, key: str) -> Phrase:
    label = words(f"labels.{key}_{type_of(output)}")
    return label if stated_type(output) else words("labels.by_name", what=label)


def _process(study: Study, intake: Intake) -> dict[str, Range]:
    main = max(intake.outputs, key=lambda output: output.amount_in("t") or 0.0)
    kind, inputs = type_of(main), {MATERIALS.of(amount.row) for amount in intake.of("material")}
    # Only a casthouse makes metal from metal alone. Cells have ranges of their own.
    if kind == "metal" and (
        "metal" not in inputs or "alumina" in inputs or smelts(study, intake.process)
    ):
        return {}
    what = _label(main, "making") if kind in _PROCESSES else ""
    return {key: Range(0, *limit, what) for key, limit in _PROCESSES.get(kind, {}).items()}


def smelts(study: Study, process: str) -> bool:
    return any(name_key(row.process) == name_key(process) for row in study.rows(Potline))


def _plant(study: Study) -> dict[str, Range]:
    what = words("labels.plants")
    return {"water": Range(0, 200, "t/t", what), "waste": Range(0, 12, "t/t", what)}


def is_metal(study: Study, output: Output) -> bool:
    """By its type, or as the one product of a process with potlines."""
    is_alone = len(study.outputs_of(output.process)) == 1
    return type_of(output) == "metal" or (is_alone and smelts(study, output.process))


def _footprint(study: Study, output: Output) -> Range | None:
    kind = type_of(output)
    if kind in _FOOTPRINTS:
        return Range(*_FOOTPRINTS[kind], "tCO2e/t", _label(output, "material"))
    what = words("labels.material_metal")
    return Range(*_FOOTPRINTS["metal"], "tCO2e/t", what) if is_metal(study, output) else None


def _factor(line: Line) -> Range | None:
    return MATERIALS.usual(line.row, _FACTORS)


NORMS = Norms(
    process=_process,
    plant=_plant,
    factor=_factor,
    footprint=_footprint,
    heaviest={"m2": 100},
)
