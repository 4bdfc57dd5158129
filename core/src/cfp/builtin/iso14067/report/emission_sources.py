"""A footprint's lines, gathered into the sources that a plant knows by name."""

import collections
import heapq
import math
from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from cfp.base.caching import cache_per_object
from cfp.base.columnar import cells, where
from cfp.base.text import Phrase
from cfp.builtin.iso14067.formula_terms import release_category
from cfp.builtin.iso14067.report.formatting import with_detail
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint

_Key: TypeAlias = tuple[str, str, str, str]
"""An item's process, name, category and stage."""
_ROUNDING = 1e-9


class Item(NamedTuple):
    """The lines of one name in one process: a fuel's gases, or a meter's twelve months."""

    name: Phrase
    process: str
    """Blank where the footprint has only one."""
    category: str
    value: float
    parts: list[Contribution]

    @property
    def label(self) -> Phrase:
        return with_detail(self.name, self.process)


@cache_per_object
def items_of(footprint: Footprint) -> list[Item]:
    """Every item of a footprint, largest first."""
    return _items(footprint, footprint.lines)


def leading_items(footprint: Footprint, most: int) -> tuple[list[Item], float]:
    """The `most` largest items that are above zero, and the sum of all that are above zero.

    It gives what `items_of` would, but seldom has to gather all the lines of a large study.
    """
    if min(cells(footprint.lines, "value"), default=0.0) < 0:
        above = [item for item in items_of(footprint) if item.value > 0]
        return above[:most], math.fsum(item.value for item in above)
    # With no credits, an item is at most its process, so the largest processes set a floor.
    totals = footprint.processes
    candidates = _in_processes(footprint, heapq.nlargest(most, totals, key=totals.__getitem__))
    floor = 0.0
    if len(candidates) >= most:
        floor = candidates[most - 1].value * (1 - _ROUNDING)
    items = _in_processes(footprint, [process for process, kg in totals.items() if kg >= floor])
    return [item for item in items[:most] if item.value > 0], footprint.total


def _in_processes(footprint: Footprint, processes: list[str]) -> list[Item]:
    return _items(footprint, where(footprint.lines, "process", processes))


def _key(part: Contribution) -> _Key:
    """Uptake goes with the release that it matches, and a fuel's supply with its burning."""
    line = part.line
    category: str = line.category
    if line.matching_uptake:
        category = release_category(line)
    if category == "fuel_supply":
        category = "combustion"
    return part.process, str(line.name), category, part.stage


def _items(footprint: Footprint, lines: Iterable[Contribution]) -> list[Item]:
    groups: dict[_Key, list[Contribution]] = collections.defaultdict(list)
    for part in lines:
        groups[_key(part)].append(part)
    has_many = len(footprint.processes) > 1
    items = []
    for (process, _, category, _), parts in groups.items():
        # Freight keeps its full name, or it would be taken for the material that it carries.
        name = parts[0].name if category == "transport" else parts[0].line.name
        named_process = process if has_many else ""
        kg = sum(part.value for part in parts)
        items.append(Item(name, named_process, category, kg, parts))
    return sorted(items, key=lambda item: -item.value)
