"""Whether what is cut off is small: by its estimate, or else by its mass (ISO 14067 6.3.4.3)."""

import collections
import math
from collections.abc import Iterator
from typing import NamedTuple

import attrs

from cfp.base.caching import cache_per_object
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.sector_rules import listed_masses
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    left_open,
    not_applicable,
    not_checked,
    on_count,
    on_evidence,
)
from cfp.model.checklist import Assessment, Compared
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.model.tables.declarations import Excluded

_ROUNDING = 1e-12
_LEAST_OF_MEAN_FACTOR = 0.001
"""An estimate that gives a material under this part of the footprint for each kg is as nothing."""
_NOT_BY_MASS = ("water", "emission", "transport", "electricity", "heat")
"""A tonne of these says nothing beside a tonne of material."""


class _CutItem(NamedTuple):
    """A row that is cut off, with its share of the footprint or of the materials' mass."""

    row: Excluded
    share: float


def check_each(footprint: Footprint) -> Iterator[Outcome]:
    rule = "cutoff.single"
    yield from errors_of_each(footprint)
    verdict = _verdict_without_shares(footprint, rule)
    if verdict:
        yield verdict
        return
    estimated = _shares_by_estimate(footprint)
    weighed = _shares_by_mass(footprint)
    largest = max(item.share for item in estimated + weighed)
    yield on_evidence(
        rule,
        "cut_single",
        Compared(largest, at_most=footprint.boundary.cut_off.single),
        share=percent(largest),
        estimated=len(estimated),
        weighed=len(weighed),
    )
    yield from _find_empty_estimates(footprint, rule)


def check_total(footprint: Footprint) -> Iterator[Outcome]:
    rule = "cutoff.total"
    yield from errors_of_total(footprint)
    verdict = _verdict_without_shares(footprint, rule)
    if verdict:
        yield verdict
        return
    weighed = _shares_by_mass(footprint)
    by_estimate = sum(item.share for item in _shares_by_estimate(footprint))
    by_mass = sum(item.share for item in weighed)
    key = "cut_total_mass" if weighed else "cut_total"
    evidence = Compared(max(by_estimate, by_mass), at_most=footprint.boundary.cut_off.total)
    yield on_evidence(rule, key, evidence, share=percent(by_estimate), mass=percent(by_mass))
    yield from _find_empty_estimates(footprint, rule)


def check_estimates(footprint: Footprint) -> Iterator[Outcome]:
    rule = "cutoff.estimate"
    unestimated = [row for row in footprint.excluded if row.estimate is None]
    if not footprint.boundary.cut_off.by_mass:
        for row in unestimated:
            yield words.finding(rule, "warning", "rules.no_estimate", row.at, name=row.name)
    verdict = _verdict_without_shares(footprint, rule)
    if verdict:
        yield verdict
        return
    estimated = len(footprint.excluded) - len(unestimated)
    if unestimated:
        yield not_checked(rule, "cut_by_mass", estimated=estimated, weighed=len(unestimated))
    else:
        yield on_count(rule, "cut_estimated", count=estimated)
    yield from _find_empty_estimates(footprint, rule)


def errors_of_each(footprint: Footprint) -> Iterator[Finding]:
    """An error for each item that reaches the limit by itself."""
    limit = footprint.boundary.cut_off.single
    for key, items in _items_under_limits(footprint).items():
        for row, share in items:
            if share >= limit - _ROUNDING:
                yield _error("cutoff.single", f"{key}_single", row.at, share, limit, name=row.name)


def errors_of_total(footprint: Footprint) -> Iterator[Finding]:
    """An error where the items together pass the limit, by estimate or by mass."""
    limit = footprint.boundary.cut_off.total
    for key, items in _items_under_limits(footprint).items():
        together = sum(item.share for item in items)
        if together > limit + _ROUNDING:
            largest = max(items, key=lambda item: item.share)
            yield _error("cutoff.total", f"{key}_total", largest.row.at, together, limit)


def _error(rule: str, key: str, at: Place, share: float, limit: float, **values: object) -> Finding:
    finding = words.finding(
        rule, "error", f"rules.{key}", at, share=percent(share), limit=percent(limit), **values
    )
    return attrs.evolve(finding, effect=share)


def _items_under_limits(footprint: Footprint) -> dict[str, list[_CutItem]]:
    """By the start of the key of their words. A standard that limits mass checks that itself."""
    if not footprint.excluded:
        return {}
    items = {"cut_off": _shares_by_estimate(footprint)}
    if not footprint.boundary.cut_off.by_mass:
        items["cut_mass"] = _shares_by_mass(footprint)
    return items


def _verdict_without_shares(footprint: Footprint, rule: str) -> Assessment | None:
    """The verdict where nothing is cut off, or an item has neither an estimate nor a mass."""
    if not footprint.excluded:
        return not_applicable(rule, "nothing_cut")
    if any(row.estimate is None and not _has_mass(row) for row in footprint.excluded):
        return not_checked(rule, "cut_unjudged")
    return None


def _find_empty_estimates(footprint: Footprint, rule: str) -> Iterator[Assessment]:
    """An estimate of nothing for something that has a mass assesses nothing."""
    for row, share in _shares_by_estimate(footprint):
        mass_share = _mass_share(footprint.study, row)
        least = 0.0 if row.kind == "waste" else mass_share * _LEAST_OF_MEAN_FACTOR
        if mass_share >= footprint.boundary.cut_off.single and share <= least:
            at = row.at.in_column("estimate")
            yield left_open(rule, "not_checked", "cut_as_nothing", at, name=row.name)


def _shares_by_estimate(footprint: Footprint) -> list[_CutItem]:
    """Each estimate's share of the footprint together with all estimates."""
    estimates = [(row, row.estimate.kg) for row in footprint.excluded if row.estimate]
    whole = abs(footprint.total) + math.fsum(kg for _, kg in estimates)
    if not whole:
        return [_CutItem(row, 0.0) for row, _ in estimates]
    return [_CutItem(row, kg / whole) for row, kg in estimates]


def _shares_by_mass(footprint: Footprint) -> list[_CutItem]:
    """For the rows that have a mass and no estimate."""
    rows = [row for row in footprint.excluded if row.estimate is None and _has_mass(row)]
    return [_CutItem(row, _mass_share(footprint.study, row)) for row in rows]


def _has_mass(row: Excluded) -> bool:
    return row.mass is not None and row.kind not in _NOT_BY_MASS


def _mass_share(study: Study, row: Excluded) -> float:
    """Its share of the materials that the plant buys, with all that it cuts off."""
    if not (row.mass and _has_mass(row) and row.mass.value):
        return 0.0
    listed = listed_masses(study)
    # A product that has materials of its own is measured by those, and not by the whole plant's.
    product: str | None = name_key(row.product or "")
    if not product or ("material", product) not in listed:
        product = None
    whole = listed.get(("material", product), 0.0) + _cut_masses(study)[product]
    return row.mass.to("kg") / whole


@cache_per_object
def _cut_masses(study: Study) -> dict[str | None, float]:
    """The kg that are cut off, by the key of their product. None stands for all products."""
    masses: dict[str | None, float] = collections.defaultdict(float)
    for row in study.rows(Excluded):
        if row.mass and _has_mass(row):
            masses[None] += row.mass.to("kg")
            masses[name_key(row.product or "")] += row.mass.to("kg")
    return masses
