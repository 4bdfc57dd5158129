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
    name_key,
    percent,
)
from cfp_cbam.codes import spaced
from cfp_cbam.documents import balances, items
from cfp_cbam.documents.common_blocks import (
    amount,
    first_page,
    grid,
    intensity,
    limits,
    listed,
    rules_date,
    stated_limits,
    whole,
    with_detail,
)
from cfp_cbam.documents.english import English
from cfp_cbam.inventory.running_totals import Source, tonnes_of
from cfp_cbam.processes import code_of
from cfp_cbam.product_result import Answer
from cfp_cbam.texts import words

_TOP = 5
_DAYS_A_MONTH = 30.4375


def _section(key: str, *blocks: Block) -> Section:
    return Section(key, words(f"sections.{key}"), blocks)


def _notices(answer: Answer, english: English) -> tuple[Phrase, ...]:
    found = [*first_page(answer), words("items.unverified")]
    if english.untranslated:
        found.append(words("items.not_english"))
    if (readiness := answer.footprint.readiness).obstacles:
        found.insert(0, words("items.not_for_issue", verdict=readiness.headline))
    return tuple(found)


def summary(answer: Answer) -> Document:
    """It holds what annex IV 1.2 lists, and no amount, fuel, price or finding of the plant's."""
    english = English(answer)
    return Document(
        title=words("sections.summary_title"),
        subtitle=rules_date(answer),
        notices=_notices(answer, english),
        blocks=(
            _section("identity", items.identity(answer)),
            _section("goods", items.routes(answer, english), *items.good_figures(answer, english)),
            _section("direct", *items.direct_emissions(answer, english), items.occurrences(answer)),
            _section("bought", *items.precursors(answer)),
            _section(
                "limits",
                Paragraph(answer.footprint.readiness.headline),
                *stated_limits(answer),
                limits(answer),
            ),
        ),
        footer=words("sections.summary_title"),
    )


def operators_report(answer: Answer) -> Document:
    english, settings = English(answer), answer.plant.settings
    cover = (
        (
            words("items.producer"),
            items.stated(settings.producer_en or settings.producer, "producer"),
        ),
        (words("items.installation"), items.stated(settings.installation, "installation")),
        (words("items.period"), str(settings.period)),
        (words("items.rules"), rules_date(answer)),
    )
    return Document(
        title=words("sections.report_title"),
        subtitle=words("sections.report_subtitle"),
        cover=Facts(cover),
        notices=_notices(answer, english),
        blocks=(
            _section("identity", items.identity(answer)),
            _section("plan", *_plan(answer, english)),
            _section(
                "transfers", items.occurrences(answer), Paragraph(words("items.no_transfers"))
            ),
            _section("totals", *items.direct_emissions(answer, english), _months(answer)),
            _section("production", *_production(answer, english)),
            _section("embedded", *items.good_figures(answer, english), *_quality(answer)),
            _section("streams", *_streams(answer, english)),
            _section("balances", *balances.energy(answer, english)),
            _section("attribution", *balances.attribution(answer, english)),
            _section("precursors", *balances.masses(answer, english), *items.precursors(answer)),
            _section("parameters", _parameters(answer)),
            _section("electricity", Paragraph(words("items.no_indirect"))),
            _section("left_out", _left_out(answer, english)),
            _section("checklist", *_checklist(answer)),
            _section("limits", limits(answer), _files(answer)),
        ),
        footer=with_detail(words("sections.report_title"), settings.installation or ""),
    )


def _plan(answer: Answer, english: English) -> Iterator[Block]:
    """Item 2."""
    plant = answer.plant
    plan = items.stated(plant.settings.monitoring_plan, "monitoring_plan")
    yield Facts(((words("items.monitoring_plan"), plan),))
    yield items.routes(answer, english)
    rows = []
    for made in plant.processes.values():
        largest = sorted(made, key=lambda output: -(output.amount_in("t") or 0.0))[:_TOP]
        kind = "items.cbam_process" if any(map(code_of, made)) else "items.other_process"
        if not any(map(code_of, made)) and name_key(made[0].process) in plant.within:
            kind = "items.feeding_process"
        rows.append(
            (english(made[0].process), words(kind), listed(english(o.product) for o in largest))
        )
    yield grid("processes", "process kind top_goods", rows)
    tops = {
        "fuels": (Source.FUEL,),
        "materials": (Source.ANODE, Source.PROCESS),
        "measured": (Source.MEASURED,),
    }
    facts = [
        (words(f"items.top_{key}"), _top(answer, english, sources)) for key, sources in tops.items()
    ]
    proofs = (with_detail(english(one.row.name), one.proof) for one in plant.burnt if one.proof)
    yield Facts((*facts, (words("items.zero_rated_proof"), listed(proofs, 20))))
    yield balances.heat_traded(answer, english)


