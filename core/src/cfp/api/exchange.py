"""Results for other companies' programs."""

from typing import Any

from cfp.api.studies import language
from cfp.base.text import Language
from cfp.model.footprint import Footprint


def to_pact(footprint: Footprint, *, lang: Language = "en") -> dict[str, Any]:
    """The cradle-to-gate result as a PACT 3 ProductFootprint, ready for `json.dump`.

    Raises `StudyError` where the study lacks something that PACT requires.
    """
    from cfp.exchange.pact import pact_json

    return pact_json(footprint, language(lang))
