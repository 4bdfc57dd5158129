"""Adding up a footprint's lines, and the values reported beside it."""

import collections
import math
from collections.abc import Callable, Iterable, Sequence

from cfp.model.footprint import Contribution, delayed_lines
from cfp.model.method import Characterization, GwpTable

ORIGINS = ("fossil", "biogenic_emissions", "biogenic_removals", "dluc", "land_use")


def total(lines: Iterable[Contribution]) -> float:
    return math.fsum([line.value for line in lines]) + 0.0


def totals_by(
    lines: Iterable[Contribution], key: Callable[[Contribution], str], always: Iterable[str] = ()
) -> dict[str, float]:
    groups = collections.defaultdict(list, {name: list[float]() for name in always})
    for line in lines:
        groups[key(line)].append(line.value)
    return {name: math.fsum(values) + 0.0 for name, values in groups.items()}


def origin_of(contribution: Contribution) -> str:
    line = contribution.line
    if line.origin != "biogenic":
        return line.origin
    uptake = line.category == "removal" or line.factor.quantity.value < 0
    return "biogenic_removals" if uptake else "biogenic_emissions"


def beside(
    lines: Sequence[Contribution], set_aside: Sequence[Contribution], gwp: Characterization
) -> dict[str, float]:
    def aside(reason: str) -> list[Contribution]:
        return [c for c in set_aside if (c.line.aside or c.line.origin) == reason]

    values = {
        "aircraft": total(c for c in lines if c.line.aircraft),
        "iluc": total(aside("iluc")),
        "grid_mix_total": total([*(c for c in lines if not c.line.contract), *aside("grid_mix")]),
    }
    delayed = [part for part, _ in delayed_lines(lines)]
    for key, chosen in (("radiative_forcing", aside("radiative_forcing")), ("delayed", delayed)):
        if chosen:
            values[key] = total(chosen)
    for key, table in gwp.others.items():
        if (value := _characterized(lines, table)) is not None:
            values[key] = value
    return values


def _characterized(lines: Sequence[Contribution], table: GwpTable) -> float | None:
    parts = []
    for contribution in lines:
        gwp = table.of(contribution.line.factor.gas, contribution.line.origin)
        if gwp is None:
            return None
        parts.append(contribution.value / contribution.gwp * gwp)
    return math.fsum(parts)
