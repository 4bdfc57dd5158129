"""The views of the total that the terminal, the declaration and the report share."""

import collections
from collections.abc import Iterable, Iterator

import attrs

from cfp.base.figures import figure, share
from cfp.base.text import Phrase, Text, joined, render
from cfp.base.translations import words
from cfp.builtin.iso14067.grid_scenario import other_grid_case
from cfp.builtin.iso14067.report.emission_sources import leading_items
from cfp.builtin.iso14067.report.formatting import (
    bracketed,
    in_result_unit,
    listed,
    parts_grid,
    per_unit,
    share_of_total,
    unit_after_per,
    with_unit,
)
from cfp.builtin.iso14067.report.status_notices import stages_in
from cfp.model.document import BarChart, Facts, Grid, ToComplete, Value
from cfp.model.footprint import Breakdown, Footprint, Quality, StageState
from cfp.model.stages import after_gate, stage_label
from cfp.model.tiers import tier_label, tier_shares, worth_asking
from cfp.units.conversion import measure


def stage_chart(footprint: Footprint) -> BarChart:
    """A stage with no data has no bar, since one would say that it emits nothing."""
    bars = [
        (stage_label(stage), in_result_unit(footprint, footprint.stages[stage]))
        for stage in stages_in(footprint, StageState.HAS_DATA)
    ]
    return BarChart(
        caption=words("impact.by_stage"),
        unit=per_unit(footprint),
        bars=tuple(bars),
        total=in_result_unit(footprint, max(footprint.total, 0.0)),
    )


def stage_table(footprint: Footprint, *, caption: Phrase) -> Grid:
    rows: list[tuple[Value, ...]] = []
    for stage, state in footprint.stage_states.items():
        if state is StageState.HAS_DATA:
            rows.append(_sized(footprint, stage_label(stage), footprint.stages[stage]))
        elif state is StageState.NO_DATA:
            rows.append((stage_label(stage), state.label, "—"))
    return Grid(
        caption=caption,
        headers=(words("report.stage"), per_unit(footprint), words("report.share")),
        rows=tuple(rows),
        numeric=(1, 2),
        total=_sized(footprint, words("report.total"), footprint.total),
    )


def _sized(footprint: Footprint, label: Phrase, kg: float) -> tuple[Value, ...]:
    return label, in_result_unit(footprint, kg), share_of_total(footprint, kg)


def other_totals(footprint: Footprint, *, grid_mix: bool = False) -> list[tuple[Phrase, Value]]:
    """The total under the grid mix, the subtotal at the gate, and the total in other units.

    The first is given wherever a contract is used, and with `grid_mix` wherever power is. Other
    units come last, so that no figure per declared unit is read as one per another.
    """
    totals: list[tuple[Phrase, float]] = []
    power = [part.line for part in footprint.lines if part.line.category == "electricity"]
    if any(grid_mix or line.contract for line in power):
        totals.append((words("impact.grid_mix_total"), footprint.separate["grid_mix_total"]))
    if case := other_grid_case(footprint):
        totals.append((case.label, case.total))
    if {after_gate(stage) for stage in stages_in(footprint, StageState.HAS_DATA)} == {True, False}:
        totals.append((words("impact.to_gate"), footprint.cradle_to_gate))
    totals += [
        (
            words("impact.per", unit=_amid_chinese(unit_after_per(unit))),
            footprint.equivalents[str(unit)],
        )
        for unit in footprint.boundary.also_per
        if str(unit) in footprint.equivalents
        and measure(footprint.declared_unit, unit.unit) != unit.value
    ]
    return [(label, with_unit(footprint, kg)) for label, kg in totals]


def breakdown_grids(footprint: Footprint) -> Iterator[Grid]:
    for view in footprint.breakdowns:
        if any(part.process for part in view.parts):
            yield _by_process(footprint, view)
        elif any(part.value for part in view.parts):
            yield _by_term(footprint, view)


def _by_term(footprint: Footprint, view: Breakdown) -> Grid:
    """The terms that count nothing share one row, and show no zero that nobody has found."""
    counted = [(part.label, part.value) for part in view.parts if part.value]
    grid = parts_grid(footprint, view.title, words("report.item"), counted)
    if idle := [part.label for part in view.parts if not part.value]:
        row = words("report.list", items=idle), words("impact.none_counted"), "—"
        return attrs.evolve(grid, rows=(*grid.rows, row))
    return grid


