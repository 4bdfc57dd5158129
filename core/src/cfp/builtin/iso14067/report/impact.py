"""The sections with the GWPs and the results."""

from collections.abc import Iterator

import attrs

from cfp.base.figures import figure, formula_figure
from cfp.base.translations import words
from cfp.builtin.iso14067.report.drilldown import drilldown
from cfp.builtin.iso14067.report.sankey import sankey
from cfp.builtin.iso14067.report.shown import (
    gas_label,
    headline,
    in_result_unit,
    line_label,
    parts_grid,
    per_unit,
    setting_facts,
    share_of_gross,
    with_unit,
)
from cfp.builtin.iso14067.report.totals import (
    biogenic_carbon,
    breakdown_grids,
    origins,
    other_totals,
)
from cfp.model.document import (
    Block,
    Facts,
    Grid,
    Paragraph,
    ReportRequest,
    Value,
)
from cfp.model.footprint import Footprint, delayed_lines
from cfp.model.stages import stage_label

_OF_LAND = {"dluc", "land_use"}
_BESIDE = ("iluc", "radiative_forcing", "offsets", "gwp20", "gtp100")


def gwp(request: ReportRequest) -> Iterator[Block]:
    footprint, table = request.footprint, request.footprint.characterization.gwp100
    yield Paragraph(words("impact.category", source=table.source))
    gases = dict.fromkeys(["CO2", "CH4", "N2O", *footprint.gases])
    rows: list[tuple[Value, ...]] = []
    for gas in gases:
        if gas == "CH4" and table.non_fossil_methane != table.values[gas]:
            rows.append((words("impact.fossil_methane"), formula_figure(table.values[gas])))
            rows.append((words("impact.other_methane"), formula_figure(table.non_fossil_methane)))
        elif gas != "CO2e":
            rows.append((gas, figure(table.values[gas], 6)))
    yield Grid(
        caption=words("impact.gwp_caption", name=table.name),
        headers=(words("impact.gas"), "GWP100 (kgCO2e/kg)"),
        rows=tuple(rows),
        numeric=(1,),
    )
    if ready := [part for part in footprint.lines if part.line.factor.gas == "CO2e"]:
        yield Paragraph(words("impact.characterized", share=share_of_gross(footprint, ready)))


def results(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    yield Paragraph(headline(footprint), "headline")
    yield Facts(tuple(other_totals(footprint)))
    stages = [(stage_label(stage), kg) for stage, kg in footprint.stages.items()]
    yield parts_grid(footprint, words("impact.by_stage"), words("report.stage"), stages)
    processes = sorted(footprint.processes.items(), key=lambda item: -item[1])
    if len(processes) > 1:
        yield parts_grid(footprint, words("impact.by_process"), words("report.process"), processes)
    yield sankey(footprint)
    gases = [
        (gas_label(gas), kg) for gas, kg in sorted(footprint.gases.items(), key=lambda i: -i[1])
    ]
    yield parts_grid(footprint, words("impact.by_gas"), words("impact.gas"), gases)
    yield from breakdown_grids(footprint)
    yield drilldown(footprint)


def separate(request: ReportRequest) -> Iterator[Block]:
    footprint, values = request.footprint, request.footprint.separate
    yield Paragraph(words("impact.separate"))
    by_origin = parts_grid(
        footprint, words("impact.by_origin"), words("impact.origin"), origins(footprint)
    )
    # A zero would claim that land use was assessed and found to be nil.
    listed = {part.line.origin for part in footprint.lines}
    yield attrs.evolve(
        by_origin,
        rows=tuple(
            (row[0], words("impact.not_quantified"), "—") if key in _OF_LAND - listed else row
            for key, row in zip(footprint.origins, by_origin.rows, strict=True)
        ),
    )
    yield setting_facts(footprint.study.settings, "land_use")
    yes, no = words("template.yes"), words("template.no")
    rows: list[tuple[Value, ...]] = [
        (words(f"impact.{key}"), with_unit(footprint, values[key]), yes)
        for key in ("aircraft", "delayed")
        if key in values
    ]
    rows.append((words("impact.biogenic_carbon"), biogenic_carbon(footprint), no))
    assessed = any(part.line.origin == "iluc" for part in footprint.set_aside)
    for key in (key for key in _BESIDE if key in values):
        is_known = key != "iluc" or assessed
        value = with_unit(footprint, values[key]) if is_known else words("impact.not_assessed")
        rows.append((words(f"impact.{key}"), value, no))
    yield Grid(
        caption=words("impact.separate_caption"),
        headers=(words("report.item"), words("impact.per_declared"), words("impact.in_total")),
        rows=tuple(rows),
        numeric=(1,),
    )
    yield from _delayed(footprint)


def _delayed(footprint: Footprint) -> Iterator[Block]:
    rows = tuple(
        (line_label(part), formula_figure(years), in_result_unit(footprint, part.value))
        for part, years in delayed_lines(footprint.lines)
    )
    if rows:
        headers = (words("report.item"), words("impact.years"), per_unit(footprint))
        yield Grid(caption=words("impact.delayed"), headers=headers, rows=rows, numeric=(1, 2))
