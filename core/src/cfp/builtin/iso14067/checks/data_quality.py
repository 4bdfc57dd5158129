"""How far the result rests on proxies, old factors, spend and secondary data."""

import collections
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import attrs

from cfp.base.figures import percent
from cfp.base.problems import Finding, Level
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.checks.stated_sources import Origin, cites_a_factor, origin_of
from cfp.builtin.iso14067.checks.verdict_evidence import left_open, on_evidence, says_nothing
from cfp.builtin.iso14067.inventory.factor_book import is_unsourced
from cfp.model.checklist import Assessment, Compared, Quoted
from cfp.model.columns import columns_of
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Line
from cfp.model.tiers import tier_share
from cfp.units.gases import CO2E

_OLD_YEARS = 10
_GRID_YEARS = 3
"""A grid changes quickly, and its factor is published about two years late."""
_LATE_YEARS = 3
"""A factor may be published so long after the year that it describes, but no longer."""
_SIGNIFICANT = 0.1
"""From this share of the footprint on, a weakness of the data is a warning and not a note."""
_MOST_BY_SPEND = 0.1 + 1e-9
_MOST_CARBON_IN_BIOMASS = 0.55
"""Dry wood is about half carbon, and cellulose 44 %."""


class _Weakness(NamedTuple):
    rule: str
    key: str
    test: Callable[[Line], object]
    level: Level | None = None
    """None where it goes by the share."""


def _traits(factor: Factor) -> tuple[object, ...]:
    """All that the tests here read of a factor."""
    kind = factor.tier, factor.basis, factor.provenance, factor.quantity.unit.gas
    return kind, factor.year, factor.region, _is_unsourced(factor), bool(factor.leaves_out)


def _line_traits(line: Line) -> tuple[object, ...]:
    """All that the tests here read of a line."""
    row = line.row
    source = origin_of(row.source), cites_a_factor(row.source)
    return line.category, row.data, source, says_nothing(row.metering), _traits(line.factor)


class _Lines:
    """A footprint's lines, gathered where no test here can tell them apart."""

    def __init__(self, footprint: Footprint) -> None:
        groups: dict[object, list[Contribution]] = collections.defaultdict(list)
        of_factor: dict[object, list[Contribution]] = {}
        for part in footprint.lines:
            if part.value:
                line, row = part.line, part.line.row
                key = id(line.factor), line.category, row.data, row.source, row.metering
                if (group := of_factor.get(key)) is None:
                    group = of_factor[key] = groups[_line_traits(line)]
                group.append(part)
        self._groups = [(sum([abs(p.value) for p in parts]), parts) for parts in groups.values()]
        self._gross = math.fsum([size for size, _ in self._groups])
        self._ranked: dict[tuple[int, ...], tuple[Contribution, Phrase]] = {}

    def share(self, test: Callable[[Line], object]) -> float:
        size = math.fsum([size for size, parts in self._groups if test(parts[0].line)])
        return size and size / self._gross

    def largest(self, test: Callable[[Line], object]) -> tuple[Contribution, Phrase]:
        """Of the lines that pass the test: the largest, and the names in order of size."""
        found = tuple(i for i, (_, parts) in enumerate(self._groups) if test(parts[0].line))
        if found not in self._ranked:
            self._ranked[found] = _ranked([part for i in found for part in self._groups[i][1]])
        return self._ranked[found]

    def finding(self, weakness: _Weakness) -> Iterator[Finding]:
        rule, key, test, level = weakness
        if not (share := self.share(test)):
            return
        largest, names = self.largest(test)
        finding = words.finding(
            rule,
            level or ("warning" if share >= _SIGNIFICANT else "note"),
            f"checks.{key}",
            largest.at,
            share=percent(share),
            rest=percent(max(0.0, 1 - share)),
            names=names,
            year=largest.line.factor.year,
            largest=largest.line.name,
            omitted=largest.line.factor.leaves_out,
        )
        yield attrs.evolve(finding, effect=share)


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


def _is_late(line: Line, age: int) -> bool:
    """A grid's factor has a closer rule of its own."""
    return age < -_LATE_YEARS and line.category != "electricity"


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
        return says_nothing(settings.data_collection) and says_nothing(line.row.metering)

    lacking = [
        _Weakness("report.incomplete", "no_data_source", _has_no_source, "note"),
        _Weakness("report.incomplete", "no_metering", is_unmetered, "note"),
    ]
    weaknesses = [
        _Weakness("factor.proxy", "proxy", is_proxy),
        _Weakness("factor.outdated", "old_factor", lambda line: age(line) > _OLD_YEARS),
        _Weakness("factor.outdated", "late_factor", lambda line: _is_late(line, age(line))),
        _Weakness("factor.outdated", "other_year", other_grid_year, "note"),
        _Weakness("factor.source", "unsourced", lambda line: _is_unsourced(line.factor)),
        _Weakness("factor.incomplete", "leaves_out", _is_incomplete),
        _Weakness("data.primary", "secondary", lambda line: line.row.data != "primary"),
        *lacking,
    ]
    if footprint.is_estimate:
        # It has a finding of its own, since none of it is primary data.
        weaknesses = [one for one in weaknesses if one.key != "secondary"]
    if settings.gwp != "AR6":
        weaknesses.append(_Weakness("gwp.latest", "characterized", _is_characterized, "note"))
    if lines.share(_is_by_spend) > _MOST_BY_SPEND:
        weaknesses.append(_Weakness("factor.screening", "spend", _is_by_spend, "error"))
    for weakness in weaknesses:
        yield from lines.finding(weakness)
    if any(lines.share(weakness.test) for weakness in lacking):
        yield Assessment("report.incomplete", "not_met")
    yield from _representativeness(lines, age if settings.period else None)
    if settings.made_up:
        yield stated("data.primary", "not_applicable", "made_up_site_data")
    else:
        yield from _site_data(lines)
    yield from _factor_verdicts(lines)
    yield stated("draft", "met", "no_draft", count=len(footprint.lines))