def _by_process(footprint: Footprint, view: Breakdown) -> Grid:
    labels = {part.key: part.label for part in view.parts}
    rows = {part.process: dict.fromkeys(labels, 0.0) for part in view.parts}
    for part in view.parts:
        rows[part.process][part.key] += in_result_unit(footprint, part.value)
    sums = [sum(row[key] for row in rows.values()) for key in labels]
    return Grid(
        caption=words("report.bracketed", name=view.title, detail=per_unit(footprint)),
        headers=(words("report.process"), *labels.values(), words("report.total")),
        rows=tuple(
            (name, *_or_dashes(row.values()), sum(row.values())) for name, row in rows.items()
        ),
        numeric=tuple(range(1, len(labels) + 2)),
        total=(words("report.total"), *_or_dashes(sums), sum(sums)),
    )


def _or_dashes(figures: Iterable[float]) -> list[Value]:
    return [kg or "—" for kg in figures]


def origin_totals(footprint: Footprint) -> list[tuple[Phrase, float]]:
    return [(words(f"impact.{origin}"), kg) for origin, kg in footprint.origins.items()]


def biogenic_carbon(footprint: Footprint) -> Value:
    if "biogenic_carbon" in footprint.separate:
        return f"{figure(footprint.separate['biogenic_carbon'])} kg C"
    if any(finding.rule == "biogenic.carbon" for finding in footprint.findings):
        return ToComplete(words("impact.biogenic_carbon"), "biogenic_carbon")
    return words("impact.not_stated")


def quality_facts(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """What the factors rest on, and the standard's own rating where it has one."""
    tiers = [joined(tier_label(t), share(s, 1)) for t, s in tier_shares(footprint).items() if s]
    return [
        (words("data.tiers"), words("report.list", items=tiers or ["—"])),
        *rating_facts(footprint),
    ]


def _amid_chinese(unit: Phrase) -> Text:
    chinese = render(unit, "zh")
    return Text(render(unit, "en"), f" {chinese} " if chinese[0].isascii() else chinese)


def rating_facts(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """Standards score in opposite directions, so a score that stands alone has its scale."""
    rated = footprint.quality
    if not rated:
        return []
    if not rated.best_and_worst:
        return [(words("data.rating"), rating_label(rated))]
    best, worst = (f"{end:g}" for end in rated.best_and_worst)
    scaled = words("data.rating_on_scale", rating=rating_label(rated), best=best, worst=worst)
    return [(words("data.rating"), scaled)]


def rating_label(rated: Quality) -> Phrase:
    return bracketed(f"{rated.score:.2f}", rated.grade)


def hotspot_facts(footprint: Footprint) -> Facts:
    def shares(names: list[tuple[Phrase, float]]) -> Phrase:
        return listed((joined(name, share_of_total(footprint, kg)) for name, kg in names), 12)

    stages: list[tuple[Phrase, float]] = [
        (stage_label(stage), footprint.stages[stage]) for stage in footprint.hotspots.stages
    ]
    facts = [(words("interpretation.hot_stages"), shares(stages))]
    if len(footprint.processes) > 1:
        facts.append((words("interpretation.hot_processes"), shares(_hot_processes(footprint))))
    return Facts(tuple(facts))


def _hot_processes(footprint: Footprint) -> list[tuple[Phrase, float]]:
    hot = footprint.hotspots
    if not hot.process_stages:
        return [(name, footprint.processes[name]) for name in hot.processes]
    sums: dict[tuple[str, str], float] = collections.defaultdict(float)
    for part in footprint.lines:
        sums[part.process, part.stage] += part.value
    return [
        (bracketed(name, stage_label(stage)), sums[name, stage])
        for name, stage in zip(hot.processes, hot.process_stages, strict=True)
    ]


def largest_items(footprint: Footprint, most: int) -> BarChart:
    items, whole = leading_items(footprint, most)
    return BarChart(
        caption=words("interpretation.pareto"),
        unit=per_unit(footprint),
        bars=tuple((item.label, in_result_unit(footprint, item.value)) for item in items),
        total=in_result_unit(footprint, whole),
        pareto=True,
    )


def supplier_asks(footprint: Footprint) -> Iterator[Grid]:
    if asks := worth_asking(footprint):
        keys = ("data.name", "data.supplier", "data.tier_in_use", "data.weight")
        yield Grid(
            caption=words("levers.asks_caption"),
            headers=(*map(words, keys), words("levers.swing", unit=per_unit(footprint))),
            rows=tuple(
                (
                    ask.name,
                    ask.supplier or "—",
                    tier_label(ask.tier),
                    share(ask.share, 1),
                    f"±{figure(in_result_unit(footprint, ask.swing), 2)}",
                )
                for ask in asks
            ),
            numeric=(3, 4),
        )
