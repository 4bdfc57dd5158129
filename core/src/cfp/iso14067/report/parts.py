"""The sections that every full report has, for a sector to put in its standard's order."""

from cfp.base.text import Phrase
from cfp.model.document import Block, Document, ReportRequest, Section

SECTION_KEYS = (
    "producer",
    "product",
    "method",
    "goal",
    "unit",
    "boundary",
    "cut_off",
    "period",
    "data_sources",
    "inventory",
    "allocation",
    "electricity",
    "quality",
    "gwp",
    "results",
    "separate",
    "hotspots",
    "sensitivity",
    "uncertainty",
    "conclusions",
    "limitations",
    "improvements",
    "checklist",
    "references",
    "record",
)
"""Together they cover ISO 14067 7.2 and 7.3. `abstract` may be used as well."""


def report_section(key: str, request: ReportRequest, *more: Block, title: Phrase = "") -> Section:
    """One of the core's sections, with the sector's own blocks after its content."""
    return Section(key, title or key, more)


def full_report(request: ReportRequest, *sections: Section, title: Phrase = "") -> Document:
    """A report with its cover, first-page notices and footer."""
    return Document(title=title or request.footprint.product, blocks=sections)
