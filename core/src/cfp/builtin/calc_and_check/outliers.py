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
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

_FEWEST_ALIKE = 5
_FEWEST_LONE = 20
"""A few products with a process each are the steps of one chain, and are not alike."""
_MOST_DEVIATION = 3.5
"""The modified z-score of Iglewicz and Hoaglin (1993), here of the figures' logarithms."""
_NORMAL_MAD = 0.6745
"""The median absolute deviation of a normal distribution, in standard deviations."""
_LEAST_RATIO_BY_MASS = 1.5
_LEAST_RATIO_BY_UNIT = 5.0
"""Products of one process rightly differ in size, but much less in their footprints per kg."""


class ProductTotal(Protocol):
    """A product's kgCO2e per declared unit, as a `Footprint` or a `ProductResult` has it."""

    @property
    def output(self) -> Output: ...
    @property
    def declared_unit(self) -> Quantity: ...
    @property
    def total(self) -> float: ...


class _Intensity(NamedTuple):
    """A product's kgCO2e for one of a kind of unit."""

    product: str
    process: str
    kind_of_unit: Hashable
    value: float


def per_kg(result: ProductTotal) -> float | None:
    """Its kgCO2e for a kilogram. None where its mass is not known."""
    mass = amount_in_unit(result.declared_unit, "kg", result.output.bridges())
    if not mass:
        return None
    return result.total / mass


def find_outliers(results: Sequence[ProductTotal]) -> dict[str, Text]:
    """The products that stand out from their like, each with the reason."""
    by_mass = []
    by_unit = []
    for result in results:
        output = result.output
        unit = result.declared_unit.unit
        for_a_kg = per_kg(result)
        if for_a_kg is not None:
            by_mass.append(_Intensity(output.product, output.process, "kg", for_a_kg))
        if not unit.is_like("kg"):
            for_a_unit = result.total / (result.declared_unit.value * unit.scale)
            kind_of_unit = unit.dimension, unit.pack
            by_unit.append(_Intensity(output.product, output.process, kind_of_unit, for_a_unit))
    # A wrong mass does not show per kg where burdens are shared by mass, but it does per piece.
    reasons = dict(_find_far_off(by_unit, _LEAST_RATIO_BY_UNIT, words("products.per_unit")))
    reasons.update(_find_far_off(by_mass, _LEAST_RATIO_BY_MASS, words("products.per_kg")))
    return reasons


def _find_far_off(
    intensities: list[_Intensity], least_ratio: float, basis: Text
) -> Iterator[tuple[str, Text]]:
    for alike in _group_alike(intensities):
        logs = [math.log(intensity.value) for intensity in alike if intensity.value > 0]
        if len(logs) < _FEWEST_ALIKE - 1 or len(logs) * 2 <= len(alike):
            continue
        median = statistics.median(logs)
        spread = statistics.median(abs(log - median) for log in logs) / _NORMAL_MAD
        limit = max(_MOST_DEVIATION * spread, math.log(least_ratio))
        for product, _, _, value in alike:
            if value <= 0:
                yield product, words("products.not_above_zero", count=len(alike))
                continue
            distance = math.log(value) - median
            if abs(distance) > limit:
                ratio = figure(math.exp(distance), 2)
                yield product, words("products.far", basis=basis, ratio=ratio, count=len(alike))


def _group_alike(intensities: list[_Intensity]) -> list[list[_Intensity]]:
    """The products of each process. Those that have a process to themselves form one group."""
    by_process: dict[Hashable, list[_Intensity]] = collections.defaultdict(list)
    for intensity in intensities:
        by_process[intensity.process, intensity.kind_of_unit].append(intensity)
    lone: dict[Hashable, list[_Intensity]] = collections.defaultdict(list)
    for first, *others in by_process.values():
        if not others:
            lone[first.kind_of_unit].append(first)
    groups = [group for group in by_process.values() if len(group) >= _FEWEST_ALIKE]
    return groups + [group for group in lone.values() if len(group) >= _FEWEST_LONE]
