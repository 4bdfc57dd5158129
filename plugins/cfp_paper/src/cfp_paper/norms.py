"""What is usual for printers and binderies, so that a slip in a figure or a unit shows.

The ranges are cfp's own, and not the standard's. See docs/sectors/paper.md.
"""

from collections.abc import Iterator

from cfp.sector import Finding, Intake, Line, Norms, Output, Range, Study
from cfp_paper.routes import MATERIALS
from cfp_paper.tables import BookFlow
from cfp_paper.translations import vocabulary, words

_FACTORS = {
    "paper": Range(0.2, 5, "kgCO2e/kg", words("labels.paper")),
    "recycled_paper": Range(0.15, 5, "kgCO2e/kg", words("labels.recycled_paper")),
    "wood": Range(0.005, 2, "kgCO2e/kg", words("labels.wood")),
    "ink": Range(0.3, 15, "kgCO2e/kg", words("labels.ink")),
    "packaging": Range(0.1, 10, "kgCO2e/kg", words("labels.packaging")),
}
_GRAMMAGE = Range(12, 3000, "g/m2", words("labels.paper"))
_BOOK_MASS = Range(1, 10_000, "g", words("labels.title"))
_PULP = vocabulary.term("printing.pulp")
_PULPED_MATERIALS = ("wood", "recovery")
# A mill that pulps wood or waste paper may use so many times what a printer does.
_MILL_OVER_PRINTER = 5
# Waste of this share of the materials shows that the trim is listed.
_LEAST_TRIM = 0.03


def _process_ranges(study: Study, intake: Intake) -> dict[str, Range]:
    if any(MATERIALS.of(amount.row) in _PULPED_MATERIALS for amount in intake.of("material")):
        return {}
    waste_kg = sum(amount.value or 0.0 for amount in intake.solid_waste)
    lists_trim = waste_kg >= _LEAST_TRIM * intake.total("material")
    # Trim that is listed leaves less to go unexplained.
    most_materials = 1.35 if lists_trim else 1.6
    printers = words("labels.printers")
    return {
        "materials": Range(0, most_materials, "t/t", printers),
        "electricity": Range(0, 3, "kWh/kg", printers),
    }


def _plant_ranges(study: Study) -> dict[str, Range]:
    times = 1
    plants = words("labels.printers")
    if _makes_paper(study):
        times = _MILL_OVER_PRINTER
        plants = words("labels.mills")
    return {
        "electricity": Range(0.01, 3 * times, "kWh/kg", plants),
        "heat": Range(0, 12 * times, "MJ/kg", plants),
        "water": Range(0, 50 * times, "t/t", plants),
        "waste": Range(0, 50 * times, "t/t", plants),
        "cod": Range(0, 100 * times, "kg/t", plants),
    }


def _makes_paper(study: Study) -> bool:
    materials = (row for row in study.rows(BookFlow) if row.kind == "material")
    return any(MATERIALS.of(row) in _PULPED_MATERIALS or _PULP.find(row.name) for row in materials)


def _factor_range(line: Line) -> Range | None:
    return MATERIALS.usual(line.row, _FACTORS)


def _footprint_range(study: Study, output: Output) -> Range | None:
    is_book = output.amount_in("pcs") or study.settings.product in (None, output.product)
    if not is_book:
        return None
    return Range(0.25, 8, "kgCO2e/kg", words("labels.title"))


NORMS = Norms(
    process=_process_ranges,
    plant=_plant_ranges,
    factor=_factor_range,
    footprint=_footprint_range,
    heaviest={"m2": 3, "m": 1, "pcs": 30, "m3": 2000},
    water_share=0.1,
    unhauled=0.0,
)


def size_findings(study: Study) -> Iterator[Finding]:
    """Warn of a grammage that no paper has, and of a mass that no notebook has."""
    for row in study.rows(BookFlow):
        if row.grammage is None:
            continue
        grammage = row.grammage.to("g/m2")
        if grammage not in _GRAMMAGE:
            subject = words("labels.grammage_of", name=row.name)
            yield _GRAMMAGE.finding(grammage, subject, row.at.in_column("grammage"))
    for output in study.rows(Output):
        kg = output.amount_in("kg")
        pieces = output.amount_in("pcs")
        if not kg or not pieces or output.unit.name == "ream":
            continue
        grams = kg / pieces * 1000
        if grams not in _BOOK_MASS:
            subject = words("labels.mass_of", name=output.product)
            yield _BOOK_MASS.finding(grams, subject, output.at.in_column("unit_mass"))
