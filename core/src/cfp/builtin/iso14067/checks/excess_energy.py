"""Energy that is within the whole plant's bounds, but that its steps do not explain."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.base.figures import figure
from cfp.base.problems import Finding
from cfp.base.text import Phrase, Text
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Intake, known_sum
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.whole_plant import (
    BULK_KG,
    LARGE_KG,
    SITE_HEAT_MJ,
    SITE_POWER_KWH,
    Works,
    largest_of,
)
from cfp.model.columns import columns_of
from cfp.model.inventory import Line
from cfp.model.stages import after_gate
from cfp.model.tables.outputs import Output


@attrs.frozen
class _StepCeiling:
    key: str
    kinds: tuple[str, ...]
    column: str
    """Where an output states how much is expected."""
    most: float
    unit: str
    mj_per_unit: float
    of_any_site: float
    """In `unit` times kg."""


_LIGHT_POWER = _StepCeiling(
    "electricity", ("electricity",), "expected_power", 1.0, "kWh/kg", 3.6, SITE_POWER_KWH
)
"""Mixing rubber, the stiffest of such work, takes about 0.4 kWh/kg."""
_LIGHT_HEAT = _StepCeiling("heat", ("heat", "fuel"), "expected_heat", 8, "MJ/kg", 1, SITE_HEAT_MJ)
"""It would boil off three times the product's mass of water."""
_FURNACE_HEAT = attrs.evolve(_LIGHT_HEAT, most=30)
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


def excess_findings(works: Works, lines: Sequence[Line]) -> Iterator[Finding]:
    """For a plant for which no sector has ranges."""
    if works.least < _LEAST_WORKED_KG or works.is_intensive:
        return
    for intake in works.processes:
        yield from _step_findings(works, intake)
    yield from _against_materials(works, lines)


def state_expected(column_name: str) -> Phrase:
    """The remedy that names the column in which a process's real use can be stated."""
    column = columns_of(Output)[column_name]
    return words("bounds.state_expected", column=Text(column.name, column.label.zh))


def _step_findings(works: Works, intake: Intake) -> Iterator[Finding]:
    handled = max(intake.made or 0.0, intake.total("material"))
    least = min(intake.made or 0.0, intake.total("material"))
    if least >= LARGE_KG and not _LIGHT.removed_from(intake.process):
        ceilings = [_LIGHT_POWER, _LIGHT_HEAT]
        what = words("unknowns.light_step")
    elif least >= BULK_KG and _MELTING.find(intake.process):
        ceilings = [_FURNACE_HEAT]
        what = words("unknowns.large_furnace")
    else:
        return
    for ceiling in ceilings:
        # A plant with one meter may enter all of its use under any one process.
        meters = sum(bool(step.of(*ceiling.kinds)) for step in works.processes)
        if meters == 1 or _states(intake, ceiling.column):
            continue
        amounts = intake.of(*ceiling.kinds)
        value = known_sum(amounts) / ceiling.mj_per_unit / handled
        most = ceiling.most + ceiling.of_any_site / handled
        if value > most:
            row = largest_of(amounts).row
            use = words(f"sizes.of_{ceiling.key}")
            who = words("sizes.process", name=intake.process)
            subject = words("sizes.intensity", what=use, who=who, name=row.name)
            usual = Range(0, float(f"{most:.2g}"), ceiling.unit, what)
            found = usual.finding(value, subject, row.at)
            yield attrs.evolve(found, remedy=state_expected(ceiling.column))


def _against_materials(works: Works, lines: Sequence[Line]) -> Iterator[Finding]:
    """Working a manufactured material cold takes less than it took to make that material."""
    if works.kind.is_named or works.bought < works.made * _MOSTLY:
        return
    counted = [line for line in lines if _is_counted(line)]
    materials = sum(line.kg for line in counted if line.category == "material")
    energy_lines = [line for line in counted if line.category in _ENERGY]
    energy = sum(line.kg for line in energy_lines)
    if materials < works.bought * _MANUFACTURED or energy <= materials * _TIMES_THE_MATERIALS:
        return
    if any(_HEATING.find(intake.process) for intake in works.processes):
        return
    largest = max(energy_lines, key=lambda line: line.kg)
    column = "expected_power" if largest.category == "electricity" else "expected_heat"
    if any(_states(intake, column) for intake in works.processes):
        return
    values = {"name": largest.name, "times": figure(energy / materials)}
    found = words.finding(
        "plausibility", "warning", "unknowns.much_energy", largest.row.at, **values
    )
    yield attrs.evolve(found, remedy=state_expected(column))


def _is_counted(line: Line) -> bool:
    """Fossil CO2 and CO2e before the gate, which is near enough for a ratio."""
    is_fossil = line.origin == "fossil" and line.factor.gas in ("CO2", "CO2e")
    return is_fossil and not line.aside and not after_gate(line.stage)


def _states(intake: Intake, column: str) -> bool:
    return any(getattr(output, column) for output in intake.outputs)
