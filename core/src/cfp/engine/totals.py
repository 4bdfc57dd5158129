"""Adding up a footprint's lines, and the values reported beside it."""

import collections
import itertools
import math
from collections.abc import Callable, Iterable
from typing import TypeAlias

from cfp.model.footprint import Contribution
from cfp.model.method import Characterization, GwpTable

ORIGINS = ("fossil", "biogenic_emissions", "biogenic_removals", "dluc", "land_use")

_MANY = 100

Sums: TypeAlias = list[tuple[Contribution, list[float]]]
"""The values of lines that no subtotal but that by process tells apart, with one such line."""


def gathered(lines: Iterable[Contribution]) -> Sums:
    groups: dict[tuple[object, ...], tuple[Contribution, list[float]]] = {}
    for part in lines:
        line = part.line
        origin = origin_of(part) if line.origin == "biogenic" else line.origin
        key = (
            part.stage,
            line.factor.quantity.unit.gas,
            origin,
            line.aircraft,
            line.contract,
            line.aside,
        )
        if (group := groups.get(key)) is None:
            group = groups[key] = part, []
        group[1].append(part.value)
    return [(part, _condensed(values)) for part, values in groups.values()]


def _condensed(values: list[float]) -> list[float]:
    """Many values as their sum and what rounding took from it, so that each subtotal is quick."""
    if len(values) < _MANY or not all(map(math.isfinite, values)):
        return values
    whole = math.fsum(values)
    return [whole, math.fsum([*values, -whole])]


def total(sums: Sums) -> float:
    return math.fsum(itertools.chain.from_iterable(values for _, values in sums)) + 0.0


def totals_by(
    sums: Sums, key: Callable[[Contribution], str], always: Iterable[str] = ()
) -> dict[str, float]:
    groups = collections.defaultdict(list, {name: list[float]() for name in always})
    for part, values in sums:
        groups[key(part)] += values
    return {name: math.fsum(values) + 0.0 for name, values in groups.items()}


def by_process(lines: Iterable[Contribution]) -> dict[str, float]:
    groups: dict[str, list[float]] = collections.defaultdict(list)
    for part in lines:
        groups[part.process].append(part.value)
    return {name: math.fsum(values) + 0.0 for name, values in groups.items()}


def origin_of(contribution: Contribution) -> str:
    line = contribution.line
    if line.origin != "biogenic":
        return line.origin
    uptake = line.category == "removal" or line.factor.quantity.value < 0
    return "biogenic_removals" if uptake else "biogenic_emissions"


def beside(sums: Sums, set_aside: Sums, delayed: Sums, gwp: Characterization) -> dict[str, float]:
    def aside(reason: str) -> Sums:
        return [(c, kg) for c, kg in set_aside if (c.line.aside or c.line.origin) == reason]

    uncontracted = [(c, kg) for c, kg in sums if not c.line.contract]
    values = {
        "aircraft": total([(c, kg) for c, kg in sums if c.line.aircraft]),
        "iluc": total(aside("iluc")),
        "grid_mix_total": total([*uncontracted, *aside("grid_mix")]),
    }
    for key, chosen in (("radiative_forcing", aside("radiative_forcing")), ("delayed", delayed)):
        if chosen:
            values[key] = total(chosen)
    masses = _masses(sums)
    for key, table in gwp.others.items():
        if (value := characterized(masses, table)) is not None:
            values[key] = value
    return values


def masses_of(lines: Iterable[Contribution]) -> dict[tuple[str, str], float]:
    """The kg of each gas of each origin."""
    return _masses(gathered(lines))


def _masses(sums: Sums) -> dict[tuple[str, str], float]:
    masses: dict[tuple[str, str], list[float]] = collections.defaultdict(list)
    for part, values in sums:
        kgs = values if part.gwp == 1 else [value / part.gwp for value in values]
        masses[part.line.factor.gas, part.line.origin] += kgs
    return {key: math.fsum(parts) for key, parts in masses.items()}


def characterized(masses: dict[tuple[str, str], float], table: GwpTable) -> float | None:
    """None where the table lacks one of the gases."""
    parts = [kg * gwp for key, kg in masses.items() if (gwp := table.of(*key)) is not None]
    return math.fsum(parts) if len(parts) == len(masses) else None
