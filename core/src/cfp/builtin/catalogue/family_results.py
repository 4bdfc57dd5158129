"""The sections of a family's report on each product: its figures and its own verdict."""

import collections
from collections.abc import Callable, Iterator

from cfp.base.figures import figure
from cfp.base.text import Phrase, Text, joined
from cfp.base.translations import words
from cfp.builtin.catalogue.family import Family, Member
from cfp.builtin.catalogue.family_inventory import products_named
from cfp.builtin.iso14067.report.conformity import clause_label
from cfp.builtin.iso14067.report.formatting import at_most, kg_per_unit, quantity_label, sentences
from cfp.model.document import Block, Bullets, Grid, Paragraph, Value
from cfp.model.footprint import StageState
from cfp.model.readiness import OpenPoint, Status
from cfp.model.stages import stage_label

_MOST_OUTLIERS = 20
_Column = tuple[Phrase, Callable[[Member], float | None]]


def status_tally(statuses: list[Status]) -> Text:
    counts = collections.Counter(statuses)
    said = [
        words("products.counted", count=counts[status], status=status.label)
        for status in Status
        if counts[status]
    ]
    return joined(*said, between=words("report.semicolon"))


def footprint_ranges(family: Family) -> list[Phrase]:
    """The lowest and highest footprint for each declared unit. There is no one figure for all."""
    standard = family.together.study.standard
    by_unit: dict[str, list[Member]] = collections.defaultdict(list)
    for member in family.members:
        by_unit[str(member.summary.declared_unit)].append(member)
    said: list[Phrase] = []
    for members in by_unit.values():
        totals = sorted(member.summary.total / kg_per_unit(standard) for member in members)
        ends = dict.fromkeys(figure(total, padded=True) for total in (totals[0], totals[-1]))
        values = {"range": " – ".join(ends), "unit": standard.result_unit}
        said.append(
            words("family.range", per=quantity_label(members[0].summary.declared_unit), **values)
        )
    return said


def table_of_products(family: Family) -> Iterator[Block]:
    standard = family.together.study.standard
    has_models = any(member.summary.model for member in family.members)

    def row(member: Member) -> tuple[Value, ...]:
        one = member.summary
        return (
            one.number,
            joined(one.product, one.model, between="\n"),
            quantity_label(one.declared_unit),
            one.total / kg_per_unit(standard),
            "—" if one.per_kg is None else one.per_kg,
            one.verdict,
        )

    headers = (
        words("products.number"),
        words("family.product_and_model" if has_models else "report.product"),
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
    together = family.together
    stages = [s for s in together.stages if together.stage_states[s] is StageState.HAS_DATA]
    columns = [_stage_column(stage) for stage in stages]
    total: _Column = words("report.total"), lambda member: member.summary.total
    yield _figures(family, words("family.stages_caption"), [*columns, total])


def _stage_column(stage: str) -> _Column:
    return stage_label(stage), lambda member: member.summary.stages[stage]


def separate_values(family: Family) -> Iterator[Block]:
    """Those that ISO 14067 7.2 wants apart, where any product has them."""
    columns = [_origin_column(origin) for origin in family.together.origins]
    columns += map(_separate_column, ("aircraft", "iluc", "offsets"))
    if any(member.has_contract for member in family.members):
        columns.append(_separate_column("grid_mix_total"))
    shown = [column for column in columns if any(map(column[1], family.members))]
    absent = [label for label, _ in columns if label not in [label for label, _ in shown]]
    has_carbon = any("biogenic_carbon" in member.separate for member in family.members)
    none = words("family.none_counted", names=absent) if absent else ""
    yield Paragraph(sentences(words("family.separate"), none))
    if len(shown) == 1 and not has_carbon:
        yield Paragraph(words("family.one_origin", origin=shown[0][0]))
    else:
        yield _figures(family, words("family.separate_caption"), shown, with_carbon=has_carbon)


def _origin_column(origin: str) -> _Column:
    return words(f"impact.{origin}"), lambda member: member.origins[origin]


def _separate_column(key: str) -> _Column:
    return words(f"impact.{key}"), lambda member: member.separate.get(key)


def _figures(
    family: Family, caption: Phrase, columns: list[_Column], *, with_carbon: bool = False
) -> Grid:
    standard = family.together.study.standard
    per = kg_per_unit(standard)

    def row(member: Member) -> tuple[Value, ...]:
        sizes = (size(member) for _, size in columns)
        cells: list[Value] = ["—" if kg is None else kg / per for kg in sizes]
        if with_carbon:
            cells.append(member.separate.get("biogenic_carbon", words("impact.not_stated")))
        return member.summary.product, *cells

    labels = [label for label, _ in columns] + [words("family.carbon")] * with_carbon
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
            key = not point.is_blocking, not point.is_checked, point.rule
            concerned.setdefault(key, []).append((member, point))
    statuses = [member.summary.readiness.status for member in family.members]
    where = words("family.open_points" if concerned else "family.none_open")
    yield Paragraph(sentences(words("family.conformity", tally=status_tally(statuses)), where))
    if concerned:
        keys = ("annexes.clause", "annexes.requirement", "annexes.verdict", "family.concerns")
        yield Grid(
            caption=words("annexes.open_caption"),
            headers=(*map(words, keys), words("annexes.found")),
            rows=tuple(_open_point(family, concerned[key]) for key in sorted(concerned)),
        )


def _open_point(family: Family, cases: list[tuple[Member, OpenPoint]]) -> tuple[Value, ...]:
    member, point = cases[0]
    verdict = words("checklist.not_met" if point.is_checked else "checklist.not_checked")
    consequence = words("annexes.obstacle" if point.is_blocking else "annexes.limit")
    found = member.findings.get(point.rule, point.found)
    if len(cases) > 1:
        found = words("family.for_example", product=member.summary.product, found=found)
    products = products_named(family, [member.summary.product for member, _ in cases])
    return (
        clause_label(point.clause) or "—",
        point.title,
        joined(verdict, consequence, between="\n"),
        products,
        found,
    )
