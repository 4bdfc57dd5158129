"""The checklist, by the rules' own articles."""

import re
from collections.abc import Iterator

from cfp.sector import (
    Assessment,
    Examined,
    Excluded,
    Finding,
    Place,
    Quoted,
    Review,
    Rule,
    Verdict,
    first_few,
)
from cfp_cbam.bills import bill_findings
from cfp_cbam.codes import heading_of
from cfp_cbam.documents.english import EnglishNames
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.running_totals import EmissionSource, LotBasis, Reason
from cfp_cbam.legal_figures import AS_OF, FIRST_YEAR, LAST_BENCHMARK_YEAR
from cfp_cbam.output_roles import OutputRole
from cfp_cbam.product_result import ProductResult
from cfp_cbam.tables import CbamPotline
from cfp_cbam.texts import vocabulary, words

_CLAUSES = {
    "goods.scope": "2023/956 annex I",
    "period": "2025/2547 art. 7",
    "boundary": "2025/2547 annex I.3",
    "process.one": "2025/2547 art. 4(6)",
    "process.shared": "2025/2547 annex II A.4",
    "streams.once": "2025/2547 annex II B.1",
    "streams.factors": "2025/2547 annex II B.3, B.5",
    "streams.biomass": "2025/2547 annex II B.3.3",
    "anodes": "2025/2547 annex II B.3",
    "pfc": "2025/2547 annex II B.7",
    "pfc.other": "2025/2547 annex II B.7",
    "heat": "2025/2547 annexes II C, III A.2.2",
    "attribution": "2025/2547 annex III A",
    "precursors.complete": "2025/2547 annex III B",
    "precursors.verified": "2025/2547 annex II A.1(4), (5)",
    "precursors.average": "2025/2547 art. 14",
    "allocation.route": "2025/2620 annex",
    "law.current": "2025/2620, 2025/2621",
    "carbon.price": "2023/956 art. 9",
    "monitoring.plan": "2025/2547 art. 5, annex II A.5",
    "records.kept": "2025/2547 annex II A.2",
    "report.complete": "2025/2547 annex IV",
    "report.english": "2025/2547 art. 10(4)",
    "verification": "2025/2546",
    "input.unused": "cfp",
    "record.found": "2025/2547 annex II A.2",
    "import.confirmed": "cfp",
    "name.kind": "cfp",
    "unit.declared": "2025/2547 art. 4(2)",
    "boundary.unlinked": "cfp",
    "data.made_up": "cfp",
}
RULES = tuple(Rule.of(rule, clause, words) for rule, clause in _CLAUSES.items())

# Where one of these is not met, the report states it as a limit.
_STATABLE = frozenset({"allocation.route", "precursors.verified", "law.current", "data.made_up"})
_ADVISORY = frozenset({"records.kept", "process.shared"})
# The keys of the study that the operator's report must print (annex IV).
_DETAILS = (
    "producer",
    "operator_id",
    "address",
    "installation",
    "installation_id",
    "locode",
    "coordinates",
    "data_collection",
    "data_gaps",
)
_NEVER_COUNTED = ("material", "auxiliary", "transport", "electricity", "water", "waste")
# Latitude and longitude, each with at least six decimals.
_COORDINATES = re.compile(r"-?\d{1,2}\.\d{6,}\D+\d{1,3}\.\d{6,}\D*")
# The lines to which each of these rules applies.
_SOURCE_RULES = {
    "streams.factors": (EmissionSource.FUEL, EmissionSource.PROCESS, EmissionSource.MEASURED),
    "streams.once": (
        EmissionSource.FUEL,
        EmissionSource.PROCESS,
        EmissionSource.MEASURED,
        EmissionSource.ANODE,
        EmissionSource.PFC,
    ),
    "anodes": (EmissionSource.ANODE,),
    "pfc": (EmissionSource.PFC,),
}


def review_result(result: ProductResult) -> Review:
    """The verdict on each rule, with the findings that do not arise while rows are entered."""
    plant = result.plant
    outcomes = [
        *_assess_applied_rules(plant),
        _assess_shared_processes(plant),
        _check_other_pfc(result),
        *_check_statements(plant),
        *_check_footprint_practices(result),
        *bill_findings(result.footprint.study, plant),
        *_check_dates(result),
        _assess_report_details(result),
        _assess_english(result),
    ]
    if result.good is None:
        outcomes.append(_not_a_good(result))
    return Review(
        findings=tuple(outcome for outcome in outcomes if isinstance(outcome, Finding)),
        assessments=tuple(outcome for outcome in outcomes if isinstance(outcome, Assessment)),
        statable=_STATABLE,
        advisory=_ADVISORY,
    )


