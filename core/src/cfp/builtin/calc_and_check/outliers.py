"""Products whose footprints lie far from those of their like, which often means a slip."""

import collections
import math
import statistics
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple, Protocol

from cfp.base.figures import figure
from cfp.base.text import Text
from cfp.base.translations import words
from cfp.model.tables.outputs import Output
from cfp.units.conversion import measure
from cfp.units.quantity import Quantity

_FEWEST_ALIKE = 5
_MOST_DEVIATION = 3.5
"""The modified z-score of Iglewicz and Hoaglin (1993), here of the figures' logarithms."""
_NORMAL_MAD = 0.6745
_LEAST_RATIO_BY_MASS = 1.5
_LEAST_RATIO_BY_UNIT = 5.0
"""Products of one process rightly differ in size, but much less in their footprints per kg."""


class Result(Protocol):
    @property
    def output(self) -> Output: ...
    @property
    def declared_unit(self) -> Quantity: ...
    @property
    def total(self) -> float: ...


class _Figure(NamedTuple):
    product: str
    process: str
    kind_of_unit: Hashable
    value: float


def per_kg(result: Result) -> float | None:
    """Its kgCO2e for a kilogram. None where its mass is not known."""
    mass = measure(result.declared_unit, "kg", result.output.bridges())
    return result.total / mass if mass else None


def outliers(results: Sequence[Result]) -> dict[str, Text]:
    """Why each stands out, by its product."""
    by_mass = []
    by_unit = []
    for result in results:
        names = result.output.product, result.output.process
        unit = result.declared_unit.unit
        if (value := per_kg(result)) is not None:
            by_mass.append(_Figure(*names, "kg", value))
        if not unit.is_like("kg"):
            each = result.total / (result.declared_unit.value * unit.scale)
            by_unit.append(_Figure(*names, (unit.dimension, unit.pack), each))
    # A wrong mass does not show per kg where burdens are shared by mass, but it does per piece.
    found = dict(_far_off(by_unit, _LEAST_RATIO_BY_UNIT, words("products.per_unit")))
    return found | dict(_far_off(by_mass, _LEAST_RATIO_BY_MASS, words("products.per_kg")))


def _far_off(figures: list[_Figure], least_ratio: float, basis: Text) -> Iterator[tuple[str, Text]]:
    for alike in _groups(figures):
        logs = [math.log(one.value) for one in alike if one.value > 0]
        if len(logs) < _FEWEST_ALIKE - 1 or len(logs) * 2 <= len(alike):
            continue
        median = statistics.median(logs)
        spread = statistics.median(abs(log - median) for log in logs) / _NORMAL_MAD
        limit = max(_MOST_DEVIATION * spread, math.log(least_ratio))
        for one in alike:
            if one.value <= 0:
                yield one.product, words("products.not_above_zero", count=len(alike))
            elif abs(distance := math.log(one.value) - median) > limit:
                ratio = figure(math.exp(distance), 2)
                yield one.product, words("products.far", basis=basis, ratio=ratio, count=len(alike))


def _groups(figures: list[_Figure]) -> list[list[_Figure]]:
    """Those of one process. Where each product has a process of its own, all of those together."""
    by_process: dict[Hashable, list[_Figure]] = collections.defaultdict(list)
    for one in figures:
        by_process[one.process, one.kind_of_unit].append(one)
    groups = list(by_process.values())
    lone: dict[Hashable, list[_Figure]] = collections.defaultdict(list)
    for first, *others in groups:
        if not others:
            lone[first.kind_of_unit].append(first)
    # A few lone products are the steps of one chain, which do not resemble each other.
    many = [group for group in lone.values() if len(group) >= 4 * _FEWEST_ALIKE]
    return [*(group for group in groups if len(group) >= _FEWEST_ALIKE), *many]
