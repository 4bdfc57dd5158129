"""The report of annex D."""

from collections.abc import Iterator

from cfp.sector import (
    Block,
    Datum,
    Document,
    Footprint,
    Grid,
    Paragraph,
    ReportRequest,
    Section,
    Value,
    figure,
    full_report,
    joined,
    report_chapter,
    report_section,
    setting_facts,
    stage_label,
)
from cfp_fabric.checks import DESCRIPTION
from cfp_fabric.quality import SCORING, grade
from cfp_fabric.translations import words

_MOST_DATA_LISTED = 10
_INDICATORS = ("region", "material", "energy", "technology", "year")


def write_report(request: ReportRequest) -> Document:
    """The full report. A string among a chapter's parts names one of the core's sections."""
    footprint = request.footprint

    def chapter(name: str, *parts: str | Block) -> Section:
        return report_chapter(words(f"report.{name}"), request, *parts)

    product = report_section("product", request, setting_facts(footprint.output, *DESCRIPTION))
    quality = report_section("quality", request, *_score_table(footprint))
    method = _method_section(request)
    disclosure = Section(
        "disclosure", words("report.disclosure"), (Paragraph(words("report.keeping")),)
    )
    return full_report(
        request,
        report_section("abstract", request),
        chapter("basics", product, "producer"),
        chapter("scope", "goal", "unit", "boundary", "cut_off", "period"),
        chapter("inventory", "data_sources", "allocation", "inventory", quality),
        chapter("calculation", method, "gwp", "electricity", "results", "separate"),
        chapter(
            "assessment",
            "hotspots",
            "sensitivity",
            "uncertainty",
            "conclusions",
            "limitations",
            "improvements",
            disclosure,
        ),
        chapter("annexes", "checklist", "trace", "references", "record"),
        title=words("report.title"),
    )


def _method_section(request: ReportRequest) -> Section:
    """The core's section on the method, with formulas (1) to (4) of clause 6.1."""
    formulas = [words(f"report.formula_{number}") for number in (1, 2, 3, 4)]
    return report_section(
        "method",
        request,
        Paragraph(words("report.formulas")),
        Paragraph(joined(*formulas, between="\n"), style="formula"),
    )


def _score_table(footprint: Footprint) -> Iterator[Block]:
    """The largest data one by one, and the rest together, so that the mean can be repeated."""
    data = [datum for datum in SCORING.data(footprint) if datum.score is not None]
    if not data:
        return
    rows = [_datum_row(footprint, datum) for datum in data[:_MOST_DATA_LISTED]]
    rest = data[_MOST_DATA_LISTED:]
    if any(datum.value for datum in rest):
        rows.append(_rest_row(footprint, rest))
    columns = ("datum", "emissions", *_INDICATORS, "score", "grade")
    yield Grid(
        caption=words("report.scores"),
        headers=tuple(words(f"report.{column}") for column in columns),
        rows=tuple(rows),
        numeric=(1, 2, 3, 4, 5, 6, 7),
    )
    if _has_suggestions(footprint, data):
        is_unconfirmed = footprint.quality is not None and footprint.quality.suggested > 0
        key = "report.suggested" if is_unconfirmed else "report.confirmed"
        yield Paragraph(words(key), style="small")


def _datum_row(footprint: Footprint, datum: Datum) -> tuple[Value, ...]:
    first = datum.parts[0]
    name = datum.name if len(datum.parts) > 1 else first.name
    mean = datum.score or 0.0
    return (
        words("report.in_stage", name=name, process=first.process, stage=stage_label(first.stage)),
        datum.value,
        *(figure(score or 0, digits=3) for score in datum.scores),
        _score_cell(footprint, mean, [datum]),
        grade(mean),
    )


def _rest_row(footprint: Footprint, rest: list[Datum]) -> tuple[Value, ...]:
    weight = sum(abs(datum.value) for datum in rest)
    mean = sum(abs(datum.value) * (datum.score or 0.0) for datum in rest) / weight
    return (
        words("report.rest", count=len(rest)),
        weight,
        *("—" for _ in _INDICATORS),
        _score_cell(footprint, mean, rest),
        grade(mean),
    )


def _score_cell(footprint: Footprint, mean: float, data: list[Datum]) -> str:
    """The mean score of these data, with a star if cfp suggested any of their scores."""
    star = "*" if _has_suggestions(footprint, data) else ""
    return f"{mean:.2f}{star}"


def _has_suggestions(footprint: Footprint, data: list[Datum]) -> bool:
    return any(SCORING.is_suggested(footprint, datum) for datum in data)
