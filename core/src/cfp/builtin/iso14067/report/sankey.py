"""How emissions pass from their sources through the plant's processes to the product."""

import collections
import graphlib
import itertools
from typing import Literal, NamedTuple

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import category_label, in_result_unit, per_unit
from cfp.builtin.iso14067.report.process_order import supply_chain
from cfp.model.document import Sankey
from cfp.model.footprint import Footprint
from cfp.model.stages import after_gate, stage_label

_MOST_PROCESSES = 12
"""With more, the stages are shown in their place."""


class _Station(NamedTuple):
    """A node of the diagram."""

    kind: Literal["category", "process", "stage", "product"]
    name: str


_PRODUCT = _Station("product", "")


def sankey(footprint: Footprint) -> Sankey:
    """The diagram. It leaves out credits, since a ribbon cannot be less than nothing."""
    flows = _flows(footprint)
    stations = dict.fromkeys(itertools.chain.from_iterable(flows))
    index = {station: place for place, station in enumerate(stations)}
    return Sankey(
        caption=words("impact.sankey"),
        unit=per_unit(footprint),
        nodes=tuple(_label(footprint, station) for station in stations),
        flows=tuple(
            (index[start], index[end], in_result_unit(footprint, kg))
            for (start, end), kg in flows.items()
        ),
    )


def _flows(footprint: Footprint) -> dict[tuple[_Station, _Station], float]:
    """The kgCO2e between stations. In a loop, a process hands all it has to those further on."""
    chain = supply_chain(footprint)
    by_process = len(chain) <= _MOST_PROCESSES
    flows: dict[tuple[_Station, _Station], float] = collections.defaultdict(float)
    held: dict[_Station, float] = collections.defaultdict(float)
    for part in footprint.lines:
        if part.value <= 0:
            continue
        if by_process and not after_gate(part.stage):
            station = _Station("process", part.process)
        else:
            station = _Station("stage", part.stage)
        flows[_Station("category", part.line.category), station] += part.value
        held[station] += part.value
    if by_process:
        for process in graphlib.TopologicalSorter(chain).static_order():
            station = _Station("process", process)
            takers = _takers(footprint, chain, process)
            if takers and station in held:
                whole = held.pop(station)
                for taker, share in takers.items():
                    flows[station, _Station("process", taker)] += whole * share
                    held[_Station("process", taker)] += whole * share
    for station, kg in held.items():
        flows[station, _PRODUCT] = kg
    return flows


def _takers(footprint: Footprint, chain: dict[str, list[str]], process: str) -> dict[str, float]:
    """The processes further on that this one supplies, each with its share."""
    taken: dict[str, float] = collections.defaultdict(float)
    for transfer in footprint.transfers:
        is_forward = transfer.supplier == process and process in chain[transfer.process]
        if is_forward and transfer.value > 0 and not after_gate(transfer.link.stage):
            taken[transfer.process] += transfer.value
    return {taker: value / sum(taken.values()) for taker, value in taken.items()}


def _label(footprint: Footprint, station: _Station) -> Phrase:
    if station.kind == "category":
        return category_label(station.name)
    if station.kind == "stage":
        return stage_label(station.name)
    return station.name or footprint.product
