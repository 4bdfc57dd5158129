"""The sections with the GWPs and the results."""

import collections
import math
from collections.abc import Iterator

from cfp.base.figures import brief, figure, formula_figure
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.drilldown import drilldown
from cfp.builtin.iso14067.report.formatting import (
    bracketed,
    gas_label,
    headline,
    in_result_unit,
    line_label,
    parts_grid,
    per_unit,
    sentences,
    setting_facts,
    share_of_gross,
    share_of_total,
    unit_after_per,
    with_unit,
)
from cfp.builtin.iso14067.report.method_choices import moves_total
from cfp.builtin.iso14067.report.sankey import sankey
from cfp.builtin.iso14067.report.totals import (
    biogenic_carbon,
    breakdown_grids,
    other_totals,
    stage_table,
)
from cfp.model.document import Block, Facts, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Contribution, Footprint, delayed_lines

_OF_LAND = ("dluc", "land_use")
_MOST_PROCESSES = 20
_FEWEST_FOR_A_SANKEY = 3


def gwp(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    table = footprint.characterization.gwp100
    gases: dict[tuple[str, float], list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        gases[part.line.factor.gas, part.gwp].append(part)
    said: list[Phrase] = [words("impact.category", source=table.source)]
    if ready := [part for part in footprint.lines if part.line.factor.gas == "CO2e"]:
        said.append(words("impact.characterized", share=share_of_gross(footprint, ready)))
    has_gases = len(ready) < len(footprint.lines)
    if not has_gases:
        said.append(words("impact.no_gases"))
    yield Paragraph(sentences(*said))
    if has_gases:
        ranked = sorted(gases.values(), key=lambda parts: -sum(part.value for part in parts))
        mass = words("impact.gas_mass", unit=unit_after_per(footprint.declared_unit))
        result = words("data.result", unit=per_unit(footprint))
        yield Grid(
            caption=words("impact.gwp_caption", name=table.name),
            headers=(words("impact.gas"), mass, "GWP100", result, words("report.share")),
            rows=tuple(_gas_row(footprint, parts) for parts in ranked),
            numeric=(1, 2, 3, 4),
        )


def _gas_row(footprint: Footprint, parts: list[Contribution]) -> tuple[Value, ...]:
    table = footprint.characterization.gwp100
    gas = parts[0].line.factor.gas
    potential = parts[0].gwp
    kg = math.fsum(part.value for part in parts)
    result = in_result_unit(footprint, kg), share_of_total(footprint, kg)
    if gas == "CO2e":
        return gas_label(gas), "—", "—", *result
    name: Phrase = gas
    if gas == "CH4" and table.non_fossil_methane != table.values[gas]:
        is_fossil = potential == table.values[gas]
        name = words("impact.fossil_methane" if is_fossil else "impact.other_methane")
    mass = math.fsum(part.line.kg * part.share for part in parts)
    return name, brief(mass), figure(potential, 6), *result


def results(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    yield Paragraph(headline(footprint), "headline")
    yield Facts(tuple(other_totals(footprint)))
    yield stage_table(footprint, caption=words("impact.by_stage"))
    if len(footprint.processes) > 1:
        yield _by_process(footprint)
    if len({transfer.supplier for transfer in footprint.transfers}) + 1 >= _FEWEST_FOR_A_SANKEY:
        yield sankey(footprint)
    yield from breakdown_grids(footprint)
    yield drilldown(footprint)


def _by_process(footprint: Footprint) -> Grid:
    ranked: list[tuple[Phrase, float]] = sorted(
        footprint.processes.items(), key=lambda item: -abs(item[1])
    )
    if len(ranked) > _MOST_PROCESSES + 1:
        rest = [kg for _, kg in ranked[_MOST_PROCESSES:]]
        ranked[_MOST_PROCESSES:] = [(words("data.others", count=len(rest)), math.fsum(rest))]
    return parts_grid(footprint, words("impact.by_process"), words("report.process"), ranked)


def separate(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    yield Paragraph(words("impact.separate"))
    yes = words("template.yes")
    no = words("template.no")
    yield Grid(
        caption=words("impact.separate_caption"),
        headers=(words("report.item"), words("impact.per_declared"), words("impact.in_total")),
        rows=(
            *((label, value, yes) for label, value in _counted(footprint)),
            *_uncounted(footprint),
            *((label, value, no) for label, value in _beside(footprint)),
        ),
        numeric=(1,),
    )
    yield setting_facts(footprint.settings, "land_use")
    yield from _delayed(footprint)


def _counted(footprint: Footprint) -> Iterator[tuple[Phrase, Value]]:
    for origin, kg in footprint.origins.items():
        if kg:
            size = bracketed(with_unit(footprint, kg), share_of_total(footprint, kg))
            yield words(f"impact.{origin}"), size
    for key in ("aircraft", "delayed"):
        if kg := footprint.separate.get(key, 0.0):
            yield words(f"impact.{key}"), with_unit(footprint, kg)


def _uncounted(footprint: Footprint) -> Iterator[tuple[Value, ...]]:
    """A zero would claim that these were assessed and found to be nil."""
    entered = {part.line.origin for part in footprint.lines}
    idle = [origin for origin, kg in footprint.origins.items() if not kg]
    unassessed = [origin for origin in idle if origin in _OF_LAND and origin not in entered]
    absent = [origin for origin in idle if origin not in unassessed]
    if not footprint.separate["aircraft"]:
        absent.append("aircraft")
    if not _has_iluc(footprint):
        unassessed.append("iluc")
    for keys, said in ((absent, "impact.none_counted"), (unassessed, "impact.not_quantified")):
        if keys:
            labels = [words(f"impact.{key}") for key in keys]
            yield words("report.list", items=labels), words(said), "—"


def _has_iluc(footprint: Footprint) -> bool:
    return any(part.line.origin == "iluc" for part in footprint.set_aside)


def _beside(footprint: Footprint) -> Iterator[tuple[Phrase, Value]]:
    values = footprint.separate
    yield words("impact.biogenic_carbon"), biogenic_carbon(footprint)
    keys = ["iluc"] if _has_iluc(footprint) else []
    keys += [key for key in ("radiative_forcing", "offsets") if key in values]
    keys += [
        key for key in ("gwp20", "gtp100") if key in values and moves_total(footprint, values[key])
    ]
    for key in keys:
        yield words(f"impact.{key}"), with_unit(footprint, values[key])


def _delayed(footprint: Footprint) -> Iterator[Block]:
    rows = tuple(
        (line_label(part), formula_figure(years), in_result_unit(footprint, part.value))
        for part, years in delayed_lines(footprint.lines)
    )
    if rows:
        headers = (words("report.item"), words("impact.years"), per_unit(footprint))
        yield Grid(caption=words("impact.delayed"), headers=headers, rows=rows, numeric=(1, 2))
