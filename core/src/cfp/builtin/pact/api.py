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
    """Give a footprint as a PACT 3 ProductFootprint, a dict that is ready for `json.dump`.

    PACT is WBCSD's format for passing product footprints along a supply chain. The dict is what
    `cfp export` writes to a .json file:

        pact = cfp.to_pact(cfp.calculate(study), lang="zh")

    It holds the part of the result up to the factory gate. `lang` is the language of its comment
    and descriptions. Each call gives it a new `id` and time of creation.

    Raises:
        StudyError: The result is a draft or rests on an unconfirmed proposal, or the study lacks
            something that PACT requires, such as the producer, the period or the product's mass.
    """
    refuse_draft(footprint)
    return pact_json(footprint, language(lang))


def pact_file(request: ExportRequest) -> bytes:
    """The bytes of the .json file that `cfp export` writes."""
    pact = to_pact(request.footprint, lang=request.lang)
    return (json.dumps(pact, ensure_ascii=False, indent=2) + "\n").encode()
