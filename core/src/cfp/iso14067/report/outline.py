"""The documents of ISO 14067."""

from cfp.model.document import Document, Paragraph, ReportRequest


def write_document(request: ReportRequest) -> Document:
    footprint = request.footprint
    return Document(title=footprint.product, blocks=(Paragraph(f"{footprint.total} kgCO2e"),))
