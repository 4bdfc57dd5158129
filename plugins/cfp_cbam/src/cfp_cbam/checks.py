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
from cfp_cbam.documents.english import English
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.running_totals import Basis, Reason, Source
from cfp_cbam.legal_figures import AS_OF, FIRST_YEAR, LAST_BENCHMARK_YEAR
from cfp_cbam.output_roles import Role
from cfp_cbam.product_result import Answer
from cfp_cbam.tables import Cells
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
RULES = tuple(Rule.of(id, clause, words) for id, clause in _CLAUSES.items())

_STATABLE = frozenset({"allocation.route", "precursors.verified", "law.current", "data.made_up"})
_ADVISORY = frozenset({"records.kept", "process.shared"})
_DETAILS = (
    *("producer", "operator_id", "address", "installation", "installation_id", "locode"),
    *("coordinates", "data_collection", "data_gaps"),
)
_NEVER_COUNTED = ("material", "auxiliary", "transport", "electricity", "water", "waste")
_COORDINATES = re.compile(r"-?\d{1,2}\.\d{6,}\D+\d{1,3}\.\d{6,}\D*")
_SOURCE_RULES = {
    "streams.factors": (Source.FUEL, Source.PROCESS, Source.MEASURED),
    "streams.once": (Source.FUEL, Source.PROCESS, Source.MEASURED, Source.ANODE, Source.PFC),
    "anodes": (Source.ANODE,),
    "pfc": (Source.PFC,),
}


def review(answer: Answer) -> Review:
    plant = answer.plant
    outcomes = [
        *_counted(plant),
        *_stated(answer),
        *_passed_over(answer),
        *bill_findings(answer.footprint.study, plant),
        *_dated(answer),
        *_reported(answer),
    ]
    if answer.good is None:
        outcomes.append(_not_a_good(answer))
    return Review(
        findings=tuple(one for one in outcomes if isinstance(one, Finding)),
        assessments=tuple(one for one in outcomes if isinstance(one, Assessment)),
        statable=_STATABLE,
        advisory=_ADVISORY,
    )


def _not_a_good(answer: Answer) -> Finding:
    output = answer.footprint.output
    at = output.at.in_column("cn_code")
    return words.finding("goods.scope", "error", "goods.not_a_good", at, name=output.product)


def _examined(rule: str, count: int) -> Assessment:
    """For a rule that the calculation itself applies. Any fault is among the findings."""
    if not count:
        return Assessment(rule, "not_applicable", words("checks.none"))
    basis = words(f"checks.{rule.replace('.', '_')}", count=count)
    return Assessment.of(rule, basis, Examined(count))


def _open(
    rule: str, key: str, at: Place | None = None, verdict: Verdict = "not_checked", **values: object
) -> Assessment:
    said = words.problem(key, **values)
    return Assessment(rule, verdict, said.message, remedy=said.remedy, at=at)


