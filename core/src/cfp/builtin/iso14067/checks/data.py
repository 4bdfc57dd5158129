"""How far the result rests on proxies, old factors, spend and secondary data."""

import collections
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cfp.base.figures import percent
from cfp.base.making import copier
from cfp.base.problems import Finding, Level
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.inventory.factor_book import is_unsourced
from cfp.model.checklist import Assessment
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Line
from cfp.model.tiers import tier_share
from cfp.units.gases import CO2E

_OLD_YEARS = 10
_SIGNIFICANT = 0.1
"""From this share of the footprint on, a weakness of the data is a warning and not a note."""
_MOST_BY_SPEND = 0.1 + 1e-9
_with_effect = copier(Finding, "effect")


class _Weakness(NamedTuple):
    rule: str
    key: str
    test: Callable[[Line], object]
    level: Level | None = None
    """None where it goes by the share."""


def _traits(factor: Factor) -> tuple[object, ...]:
    """All that the tests here read of a factor."""
    kind = factor.tier, factor.basis, factor.provenance, factor.quantity.unit.gas
    return kind, factor.year, factor.region, is_unsourced(factor)


class _Lines:
    """A footprint's lines, gathered where no test here can tell them apart."""

    def __init__(self, footprint: Footprint) -> None:
        groups: dict[object, list[Contribution]] = collections.defaultdict(list)
        of_factor: dict[object, list[Contribution]] = {}
        for part in footprint.lines:
            if part.value:
                line, row = part.line, part.line.row
                key = id(line.factor), line.category, row.data, not row.source, not row.metering
                if (group := of_factor.get(key)) is None:
                    group = of_factor[key] = groups[key[1:], _traits(line.factor)]
                group.append(part)
        self._groups = [(sum([abs(p.value) for p in parts]), parts) for parts in groups.values()]
        self._gross = math.fsum([size for size, _ in self._groups])
        self._ranked: dict[tuple[int, ...], tuple[Contribution, Phrase]] = {}

    def share(self, test: Callable[[Line], object]) -> float:
        size = math.fsum([size for size, parts in self._groups if test(parts[0].line)])
        return size and size / self._gross

    def finding(self, weakness: _Weakness) -> Iterator[Finding]:
        rule, key, test, level = weakness
        if not (share := self.share(test)):
            return
        found = tuple(i for i, (_, parts) in enumerate(self._groups) if test(parts[0].line))
        if found not in self._ranked:
            self._ranked[found] = _ranked([part for i in found for part in self._groups[i][1]])
        largest, names = self._ranked[found]
        finding = words.finding(
            rule,
            level or ("warning" if share >= _SIGNIFICANT else "note"),
            f"checks.{key}",
            largest.at,
            share=percent(share),
            rest=percent(max(0.0, 1 - share)),
            names=names,
            year=largest.line.factor.year,
        )
        yield _with_effect(finding, share)


def _ranked(parts: list[Contribution]) -> tuple[Contribution, Phrase]:
    """The largest line of the largest name, and the names in order of size."""
    sizes: dict[Phrase, float] = collections.defaultdict(float)
    for part in parts:
        sizes[part.line.name] += abs(part.value)
    names = sorted(sizes, key=sizes.__getitem__, reverse=True)
    named = [part for part in parts if part.line.name == names[0]]
    return max(named, key=lambda part: abs(part.value)), first_few(names)


def _is_by_spend(line: Line) -> bool:
    return line.factor.tier == "screening"


def spend_errors(footprint: Footprint) -> Iterator[Finding]:
    """The one error of `data_checks`, to be counted. It reads no lines, and so names none."""
    if (share := tier_share(footprint, "screening")) > _MOST_BY_SPEND:
        values = {"share": percent(share), "names": "…"}
        yield words.finding("factor.screening", "error", "checks.spend", **values)


