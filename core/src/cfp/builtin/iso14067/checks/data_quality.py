"""How far the result rests on proxies, old factors, spend and secondary data (ISO 14067 6.3.5)."""

from collections.abc import Iterator

import attrs

from cfp.base.figures import percent
from cfp.base.problems import Finding, Level
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.line_groups import LineGroups, LineTest, line_groups
from cfp.builtin.iso14067.checks.stated_sources import (
    AmountOrigin,
    cites_a_factor,
    lacks_source,
    origin_of,
)
from cfp.builtin.iso14067.checks.verdict_evidence import (
    Outcome,
    left_open,
    not_applicable,
    on_count,
    on_evidence,
    says_nothing,
)
from cfp.builtin.iso14067.inventory.user_factors import is_unsourced, states_omission
from cfp.model.checklist import Assessment, Compared
from cfp.model.footprint import Footprint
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


def check_proxies(footprint: Footprint) -> Iterator[Outcome]:
    rule = "factor.proxy"
    lines = line_groups(footprint)
    yield from _report_weakness(rule, "proxy", lines, is_proxy)
    yield _assess_weakness(rule, "proxies", lines.share(is_proxy))
    yield _assess_unknown(rule, "region", lines, _has_no_region, column="factor")


def check_years(footprint: Footprint) -> Iterator[Outcome]:
    rule = "factor.outdated"
    lines = line_groups(footprint)
    period = footprint.study.settings.period
    if period is None:
        # No factor's year can be judged then.
        yield _assess_unknown(rule, "year", lines, lambda line: True, column="factor")
        return

    def age(line: Line) -> int:
        return period.year - (line.factor.year or period.year)

    def is_old(line: Line) -> bool:
        return age(line) > _OLD_YEARS

    def is_late(line: Line) -> bool:
        # A grid's factor has a closer limit of its own.
        return age(line) < -_LATE_YEARS and line.category != "electricity"

    def is_grid_of_other_year(line: Line) -> bool:
        return line.category == "electricity" and age(line) != 0

    def is_grid_of_far_year(line: Line) -> bool:
        return line.category == "electricity" and abs(age(line)) > _GRID_YEARS

    yield from _report_weakness(rule, "old_factor", lines, is_old)
    yield from _report_weakness(rule, "late_factor", lines, is_late)
    yield from _report_weakness(rule, "other_year", lines, is_grid_of_other_year, level="note")
    yield _assess_unknown(rule, "year", lines, _has_no_year, column="factor")
    yield _assess_weakness(rule, "old", lines.share(is_old))
    late = lines.share(is_late)
    if late:
        yield _assess_weakness(rule, "late", late)
    if lines.share(is_grid_of_far_year) >= _SIGNIFICANT:
        yield _assess_unknown(rule, "grid_year", lines, is_grid_of_far_year, column="factor")


def check_factor_sources(footprint: Footprint) -> Iterator[Outcome]:
    rule = "factor.source"
    lines = line_groups(footprint)
    if lines.share(_has_unsourced_factor):
        yield from _report_weakness(rule, "unsourced", lines, _has_unsourced_factor)
        yield Assessment(rule, "not_met")
    else:
        yield _assess_unknown(rule, "sources", lines, _has_only_amounts_source, column="source")


def check_completeness(footprint: Footprint) -> Iterator[Outcome]:
    rule = "factor.incomplete"
    lines = line_groups(footprint)
    share = lines.share(_is_incomplete)
    # A factor that is merely marked as incomplete has had its warning where a row uses it.
    if share and any(states_omission(part.line.factor) for part in footprint.lines):
        yield from _report_weakness(rule, "leaves_out", lines, _is_incomplete)
    yield _assess_weakness(rule, "incomplete", share)


def check_site_data(footprint: Footprint) -> Iterator[Outcome]:
    rule = "data.primary"
    lines = line_groups(footprint)
    # A product that is only quoted has a finding of its own, since none of it is primary data.
    if not footprint.is_estimate:
        yield from _report_weakness(rule, "secondary", lines, has_secondary_amount)
    if footprint.study.settings.made_up:
        yield not_applicable(rule, "made_up_site_data")
        return
    yield _assess_weakness(rule, "secondary", lines.share(has_secondary_amount))
    yield _assess_unknown(rule, "primary", lines, _has_no_source, column="source")
    if lines.share(_is_estimated) >= _SIGNIFICANT:
        yield _assess_unknown(rule, "measured", lines, _is_estimated, column="data")


def check_collection(footprint: Footprint) -> Iterator[Outcome]:
    """Whether a report can say where each amount comes from, and how it was measured."""
    rule = "report.incomplete"
    lines = line_groups(footprint)
    notes = list(_report_weakness(rule, "no_data_source", lines, _has_no_source, level="note"))
    if says_nothing(footprint.study.settings.data_collection):
        notes += _report_weakness(rule, "no_metering", lines, _has_no_metering, level="note")
    if notes:
        yield from notes
        yield Assessment(rule, "not_met")


