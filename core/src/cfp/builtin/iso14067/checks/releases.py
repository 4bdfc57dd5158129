"""Gases and wastewater that are out of all proportion to what a plant takes and makes."""

import collections
from collections.abc import Collection, Iterator, Mapping

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.carbon_supply import find_excess_co2
from cfp.builtin.iso14067.checks.intake import Amount, Intake, amounts_of, known_sum, largest_of
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.inventory.direct import gases_of
from cfp.builtin.iso14067.tables.treatment import Wastewater, cubic_metres

_MOST_PER_TONNE = {"co2": 30_000, "other": 1000, "leak": 2}
"""The kg released for each tonne handled. A tonne of pure carbon gives 3,667 kg of CO2."""
_GROUPS = {"CO2": "co2", "CO2e": "co2", "CH4": "other", "N2O": "other", "HFC23": "other"}
"""HFC-23 is a by-product, at some per cent of HCFC-22. Any other gas is taken for a leak."""
_ONE_CHARGE_KG = 10.0
"""What even the smallest plant may lose from one chiller."""
_FUEL_MJ_PER_KG = 20.0
_MOST_EFFLUENT = 3.0
_STEAM_MJ_PER_KG = 2.5


def check_gases(plant: PlantData) -> Iterator[Finding]:
    """The plant is judged whole, since a chiller or a stack is entered under any one process."""
    processes = plant.intakes.values()
    groups: dict[str, list[Amount]] = collections.defaultdict(list)
    for amount in amounts_of(processes, "emission"):
        gases = gases_of(amount.row.name)
        if amount.value and gases:
            groups[_GROUPS.get(gases[0], "leak")].append(amount)
    if not groups or not _has_known_size(processes):
        return
    findings = list(_find_out_of_proportion(groups, processes))
    yield from findings
    places = [finding.at for finding in findings]
    yield from (finding for finding in find_excess_co2(processes) if finding.at not in places)


def _has_known_size(processes: Collection[Intake]) -> bool:
    """Whether it has materials, and the mass of either all of those or all products is known."""
    if not any(intake.total("material") for intake in processes):
        return False
    if all(intake.made is not None for intake in processes):
        return True
    return all(amount.value for amount in amounts_of(processes, "material"))


def _find_out_of_proportion(
    groups: Mapping[str, list[Amount]], processes: Collection[Intake]
) -> Iterator[Finding]:
    taken = sum(intake.total("material") for intake in processes)
    made = sum(intake.made or 0.0 for intake in processes)
    burnt = sum(
        intake.total("carbonate", "waste") + intake.total("fuel") / _FUEL_MJ_PER_KG
        for intake in processes
    )
    for group, amounts in groups.items():
        handled = max(taken, made)
        if group == "co2":
            handled += burnt
        tonnes = handled / 1000
        usual = Range(0, _MOST_PER_TONNE[group], "kg/t", words(f"unusual.for_{group}"))
        kg = known_sum(amounts)
        if kg <= usual.high * tonnes + _ONE_CHARGE_KG:
            continue
        row = largest_of(amounts).row
        if group != "leak" or not _works_with(gases_of(row.name), kg, processes):
            yield usual.finding(kg / tonnes, words("unusual.released", name=row.name), row.at)


def _works_with(gases: tuple[str, ...], kg: float, processes: Collection[Intake]) -> bool:
    """A plant that blows foam, fills coolers or etches chips loses more than a chiller does."""
    materials = amounts_of(processes, "material")
    names = {amount.row.name for amount in materials}
    of_gas = {name for name in names if gases_of(name) == gases}
    bought = known_sum(amount for amount in materials if amount.row.name in of_gas)
    products = (output.product for intake in processes for output in intake.outputs)
    return bought >= kg / 2 or any(PRECIOUS.find(name) or gases_of(name) for name in products)


def check_effluent(plant: PlantData) -> Iterator[Finding]:
    """Whether the table wastewater agrees with the water in flows."""
    rows = plant.study.rows(Wastewater)
    if not rows:
        return
    processes = plant.intakes.values()
    water = amounts_of(processes, "water")
    if not water or not all(amount.value for amount in water):
        return
    # Steam condenses, and materials may be mostly water.
    other_kg = sum(
        intake.total("material") + intake.total("heat") / _STEAM_MJ_PER_KG for intake in processes
    )
    taken = (known_sum(water) + other_kg) / 1000
    # One stream may pass several stages of treatment, each with a row of its own.
    streams: dict[object, float] = collections.defaultdict(float)
    for row in rows:
        streams[row.treatment, row.mcf] += cubic_metres(row)
    treated = max(streams.values())
    if treated > taken * _MOST_EFFLUENT:
        at = max(rows, key=cubic_metres).at.in_column("volume")
        yield words.finding(
            "balance.mass",
            "warning",
            "unusual.effluent",
            at,
            treated=treated,
            water=known_sum(water) / 1000,
        )