def _not_a_good(result: ProductResult) -> Finding:
    output = result.footprint.output
    at = output.at.in_column("cn_code")
    return words.finding("goods.scope", "error", "goods.not_a_good", at, name=output.product)


def _applied_verdict(rule: str, count: int) -> Assessment:
    """The verdict on a rule that the calculation itself applies. Any fault is a finding."""
    if not count:
        return Assessment(rule, "not_applicable", words("checks.none"))
    basis = words(f"checks.{rule.replace('.', '_')}", count=count)
    return Assessment.of(rule, basis, Examined(count))


def _open_verdict(
    rule: str,
    key: str,
    at: Place | None = None,
    *,
    verdict: Verdict = "not_checked",
    **values: object,
) -> Assessment:
    """A verdict short of "met", with the remedy that would settle it."""
    problem = words.problem(key, **values)
    return Assessment(rule, verdict, problem.message, remedy=problem.remedy, at=at)


def _assess_applied_rules(plant: Installation) -> Iterator[Assessment]:
    rows = {line.row.at for line in plant.lines} | {left.row.at for left in plant.left_out}
    heat = [output for output in plant.outputs if plant.role(output) is OutputRole.HEAT]
    bought_heat = [line for line in plant.lines if line.measurement == EmissionSource.HEAT_IN]
    counts = {
        "goods.scope": len(plant.goods),
        "boundary": len(rows),
        "process.one": len(plant.goods),
        "streams.biomass": sum(bool(fuel.proof) for fuel in plant.burnt),
        "heat": len(heat) + len(bought_heat),
        "attribution": len(plant.within),
        "precursors.complete": len(plant.goods),
        "precursors.verified": sum(lot.basis is not LotBasis.EXEMPT for lot in plant.lots.values()),
        "precursors.average": len({lot.code for lot in plant.lots.values()}),
        "allocation.route": len(plant.goods),
        "input.unused": len(rows),
        "name.kind": len(rows),
        "unit.declared": len(plant.goods),
        "boundary.unlinked": len(plant.within),
    }
    for rule, sources in _SOURCE_RULES.items():
        counts[rule] = len({line.row.at for line in plant.lines if line.measurement in sources})
    for rule, count in counts.items():
        yield _applied_verdict(rule, count)


def _assess_shared_processes(plant: Installation) -> Assessment:
    """Codes that differ only in size or shape must share a process. One heading hints at that."""
    processes_by_heading: dict[str, set[str]] = {}
    for code, products in plant.goods.items():
        processes_by_heading.setdefault(heading_of(code), set()).add(products[0].process)
    split = [heading for heading, processes in processes_by_heading.items() if len(processes) > 1]
    if split:
        return _open_verdict("process.shared", "checks.may_share", headings=split)
    return _applied_verdict("process.shared", len(processes_by_heading))


def _check_other_pfc(result: ProductResult) -> Assessment | Finding:
    """PFC that does not come from anode effects must be estimated too."""
    potlines = result.footprint.study.rows(CbamPotline)
    for row in potlines:
        if row.low_voltage_cf4 is None:
            at = row.at.in_column("low_voltage_cf4")
            return words.finding("pfc.other", "note", "checks.other_pfc", at)
    return _applied_verdict("pfc.other", len(potlines))


def _check_statements(plant: Installation) -> Iterator[Assessment | Finding]:
    """The rules that rest on papers which cfp cannot see."""
    settings = plant.settings
    if any(output.carbon_price_paid for output in plant.outputs):
        yield words.finding("carbon.price", "note", "checks.price_paid")
    else:
        yield Assessment("carbon.price", "not_applicable", words("checks.no_price_paid"))
    if settings.monitoring_plan:
        yield _open_verdict("monitoring.plan", "checks.plan_unread", plan=settings.monitoring_plan)
    else:
        at = settings.at.in_column("monitoring_plan")
        yield _open_verdict("monitoring.plan", "checks.no_plan", at)
    yield _open_verdict("records.kept", "checks.records")
    yield _open_verdict("verification", "checks.verification")
    if settings.made_up:
        yield words.finding("data.made_up", "note", "checks.made_up")
        yield Assessment("data.made_up", "not_met")
    else:
        yield Assessment("data.made_up", "not_applicable", words("checks.none"))


