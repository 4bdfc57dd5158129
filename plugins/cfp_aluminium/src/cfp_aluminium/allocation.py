"""Clause 7.3: physical allocation, unless prices differ more than fivefold."""

from collections.abc import Iterator, Sequence

from cfp.sector import Allocation, Finding, Output, percent
from cfp_aluminium.defaults import words
from cfp_aluminium.tables import SmelterOutput

_RULE = "allocation.method"
_PRICE_RATIO = 5.0
# A co-product of 1 % of the mass or less may be given no share. Exactly 1 % must pass.
_MINOR_SHARE = 0.01 + 1e-12


def refine_allocation(allocation: Allocation, outputs: Sequence[Output]) -> Allocation:
    """The core's allocation, with no share for the minor co-products that the user has marked."""
    masses = {output.product: output.amount_in("kg") or 0.0 for output in outputs}
    are_all_weighed = all(masses.values())
    whole_kg = sum(masses.values())
    minor = {product for product, kg in masses.items() if kg <= whole_kg * _MINOR_SHARE}
    exempt = set()
    for output in outputs:
        if isinstance(output, SmelterOutput) and output.no_share:
            if not are_all_weighed or output.product not in minor:
                at = output.at.in_column("no_share")
                raise words.refusal("checks.not_minor", at, name=output.product)
            exempt.add(output.product)
    allocation = allocation.without(exempt)
    findings = []
    for product, share in allocation.shares.items():
        if are_all_weighed and not share and product not in minor:
            of_mass = percent(masses[product] / whole_kg)
            findings.append(
                words.finding(_RULE, "warning", "checks.no_share", name=product, share=of_mass)
            )
    sharing = [output for output in outputs if output.product not in exempt]
    return allocation.noting(*findings, *_price_findings(allocation, sharing, masses))


def _price_findings(
    allocation: Allocation, outputs: Sequence[Output], masses: dict[str, float]
) -> Iterator[Finding]:
    """Whether the products' prices per kg bear out the method that was chosen."""
    prices = [
        output.price * output.amount / masses[output.product]
        for output in outputs
        if output.price is not None and masses[output.product]
    ]
    are_all_priced = len(prices) == len(outputs)
    are_far_apart = are_all_priced and max(prices) > min(prices) * _PRICE_RATIO * (1 + 1e-12)
    process = allocation.process
    if allocation.method == "economic" and are_all_priced and not are_far_apart:
        yield words.finding(_RULE, "warning", "checks.close_prices", process=process)
    elif allocation.method == "economic":
        yield words.finding(_RULE, "note", "checks.mean_prices", process=process)
    elif are_far_apart:
        yield words.finding(_RULE, "note", "checks.far_prices", process=process)
