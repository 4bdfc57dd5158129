"""The derivation of a footprint's shares, for a reader to follow."""

from collections.abc import Mapping

from cfp.engine.declared_unit import Reference
from cfp.engine.system import System
from cfp.model.shares import Draw, Share


def derive_shares(
    system: System, wanted: Reference, solved: Mapping[int, Mapping[int, float]]
) -> tuple[Share, ...]:
    """From the reported product upstream, so that a share follows one that it rests on.

    `solved` has the solver's weights for each of the product's roots.
    """
    network = system.network
    products = len(network.outputs)
    shares: list[Share] = []
    for root, scale, stage in system.roots(wanted.product, wanted.flow):
        weights = solved[root]
        order: list[int] = [root]
        draws: dict[int, list[Draw]] = {root: []}
        for taker, node in enumerate(order, len(shares)):
            for edge in network.nodes[node].edges:
                if edge.supplier not in draws:
                    order.append(edge.supplier)
                    draws[edge.supplier] = []
                draws[edge.supplier].append(Draw(taker, edge.share, edge.link))
        allotted = (edge.supplier for edge in network.nodes[root].edges if edge.link is None)
        # Only a product's own root is ever reached among the nodes after the gate.
        later = {root: network.outputs[wanted.product].product}
        beyond = {root, *allotted} if stage else set()
        shares += (
            Share(
                process=network.nodes[node].process,
                product=network.outputs[node].product if node < products else later.get(node, ""),
                stage=stage,
                at_plant=node not in beyond,
                value=weights.get(node, 0.0) * scale,
                spread_over=wanted.flow / scale if node == root else 0.0,
                draws=tuple(draws[node]),
                division=network.nodes[node].division,
            )
            for node in order
        )
    return tuple(shares)
