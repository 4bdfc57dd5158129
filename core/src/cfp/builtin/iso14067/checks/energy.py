"""Whether a boiler or power plant gives a possible share of the energy that it takes in."""

from collections.abc import Iterator
from typing import NamedTuple

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level, Place
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, any_unknown, known_sum
from cfp.builtin.iso14067.checks.norms import SLIPS, slip_ratios, slip_words
from cfp.builtin.iso14067.checks.plant_data import PlantData
from cfp.builtin.iso14067.checks.row_types import WATER, is_battery
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.model.balance import Balance, BalanceItem, BalanceKind
from cfp.model.library import Library
from cfp.model.tables.outputs import Output

_KINDS = ("fuel", "heat", "electricity")

_GROSS_OVER_NET = 1.2
"""A condensing boiler gives up to the gross calorific value, which for hydrogen is 1.18 of net."""
_FOSSIL_GROSS = 1.12
"""For methane it is 1.11, and for oil and hard coal less."""
_STEADY_FUELS = ("natural_gas", "lng", "lpg", "diesel", "fuel_oil", "gasoline", "kerosene")
_DAMP_FLUE = ("lignite", "coke_oven_gas", "other_gas", "refinery_gas")
_FEEDSTOCK_MJ_PER_KG = 45.0

_BEST_POWER = 0.7
_LEAST_USEFUL = 0.12
_BEST_HEAT_PUMP = 10.0
# cfp's own ranges of usual efficiency, on the net calorific value.
_OF_BOILERS = (0.60, _FOSSIL_GROSS)
_OF_POWER_PLANTS = (0.20, 0.64)
_OF_COGENERATION = (0.30, 0.95)

_LEAST_STEAM_MJ_PER_KG = 2.0
"""What raising steam takes from hot feed water."""
_MOST_STEAM_MJ_PER_KG = 3.6
"""What raising it to 600 °C takes."""
_SATURATED_GJ_PER_T = 2.69
"""Steam at 1 MPa holds 2,777 kJ/kg, less the 83.74 of its feed water."""

_STEAM = vocabulary.term("energy.steam")
_POWER = vocabulary.term("energy.power")
_RESIDUE = vocabulary.term("goods.residue")
_REAGENT = vocabulary.term("goods.reagent")
_FREE_SOURCE = vocabulary.term("energy.free_source")


class _EnergyOutput(NamedTuple):
    """An output that is power or heat. The energy in steam by the tonne is known within limits."""

    output: Output
    least_mj: float
    most_mj: float
    is_power: bool


def check_energy(plant: PlantData) -> Iterator[Finding | Balance]:
    """A table for each process that gives power or heat, and a finding where that is impossible."""
    for intake in plant.intakes.values():
        supplies = [_as_energy(plant, output) for output in intake.outputs]
        if any(supplies):
            process = _EnergyProcess(intake, list(filter(None, supplies)))
            yield process.draw_up_table()
            finding = process.find_fault(plant.library)
            if finding:
                yield finding


def _as_energy(plant: PlantData, output: Output) -> _EnergyOutput | None:
    size = output.amount * output.unit.scale
    is_in_mj = output.unit.is_like("MJ")
    if is_in_mj:
        least = most = size
    elif output.unit.is_like("kg") and _STEAM.find(output.product):
        least = size * _LEAST_STEAM_MJ_PER_KG
        most = size * _MOST_STEAM_MJ_PER_KG
    else:
        return None
    used_as = plant.used_as.get(name_key(output.product), set())
    if not size or "fuel" in used_as or is_battery(output):
        return None
    is_power = "electricity" in used_as
    if not used_as:
        is_power = is_in_mj and _POWER.find(output.product) is not None
    return _EnergyOutput(output, least, most, is_power)