def data_checks(footprint: Footprint) -> Iterator[Outcome]:
    settings, lines = footprint.study.settings, _Lines(footprint)

    def age(line: Line) -> int:
        return (
            settings.period.year - line.factor.year if settings.period and line.factor.year else 0
        )

    def other_grid_year(line: Line) -> bool:
        return line.category == "electricity" and age(line) != 0

    def is_unmetered(line: Line) -> bool:
        return not (settings.data_collection or line.row.metering)

    lacking = [
        _Weakness("report.incomplete", "no_data_source", _has_no_source, "note"),
        _Weakness("report.incomplete", "no_metering", is_unmetered, "note"),
    ]
    weaknesses = [
        _Weakness("factor.proxy", "proxy", _is_proxy),
        _Weakness("factor.outdated", "old_factor", lambda line: age(line) > _OLD_YEARS),
        _Weakness("factor.outdated", "other_year", other_grid_year, "note"),
        _Weakness("factor.source", "unsourced", lambda line: is_unsourced(line.factor)),
        _Weakness("data.primary", "secondary", lambda line: line.row.data != "primary"),
        *lacking,
    ]
    if settings.gwp != "AR6":
        weaknesses.append(_Weakness("gwp.latest", "characterized", _is_characterized, "note"))
    if lines.share(_is_by_spend) > _MOST_BY_SPEND:
        weaknesses.append(_Weakness("factor.screening", "spend", _is_by_spend, "error"))
    for weakness in weaknesses:
        yield from lines.finding(weakness)
    if any(lines.share(weakness.test) for weakness in lacking):
        yield Assessment("report.incomplete", "not_met")
    yield from _verdicts(lines, has_period=settings.period is not None)


def _verdicts(lines: _Lines, *, has_period: bool) -> Iterator[Outcome]:
    """What a rule cannot be said to be met without."""
    unknowns: dict[str, tuple[str, Callable[[Line], object]]] = {
        "factor.proxy": ("region", _has_no_region),
        "factor.outdated": ("year", _has_no_year if has_period else bool),
        "data.primary": ("primary", _has_no_source),
    }
    for rule, (key, test) in unknowns.items():
        if (share := lines.share(test)) >= _SIGNIFICANT:
            yield stated(rule, "not_checked", f"{key}_unknown", share=percent(share))
        else:
            yield stated(rule, "met", key)
    if lines.share(lambda line: is_unsourced(line.factor)):
        yield Assessment("factor.source", "not_met")
    else:
        yield stated("factor.source", "met", "sources")
    by_spend = lines.share(_is_by_spend)
    if by_spend:
        yield stated("factor.screening", "met", "spend", share=percent(by_spend))
    else:
        yield stated("factor.screening", "not_applicable", "no_spend")
    if lines.share(lambda line: line.factor.provenance == "supplier"):
        yield stated("factor.supplier", "met", "suppliers")
    else:
        yield stated("factor.supplier", "not_applicable", "no_suppliers")
    yield stated("draft", "met", "no_draft")


def _is_proxy(line: Line) -> bool:
    return line.factor.basis == "proxy" or line.factor.nearness in ("regional", "foreign")


def _is_characterized(line: Line) -> bool:
    return line.factor.gas == CO2E


def _has_no_source(line: Line) -> bool:
    return not line.row.source


def _has_no_region(line: Line) -> bool:
    factor = line.factor
    return factor.tier == "own" and factor.basis == "secondary" and not factor.region


def _has_no_year(line: Line) -> bool:
    factor = line.factor
    return not factor.year and factor.provenance != "method" and factor.basis != "carbon"


def biogenic_checks(footprint: Footprint) -> Iterator[Outcome]:
    output, rule = footprint.output, "biogenic.carbon"
    at = output.at.in_column("biogenic_carbon")
    if output.biogenic_carbon is not None:
        if output.biogenic_carbon and "biogenic_carbon" not in footprint.separate:
            at = output.at.in_column("unit_mass")
            yield words.finding(rule, "warning", "checks.carbon_without_mass", at)
        yield stated(rule, "met", "carbon", share=percent(output.biogenic_carbon))
    elif footprint.origins["biogenic_removals"] and any(map(_is_entered_uptake, footprint.lines)):
        yield words.finding(rule, "warning", "checks.no_biogenic_carbon", at)
    elif columns_of(type(output))["biogenic_carbon"].report:
        yield words.finding(rule, "note", "checks.holds_biogenic_carbon", at)
        yield Assessment(rule, "not_met")
    else:
        yield stated(rule, "not_checked", "carbon_unknown")


def _is_entered_uptake(part: Contribution) -> bool:
    line = part.line
    return line.origin == "biogenic" and part.value < 0 and not line.matching_uptake
