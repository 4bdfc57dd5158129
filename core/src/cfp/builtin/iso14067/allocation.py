"""Dividing a process among its products (ISO 14067 6.4.6)."""

import itertools
import math
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.figures import percent
from cfp.base.problems import Finding, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.model.choices import ALLOCATION
from cfp.model.method import Allocation
from cfp.model.study import Study
from cfp.model.tables.outputs import Output
from cfp.model.tables.prices import StatedPrice
from cfp.units.registry import Unit

_SHARES_TOLERANCE = 5e-4
"""Lets 33.33 % three times pass. Shares are then scaled to add up exactly."""
_FAR_TIMES = 3.0
_FAR_POINTS = 0.05
"""cfp's own: a share is far from another when it is both so many times and so much off."""
_FAR_PRICES = 500.0
"""Bare prices that differ so much for a kg may be per kg in one row and per t in another."""
_WASTE = vocabulary.term("goods.waste_as_product")


def allocate(study: Study, outputs: Sequence[Output]) -> Allocation:
    """The shares of one process's products, by the method that they or the study name."""
    process = outputs[0].process
    method = _method_of(study, outputs)
    unit = outputs[0].unit
    if method == "amount":
        unit = _common_unit(outputs)
    weights = []
    problems = []
    for output in outputs:
        weight = _weight(output, method, unit)
        if weight is None:
            key = f"allocation.needs_{method}"
            problems.append(words.problem(key, output.at, product=output.product))
        else:
            weights.append(weight)
    if problems:
        raise StudyError(problems)
    whole = math.fsum(weights)
    if method == "share" and abs(whole - 1) > _SHARES_TOLERANCE:
        raise words.refusal(
            "allocation.shares_sum", "share", process=process, sum=percent(whole, 6)
        )
    if not whole:
        raise words.refusal("allocation.no_value", "price", process=process)
    shares = [weight / whole for weight in weights]
    return Allocation(
        process=process,
        method=method,
        shares={output.product: share for output, share in zip(outputs, shares, strict=True)},
        findings=tuple(_findings(outputs, method, shares)),
    )


def _method_of(study: Study, outputs: Sequence[Output]) -> str:
    named = {output.allocation for output in outputs if output.allocation}
    if len(named) > 1:
        raise words.refusal("allocation.two_methods", "allocation", process=outputs[0].process)
    return next(iter(named), study.settings.allocation)


def _findings(outputs: Sequence[Output], method: str, shares: list[float]) -> Iterator[Finding]:
    if method != "share" and any(output.share is not None for output in outputs):
        yield words.finding(
            "allocation.method",
            "warning",
            "allocation.shares_unused",
            process=outputs[0].process,
            method=ALLOCATION.label(method),
        )
    if method == "economic":
        doubts = _unclear_prices(outputs)
    else:
        doubts = _far_from_mass_and_value(outputs, method, shares)
    # One product's share moves every other's, so each is told of the first doubt.
    doubt = next(itertools.chain(doubts, _wastes_with_shares(outputs, shares)), None)
    if doubt:
        for output in outputs:
            yield attrs.evolve(doubt, via=output.at)


def _wastes_with_shares(outputs: Sequence[Output], shares: list[float]) -> Iterator[Finding]:
    """Waste carries no share. What has a price is a co-product, whatever its name."""
    for output, share in zip(outputs, shares, strict=True):
        if _FAR_POINTS < share < 1 and output.price is None and _WASTE.find(output.product):
            values = {"product": output.product, "share": percent(share)}
            yield words.finding(
                "allocation.method", "warning", "unusual.waste", output.at, **values
            )