def _check_footprint_practices(result: ProductResult) -> Iterator[Finding]:
    """Point out cut-offs, allocation methods and credits: a footprint allows them, CBAM not."""
    plant = result.plant
    settings = plant.settings
    for row in result.footprint.study.rows(Excluded):
        if row.kind not in _NEVER_COUNTED:
            yield words.finding("boundary", "warning", "checks.cut_off", row.at, name=row.name)
        elif vocabulary.term("inputs.metal").find(row.name):
            rule = "precursors.complete"
            yield words.finding(rule, "warning", "precursors.cut_off", row.at, name=row.name)
    for process in sorted(plant.within):
        outputs = plant.processes[process]
        methods = {output.allocation or settings.allocation for output in outputs}
        if len(outputs) > 1 and methods != {"mass"}:
            at = outputs[0].at.in_column("allocation")
            yield words.finding(
                "attribution", "note", "checks.own_allocation", at, process=outputs[0].process
            )
    if settings.finishing_excluded and plant.finishing:
        reason = settings.finishing_excluded
        yield words.finding("boundary", "note", "checks.finishing_excluded", reason=reason)
    for left in plant.left_out:
        if left.reason is Reason.CREDIT:
            yield words.finding("boundary", "warning", "checks.credit", left.row.at, name=left.name)


def _check_dates(result: ProductResult) -> Iterator[Assessment | Finding]:
    """Whether the period is one that the rules allow, and cfp's tables are current for it."""
    plant = result.plant
    period = plant.settings.period
    at = plant.settings.at.in_column("period")
    assert period is not None
    yield Assessment.of("period", words("checks.period", period=str(period)), Quoted(str(period)))
    if result.is_rehearsal:
        yield words.finding("period", "warning", "checks.rehearsal", at, period=str(period))
    elif not period.is_calendar_year:
        yield words.finding("period", "warning", "checks.part_year", at, year=plant.year)
    yield _open_verdict("law.current", "checks.dated", date=AS_OF, count=len(plant.law.updates))
    is_revised = any(row.item.startswith("benchmark") for row in plant.law.updates)
    if plant.year > FIRST_YEAR and not is_revised and plant.law.allowance_factor(plant.year):
        key = "checks.no_benchmarks" if plant.year > LAST_BENCHMARK_YEAR else "checks.revision_due"
        yield words.finding("law.current", "warning", key, at)
    if plant.law.is_provisional(plant.year):
        yield words.finding("law.current", "note", "checks.provisional", at, year=plant.year)


def _assess_report_details(result: ProductResult) -> Assessment:
    """A blank in the report changes no figure, so it gets a verdict and no finding."""
    rule = "report.complete"
    settings = result.plant.settings
    blanks = list(_blank_details(result))
    if blanks:
        names = first_few((at.column for at in blanks), most=12)
        return _open_verdict(rule, "checks.blanks", blanks[0], verdict="not_met", names=names)
    if not _COORDINATES.fullmatch(settings.coordinates or ""):
        at = settings.at.in_column("coordinates")
        return _open_verdict(rule, "checks.coordinates", at, verdict="not_met")
    return _applied_verdict(rule, len(_DETAILS))


def _blank_details(result: ProductResult) -> Iterator[Place]:
    """The blank cells that the operator's report would print."""
    settings = result.plant.settings
    for column in _DETAILS:
        if getattr(settings, column) is None:
            yield settings.at.in_column(column)
    verified = (lot.row for lot in result.plant.lots.values() if lot.basis is LotBasis.VERIFIED)
    for row in verified:
        if not row.supplier:
            yield row.at.in_column("supplier")
        if not row.installation:
            yield row.at.in_column("installation")
    for good in result.goods.values():
        at = good.products[0].at
        if not any(product.alloying for product in good.products):
            yield at.in_column("alloying")
        if good.scrap and all(product.pre_consumer is None for product in good.products):
            yield at.in_column("pre_consumer")


def _assess_english(result: ProductResult) -> Assessment:
    rule = "report.english"
    untranslated = EnglishNames(result).untranslated
    if untranslated:
        names = first_few(untranslated)
        return _open_verdict(rule, "checks.not_english", verdict="not_met", names=names)
    return _applied_verdict(rule, len(result.plant.outputs))
