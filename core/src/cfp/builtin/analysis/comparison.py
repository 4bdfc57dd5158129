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
from cfp.builtin.analysis.inputs import InputRegistry
from cfp.builtin.analysis.sampling import Progress, sample
from cfp.builtin.analysis.shared_inputs import paired_inputs
from cfp.engine.declared_unit import choose_product
from cfp.engine.footprints import Footprints
from cfp.engine.review import arrange_findings
from cfp.engine.system import System, prepare
from cfp.model.contributions import Contribution, Transfer
from cfp.model.footprint import Footprint
from cfp.model.review import Part
from cfp.model.shares import Share
from cfp.model.study import Study
from cfp.units.conversion import amount_in_unit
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
    """The work of `cfp.compare`."""
    old_study, new_study = studies
    old_product, new_product = products
    old_system = prepare(old_study)
    new_system = old_system if new_study is old_study else prepare(new_study)
    before, after = _on_one_unit(
        Footprints(old_system).one(old_product), Footprints(new_system).one(new_product)
    )
    old_inputs, new_inputs = paired_inputs(old_system, new_system)
    formulas = [_formula(old_system, before, old_inputs), _formula(new_system, after, new_inputs)]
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
        uncertainty=_summarize_draws(distribution, int(draws), int(seed), tie=_TIE * before.gross),
        findings=_findings(old_system, before, after),
    )


def _formula(system: System, footprint: Footprint, inputs: InputRegistry) -> Formula:
    """The formula for the footprint's own reference flow, which may have been converted."""
    wanted = attrs.evolve(choose_product(system, footprint.product), flow=footprint.reference_flow)
    return Formula(system, wanted, inputs)


def _on_one_unit(before: Footprint, after: Footprint) -> tuple[Footprint, Footprint]:
    """Both footprints per the first one's declared unit, or else per the second's."""
    if converted := _restate_per(after, before.declared_unit):
        return before, converted
    if converted := _restate_per(before, after.declared_unit):
        return converted, after
    raise words.refusal(
        "comparison.no_common_unit",
        after.output.at.in_column("unit_mass"),
        before=str(before.declared_unit),
        after=str(after.declared_unit),
    )


def _restate_per(footprint: Footprint, unit: Quantity) -> Footprint | None:
    """None where the product cannot be measured in this unit."""
    flow = amount_in_unit(unit, footprint.output.unit, footprint.output.bridges())
    if flow is None:
        return None
    ratio = flow / footprint.reference_flow
    restated = attrs.evolve(footprint, declared_unit=unit, reference_flow=flow)
    if ratio == 1:
        return restated
    return _scale_footprint(restated, ratio)


def _scale_footprint(footprint: Footprint, ratio: float) -> Footprint:
    def scale_values(parts: Mapping[str, float]) -> dict[str, float]:
        return {key: value * ratio for key, value in parts.items()}

    def scale_lines(parts: Sequence[Contribution]) -> tuple[Contribution, ...]:
        return tuple(
            attrs.evolve(part, share=part.share * ratio, value=part.value * ratio) for part in parts
        )

    def scale(item: _Valued) -> _Valued:
        return attrs.evolve(item, value=item.value * ratio)

    return attrs.evolve(
        footprint,
        total=footprint.total * ratio,
        stages=scale_values(footprint.stages),
        processes=scale_values(footprint.processes),
        gases=scale_values(footprint.gases),
        origins=scale_values(footprint.origins),
        separate=scale_values(footprint.separate),
        lines=scale_lines(footprint.lines),
        set_aside=scale_lines(footprint.set_aside),
        shares=tuple(map(scale, footprint.shares)),
        transfers=tuple(map(scale, footprint.transfers)),
        excluded=tuple(
            attrs.evolve(row, estimate=row.estimate and scale(row.estimate))
            for row in footprint.excluded
        ),
        breakdowns=tuple(
            attrs.evolve(view, parts=tuple(map(scale, view.parts))) for view in footprint.breakdowns
        ),
    )


def _summarize_draws(distribution: Distribution, draws: int, seed: int, tie: float) -> PairedDraws:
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
    """What the first study's standard makes of the change."""
    findings: list[Finding] = []
    for answer in system.plugin.every("cfp_compare", object, before=before, after=after):
        if not isinstance(answer, Sequence) or not all(
            isinstance(each, Finding) for each in answer
        ):
            raise system.plugin.wrong_answer("cfp_compare", repr(answer)[:80])
        findings.extend(answer)
    return arrange_findings(
        findings, {rule.id: rule.clause for rule in system.study.standard.rules}
    )
