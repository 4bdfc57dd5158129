"""The terms of the virgin route, formula (2), and of the recycled route, formula (3)."""

from cfp.sector import Breakdown, Contribution, Footprint, Types, terms
from cfp_fabric.tables import MATERIAL_TYPE
from cfp_fabric.translations import vocabulary, words

_MATERIAL_TYPES = ("packaging", "greige", "dyes", "recovery", "recycled_fibre", "fibre", "other")
MATERIALS = Types(
    "material_type", {kind: vocabulary.term(f"materials.{kind}") for kind in _MATERIAL_TYPES}
)
# The types of material that end up as the cloth itself.
CLOTH = ("fibre", "recycled_fibre", "recovery", "greige")
_RECYCLED = {"recovery", "recycled_fibre"}


def route_terms(footprint: Footprint) -> Breakdown:
    """The raw materials in the terms of their route, or in all terms if both routes are used."""
    terms_used = {_term_of(part) for part in footprint.lines}
    if not terms_used & _RECYCLED:
        title = words("labels.route_virgin")
        absent = _RECYCLED
    elif "fibre" not in terms_used:
        title = words("labels.route_recycled")
        absent = {"fibre"}
    else:
        title = words("labels.route_mixed")
        absent = set()
    labels = {term: words(f"labels.{term}") for term in MATERIAL_TYPE.names if term not in absent}
    return Breakdown("raw_materials", title, terms(footprint, labels, _term_of))


def _term_of(part: Contribution) -> str | None:
    if part.stage != "raw_materials":
        return None
    return MATERIALS.of(part.line.row) or "other"
