"""Gases, wastewater and credits that are out of all proportion to what a plant takes and makes."""

import collections
from collections.abc import Iterator, Mapping

import attrs

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.carbon_supply import carbon_findings
from cfp.builtin.iso14067.checks.intake import Amount, Intake, known_sum
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.inventory.direct import gases_of
from cfp.builtin.iso14067.tables.treatment import Wastewater, cubic_metres
from cfp.model.footprint import Footprint
from cfp.model.study import Study

_MOST_PER_TONNE = {"co2": 30_000, "other": 1000, "leak": 2}
"""The kg released for each tonne handled. A tonne of pure carbon gives 3,667 kg of CO2."""
_GROUPS = {"CO2": "co2", "CO2e": "co2", "CH4": "other", "N2O": "other", "HFC23": "other"}
"""HFC-23 is a by-product, at some per cent of HCFC-22. Any other gas is taken for a leak."""
_ONE_CHARGE_KG = 10.0
"""What even the smallest plant may lose from one chiller."""
_FUEL_MJ_PER_KG = 20.0
_MOST_EFFLUENT = 3.0


def release_checks(intakes: Mapping[str, Intake]) -> Iterator[Finding]:
    """The plant is judged whole, since a chiller or a stack is entered under any one process."""
    groups: dict[str, list[Amount]] = collections.defaultdict(list)
    for intake in intakes.values():
        for amount in intake.kinds.get("emission", ()):
            if amount.value and (gases := gases_of(amount.row.name)):
                groups[_GROUPS.get(gases[0], "leak")].append(amount)
    plant = intakes.values()
    if not groups or not any(intake.total("material") for intake in plant):
        return
    made = [intake.made for intake in plant]
    if None in made and not all(a.value for intake in plant for a in intake.of("material")):
        return
    found = list(_out_of_proportion(groups, intakes))
    yield from found
    places = [finding.at for finding in found]
    yield from (finding for finding in carbon_findings(intakes) if finding.at not in places)


def _out_of_proportion(
    groups: Mapping[str, list[Amount]], intakes: Mapping[str, Intake]
) -> Iterator[Finding]:
    plant = intakes.values()
    taken = sum(intake.total("material") for intake in plant)
    made = sum(intake.made or 0.0 for intake in plant)
    burnt = sum(i.total("carbonate", "waste") + i.total("fuel") / _FUEL_MJ_PER_KG for i in plant)
    for group, amounts in groups.items():
        tonnes = (max(taken, made) + (burnt if group == "co2" else 0)) / 1000
        usual = Range(0, _MOST_PER_TONNE[group], "kg/t", words(f"unusual.for_{group}"))
        kg, row = known_sum(amounts), max(amounts, key=lambda amount: amount.value or 0.0).row
        if kg > usual.high * tonnes + _ONE_CHARGE_KG and not (
            group == "leak" and _works_with(gases_of(row.name), kg, intakes)
        ):
            yield usual.finding(kg / tonnes, words("unusual.released", name=row.name), row.at)


def _works_with(gases: tuple[str, ...], kg: float, intakes: Mapping[str, Intake]) -> bool:
    """A plant that blows foam, fills coolers or etches chips loses more than a chiller does."""
    plant = intakes.values()
    names = {amount.row.name for intake in plant for amount in intake.of("material")}
    same = {name for name in names if gases_of(name) == gases}
    bought = known_sum(a for intake in plant for a in intake.of("material") if a.row.name in same)
    products = (output.product for intake in plant for output in intake.outputs)
    return bought >= kg / 2 or any(PRECIOUS.find(name) or gases_of(name) for name in products)


def effluent_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding]:
    """Whether the table wastewater agrees with the water in flows."""
    rows = study.rows(Wastewater)
    water = [amount for intake in intakes.values() for amount in intake.of("water")] if rows else []
    if not water or not all(amount.value for amount in water):
        return
    # Steam condenses, at about 2.5 MJ a kilogram, and materials may be mostly water.
    others = sum(i.total("material") + i.total("heat") / 2.5 for i in intakes.values())
    taken = (known_sum(water) + others) / 1000
    # One stream may pass several stages of treatment, each with a row of its own.
    streams: dict[object, float] = collections.defaultdict(float)
    for row in rows:
        streams[row.treatment, row.mcf] += cubic_metres(row)
    if (treated := max(streams.values())) > taken * _MOST_EFFLUENT:
        at = max(rows, key=cubic_metres).at.in_column("volume")
        values = {"treated": treated, "water": known_sum(water) / 1000}
        yield words.finding("balance.mass", "warning", "unusual.effluent", at, **values)


def credit_checks(footprint: Footprint) -> Iterator[Finding]:
    """Biogenic uptake may rightly outweigh all else, and has a balance of its own."""
    if footprint.origins["fossil"] >= 0:
        return
    least = min((p for p in footprint.lines if p.line.origin == "fossil"), key=lambda p: p.value)
    found = words.finding("plausibility", "warning", "unusual.credit", least.at, name=least.name)
    yield attrs.evolve(found, effect=1.0)