def _unclear_prices(outputs: Sequence[Output]) -> Iterator[Finding]:
    """Where all rows have one unit, it cannot matter what their bare prices are per."""
    bare = [
        output for output in outputs if output.price and not isinstance(output.price, StatedPrice)
    ]
    sizes: dict[object, set[float]] = {}
    for output in outputs:
        sizes.setdefault(output.unit.dimension, set()).add(output.unit.scale)
    per_kg = []
    for output in outputs:
        if not output.price:
            continue
        kg = output.amount_in("kg")
        if kg:
            per_kg.append(output.price * output.amount / kg)
    is_spread = bool(per_kg) and max(per_kg) > min(per_kg) * _FAR_PRICES
    is_mixed = len(sizes) > 1 or len(bare) < len(outputs)
    for output in sorted(bare, key=lambda output: -output.unit.scale):
        is_multiple = output.unit.text.startswith(("万", "亿", "千", "百", "10"))
        if is_spread or len(sizes[output.unit.dimension]) > 1 or (is_multiple and is_mixed):
            yield words.finding(
                "allocation.method",
                "warning",
                "allocation.bare_price",
                output.at.in_column("price"),
                product=output.product,
                price=output.price,
                unit=output.unit.text,
            )


def _far_from_mass_and_value(
    outputs: Sequence[Output], method: str, shares: list[float]
) -> Iterator[Finding]:
    """Products whose share is far from that by each of mass and value, as far as they are known."""
    if method == "mass":
        return
    physical = _shares_by(outputs, "mass") or _shares_by(outputs, "amount")
    by_value = _shares_by(outputs, "economic")
    column = "share" if method == "share" else "amount"
    for index in sorted(range(len(outputs)), key=lambda index: -shares[index]):
        share = shares[index]
        others = [known[index] for known in (physical, by_value) if known]
        if others and (_exceeds(share, max(others)) or _exceeds(min(others), share)):
            yield words.finding(
                "allocation.method",
                "warning",
                "allocation.far",
                outputs[index].at.in_column(column),
                product=outputs[index].product,
                share=percent(share),
                mass=_percent_at(physical, index),
                value=_percent_at(by_value, index),
            )


def _percent_at(shares: list[float], index: int) -> Phrase:
    if not shares:
        return words("allocation.unknown")
    return percent(shares[index])


def _exceeds(larger: float, smaller: float) -> bool:
    return larger > smaller * _FAR_TIMES and larger - smaller > _FAR_POINTS


def _shares_by(outputs: Sequence[Output], method: str) -> list[float]:
    """The shares that another method would give. Empty where the rows do not say enough."""
    if method == "economic" and any(map(_has_unfit_price, outputs)):
        return []
    weights = [_weight(output, method, outputs[0].unit) for output in outputs]
    whole = math.fsum(weight or 0.0 for weight in weights)
    if not whole or None in weights:
        return []
    return [(weight or 0.0) / whole for weight in weights]


def _has_unfit_price(output: Output) -> bool:
    return isinstance(output.price, StatedPrice) and not output.price.fits


def _common_unit(outputs: Sequence[Output]) -> Unit:
    """One of the outputs' units that all convert to. Two such units must give the same shares."""
    shares = {}
    for unit in {output.unit.dimension: output.unit for output in outputs}.values():
        amounts = [output.amount_in(unit) or 0.0 for output in outputs]
        if all(amounts):
            whole = math.fsum(amounts)
            shares[unit] = [amount / whole for amount in amounts]
    if not shares:
        return outputs[0].unit
    (unit, first), *others = shares.items()
    if not all(all(map(math.isclose, first, other)) for _, other in others):
        raise words.refusal("allocation.two_units", "unit", units=[unit.text for unit in shares])
    return unit


def _weight(output: Output, method: str, unit: Unit) -> float | None:
    if method == "mass":
        return output.amount_in("kg")
    if method == "amount":
        return output.amount_in(unit)
    if method == "economic":
        if _has_unfit_price(output):
            at = output.at.in_column("price")
            raise words.refusal("allocation.price_per", at, unit=output.unit.text)
        if output.price is None:
            return None
        return output.price * output.amount
    return output.share
