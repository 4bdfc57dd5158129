"""Steps that melt, fire, dry or dye, and so cannot run on next to no energy."""

from collections.abc import Iterable, Iterator

from cfp.base.figures import figure
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.base.vocabulary import cached_by_name, vocabulary
from cfp.builtin.iso14067.checks.intake import (
    Amount,
    Intake,
    amounts_of,
    any_unknown,
    known_sum,
    largest_of,
    throughput,
)
from cfp.builtin.iso14067.checks.usual_sizes import (
    material_kind,
    product_kind,
    step_floors,
    without_codes,
)
from cfp.builtin.iso14067.checks.whole_plant import WORKS_KG, Works

_METALS = ("steel", "stainless", "aluminium", "copper", "zinc_lead", "scrap")
_HARD_TO_MELT = ("steel", "stainless", "aluminium", "copper", "scrap", "mineral", "glass")
_LEAST_FOR_GLASS = 2.0
"""MJ/kg. Bringing a batch to 1,500 °C takes more than this, with no loss at all."""
_LEAST_FOR_MINERALS = 1.2
"""MJ/kg. Sand and stone take about 1 kJ for each kg and degree, and melt above 1,200 °C."""
_VEHICLE = vocabulary.term("energy.vehicle")
_BURNS_ITSELF = vocabulary.term("processes.burns_itself")


def find_cold_steps(works: Works, processes: Iterable[Intake]) -> Iterator[Finding]:
    """`processes` are those whose outputs do not state the heat that they expect."""
    for intake in processes:
        if throughput(intake) < WORKS_KG:
            continue
        step = _hot_step(without_codes(intake.process))
        if step is not None and not _has_own_heat(intake):
            yield from _check_step(works, intake, step)


def _check_step(works: Works, intake: Intake, step: str) -> Iterator[Finding]:
    least = step_floors()[step]
    amounts = _energy_of(intake, works)
    if step == "melting":
        if not _melts_hot(intake):
            return
        if product_kind(intake.outputs[0].product).key == "fired":
            least = _LEAST_FOR_GLASS
        if _melts_minerals(intake):
            least = max(least, _LEAST_FOR_MINERALS)
            # Steam is far too cool for that, so another step's cannot stand in for the fuel.
            amounts = [amount for amount in amounts if not _is_others_steam(amount, intake)]
    if not amounts or any_unknown(amounts):
        return
    mj_per_kg = known_sum(amounts) / throughput(intake)
    if mj_per_kg < least:
        yield words.finding(
            "plausibility",
            "warning",
            "bounds.cold_step",
            _main_supply(intake, amounts).row.at,
            process=intake.process,
            value=figure(mj_per_kg),
            least=figure(least),
            step=words(f"bounds.step_{step}"),
        )


@cached_by_name
def _hot_step(process: str) -> str | None:
    """The kind of step that the name suggests, as `usual.toml` has it under `steps`."""
    for step in step_floors():
        if vocabulary.term(f"processes.{step}").find(process):
            return step
    return None


def _has_own_heat(intake: Intake) -> bool:
    return any(_BURNS_ITSELF.find(amount.row.name) for amount in intake.of("material"))


def _melts_hot(intake: Intake) -> bool:
    """Lead, zinc, wax and fat melt with far less."""
    return any(material_kind(amount.row.name) in _HARD_TO_MELT for amount in intake.of("material"))


def _melts_minerals(intake: Intake) -> bool:
    rows = intake.of("material")
    minerals = known_sum(amount for amount in rows if material_kind(amount.row.name) == "mineral")
    has_metal = any(material_kind(amount.row.name) in _METALS for amount in rows)
    # Beside metal, sand is for the moulds.
    return minerals > known_sum(rows) / 2 and not has_metal


def _is_others_steam(amount: Amount, intake: Intake) -> bool:
    return getattr(amount.row, "kind", "") == "heat" and amount.row.process != intake.process


def _energy_of(intake: Intake, works: Works) -> list[Amount]:
    """A plant with one meter for power or heat may enter it under any one process."""
    power = intake.of("electricity") or amounts_of(works.processes, "electricity")
    if _heating_rows(intake):
        return power + intake.of("heat", "fuel")
    return power + amounts_of(works.processes, "heat", "fuel")


def _heating_rows(intake: Intake) -> list[Amount]:
    return [amount for amount in intake.of("heat", "fuel") if not _VEHICLE.find(amount.row.name)]


def _main_supply(intake: Intake, amounts: list[Amount]) -> Amount:
    """The row that should have been large: its own heat if it has any, and else its power."""
    return largest_of(_heating_rows(intake) or intake.of("electricity") or amounts)