def _top(answer: Answer, english: English, sources: tuple[Source, ...]) -> Phrase:
    tonnes: dict[str, float] = collections.defaultdict(float)
    for line in answer.plant.releases:
        if line.measurement in sources:
            tonnes[english(line.name)] += tonnes_of(line)
    return listed(sorted(tonnes, key=lambda name: -tonnes[name])[:_TOP])


def _months(answer: Answer) -> Block:
    period = answer.plant.settings.period
    assert period is not None
    return Facts(((words("items.months"), f"{period.days / _DAYS_A_MONTH:.0f}"),))


def _production(answer: Answer, english: English) -> Iterator[Block]:
    """Items 13, 14, 31 and 34."""
    plant = answer.plant
    yield grid(
        "made",
        "process code route product #tonnes",
        (
            (
                english(good.products[0].process),
                spaced(code),
                items.route_of(plant, code),
                listed(english(product.product) for product in good.products),
                amount(good.tonnes),
            )
            for code, good in answer.goods.items()
        ),
    )
    yield grid(
        "other_goods",
        "process product kind #amount",
        (
            (
                english(output.process),
                english(output.product),
                words(f"labels.role_{plant.role(output).value}"),
                f"{amount(output.amount)} {output.unit}",
            )
            for output in plant.outputs
            if not code_of(output)
        ),
    )


def _quality(answer: Answer) -> Iterator[Block]:
    plant = answer.plant
    released = plant.releases
    gross = math.fsum(map(tonnes_of, released))
    primary = math.fsum(tonnes_of(line) for line in released if line.row.data == "primary")
    collection = items.stated(plant.settings.data_collection, "data_collection")
    methods = dict.fromkeys(line.measurement for line in released)
    yield Facts(
        (
            (words("items.methods"), listed((words(f"items.method_{m}") for m in methods), 9)),
            (words("items.data_collection"), collection),
            (words("items.metered"), percent(primary / gross) if gross else "—"),
        )
    )


def _streams(answer: Answer, english: English) -> Iterator[Block]:
    """Item 16."""
    plant = answer.plant
    released = plant.releases
    sources = list(dict.fromkeys(english(line.source) for line in released))
    rows = [
        (
            english(line.row.process),
            with_detail(with_detail(english(line.name), line.row.month or ""), line.factor.gas),
            _formula(line),
            whole(tonnes_of(line)),
            f"[{sources.index(english(line.source)) + 1}]",
        )
        for line in released
    ]
    total = (words("headers.total"), "", "", whole(plant.released()), "")
    yield grid("streams", "process stream formula #emissions factor_source", rows, total=total)
    for number, source in enumerate(sources, 1):
        yield Paragraph(f"[{number}] {source}", "small")
    yield Paragraph(words("items.constants"), "small")
    yield Facts(
        (
            (words("items.co2_moved"), words("items.none_deducted")),
            (words("items.data_gaps"), items.stated(plant.settings.data_gaps, "data_gaps")),
        )
    )


def _formula(line: Line) -> str:
    return " × ".join([str(line.amount), *(step.text for step in line.steps), str(line.factor)])


def _parameters(answer: Answer) -> Block:
    """Item 35."""
    rows = []
    for code, good in answer.goods.items():
        shares = [percent(p.pre_consumer) for p in good.products if p.pre_consumer is not None]
        pre_consumer: Value = listed(shares)
        if good.scrap and not shares:
            pre_consumer = ToComplete(words("headers.pre_consumer"), "pre_consumer")
        alloys = [product.alloying for product in good.products if product.alloying]
        alloying = listed(alloys) if alloys else ToComplete(words("headers.alloying"), "alloying")
        rows.append((spaced(code), intensity(good.scrap), pre_consumer, alloying))
    return grid("parameters", "code #scrap #pre_consumer alloying", rows)


def _left_out(answer: Answer, english: English) -> Block:
    names: dict[tuple[str, str], list[str]] = collections.defaultdict(list)
    for left in answer.plant.left_out:
        names[english(left.row.process), english(left.reason.label)].append(english(left.name))
    rows = ((process, listed(found, 30), why) for (process, why), found in names.items())
    return grid("left_out", "process rows why", rows)


def _checklist(answer: Answer) -> Iterator[Block]:
    footprint = answer.footprint
    yield Paragraph(footprint.readiness.summary)
    yield from stated_limits(answer)
    pairs = zip(footprint.study.standard.rules, footprint.checklist, strict=True)
    rows = ((rule.clause, rule.title, one.label, one.basis) for rule, one in pairs)
    yield grid("checklist", "article requirement verdict grounds", rows)
    findings = (one for finding in footprint.findings for one in (finding, *finding.like))
    said = ((words(f"result.{f.level}"), f.message, str(f.at or "")) for f in findings)
    yield grid("findings", "level finding place", said)


def _files(answer: Answer) -> Block:
    study = answer.footprint.study
    checksums = [(name, f"SHA-256 {digest}") for name, digest in study.checksums.items()]
    return Facts(((words("items.software"), study.standard.version), *checksums))
