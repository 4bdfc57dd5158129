"""Adding up a footprint's lines, and the values reported beside it."""

import collections
import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from cfp.model.contributions import Contribution
from cfp.model.method import Characterization, GwpTable

ORIGINS = ("fossil", "biogenic_emissions", "biogenic_removals", "dluc", "land_use")

_MANY_VALUES = 100


class AlikeLines(NamedTuple):
    """Lines that fall into the same subtotals, but for that by process."""

    example: Contribution
    values: list[float]
    """They add up to the lines' sum."""


def group_lines(lines: Iterable[Contribution]) -> list[AlikeLines]:
    """Go through the lines once, so that each subtotal need only go through a few groups."""
    groups: dict[tuple[object, ...], AlikeLines] = {}
    for part in lines:
        line = part.line
        gas = line.factor.quantity.unit.gas
        origin = line.origin
        if origin == "biogenic":
            origin = origin_of(part)
        key = part.stage, gas, origin, line.aircraft, line.contract, line.aside
        group = groups.get(key)
        if group is None:
            group = groups[key] = AlikeLines(part, [])
        group.values.append(part.value)
    return [AlikeLines(example, _condense(values)) for example, values in groups.values()]


def _condense(values: list[float]) -> list[float]:
    """Many values as their sum and what rounding took from it, which a credit could lay bare."""
    if len(values) < _MANY_VALUES or not all(map(math.isfinite, values)):
        return values
    whole = math.fsum(values)
    return [whole, math.fsum([*values, -whole])]


def exact_sum(values: Iterable[float]) -> float:
    """The sum without loss to rounding, and never a negative zero."""
    return math.fsum(values) + 0.0


def total_of(groups: Iterable[AlikeLines]) -> float:
    return exact_sum(value for group in groups for value in group.values)


def totals_by(
    groups: Iterable[AlikeLines], key: Callable[[Contribution], str], always: Iterable[str] = ()
) -> dict[str, float]:
    """The subtotal for each key. The keys in `always` come first, even if no line has them."""
    values: dict[str, list[float]] = {name: [] for name in always}
    for group in groups:
        values.setdefault(key(group.example), []).extend(group.values)
    return {name: exact_sum(parts) for name, parts in values.items()}


def totals_by_process(lines: Iterable[Contribution]) -> dict[str, float]:
    values: dict[str, list[float]] = collections.defaultdict(list)
    for part in lines:
        values[part.process].append(part.value)
    return {process: exact_sum(parts) for process, parts in values.items()}


def origin_of(contribution: Contribution) -> str:
    """The one of `ORIGINS` under which a line is reported."""
    line = contribution.line
    if line.origin != "biogenic":
        return line.origin
    is_uptake = line.category == "removal" or line.factor.quantity.value < 0
    return "biogenic_removals" if is_uptake else "biogenic_emissions"


def separate_values(
    counted: Sequence[AlikeLines],
    *,
    set_aside: Sequence[AlikeLines],
    delayed: Sequence[AlikeLines],
    characterization: Characterization,
) -> dict[str, float]:
    """What the lines give for `Footprint.separate`."""
    aside_for: dict[str, list[AlikeLines]] = collections.defaultdict(list)
    for group in set_aside:
        line = group.example.line
        aside_for[line.aside or line.origin].append(group)
    without_contract = [group for group in counted if not group.example.line.contract]
    values = {
        "aircraft": total_of(group for group in counted if group.example.line.aircraft),
        "iluc": total_of(aside_for["iluc"]),
        "grid_mix_total": total_of([*without_contract, *aside_for["grid_mix"]]),
    }
    if aside_for["radiative_forcing"]:
        values["radiative_forcing"] = total_of(aside_for["radiative_forcing"])
    if delayed:
        values["delayed"] = total_of(delayed)
    masses = _masses(counted)
    for metric, table in characterization.others.items():
        value = characterize_masses(masses, table)
        if value is not None:
            values[metric] = value
    return values


def masses_of(lines: Iterable[Contribution]) -> dict[tuple[str, str], float]:
    """The kg of each gas of each origin."""
    return _masses(group_lines(lines))


def _masses(groups: Iterable[AlikeLines]) -> dict[tuple[str, str], float]:
    masses: dict[tuple[str, str], list[float]] = collections.defaultdict(list)
    for part, values in groups:
        masses[part.line.factor.gas, part.line.origin] += [value / part.gwp for value in values]
    return {key: math.fsum(parts) for key, parts in masses.items()}


def characterize_masses(masses: dict[tuple[str, str], float], table: GwpTable) -> float | None:
    """The kgCO2e of these masses by a table of GWP. None where the table lacks a gas."""
    values = []
    for (gas, origin), kg in masses.items():
        gwp = table.of(gas, origin)
        if gwp is None:
            return None
        values.append(kg * gwp)
    return math.fsum(values)
