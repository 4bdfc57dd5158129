"""Two periods, designs or products side by side (ISO 14067 annex B)."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

import attrs

from cfp.base.problems import Finding, Place
from cfp.base.translations import words
from cfp.builtin.analysis.change_split import split_change
from cfp.builtin.analysis.changes import keyed_changes, largest_first, stage_changes
from cfp.builtin.analysis.comparability import conditions
from cfp.builtin.analysis.comparison_result import Comparison, PairedDraws
from cfp.builtin.analysis.distribution import Distribution
from cfp.builtin.analysis.formula import Formula
from cfp.builtin.analysis.sampling import Progress, sample
from cfp.builtin.analysis.shared_inputs import paired_inputs
from cfp.engine.declared_unit import choose
from cfp.engine.footprints import Footprints
from cfp.engine.review import finish
from cfp.engine.system import System, prepare
from cfp.model.footprint import Contribution, Footprint, Part, Transfer
from cfp.model.shares import Share
from cfp.model.study import Study
from cfp.units.conversion import measure
from cfp.units.quantity import GasQuantity, Quantity

_Valued = TypeVar("_Valued", Transfer, Part, Share, GasQuantity)

_TIE = 1e-7
"""Totals that differ by less than this share of their lines are equal, but for rounding."""


def assess_change(
    studies: tuple[Study, Study],
    products: tuple[str | None, str | None],
    draws: int,
    seed: int,
    progress: Progress | None,
) -> Comparison:
    first = prepare(studies[0])
    systems = first, first if studies[1] is studies[0] else prepare(studies[1])
    a, b = (Footprints(system).one(name) for system, name in zip(systems, products, strict=True))
    before, after = _on_one_unit(a, b)
    formulas = [
        Formula(system, attrs.evolve(choose(system, f.product), flow=f.reference_flow), inputs)
        for system, f, inputs in zip(systems, (before, after), paired_inputs(*systems), strict=True)
    ]
    differences = sample(formulas, lambda old, new: new - old, draws, seed, progress)
    distribution = Distribution(differences, Place(after.study.file))
    changes = keyed_changes(before.lines, after.lines)
    lines = largest_first(changes.values())
    return Comparison(
        before=before,
        after=after,
        conditions=conditions(before, after),
        stages=stage_changes(before, after, lines),
        lines=lines,
        split=split_change(before, after, changes, studies),
        uncertainty=_paired(distribution, int(draws), int(seed), _TIE * before.gross),
        findings=_findings(systems[0], before, after),
    )


def _on_one_unit(before: Footprint, after: Footprint) -> tuple[Footprint, Footprint]:
    """Per the first one's declared unit, or else the second's."""
    if converted := _per(after, before.declared_unit):
        return before, converted
    if converted := _per(before, after.declared_unit):
        return converted, after
    at = after.output.at.in_column("unit_mass")
    units = {"before": str(before.declared_unit), "after": str(after.declared_unit)}
    raise words.refusal("comparison.no_common_unit", at, **units)


def _per(footprint: Footprint, unit: Quantity) -> Footprint | None:
    flow = measure(unit, footprint.output.unit, footprint.output.bridges())
    if flow is None:
        return None
    ratio = flow / footprint.reference_flow
    restated = attrs.evolve(footprint, declared_unit=unit, reference_flow=flow)
    return restated if ratio == 1 else _times(restated, ratio)


def _times(footprint: Footprint, ratio: float) -> Footprint:
    def values(parts: Mapping[str, float]) -> dict[str, float]:
        return {key: value * ratio for key, value in parts.items()}

    def lines(parts: Sequence[Contribution]) -> tuple[Contribution, ...]:
        return tuple(attrs.evolve(c, share=c.share * ratio, value=c.value * ratio) for c in parts)

    def scaled(item: _Valued) -> _Valued:
        return attrs.evolve(item, value=item.value * ratio)

    return attrs.evolve(
        footprint,
        total=footprint.total * ratio,
        stages=values(footprint.stages),
        processes=values(footprint.processes),
        gases=values(footprint.gases),
        origins=values(footprint.origins),
        separate=values(footprint.separate),
        lines=lines(footprint.lines),
        set_aside=lines(footprint.set_aside),
        shares=tuple(map(scaled, footprint.shares)),
        transfers=tuple(map(scaled, footprint.transfers)),
        excluded=tuple(
            attrs.evolve(row, estimate=row.estimate and scaled(row.estimate))
            for row in footprint.excluded
        ),
        breakdowns=tuple(
            attrs.evolve(view, parts=tuple(map(scaled, view.parts)))
            for view in footprint.breakdowns
        ),
    )


def _paired(distribution: Distribution, draws: int, seed: int, tie: float) -> PairedDraws:
    mean, sd = distribution.moments()
    lower, higher = distribution.shares_around(0.0, tie)
    return PairedDraws(
        draws=draws,
        seed=seed,
        probability_lower=lower,
        probability_higher=higher,
        mean=mean,
        sd=sd,
        p2_5=distribution.quantile(0.025),
        p50=distribution.quantile(0.5),
        p97_5=distribution.quantile(0.975),
        unsolved=distribution.unsolved,
    )


def _findings(system: System, before: Footprint, after: Footprint) -> tuple[Finding, ...]:
    findings: list[Finding] = []
    for answer in system.plugin.every("cfp_compare", object, before=before, after=after):
        if not isinstance(answer, Sequence) or not all(isinstance(f, Finding) for f in answer):
            raise system.plugin.wrong_answer("cfp_compare", repr(answer)[:80])
        findings.extend(answer)
    return finish(findings, {rule.id: rule.clause for rule in system.study.standard.rules})
