"""The result as the terminal and the app show it, and the page that explains it to the plant."""

import collections
from collections.abc import Iterator

from cfp.sector import Block, Bullets, Document, Facts, Paragraph, Phrase, Section, Value, percent
from cfp_cbam.codes import format_code
from cfp_cbam.documents.common_blocks import (
    few_or_dash,
    first_page_notices,
    format_amount,
    format_euros,
    format_intensity,
    general_limits,
    grid,
    other_readings,
    rules_date,
    stated_limits,
    with_detail,
)
from cfp_cbam.footprint_reconciliation import FootprintReconciliation, reconcile
from cfp_cbam.inventory.running_totals import Reason
from cfp_cbam.product_result import ProductResult
from cfp_cbam.results import GoodResult, Liability, tariff_of
from cfp_cbam.texts import words

_MOST_RECONCILED_ROWS = 12
_MOST_STEPS = 5
_MOST_PRICES = 4


def result_blocks(result: ProductResult, *, is_whole: bool = False) -> list[Block]:
    """The figures, and what lies behind them.

    `is_whole` lists every row of the way from the footprint, and not just the largest.
    """
    blocks = [_liability_table(result), _price_note(result)]
    advice = [point for good in result.goods.values() for point in _advice(good)]
    if advice:
        blocks.append(Bullets(tuple(advice)))
    if result.good is not None:
        blocks.append(_source_table(result.good))
    blocks += other_readings(result, with_cost=True)
    reconciliation = reconcile(result)
    if reconciliation:
        most = len(reconciliation.rows) if is_whole else _MOST_RECONCILED_ROWS
        blocks.append(_reconciliation_table(reconciliation, most=most))
    elif result.footprint.study.original and result.good:
        blocks.append(Paragraph(words("result.no_bridge"), style="small"))
    blocks.append(_left_out_table(result))
    return blocks


def result_document(result: ProductResult) -> Document:
    """What `cfp calc` prints."""
    footprint = result.footprint
    blocks = [*_headline(result), *result_blocks(result)]
    if footprint.findings:
        messages = tuple(
            (words(f"result.{finding.level}"), finding.message) for finding in footprint.findings
        )
        blocks.append(Section("findings", words("result.findings"), (Facts(messages),)))
    blocks.append(Paragraph(footprint.readiness.summary))
    blocks.append(Paragraph(words("result.footnote"), style="small"))
    return Document(
        title=footprint.product,
        subtitle=with_detail("CBAM", rules_date(result)),
        notices=first_page_notices(result),
        blocks=tuple(blocks),
    )


def explanation(result: ProductResult) -> Document:
    """The page that tells the plant what its figures mean, and what to do next."""
    plant = result.plant
    factor = percent(plant.law.allowance_factor(plant.year), 4)
    meanings = (
        words("explain.who_pays"),
        words("explain.see"),
        words("explain.sefa", year=plant.year, factor=factor),
        words("explain.defaults"),
        words("explain.exempt"),
    )
    figures = tuple(result_blocks(result, is_whole=True))
    return Document(
        title=words("explain.title"),
        subtitle=plant.settings.producer or result.footprint.product,
        notices=first_page_notices(result),
        blocks=(
            *_headline(result),
            Section("meaning", words("explain.meaning"), (Bullets(meanings),)),
            Section("figures", words("explain.figures"), figures),
            Section("steps", words("explain.steps"), _next_steps(result)),
            Section("limits", words("sections.limits"), (general_limits(result),)),
        ),
        footer=words("explain.footer"),
    )


def _next_steps(result: ProductResult) -> tuple[Block, ...]:
    readiness = result.footprint.readiness
    steps: list[Phrase] = [
        words("explain.step", found=point.found, remedy=point.remedy)
        for point in readiness.next_steps[:_MOST_STEPS]
    ]
    steps.append(words("explain.hand_over"))
    return (Paragraph(readiness.summary), *stated_limits(result), Bullets(tuple(steps)))