def check_characterized_factors(footprint: Footprint) -> Iterator[Finding]:
    """A factor in CO2e keeps the GWPs that it was made with, whichever the study chooses."""
    if footprint.study.settings.gwp != "AR6":
        lines = line_groups(footprint)
        yield from _report_weakness("gwp.latest", "characterized", lines, _is_co2e, level="note")


def check_spend(footprint: Footprint) -> Iterator[Outcome]:
    rule = "factor.screening"
    lines = line_groups(footprint)
    share = lines.share(_is_by_spend)
    if not share:
        yield not_applicable(rule, "no_spend")
        return
    if share > _MOST_BY_SPEND:
        yield from _report_weakness(rule, "spend", lines, _is_by_spend, level="error")
    evidence = Compared(share, at_most=_SIGNIFICANT)
    yield on_evidence(rule, "spend_share", evidence, share=percent(share))


def spend_errors(footprint: Footprint) -> Iterator[Finding]:
    """The error of `check_spend`, to be counted. It reads no lines, and so names none."""
    share = tier_share(footprint, "screening")
    if share > _MOST_BY_SPEND:
        rule = "factor.screening"
        yield words.finding(rule, "error", "rules.spend", share=percent(share), names="…")


def check_supplier_share(footprint: Footprint) -> Iterator[Assessment]:
    """What is wrong with a supplier's figure is found where its row is entered."""
    rule = "factor.supplier"
    share = line_groups(footprint).share(_is_from_supplier)
    if share:
        yield on_evidence(rule, "suppliers", Compared(share, at_least=0), share=percent(share))
    else:
        yield not_applicable(rule, "no_suppliers")


def check_no_assumptions(footprint: Footprint) -> Iterator[Assessment]:
    """A draft has a finding for each assumption, which overrides this."""
    yield on_count("draft", "no_draft", count=len(footprint.lines))


def _report_weakness(
    rule: str, key: str, lines: LineGroups, test: LineTest, *, level: Level | None = None
) -> Iterator[Finding]:
    """One finding for all lines that pass the test. Without a `level`, their share decides it."""
    share = lines.share(test)
    if not share:
        return
    if level is None:
        level = "warning" if share >= _SIGNIFICANT else "note"
    largest, names = lines.rank(test)
    finding = words.finding(
        rule,
        level,
        f"rules.{key}",
        largest.at,
        share=percent(share),
        rest=percent(max(0.0, 1 - share)),
        names=names,
        year=largest.line.factor.year,
        largest=largest.line.name,
        omitted=largest.line.factor.leaves_out,
    )
    yield attrs.evolve(finding, effect=share)


def _assess_weakness(rule: str, key: str, share: float) -> Assessment:
    """Met where the share is small. Any share has a finding, which gives the figure and names."""
    basis = "" if share else words(f"rules.{key}_none")
    return Assessment.of(rule, basis, Compared(share, at_most=_SIGNIFICANT))


def _assess_unknown(
    rule: str, key: str, lines: LineGroups, test: LineTest, *, column: str
) -> Assessment:
    """Met where what cannot be judged is a small part. `column` is where the user can mend it."""
    share = lines.share(test)
    if not share:
        return on_evidence(rule, f"{key}_none", Compared(0.0, at_most=_SIGNIFICANT))
    if share < _SIGNIFICANT:
        return on_evidence(rule, key, Compared(share, at_most=_SIGNIFICANT), share=percent(share))
    largest, names = lines.rank(test)
    at = largest.at.in_column(column)
    return left_open(rule, "not_checked", f"{key}_unknown", at, share=percent(share), names=names)


def is_proxy(line: Line) -> bool:
    """Whether its factor was made for another material, technology or region."""
    return line.factor.basis == "proxy" or line.factor.nearness in ("regional", "foreign")


def has_secondary_amount(line: Line) -> bool:
    """Whether its amount is not the site's own data."""
    return line.row.data != "primary"


def _is_by_spend(line: Line) -> bool:
    return line.factor.tier == "screening"


def _is_from_supplier(line: Line) -> bool:
    return line.factor.provenance == "supplier"


def _is_co2e(line: Line) -> bool:
    return line.factor.gas == CO2E


def _has_no_source(line: Line) -> bool:
    return origin_of(line.row.source) is AmountOrigin.UNSTATED


def _has_no_metering(line: Line) -> bool:
    return says_nothing(line.row.metering)


def _is_estimated(line: Line) -> bool:
    return line.row.data == "primary" and origin_of(line.row.source) is AmountOrigin.ESTIMATE


def _has_unsourced_factor(line: Line) -> bool:
    return lacks_source(line.factor)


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
    """Chemistry and a standard's defaults do not age."""
    factor = line.factor
    return not factor.year and factor.provenance != "method" and factor.basis != "carbon"
