"""The derivation of a footprint's shares, for a reader to follow."""

from collections.abc import Mapping

from cfp.engine.declared_unit import Reference
from cfp.engine.network import Network
from cfp.engine.system import Root, System
from cfp.model.shares import Draw, Share


def derive_shares(
    system: System, wanted: Reference, weights: Mapping[Root, Mapping[int, float]]
) -> tuple[Share, ...]:
    """The shares from the reported product upstream, so that each follows one that it rests on.

    `weights` has the solver's weights for each of the product's roots.
    """
    network = system.network
    shares: list[Share] = []
    for root, weight_of in weights.items():
        beyond_gate = _nodes_beyond_gate(network, root)
        for node, draws in _draws_from(network, root.node, first_index=len(shares)).items():
            product = ""
            spread_over = 0.0
            if node == root.node:
                product = network.outputs[wanted.product].product
                spread_over = wanted.flow / root.scale
            elif node < len(network.outputs):
                product = network.outputs[node].product
            share = Share(
                process=network.nodes[node].process,
                product=product,
                stage=root.stage,
                at_plant=node not in beyond_gate,
                value=weight_of.get(node, 0.0) * root.scale,
                spread_over=spread_over,
                draws=tuple(draws),
                division=network.nodes[node].division,
            )
            shares.append(share)
    return tuple(shares)


def _draws_from(network: Network, root: int, *, first_index: int) -> dict[int, list[Draw]]:
    """Each node that `root` reaches, nearest first, with the draws on it.

    A draw names its taker by its index among the shares, of which `root` has `first_index`.
    """
    reached = [root]
    draws: dict[int, list[Draw]] = {root: []}
    for taker, node in enumerate(reached, first_index):
        for edge in network.nodes[node].edges:
            if edge.supplier not in draws:
                reached.append(edge.supplier)
                draws[edge.supplier] = []
            draws[edge.supplier].append(Draw(taker, edge.share, edge.link))
    return draws


def _nodes_beyond_gate(network: Network, root: Root) -> set[int]:
    """A later stage's own rows and its shared rows. What they link to is made at the plant."""
    if not root.stage:
        return set()
    shared = (edge.supplier for edge in network.nodes[root.node].edges if edge.link is None)
    return {root.node, *shared}
