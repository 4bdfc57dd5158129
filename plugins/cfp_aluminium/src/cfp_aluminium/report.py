"""The report of clause 10."""

from cfp.sector import (
    Block,
    Document,
    Paragraph,
    ReportRequest,
    Section,
    full_report,
    report_chapter,
    report_section,
)
from cfp_aluminium.defaults import words
from cfp_aluminium.potlines import Potline


def write_report(request: ReportRequest) -> Document:
    def chapter(name: str, *parts: str | Block) -> Section:
        return report_chapter(words(f"report.{name}"), request, *parts)

    parties = report_section("producer", request, title=words("report.parties"))
    method = report_section("method", request, Paragraph(words("report.formulas")))
    return full_report(
        request,
        chapter("basics", parties, "product"),
        report_section("goal", request, title=words("report.goal")),
        chapter("scope", "unit", "boundary", "cut_off", "period"),
        chapter(
            "inventory",
            *("data_sources", "inventory"),
            *_process_emissions(request),
            *("allocation", "quality"),
        ),
        chapter("impact", method, "gwp", "results", "separate"),
        chapter(
            "interpretation",
            *("conclusions", "hotspots", "limitations", "sensitivity", "uncertainty"),
            *("electricity", "improvements"),
        ),
        report_section("references", request, title=words("report.references")),
        chapter("annexes", "checklist", "trace", "record"),
        title=words("report.title"),
    )


def _process_emissions(request: ReportRequest) -> list[Section]:
    """How the cells' emissions were worked out, for which the standard gives no formula."""
    rows = [c.line.row for c in request.footprint.lines if isinstance(c.line.row, Potline)]
    methods = dict.fromkeys(row.pfc_method for row in rows)
    blocks = [
        Paragraph(words("report.process_emissions_text")),
        Paragraph(words("report.anode_formula"), "formula"),
        *(Paragraph(words(f"report.{method}_formula"), "formula") for method in methods),
    ]
    title = words("report.process_emissions")
    return [Section("process_emissions", title, tuple(blocks))] if rows else []
