"""What a mill, and above all a dye house, cannot be without (clauses 4.3 and 6.1)."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from cfp.sector import (
    Amount,
    Assessment,
    Finding,
    Intake,
    Need,
    Phrase,
    Range,
    Study,
    Types,
    Wastewater,
)
from cfp_fabric.routes import CLOTH, MATERIALS
from cfp_fabric.translations import vocabulary, words

_RULE = "process.complete"
_PROCESS_TYPES = ("dyeing", "printing")
_PROCESSES = Types(
    "process_type",
    {kind: vocabulary.term(f"dyeing.process.{kind}") for kind in _PROCESS_TYPES},
    named_by="process",
)
_DYESTUFF = vocabulary.term("dyeing.dyestuff")
_AUXILIARY = vocabulary.term("dyeing.auxiliary")
_CARBONATE = vocabulary.term("dyeing.carbonate")
_EFFLUENT = vocabulary.term("dyeing.effluent")
_USED_WATER = vocabulary.term("dyeing.used_water")
_MOST_DYE_PER_KG = 0.2


class WetProcess(NamedTuple):
    """A process that dyes or prints.

    Attributes:
        intake: What it takes in and makes.
        kind: `dyeing` or `printing`.
        is_stated: Whether a column says so. Otherwise its name or its dyes suggest it.
    """

    intake: Intake
    kind: str
    is_stated: bool

    @property
    def label(self) -> Phrase:
        """What a finding calls it."""
        key = "labels.wet" if self.is_stated else "labels.wet_by_name"
        return words(key, name=self.intake.process)


def find_wet_process(intake: Intake) -> WetProcess | None:
    """The process as one that dyes or prints, or None if it does neither."""
    for output in intake.outputs:
        stated = _PROCESSES.stated(output)
        if stated == "other":
            return None
        if stated:
            return WetProcess(intake, stated, is_stated=True)
    if kind := _PROCESSES.of_name(intake.process):
        return WetProcess(intake, kind, is_stated=False)
    if any(_DYESTUFF.find(amount.row.name) for amount in _dyes_and_auxiliaries(intake)):
        return WetProcess(intake, "dyeing", is_stated=False)
    return None


def mill_checks(study: Study, intakes: Mapping[str, Intake]) -> Iterator[Finding | Assessment]:
    """Whether the mill lists its fibre and power, a dye house's needs, and its carbonates."""
    plant = list(intakes.values())
    fibre = Need(words("labels.need_fibre"), types=MATERIALS, of=CLOTH)
    power = Need(words("labels.need_power"), kinds=("electricity",))
    yield from fibre.check(study, plant)
    yield from power.check(study, plant)
    wet_processes = list(filter(None, map(find_wet_process, plant)))
    if wet_processes:
        yield from _dye_house_checks(study, plant, wet_processes)
    elif not any(_PROCESSES.stated(output) for intake in plant for output in intake.outputs):
        yield Assessment(_RULE, "not_checked", words("checks.no_dye_house"))
    for intake in plant:
        yield from _uncounted_carbonates(intake)


def _uncounted_carbonates(intake: Intake) -> Iterator[Finding]:
    """Formula (4) counts the CO2 of carbonates, which a row of the kind `material` lacks."""
    if intake.of("carbonate"):
        return
    for amount in intake.of("material"):
        row = amount.row
        if _CARBONATE.find(row.name):
            yield words.finding(_RULE, "warning", "checks.carbonate", row.at, name=row.name)


def _dye_house_checks(
    study: Study, plant: list[Intake], wet_processes: list[WetProcess]
) -> Iterator[Finding | Assessment]:
    """Dyes and wastewater may be listed anywhere in the mill, but each wet process needs heat."""
    first = wet_processes[0]
    need = Need(words("labels.need_dyes"), types=MATERIALS, of=("dyes",), least=0.0)
    yield from need.check(study, plant, first.label)
    if _lists_only_auxiliaries(plant) and not _has_untyped_material(first.intake):
        at = first.intake.outputs[0].at
        yield words.finding(_RULE, "warning", "checks.no_dyestuff", at, who=first.label)
    if not study.rows(Wastewater) and not any(map(_has_effluent, plant)):
        yield words.finding(_RULE, "warning", "checks.no_wastewater", who=first.label)
    for process in wet_processes:
        if not process.intake.of("heat", "fuel"):
            at = process.intake.outputs[0].at
            yield words.finding(_RULE, "warning", "checks.no_heat", at, who=process.label)
        yield from _too_much_dye(process.intake)


def _dyes_and_auxiliaries(intake: Intake) -> list[Amount]:
    return [amount for amount in intake.of("material") if MATERIALS.of(amount.row) == "dyes"]


def _lists_only_auxiliaries(plant: list[Intake]) -> bool:
    names = [amount.row.name for intake in plant for amount in _dyes_and_auxiliaries(intake)]
    return bool(names) and all(map(_is_auxiliary, names))


def _is_auxiliary(name: str) -> bool:
    is_chemical = bool(_AUXILIARY.find(name)) or MATERIALS.of_name(name) == "other"
    return is_chemical and not _DYESTUFF.find(name)


def _has_untyped_material(intake: Intake) -> bool:
    return any(MATERIALS.of(amount.row) is None for amount in intake.of("material"))


def _has_effluent(intake: Intake) -> bool:
    """Whether someone else treats its wastewater: a waste by volume, or a row named as such."""
    rows = (amount.row for amount in intake.of("waste", "water") if amount.source is None)
    for row in rows:
        if getattr(row, "kind", "") == "waste":
            if row.unit.is_like("m3") or _EFFLUENT.find(row.name):
                return True
        elif _USED_WATER.find(row.name):
            return True
    return False


def _too_much_dye(intake: Intake) -> Iterator[Finding]:
    dyes = [
        amount
        for amount in _dyes_and_auxiliaries(intake)
        if _DYESTUFF.find(amount.row.name) and not _AUXILIARY.find(amount.row.name)
    ]
    dye_kg = sum(amount.value or 0.0 for amount in dyes)
    if not dye_kg or not intake.made:
        return
    cloth_kg = max(intake.made, intake.total("material") - dye_kg)
    if dye_kg / cloth_kg > _MOST_DYE_PER_KG:
        row = max(dyes, key=lambda amount: amount.value or 0.0).row
        usual = Range(0, _MOST_DYE_PER_KG, "kg/kg", words("labels.mills"))
        yield usual.finding(dye_kg / intake.made, words("labels.dye_per_kg", name=row.name), row.at)
