"""A footprint's lines in a few groups, so that a test of the data's quality reads one of each."""

import collections
import functools
import math
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeAlias

from cfp.base.caching import cache_per_object
from cfp.base.text import Phrase, first_few
from cfp.builtin.iso14067.checks.stated_sources import cites_a_factor, lacks_source, origin_of
from cfp.builtin.iso14067.checks.verdict_evidence import says_nothing
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line

LineTest: TypeAlias = Callable[[Line], bool]
"""It may read only what `_traits` does, or it would tell the lines of one group apart."""


class LineRanking(NamedTuple):
    """The largest line of the largest name, and the first few names in order of size."""

    largest: Contribution
    names: Phrase


class _LineGroup(NamedTuple):
    sample: Line
    parts: list[Contribution]
    size: float


class LineGroups:
    """The lines that are not zero, gathered where no `LineTest` can tell them apart."""

    def __init__(self, parts: Iterable[Contribution]) -> None:
        self._groups = [
            _LineGroup(alike[0].line, alike, sum([abs(part.value) for part in alike]))
            for alike in _gather(parts)
        ]
        self._gross = math.fsum(group.size for group in self._groups)
        self._rankings: dict[tuple[int, ...], LineRanking] = {}

    def share(self, test: LineTest) -> float:
        """The share of the footprint, without signs, whose lines pass the test."""
        size = math.fsum([group.size for group in self._groups if test(group.sample)])
        if not size:
            return 0.0
        return size / self._gross

    def rank(self, test: LineTest) -> LineRanking:
        """For a test that some lines pass."""
        passing = tuple(index for index, group in enumerate(self._groups) if test(group.sample))
        if passing not in self._rankings:
            parts: list[Contribution] = []
            for index in passing:
                parts += self._groups[index].parts
            self._rankings[passing] = _rank(parts)
        return self._rankings[passing]


@cache_per_object
def line_groups(footprint: Footprint) -> LineGroups:
    """The groups are made once for a footprint, and serve all of its checks."""
    return LineGroups(footprint.lines)


def _gather(parts: Iterable[Contribution]) -> Iterable[list[Contribution]]:
    by_traits: dict[object, list[Contribution]] = collections.defaultdict(list)
    # Most lines share their factor with many others, whose group is then known already.
    by_factor: dict[object, list[Contribution]] = {}
    for part in parts:
        if not part.value:
            continue
        line = part.line
        row = line.row
        key = id(line.factor), line.category, row.data, row.source, row.metering
        group = by_factor.get(key)
        if group is None:
            group = by_factor[key] = by_traits[_traits(line)]
        group.append(part)
    return by_traits.values()


def _traits(line: Line) -> tuple[object, ...]:
    """All that a test may read of a line."""
    row = line.row
    factor = line.factor
    return (
        line.category,
        row.data,
        _traits_of_texts(row.source, row.metering),
        factor.tier,
        factor.basis,
        factor.provenance,
        factor.quantity.unit.gas,
        factor.year,
        factor.region,
        lacks_source(factor),
        bool(factor.leaves_out),
    )


@functools.lru_cache(maxsize=4096)
def _traits_of_texts(source: str | None, metering: str | None) -> tuple[object, ...]:
    return origin_of(source).value, cites_a_factor(source), says_nothing(metering)


def _rank(parts: list[Contribution]) -> LineRanking:
    sizes: dict[Phrase, float] = collections.defaultdict(float)
    for part in parts:
        sizes[part.line.name] += abs(part.value)
    names = sorted(sizes, key=sizes.__getitem__, reverse=True)
    of_largest_name = [part for part in parts if part.line.name == names[0]]
    largest = max(of_largest_name, key=lambda part: abs(part.value))
    return LineRanking(largest, first_few(names))
