"""Whether the mass that goes into a process agrees with what comes out (ISO 14067 6.4.3)."""

import collections
import math
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import joined
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, kg_of, known_sum
from cfp.builtin.iso14067.checks.leftover_products import find_leftovers
from cfp.builtin.iso14067.checks.mass_gaps import (
    CLOSE,
    MassFlows,
    find_gap,
    find_surplus_row,
    heaviest_row,
)
from cfp.builtin.iso14067.checks.norms import Norms
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.plastics import plastics_ranges
from cfp.builtin.iso14067.checks.row_types import GAS
from cfp.builtin.iso14067.checks.yields import (
    DAMP,
    find_low_yield,
    find_short_own_product,
    has_no_balance,
    is_packaging,
    kg_kept_apart,
    loss_allowed,
    water_share,
)
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

_RULE = "balance.mass"
_GAIN_ALLOWED = 1.05
"""Products may outweigh their materials a little, by moisture and stock changes."""
_OWN_GAIN_ALLOWED = 2.5
"""A row that is charged to one product may still end partly in its co-products."""
_MOST_LOSS = 10.0
"""Where a sector sets no limit. A tenfold loss is more likely a slip of the unit."""
_WASTE_ALLOWED = 2.0
"""Waste may be wetter than what it came from."""
_FUEL_MJ_PER_KG = 8.0
"""So poor a fuel that no other weighs more."""
_NEARLY_ALL = 0.8
_MOSTLY = 0.5
_FROM_AIR = vocabulary.term("processes.air_gas")
_WEIGHTLESS = ("MJ", "tkm", "h")


def check_mass(plant: PlantData) -> Iterator[Finding]:
    if not plant.has_sector:
        yield from find_leftovers(plant)
    for key, intake in plant.makers.items():
        # In a sector, a step that feeds another cannot make its goods from nothing.
        is_step = plant.has_sector and intake.made and intake.outputs[0].product in plant.own_use
        if "material" in intake.kinds or is_step:
            yield from _check_process(plant, intake, is_dry=key in plant.converters)


def _check_process(plant: PlantData, intake: Intake, *, is_dry: bool) -> list[Finding]:
    """`is_dry` where its names show that it makes dry goods, which take up no water."""
    flows = _mass_flows(plant, intake, is_dry=is_dry)
    loss_limit = _loss_limit(plant, intake, is_dry=is_dry)
    if _is_plainly_even(intake, flows, loss_limit) or _FROM_AIR.whole(intake.outputs[0].product):
        return []
    findings = _find_gaps(plant, intake, flows, loss_limit)
    if findings and is_dry:
        findings = list(map(_with_remark_on_dry_goods, findings))
    elif findings and not plant.has_sector and has_no_balance(intake):
        return [_note_on_yield(intake, findings[0])]
    findings = findings or list(_find_excess_waste(intake, flows.unweighed))
    places = [finding.at for finding in findings]
    findings = findings or list(find_low_yield(intake))
    short = find_short_own_product(intake, plant.own_use)
    return findings + [finding for finding in short if finding.at not in places]


def _loss_limit(plant: PlantData, intake: Intake, *, is_dry: bool) -> float:
    """The most that its materials can weigh, for each kg of its products and waste."""
    ranges = plant.norms.process(plant.study, intake)
    if not ranges and is_dry:
        ranges = plastics_ranges(intake)
    if ranges and "materials" in ranges:
        return ranges["materials"].high
    if plant.has_sector:
        return _MOST_LOSS
    return loss_allowed(intake)


def _is_plainly_even(intake: Intake, flows: MassFlows, loss_limit: float) -> bool:
    """Whether one product weighs about as much as its materials, with nothing else to count."""
    if len(intake.outputs) > 1 or flows.waste or flows.carbonates or flows.unweighed:
        return False
    if not intake.made:
        return False
    return flows.taken / min(loss_limit, CLOSE) <= intake.made <= flows.taken * _GAIN_ALLOWED


def _find_gaps(
    plant: PlantData, intake: Intake, flows: MassFlows, loss_limit: float
) -> list[Finding]:
    """The findings of the first of several tests that has any."""
    has_co_products = len(intake.outputs) > 1
    findings: list[Finding] = []
    if has_co_products:
        findings += _find_ledger_beside_bills(flows)
    if not findings:
        findings += find_gap(flows, _GAIN_ALLOWED, loss_limit)
    if not findings and intake.made and not plant.has_sector:
        findings += find_surplus_row(flows, intake.made)
    if not findings and has_co_products:
        for of_product in _flows_of_each_product(flows):
            findings += find_gap(of_product, _OWN_GAIN_ALLOWED, loss_limit)
    return findings


def _with_remark_on_dry_goods(finding: Finding) -> Finding:
    return attrs.evolve(finding, message=joined(finding.message, words("rules.dry_goods")))


