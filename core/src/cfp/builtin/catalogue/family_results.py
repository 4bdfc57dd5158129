"""The sections of a family's report on each product: its figures and its own verdict."""

import collections
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cfp.base.figures import figure
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.catalogue.family import Family, Member
from cfp.builtin.catalogue.family_inventory import products_named
from cfp.builtin.catalogue.listing import figure_or
from cfp.builtin.iso14067.report.conformity import clause_label
from cfp.builtin.iso14067.report.formatting import at_most, kg_per_unit, quantity_label, sentences
from cfp.builtin.iso14067.report.status_notices import stages_in
from cfp.model.document import Block, Bullets, Grid, Paragraph, Value
from cfp.model.footprint import StageState
from cfp.model.readiness import OpenPoint, ReadinessStatus
from cfp.model.stages import stage_label

_MOST_OUTLIERS = 20


class _FigureColumn(NamedTuple):
    """A column of a table that has a row for each product."""

    label: Phrase
    kg_of: Callable[[Member], float | None]


def status_tally(statuses: list[ReadinessStatus]) -> Text:
    """How many products have each verdict."""
    counts = collections.Counter(statuses)
    phrases = [
        words("products.counted", count=counts[status], status=status.label)
        for status in ReadinessStatus
        if counts[status]
    ]
    return joined(*phrases, between=words("report.semicolon"))


def footprint_ranges(family: Family) -> list[Phrase]:
    """The lowest and highest footprint for each declared unit. There is no one figure for all."""
    standard = family.together.study.standard
    by_unit: dict[str, list[Member]] = collections.defaultdict(list)
    for member in family.members:
        by_unit[str(member.summary.declared_unit)].append(member)
    phrases: list[Phrase] = []
    for members in by_unit.values():
        totals = sorted(member.summary.total / kg_per_unit(standard) for member in members)
        ends = dict.fromkeys(figure(total, padded=True) for total in (totals[0], totals[-1]))
        values = {"range": " – ".join(ends), "unit": standard.result_unit}
        phrases.append(
            words("family.range", per=quantity_label(members[0].summary.declared_unit), **values)
        )
    return phrases


def table_of_products(family: Family) -> Iterator[Block]:
    """Each product's footprint and verdict, and those that stand out from their like."""
    standard = family.together.study.standard
    has_models = any(member.summary.model for member in family.members)

    def row(member: Member) -> tuple[Value, ...]:
        summary = member.summary
        return (
            summary.number,
            joined(summary.product, summary.model, between="\n"),
            quantity_label(summary.declared_unit),
            summary.total / kg_per_unit(standard),
            figure_or("—", summary.per_kg),
            summary.verdict,
        )

    product_key = "family.product_and_model" if has_models else "report.product"
    headers = (
        words("products.number"),
        words(product_key),
        words("report.declared_unit"),
        words("catalogue.total", unit=standard.result_unit),
        words("products.by_mass"),
        words("report.self_check"),
    )
    rows = tuple(map(row, family.members))
    yield Paragraph(words("family.results"))
    yield Grid(caption=words("family.results_caption"), headers=headers, rows=rows, numeric=(3, 4))
    standing_out = [
        words("products.outlier_line", product=member.summary.product, why=member.summary.outlier)
        for member in family.members
        if member.summary.outlier
    ]
    if standing_out:
        yield Paragraph(words("family.outliers"))
        yield Bullets(tuple(at_most(standing_out, _MOST_OUTLIERS)))


def by_stage(family: Family) -> Iterator[Block]:
    """Each product's footprint in each stage that has data."""
    together = family.together
    with_data = stages_in(together, StageState.HAS_DATA)
    columns = [_stage_column(stage) for stage in together.stages if stage in with_data]
    columns.append(_FigureColumn(words("report.total"), lambda member: member.summary.total))
    yield _figures(family, words("family.stages_caption"), columns)


