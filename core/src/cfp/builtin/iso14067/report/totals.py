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
    in_result_unit,
    name_list,
    parts_grid,
    per_unit,
    result_and_share,
    share_of_total,
    unit_after_per,
    with_detail,
    with_unit,
)
from cfp.builtin.iso14067.report.status_notices import stages_in
from cfp.model.document import BarChart, Facts, Grid, ToComplete, Value
from cfp.model.footprint import Footprint, StageState
from cfp.model.review import Breakdown, Quality
from cfp.model.stages import after_gate, stage_label
from cfp.model.tiers import tier_label, tier_shares, worth_asking
from cfp.units.conversion import amount_in_unit


def stage_chart(footprint: Footprint) -> BarChart:
    """A bar for each stage. One with no data has none, which would say that it emits nothing."""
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
    """A row for each stage within the boundary. One with no data says so in place of a figure."""
    rows: list[tuple[Value, ...]] = []
    for stage, state in footprint.stage_states.items():
        if state is StageState.HAS_DATA:
            rows.append((stage_label(stage), *result_and_share(footprint, footprint.stages[stage])))
        elif state is StageState.NO_DATA:
            rows.append((stage_label(stage), state.label, "—"))
    return Grid(
        caption=caption,
        headers=(words("report.stage"), per_unit(footprint), words("report.share")),
        rows=tuple(rows),
        numeric=(1, 2),
        total=(words("report.total"), *result_and_share(footprint, footprint.total)),
    )


def other_totals(footprint: Footprint, *, grid_mix: bool = False) -> list[tuple[Phrase, Value]]:
    """The total under the grid mix, the subtotal at the gate, and the total in other units.

    The first is given wherever a contract is used, and with `grid_mix` wherever power is. Other
    units come last, so that no figure per declared unit is read as one per another.
    """
    totals: list[tuple[Phrase, float]] = []
    power = [part.line for part in footprint.lines if part.line.category == "electricity"]
    if any(grid_mix or line.contract for line in power):
        totals.append((words("impact.grid_mix_total"), footprint.separate["grid_mix_total"]))
    case = other_grid_case(footprint)
    if case:
        totals.append((case.label, case.total))
    are_downstream = [after_gate(stage) for stage in stages_in(footprint, StageState.HAS_DATA)]
    if any(are_downstream) and not all(are_downstream):
        totals.append((words("impact.to_gate"), footprint.cradle_to_gate))
    for unit in footprint.boundary.also_per:
        kg = footprint.equivalents.get(str(unit))
        if kg is not None and amount_in_unit(footprint.declared_unit, unit.unit) != unit.value:
            totals.append((words("impact.per", unit=_amid_chinese(unit_after_per(unit))), kg))
    return [(label, with_unit(footprint, kg)) for label, kg in totals]


def breakdown_grids(footprint: Footprint) -> Iterator[Grid]:
    """A table for each way in which the standard's own formulas divide the total."""
    for view in footprint.breakdowns:
        if any(part.process for part in view.parts):
            yield _by_process(footprint, view)
        elif any(part.value for part in view.parts):
            yield _by_term(footprint, view)


def _by_term(footprint: Footprint, view: Breakdown) -> Grid:
    """The terms that count nothing share one row, and show no zero that nobody has found."""
    counted = [(part.label, part.value) for part in view.parts if part.value]
    grid = parts_grid(footprint, view.title, words("report.item"), counted)
    idle = [part.label for part in view.parts if not part.value]
    if idle:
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
    """The kgCO2e of each origin of carbon, with its label."""
    return [(words(f"impact.{origin}"), kg) for origin, kg in footprint.origins.items()]


def biogenic_carbon(footprint: Footprint) -> Value:
    """The carbon in the product. A blank is marked only where the check asks for it."""
    if "biogenic_carbon" in footprint.separate:
        return f"{figure(footprint.separate['biogenic_carbon'])} kg C"
    if any(finding.rule == "biogenic.carbon" for finding in footprint.findings):
        return ToComplete(words("impact.biogenic_carbon"), "biogenic_carbon")
    return words("impact.not_stated")


def quality_facts(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """What the factors rest on, and the standard's own rating where it has one."""
    tiers = words("report.list", items=tiers_in_use(footprint) or ["—"])
    return [(words("data.tiers"), tiers), *rating_facts(footprint)]


def tiers_in_use(footprint: Footprint) -> list[Phrase]:
    """Each tier of factor that the footprint draws on, with its share."""
    shares = tier_shares(footprint)
    return [joined(tier_label(tier), share(part, 1)) for tier, part in shares.items() if part]


def _amid_chinese(unit: Phrase) -> Text:
    """A unit in Latin letters takes a space on either side in a Chinese sentence."""
    chinese = render(unit, "zh")
    if chinese[0].isascii():
        chinese = f" {chinese} "
    return Text(render(unit, "en"), chinese)


def rating_facts(footprint: Footprint) -> list[tuple[Phrase, Value]]:
    """The standard's rating with its scale, since standards score in opposite directions."""
    rating = footprint.quality
    if not rating:
        return []
    if not rating.best_and_worst:
        return [(words("data.rating"), rating_label(rating))]
    best, worst = (f"{end:g}" for end in rating.best_and_worst)
    scaled = words("data.rating_on_scale", rating=rating_label(rating), best=best, worst=worst)
    return [(words("data.rating"), scaled)]


def rating_label(rating: Quality) -> Phrase:
    """A rating's score, with its grade if it has one."""
    return with_detail(f"{rating.score:.2f}", rating.grade)


def hotspot_facts(footprint: Footprint) -> Facts:
    """The stages and the processes that matter most, each with its share."""

    def shares(names: list[tuple[Phrase, float]]) -> Phrase:
        return name_list(
            (joined(name, share_of_total(footprint, kg)) for name, kg in names), most=12
        )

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
        (with_detail(name, stage_label(stage)), sums[name, stage])
        for name, stage in zip(hot.processes, hot.process_stages, strict=True)
    ]


def largest_items(footprint: Footprint, most: int) -> BarChart:
    """A Pareto chart of the largest sources of emissions."""
    items, whole = leading_items(footprint, most)
    return BarChart(
        caption=words("interpretation.pareto"),
        unit=per_unit(footprint),
        bars=tuple((item.label, in_result_unit(footprint, item.value)) for item in items),
        total=in_result_unit(footprint, whole),
        pareto=True,
    )


def supplier_asks(footprint: Footprint) -> Iterator[Grid]:
    """A table of the suppliers whose own factors would most improve the result."""
    asks = worth_asking(footprint)
    if asks:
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
