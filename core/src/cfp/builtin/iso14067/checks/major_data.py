"""The largest data of a catalogue's products, without reading all the lines that they share."""

import collections
import heapq
from collections.abc import Callable, Hashable, Iterator
from typing import NamedTuple, TypeAlias

import attrs

from cfp.builtin.iso14067.checks.hotspots import ROUNDING
from cfp.engine.network import Node
from cfp.engine.product_totals import LazyFootprint
from cfp.model.contributions import Contribution
from cfp.model.inventory import Line

_Key: TypeAlias = tuple[str, Hashable]
"""A datum's stage, and what else tells it from the others of its process."""


class _NodeData(NamedTuple):
    """A node's data for the whole period.

    Attributes:
        kg: The kgCO2e of each datum, largest first.
        lines: Each datum's lines, with their GWP and their kgCO2e.
        above_zero: The sum of the data that are above zero.
    """

    process: str
    kg: dict[_Key, float]
    lines: dict[_Key, list[tuple[Line, float, float]]]
    above_zero: float


class _DrawnNode(NamedTuple):
    """A node's data, and the share of them that the product carries."""

    data: _NodeData
    share: float


class _RankedDatum(NamedTuple):
    """A datum's kgCO2e per declared unit, its key, and the nodes of its process."""

    value: float
    key: _Key
    nodes: list[_DrawnNode]


@attrs.frozen
class _SumByDatum:
    """It equals its like, so that each node is summed once for all products."""

    key_of: Callable[[Line], Hashable]

    def __call__(self, node: Node, later_stage: str) -> _NodeData:
        lines = collections.defaultdict(list)
        for line, gwp, kg in node.counted:
            lines[later_stage or line.stage, self.key_of(line)].append((line, gwp, kg))
        sums = {key: sum(kg for _, _, kg in group) for key, group in lines.items()}
        return _NodeData(
            process=node.process,
            kg={key: sums[key] for key in sorted(sums, key=lambda key: -sums[key])},
            lines=dict(lines),
            above_zero=sum(kg for kg in sums.values() if kg > 0),
        )


def major_groups(
    brief: LazyFootprint, key_of: Callable[[Line], Hashable], reach: float
) -> list[list[Contribution]] | None:
    """The lines of the largest data, until these reach that share of all data above zero.

    A datum is the lines of one stage, process and key. The choice is that of `largest`. None where
    only the product's lines can tell.
    """
    nodes = brief.by_node(_SumByDatum(key_of))
    if nodes is None:
        return None
    processes: dict[str, list[_DrawnNode]] = collections.defaultdict(list)
    for data, share in nodes:
        processes[data.process].append(_DrawnNode(data, share))
    total = 0.0
    rankings = []
    for of_process in processes.values():
        above_zero, ranking = _rank_data(of_process)
        total += above_zero
        rankings.append(ranking)
    groups = []
    missing = total * (reach - ROUNDING)
    for datum in heapq.merge(*rankings, key=_largest_first):
        if missing <= 0 or datum.value <= 0:
            break
        missing -= datum.value
        groups.append(list(_contributions(datum)))
    return groups


def _contributions(datum: _RankedDatum) -> Iterator[Contribution]:
    stage, _ = datum.key
    for data, share in datum.nodes:
        for line, gwp, kg in data.lines.get(datum.key, ()):
            yield Contribution(line, data.process, stage, gwp, share, kg * share)


def _largest_first(datum: _RankedDatum) -> float:
    return -datum.value


def _rank_data(nodes: list[_DrawnNode]) -> tuple[float, Iterator[_RankedDatum]]:
    """The sum of a process's data above zero, and its data, largest first.

    The node with the most data, such as a plant's shared rows, is in order already and is read
    only as far as it is needed. A credit would turn that order round, so it cannot be that node.
    """
    no_data = _DrawnNode(_NodeData("", {}, {}, 0.0), 0.0)
    without_credits = (node for node in nodes if node.share > 0)
    longest = max(without_credits, key=lambda node: len(node.data.kg), default=no_data)
    above_zero = longest.data.above_zero * longest.share

    others: dict[_Key, float] = collections.defaultdict(float)
    for node in nodes:
        if node is not longest:
            for key, kg in node.data.kg.items():
                others[key] += kg * node.share
    for key in others:
        in_longest = longest.data.kg.get(key, 0.0) * longest.share
        others[key] += in_longest
        above_zero += max(others[key], 0.0) - max(in_longest, 0.0)

    only_in_longest = (
        _RankedDatum(kg * longest.share, key, nodes)
        for key, kg in longest.data.kg.items()
        if key not in others
    )
    if not others:
        return above_zero, only_in_longest
    in_others = [_RankedDatum(value, key, nodes) for key, value in others.items()]
    in_others.sort(key=_largest_first)
    return above_zero, heapq.merge(in_others, only_in_longest, key=_largest_first)
