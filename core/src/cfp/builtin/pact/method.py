"""What a PACT footprint says of its method and its data, with those of the suppliers in it."""

import datetime
import math
from collections.abc import Iterator, Sequence
from typing import Any

from cfp.base.text import Language, Phrase, Text, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import quote_cell
from cfp.builtin.pact.decimals import decimal
from cfp.builtin.pact.names import VALID_YEARS
from cfp.builtin.pact.supplier_footprint import years_later
from cfp.model.choices import method_label
from cfp.model.contributions import Contribution
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint, primary_part
from cfp.model.inventory import Line
from cfp.model.period import Period
from cfp.model.standard import Standard
from cfp.model.supplier_statement import Supplied
from cfp.model.tables.outputs import Output

_FROM_THE_USER = ("table", "typed")
"""The provenances of factors that the user brought, and that no library of cfp's holds."""


def method_fields(
    footprint: Footprint, emitted: Sequence[Contribution], lang: Language
) -> dict[str, Any]:
    """The fields on method and data. `emitted` has the lines up to the gate, without uptake."""
    gwp_sets = {name for supplied in _suppliers(emitted) for name in supplied.gwp_sets}
    return {
        "ipccCharacterizationFactors": sorted({footprint.study.settings.gwp, *gwp_sets}),
        "crossSectoralStandards": ["ISO14067"],
        "productOrSectorSpecificRules": _sector_rules(footprint.study.standard, lang),
        **_exemption_fields(footprint, emitted, lang),
        "allocationRulesDescription": render(_division_and_allocation(footprint), lang),
        "secondaryEmissionFactorSources": _databases(emitted, lang),
        "primaryDataShare": decimal(_primary_percent(footprint, emitted)),
        "dqi": _quality_indicators(footprint.output),
    }


def _sector_rules(standard: Standard, lang: Language) -> list[dict[str, Any]] | None:
    if standard.id == "iso14067":
        return None
    issuer = standard.issuer or words("pact.unknown_issuer").render(lang)
    return [{"operator": "Other", "otherOperatorName": issuer, "ruleNames": [standard.reference]}]


def _databases(emitted: Sequence[Contribution], lang: Language) -> list[dict[str, str]] | None:
    """PACT wants the field absent, and not empty, where no secondary data were used."""
    sources: set[tuple[str, str]] = set()
    for part in emitted:
        if part.value:
            sources.update(_secondary_sources(part.line, lang))
    if not sources:
        return None
    return [{"name": name, "version": version} for name, version in sorted(sources)]


def _primary_percent(footprint: Footprint, emitted: Sequence[Contribution]) -> float:
    """A product that is only quoted has no primary data, whatever its rows say."""
    primary = math.fsum(abs(part.value) * primary_part(part.line) for part in emitted)
    if footprint.is_estimate or not primary:
        return 0.0
    return 100 * primary / math.fsum(abs(part.value) for part in emitted)


def _division_and_allocation(footprint: Footprint) -> Phrase:
    if not any(share.division for share in footprint.shares):
        return _allocation(footprint)
    if not footprint.allocations:
        return words("bills.for_pact")
    return joined(words("bills.for_pact"), _allocation(footprint), between=Text(" ", ""))


def _allocation(footprint: Footprint) -> Phrase:
    """The methods and the reason for them, which is the user's own unless it is physical."""
    methods = dict.fromkeys(allocation.method for allocation in footprint.allocations)
    if not methods:
        return words("pact.not_allocated")
    labels = [method_label(method) for method in methods]
    reason = quote_cell(footprint.study.settings.allocation_reason)
    if reason.holds:
        return words("pact.allocated_because", methods=labels, reason=reason.text)
    if methods.keys() <= {"mass", "amount"}:
        return words("pact.physical", methods=labels)
    return words("pact.no_reason", methods=labels)


def _quality_indicators(output: Output) -> dict[str, str] | None:
    """Only the user's own ratings. cfp awards none, and PACT needs all three."""
    ratings = {
        "technologicalDQR": output.pact_technology,
        "geographicalDQR": output.pact_geography,
        "temporalDQR": output.pact_time,
    }
    stated = {key: decimal(rating) for key, rating in ratings.items() if rating is not None}
    if len(stated) < len(ratings):
        return None
    return stated


def validity(
    period: Period, lines: Sequence[Contribution], *, until: datetime.date | None = None
) -> tuple[dict[str, str], list[Text]]:
    """The fields of the validity period, and a note if a supplier's footprint has lapsed.

    It is PACT's three years, but no longer than that of any supplier's footprint in it. `until` is
    the last day for which the producer declares the result.
    """
    start = period.end + datetime.timedelta(days=1)
    ends = {supplied.valid_until for supplied in _suppliers(lines) if supplied.valid_until}
    end = min([years_later(start, VALID_YEARS), *(day for day in ends if day > start)])
    if until is not None and until >= start:
        end = min(end, until + datetime.timedelta(days=1))
    fields = {"validityPeriodStart": f"{start}T00:00:00Z", "validityPeriodEnd": f"{end}T00:00:00Z"}
    notes = []
    if ends and min(ends) <= start:
        notes.append(words("pact.lapsed", day=str(min(ends))))
    return fields, notes


def _suppliers(lines: Sequence[Contribution]) -> set[Supplied]:
    return {part.line.factor.supplied for part in lines if part.line.factor.supplied}


def _exemption_fields(
    footprint: Footprint, emitted: Sequence[Contribution], lang: Language
) -> dict[str, str]:
    """What was cut off, here and by suppliers. Their names are secret, so only a share is told."""
    upstream = math.fsum(map(_cut_off_by_supplier, emitted))
    left_out = max(upstream, 0) + sum(row.estimate.kg for row in footprint.excluded if row.estimate)
    whole = abs(footprint.cradle_to_gate) + left_out
    reasons = [
        words("pact.exempted", name=row.name, reason=row.reason) for row in footprint.excluded
    ]
    if upstream > 0:
        reasons.append(words("pact.exempted_upstream", share=f"{100 * upstream / whole:.2g}"))
    percent = 0.0
    if left_out:
        percent = 100 * left_out / whole
    return {
        "exemptedEmissionsPercent": decimal(percent),
        "exemptedEmissionsDescription": render(joined(*reasons, between=Text("; ", "；")), lang),
    }


def _cut_off_by_supplier(part: Contribution) -> float:
    """In kgCO2e. The supplier's share is of its whole, of which the line holds only the rest."""
    supplied = part.line.factor.supplied
    if not supplied or not 0 < supplied.exempted_share < 1:
        return 0.0
    return part.value * supplied.exempted_share / (1 - supplied.exempted_share)


def _is_suppliers_own(line: Line) -> bool:
    return (
        line.factor.provenance in (*_FROM_THE_USER, "supplier") and line.factor.basis == "primary"
    )


def _secondary_sources(line: Line, lang: Language) -> Iterator[tuple[str, str]]:
    """The name and the version of each database that a line's factor comes from."""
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
    if factor.provenance in _FROM_THE_USER or year in source:
        return year
    return words("pact.data_year", year=year)
