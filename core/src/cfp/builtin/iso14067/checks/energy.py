"""Whether a boiler or power plant gives a possible share of the energy that it takes in."""

from collections.abc import Iterator, Mapping

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Level
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.checks.intake import Amount, Intake, known_sum
from cfp.builtin.iso14067.checks.norms import SLIPS, Outcome, slip_words
from cfp.builtin.iso14067.checks.row_types import WATER, is_store
from cfp.builtin.iso14067.inventory.fuels import fuel_of
from cfp.model.balance import Balance, BalanceItem, BalanceKind
from cfp.model.library import Library
from cfp.model.tables.outputs import Output

_GROSS_OVER_NET = 1.2
"""A condensing boiler gives up to the gross calorific value, which for hydrogen is 1.18 of net."""
_FOSSIL_GROSS = 1.12
"""For methane it is 1.11, and for oil and hard coal less."""
_STEADY = ("natural_gas", "lng", "lpg", "diesel", "fuel_oil", "gasoline", "kerosene")
_DAMP_FLUE = ("lignite", "coke_oven_gas", "other_gas", "refinery_gas")
_BEST_POWER = 0.7
_LEAST_USEFUL = 0.12
_BEST_HEAT_PUMP = 10.0
_STEAM_MJ_PER_KG = (2.0, 3.6)
"""The least and the most that raising steam takes, from hot feed water and to 600 °C."""
_SATURATED_GJ_PER_T = 2.69
"""Steam at 1 MPa holds 2,777 kJ/kg, less the 83.74 of its feed water."""
_USUAL_EFFICIENCY = {
    frozenset({"heat"}): (0.60, _FOSSIL_GROSS),
    frozenset({"power"}): (0.20, 0.64),
    frozenset({"heat", "power"}): (0.30, 0.95),
}
"""cfp's own, on the net calorific value, by what a plant gives."""
_FEEDSTOCK_MJ_PER_KG = 45.0
_STEAM = vocabulary.term("energy.steam")
_POWER = vocabulary.term("energy.power")
_RESIDUE = vocabulary.term("goods.residue")
_REAGENT = vocabulary.term("goods.reagent")
_FREE = vocabulary.term("energy.free_source")


def energy_checks(
    intakes: Mapping[str, Intake], used_as: Mapping[str, set[str]], library: Library
) -> Iterator[Outcome]:
    """`used_as` has the kinds of the rows that use each product, by its key."""
    for intake, carriers in _suppliers(intakes, used_as):
        inputs = intake.of("fuel", "heat", "electricity")
        is_alone = len(carriers) == len(intake.outputs)
        if any(amount.value is None for amount in inputs) or not (is_alone or inputs):
            continue
        is_free = any(_FREE.find(f"{o.process} {o.product}") for o, _ in carriers)
        power = sum(mj for output, mj in carriers if _is_power(output, used_as))
        gross = sum(_gross(amount, library) for amount in intake.of("fuel"))
        yield from _judged(intake, carriers, power, gross, is_alone=is_alone, is_free=is_free)


def _suppliers(
    intakes: Mapping[str, Intake], used_as: Mapping[str, set[str]]
) -> Iterator[tuple[Intake, list[tuple[Output, float]]]]:
    """The processes that give power or heat, each with those outputs and their least MJ."""
    for intake in intakes.values():
        given = [(output, _energy(output)) for output in intake.outputs]
        if carriers := [(o, mj) for o, mj in given if mj and _is_carrier(o, used_as)]:
            yield intake, carriers


def energy_balances(
    intakes: Mapping[str, Intake], used_as: Mapping[str, set[str]]
) -> Iterator[Balance]:
    """A table for each. Losses explain its gap only where its efficiency is a usual one."""
    for intake, carriers in _suppliers(intakes, used_as):
        kinds = ("fuel", "heat", "electricity")
        supplied = [output for output, _ in carriers]
        unmeasured: list[Phrase] = [a.row.name for a in intake.of(*kinds) if a.value is None]
        unmeasured += [output.product for output in intake.outputs if output not in supplied]
        if not intake.of(*kinds):
            unmeasured.append(words("balances.source"))
        balance = Balance(
            kind=BalanceKind.ENERGY,
            process=intake.process,
            inputs=tuple(
                BalanceItem(words(f"balances.{kind}"), intake.total(kind) / 1000)
                for kind in kinds
                if intake.total(kind)
            ),
            outputs=tuple(map(_delivered, supplied)),
            unmeasured=tuple(unmeasured),
            at=supplied[0].at,
        )
        forms = frozenset("power" if _is_power(o, used_as) else "heat" for o in supplied)
        yield attrs.evolve(balance, reason=_usual_losses(balance, *_USUAL_EFFICIENCY[forms]))


