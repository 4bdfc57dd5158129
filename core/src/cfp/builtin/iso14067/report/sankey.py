"""How emissions pass from their sources through the plant's processes to the product."""

import collections
import graphlib
from typing import TypeAlias

from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import category_label, in_result_unit, per_unit
from cfp.builtin.iso14067.report.process_order import supply_chain
from cfp.model.document import Sankey
from cfp.model.footprint import Footprint
from cfp.model.stages import after_gate, stage_label

_MOST_PROCESSES = 12
"""With more, the stages are shown in their place."""

_Node: TypeAlias = tuple[str, str]
_PRODUCT: _Node = ("product", "")


def sankey(footprint: Footprint) -> Sankey:
    """Credits are left out. Within a loop, a process hands all it has to those further on."""
    chain = supply_chain(footprint)
    by_process = len(chain) <= _MOST_PROCESSES
    flows: dict[tuple[_Node, _Node], float] = collections.defaultdict(float)
    held: dict[_Node, float] = collections.defaultdict(float)
    for part in footprint.lines:
        if part.value > 0:
            in_plant = by_process and not after_gate(part.stage)
            node = ("process", part.process) if in_plant else ("stage", part.stage)
            flows[("category", part.line.category), node] += part.value
            held[node] += part.value
    for process in graphlib.TopologicalSorter(chain).static_order() if by_process else ():
        takers = _takers(footprint, chain, process)
        if takers and ("process", process) in held:
            whole = held.pop(("process", process))
            for taker, share in takers.items():
                flows[("process", process), ("process", taker)] += whole * share
                held["process", taker] += whole * share
    flows.update({(node, _PRODUCT): value for node, value in held.items()})
    nodes = {node: index for index, node in enumerate(dict.fromkeys(n for f in flows for n in f))}
    return Sankey(
        caption=words("impact.sankey"),
        unit=per_unit(footprint),
        nodes=tuple(_label(footprint, *node) for node in nodes),
        flows=tuple(
            (nodes[a], nodes[b], in_result_unit(footprint, kg)) for (a, b), kg in flows.items()
        ),
    )


def _takers(footprint: Footprint, chain: dict[str, list[str]], process: str) -> dict[str, float]:
    taken: dict[str, float] = collections.defaultdict(float)
    for transfer in footprint.transfers:
        is_forward = transfer.supplier == process and process in chain[transfer.process]
        if is_forward and transfer.value > 0 and not after_gate(transfer.link.stage):
            taken[transfer.process] += transfer.value
    return {taker: value / sum(taken.values()) for taker, value in taken.items()}


def _label(footprint: Footprint, kind: str, name: str) -> Phrase:
    if kind == "category":
        return category_label(name)
    return stage_label(name) if kind == "stage" else name or footprint.product
