"""The sections on the unit, the cut-off and the period."""

from collections.abc import Iterator

from cfp.base.figures import percent
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import (
    amount_in_both,
    conversion_formula,
    in_result_unit,
    of_product,
    per_unit,
    quantity_label,
    sentences,
    setting_facts,
    statement,
)
from cfp.model.document import Block, Facts, Grid, Paragraph, ReportRequest, Value
from cfp.model.period import Period
from cfp.model.tables.declarations import Excluded
from cfp.units.quantity import Quantity


def unit(request: ReportRequest) -> Iterator[Block]:
    footprint, settings = request.footprint, request.footprint.settings
    made = Quantity(footprint.reference_flow, footprint.output.unit)
    plain = made.unit.text.lstrip("万亿")
    flow = quantity_label(Quantity.of(made.to(plain), plain))
    key = "scope.unit" if flow == quantity_label(footprint.declared_unit) else "scope.unit_and_flow"
    how = conversion_formula(footprint.declared_unit, plain, footprint.output.bridges())
    if how != conversion_formula(
        footprint.declared_unit, plain, ()
    ):  # It rests on the product's own data.
        flow = joined(how, flow, between=" = ")
    yield Paragraph(words(key, unit=of_product(footprint), flow=flow))
    if settings.functional_unit or footprint.is_whole_life:
        yield Facts(((words("scope.functional_unit"), statement(settings, "functional_unit")),))


def cut_off(request: ReportRequest) -> Iterator[Block]:
    footprint, rule = request.footprint, request.footprint.boundary.cut_off
    limits = words("scope.cut_off", single=percent(rule.single), total=percent(rule.total))
    outcome = words("scope.cut" if footprint.excluded else "scope.nothing_cut")
    yield Paragraph(sentences(limits, rule.statement, outcome))
    if not footprint.excluded:
        return

    def estimate(kg: float) -> tuple[Value, Value]:
        return in_result_unit(footprint, kg), percent(footprint.cut_off_share(kg), 2)

    def row(cut: Excluded) -> tuple[Value, ...]:
        size = estimate(cut.estimate.kg) if cut.estimate else (words("scope.no_estimate"), "—")
        return cut.name, cut.reason, amount_in_both(cut.mass) if cut.mass else "—", *size

    together = sum((cut.estimate.kg for cut in footprint.excluded if cut.estimate), 0.0)
    names = (words("report.item"), words("scope.reason"), words("scope.mass"))
    yield Grid(
        caption=words("scope.cut_caption"),
        headers=(*names, per_unit(footprint), words("report.share")),
        rows=tuple(row(cut) for cut in footprint.excluded),
        numeric=(2, 3, 4),
        total=(words("scope.estimated"), "", "", *estimate(together)) if together else None,
    )


def period_label(period: Period) -> Phrase:
    start, end = (
        Text(str(day), f"{day.year}年{day.month}月{day.day}日")
        for day in (period.start, period.end)
    )
    return words("scope.dates", start=start, end=end)


def period(request: ReportRequest) -> Iterator[Block]:
    settings = request.footprint.settings
    if settings.period is None:
        yield Paragraph(statement(settings, "period"))
        yield Paragraph(words("scope.timing"))
    else:
        stated = words("scope.period", period=period_label(settings.period))
        yield Paragraph(sentences(stated, words("scope.timing")))
    if settings.note:
        yield setting_facts(settings, "note")