def _headline(result: ProductResult) -> list[Block]:
    if result.good is None:
        return []
    good = result.good
    text = words(
        "result.headline", code=format_code(good.code), see=format_intensity(good.actual.see)
    )
    return [Paragraph(text, style="headline")]


def _liability_table(result: ProductResult) -> Block:
    """Two rows for each good: with the plant's actual data, and on default values."""
    rows: list[tuple[Value, ...]] = []
    for code, good in result.goods.items():
        products = few_or_dash(product.product for product in good.products)
        name = with_detail(format_code(code), products)
        rows.append((name, words("result.actual"), *_liability_cells(good.actual)))
        rows.append(("", words("result.on_defaults"), *_liability_cells(good.on_defaults)))
    return grid("bills", "good basis #embedded #allocation #certificates #cost", rows)


def _liability_cells(liability: Liability) -> tuple[str, ...]:
    return (
        format_intensity(liability.see),
        format_intensity(liability.sefa),
        format_intensity(liability.certificates),
        format_euros(liability.cost),
    )


def _price_note(result: ProductResult) -> Block:
    tariff = tariff_of(result.plant)
    text = words("result.price", price=format_euros(tariff.price), basis=tariff.basis)
    if tariff.published:
        latest = tariff.published[-_MOST_PRICES:]
        prices = [f"{price.period} {format_euros(price.euros)}" for price in latest]
        text = words("result.prices", stated=text, prices=prices)
    return Paragraph(text, style="small")


def _advice(good: GoodResult) -> Iterator[Phrase]:
    code = format_code(good.code)
    actual = good.actual
    if good.on_defaults.certificates < actual.certificates:
        yield words("result.defaults_cheaper", code=code)
    if actual.deduction:
        yield words("result.deducted", code=code, deduction=format_intensity(actual.deduction))
    if actual.tonnes:
        yield words(
            "result.consignment",
            code=code,
            tonnes=format_amount(actual.tonnes),
            certificates=f"{actual.certificates * actual.tonnes:,.1f}",
            actual=f"{actual.cost * actual.tonnes:,.0f}",
            default=f"{good.on_defaults.cost * actual.tonnes:,.0f}",
        )
    saving = good.best_saving
    if saving:
        row = saving.lot.row
        key = "result.may_save" if saving.is_ceiling else "result.would_save"
        yield words(
            key,
            code=code,
            name=with_detail(row.name, row.supplier or ""),
            cost=format_euros(saving.certificates * actual.price),
        )


def _source_table(good: GoodResult) -> Block:
    rows = [
        (words(f"labels.source_{source}"), format_intensity(tonnes))
        for source, tonnes in good.sources.items()
        if tonnes
    ]
    total = (words("headers.total"), format_intensity(good.actual.see))
    return grid("sources", "source #per_tonne", rows, total=total)


def _reconciliation_table(reconciliation: FootprintReconciliation, *, most: int) -> Block:
    rows: list[tuple[Value, ...]] = [
        (
            with_detail(row.process, row.name),
            format_intensity(row.footprint),
            format_intensity(row.cbam),
            row.reason,
        )
        for row in reconciliation.rows[:most]
    ]
    rest = reconciliation.rows[most:]
    if rest:
        label = words("result.other_rows", count=len(rest))
        rows.append(_sum_row(label, FootprintReconciliation(rest)))
    total = _sum_row(words("headers.total"), reconciliation)
    return grid("bridge", "row #footprint #cbam why", rows, total=total)


def _sum_row(label: Phrase, rows: FootprintReconciliation) -> tuple[Value, ...]:
    return (label, format_intensity(rows.footprint), format_intensity(rows.cbam), "")


def _left_out_table(result: ProductResult) -> Block:
    groups: dict[Reason, list[Phrase]] = collections.defaultdict(list)
    for left in result.plant.left_out:
        name = left.name
        if left.reason is Reason.OTHER_PROCESS:
            name = with_detail(left.row.process, name)
        groups[left.reason].append(name)
    rows = [(reason.label, few_or_dash(names, most=12)) for reason, names in groups.items()]
    return grid("left_out", "why rows", rows)
