"""The report of clause 10."""

from collections.abc import Iterator

from cfp.sector import (
    Block,
    Datum,
    Document,
    Footprint,
    Grid,
    Paragraph,
    Phrase,
    ReportRequest,
    Section,
    Value,
    figure,
    full_report,
    report_chapter,
    report_section,
    setting_facts,
    stage_label,
)
from cfp_aluminium.carbon import net_anode_per_tonne
from cfp_aluminium.defaults import words
from cfp_aluminium.potlines import Potline, metal_of
from cfp_aluminium.quality import DQR
from cfp_aluminium.report_inputs import process_emissions_section

_MOST_DATA_LISTED = 8
_KG_PER_TONNE = 1000
# The advice says what it would save to burn so many kg of anode less for a tonne of metal.
_ANODE_SAVING_KG = 10


def write_report(request: ReportRequest) -> Document:
    """The full report. A string among a chapter's parts names one of the core's sections."""
    footprint = request.footprint

    def chapter(name: str, *parts: str | Block) -> Section:
        return report_chapter(words(f"report.{name}"), request, *parts)

    parties = report_section("producer", request, title=words("report.parties"))
    product_standard = setting_facts(footprint.output, "product_standard")
    product = report_section("product", request, product_standard)
    sources = report_section("data_sources", request, setting_facts(footprint.settings, "meters"))
    quality = report_section("quality", request, *_score_table(footprint))
    method = report_section("method", request, Paragraph(words("report.formulas")))
    advice = report_section("improvements", request, *_anode_advice(footprint))
    return full_report(
        request,
        chapter("basics", parties, product),
        report_section("goal", request, title=words("report.goal")),
        chapter("scope", "unit", "boundary", "cut_off", "period"),
        chapter(
            "inventory",
            sources,
            "allocation",
            *process_emissions_section(footprint),
            "inventory_table",
            quality,
        ),
        chapter("impact", method, "gwp", "results", "separate"),
        chapter(
            "interpretation",
            "conclusions",
            "hotspots",
            "limitations",
            "sensitivity",
            "uncertainty",
            "electricity",
            advice,
        ),
        report_section("references", request, title=words("report.references")),
        chapter("annexes", "checklist", "trace", "record"),
        title=words("report.title"),
    )


def _score_table(footprint: Footprint) -> Iterator[Block]:
    """The largest data one by one, and the rest together, so that the mean can be repeated."""
    data = [datum for datum in DQR.data(footprint) if datum.score is not None]
    if not data:
        return
    rows = [_datum_row(footprint, datum) for datum in data[:_MOST_DATA_LISTED]]
    rest = data[_MOST_DATA_LISTED:]
    if any(datum.value for datum in rest):
        rows.append(_rest_row(footprint, rest))
    headers: list[Phrase] = [words(f"report.{key}") for key in ("datum", "process", "stage")]
    yield Grid(
        caption=words("report.scores"),
        headers=(*headers, "tCO2e", "TeR", "GeR", "TiR", "DQR"),
        rows=tuple(rows),
        numeric=(3, 4, 5, 6, 7),
    )
    if _has_suggestions(footprint, data):
        is_unconfirmed = footprint.quality is not None and footprint.quality.suggested > 0
        key = "report.suggested" if is_unconfirmed else "report.confirmed"
        yield Paragraph(words(key), style="small")


def _datum_row(footprint: Footprint, datum: Datum) -> tuple[Value, ...]:
    first = datum.parts[0]
    name = datum.name if len(datum.parts) > 1 else first.name
    return (
        name,
        first.process,
        stage_label(first.stage),
        datum.value / _KG_PER_TONNE,
        *(figure(score or 0, digits=3) for score in datum.scores),
        _score_cell(footprint, datum.score or 0.0, [datum]),
    )


def _rest_row(footprint: Footprint, rest: list[Datum]) -> tuple[Value, ...]:
    weight = sum(abs(datum.value) for datum in rest)
    mean = sum(abs(datum.value) * (datum.score or 0.0) for datum in rest) / weight
    label = words("report.rest", count=len(rest))
    score = _score_cell(footprint, mean, rest)
    return (label, "", "", weight / _KG_PER_TONNE, "—", "—", "—", score)


def _score_cell(footprint: Footprint, mean: float, data: list[Datum]) -> str:
    """The mean score of these data, with a star if cfp suggested any of their scores."""
    star = "*" if _has_suggestions(footprint, data) else ""
    return f"{mean:.2f}{star}"


def _has_suggestions(footprint: Footprint, data: list[Datum]) -> bool:
    return any(DQR.is_suggested(footprint, datum) for datum in data)


def _anode_advice(footprint: Footprint) -> Iterator[Paragraph]:
    """What a lower net anode consumption would save, where the potlines state theirs."""
    anode_kg = 0.0
    metal_tonnes = 0.0
    co2_kg = 0.0
    has_default_loss = False
    for part in footprint.lines:
        row = part.line.row
        if part.line.measurement != "anode" or not isinstance(row, Potline):
            continue
        per_tonne = net_anode_per_tonne(row)
        if per_tonne:
            tonnes = metal_of(row).to("t")
            anode_kg += _KG_PER_TONNE * per_tonne * tonnes
            metal_tonnes += tonnes
            co2_kg += part.value
            if row.anode_net is None and row.anode_loss is None:
                has_default_loss = True
    if co2_kg <= 0:
        return
    net_kg_per_tonne = anode_kg / metal_tonnes
    saving = figure(co2_kg / _KG_PER_TONNE * _ANODE_SAVING_KG / net_kg_per_tonne, digits=3)
    yield Paragraph(words("report.anode_advice", net=net_kg_per_tonne, saving=saving))
    if has_default_loss:
        yield Paragraph(words("report.default_loss"), style="small")
