"""Every product's footprint, and whether what is allocated adds up to the plant's total."""

import math
from collections.abc import Callable, Hashable, Iterable

from cfp.base.problems import Finding
from cfp.base.text import render
from cfp.builtin.calc_and_check.plant_result import PlantResult, ProductResult
from cfp.engine.declared_unit import Reference
from cfp.engine.product_totals import Briefs
from cfp.engine.system import System
from cfp.model.footprint import Footprint, Review

_ROUNDING = 1e-8


def assess_plant(system: System, progress: Callable[[int], object] | None = None) -> PlantResult:
    network, briefs, errors = system.network, Briefs(system), _Errors(system)
    products = []
    for wanted in briefs.footprints.references():
        footprint = briefs.of(wanted)
        leaving = 0.0 if footprint.is_estimate else network.leaving(wanted.product)
        products.append(
            ProductResult(
                output=footprint.output,
                declared_unit=footprint.declared_unit,
                total=footprint.total,
                stages=footprint.stages,
                leaving=leaving,
                carried=footprint.total * leaving / wanted.flow + 0.0,
                errors=errors.count(wanted, footprint),
            )
        )
        if progress:
            progress(len(products))
    lines = list(briefs.emitted())
    emitted, carried = math.fsum(lines), math.fsum(product.carried for product in products)
    return PlantResult(
        study=system.study,
        stages=system.stages,
        products=tuple(products),
        emitted=emitted,
        carried=carried,
        balanced=abs(emitted - carried) <= _ROUNDING * math.fsum(map(abs, lines)),
    )


class _Errors:
    """Each distinct error on a row is a bit, so that one sweep hands it to all who draw on it."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._bits: dict[Hashable, int] = {}
        self._general = self._as_bits(system.findings)
        own = [self._as_bits(node.findings) for node in system.network.nodes]
        self._reached = system.solver.gathered(own)

    def count(self, wanted: Reference, footprint: Footprint) -> int:
        bits = self._general
        for root, _, _ in self._system.roots(wanted.product, wanted.flow):
            bits |= self._reached[root]
        plugin = self._system.plugin
        reviews = plugin.every("cfp_check", Review, footprint=footprint, errors_only=True)
        found = {key for review in reviews for key in _keys(review.findings)}
        new = [key for key in found if key not in self._bits or not bits >> self._bits[key] & 1]
        return bits.bit_count() + len(new)

    def _as_bits(self, findings: Iterable[Finding]) -> int:
        return sum(1 << self._bits.setdefault(key, len(self._bits)) for key in _keys(findings))


def _keys(findings: Iterable[Finding]) -> set[Hashable]:
    return {(f.rule, render(f.message, "en")) for f in findings if f.level == "error"}
