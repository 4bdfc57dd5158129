"""The order in which the plant's processes supply each other."""

import collections
import graphlib

from cfp.model.footprint import Footprint


def upstream_first(footprint: Footprint) -> list[str]:
    """Every process after those that supply it. Those with no link come first."""
    order = list(graphlib.TopologicalSorter(supply_chain(footprint)).static_order())
    linked = set(order)
    return [*(process for process in footprint.processes if process not in linked), *order]


def supply_chain(footprint: Footprint) -> dict[str, list[str]]:
    """Each process with those that supply it, without the links that would close a loop."""
    suppliers: dict[str, dict[str, None]] = collections.defaultdict(dict)
    for transfer in sorted(footprint.transfers, key=lambda transfer: -transfer.value):
        suppliers[transfer.process][transfer.supplier] = None
    last = footprint.study.outputs_of(footprint.output.process)[0].process
    chain: dict[str, list[str]] = {last: []}
    # A depth-first walk from the last process. It keeps its own stack, as a chain may be very long.
    path = {last: iter(suppliers[last])}
    while path:
        process = next(reversed(path))
        supplier = next(path[process], None)
        if supplier is None:
            del path[process]
        elif supplier not in path:
            chain[process].append(supplier)
            if supplier not in chain:
                chain[supplier] = []
                path[supplier] = iter(suppliers[supplier])
    return chain
