"""The documents of ISO 14067. The full report follows the outline of GB/T 24067."""

from cfp.base.translations import words
from cfp.builtin.iso14067.report.full_report import full_report, report_chapter, report_section
from cfp.builtin.iso14067.report.terminal import result_document
from cfp.model.document import Document, ReportRequest, Section


def write_document(request: ReportRequest) -> Document:
    """The result for the terminal, the declaration, or else the full report."""
    if request.kind == "result":
        return result_document(request.footprint)
    if request.kind == "summary":
        from cfp.builtin.iso14067.report.declaration import declaration

        return declaration(request.footprint)

    def chapter(name: str, *keys: str) -> Section:
        return report_chapter(words(f"sections.chapter_{name}"), request, *keys)

    # Only the required sections are named. `full_report` places the others.
    return full_report(
        request,
        chapter("overview", "producer", "product", "method"),
        report_section("goal", request),
        chapter("scope", "unit", "boundary", "cut_off", "period"),
        chapter(
            "inventory", "data_sources", "allocation", "inventory_table", "electricity", "quality"
        ),
        chapter("impact", "gwp", "results", "separate"),
        chapter(
            "interpretation",
            "conclusions",
            "hotspots",
            "sensitivity",
            "uncertainty",
            "limitations",
            "improvements",
        ),
        chapter("annexes", "checklist", "trace", "references", "record"),
    )