def _note_on_yield(intake: Intake, gap: Finding) -> Finding:
    return words.finding(
        _RULE,
        "note",
        "unusual.yield",
        gap.at,
        process=intake.process,
        taken=intake.total("material") / 1000,
        made=(intake.made or 0.0) / 1000,
    )


def _find_ledger_beside_bills(flows: MassFlows) -> Iterator[Finding]:
    """Where the plant's ledger and the products' own bills would each account for the output."""
    masses = [kg_of(output) for output in flows.outputs]
    if None in masses:
        return
    made = sum(filter(None, masses))
    shared = [amount for amount in flows.materials if not amount.row.product]
    ledger = known_sum(shared)
    bills = flows.taken - ledger
    most = (made + flows.waste) * CLOSE
    is_each_enough = min(ledger, bills) >= made * _NEARLY_ALL
    if is_each_enough and max(ledger, bills) <= most < ledger + bills:
        yield words.finding(
            _RULE,
            "warning",
            "rules.ledger_and_bills",
            heaviest_row(shared).at,
            process=flows.name,
            ledger=ledger / 1000,
            bills=bills / 1000,
            made=made / 1000,
        )


def _mass_flows(plant: PlantData, intake: Intake, *, is_dry: bool) -> MassFlows:
    materials = intake.of("material")
    flows = MassFlows(
        name=intake.process,
        outputs=intake.outputs,
        materials=materials,
        taken=intake.total("material"),
        waste=known_sum(intake.solid_waste),
        unweighed=intake.total("carbonate", "removal"),
        carbonates=intake.kinds.get("carbonate", ()),
    )
    if plant.has_unsized_rows:
        flows.unweighed += most_kg(materials, plant.norms)
    if flows.waste and not plant.has_sector:
        flows.apart = kg_kept_apart(intake)
    if "water" in intake.kinds and not is_dry:
        _add_water(flows, plant, intake)
    return flows


def _add_water(flows: MassFlows, plant: PlantData, intake: Intake) -> None:
    """Allow for the most water that its products can have taken up."""
    share = water_share(intake)
    if plant.has_sector:
        share = min(plant.norms.water_share, max(share, DAMP))
    most = intake.made * share if intake.made else math.inf
    if not plant.has_sector and share < 1 and intake.made:
        # Packaging is among the materials, but cannot stand in for the solids of what it holds.
        most = max(0.0, most - known_sum(filter(is_packaging, flows.materials)))
        if most < intake.total("water"):
            flows.water_share = share
    flows.unweighed += min(intake.total("water"), most)
    flows.may_be_wet = share > _MOSTLY


def unweighed_rows(amounts: Iterable[Amount]) -> list[Amount]:
    """The rows that have a mass, but do not say it."""
    return [amount for amount in amounts if amount.value is None and _adds_mass(amount)]


def _adds_mass(amount: Amount) -> bool:
    """Gases by volume, and services, are taken to add none."""
    unit = amount.row.unit
    is_gas = unit.is_like("m3") and GAS.find(amount.row.name) is not None
    return not is_gas and not any(map(unit.is_like, _WEIGHTLESS))


def most_kg(materials: Iterable[Amount], norms: Norms) -> float:
    """The most that the rows with no mass can weigh. It is infinite where no norm limits one."""
    most = 0.0
    for amount in unweighed_rows(materials):
        most += _most_kg_of(Quantity(amount.row.amount, amount.row.unit), norms)
    return most


def _most_kg_of(quantity: Quantity, norms: Norms) -> float:
    for unit, kg in norms.heaviest.items():
        count = amount_in_unit(quantity, unit)
        if count:
            return count * kg
    return math.inf


def _flows_of_each_product(process: MassFlows) -> Iterator[MassFlows]:
    """Each product that has rows of its own. Any of the shared rows may end in it too."""
    by_product: dict[str, list[Amount]] = collections.defaultdict(list)
    for amount in process.materials:
        by_product[name_key(amount.row.product or "")].append(amount)
    shared = process.unweighed + known_sum(by_product[""])
    for output in process.outputs:
        rows = by_product.get(name_key(output.product))
        if rows:
            yield MassFlows(
                name=output.product,
                outputs=(output,),
                materials=rows,
                taken=known_sum(rows),
                waste=process.waste,
                unweighed=shared,
            )


def _find_excess_waste(intake: Intake, unweighed: float) -> Iterator[Finding]:
    if "waste" not in intake.kinds:
        return
    taken = intake.total("material") + unweighed + intake.total("fuel") / _FUEL_MJ_PER_KG
    waste = known_sum(intake.solid_waste)
    if waste > taken * _WASTE_ALLOWED:
        heaviest = heaviest_row(intake.solid_waste)
        yield words.finding(
            _RULE,
            "warning",
            "rules.much_waste",
            heaviest.at,
            process=intake.process,
            taken=taken / 1000,
            waste=waste / 1000,
            name=heaviest.name,
        )