def _stage_column(stage: str) -> _FigureColumn:
    return _FigureColumn(stage_label(stage), lambda member: member.summary.stages[stage])


def separate_values(family: Family) -> Iterator[Block]:
    """The values that ISO 14067 7.2 wants apart, where any product has them."""
    columns = [_origin_column(origin) for origin in family.together.origins]
    columns += map(_separate_column, ("aircraft", "iluc", "offsets"))
    if any(member.has_contract for member in family.members):
        columns.append(_separate_column("grid_mix_total"))
    present = [column for column in columns if any(map(column.kg_of, family.members))]
    absent = [column.label for column in columns if column not in present]
    phrases = [words("family.separate")]
    if absent:
        phrases.append(words("family.none_counted", names=absent))
    yield Paragraph(sentences(*phrases))
    has_carbon = any("biogenic_carbon" in member.separate for member in family.members)
    if len(present) == 1 and not has_carbon:
        yield Paragraph(words("family.one_origin", origin=present[0].label))
    else:
        yield _figures(family, words("family.separate_caption"), present, with_carbon=has_carbon)


def _origin_column(origin: str) -> _FigureColumn:
    return _FigureColumn(words(f"impact.{origin}"), lambda member: member.origins[origin])


def _separate_column(key: str) -> _FigureColumn:
    return _FigureColumn(words(f"impact.{key}"), lambda member: member.separate.get(key))


def _figures(
    family: Family, caption: Phrase, columns: list[_FigureColumn], *, with_carbon: bool = False
) -> Grid:
    """Biogenic carbon is a mass of carbon, so it is not brought to the unit of results."""
    standard = family.together.study.standard
    per = kg_per_unit(standard)

    def row(member: Member) -> tuple[Value, ...]:
        cells = [figure_or("—", column.kg_of(member), per=per) for column in columns]
        if with_carbon:
            cells.append(member.separate.get("biogenic_carbon", words("impact.not_stated")))
        return member.summary.product, *cells

    labels = [column.label for column in columns]
    if with_carbon:
        labels.append(words("family.carbon"))
    return Grid(
        caption=words("family.per_declared_unit", caption=caption, unit=standard.result_unit),
        headers=(words("report.product"), *labels),
        rows=tuple(map(row, family.members)),
        numeric=tuple(range(1, len(labels) + 1)),
    )


def conformity(family: Family) -> Iterator[Block]:
    """Each open point once, with the products that it concerns."""
    concerned: dict[tuple[bool, bool, str], list[tuple[Member, OpenPoint]]] = {}
    for member in family.members:
        for point in member.summary.readiness.points:
            # Obstacles sort before limits, and what is not met before what was not checked.
            key = not point.is_blocking, not point.is_checked, point.rule
            concerned.setdefault(key, []).append((member, point))
    tally = status_tally([member.summary.readiness.status for member in family.members])
    outcome = "family.open_points" if concerned else "family.none_open"
    yield Paragraph(sentences(words("family.conformity", tally=tally), words(outcome)))
    if concerned:
        keys = ("annexes.clause", "annexes.requirement", "annexes.verdict", "family.concerns")
        yield Grid(
            caption=words("annexes.open_caption"),
            headers=(*map(words, keys), words("annexes.found")),
            rows=tuple(_open_point(family, concerned[key]) for key in sorted(concerned)),
        )


def _open_point(family: Family, cases: list[tuple[Member, OpenPoint]]) -> tuple[Value, ...]:
    member, point = cases[0]
    verdict = "checklist.not_met" if point.is_checked else "checklist.not_checked"
    consequence = "annexes.obstacle" if point.is_blocking else "annexes.limit"
    message = member.findings.get(point.rule, point.found)
    if len(cases) > 1:
        message = words("family.for_example", product=member.summary.product, found=message)
    products = products_named(family, [member.summary.product for member, _ in cases])
    return (
        clause_label(point.clause) or "—",
        point.title,
        joined(words(verdict), words(consequence), between="\n"),
        products,
        message,
    )
