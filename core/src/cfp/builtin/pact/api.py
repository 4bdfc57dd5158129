"""Results for other companies' programs."""

import json
from typing import Any

from cfp.api.calculating import language
from cfp.api.exporting import refuse_draft
from cfp.base.text import Language
from cfp.builtin.pact.export import pact_json
from cfp.model.footprint import Footprint
from cfp.plugins.extension_types import ExportRequest


def to_pact(footprint: Footprint, *, lang: Language = "en") -> dict[str, Any]:
    """The cradle-to-gate result as a PACT 3 ProductFootprint, ready for `json.dump`.

    Raises `StudyError` for a draft, an unconfirmed proposal, or a lack of what PACT requires.
    """
    refuse_draft(footprint)
    return pact_json(footprint, language(lang))


def pact_file(request: ExportRequest) -> bytes:
    pact = to_pact(request.footprint, lang=request.lang)
    return (json.dumps(pact, ensure_ascii=False, indent=2) + "\n").encode()
