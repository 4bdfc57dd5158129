"""The sweeps of the solver and of Monte Carlo, against a dense solve."""

import numpy as np
import pytest

from cfp.builtin.analysis.formula import NodeGroup
from cfp.builtin.analysis.loops import SampledLoop
from cfp.engine.solver import EndlessLoopError, Solver


def shares_matrix(seed, size, density, radius):
    rng = np.random.default_rng(seed)
    shares = rng.random((size, size)) * (rng.random((size, size)) < density)
    shares[0, 0] += 0.1
    return shares * radius / np.abs(np.linalg.eigvals(shares)).max()


def suppliers_of(shares):
    return [[(int(to), float(row[to])) for to in row.nonzero()[0]] for row in shares]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize(("size", "density"), [(1, 1), (12, 0.1), (40, 0.04), (40, 0.5)])
def test_weights_and_burdens(seed, size, density):
    shares = shares_matrix(seed, size, density, 0.9)
    shares[:, size // 2] *= -1
    inverse, own = np.linalg.inv(np.eye(size) - shares), np.arange(1.0, size + 1)
    solver = Solver(suppliers_of(shares))
    assert solver.burdens(own.tolist()) == pytest.approx(inverse @ own)
    for start in range(size):
        weights = solver.weights(start)
        assert [weights.get(node, 0) for node in range(size)] == pytest.approx(inverse[start])


@pytest.mark.parametrize("seed", range(5))
def test_a_loop_converges_exactly_below_a_spectral_radius_of_one(seed):
    unit = shares_matrix(seed, 30, 0.4, 1)
    with pytest.raises(EndlessLoopError):
        Solver(suppliers_of(unit * 1.01))
    solver = Solver(suppliers_of(unit * 0.5))
    (nodes,) = solver.components
    edges = [(int(consumer), int(supplier)) for consumer, supplier in np.argwhere(unit)]
    radii = np.array([0.5, 0.99, 1.01, 3, 50])
    loop = SampledLoop(NodeGroup(nodes, solver.cuts(0)), edges)
    with np.errstate(all="ignore"):
        echoes = loop.echoes({0: np.ones(len(radii))}, np.outer(unit[unit > 0], radii))
    assert all((np.isnan(echo) == (radii > 1)).all() for echo in echoes.values())


@pytest.mark.parametrize("listing", ["forwards", "backwards", "shuffled"])
def test_a_long_plant_with_one_return_flow_has_one_cut(listing):
    size = 600
    node = {
        "forwards": list(range(size)),
        "backwards": list(reversed(range(size))),
        "shuffled": [0, *np.random.default_rng(0).permutation(range(1, size)).tolist()],
    }[listing]
    suppliers = [[] for _ in node]
    for step in range(size - 1):
        suppliers[node[step]] += [(node[min(step + 30, size - 1)], 0.1), (node[step + 1], 0.8)]
    suppliers[node[-1]].append((node[1], 0.05))
    solver = Solver(suppliers)
    assert [cut for i in range(len(solver.components)) for cut in solver.cuts(i)] == [node[1]]


def test_a_tangled_loop_is_iterated_to_the_same_answer():
    unit = shares_matrix(0, 150, 0.05, 1)
    solver = Solver(suppliers_of(unit * 0.5))
    index, nodes = max(enumerate(solver.components), key=lambda found: len(found[1]))
    cuts, inside = solver.cuts(index), unit[np.ix_(nodes, nodes)]
    edges = [(nodes[consumer], nodes[supplier]) for consumer, supplier in np.argwhere(inside)]
    radii, loop = np.array([0.5, 0.999, 1.01, 50]), SampledLoop(NodeGroup(nodes, cuts), edges)
    with np.errstate(all="ignore"):
        echoes = loop.echoes({nodes[0]: np.ones(4)}, np.outer(inside[inside > 0], radii))
    assert len(cuts) > 48
    assert np.isnan([echo[2:] for echo in echoes.values()]).all()
    for column, radius in enumerate(radii[:2]):
        weights = np.linalg.inv(np.eye(len(nodes)) - inside * radius)[0]
        returned = dict(zip(nodes, weights @ np.tril(inside * radius), strict=True))
        assert [echoes[cut][column] for cut in cuts] == pytest.approx([returned[c] for c in cuts])


@pytest.mark.parametrize("seed", range(5))
def test_feedback_is_the_consumers_weight_in_its_suppliers_burden(seed):
    shares = shares_matrix(seed, 30, 0.1, 0.9)
    inverse, solver = np.linalg.inv(np.eye(30) - shares), Solver(suppliers_of(shares))
    index, nodes = max(enumerate(solver.components), key=lambda found: len(found[1]))
    edges = [(a, b) for a in nodes for b in nodes if shares[a, b]]
    assert solver.feedback(index, edges) == pytest.approx([inverse[b, a] for a, b in edges])
