"""What is usual for carton plants, so that a missing input or a slip in a figure shows.

The ranges are cfp's own, and not the standard's. See docs/sectors/carton.md.
"""

from collections.abc import Iterator, Mapping

from cfp.sector import (
    Assessment,
    Examined,
    Finding,
    Intake,
    Line,
    Need,
    Norms,
    Output,
    Range,
    Study,
    Types,
)
from cfp_carton.tables import CartonFlow, CartonOutput, Layer
from cfp_carton.translations import vocabulary, words

_MATERIAL_TYPES = ("paper", "pulp", "ink", "other")
MATERIALS = Types(
    "material_type", {kind: vocabulary.term(f"materials.{kind}") for kind in _MATERIAL_TYPES}
)
_FACTORS = {
    "paper": Range(0.2, 5, "kgCO2e/kg", words("labels.paper")),
    "pulp": Range(0.005, 3, "kgCO2e/kg", words("labels.pulp")),
    "ink": Range(0.3, 15, "kgCO2e/kg", words("labels.ink")),
}
_PAPER_GRAMMAGE = Range(15, 3000, "g/m2", words("labels.paper"))
_BOARD_GRAMMAGE = Range(60, 4000, "g/m2", words("labels.title"))
_BLANK_AREA = Range(0.001, 30, "m2", words("labels.title"))
_MOST_KWH_PER_KG_CORRUGATED = 0.6
_MOST_KWH_PER_KG_PRINTED = 3.0
# A plant that makes its own paper from pulp may use so many times what a converter does.
_MILL_OVER_CONVERTER = 5
# Waste of this share of the materials shows that the trim is listed.
_LEAST_TRIM = 0.03


def _process_ranges(study: Study, intake: Intake) -> dict[str, Range]:
    if any(MATERIALS.of(amount.row) == "pulp" for amount in intake.of("material")):
        return {}
    waste_kg = sum(amount.value or 0.0 for amount in intake.solid_waste)
    lists_trim = waste_kg >= _LEAST_TRIM * intake.total("material")
    # Trim that is listed leaves less to go unexplained.
    most_materials = 1.35 if lists_trim else 1.6
    return {"materials": Range(0, most_materials, "t/t", words("labels.plants"))}


def _plant_ranges(study: Study) -> dict[str, Range]:
    makes_paper = _makes_paper(study)
    times = _MILL_OVER_CONVERTER if makes_paper else 1
    plants = words("labels.plants")
    most_power = _MOST_KWH_PER_KG_PRINTED * times
    if not makes_paper and _makes_only_corrugated(study):
        plants = words("labels.corrugated_plants")
        most_power = _MOST_KWH_PER_KG_CORRUGATED
    return {
        "electricity": Range(0.005, most_power, "kWh/kg", plants),
        "heat": Range(0, 8 * times, "MJ/kg", plants),
        "water": Range(0, 50 * times, "t/t", plants),
        "waste": Range(0, 50 * times, "t/t", plants),
        "cod": Range(0, 100 * times, "kg/t", plants),
    }


def _makes_paper(study: Study) -> bool:
    materials = (row for row in study.rows(CartonFlow) if row.kind == "material")
    return any(MATERIALS.of(row) == "pulp" for row in materials)


def _makes_only_corrugated(study: Study) -> bool:
    """Whether there are layers, and every design among them has a fluted one."""
    layers = study.rows(Layer)
    designs = {layer.product for layer in layers}
    fluted = {layer.product for layer in layers if layer.take_up and layer.take_up > 1}
    return bool(designs) and fluted == designs


def _factor_range(line: Line) -> Range | None:
    return MATERIALS.usual(line.row, _FACTORS)


def _footprint_range(study: Study, output: Output) -> Range | None:
    is_box = output.amount_in("pcs") or study.settings.product in (None, output.product)
    if not is_box:
        return None
    return Range(0.25, 6, "kgCO2e/kg", words("labels.title"))


NORMS = Norms(
    process=_process_ranges,
    plant=_plant_ranges,
    factor=_factor_range,
    footprint=_footprint_range,
    heaviest={"m2": 3, "m": 1, "pcs": 30, "m3": 2000},
    water_share=0.1,
)


def plant_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Whether the plant lists paper and power (6.4), and its papers and blanks are usual."""
    plant = list(intakes.values())
    layers = study.rows(Layer)
    if layers:
        yield Assessment.of("process.complete", words("checks.has_layers"), Examined(len(layers)))
    else:
        paper = Need(words("labels.paper"), types=MATERIALS, of=("paper", "pulp"))
        yield from paper.check(study, plant)
    power = Need(words("labels.power"), kinds=("electricity",))
    yield from power.check(study, plant)
    for layer in layers:
        grammage = layer.grammage.to("g/m2")
        if grammage not in _PAPER_GRAMMAGE:
            subject = words("labels.grammage_of", name=layer.name)
            yield _PAPER_GRAMMAGE.finding(grammage, subject, layer.at.in_column("grammage"))
    for box in study.rows(CartonOutput):
        yield from _blank_findings(box)


def _blank_findings(box: CartonOutput) -> Iterator[Finding]:
    """Warn of an unusual blank, or else of a mass that no board of that area has."""
    if box.blank_area is None:
        return
    area = box.blank_area.to("m2")
    if area not in _BLANK_AREA:
        subject = words("labels.area_of", name=box.product)
        yield _BLANK_AREA.finding(area, subject, box.at.in_column("blank_area"))
        return
    kg = box.amount_in("kg")
    square_metres = box.amount_in("m2")
    if kg and square_metres:
        grammage = kg / square_metres * 1000
        if grammage not in _BOARD_GRAMMAGE:
            subject = words("labels.board_of", name=box.product)
            yield _BOARD_GRAMMAGE.finding(grammage, subject, box.at)
