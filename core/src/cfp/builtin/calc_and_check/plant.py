"""Every product's footprint, and whether what is allocated adds up to the plant's total."""

import math
from collections.abc import Callable, Hashable, Iterable

from cfp.base.problems import Finding
from cfp.base.text import render
from cfp.builtin.calc_and_check.plant_result import PlantProduct, PlantResult
from cfp.engine.declared_unit import Reference
from cfp.engine.product_totals import ProductTotals
from cfp.engine.system import System
from cfp.model.footprint import Footprint
from cfp.model.review import Review

_ROUNDING = 1e-8


def assess_plant(system: System, progress: Callable[[int], object] | None = None) -> PlantResult:
    """Every product in brief, from one solve. `progress` is told how many are done."""
    network = system.network
    briefs = ProductTotals(system)
    errors = _ErrorCounter(system)
    products = []
    for wanted in briefs.footprints.references():
        footprint = briefs.of(wanted)
        leaving = 0.0 if footprint.is_estimate else network.leaving(wanted.product)
        products.append(
            PlantProduct(
                output=footprint.output,
                declared_unit=footprint.declared_unit,
                total=footprint.total,
                stages=footprint.stages,
                leaving=leaving,
                # Adding 0.0 turns -0.0 into 0.0.
                carried=footprint.total * leaving / wanted.flow + 0.0,
                errors=errors.count(wanted, footprint),
            )
        )
        if progress:
            progress(len(products))
    lines = list(briefs.emitted())
    emitted = math.fsum(lines)
    carried = math.fsum(product.carried for product in products)
    return PlantResult(
        study=system.study,
        stages=system.stages,
        products=tuple(products),
        emitted=emitted,
        carried=carried,
        balanced=abs(emitted - carried) <= _ROUNDING * math.fsum(map(abs, lines)),
    )


class _ErrorCounter:
    """Each distinct error on a row is a bit, so that one sweep hands it to all who draw on it."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._positions: dict[Hashable, int] = {}
        self._general = self._as_bits(system.findings)
        of_nodes = [self._as_bits(node.findings) for node in system.network.nodes]
        self._reached = system.solver.gathered(of_nodes)

    def count(self, wanted: Reference, footprint: Footprint) -> int:
        """The distinct errors on the rows that the product draws on, and on its result."""
        bits = self._general
        for root in self._system.roots(wanted.product, wanted.flow):
            bits |= self._reached[root.node]
        plugin = self._system.plugin
        of_result: set[Hashable] = set()
        for review in plugin.every("cfp_check", Review, footprint=footprint, errors_only=True):
            if review.findings:
                of_result |= _error_keys(review.findings)
        further = [key for key in of_result if not self._is_among(key, bits)]
        return bits.bit_count() + len(further)

    def _as_bits(self, findings: Iterable[Finding]) -> int:
        bits = 0
        for key in _error_keys(findings):
            bits |= 1 << self._positions.setdefault(key, len(self._positions))
        return bits

    def _is_among(self, key: Hashable, bits: int) -> bool:
        return key in self._positions and bool(bits >> self._positions[key] & 1)


def _error_keys(findings: Iterable[Finding]) -> set[Hashable]:
    """Errors with one rule and message count once, however many rows have them."""
    errors = (finding for finding in findings if finding.level == "error")
    return {(error.rule, render(error.message, "en")) for error in errors}