class _EnergyProcess:
    """A process that gives power or heat, perhaps beside goods. Its figures are in MJ."""

    def __init__(self, intake: Intake, supplies: list[_EnergyOutput]) -> None:
        self._intake = intake
        self._supplies = supplies
        self._inputs = intake.of(*_KINDS)
        self._makes_only_energy = len(supplies) == len(intake.outputs)
        self._taken = intake.total(*_KINDS)
        self._given = sum(supply.least_mj for supply in supplies)
        self._power = sum(supply.least_mj for supply in supplies if supply.is_power)
        self._main_output = max(supplies, key=lambda supply: supply.least_mj).output

    def draw_up_table(self) -> Balance:
        """Losses explain its gap only where its efficiency is a usual one."""
        intake = self._intake
        supplied = [supply.output for supply in self._supplies]
        unmeasured: list[Phrase] = [row.name for row, mj, _ in self._inputs if mj is None]
        unmeasured += [output.product for output in intake.outputs if output not in supplied]
        if not self._inputs:
            unmeasured.append(words("balances.source"))
        table = Balance(
            kind=BalanceKind.ENERGY,
            process=intake.process,
            inputs=tuple(
                BalanceItem(words(f"balances.{kind}"), intake.total(kind) / 1000)
                for kind in _KINDS
                if intake.total(kind)
            ),
            outputs=tuple(map(_table_item, supplied)),
            unmeasured=tuple(unmeasured),
            at=supplied[0].at,
        )
        return attrs.evolve(table, reason=_usual_losses(table, *self._usual_efficiency()))

    def find_fault(self, library: Library) -> Finding | None:
        """It gives more than its inputs hold, too much of it as power, or far too little."""
        if any_unknown(self._inputs) or not (self._makes_only_energy or self._inputs):
            return None
        intake = self._intake
        fuel = intake.total("fuel")
        heat = intake.total("heat")
        electricity = intake.total("electricity")
        burnable = _burnable_rows(intake)
        if any_unknown(burnable) and not fuel:
            return None
        from_others = known_sum(burnable) * _FEEDSTOCK_MJ_PER_KG + heat
        from_fuel = sum(_gross_mj(amount, library) for amount in intake.of("fuel"))
        from_electricity = electricity if self._power else electricity * _BEST_HEAT_PUMP

        if self._given > from_fuel + from_electricity + from_others:
            if self._has_free_source():
                return self._finding("note", "free_energy", self._main_output.at)
            if fuel or heat:
                return self._finding("error", "energy_gained")
            return self._finding("warning", "no_fuel", self._main_output.at)
        most_given = sum(supply.most_mj for supply in self._supplies)
        is_too_good = self._power > fuel * _BEST_POWER + electricity + from_others
        is_too_poor = self._makes_only_energy and most_given < (fuel + heat) * _LEAST_USEFUL
        if not (is_too_good or is_too_poor) or self._has_free_source():
            return None
        if is_too_good:
            return self._finding("warning", "power_efficient")
        return self._finding("warning", "energy_lost", is_loss=True)

    def _usual_efficiency(self) -> tuple[float, float]:
        if all(supply.is_power for supply in self._supplies):
            return _OF_POWER_PLANTS
        if any(supply.is_power for supply in self._supplies):
            return _OF_COGENERATION
        return _OF_BOILERS

    def _has_free_source(self) -> bool:
        """Whether a name says that it runs on sun, wind or waste heat, which have no row."""
        outputs = (supply.output for supply in self._supplies)
        return any(_FREE_SOURCE.find(f"{output.process} {output.product}") for output in outputs)

    def _finding(
        self, level: Level, key: str, at: Place | None = None, *, is_loss: bool = False
    ) -> Finding:
        """Without `at`, it stands at the main input."""
        output = self._main_output
        name = ""
        if self._inputs:
            main_input = max(self._inputs, key=_importance).row
            name = main_input.name
            at = at or main_input.at
        share = ""
        if self._taken:
            useful = self._given if is_loss else self._power
            share = percent(useful / self._taken)
        times = self._likely_slip(is_loss=is_loss)
        finding = words.finding(
            "balance.energy",
            level,
            f"rules.{key}",
            at or output.at,
            process=self._intake.process,
            product=output.product,
            name=name,
            out=self._given / 1000,
            held=self._taken / 1000,
            share=share,
            slip=slip_words(times, "kg"),
            other=output.at,
        )
        return attrs.evolve(finding, scale=max(1.0, 1 / times))

    def _likely_slip(self, *, is_loss: bool) -> float:
        """How many times too large the inputs are, if a usual slip explains the gap. Else 1."""
        if self._taken:
            for times in slip_ratios(SLIPS, is_over=is_loss):
                if _LEAST_USEFUL <= self._given * times / self._taken <= _GROSS_OVER_NET:
                    return times
        return 1.0


def _table_item(output: Output) -> BalanceItem:
    size = output.amount * output.unit.scale / 1000
    if output.unit.is_like("MJ"):
        return BalanceItem(output.product, size)
    label = words("balances.steam", name=output.product, heat=_SATURATED_GJ_PER_T)
    return BalanceItem(label, size * _SATURATED_GJ_PER_T)


def _usual_losses(table: Balance, low: float, high: float) -> Phrase:
    if not table.total_in:
        return ""
    efficiency = table.total_out / table.total_in
    if not low <= efficiency <= high:
        return ""
    key = "balances.losses" if efficiency <= 1 else "balances.condensing"
    return words(key, share=percent(efficiency), low=percent(low), high=percent(high))


def _gross_mj(amount: Amount, library: Library) -> float:
    """The most that a row of fuel can give. Coal may be much richer than its default."""
    net = amount.value or 0.0
    fuel = fuel_of(library, amount.row.name)
    if fuel is None or fuel.carbon is None or fuel.id in _DAMP_FLUE:
        return net * _GROSS_OVER_NET
    if fuel.id in _STEADY_FUELS or getattr(amount.row, "ncv", None):
        return net * _FOSSIL_GROSS
    return net * _GROSS_OVER_NET


def _burnable_rows(intake: Intake) -> list[Amount]:
    """Rubbish or feedstock may burn without being entered as fuel."""
    rows = [amount for amount in intake.of("material") if not _is_inert(amount.row.name)]
    for amount in intake.solid_waste:
        may_be_burnt = getattr(amount.row, "treatment", None) in (None, "incineration")
        if may_be_burnt and not _RESIDUE.find(amount.row.name):
            rows.append(amount)
    return rows


def _is_inert(name: str) -> bool:
    return bool(WATER.find(name) or _REAGENT.find(name))


def _importance(amount: Amount) -> tuple[bool, float]:
    """Any fuel or heat comes before electricity, whatever its size."""
    return getattr(amount.row, "kind", "") != "electricity", amount.value or 0.0
