"""The report of clause 8, in the order of table A.1."""

from cfp.sector import (
    Block,
    Document,
    Paragraph,
    ReportRequest,
    Section,
    Settings,
    full_report,
    joined,
    report_chapter,
    report_section,
    setting_facts,
)
from cfp_paper.translations import words

_CLIENT = ("client", "client_address", "client_representative", "client_contact")
_ASSESSOR = ("assessor", "assessor_address", "assessor_representative", "assessor_contact")
_PRODUCER = ("producer", "address", "legal_representative", "contact", "company_profile")
_USE = ("report_user", "retention", "validity")


def write_report(request: ReportRequest) -> Document:
    """The full report. A string among a chapter's parts names one of the core's sections."""
    settings = request.footprint.settings

    def chapter(name: str, *parts: str | Block) -> Section:
        return report_chapter(words(f"report.{name}"), request, *parts)

    description = setting_facts(settings, "size", "pages", "paper")
    stages = report_section("boundary", request, title=words("report.stages"))
    return full_report(
        request,
        chapter(
            "parties",
            _facts_section("client", settings, _CLIENT),
            _facts_section("assessor", settings, _ASSESSOR),
            _facts_section("producer", settings, _PRODUCER),
            "goal",
        ),
        chapter("product", report_section("product", request, description), "unit"),
        chapter("boundary", stages, "period", "cut_off", "data_sources"),
        chapter("method", _method_section(request), "allocation", "electricity", "gwp"),
        chapter(
            "accounting",
            "inventory",
            "results",
            "separate",
            "quality",
            "hotspots",
            "sensitivity",
            "uncertainty",
            "conclusions",
            "improvements",
        ),
        chapter("keeping", _facts_section("use", settings, _USE), "record"),
        report_section("references", request, title=words("report.references")),
        _text_section("supporting", settings, column="supporting_documents"),
        chapter("other", "limitations", "conformity", "checklist", "trace"),
        _text_section("confidentiality", settings, column="confidentiality"),
        title=words("report.title"),
    )


def _method_section(request: ReportRequest) -> Section:
    """The core's section on the method, with formulas (1) to (4) of clause 7.2."""
    formulas = [words(f"report.formula_{number}") for number in (1, 2, 3, 4)]
    return report_section(
        "method",
        request,
        Paragraph(words("report.formulas")),
        Paragraph(joined(*formulas, between="\n"), style="formula"),
    )


def _facts_section(name: str, settings: Settings, columns: tuple[str, ...]) -> Section:
    """A section that lists some of the study's keys, each with its label."""
    return Section(name, words(f"report.{name}"), (setting_facts(settings, *columns),))


def _text_section(name: str, settings: Settings, *, column: str) -> Section:
    """A section whose only text is one of the study's keys."""
    [(_label, text)] = setting_facts(settings, column).items
    assert not isinstance(text, float)
    return Section(name, words(f"report.{name}"), (Paragraph(text),))
