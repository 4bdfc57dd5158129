"""Whether the mass that goes into a process agrees with what comes out (ISO 14067 6.4.3)."""

import collections
import math
from collections.abc import Iterable, Iterator, Mapping

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.text import joined
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, kg_of, known_sum
from cfp.builtin.iso14067.checks.leftover_products import left_over_findings
from cfp.builtin.iso14067.checks.mass_gaps import (
    CLOSE,
    Balance,
    gap_findings,
    parts_of,
    surplus_row,
)
from cfp.builtin.iso14067.checks.norms import (
    Norms,
    Outcome,
    norms_of,
)
from cfp.builtin.iso14067.checks.plastics import plastics_ranges
from cfp.builtin.iso14067.checks.row_types import GAS
from cfp.builtin.iso14067.checks.yields import (
    DAMP,
    has_no_balance,
    is_packaging,
    kept_apart,
    loss_allowed,
    low_yield,
    short_of_own_product,
    water_share,
)
from cfp.model.study import Study
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity

_GAIN_ALLOWED = 1.05
"""Products may outweigh their materials a little, by moisture and stock changes."""
_OWN_GAIN_ALLOWED = 2.5
"""A row that is charged to one product may still end partly in its co-products."""
_WASTE_ALLOWED = 2.0
"""Waste may be wetter than what it came from."""
_FUEL_MJ_PER_KG = 8.0
"""So poor a fuel that no other weighs more."""
_NEARLY_ALL = 0.8
_MOSTLY = 0.5
_FROM_AIR = vocabulary.term("processes.air_gas")
_WEIGHTLESS = ("MJ", "tkm", "h")


def mass_checks(
    study: Study,
    intakes: Mapping[str, Intake],
    utilities: set[str],
    used: Mapping[str, float],
    plastics: set[str],
) -> Iterator[Outcome]:
    """`utilities` are the processes that supply energy, water or treatment."""
    norms = norms_of(study)
    is_general = study.standard.norms is None
    if is_general:
        yield from left_over_findings(intakes, used)
    for key, intake in intakes.items():
        materials = intake.kinds.get("material", [])
        # In a sector, a step that feeds another cannot make its goods from nothing.
        is_step = not is_general and intake.outputs[0].product in used
        if key in utilities or not (materials or (is_step and intake.made)):
            continue
        if _FROM_AIR.whole(intake.outputs[0].product):
            continue
        is_dry = key in plastics
        ranges = norms.process(study, intake) or (plastics_ranges(intake) if is_dry else {})
        usual = ranges.get("materials")
        limit = usual.high if usual else loss_allowed(study, intake)
        balance = _balance_of(intake, norms, is_dry=is_dry, is_general=is_general)
        made, taken = intake.made, intake.total("material")
        unweighed = balance.unweighed
        is_simple = len(intake.outputs) == 1 and not (balance.waste or balance.carbonates)
        is_even = made and taken / min(limit, CLOSE) <= made <= taken * _GAIN_ALLOWED
        if is_simple and is_even and not unweighed:
            continue
        found = list(gap_findings(balance, _GAIN_ALLOWED, limit))
        if made and is_general and not found:
            found = list(surplus_row(balance, made))
        if twice := _counted_twice(balance):
            found = twice
        if not found and len(intake.outputs) > 1:
            found = [
                f
                for one in _of_each_product(balance)
                for f in gap_findings(one, _OWN_GAIN_ALLOWED, limit)
            ]
        if found and is_general and not is_dry and has_no_balance(intake):
            yield words.finding(
                "balance.mass", "note", "unusual.yield", found[0].at, process=intake.process,
                taken=taken / 1000, made=(made or 0.0) / 1000,
            )  # fmt: skip
            continue
        if found and is_dry:
            told = words("checks.dry_goods")
            found = [attrs.evolve(f, message=joined(f.message, told)) for f in found]
        found = found or list(_too_much_waste(intake, unweighed))
        yield from found or low_yield(intake)
        places = [finding.at for finding in found]
        yield from (one for one in short_of_own_product(intake, used) if one.at not in places)


