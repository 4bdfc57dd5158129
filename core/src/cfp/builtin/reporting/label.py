"""The declaration's figures as the data for a label: one flat record, for label software."""

import json

from cfp.base.figures import figure
from cfp.base.text import LANGUAGES, Language
from cfp.builtin.iso14067.report.declaration import own_words, product_name
from cfp.builtin.iso14067.report.formatting import (
    headline,
    in_result_unit,
    quantity_label,
    sentences,
)
from cfp.builtin.iso14067.report.status_notices import (
    assurance,
    boundary_extent,
    is_partial,
    kind_of_footprint,
    known_gaps,
    points_in_brief,
)
from cfp.builtin.iso14067.verification import verification_of
from cfp.builtin.rendering.csv_text import csv_bytes
from cfp.builtin.rendering.wording import text_of
from cfp.model.document import Document, ToComplete, Value
from cfp.model.footprint import Footprint, StageState


def label_bytes(footprint: Footprint, declaration: Document, suffix: str) -> bytes:
    """The label's fields as a .csv file of one row, or else as JSON."""
    fields = _figures(footprint, declaration) | _stages(footprint) | _texts(footprint, declaration)
    if suffix == ".csv":
        return csv_bytes([fields.keys(), fields.values()])
    return (json.dumps(fields, ensure_ascii=False, indent=2) + "\n").encode()


def _figures(footprint: Footprint, declaration: Document) -> dict[str, object]:
    """The fields that are the same in both languages. None is for what the study does not say."""
    standard = footprint.study.standard
    settings = footprint.settings
    fields: dict[str, object] = {
        "may_be_issued": not declaration.notices,
        "status": footprint.readiness.status.value,
        "footprint": figure(in_result_unit(footprint, footprint.total), padded=True),
        "unit": standard.result_unit,
        "total_kgco2e": footprint.total,
        "is_partial": is_partial(footprint),
        "secondary_share": footprint.secondary_share,
        "model": settings.model,
        "standard": standard.reference,
        "period_start": None,
        "period_end": None,
        "report_number": settings.report_number,
        "report_date": settings.report_date,
        "validity": settings.validity,
        "verifier": None,
        "verification_number": None,
        "verification_date": None,
    }
    if period := settings.period:
        fields["period_start"] = str(period.start)
        fields["period_end"] = str(period.end)
    if verification := verification_of(settings):
        fields["verifier"] = verification.body
        fields["verification_number"] = verification.number
        fields["verification_date"] = verification.date
    return fields


def _stages(footprint: Footprint) -> dict[str, object]:
    """A stage that has no data has None, since zero would say that it emits nothing."""
    fields: dict[str, object] = {}
    for stage, state in footprint.stage_states.items():
        has_data = state is StageState.HAS_DATA
        fields[f"{stage}_state"] = state.value
        fields[f"{stage}_kgco2e"] = footprint.stages[stage] if has_data else None
    return fields


def _texts(footprint: Footprint, declaration: Document) -> dict[str, object]:
    """Each phrase once in each language."""
    settings = footprint.settings
    texts = {
        "notice": sentences(*declaration.notices),
        "product": product_name(footprint),
        "producer": own_words(settings, "producer"),
        "address": own_words(settings, "address"),
        "headline": headline(footprint),
        "declared_unit": quantity_label(footprint.declared_unit),
        "kind": kind_of_footprint(footprint),
        "boundary": boundary_extent(footprint),
        "gaps": sentences(*known_gaps(footprint)),
        "limits": points_in_brief(footprint.readiness.limits),
        "assurance": assurance(footprint),
    }
    fields: dict[str, object] = {}
    for name, text in texts.items():
        for lang in LANGUAGES:
            fields[f"{name}_{lang}"] = _wording(text, lang)
    return fields


def _wording(text: Value, lang: Language) -> str | None:
    """A label must not print the mark for something that is still to be completed."""
    if isinstance(text, ToComplete):
        return None
    return text_of(text, lang) or None
