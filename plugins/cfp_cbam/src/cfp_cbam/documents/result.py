"""The result as the terminal and the app show it, and the page that explains it to the plant."""

import collections

from cfp.sector import Block, Bullets, Document, Facts, Paragraph, Phrase, Section, Value, percent
from cfp_cbam.codes import spaced
from cfp_cbam.documents.common_blocks import (
    amount,
    euros,
    first_page,
    grid,
    intensity,
    limits,
    listed,
    other_readings,
    rules_date,
    stated_limits,
    with_detail,
)
from cfp_cbam.footprint_reconciliation import Bridge, bridge_of
from cfp_cbam.inventory.running_totals import Reason
from cfp_cbam.product_result import Answer
from cfp_cbam.results import GoodResult, tariff_of
from cfp_cbam.texts import words

_MOST_BRIDGE_ROWS = 12
_MOST_STEPS = 5
_MOST_PRICES = 4


def result_blocks(answer: Answer, *, is_whole: bool = False) -> list[Block]:
    """`is_whole` lists every row of the way from the footprint, and not just the largest."""
    blocks = [_bills(answer), _price(answer), *_advice(answer)]
    if answer.good is not None:
        blocks.append(_sources(answer.good))
    blocks += other_readings(answer, with_cost=True)
    if bridge := bridge_of(answer):
        blocks.append(_bridge(bridge, len(bridge.rows) if is_whole else _MOST_BRIDGE_ROWS))
    elif answer.footprint.study.original and answer.good:
        blocks.append(Paragraph(words("result.no_bridge"), "small"))
    return [*blocks, _left_out(answer)]


def result_document(answer: Answer) -> Document:
    footprint = answer.footprint
    blocks = [*_headline(answer), *result_blocks(answer)]
    if footprint.findings:
        said = Facts(tuple((words(f"result.{f.level}"), f.message) for f in footprint.findings))
        blocks.append(Section("findings", words("result.findings"), (said,)))
    blocks.append(Paragraph(footprint.readiness.summary))
    blocks.append(Paragraph(words("result.footnote"), "small"))
    return Document(
        title=footprint.product,
        subtitle=with_detail("CBAM", rules_date(answer)),
        notices=first_page(answer),
        blocks=tuple(blocks),
    )


def explanation(answer: Answer) -> Document:
    plant, readiness = answer.plant, answer.footprint.readiness
    meanings = [words(f"explain.{key}") for key in ("who_pays", "see", "defaults", "exempt")]
    factor = plant.law.allowance_factor(plant.year)
    meanings.insert(2, words("explain.sefa", year=plant.year, factor=percent(factor, 4)))
    steps: list[Phrase] = [
        words("explain.step", found=point.found, remedy=point.remedy)
        for point in readiness.next_steps[:_MOST_STEPS]
    ]
    steps.append(words("explain.hand_over"))
    return Document(
        title=words("explain.title"),
        subtitle=plant.settings.producer or answer.footprint.product,
        notices=first_page(answer),
        blocks=(
            *_headline(answer),
            Section("meaning", words("explain.meaning"), (Bullets(tuple(meanings)),)),
            Section(
                "figures", words("explain.figures"), tuple(result_blocks(answer, is_whole=True))
            ),
            Section(
                "steps",
                words("explain.steps"),
                (Paragraph(readiness.summary), *stated_limits(answer), Bullets(tuple(steps))),
            ),
            Section("limits", words("sections.limits"), (limits(answer),)),
        ),
        footer=words("explain.footer"),
    )


def _headline(answer: Answer) -> list[Block]:
    if answer.good is None:
        return []
    good = answer.good
    text = words("result.headline", code=spaced(good.code), see=intensity(good.actual.see))
    return [Paragraph(text, "headline")]


def _bills(answer: Answer) -> Block:
    rows = []
    for code, good in answer.goods.items():
        for basis, bill in (("actual", good.actual), ("on_defaults", good.on_defaults)):
            name = with_detail(spaced(code), listed(product.product for product in good.products))
            figures = map(intensity, (bill.see, bill.sefa, bill.certificates))
            rows.append(
                (
                    name if basis == "actual" else "",
                    words(f"result.{basis}"),
                    *figures,
                    euros(bill.cost),
                )
            )
    return grid("bills", "good basis #embedded #allocation #certificates #cost", rows)


def _price(answer: Answer) -> Block:
    tariff = tariff_of(answer.plant)
    said: Phrase = words("result.price", price=euros(tariff.price), basis=tariff.basis)
    if tariff.published:
        prices = [f"{one.period} {euros(one.euros)}" for one in tariff.published[-_MOST_PRICES:]]
        said = words("result.prices", stated=said, prices=prices)
    return Paragraph(said, "small")


def _advice(answer: Answer) -> list[Block]:
    points: list[Phrase] = []
    for code, good in answer.goods.items():
        actual, default, shown = good.actual, good.on_defaults, spaced(code)
        if default.certificates < actual.certificates:
            points.append(words("result.defaults_cheaper", code=shown))
        if actual.deduction:
            points.append(
                words("result.deducted", code=shown, deduction=intensity(actual.deduction))
            )
        if actual.tonnes:
            points.append(
                words(
                    "result.consignment",
                    code=shown,
                    tonnes=amount(actual.tonnes),
                    certificates=f"{actual.certificates * actual.tonnes:,.1f}",
                    actual=f"{actual.cost * actual.tonnes:,.0f}",
                    default=f"{default.cost * actual.tonnes:,.0f}",
                )
            )
        if saving := good.best_saving:
            row = saving.lot.row
            points.append(
                words(
                    "result.may_save" if saving.is_ceiling else "result.would_save",
                    code=shown,
                    name=with_detail(row.name, row.supplier or ""),
                    cost=euros(saving.certificates * actual.price),
                )
            )
    return [Bullets(tuple(points))] if points else []


def _sources(good: GoodResult) -> Block:
    rows = [
        (words(f"labels.source_{source}"), intensity(t)) for source, t in good.sources.items() if t
    ]
    total = (words("headers.total"), intensity(good.actual.see))
    return grid("sources", "source #per_tonne", rows, total=total)


def _bridge(bridge: Bridge, most: int) -> Block:
    rows: list[tuple[Value, ...]] = [
        (
            with_detail(row.process, row.name),
            intensity(row.footprint),
            intensity(row.cbam),
            row.reason,
        )
        for row in bridge.rows[:most]
    ]
    if rest := bridge.rows[most:]:
        others = Bridge(bridge.standard, rest)
        label = words("result.other_rows", count=len(rest))
        rows.append((label, intensity(others.footprint), intensity(others.cbam), ""))
    total = (words("headers.total"), intensity(bridge.footprint), intensity(bridge.cbam), "")
    return grid("bridge", "row #footprint #cbam why", rows, total=total)


def _left_out(answer: Answer) -> Block:
    names: dict[Reason, list[Phrase]] = collections.defaultdict(list)
    for left in answer.plant.left_out:
        is_elsewhere = left.reason is Reason.OTHER_PROCESS
        names[left.reason].append(
            with_detail(left.row.process, left.name) if is_elsewhere else left.name
        )
    return grid(
        "left_out", "why rows", ((why.label, listed(rows, 12)) for why, rows in names.items())
    )
