"""The declaration's figures as the data for a label: one flat record, for label software."""

import json

from cfp.base.figures import figure
from cfp.base.text import LANGUAGES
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
from cfp.model.document import Document, ToComplete
from cfp.model.footprint import Footprint, StageState


def label_bytes(footprint: Footprint, declaration: Document, suffix: str) -> bytes:
    record = label_data(footprint, declaration)
    if suffix == ".csv":
        return csv_bytes([record.keys(), record.values()])
    return (json.dumps(record, ensure_ascii=False, indent=2) + "\n").encode()


def label_data(footprint: Footprint, declaration: Document) -> dict[str, object]:
    """None stands for what the study does not say, and for a stage that has no figure."""
    study = footprint.study
    settings = footprint.settings
    verified = verification_of(settings)
    record: dict[str, object] = {
        "may_be_issued": not declaration.notices,
        "status": footprint.readiness.status.value,
        "footprint": figure(in_result_unit(footprint, footprint.total), padded=True),
        "unit": study.standard.result_unit,
        "total_kgco2e": footprint.total,
        "is_partial": is_partial(footprint),
        "secondary_share": footprint.secondary_share,
        "model": settings.model,
        "standard": study.standard.reference,
        "period_start": str(settings.period.start) if settings.period else None,
        "period_end": str(settings.period.end) if settings.period else None,
        "report_number": settings.report_number,
        "report_date": settings.report_date,
        "validity": settings.validity,
        "verifier": verified.body if verified else None,
        "verification_number": verified.number if verified else None,
        "verification_date": verified.date if verified else None,
    }
    for stage, state in footprint.stage_states.items():
        has_data = state is StageState.HAS_DATA
        record[f"{stage}_state"] = state.value
        record[f"{stage}_kgco2e"] = footprint.stages[stage] if has_data else None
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
    for name, text in texts.items():
        for lang in LANGUAGES:
            said = "" if isinstance(text, ToComplete) else text_of(text, lang)
            record[f"{name}_{lang}"] = said or None
    return record
