"""Dividing a process: goods by mass, and cogeneration by its efficiencies (annex III A.2)."""

import math
from collections.abc import Mapping, Sequence

from cfp.sector import Allocation, percent
from cfp_cbam.inventory.fuels import guess_category
from cfp_cbam.inventory.heat import RULE, gigajoules_made
from cfp_cbam.inventory.running_totals import RunningTotals
from cfp_cbam.legal_figures import constant, read_table
from cfp_cbam.output_roles import BY_MASS, ENERGY, OutputRole
from cfp_cbam.tables import CbamOutput
from cfp_cbam.texts import words

# The reference efficiencies of annex III C go by whether a unit was built before these years.
_NEWEST = 2016
_NEWER = 2012


def is_utility(totals: RunningTotals, outputs: Sequence[CbamOutput]) -> bool:
    """Whether a process makes nothing but heat and power, and perhaps ash."""
    return not any(totals.role(output) in BY_MASS for output in outputs)


def by_mass(totals: RunningTotals, outputs: Sequence[CbamOutput]) -> Allocation:
    """Divide a process by mass. Scrap carries nothing, and energy only what is moved to it."""
    sharing = [output for output in outputs if totals.role(output) in BY_MASS] or list(outputs)
    sizes = {output.product: output.amount_in("t") or 0.0 for output in sharing}
    if not any(sizes.values()):
        sizes = dict.fromkeys(sizes, 1.0)
    return _in_proportion(outputs, "mass", sizes)


def by_energy(totals: RunningTotals, outputs: Sequence[CbamOutput]) -> Allocation:
    """Divide a boiler or a power plant among the heat and the power that it makes."""
    energies = [output for output in outputs if totals.role(output) in ENERGY]
    if len(energies) < 2:
        equal_sizes = {output.product: 1.0 for output in energies or outputs}
        return _in_proportion(outputs, "amount", equal_sizes)
    sizes = {output.product: gigajoules_made(totals, output) for output in energies}
    if len({totals.role(output) for output in energies}) == 1:
        return _in_proportion(outputs, "amount", sizes)
    # Each weighs its efficiency over its reference efficiency. The fuel's energy cancels out.
    built = next((output.commissioned for output in outputs if output.commissioned), None)
    fuel_mix = _fuel_mix(totals, outputs[0])
    _check_efficiency(totals, outputs[0], made=math.fsum(sizes.values()))
    for output in energies:
        reference = _reference_efficiency(totals, output, fuel_mix, built=built or _NEWEST)
        if built is None:
            if_old = _reference_efficiency(totals, output, fuel_mix, built=_NEWER - 1)
            if if_old != reference:
                totals.flag(RULE, "warning", "heat.needs_year", output, "commissioned")
        sizes[output.product] /= reference
        text = percent(reference, digits=4)
        totals.flag(RULE, "note", "heat.reference", output, name=output.product, reference=text)
    return _in_proportion(outputs, "cogeneration", sizes)


def _in_proportion(
    outputs: Sequence[CbamOutput], method: str, sizes: Mapping[str, float]
) -> Allocation:
    whole = math.fsum(sizes.values())
    if whole <= 0 or min(sizes.values()) < 0:
        raise words.refusal("heat.more_than_made", "amount", name=outputs[0].product)
    shares = {output.product: sizes.get(output.product, 0.0) / whole for output in outputs}
    return Allocation(process=outputs[0].process, method=method, shares=shares)


def _fuel_mix(totals: RunningTotals, output: CbamOutput) -> dict[str, float]:
    """The share of each class of fuel in the output's process, by energy."""
    fuels = totals.fuels_of(output.process)
    if not fuels:
        raise words.refusal("heat.no_fuel", "process", process=output.process)
    categories = [fuel.category or guess_category(totals, fuel.row) for fuel in fuels]
    if len(set(categories)) == 1:
        return {categories[0]: 1.0}
    mix = dict.fromkeys(categories, 0.0)
    for category, fuel in zip(categories, fuels, strict=True):
        if fuel.gigajoules is None:
            at = fuel.row.at.in_column("ncv")
            raise words.refusal("fuels.needs_ncv", at, name=fuel.row.name, unit=fuel.row.unit.text)
        mix[category] += fuel.gigajoules
    whole = math.fsum(mix.values()) or 1.0
    return {category: gigajoules / whole for category, gigajoules in mix.items()}


def _check_efficiency(totals: RunningTotals, output: CbamOutput, *, made: float) -> None:
    """An error if the output's process has `made` more GJ than its fuels hold."""
    fuels = totals.fuels_of(output.process)
    if any(fuel.gigajoules is None for fuel in fuels):
        return
    burnt = math.fsum(fuel.gigajoules or 0.0 for fuel in fuels)
    if made > burnt > 0:
        totals.flag(RULE, "error", "heat.over_unity", output, share=percent(made / burnt))


def _reference_efficiency(
    totals: RunningTotals, output: CbamOutput, fuel_mix: Mapping[str, float], *, built: int
) -> float:
    """The efficiency of making this energy on its own, from this mix of fuels (annex III C)."""
    medium = output.cbam_role or "steam"
    allowance = 0.0
    is_power = totals.role(output) is OutputRole.ELECTRICITY
    if is_power:
        medium = "electricity"
    elif medium == "steam_no_return":
        medium = "steam"
        allowance = constant("steam_without_return").value
    age = _age_class(built, is_power=is_power)
    column = f"{medium}_{age}"
    by_category = {row["category"]: float(row[column]) / 100 for row in read_table("chp_reference")}
    weighted = (by_category[category] * share for category, share in fuel_mix.items())
    return math.fsum(weighted) + allowance


def _age_class(built: int, *, is_power: bool) -> str:
    """The table has two classes of age for heat, and three for power."""
    if built >= _NEWEST:
        return "from_2016"
    if not is_power:
        return "before_2016"
    if built >= _NEWER:
        return "2012_2015"
    return "before_2012"