def _delivered(output: Output) -> BalanceItem:
    if output.unit.is_like("MJ"):
        return BalanceItem(output.product, output.amount * output.unit.scale / 1000)
    label = words("balances.steam", name=output.product, heat=_SATURATED_GJ_PER_T)
    return BalanceItem(label, output.amount * output.unit.scale / 1000 * _SATURATED_GJ_PER_T)


def _usual_losses(balance: Balance, low: float, high: float) -> Phrase:
    efficiency = balance.total_out / balance.total_in if balance.total_in else 0.0
    if not low <= efficiency <= high:
        return ""
    key = "balances.losses" if efficiency <= 1 else "balances.condensing"
    return words(key, share=percent(efficiency), low=percent(low), high=percent(high))


def _energy(output: Output) -> float | None:
    if output.unit.is_like("MJ"):
        return output.amount * output.unit.scale
    is_steam = output.unit.is_like("kg") and _STEAM.find(output.product)
    return output.amount * output.unit.scale * _STEAM_MJ_PER_KG[0] if is_steam else None


def _is_carrier(output: Output, used_as: Mapping[str, set[str]]) -> bool:
    """Neither a fuel, nor goods that are sold by the energy that they can hold."""
    return "fuel" not in used_as.get(name_key(output.product), ()) and not is_store(output)


def _gross(amount: Amount, library: Library) -> float:
    """The most MJ that a row of fuel can give. Coal may be much richer than its default."""
    fuel = fuel_of(library, amount.row.name)
    is_fossil = fuel is not None and fuel.carbon is not None and fuel.id not in _DAMP_FLUE
    is_known = fuel is not None and (fuel.id in _STEADY or getattr(amount.row, "ncv", None))
    return (amount.value or 0.0) * (_FOSSIL_GROSS if is_fossil and is_known else _GROSS_OVER_NET)


def _is_power(output: Output, used_as: Mapping[str, set[str]]) -> bool:
    if kinds := used_as.get(name_key(output.product)):
        return "electricity" in kinds
    is_named = _POWER.find(output.product)
    return bool(is_named) and output.unit.is_like("MJ")


def _judged(
    intake: Intake,
    carriers: list[tuple[Output, float]],
    power: float,
    gross: float,
    *,
    is_alone: bool,
    is_free: bool,
) -> Iterator[Finding]:
    fuel, heat, electricity = (intake.total(kind) for kind in ("fuel", "heat", "electricity"))
    out, held = sum(mj for _, mj in carriers), fuel + heat + electricity
    # Rubbish or feedstock may burn without being entered as fuel.
    burnable = [a for a in intake.of("material") if not _is_inert(a.row.name)]
    burnable += [
        amount
        for amount in intake.solid_waste
        if getattr(amount.row, "treatment", None) in (None, "incineration")
        and not _RESIDUE.find(amount.row.name)
    ]
    if any(amount.value is None for amount in burnable) and not fuel:
        return
    other = known_sum(burnable) * _FEEDSTOCK_MJ_PER_KG + heat
    pumped = electricity * (1.0 if power else _BEST_HEAT_PUMP)
    largest = max(intake.of("fuel", "heat", "electricity"), key=_size, default=None)
    output = max(carriers, key=lambda pair: pair[1])[0]
    level: Level = "warning"
    if out > gross + pumped + other:
        key, level = ("energy_gained", "error") if fuel or heat else ("no_fuel", "warning")
        if is_free:
            key, level = "free_energy", "note"
    elif power > fuel * _BEST_POWER + electricity + other and not is_free:
        key = "power_efficient"
    elif is_alone and _most(carriers) < (fuel + heat) * _LEAST_USEFUL and not is_free:
        key = "energy_lost"
    else:
        return
    is_lost = key == "energy_lost"
    slips = (k if is_lost else 1 / k for k in SLIPS)
    times = next((k for k in slips if held and _LEAST_USEFUL <= out * k / held <= 1.2), 1.0)
    found = words.finding(
        "balance.energy",
        level,
        f"checks.{key}",
        largest.row.at if largest and key not in ("no_fuel", "free_energy") else output.at,
        process=intake.process,
        product=output.product,
        name=largest.row.name if largest else "",
        out=out / 1000,
        held=held / 1000,
        share=percent((out if is_lost else power) / held) if held else "",
        slip=slip_words(times, "kg"),
        other=output.at,
    )
    yield attrs.evolve(found, scale=max(1.0, 1 / times))


def _is_inert(name: str) -> bool:
    return bool(WATER.find(name) or _REAGENT.find(name))


def _size(amount: Amount) -> tuple[bool, float]:
    return getattr(amount.row, "kind", "") != "electricity", amount.value or 0.0


def _most(carriers: list[tuple[Output, float]]) -> float:
    least, most = _STEAM_MJ_PER_KG
    return sum(mj * (1.0 if output.unit.is_like("MJ") else most / least) for output, mj in carriers)