def _counted_twice(balance: Balance) -> list[Finding]:
    """Where the plant's ledger and the products' own bills would each account for the output."""
    if len(balance.outputs) == 1:
        return []
    masses = [kg_of(output) for output in balance.outputs]
    made = sum(filter(None, masses))
    shared = [amount for amount in balance.materials if not amount.row.product]
    ledger, bills = known_sum(shared), known_sum(balance.materials) - known_sum(shared)
    is_each_enough = min(ledger, bills) >= made * _NEARLY_ALL
    is_each_near = max(ledger, bills) <= (made + balance.waste) * CLOSE
    if None in masses or not (is_each_enough and is_each_near):
        return []
    if ledger + bills <= (made + balance.waste) * CLOSE:
        return []
    found = words.finding(
        "balance.mass",
        "warning",
        "checks.ledger_and_bills",
        max(parts_of(shared), key=lambda part: part.kg).at,
        process=balance.name,
        ledger=ledger / 1000,
        bills=bills / 1000,
        made=made / 1000,
    )
    return [found]


def _balance_of(intake: Intake, norms: Norms, *, is_dry: bool, is_general: bool) -> Balance:
    """`is_general` where no sector knows the process, and names must tell what it is."""
    materials = intake.kinds.get("material", [])
    unweighed = intake.total("carbonate", "removal") + most_kg(materials, norms)
    waste = known_sum(intake.solid_waste) if "waste" in intake.kinds else 0.0
    carbonates = intake.of("carbonate")
    balance = Balance(intake.process, intake.outputs, materials, waste, unweighed, carbonates)
    if is_general and waste:
        balance.apart = kept_apart(intake)
    if "water" in intake.kinds and not is_dry:
        _add_water(balance, intake, norms, is_general=is_general)
    return balance


def _add_water(balance: Balance, intake: Intake, norms: Norms, *, is_general: bool) -> None:
    """The most that its products can have taken up."""
    share = water_share(intake)
    if not is_general:
        share = min(norms.water_share, max(share, DAMP))
    most = intake.made * share if intake.made else math.inf
    if is_general and share < 1 and intake.made:
        # Packaging is among the materials, but cannot stand in for the solids of what it holds.
        most = max(0.0, most - known_sum(filter(is_packaging, balance.materials)))
        balance.water_share = share if most < intake.total("water") else None
    balance.unweighed += min(intake.total("water"), most)
    balance.may_be_wet = share > _MOSTLY


def adds_mass(amount: Amount) -> bool:
    """Gases by volume, and services, are taken to add none."""
    unit = amount.row.unit
    is_gas = unit.is_like("m3") and GAS.find(amount.row.name) is not None
    return not is_gas and not any(map(unit.is_like, _WEIGHTLESS))


def most_kg(materials: Iterable[Amount], norms: Norms) -> float:
    """The most that the rows with no mass can weigh."""
    most = 0.0
    for row in [amount.row for amount in materials if amount.value is None and adds_mass(amount)]:
        amount = Quantity(row.amount, row.unit)
        known = (n * kg for unit, kg in norms.heaviest.items() if (n := measure(amount, unit)))
        most += next(known, math.inf)
    return most


def _of_each_product(process: Balance) -> Iterator[Balance]:
    own: dict[str, list[Amount]] = collections.defaultdict(list)
    for amount in process.materials:
        own[name_key(amount.row.product or "")].append(amount)
    shared = process.unweighed + known_sum(own[""])
    for output in process.outputs:
        if rows := own.get(name_key(output.product)):
            yield Balance(output.product, (output,), rows, process.waste, shared)


def _too_much_waste(intake: Intake, unweighed: float) -> Iterator[Finding]:
    taken = intake.total("material") + unweighed + intake.total("fuel") / _FUEL_MJ_PER_KG
    if (waste := known_sum(intake.solid_waste)) > taken * _WASTE_ALLOWED:
        largest = max(parts_of(intake.solid_waste), key=lambda part: part.kg)
        yield words.finding(
            "balance.mass",
            "warning",
            "checks.much_waste",
            largest.at,
            process=intake.process,
            taken=taken / 1000,
            waste=waste / 1000,
            name=largest.name,
        )
