"""The largest data of a catalogue's products, without reading all the lines that they share."""

import collections
import heapq
from collections.abc import Callable, Hashable, Iterator
from typing import TypeAlias

import attrs

from cfp.engine.network import Node
from cfp.engine.product_totals import Brief
from cfp.model.footprint import Contribution
from cfp.model.inventory import Line

_ROUNDING = 1e-9
"""As for `largest`, whose choice this repeats."""

_Key: TypeAlias = tuple[str, Hashable]
"""A datum's stage, and what else tells it from the others of its process."""


@attrs.frozen
class _Sums:
    """A node's data for the whole period."""

    process: str
    kg: dict[_Key, float]
    """Largest first."""
    lines: dict[_Key, list[tuple[Line, float, float]]]
    above_zero: float


@attrs.frozen
class _Summing:
    key_of: Callable[[Line], Hashable]

    def __call__(self, node: Node, later_stage: str) -> _Sums:
        lines = collections.defaultdict(list)
        for line, gwp, kg in node.counted:
            lines[later_stage or line.stage, self.key_of(line)].append((line, gwp, kg))
        sums = {key: sum(kg for _, _, kg in group) for key, group in lines.items()}
        ranked = dict(sorted(sums.items(), key=lambda pair: -pair[1]))
        return _Sums(node.process, ranked, dict(lines), sum(kg for kg in sums.values() if kg > 0))


_Drawn: TypeAlias = list[tuple[_Sums, float]]
"""The nodes of one process, each with its share."""
_Sized: TypeAlias = tuple[float, tuple[_Key, _Drawn]]


def major_groups(
    brief: Brief, key_of: Callable[[Line], Hashable], reach: float
) -> list[list[Contribution]] | None:
    """The lines of the largest data, until these reach that share of all data above zero.

    A datum is the lines of one stage, process and key. None where only the lines can tell.
    """
    nodes = brief.by_node(_Summing(key_of))
    if nodes is None:
        return None
    processes: dict[str, _Drawn] = collections.defaultdict(list)
    for sums, share in nodes:
        processes[sums.process].append((sums, share))
    whole, rankings = 0.0, []
    for drawn in processes.values():
        above_zero, ranking = _ranked(drawn)
        whole += above_zero
        rankings.append(ranking)
    groups, missing = [], whole * (reach - _ROUNDING)
    for value, (key, drawn) in heapq.merge(*rankings, key=_largest_first):
        if missing <= 0 or value <= 0:
            break
        missing -= value
        groups.append(
            [
                Contribution(line, sums.process, key[0], gwp, share, kg * share)
                for sums, share in drawn
                for line, gwp, kg in sums.lines.get(key, ())
            ]
        )
    return groups


def _largest_first(sized: _Sized) -> float:
    return -sized[0]


def _ranked(drawn: _Drawn) -> tuple[float, Iterator[_Sized]]:
    """The sum of a process's data above zero, and its data, largest first.

    The node with the most data, such as a plant's shared rows, is in order already and is read
    only as far as it is needed. A credit would turn that order round.
    """
    longest = max(drawn, key=lambda pair: len(pair[0].kg) * (pair[1] > 0))
    kg, share = (longest[0].kg, longest[1]) if longest[1] > 0 else ({}, 0.0)
    above_zero = longest[0].above_zero * share
    others: dict[_Key, float] = collections.defaultdict(float)
    for sums, own_share in (pair for pair in drawn if pair is not longest or not share):
        for key, value in sums.kg.items():
            others[key] += value * own_share
    for key in others:
        shared = kg.get(key, 0.0) * share
        others[key] += shared
        above_zero += max(others[key], 0.0) - max(shared, 0.0)
    rest = ((value * share, (key, drawn)) for key, value in kg.items() if key not in others)
    if not others:
        return above_zero, rest
    merged = sorted(((value, (key, drawn)) for key, value in others.items()), key=_largest_first)
    return above_zero, heapq.merge(merged, rest, key=_largest_first)
