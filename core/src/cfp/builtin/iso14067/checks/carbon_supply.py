"""A plant cannot release more CO2 than the carbon in what it takes in would give."""

from collections.abc import Collection, Iterator

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.confirmation import open_to_confirmation
from cfp.builtin.iso14067.checks.intake import (
    Amount,
    Intake,
    amounts_of,
    any_unknown,
    known_sum,
    largest_of,
)
from cfp.builtin.iso14067.checks.usual_sizes import co2_ceilings, material_kind
from cfp.builtin.iso14067.checks.whole_plant import WORKS_KG
from cfp.builtin.iso14067.inventory.direct import gases_of

_OF_PURE_CARBON = 44 / 12
_OF_CARBONATES = 0.6
"""kg of CO2 for each kg. Lithium carbonate gives 0.596, and limestone 0.44."""
_OF_FUELS = 0.12
"""kg of CO2 for each MJ. IPCC 2006 gives 0.107 for coke and 0.112 for wood."""
_OF_WORKS_GASES = 0.3
"""The same for gases that hold CO and CO2 already. Blast furnace gas gives 0.26."""
_WORKS_GAS = vocabulary.term("unknowns.works_gas")
_BURNS_ITSELF = vocabulary.term("processes.burns_itself")


def find_excess_co2(processes: Collection[Intake]) -> Iterator[Finding]:
    """The plant is judged whole, since a stack is entered under any one process."""
    emissions = amounts_of(processes, "emission")
    stacks = [amount for amount in emissions if gases_of(amount.row.name) == ("CO2",)]
    released = known_sum(stacks)
    if not released or sum(intake.total("material") for intake in processes) < WORKS_KG:
        return
    if any_unknown(amounts_of(processes, "material", "fuel", "carbonate")):
        return
    most = sum(map(_most_co2, processes))
    if released > most:
        row = largest_of(stacks).row
        finding = words.finding(
            "plausibility",
            "warning",
            "unknowns.much_co2",
            row.at,
            name=row.name,
            released=released / 1000,
            most=most / 1000,
        )
        yield open_to_confirmation(finding, row.note)


def _most_co2(intake: Intake) -> float:
    """In kg. The plant's own products are left out: their carbon was counted when it came in."""
    bought = [amount for amount in intake.of("material") if amount.source is None]
    of_materials = sum(map(_most_from_material, bought))
    of_fuels = sum(map(_most_from_fuel, intake.of("fuel")))
    # What a process makes beyond its inputs is mined, grown or unlisted, and may be anything.
    unlisted = max(0.0, (intake.made or 0.0) - intake.total("material", "water"))
    unknown = unlisted + known_sum(intake.solid_waste) + intake.total("removal")
    of_carbonates = intake.total("carbonate") * _OF_CARBONATES
    return of_materials + of_fuels + of_carbonates + unknown * _OF_PURE_CARBON


def _most_from_material(amount: Amount) -> float:
    name = amount.row.name
    per_kg = _OF_PURE_CARBON
    if not _BURNS_ITSELF.find(name):
        per_kg = co2_ceilings().get(material_kind(name) or "", _OF_PURE_CARBON)
    return (amount.value or 0.0) * per_kg


def _most_from_fuel(amount: Amount) -> float:
    per_mj = _OF_WORKS_GASES if _WORKS_GAS.find(amount.row.name) else _OF_FUELS
    return (amount.value or 0.0) * per_mj
