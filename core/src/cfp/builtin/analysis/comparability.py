"""ISO 14067 annex B: when two footprints may be compared."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from cfp.base.figures import percent
from cfp.base.frozen import frozen
from cfp.base.names import name_key
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.model.choices import method_label
from cfp.model.footprint import Footprint, omitted_stages
from cfp.model.period import Period
from cfp.model.stages import iso_stage, stage_label
from cfp.plugins.entry_points import CORE_ID

Outcome: TypeAlias = Literal["met", "failed", "open"]


_PRIMARY_GAP = 0.2
"""Without a rating, data count as equivalent where their primary shares are this close."""
_LENGTH_GAP = 31
"""Periods whose lengths differ by more days may hold different seasons."""


@frozen(kw_only=True)
class Condition:
    """One of ISO 14067 annex B's conditions, with what each study says on it.

    `Comparison.conditions` lists them. Two footprints may be compared only if none fails.

    Attributes:
        key: A name that is the same in every language, such as `boundary`, `period` or `gwp`.
        title: The condition in a reader's words.
        outcome: `met`, `failed`, or `open` where the studies do not decide it and a person must.
        before: What the first study says on it.
        after: What the second study says on it.
    """

    key: str
    title: Phrase
    outcome: Outcome
    before: Phrase
    after: Phrase


class _ConditionVerdict(NamedTuple):
    outcome: Outcome
    before: Phrase
    after: Phrase

    def with_outcome(self, outcome: Outcome) -> "_ConditionVerdict":
        return self._replace(outcome=outcome)


def conditions(before: Footprint, after: Footprint) -> tuple[Condition, ...]:
    """Judge each condition, in the order in which pages list them."""
    verdicts = {
        "category": _category(before, after),
        "unit": _unit(before, after),
        "period": _period(before, after),
        "boundary": _require_same(before, after, _describe_stages),
        "life_cycle": _life_cycle(before, after),
        "cut_off": _require_same(before, after, _describe_cut_off),
        "quality": _quality(before, after),
        "use": _assumptions(before, after, stage="use", setting="use_profile"),
        "end_of_life": _assumptions(
            before, after, stage="end_of_life", setting="end_of_life_scenario"
        ),
        "electricity": _electricity(before, after),
        "land_use": _require_same(before, after, _describe_land_use, otherwise="open"),
        "allocation": _allocation(before, after),
        "gwp": _gwp(before, after),
    }
    return tuple(
        Condition(
            key=key,
            title=words(f"comparison.{key}"),
            outcome=verdict.outcome,
            before=verdict.before,
            after=verdict.after,
        )
        for key, verdict in verdicts.items()
    )


def shared_days(first: Period, second: Period) -> int:
    """How many days lie in both periods."""
    return max(0, (min(first.end, second.end) - max(first.start, second.start)).days + 1)


def _require_same(
    before: Footprint,
    after: Footprint,
    describe: Callable[[Footprint], Phrase],
    otherwise: Outcome = "failed",
) -> _ConditionVerdict:
    """The condition is met where both footprints are described in the same words."""
    first = describe(before)
    second = describe(after)
    if name_key(str(first)) == name_key(str(second)):
        return _ConditionVerdict("met", first, second)
    return _ConditionVerdict(otherwise, first, second)


def _list_or_none(items: Sequence[Phrase]) -> Phrase:
    if not items:
        return words("comparison.none")
    return words("comparison.list", items=items)


def _category(before: Footprint, after: Footprint) -> _ConditionVerdict:
    def describe(footprint: Footprint) -> Phrase:
        study = footprint.study
        return joined(study.standard.title, study.settings.category_rules, between=" · ")

    verdict = _require_same(before, after, describe)
    # A sector standard or category rules name a category; ISO 14067 alone does not.
    is_unnamed = before.study.standard.id == CORE_ID and not before.study.settings.category_rules
    is_other_product = name_key(before.product) != name_key(after.product)
    if verdict.outcome == "met" and is_unnamed and is_other_product:
        return _ConditionVerdict("open", before.product, after.product)
    return verdict


def _unit(before: Footprint, after: Footprint) -> _ConditionVerdict:
    """Declared units that do not convert were refused before this."""

    def describe(footprint: Footprint) -> Phrase:
        function = footprint.study.settings.functional_unit
        return joined(str(footprint.declared_unit), function, between=" · ")

    if before.study.settings.functional_unit and after.study.settings.functional_unit:
        return _require_same(before, after, describe)
    return _require_same(before, after, describe, otherwise="open")


def _period(before: Footprint, after: Footprint) -> _ConditionVerdict:
    """ISO 14067 6.4.7 tracks separate periods. One and the same period compares two designs."""
    first = before.study.settings.period
    second = after.study.settings.period
    outcome = _judge_periods(first, second)
    return _ConditionVerdict(outcome, _describe_period(first), _describe_period(second))


def _judge_periods(first: Period | None, second: Period | None) -> Outcome:
    if first is None or second is None:
        return "open"
    if first != second and shared_days(first, second):
        return "failed"
    if abs(first.days - second.days) > _LENGTH_GAP:
        return "open"
    return "met"


def _describe_period(period: Period | None) -> Phrase:
    if period is None:
        return words("comparison.not_stated")
    return str(period)


def _describe_stages(footprint: Footprint) -> Phrase:
    return _list_or_none([stage_label(stage) for stage in footprint.stages])


def _life_cycle(before: Footprint, after: Footprint) -> _ConditionVerdict:
    def describe_omitted(footprint: Footprint) -> Phrase:
        if footprint.is_whole_life:
            return words("comparison.none")
        return _list_or_none(omitted_stages(footprint))

    verdict = _require_same(before, after, describe_omitted)
    # Only a person can tell whether the stages that both omit are alike for the two.
    if verdict.outcome == "met" and not before.is_whole_life:
        return verdict.with_outcome("open")
    return verdict


def _describe_cut_off(footprint: Footprint) -> Phrase:
    cut_off = footprint.boundary.cut_off
    single = percent(cut_off.single)
    limits = words("comparison.limits", single=single, total=percent(cut_off.total))
    if any(finding.rule in ("cutoff.single", "cutoff.total") for finding in footprint.findings):
        return words("comparison.exceeded", limits=limits)
    return limits


def _quality(before: Footprint, after: Footprint) -> _ConditionVerdict:
    def describe_grade(footprint: Footprint) -> Phrase:
        assert footprint.quality is not None
        return footprint.quality.grade

    if before.quality and after.quality and before.quality.scale == after.quality.scale:
        return _require_same(before, after, describe_grade)
    first = words("comparison.primary", share=percent(before.primary_share))
    second = words("comparison.primary", share=percent(after.primary_share))
    if abs(before.primary_share - after.primary_share) <= _PRIMARY_GAP:
        return _ConditionVerdict("met", first, second)
    return _ConditionVerdict("failed", first, second)


def _assumptions(
    before: Footprint, after: Footprint, *, stage: str, setting: str
) -> _ConditionVerdict:
    """Compare what the studies assume of a stage, which each states in the key `setting`."""

    def covers_stage(footprint: Footprint) -> bool:
        return stage in map(iso_stage, footprint.stages)

    def describe(footprint: Footprint) -> Phrase:
        if not covers_stage(footprint):
            return words("comparison.not_covered")
        return getattr(footprint.study.settings, setting) or words("comparison.not_stated")

    verdict = _require_same(before, after, describe)
    is_unstated = words("comparison.not_stated") in (verdict.before, verdict.after)
    if is_unstated and covers_stage(before) and covers_stage(after):
        return verdict.with_outcome("open")
    return verdict


def _electricity(before: Footprint, after: Footprint) -> _ConditionVerdict:
    def describe_scope(footprint: Footprint) -> Phrase:
        if all(part.line.factor.life_cycle for part in footprint.lines):
            return words("comparison.life_cycle_factors")
        return words("comparison.generation_only")

    def describe(footprint: Footprint) -> Phrase:
        if not any(part.line.contract for part in footprint.lines):
            return describe_scope(footprint)
        return words("comparison.with_contracts", scope=describe_scope(footprint))

    if describe_scope(before) == describe_scope(after):
        # Buying under a contract may be the very change that is studied, so it only needs a look.
        return _require_same(before, after, describe, otherwise="open")
    return _require_same(before, after, describe)


def _describe_land_use(footprint: Footprint) -> Phrase:
    if any(part.line.origin in ("dluc", "land_use") for part in footprint.lines):
        return words("comparison.included")
    return words("comparison.not_quantified")


def _allocation(before: Footprint, after: Footprint) -> _ConditionVerdict:
    def describe(footprint: Footprint) -> Phrase:
        methods = sorted({allocation.method for allocation in footprint.allocations})
        return _list_or_none([method_label(method) for method in methods])

    verdict = _require_same(before, after, describe)
    if not (before.allocations and after.allocations):
        return verdict.with_outcome("met")
    # The same methods may be used by both, but in other processes.
    methods = {name_key(allocation.process): allocation.method for allocation in before.allocations}
    for allocation in after.allocations:
        if methods.get(name_key(allocation.process), allocation.method) != allocation.method:
            return verdict.with_outcome("failed")
    return verdict


def _gwp(before: Footprint, after: Footprint) -> _ConditionVerdict:
    first = before.characterization.gwp100
    second = after.characterization.gwp100
    if first == second:
        return _ConditionVerdict("met", first.name, second.name)
    return _ConditionVerdict("failed", first.name, second.name)