def _under_a_tenth(
    rule: str, key: str, lines: _Lines, test: Callable[[Line], object], column: str
) -> Assessment:
    """Met where what cannot be judged is a small part. `column` is where the user can mend it."""
    share = lines.share(test)
    if not share:
        return on_evidence(rule, f"{key}_none", Compared(0.0, at_most=_SIGNIFICANT))
    if share < _SIGNIFICANT:
        return on_evidence(rule, key, Compared(share, at_most=_SIGNIFICANT), share=percent(share))
    largest, names = lines.largest(test)
    at = largest.at.in_column(column)
    return left_open(rule, "not_checked", f"{key}_unknown", at, share=percent(share), names=names)


def _small(rule: str, key: str, share: float) -> Assessment:
    """Any share has a finding of its own, which gives the figure and the names."""
    basis = "" if share else words(f"bases.{key}_none")
    return Assessment.of(rule, basis, Compared(share, at_most=_SIGNIFICANT))


def _representativeness(lines: _Lines, age: Callable[[Line], int] | None) -> Iterator[Assessment]:
    yield _small("factor.proxy", "proxies", lines.share(is_proxy))
    yield _under_a_tenth("factor.proxy", "region", lines, _has_no_region, "factor")
    yield _under_a_tenth("factor.outdated", "year", lines, _has_no_year if age else bool, "factor")
    if age is None:
        return

    def is_far_grid(line: Line) -> bool:
        return line.category == "electricity" and abs(age(line)) > _GRID_YEARS

    yield _small("factor.outdated", "old", lines.share(lambda line: age(line) > _OLD_YEARS))
    if late := lines.share(lambda line: _is_late(line, age(line))):
        yield _small("factor.outdated", "late", late)
    if lines.share(is_far_grid) >= _SIGNIFICANT:
        yield _under_a_tenth("factor.outdated", "grid_year", lines, is_far_grid, "factor")


def _site_data(lines: _Lines) -> Iterator[Assessment]:
    yield _small("data.primary", "secondary", lines.share(lambda line: line.row.data != "primary"))
    yield _under_a_tenth("data.primary", "primary", lines, _has_no_source, "source")
    if lines.share(_is_estimated) >= _SIGNIFICANT:
        yield _under_a_tenth("data.primary", "measured", lines, _is_estimated, "data")


def _factor_verdicts(lines: _Lines) -> Iterator[Assessment]:
    if lines.share(lambda line: _is_unsourced(line.factor)):
        yield Assessment("factor.source", "not_met")
    else:
        yield _under_a_tenth("factor.source", "sources", lines, _has_only_amounts_source, "source")
    yield _small("factor.incomplete", "incomplete", lines.share(_is_incomplete))
    if by_spend := lines.share(_is_by_spend):
        evidence = Compared(by_spend, at_most=_SIGNIFICANT)
        yield on_evidence("factor.screening", "spend", evidence, share=percent(by_spend))
    else:
        yield stated("factor.screening", "not_applicable", "no_spend")
    if supplied := lines.share(lambda line: line.factor.provenance == "supplier"):
        evidence = Compared(supplied, at_least=0)
        yield on_evidence("factor.supplier", "suppliers", evidence, share=percent(supplied))
    else:
        yield stated("factor.supplier", "not_applicable", "no_suppliers")


def is_proxy(line: Line) -> bool:
    return line.factor.basis == "proxy" or line.factor.nearness in ("regional", "foreign")


def _is_characterized(line: Line) -> bool:
    return line.factor.gas == CO2E


def _has_no_source(line: Line) -> bool:
    return origin_of(line.row.source) is Origin.UNSTATED


def _is_estimated(line: Line) -> bool:
    return line.row.data == "primary" and origin_of(line.row.source) is Origin.ESTIMATE


def _is_unsourced(factor: Factor) -> bool:
    return is_unsourced(factor) or (factor.provenance == "table" and says_nothing(factor.source))


def _has_only_amounts_source(line: Line) -> bool:
    """A row has one source. A stores ledger is that of its amount, and not of a typed factor."""
    is_typed = line.factor.provenance == "typed" and not is_unsourced(line.factor)
    return is_typed and not cites_a_factor(line.row.source)


def _is_incomplete(line: Line) -> bool:
    return bool(line.factor.leaves_out)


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
        share = percent(output.biogenic_carbon)
        # A sector asks for it where its products are made of biomass.
        is_biomass = columns_of(type(output))["biogenic_carbon"].report
        if is_biomass and not output.biogenic_carbon:
            yield left_open(rule, "not_met", "carbon_none", at)
        elif is_biomass and output.biogenic_carbon > _MOST_CARBON_IN_BIOMASS:
            yield left_open(rule, "not_met", "carbon_too_much", at, share=share)
        else:
            yield on_evidence(rule, "carbon", Quoted(share), share=share)
    elif footprint.origins["biogenic_removals"] and any(map(_is_entered_uptake, footprint.lines)):
        yield words.finding(rule, "warning", "checks.no_biogenic_carbon", at)
    elif columns_of(type(output))["biogenic_carbon"].report:
        yield words.finding(rule, "note", "checks.holds_biogenic_carbon", at)
        yield Assessment(rule, "not_met")
    else:
        yield left_open(rule, "not_checked", "carbon_unknown", at)


def _is_entered_uptake(part: Contribution) -> bool:
    line = part.line
    return line.origin == "biogenic" and part.value < 0 and not line.matching_uptake
