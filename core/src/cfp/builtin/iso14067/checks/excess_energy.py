"""Energy that is within the whole plant's bounds, but that its steps do not explain."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.columnar import where
from cfp.base.figures import figure
from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Intake, known_sum, throughput
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.utilities import (
    ELECTRICITY,
    HEAT,
    Utility,
    intensity_finding,
    process_label,
    remedy_by_stating,
    two_figures,
)
from cfp.builtin.iso14067.checks.whole_plant import BULK_KG, LARGE_KG, Works
from cfp.model.inventory import Line
from cfp.model.stages import after_gate

_OF_LIGHT_STEP = {ELECTRICITY: 1.0, HEAT: 8.0}
"""The most kWh/kg and MJ/kg. Mixing rubber, the stiffest of such work, takes about 0.4 kWh/kg, and
that heat would boil off three times the product's mass of water."""
_OF_LARGE_FURNACE = {HEAT: 30.0}
"""A large glass furnace takes 4 to 15 MJ/kg, and furnaces for metals less."""

_TIMES_THE_MATERIALS = 3.0
_LEAST_WORKED_KG = 2_000_000
_MANUFACTURED = 0.5
"""kgCO2e/kg. Under it the materials may be ores, crops or scrap, which energy rightly outweighs."""
_MOSTLY = 0.7
_ENERGY = ("electricity", "heat", "combustion")
_LIGHT = vocabulary.term("processes.light")
_MELTING = vocabulary.term("processes.melting")
_HEATING = vocabulary.term("processes.heating")


def find_excess_energy(works: Works, lines: Sequence[Line]) -> Iterator[Finding]:
    """For a plant for which no sector has ranges."""
    if works.least < _LEAST_WORKED_KG:
        return
    findings = [*_check_large_steps(works), *_check_against_materials(works, lines)]
    # This reads the name of every material, so it is asked last.
    if findings and not works.is_intensive:
        yield from findings


def _check_large_steps(works: Works) -> Iterator[Finding]:
    for intake in works.processes:
        kg = throughput(intake)
        if kg >= LARGE_KG and not _LIGHT.removed_from(intake.process):
            yield from _check_step(works, intake, _OF_LIGHT_STEP, words("unknowns.light_step"))
        elif kg >= BULK_KG and _MELTING.find(intake.process):
            what = words("unknowns.large_furnace")
            yield from _check_step(works, intake, _OF_LARGE_FURNACE, what)


def _check_step(
    works: Works, intake: Intake, ceilings: dict[Utility, float], what: Phrase
) -> Iterator[Finding]:
    handled = max(intake.made or 0.0, intake.total("material"))
    for utility, ceiling in ceilings.items():
        amounts = intake.of(*utility.kinds)
        value = known_sum(amounts) / utility.per_unit / handled
        most = ceiling + utility.of_any_site / handled
        if value <= most or _states_use(intake, utility):
            continue
        # A plant with one meter may enter all of its use under any one process.
        meters = sum(bool(step.of(*utility.kinds)) for step in works.processes)
        if meters > 1:
            usual = Range(0, two_figures(most), utility.unit, what)
            finding = intensity_finding(usual, value, utility.key, amounts, process_label(intake))
            yield attrs.evolve(finding, remedy=remedy_by_stating(utility))


def _check_against_materials(works: Works, lines: Sequence[Line]) -> Iterator[Finding]:
    """Working a manufactured material cold takes less than it took to make that material."""
    energy_lines = _fossil_before_gate(where(lines, "category", _ENERGY))
    energy = sum(line.kg for line in energy_lines)
    least_of_materials = works.bought * _MANUFACTURED
    # Most plants pass here, before the many lines of their materials are read.
    if energy <= least_of_materials * _TIMES_THE_MATERIALS:
        return
    if works.kind.is_named or works.bought < works.made * _MOSTLY:
        return
    material_lines = _fossil_before_gate(where(lines, "category", ["material"]))
    materials = sum(line.kg for line in material_lines)
    if materials < least_of_materials or energy <= materials * _TIMES_THE_MATERIALS:
        return
    if any(_HEATING.find(intake.process) for intake in works.processes):
        return
    largest = max(energy_lines, key=lambda line: line.kg)
    utility = ELECTRICITY if largest.category == "electricity" else HEAT
    if any(_states_use(intake, utility) for intake in works.processes):
        return
    finding = words.finding(
        "plausibility",
        "warning",
        "unknowns.much_energy",
        largest.row.at,
        name=largest.name,
        times=figure(energy / materials),
    )
    yield attrs.evolve(finding, remedy=remedy_by_stating(utility))


def _fossil_before_gate(lines: list[Line]) -> list[Line]:
    """Their CO2 and CO2e alone, which is near enough for a ratio."""
    fossil = [line for line in lines if line.origin == "fossil" and not line.aside]
    co2 = [line for line in fossil if line.factor.gas in ("CO2", "CO2e")]
    return [line for line in co2 if not after_gate(line.stage)]


def _states_use(intake: Intake, utility: Utility) -> bool:
    return any(getattr(output, utility.column) for output in intake.outputs)
