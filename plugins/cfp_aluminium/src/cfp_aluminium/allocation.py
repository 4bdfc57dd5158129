"""Clause 7.3: physical allocation, unless prices differ more than fivefold."""

from collections.abc import Iterator, Sequence

from cfp.sector import Allocation, Finding, Output, percent
from cfp_aluminium.defaults import words
from cfp_aluminium.tables import SmelterOutput

_PRICE_RATIO = 5.0
_MINOR_SHARE = 0.01 + 1e-12


def refine(allocation: Allocation, outputs: Sequence[Output]) -> Allocation:
    masses = {output.product: output.amount_in("kg") or 0.0 for output in outputs}
    is_weighed, whole = all(masses.values()), sum(masses.values())
    minor = {name for name, kg in masses.items() if kg <= whole * _MINOR_SHARE}
    exempt = [o for o in outputs if isinstance(o, SmelterOutput) and o.no_share]
    for output in exempt:
        if not is_weighed or output.product not in minor:
            at = output.at.in_column("no_share")
            raise words.refusal("checks.not_minor", at, name=output.product)
    unshared = {output.product for output in exempt}
    allocation = allocation.without(unshared)
    findings = [
        words.finding(
            "allocation.method",
            "warning",
            "checks.no_share",
            name=name,
            share=percent(masses[name] / whole),
        )
        for name, share in allocation.shares.items()
        if is_weighed and not share and name not in minor
    ]
    sharing = [output for output in outputs if output.product not in unshared]
    return allocation.noting(*findings, *_advice(allocation, sharing, masses))


def _advice(
    allocation: Allocation, outputs: Sequence[Output], masses: dict[str, float]
) -> Iterator[Finding]:
    prices = [
        output.price * output.amount / masses[output.product]
        for output in outputs
        if output.price is not None and masses[output.product]
    ]
    is_compared = len(prices) == len(outputs)
    differ = is_compared and max(prices) > min(prices) * _PRICE_RATIO * (1 + 1e-12)
    process = allocation.process
    if allocation.method == "economic" and is_compared and not differ:
        yield words.finding("allocation.method", "warning", "checks.close_prices", process=process)
    elif allocation.method == "economic":
        yield words.finding("allocation.method", "note", "checks.mean_prices", process=process)
    elif differ:
        yield words.finding("allocation.method", "note", "checks.far_prices", process=process)
