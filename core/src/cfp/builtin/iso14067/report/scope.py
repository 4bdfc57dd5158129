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
from cfp.model.footprint import Footprint
from cfp.model.period import Period
from cfp.model.tables.declarations import Excluded
from cfp.model.tables.settings import Settings
from cfp.units.quantity import Quantity


def unit(request: ReportRequest) -> Iterator[Block]:
    """The declared unit, its reference flow where that differs, and any functional unit."""
    footprint = request.footprint
    settings = footprint.settings
    declared = footprint.declared_unit
    made = Quantity(footprint.reference_flow, footprint.output.unit)
    plain_unit = made.unit.text.lstrip("万亿")
    flow = quantity_label(Quantity.of(made.to(plain_unit), plain_unit))
    key = "scope.unit" if flow == quantity_label(declared) else "scope.unit_and_flow"
    # The conversion is shown where it rests on the product's own data, such as its mass.
    formula = conversion_formula(declared, plain_unit, footprint.output.bridges())
    if formula != conversion_formula(declared, plain_unit, bridges=()):
        flow = joined(formula, flow, between=" = ")
    yield Paragraph(words(key, unit=of_product(footprint), flow=flow))
    if settings.functional_unit or footprint.is_whole_life:
        yield Facts(((words("scope.functional_unit"), statement(settings, "functional_unit")),))


def cut_off(request: ReportRequest) -> Iterator[Block]:
    """The standard's cut-off criteria, and what was left out under them."""
    footprint = request.footprint
    yield cut_off_criteria(footprint, is_used=bool(footprint.excluded))
    if not footprint.excluded:
        return
    total = None
    together = sum(row.estimate.kg for row in footprint.excluded if row.estimate)
    if together:
        total = (words("scope.estimated"), "", "", *_estimate_cells(footprint, together))
    names = (words("report.item"), words("scope.reason"), words("scope.mass"))
    yield Grid(
        caption=words("scope.cut_caption"),
        headers=(*names, per_unit(footprint), words("report.share")),
        rows=tuple(_excluded_cells(footprint, row) for row in footprint.excluded),
        numeric=(2, 3, 4),
        total=total,
    )


def cut_off_criteria(footprint: Footprint, *, is_used: bool) -> Paragraph:
    """The limits for one item and for all together, and whether anything was cut off."""
    criteria = footprint.boundary.cut_off
    limits = words("scope.cut_off", single=percent(criteria.single), total=percent(criteria.total))
    outcome = "scope.cut" if is_used else "scope.nothing_cut"
    return Paragraph(sentences(limits, criteria.statement, words(outcome)))


def _excluded_cells(footprint: Footprint, row: Excluded) -> tuple[Value, ...]:
    mass = amount_in_both(row.mass) if row.mass else "—"
    if not row.estimate:
        return row.name, row.reason, mass, words("scope.no_estimate"), "—"
    return row.name, row.reason, mass, *_estimate_cells(footprint, row.estimate.kg)


def _estimate_cells(footprint: Footprint, kg: float) -> tuple[Value, Value]:
    return in_result_unit(footprint, kg), percent(footprint.cut_off_share(kg), digits=2)


def stated_period(settings: Settings) -> Value:
    """The study's period, or a mark that it is still to be completed."""
    if settings.period:
        return period_label(settings.period)
    return statement(settings, "period")


def period_label(period: Period) -> Phrase:
    """A period's first and last day, as each language writes dates."""
    start, end = (
        Text(str(day), f"{day.year}年{day.month}月{day.day}日")
        for day in (period.start, period.end)
    )
    return words("scope.dates", start=start, end=end)


def period(request: ReportRequest) -> Iterator[Block]:
    """The period of the data, and how the timing of emissions is treated."""
    settings = request.footprint.settings
    if settings.period is None:
        yield Paragraph(statement(settings, "period"))
        yield Paragraph(words("scope.timing"))
    else:
        stated = words("scope.period", period=period_label(settings.period))
        yield Paragraph(sentences(stated, words("scope.timing")))
    if settings.note:
        yield setting_facts(settings, "note")
