"""Whether what is cut off is small: by its estimate, or else by its mass (ISO 14067 6.3.4.3)."""

import collections
import math
from collections.abc import Iterator

import attrs

from cfp.base.caching import per_object
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import Outcome, stated
from cfp.builtin.iso14067.checks.sector_rules import listed_masses
from cfp.builtin.iso14067.checks.verdict_evidence import left_open, on_evidence
from cfp.model.checklist import Compared
from cfp.model.footprint import Footprint
from cfp.model.study import Study
from cfp.model.tables.declarations import Excluded

_ROUNDING = 1e-12
_LEAST_OF_MEAN_FACTOR = 0.001
"""An estimate that gives a material under this part of the footprint for each kg is as nothing."""
_RULES = ("cutoff.single", "cutoff.total", "cutoff.estimate")
_NOT_BY_MASS = ("water", "emission", "transport", "electricity", "heat")
"""A tonne of these says nothing beside a tonne of material."""


def cut_off_checks(footprint: Footprint) -> Iterator[Outcome]:
    limits, rows = footprint.boundary.cut_off, footprint.excluded
    if not rows:
        yield from (stated(rule, "not_applicable", "nothing_cut") for rule in _RULES)
        return
    whole = abs(footprint.total) + math.fsum(row.estimate.kg for row in rows if row.estimate)
    estimated = [(row, row.estimate.kg and row.estimate.kg / whole) for row in rows if row.estimate]
    others = [row for row in rows if row.estimate is None]
    weighed = [(row, _mass_share(footprint.study, row)) for row in others if _has_mass(row)]
    yield from _limits(footprint, estimated, "cut_off")
    if not limits.by_mass:
        yield from _limits(footprint, weighed, "cut_mass")
        for row in others:
            yield words.finding(
                "cutoff.estimate", "warning", "checks.no_estimate", row.at, name=row.name
            )
    counts = {"estimated": len(estimated), "weighed": len(others)}
    if len(weighed) < len(others):
        yield from (stated(rule, "not_checked", "cut_unjudged") for rule in _RULES)
        return
    largest = max(share for _, share in (*estimated, *weighed))
    single = Compared(largest, at_most=limits.single)
    yield on_evidence("cutoff.single", "cut_single", single, share=percent(largest), **counts)
    by_estimate = sum(share for _, share in estimated)
    by_mass = sum(share for _, share in weighed)
    yield on_evidence(
        "cutoff.total",
        "cut_total_mass" if weighed else "cut_total",
        Compared(max(by_estimate, by_mass), at_most=limits.total),
        share=percent(by_estimate),
        mass=percent(by_mass),
    )
    if others:
        yield stated("cutoff.estimate", "not_checked", "cut_by_mass", **counts)
    else:
        yield stated("cutoff.estimate", "met", "cut_estimated", count=len(estimated))
    for row, share in estimated:
        # An estimate of nothing for something that has a mass assesses nothing.
        mass_share = _mass_share(footprint.study, row) if _has_mass(row) else 0.0
        least = 0.0 if row.kind == "waste" else mass_share * _LEAST_OF_MEAN_FACTOR
        if mass_share >= limits.single and share <= least:
            at = row.at.in_column("estimate")
            for rule in _RULES:
                yield left_open(rule, "not_checked", "cut_as_nothing", at, name=row.name)


def _has_mass(row: Excluded) -> bool:
    return row.mass is not None and row.kind not in _NOT_BY_MASS


def _limits(
    footprint: Footprint, shares: list[tuple[Excluded, float]], key: str
) -> Iterator[Finding]:
    limits, together = footprint.boundary.cut_off, sum(share for _, share in shares)
    for row, share in shares:
        if share >= limits.single - _ROUNDING:
            values = {"name": row.name, "share": percent(share), "limit": percent(limits.single)}
            found = words.finding(
                "cutoff.single", "error", f"checks.{key}_single", row.at, **values
            )
            yield attrs.evolve(found, effect=share)
    if together > limits.total + _ROUNDING:
        at = max(shares, key=lambda pair: pair[1])[0].at
        values = {"share": percent(together), "limit": percent(limits.total)}
        found = words.finding("cutoff.total", "error", f"checks.{key}_total", at, **values)
        yield attrs.evolve(found, effect=together)


def _mass_share(study: Study, row: Excluded) -> float:
    """Of the materials that the plant buys, with all that it cuts off."""
    kg = row.mass.to("kg") if row.mass else 0.0
    own = name_key(row.product or "")
    listed, cut = listed_masses(study), _cut_masses(study)
    # A product that has a bill of its own is measured by that, and not by the whole plant's.
    whole = listed.get(("material", own), 0.0) + cut[own] if own else 0.0
    if not own or ("material", own) not in listed:
        whole = listed.get(("material", None), 0.0) + cut[None]
    return kg and kg / whole


@per_object
def _cut_masses(study: Study) -> dict[str | None, float]:
    sums: dict[str | None, float] = collections.defaultdict(float)
    for row in study.rows(Excluded):
        if row.mass and _has_mass(row):
            sums[None] += row.mass.to("kg")
            sums[name_key(row.product or "")] += row.mass.to("kg")
    return sums
