"""The spread of a footprint, and the inputs that it comes from."""

import heapq
import math

from cfp.base.problems import Place
from cfp.builtin.analysis.distribution import Distribution
from cfp.builtin.analysis.formula import Formula
from cfp.builtin.analysis.inputs import UncertainInput, distinct_names
from cfp.builtin.analysis.sampling import Progress, sample
from cfp.model.analysis import Driver, Uncertainty

_MOST_DRIVERS = 50


def assess_uncertainty(
    formula: Formula, draws: int, seed: int, progress: Progress | None
) -> Uncertainty:
    """The work of `cfp.uncertainty`."""
    shares = _variance_shares(formula)
    totals = sample([formula], lambda total: total, draws, seed, progress)
    distribution = Distribution(totals, Place(formula.system.study.file))
    mean, sd = distribution.moments()
    edges, counts = distribution.histogram()
    on_defaults = math.fsum(share for varied, share in shares.items() if not varied.spread.stated)
    return Uncertainty(
        draws=int(draws),
        seed=int(seed),
        mean=mean,
        sd=sd,
        p2_5=distribution.quantile(0.025),
        p50=distribution.quantile(0.5),
        p97_5=distribution.quantile(0.975),
        drivers=_largest_drivers(shares),
        default_share=min(1.0, on_defaults),
        edges=edges,
        counts=counts,
        unsolved=distribution.unsolved,
    )


def _largest_drivers(shares: dict[UncertainInput, float]) -> tuple[Driver, ...]:
    largest = heapq.nlargest(_MOST_DRIVERS, shares, key=shares.__getitem__)
    return tuple(
        Driver(
            name=name,
            kind=varied.kind,
            at=varied.at,
            share=shares[varied],
            stated=varied.spread.stated,
        )
        for varied, name in distinct_names(largest).items()
    )


def _variance_shares(formula: Formula) -> dict[UncertainInput, float]:
    """Each input's share of the first-order variance. It has no sampling noise."""
    effects = {varied: slope * varied.spread.sd for varied, slope in formula.slopes.items()}
    whole = math.hypot(*effects.values())
    return {varied: (effect / whole) ** 2 for varied, effect in effects.items() if effect}