def _counted(plant: Installation) -> Iterator[Assessment]:
    rows = {line.row.at for line in plant.lines} | {left.row.at for left in plant.left_out}
    heat = [output for output in plant.outputs if plant.role(output) is Role.HEAT]
    bought_heat = [line for line in plant.lines if line.measurement == Source.HEAT_IN]
    counts = {
        "goods.scope": len(plant.goods),
        "boundary": len(rows),
        "process.one": len(plant.goods),
        "streams.biomass": sum(bool(one.proof) for one in plant.burnt),
        "heat": len(heat) + len(bought_heat),
        "attribution": len(plant.within),
        "precursors.complete": len(plant.goods),
        "precursors.verified": sum(lot.basis is not Basis.EXEMPT for lot in plant.lots.values()),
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
        yield _examined(rule, count)


def _stated(answer: Answer) -> Iterator[Assessment | Finding]:
    plant, settings = answer.plant, answer.plant.settings
    headings: dict[str, set[str]] = {}
    for code, products in plant.goods.items():
        headings.setdefault(code[:4], set()).add(products[0].process)
    if apart := [heading for heading, processes in headings.items() if len(processes) > 1]:
        yield _open("process.shared", "checks.may_share", headings=apart)
    else:
        yield _examined("process.shared", len(headings))
    potlines = answer.footprint.study.rows(Cells)
    if lacking := [row for row in potlines if row.low_voltage_cf4 is None]:
        at = lacking[0].at.in_column("low_voltage_cf4")
        yield words.finding("pfc.other", "note", "checks.other_pfc", at)
    else:
        yield _examined("pfc.other", len(potlines))
    if any(output.carbon_price_paid for output in plant.outputs):
        yield words.finding("carbon.price", "note", "checks.price_paid")
    else:
        yield Assessment("carbon.price", "not_applicable", words("checks.no_price_paid"))
    if settings.monitoring_plan:
        yield _open("monitoring.plan", "checks.plan_unread", plan=settings.monitoring_plan)
    else:
        yield _open("monitoring.plan", "checks.no_plan", settings.at.in_column("monitoring_plan"))
    yield _open("records.kept", "checks.records")
    yield _open("verification", "checks.verification")
    if settings.made_up:
        yield words.finding("data.made_up", "note", "checks.made_up")
        yield Assessment("data.made_up", "not_met")
    else:
        yield Assessment("data.made_up", "not_applicable", words("checks.none"))


def _passed_over(answer: Answer) -> Iterator[Finding]:
    """What a footprint may do, and CBAM does not."""
    plant, settings = answer.plant, answer.plant.settings
    for row in answer.footprint.study.rows(Excluded):
        if row.kind not in _NEVER_COUNTED:
            yield words.finding("boundary", "warning", "checks.cut_off", row.at, name=row.name)
        elif vocabulary.term("inputs.metal").find(row.name):
            rule = "precursors.complete"
            yield words.finding(rule, "warning", "precursors.cut_off", row.at, name=row.name)
    for process in sorted(plant.within):
        outputs = plant.processes[process]
        asked = {output.allocation or settings.allocation for output in outputs}
        if len(outputs) > 1 and asked != {"mass"}:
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


def _dated(answer: Answer) -> Iterator[Assessment | Finding]:
    plant = answer.plant
    period, at = plant.settings.period, plant.settings.at.in_column("period")
    assert period is not None
    yield Assessment.of("period", words("checks.period", period=str(period)), Quoted(str(period)))
    if answer.is_rehearsal:
        yield words.finding("period", "warning", "checks.rehearsal", at, period=str(period))
    elif not period.is_calendar_year:
        yield words.finding("period", "warning", "checks.part_year", at, year=plant.year)
    yield _open("law.current", "checks.dated", date=AS_OF, count=len(plant.law.updates))
    is_revised = any(row.item.startswith("benchmark") for row in plant.law.updates)
    if plant.year > FIRST_YEAR and not is_revised and plant.law.allowance_factor(plant.year):
        key = "checks.no_benchmarks" if plant.year > LAST_BENCHMARK_YEAR else "checks.revision_due"
        yield words.finding("law.current", "warning", key, at)
    if plant.law.is_provisional(plant.year):
        yield words.finding("law.current", "note", "checks.provisional", at, year=plant.year)


def _reported(answer: Answer) -> Iterator[Assessment]:
    """These change no figure, so they are verdicts and no findings."""
    plant, settings = answer.plant, answer.plant.settings
    blanks = [(settings.at, name) for name in _DETAILS if getattr(settings, name) is None]
    for lot in plant.lots.values():
        if lot.basis is Basis.VERIFIED:
            lacking = [name for name in ("supplier", "installation") if not getattr(lot.row, name)]
            blanks += [(lot.row.at, name) for name in lacking]
    for good in answer.goods.values():
        if not any(product.alloying for product in good.products):
            blanks.append((good.products[0].at, "alloying"))
        if good.scrap and all(product.pre_consumer is None for product in good.products):
            blanks.append((good.products[0].at, "pre_consumer"))
    if blanks:
        at = blanks[0][0].in_column(blanks[0][1])
        names = first_few((name for _, name in blanks), 12)
        yield _open("report.complete", "checks.blanks", at, "not_met", names=names)
    elif not _COORDINATES.fullmatch(settings.coordinates or ""):
        yield _open(
            "report.complete", "checks.coordinates", settings.at.in_column("coordinates"), "not_met"
        )
    else:
        yield _examined("report.complete", len(_DETAILS))
    if foreign := English(answer).untranslated:
        yield _open(
            "report.english", "checks.not_english", None, "not_met", names=first_few(foreign)
        )
    else:
        yield _examined("report.english", len(plant.outputs))
