"""The operator's report and its summary for importers (Regulation 2025/2547, annex IV)."""

import collections
import math
from collections.abc import Iterator

from cfp.sector import (
    Block,
    Document,
    Facts,
    Line,
    Paragraph,
    Phrase,
    Section,
    ToComplete,
    Value,
    percent,
)
from cfp_cbam.codes import format_code
from cfp_cbam.documents import balances, items
from cfp_cbam.documents.common_blocks import (
    few_or_dash,
    first_page_notices,
    format_amount,
    format_intensity,
    format_tonnes,
    general_limits,
    grid,
    rules_date,
    stated_limits,
    with_detail,
)
from cfp_cbam.documents.english import EnglishNames
from cfp_cbam.installation import Installation
from cfp_cbam.inventory.running_totals import EmissionSource, tonnes_of
from cfp_cbam.processes import code_of
from cfp_cbam.product_result import ProductResult
from cfp_cbam.results import GoodResult
from cfp_cbam.texts import words

# Item 2 asks for the five largest goods, fuels, materials and measured sources.
_TOP = 5
_DAYS_A_MONTH = 30.4375


def _section(key: str, *blocks: Block) -> Section:
    return Section(key, words(f"sections.{key}"), blocks)


def _notices(result: ProductResult, english: EnglishNames) -> tuple[Phrase, ...]:
    readiness = result.footprint.readiness
    notices: list[Phrase] = []
    if readiness.obstacles:
        notices.append(words("items.not_for_issue", verdict=readiness.headline))
    notices += first_page_notices(result)
    notices.append(words("items.unverified"))
    if english.untranslated:
        notices.append(words("items.not_english"))
    return tuple(notices)


def summary(result: ProductResult) -> Document:
    """The summary of annex IV 1.2. It has no amount, fuel, price or finding of the plant's."""
    english = EnglishNames(result)
    return Document(
        title=words("sections.summary_title"),
        subtitle=rules_date(result),
        notices=_notices(result, english),
        blocks=(
            _section("identity", items.identity(result)),
            _section("goods", items.routes(result, english), *items.good_figures(result, english)),
            _section("direct", *items.direct_emissions(result, english), items.occurrences(result)),
            _section("bought", *items.precursors(result)),
            _section(
                "limits",
                Paragraph(result.footprint.readiness.headline),
                *stated_limits(result),
                general_limits(result),
            ),
        ),
        footer=words("sections.summary_title"),
    )


def operators_report(result: ProductResult) -> Document:
    """The report of annex IV 1.1, in the order of its items."""
    english = EnglishNames(result)
    settings = result.plant.settings
    producer = items.or_to_complete(settings.producer_en or settings.producer, "producer")
    cover = (
        (words("items.producer"), producer),
        (words("items.installation"), items.or_to_complete(settings.installation, "installation")),
        (words("items.period"), str(settings.period)),
        (words("items.rules"), rules_date(result)),
    )
    return Document(
        title=words("sections.report_title"),
        subtitle=words("sections.report_subtitle"),
        cover=Facts(cover),
        notices=_notices(result, english),
        blocks=(
            _section("identity", items.identity(result)),
            _section("plan", *_plan(result, english)),
            _section(
                "transfers", items.occurrences(result), Paragraph(words("items.no_transfers"))
            ),
            _section("totals", *items.direct_emissions(result, english), _months(result)),
            _section("production", *_production(result, english)),
            _section("embedded", *items.good_figures(result, english), *_quality(result)),
            _section("streams", *_streams(result, english)),
            _section("balances", *balances.energy(result, english)),
            _section("attribution", *balances.attribution(result, english)),
            _section("precursors", *balances.masses(result, english), *items.precursors(result)),
            _section("parameters", _parameters(result)),
            _section("electricity", Paragraph(words("items.no_indirect"))),
            _section("left_out", _left_out(result, english)),
            _section("checklist", *_checklist(result)),
            _section("limits", general_limits(result), _files(result)),
        ),
        footer=with_detail(words("sections.report_title"), settings.installation or ""),
    )


def _plan(result: ProductResult, english: EnglishNames) -> Iterator[Block]:
    """Item 2: the summary of the monitoring plan."""
    plant = result.plant
    plan = items.or_to_complete(plant.settings.monitoring_plan, "monitoring_plan")
    yield Facts(((words("items.monitoring_plan"), plan),))
    yield items.routes(result, english)
    rows = []
    for process, outputs in plant.processes.items():
        largest = sorted(outputs, key=lambda output: -(output.amount_in("t") or 0.0))[:_TOP]
        names = few_or_dash(english(output.product) for output in largest)
        rows.append((english(outputs[0].process), _kind_of_process(plant, process), names))
    yield grid("processes", "process kind top_goods", rows)
    fuels = _largest_sources(plant, english, EmissionSource.FUEL)
    materials = _largest_sources(plant, english, EmissionSource.ANODE, EmissionSource.PROCESS)
    measured = _largest_sources(plant, english, EmissionSource.MEASURED)
    proofs = [with_detail(english(fuel.row.name), fuel.proof) for fuel in plant.burnt if fuel.proof]
    yield Facts(
        (
            (words("items.top_fuels"), fuels),
            (words("items.top_materials"), materials),
            (words("items.top_measured"), measured),
            (words("items.zero_rated_proof"), few_or_dash(proofs, most=20)),
        )
    )
    yield balances.heat_traded(result, english)


def _kind_of_process(plant: Installation, process: str) -> Phrase:
    if any(map(code_of, plant.processes[process])):
        return words("items.cbam_process")
    if process in plant.within:
        return words("items.feeding_process")
    return words("items.other_process")


