"""What a PACT footprint says of its method and its data, with those of the suppliers in it."""

import datetime
import math
from collections.abc import Iterator, Sequence
from typing import Any

from cfp.base.text import Language, Phrase, Text, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import quoted
from cfp.builtin.pact.decimals import decimal
from cfp.builtin.pact.names import VALID_YEARS
from cfp.builtin.pact.supplier_footprint import years_later
from cfp.model.choices import method_label
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint, primary_part
from cfp.model.inventory import Line
from cfp.model.period import Period
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.outputs import Output

_BROUGHT = ("table", "typed")


def method_fields(
    footprint: Footprint, emitted: Sequence[Contribution], lang: Language
) -> dict[str, Any]:
    """`emitted` has the lines up to the gate, but for biogenic uptake."""
    standard = footprint.study.standard
    rules = {
        "operator": "Other",
        "otherOperatorName": standard.issuer or words("pact.unknown_issuer").render(lang),
        "ruleNames": [standard.reference],
    }
    gwp_sets = {name for supplied in _suppliers(emitted) for name in supplied.gwp_sets}
    sources = {source for c in emitted if c.value for source in _secondary_sources(c.line, lang)}
    whole = math.fsum(abs(c.value) for c in emitted)
    primary = math.fsum(abs(c.value) * primary_part(c.line) for c in emitted)
    if footprint.is_estimate:
        primary = 0.0
    return {
        "ipccCharacterizationFactors": sorted({footprint.study.settings.gwp, *gwp_sets}),
        "crossSectoralStandards": ["ISO14067"],
        "productOrSectorSpecificRules": None if standard.id == "iso14067" else [rules],
        **_exempted(footprint, emitted, lang),
        "allocationRulesDescription": render(_division_and_allocation(footprint), lang),
        "secondaryEmissionFactorSources": [
            {"name": name, "version": version} for name, version in sorted(sources)
        ]
        or None,
        "primaryDataShare": decimal(100 * primary / whole if primary else 0.0),
        "dqi": _quality_indicators(footprint.output),
    }


def _division_and_allocation(footprint: Footprint) -> Phrase:
    if not any(share.division for share in footprint.shares):
        return _allocation(footprint)
    rest = _allocation(footprint) if footprint.allocations else ""
    return joined(words("bills.for_pact"), rest, between=Text(" ", ""))


def _allocation(footprint: Footprint) -> Phrase:
    """The methods and the reason for them, which is the user's own unless it is physical."""
    methods = dict.fromkeys(allocation.method for allocation in footprint.allocations)
    if not methods:
        return words("pact.not_allocated")
    labels = [method_label(method) for method in methods]
    reason = quoted(footprint.study.settings.allocation_reason)
    if reason.holds:
        return words("pact.allocated_because", methods=labels, reason=reason.text)
    is_physical = methods.keys() <= {"mass", "amount"}
    return words("pact.physical" if is_physical else "pact.no_reason", methods=labels)


def _quality_indicators(output: Output) -> dict[str, str] | None:
    """Only the user's own ratings. cfp awards none, and PACT needs all three."""
    ratings = {
        "technologicalDQR": output.pact_technology,
        "geographicalDQR": output.pact_geography,
        "temporalDQR": output.pact_time,
    }
    given = {key: decimal(rating) for key, rating in ratings.items() if rating is not None}
    return given if len(given) == len(ratings) else None


def validity(
    period: Period, lines: Sequence[Contribution], *, until: datetime.date | None = None
) -> tuple[dict[str, str], list[Text]]:
    """PACT's three years, but no longer than a supplier's footprint in it. Also what to say.

    `until` is the last day for which the producer declares the result.
    """
    start = period.end + datetime.timedelta(days=1)
    ends = {supplied.valid_until for supplied in _suppliers(lines) if supplied.valid_until}
    end = min([years_later(start, VALID_YEARS), *(day for day in ends if day > start)])
    if until is not None and until >= start:
        end = min(end, until + datetime.timedelta(days=1))
    keys = {"validityPeriodStart": f"{start}T00:00:00Z", "validityPeriodEnd": f"{end}T00:00:00Z"}
    return keys, [words("pact.lapsed", day=str(min(ends)))] if ends and min(ends) <= start else []


def _suppliers(lines: Sequence[Contribution]) -> set[Supplied]:
    return {c.line.factor.supplied for c in lines if c.line.factor.supplied}


def _exempted(
    footprint: Footprint, emitted: Sequence[Contribution], lang: Language
) -> dict[str, str]:
    """A supplier's name and product are the plant's secret, so only their share is told."""
    upstream = math.fsum(
        c.value * supplied.exempted_share / (1 - supplied.exempted_share)
        for c in emitted
        if (supplied := c.line.factor.supplied) and 0 < supplied.exempted_share < 1
    )
    left_out = max(upstream, 0) + sum(row.estimate.kg for row in footprint.excluded if row.estimate)
    whole = abs(footprint.cradle_to_gate) + left_out
    reasons = [words("pact.exempted", name=r.name, reason=r.reason) for r in footprint.excluded]
    if upstream > 0:
        reasons.append(words("pact.exempted_upstream", share=f"{100 * upstream / whole:.2g}"))
    return {
        "exemptedEmissionsPercent": decimal(100 * left_out / whole if left_out else 0.0),
        "exemptedEmissionsDescription": render(joined(*reasons, between=Text("; ", "；")), lang),
    }


def _is_suppliers_own(line: Line) -> bool:
    return line.factor.provenance in (*_BROUGHT, "supplier") and line.factor.basis == "primary"


def _secondary_sources(line: Line, lang: Language) -> Iterator[tuple[str, str]]:
    factor = line.factor
    if factor.supplied:
        yield from factor.supplied.sources
    elif not _is_suppliers_own(line) and not factor.key.startswith("gas:"):
        name = render(factor.source, lang) or words("pact.unsourced").render(lang)
        yield name, render(_version(factor, name), lang)


def _version(factor: Factor, source: str) -> Phrase:
    """The year of an entry's data need not be the edition of the database that holds it."""
    if not factor.year:
        return words("pact.undated")
    year = str(factor.year)
    if factor.provenance in _BROUGHT or year in source:
        return year
    return words("pact.data_year", year=year)
