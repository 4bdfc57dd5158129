"""The terms of the virgin route, formula (2), and of the recycled route, formula (3)."""

import attrs

from cfp.sector import Breakdown, Contribution, Footprint, Inventory, Line, Types, terms
from cfp_paper.tables import MATERIAL_TYPE, BookFlow
from cfp_paper.translations import vocabulary, words

_MATERIAL_TYPES = ("packaging", "ink", "recovery", "recycled_paper", "paper", "wood", "other")
MATERIALS = Types(
    "material_type", {kind: vocabulary.term(f"materials.{kind}") for kind in _MATERIAL_TYPES}
)
_VIRGIN = {"wood", "paper"}
_RECYCLED = {"recovery", "recycled_paper"}


def with_recovery_transport(inventory: Inventory) -> Inventory:
    """The inventory with the transport of recovered paper moved to the raw materials.

    In formula (3), recovery is collection, sorting and pre-treatment with their transport.
    """
    return attrs.evolve(inventory, lines=tuple(map(_restage_recovery, inventory.lines)))


def _restage_recovery(line: Line) -> Line:
    is_recovery = isinstance(line.row, BookFlow) and line.row.material_type == "recovery"
    if is_recovery and line.stage == "raw_transport":
        return attrs.evolve(line, stage="raw_materials")
    return line


def route_terms(footprint: Footprint) -> Breakdown:
    """The raw materials in their route's five terms, or in all seven if both routes are used."""
    terms_used = {_term_of(part) for part in footprint.lines}
    if not terms_used & _RECYCLED:
        title = words("labels.route_virgin")
        absent = _RECYCLED
    elif not terms_used & _VIRGIN:
        title = words("labels.route_recycled")
        absent = _VIRGIN
    else:
        title = words("labels.route_mixed")
        absent = set()
    labels = {term: words(f"labels.{term}") for term in MATERIAL_TYPE.names if term not in absent}
    return Breakdown("raw_materials", title, terms(footprint, labels, _term_of))


def _term_of(part: Contribution) -> str | None:
    if part.stage != "raw_materials":
        return None
    return MATERIALS.of(part.line.row) or "other"