def _largest_sources(
    plant: Installation, english: EnglishNames, *sources: EmissionSource
) -> Phrase:
    tonnes: dict[str, float] = collections.defaultdict(float)
    for line in plant.releases:
        if line.measurement in sources:
            tonnes[english(line.name)] += tonnes_of(line)
    return few_or_dash(sorted(tonnes, key=lambda name: -tonnes[name])[:_TOP])


def _months(result: ProductResult) -> Block:
    """Item 8: the months that were monitored."""
    period = result.plant.settings.period
    assert period is not None
    return Facts(((words("items.months"), f"{period.days / _DAYS_A_MONTH:.0f}"),))


def _production(result: ProductResult, english: EnglishNames) -> Iterator[Block]:
    """Items 13, 14, 31 and 34: the tonnes of each good, and whatever else was made."""
    plant = result.plant
    goods = [
        (
            english(good.products[0].process),
            format_code(code),
            items.route_of(plant, code),
            few_or_dash(english(product.product) for product in good.products),
            format_amount(good.tonnes),
        )
        for code, good in result.goods.items()
    ]
    yield grid("made", "process code route product #tonnes", goods)
    others = [
        (
            english(output.process),
            english(output.product),
            words(f"labels.role_{plant.role(output).value}"),
            f"{format_amount(output.amount)} {output.unit}",
        )
        for output in plant.outputs
        if not code_of(output)
    ]
    yield grid("other_goods", "process product kind #amount", others)


def _quality(result: ProductResult) -> Iterator[Block]:
    """Item 15: the methods, and the quality of the data."""
    plant = result.plant
    sources = dict.fromkeys(line.measurement for line in plant.releases)
    methods = [words(f"items.method_{source}") for source in sources]
    collection = items.or_to_complete(plant.settings.data_collection, "data_collection")
    gross = plant.direct_emissions()
    primary = math.fsum(tonnes_of(line) for line in plant.releases if line.row.data == "primary")
    metered = percent(primary / gross) if gross else "—"
    yield Facts(
        (
            (words("items.methods"), few_or_dash(methods, most=9)),
            (words("items.data_collection"), collection),
            (words("items.metered"), metered),
        )
    )


def _streams(result: ProductResult, english: EnglishNames) -> Iterator[Block]:
    """Item 16: the activity data and factors of each source stream, with numbered sources."""
    plant = result.plant
    released = plant.releases
    sources = list(dict.fromkeys(english(line.source) for line in released))
    rows = [
        (
            english(line.row.process),
            with_detail(with_detail(english(line.name), line.row.month or ""), line.factor.gas),
            _formula(line),
            format_tonnes(tonnes_of(line)),
            f"[{sources.index(english(line.source)) + 1}]",
        )
        for line in released
    ]
    total = (words("headers.total"), "", "", format_tonnes(plant.direct_emissions()), "")
    yield grid("streams", "process stream formula #emissions factor_source", rows, total=total)
    for number, source in enumerate(sources, 1):
        yield Paragraph(f"[{number}] {source}", style="small")
    yield Paragraph(words("items.constants"), style="small")
    yield Facts(
        (
            (words("items.co2_moved"), words("items.none_deducted")),
            (words("items.data_gaps"), items.or_to_complete(plant.settings.data_gaps, "data_gaps")),
        )
    )


def _formula(line: Line) -> str:
    return " × ".join([str(line.amount), *(step.text for step in line.steps), str(line.factor)])


def _parameters(result: ProductResult) -> Block:
    """Item 35: the scrap in each good, and its alloying elements."""
    rows = [
        (format_code(code), format_intensity(good.scrap), _pre_consumer(good), _alloying(good))
        for code, good in result.goods.items()
    ]
    return grid("parameters", "code #scrap #pre_consumer alloying", rows)


def _pre_consumer(good: GoodResult) -> Value:
    cells = (product.pre_consumer for product in good.products)
    shares = [percent(share) for share in cells if share is not None]
    if good.scrap and not shares:
        return ToComplete(words("headers.pre_consumer"), "pre_consumer")
    return few_or_dash(shares)


def _alloying(good: GoodResult) -> Value:
    alloys = [product.alloying for product in good.products if product.alloying]
    if not alloys:
        return ToComplete(words("headers.alloying"), "alloying")
    return few_or_dash(alloys)


def _left_out(result: ProductResult, english: EnglishNames) -> Block:
    groups: dict[tuple[str, str], list[str]] = collections.defaultdict(list)
    for left in result.plant.left_out:
        groups[english(left.row.process), english(left.reason.label)].append(english(left.name))
    rows = [
        (process, few_or_dash(names, most=30), reason)
        for (process, reason), names in groups.items()
    ]
    return grid("left_out", "process rows why", rows)


def _checklist(result: ProductResult) -> Iterator[Block]:
    footprint = result.footprint
    yield Paragraph(footprint.readiness.summary)
    yield from stated_limits(result)
    verdicts = [
        (rule.clause, rule.title, verdict.label, verdict.basis)
        for rule, verdict in zip(footprint.study.standard.rules, footprint.checklist, strict=True)
    ]
    yield grid("checklist", "article requirement verdict grounds", verdicts)
    # The core folds like findings into the first, but a verifier needs each one's place.
    findings = [finding for first in footprint.findings for finding in (first, *first.like)]
    rows = [
        (words(f"result.{finding.level}"), finding.message, str(finding.at or ""))
        for finding in findings
    ]
    yield grid("findings", "level finding place", rows)


def _files(result: ProductResult) -> Block:
    study = result.footprint.study
    checksums = [(name, f"SHA-256 {digest}") for name, digest in study.checksums.items()]
    return Facts(((words("items.software"), study.standard.version), *checksums))
