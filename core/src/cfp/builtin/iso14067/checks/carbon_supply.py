"""A plant cannot release more CO2 than the carbon in what it takes in would give."""

from collections.abc import Iterator, Mapping

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.confirmation import open_to_confirmation
from cfp.builtin.iso14067.checks.intake import Amount, Intake, known_sum
from cfp.builtin.iso14067.checks.usual_sizes import co2_ceilings, material_kind
from cfp.builtin.iso14067.checks.whole_plant import WORKS_KG, largest_of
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


def carbon_findings(intakes: Mapping[str, Intake]) -> Iterator[Finding]:
    """The plant is judged whole, since a stack is entered under any one process."""
    plant = intakes.values()
    emissions = (amount for intake in plant for amount in intake.of("emission"))
    stacks = [amount for amount in emissions if gases_of(amount.row.name) == ("CO2",)]
    released = known_sum(stacks)
    if not released or sum(intake.total("material") for intake in plant) < WORKS_KG:
        return
    inputs = (amount for intake in plant for amount in intake.of("material", "fuel", "carbonate"))
    if any(amount.value is None for amount in inputs):
        return
    most = sum(map(_most_co2, plant))
    if released > most:
        row = largest_of(stacks).row
        values = {"name": row.name, "released": released / 1000, "most": most / 1000}
        found = words.finding("plausibility", "warning", "unknowns.much_co2", row.at, **values)
        yield open_to_confirmation(found, row.note)


def _most_co2(intake: Intake) -> float:
    """In kg. The plant's own products are left out: their carbon was counted when it came in."""
    bought = [amount for amount in intake.of("material") if amount.source is None]
    of_materials = sum(map(_of_material, bought))
    of_fuels = sum(map(_of_fuel, intake.of("fuel")))
    # What a process makes beyond its inputs is mined, grown or unlisted, and may be anything.
    unlisted = max(0.0, (intake.made or 0.0) - intake.total("material", "water"))
    unknown = unlisted + known_sum(intake.solid_waste) + intake.total("removal")
    of_carbonates = intake.total("carbonate") * _OF_CARBONATES
    return of_materials + of_fuels + of_carbonates + unknown * _OF_PURE_CARBON


def _of_material(amount: Amount) -> float:
    name = amount.row.name
    kind = None if _BURNS_ITSELF.find(name) else material_kind(name)
    return (amount.value or 0.0) * co2_ceilings().get(kind or "", _OF_PURE_CARBON)


def _of_fuel(amount: Amount) -> float:
    per_mj = _OF_WORKS_GASES if _WORKS_GAS.find(amount.row.name) else _OF_FUELS
    return (amount.value or 0.0) * per_mj
