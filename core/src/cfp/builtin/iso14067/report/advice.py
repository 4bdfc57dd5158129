"""What would cut this footprint most, each step with an assumed extent and its saving."""

import collections
import math
from collections.abc import Iterator
from typing import NamedTuple

from cfp.base.caching import cache_per_object
from cfp.base.figures import figure, percent, share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.electricity import own_power
from cfp.builtin.iso14067.report.emission_sources import Item, items_of
from cfp.builtin.iso14067.report.formatting import (
    name_list,
    per_unit,
    result_and_share,
    share_of_total,
    with_detail,
    with_unit,
)
from cfp.builtin.iso14067.report.planned_measures import planned_measures
from cfp.builtin.iso14067.report.unit_inventory import activity_per_unit, consumption
from cfp.builtin.library.shipped import shipped_library
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Grid, Paragraph, ReportRequest
from cfp.model.factor import Factor
from cfp.model.footprint import Footprint
from cfp.model.stages import iso_stage
from cfp.model.tiers import worth_asking
from cfp.units.quantity import Quantity

_FEWEST_LEVERS = 3
_MOST_LEVERS = 6
_MOST_NAMED = 3
_IN_SUMMARY = 3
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
"""By category or stage, the share that a step is assumed to cut. The report prints each."""
_TO_WIND = 0.3
_TO_RAIL = 0.5
_SHORTEST_RAIL_KM = 300


class _Lever(NamedTuple):
    """A step that cfp suggests, where the study has no measures of its own."""

    title: Phrase
    today: Phrase
    assumed: Phrase
    saving: float


class _Switchable(NamedTuple):
    """The items that could move to a cleaner supply, with their activity and their kgCO2e."""

    items: list[Item]
    activity: float
    kg: float


def improvements(request: ReportRequest) -> Iterator[Block]:
    """The study's own measures where it has any, and else steps of an assumed extent."""
    planned = planned_measures(request)
    if planned:
        yield from planned.blocks()
    else:
        yield from _assumed_steps(request.footprint)
    asks = [
        with_detail(joined(ask.name, ask.supplier, between=" · "), share(ask.share, 1))
        for ask in worth_asking(request.footprint)
    ]
    if asks:
        yield Paragraph(words("levers.asks", names=asks))


def best_steps(request: ReportRequest) -> list[Phrase]:
    """The steps that save most, for the summary."""
    footprint = request.footprint
    steps: list[tuple[Phrase, float]]
    planned = planned_measures(request)
    if planned:
        steps = [(measure.name, measure.saving) for measure in planned.ranked]
    else:
        steps = [(lever.title, lever.saving) for lever in _levers(footprint)]
    return [
        words("levers.best", title=title, share=share_of_total(footprint, saving))
        for title, saving in steps[:_IN_SUMMARY]
        if saving > 0
    ]


def _assumed_steps(footprint: Footprint) -> Iterator[Block]:
    levers = _levers(footprint)
    if not levers:
        yield Paragraph(words("levers.none"))
        return
    yield Paragraph(words("levers.introduction"))
    yield Grid(
        caption=words("levers.caption"),
        headers=(
            words("levers.aim"),
            words("levers.today"),
            words("levers.assumed"),
            words("levers.saving", unit=per_unit(footprint)),
            words("levers.cut"),
        ),
        rows=tuple(
            (lever.title, lever.today, lever.assumed, *result_and_share(footprint, lever.saving))
            for lever in levers
        ),
        numeric=(3, 4),
    )


@cache_per_object
def _levers(footprint: Footprint) -> list[_Lever]:
    """Largest saving first. Each kind of step comes once, with the sources that it concerns."""
    least = footprint.gross * _SMALLEST
    by_kind: dict[str, list[Item]] = collections.defaultdict(list)
    for item in items_of(footprint):
        stage = iso_stage(item.parts[0].stage)
        kind = stage if stage in _CUTS else item.category
        if item.value > 0 and kind in _CUTS:
            by_kind[kind].append(item)
    levers = list(_own_power_to_wind(footprint, least))
    for kind, items in by_kind.items():
        if math.fsum(item.value for item in items) > least:
            levers.append(_switch(footprint, kind, items) or _use_less(footprint, kind, items))
    ranked = sorted(levers, key=lambda lever: -lever.saving)[:_MOST_LEVERS]
    further = [lever for lever in ranked[_FEWEST_LEVERS:] if lever.saving > least / 2]
    return ranked[:_FEWEST_LEVERS] + further


