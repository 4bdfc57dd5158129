"""What would cut this footprint most, each step with an assumed extent and its saving."""

import collections
import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.caching import per_object
from cfp.base.figures import figure, percent, share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.electricity import own_power
from cfp.builtin.iso14067.report.emission_sources import Item, items_of
from cfp.builtin.iso14067.report.formatting import (
    bracketed,
    in_result_unit,
    listed,
    per_unit,
    share_of_total,
    with_unit,
)
from cfp.builtin.iso14067.report.planned_measures import planned_measures
from cfp.builtin.iso14067.report.unit_inventory import activity_per_unit, consumption
from cfp.builtin.library.shipped import shipped_library
from cfp.model.document import Block, Grid, Paragraph, ReportRequest
from cfp.model.factor import Factor
from cfp.model.footprint import Contribution, Footprint
from cfp.model.stages import iso_stage
from cfp.model.tiers import worth_asking
from cfp.units.quantity import Quantity

_FEWEST, _MOST_MEASURES, _MOST_NAMED, _IN_SUMMARY = 3, 6, 3, 3
_SMALLEST = 0.01
"""A source under this share of the footprint is not worth a measure."""
_CUTS = {
    "material": 0.1,
    "combustion": 0.05,
    "electricity": 0.05,
    "heat": 0.1,
    "process": 0.05,
    "transport": 0.1,
    "water": 0.1,
    "waste": 0.2,
    "use": 0.1,
    "end_of_life": 0.2,
}
_TO_WIND, _TO_RAIL = 0.3, 0.5
_SHORTEST_RAIL_KM = 300


class _Lever(NamedTuple):
    """A step that cfp suggests, where the study has no measures of its own."""

    title: Phrase
    today: Phrase
    assumed: Phrase
    saving: float


def improvements(request: ReportRequest) -> Iterator[Block]:
    """The study's own measures where it has any, and else steps of an assumed extent."""
    planned = planned_measures(request)
    yield from planned.blocks() if planned else _assumed(request.footprint)
    asks = [
        bracketed(joined(ask.name, ask.supplier, between=" · "), share(ask.share, 1))
        for ask in worth_asking(request.footprint)
    ]
    if asks:
        yield Paragraph(words("levers.asks", names=asks))


def best_steps(request: ReportRequest) -> list[Phrase]:
    """For the summary: the first of those that save anything."""
    footprint, planned = request.footprint, planned_measures(request)
    steps: list[tuple[Phrase, float]] = (
        [(one.name, one.saving) for one in planned.ranked]
        if planned
        else [(one.title, one.saving) for one in _levers(footprint)]
    )
    return [
        words("levers.best", title=title, share=share_of_total(footprint, saving))
        for title, saving in steps[:_IN_SUMMARY]
        if saving > 0
    ]


def _assumed(footprint: Footprint) -> Iterator[Block]:
    measures = _levers(footprint)
    yield Paragraph(words("levers.introduction" if measures else "levers.none"))
    if measures:
        saving = words("levers.saving", unit=per_unit(footprint))
        yield Grid(
            caption=words("levers.caption"),
            headers=(
                *(words(f"levers.{k}") for k in ("aim", "today", "assumed")),
                saving,
                words("levers.cut"),
            ),
            rows=tuple(
                (*said, in_result_unit(footprint, kg), share_of_total(footprint, kg))
                for *said, kg in measures
            ),
            numeric=(3, 4),
        )


@per_object
def _levers(footprint: Footprint) -> list[_Lever]:
    """Largest saving first. Each kind of step comes once, with the sources that it concerns."""
    least = footprint.gross * _SMALLEST
    kinds: dict[str, list[Item]] = collections.defaultdict(list)
    for item in items_of(footprint):
        stage = iso_stage(item.parts[0].stage)
        kind = stage if stage in _CUTS else item.category
        if item.value > 0 and kind in _CUTS:
            kinds[kind].append(item)
    measures = [*_own_power(footprint, least)]
    for kind, items in kinds.items():
        if math.fsum(item.value for item in items) > least:
            switch = {"electricity": _to_wind, "transport": _to_rail}.get(kind)
            measures.append((switch and switch(footprint, items)) or _less(footprint, kind, items))
    ranked = sorted(measures, key=lambda measure: -measure.saving)[:_MOST_MEASURES]
    return [step for rank, step in enumerate(ranked) if rank < _FEWEST or step.saving > least / 2]


