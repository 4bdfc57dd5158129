"""ISO 14067 annex B: when two footprints may be compared."""

from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.model.choices import method_label
from cfp.model.footprint import Footprint, omitted_stages
from cfp.model.period import Period
from cfp.model.stages import iso_stage, stage_label
from cfp.plugins.entry_points import CORE_ID

Outcome: TypeAlias = Literal["met", "failed", "open"]
_Verdict = tuple[Outcome, Phrase, Phrase]

_PRIMARY_GAP = 0.2
"""Without a rating, data count as equivalent where their primary shares are this close."""
_LENGTH_GAP = 31
"""Periods whose lengths differ by more days may hold different seasons."""


@attrs.frozen(kw_only=True)
class Condition:
    """One of ISO 14067 annex B's conditions, with what each study says on it."""

    key: str
    title: Phrase
    outcome: Outcome
    """`open` where the studies do not settle it, and a person must."""
    before: Phrase
    after: Phrase


def conditions(a: Footprint, b: Footprint) -> tuple[Condition, ...]:
    verdicts = {
        "category": _category(a, b),
        "unit": _unit(a, b),
        "period": _period(a, b),
        "boundary": _same(a, b, lambda f: _listed([stage_label(stage) for stage in f.stages])),
        "life_cycle": _life_cycle(a, b),
        "cut_off": _same(a, b, _cut_off),
        "quality": _quality(a, b),
        "use": _assumptions(a, b, "use", "use_profile"),
        "end_of_life": _assumptions(a, b, "end_of_life", "end_of_life_scenario"),
        "electricity": _electricity(a, b),
        "land_use": _same(a, b, _land_use, otherwise="open"),
        "allocation": _allocation(a, b),
        "gwp": _gwp(a, b),
    }
    return tuple(
        Condition(key=key, title=words(f"comparison.{key}"), outcome=outcome, before=x, after=y)
        for key, (outcome, x, y) in verdicts.items()
    )


def _same(
    a: Footprint, b: Footprint, told: Callable[[Footprint], Phrase], otherwise: Outcome = "failed"
) -> _Verdict:
    before, after = told(a), told(b)
    return "met" if name_key(str(before)) == name_key(str(after)) else otherwise, before, after


def _listed(items: Sequence[Phrase]) -> Phrase:
    return words("comparison.list", items=items) if items else words("comparison.none")


def _category(a: Footprint, b: Footprint) -> _Verdict:
    def rules(footprint: Footprint) -> Phrase:
        study = footprint.study
        return joined(study.standard.title, study.settings.category_rules, between=" · ")

    outcome, before, after = _same(a, b, rules)
    # A sector standard or category rules name a category; ISO 14067 alone does not.
    unnamed = a.study.standard.id == CORE_ID and not a.study.settings.category_rules
    if outcome == "met" and unnamed and name_key(a.product) != name_key(b.product):
        return "open", a.product, b.product
    return outcome, before, after


def _unit(a: Footprint, b: Footprint) -> _Verdict:
    """Declared units that do not convert were refused before this."""
    functions = [footprint.study.settings.functional_unit for footprint in (a, b)]
    return _same(
        a,
        b,
        lambda f: joined(str(f.declared_unit), f.study.settings.functional_unit, between=" · "),
        otherwise="failed" if all(functions) else "open",
    )


def _period(a: Footprint, b: Footprint) -> _Verdict:
    """ISO 14067 6.4.7 tracks separate periods. One and the same period compares two designs."""
    first, second = a.study.settings.period, b.study.settings.period
    before, after = (str(p) if p else words("comparison.not_stated") for p in (first, second))
    if first is None or second is None:
        return "open", before, after
    if first != second and shared_days(first, second):
        return "failed", before, after
    return "met" if abs(first.days - second.days) <= _LENGTH_GAP else "open", before, after


def shared_days(first: Period, second: Period) -> int:
    return max(0, (min(first.end, second.end) - max(first.start, second.start)).days + 1)


def _life_cycle(a: Footprint, b: Footprint) -> _Verdict:
    def omitted(footprint: Footprint) -> Phrase:
        return _listed([] if footprint.is_whole_life else omitted_stages(footprint))

    outcome, before, after = _same(a, b, omitted)
    return "open" if outcome == "met" and not a.is_whole_life else outcome, before, after


def _cut_off(footprint: Footprint) -> Phrase:
    limits = footprint.boundary.cut_off
    told = words("comparison.limits", single=percent(limits.single), total=percent(limits.total))
    broken = any(f.rule in ("cutoff.single", "cutoff.total") for f in footprint.findings)
    return words("comparison.exceeded", limits=told) if broken else told


def _quality(a: Footprint, b: Footprint) -> _Verdict:
    if a.quality and b.quality and a.quality.scale == b.quality.scale:
        return _same(a, b, lambda f: f.quality.grade if f.quality else "")
    before, after = (words("comparison.primary", share=percent(f.primary_share)) for f in (a, b))
    close = abs(a.primary_share - b.primary_share) <= _PRIMARY_GAP
    return "met" if close else "failed", before, after


def _assumptions(a: Footprint, b: Footprint, stage: str, key: str) -> _Verdict:
    def told(footprint: Footprint) -> Phrase:
        if stage not in map(iso_stage, footprint.stages):
            return words("comparison.not_covered")
        return getattr(footprint.study.settings, key) or words("comparison.not_stated")

    outcome, before, after = _same(a, b, told)
    unstated = words("comparison.not_stated") in (before, after)
    covered = all(stage in map(iso_stage, footprint.stages) for footprint in (a, b))
    return "open" if covered and unstated else outcome, before, after


def _electricity(a: Footprint, b: Footprint) -> _Verdict:
    def scope(footprint: Footprint) -> Phrase:
        whole = all(part.line.factor.life_cycle for part in footprint.lines)
        return words("comparison.life_cycle_factors" if whole else "comparison.generation_only")

    def told(footprint: Footprint) -> Phrase:
        if not any(part.line.contract for part in footprint.lines):
            return scope(footprint)
        return words("comparison.with_contracts", scope=scope(footprint))

    # Buying under a contract may be the very change that is studied, so it only needs a look.
    return _same(a, b, told, otherwise="open" if scope(a) == scope(b) else "failed")


def _land_use(footprint: Footprint) -> Phrase:
    assessed = any(part.line.origin in ("dluc", "land_use") for part in footprint.lines)
    return words("comparison.included" if assessed else "comparison.not_quantified")


def _allocation(a: Footprint, b: Footprint) -> _Verdict:
    def told(footprint: Footprint) -> Phrase:
        methods = sorted({allocation.method for allocation in footprint.allocations})
        return _listed([method_label(m) for m in methods])

    outcome, before, after = _same(a, b, told)
    if not (a.allocations and b.allocations):
        return "met", before, after
    first = {name_key(allocation.process): allocation.method for allocation in a.allocations}
    swapped = any(first.get(name_key(x.process), x.method) != x.method for x in b.allocations)
    return "failed" if swapped else outcome, before, after


def _gwp(a: Footprint, b: Footprint) -> _Verdict:
    before, after = a.characterization.gwp100, b.characterization.gwp100
    return "met" if before == after else "failed", before.name, after.name
