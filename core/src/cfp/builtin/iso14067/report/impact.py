"""The sections with the GWPs and the results."""

import collections
import math
from collections.abc import Iterator

from cfp.base.figures import brief, figure, formula_figure
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.drilldown import drilldown
from cfp.builtin.iso14067.report.formatting import (
    DIGITS,
    headline,
    in_result_unit,
    line_label,
    parts_grid,
    per_unit,
    result_and_share,
    sentences,
    setting_facts,
    share_of_gross,
    share_of_total,
    unit_after_per,
    with_detail,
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
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Facts, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint, delayed_lines

_OF_LAND = ("dluc", "land_use")
_MOST_PROCESSES = 20
_FEWEST_FOR_A_SANKEY = 3


def gwp(request: ReportRequest) -> Iterator[Block]:
    """The impact category, and each gas with its mass and its GWP."""
    footprint = request.footprint
    table = footprint.characterization.gwp100
    in_co2e = [part for part in footprint.lines if part.line.factor.gas == "CO2e"]
    has_gases = len(in_co2e) < len(footprint.lines)
    phrases = [words("impact.category", source=table.source)]
    if in_co2e:
        phrases.append(words("impact.characterized", share=share_of_gross(footprint, in_co2e)))
    if not has_gases:
        phrases.append(words("impact.no_gases"))
    yield Paragraph(sentences(*phrases))
    if has_gases:
        yield _by_gas(footprint)


def _by_gas(footprint: Footprint) -> Grid:
    # Methane may have two GWPs, by whether it is fossil.
    gases: dict[tuple[str, float], list[Contribution]] = collections.defaultdict(list)
    for part in footprint.lines:
        gases[part.line.factor.gas, part.gwp].append(part)
    ranked = sorted(gases.values(), key=lambda parts: -sum(part.value for part in parts))
    return Grid(
        caption=words("impact.gwp_caption", name=footprint.characterization.gwp100.name),
        headers=(
            words("impact.gas"),
            words("impact.gas_mass", unit=unit_after_per(footprint.declared_unit)),
            "GWP100",
            words("data.result", unit=per_unit(footprint)),
            words("report.share"),
        ),
        rows=tuple(_gas_row(footprint, parts) for parts in ranked),
        numeric=(1, 2, 3, 4),
    )


def _gas_row(footprint: Footprint, parts: list[Contribution]) -> tuple[Value, ...]:
    gas = parts[0].line.factor.gas
    potential = parts[0].gwp
    result = result_and_share(footprint, math.fsum(part.value for part in parts))
    if gas == "CO2e":
        return words("impact.characterized_gas"), "—", "—", *result
    name = _gas_name(footprint, gas, potential)
    mass = math.fsum(part.line.kg * part.share for part in parts)
    return name, brief(mass), figure(potential, DIGITS), *result


def _gas_name(footprint: Footprint, gas: str, potential: float) -> Phrase:
    """Methane is called fossil or not only where the set of GWPs tells the two apart."""
    table = footprint.characterization.gwp100
    if gas != "CH4" or table.non_fossil_methane == table.values[gas]:
        return gas
    if potential == table.values[gas]:
        return words("impact.fossil_methane")
    return words("impact.other_methane")


def results(request: ReportRequest) -> Iterator[Block]:
    """The total, and its parts by stage, by process and by the standard's own terms."""
    footprint = request.footprint
    yield Paragraph(headline(footprint), "headline")
    yield Facts(tuple(other_totals(footprint)))
    yield stage_table(footprint, caption=words("impact.by_stage"))
    if len(footprint.processes) > 1:
        yield _by_process(footprint)
    suppliers = {transfer.supplier for transfer in footprint.transfers}
    if len(suppliers) + 1 >= _FEWEST_FOR_A_SANKEY:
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
    """The values that ISO 14067 7.2 wants apart, each with whether it is in the total."""
    footprint = request.footprint
    yield Paragraph(words("impact.separate"))
    yes = words("template.yes")
    no = words("template.no")
    yield Grid(
        caption=words("impact.separate_caption"),
        headers=(words("report.item"), words("impact.per_declared"), words("impact.in_total")),
        rows=(
            *((label, value, yes) for label, value in _in_total(footprint)),
            *_without_a_figure(footprint),
            *((label, value, no) for label, value in _beside_total(footprint)),
        ),
        numeric=(1,),
    )
    yield setting_facts(footprint.settings, "land_use")
    yield from _delayed_emissions(footprint)


def _in_total(footprint: Footprint) -> Iterator[tuple[Phrase, Value]]:
    for origin, kg in footprint.origins.items():
        if kg:
            size = with_detail(with_unit(footprint, kg), share_of_total(footprint, kg))
            yield words(f"impact.{origin}"), size
    for key in ("aircraft", "delayed"):
        kg = footprint.separate.get(key, 0.0)
        if kg:
            yield words(f"impact.{key}"), with_unit(footprint, kg)


def _without_a_figure(footprint: Footprint) -> Iterator[tuple[Value, ...]]:
    """Say in words what has no lines, since a zero would claim that it was assessed."""
    entered = {part.line.origin for part in footprint.lines}
    idle = [origin for origin, kg in footprint.origins.items() if not kg]
    unassessed = [origin for origin in idle if origin in _OF_LAND and origin not in entered]
    absent = [origin for origin in idle if origin not in unassessed]
    if not footprint.separate["aircraft"]:
        absent.append("aircraft")
    if not _has_iluc(footprint):
        unassessed.append("iluc")
    for keys, remark in ((absent, "impact.none_counted"), (unassessed, "impact.not_quantified")):
        if keys:
            labels = [words(f"impact.{key}") for key in keys]
            yield words("report.list", items=labels), words(remark), "—"


def _has_iluc(footprint: Footprint) -> bool:
    return any(part.line.origin == "iluc" for part in footprint.set_aside)


def _beside_total(footprint: Footprint) -> Iterator[tuple[Phrase, Value]]:
    values = footprint.separate
    yield words("impact.biogenic_carbon"), biogenic_carbon(footprint)
    keys = []
    if _has_iluc(footprint):
        keys.append("iluc")
    keys += [key for key in ("radiative_forcing", "offsets") if key in values]
    keys += [
        key for key in ("gwp20", "gtp100") if key in values and moves_total(footprint, values[key])
    ]
    for key in keys:
        yield words(f"impact.{key}"), with_unit(footprint, values[key])


def _delayed_emissions(footprint: Footprint) -> Iterator[Block]:
    rows = tuple(
        (line_label(part), formula_figure(years), in_result_unit(footprint, part.value))
        for part, years in delayed_lines(footprint.lines)
    )
    if rows:
        headers = (words("report.item"), words("impact.years"), per_unit(footprint))
        yield Grid(caption=words("impact.delayed"), headers=headers, rows=rows, numeric=(1, 2))