def _less(footprint: Footprint, kind: str, items: list[Item]) -> _Lever:
    items = items[:_MOST_NAMED]
    saving = _CUTS[kind] * math.fsum(item.value for item in items)
    assumed = words(f"levers.{kind}", cut=percent(_CUTS[kind]))
    return _Lever(words(f"levers.{kind}_aim"), _today(footprint, items), assumed, saving)


def _today(footprint: Footprint, items: list[Item]) -> Phrase:
    named = (
        words("levers.uses", name=item.label, used=used) if used else item.label
        for item in items[:_MOST_NAMED]
        for used in [consumption(item.parts)]
    )
    total = with_unit(footprint, math.fsum(item.value for item in items))
    key = "levers.now_with_more" if len(items) > _MOST_NAMED else "levers.now"
    return words(key, items=listed(named), count=len(items), total=total)


def _latest(entry: str) -> Factor:
    return max(shipped_library().entries[entry].factors, key=lambda factor: factor.year or 0)


def _wind_step(kwh: float, kg: float, wind: float) -> Phrase:
    year = str(_latest("cn-power-wind").year)
    return words("levers.wind", part=percent(_TO_WIND), kwh=kwh, now=kg / kwh, wind=wind, year=year)


def _published(entry: str, per: str) -> float:
    """The latest kgCO2e for each `per` in the library's entry."""
    factor = _latest(entry)
    assert factor.quantity.unit.per is not None
    return factor.quantity.kg / Quantity(1.0, factor.quantity.unit.per).to(per)


def _switchable(items: list[Item], unit: str, cleaner: float) -> tuple[list[Item], float, float]:
    """The items that are well above a cleaner factor, with their activity and their kgCO2e."""
    sized = [(item, activity_per_unit(item.parts, unit)) for item in items]
    chosen = [(item, size) for item, size in sized if size and item.value > 2 * cleaner * size]
    whole, kg = math.fsum(size for _, size in chosen), math.fsum(i.value for i, _ in chosen)
    return [item for item, _ in chosen], whole, kg


def _to_wind(footprint: Footprint, items: list[Item]) -> _Lever | None:
    wind = _published("cn-power-wind", "kWh")
    items, kwh, kg = _switchable(items, "kWh", wind)
    if not items:
        return None
    assumed = _wind_step(kwh, kg, wind)
    saving = _TO_WIND * (kg - kwh * wind)
    return _Lever(words("levers.wind_aim"), _today(footprint, items), assumed, saving)


def _to_rail(footprint: Footprint, items: list[Item]) -> _Lever | None:
    def is_far(part: Contribution) -> bool:
        distance = getattr(part.line.row, "distance", None)
        return (
            distance is not None
            and distance.to("km") >= _SHORTEST_RAIL_KM
            and not part.line.aircraft
        )

    rail = _published("cn-rail", "tkm")
    items, tkm, kg = _switchable([i for i in items if all(map(is_far, i.parts))], "tkm", rail)
    if kg < footprint.gross * _SMALLEST:
        return None
    assumed = words("levers.rail", part=percent(_TO_RAIL), tkm=tkm, now=kg / tkm, rail=rail)
    saving = _TO_RAIL * (kg - tkm * rail)
    return _Lever(words("levers.rail_aim"), _today(footprint, items), assumed, saving)


def _own_power(footprint: Footprint, least: float) -> Iterator[_Lever]:
    wind = _published("cn-power-wind", "kWh")
    for process, (kwh, kg) in own_power(footprint).items():
        if kg > least and kg > 2 * wind * kwh:
            used = words(
                "levers.uses",
                name=bracketed(words("levers.own"), process),
                used=f"{figure(kwh)} kWh",
            )
            today = words("levers.now", items=used, total=with_unit(footprint, kg))
            assumed = _wind_step(kwh, kg, wind)
            yield _Lever(words("levers.own_aim"), today, assumed, _TO_WIND * (kg - kwh * wind))