def _switch(footprint: Footprint, kind: str, items: list[Item]) -> _Lever | None:
    """A move to a cleaner supply, for the kinds that have one."""
    if kind == "electricity":
        return _to_wind(footprint, items)
    if kind == "transport":
        return _to_rail(footprint, items)
    return None


def _use_less(footprint: Footprint, kind: str, items: list[Item]) -> _Lever:
    named = items[:_MOST_NAMED]
    return _Lever(
        title=words(f"levers.{kind}_aim"),
        today=_today(footprint, named),
        assumed=words(f"levers.{kind}", cut=percent(_CUTS[kind])),
        saving=_CUTS[kind] * math.fsum(item.value for item in named),
    )


def _today(footprint: Footprint, items: list[Item]) -> Phrase:
    names = name_list(map(_with_consumption, items[:_MOST_NAMED]))
    total = with_unit(footprint, math.fsum(item.value for item in items))
    if len(items) > _MOST_NAMED:
        return words("levers.now_with_more", items=names, count=len(items), total=total)
    return words("levers.now", items=names, total=total)


def _with_consumption(item: Item) -> Phrase:
    used = consumption(item.parts)
    if used:
        return words("levers.uses", name=item.label, used=used)
    return item.label


def _latest_factor(entry: str) -> Factor:
    return max(shipped_library().entries[entry].factors, key=lambda factor: factor.year or 0)


def _wind_step(kwh: float, kg: float, wind: float) -> Phrase:
    year = str(_latest_factor("cn-power-wind").year)
    return words("levers.wind", part=percent(_TO_WIND), kwh=kwh, now=kg / kwh, wind=wind, year=year)


def _published_kg(entry: str, per: str) -> float:
    """The latest kgCO2e for each `per` in the library's entry."""
    factor = _latest_factor(entry)
    assert factor.quantity.unit.per is not None
    return factor.quantity.kg / Quantity(1.0, factor.quantity.unit.per).to(per)


def _switchable(items: list[Item], unit: str, cleaner: float) -> _Switchable:
    """Keep the items that emit over twice the `cleaner` factor, which is in kgCO2e per `unit`."""
    sized = [(item, activity_per_unit(item.parts, unit)) for item in items]
    chosen = [(item, size) for item, size in sized if size and item.value > 2 * cleaner * size]
    return _Switchable(
        items=[item for item, _ in chosen],
        activity=math.fsum(size for _, size in chosen),
        kg=math.fsum(item.value for item, _ in chosen),
    )


def _to_wind(footprint: Footprint, items: list[Item]) -> _Lever | None:
    wind = _published_kg("cn-power-wind", "kWh")
    items, kwh, kg = _switchable(items, "kWh", wind)
    if not items:
        return None
    return _Lever(
        title=words("levers.wind_aim"),
        today=_today(footprint, items),
        assumed=_wind_step(kwh, kg, wind),
        saving=_TO_WIND * (kg - kwh * wind),
    )


def _to_rail(footprint: Footprint, items: list[Item]) -> _Lever | None:
    rail = _published_kg("cn-rail", "tkm")
    long_hauls = [item for item in items if all(map(_could_go_by_rail, item.parts))]
    items, tkm, kg = _switchable(long_hauls, "tkm", rail)
    if kg < footprint.gross * _SMALLEST:
        return None
    return _Lever(
        title=words("levers.rail_aim"),
        today=_today(footprint, items),
        assumed=words("levers.rail", part=percent(_TO_RAIL), tkm=tkm, now=kg / tkm, rail=rail),
        saving=_TO_RAIL * (kg - tkm * rail),
    )


def _could_go_by_rail(part: Contribution) -> bool:
    distance = getattr(part.line.row, "distance", None)
    if distance is None or part.line.aircraft:
        return False
    return bool(distance.to("km") >= _SHORTEST_RAIL_KM)


def _own_power_to_wind(footprint: Footprint, least: float) -> Iterator[_Lever]:
    wind = _published_kg("cn-power-wind", "kWh")
    for process, (kwh, kg) in own_power(footprint).items():
        if kg > least and kg > 2 * wind * kwh:
            name = with_detail(words("levers.own"), process)
            used = words("levers.uses", name=name, used=f"{figure(kwh)} kWh")
            yield _Lever(
                title=words("levers.own_aim"),
                today=words("levers.now", items=used, total=with_unit(footprint, kg)),
                assumed=_wind_step(kwh, kg, wind),
                saving=_TO_WIND * (kg - kwh * wind),
            )
