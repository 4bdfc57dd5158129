"""The core's sections of a full report. To add one, write its function and list it here."""

from collections.abc import Callable, Iterable

import attrs

from cfp.base.frozen import frozen
from cfp.builtin.iso14067.report import (
    advice,
    annexes,
    balances,
    boundary,
    calculation,
    conclusions,
    conformity,
    data_trace,
    electricity,
    evidence_register,
    impact,
    interpretation,
    inventory,
    method_choices,
    overview,
    quality,
    scope,
    shares,
    sources,
    unit_inventory,
)
from cfp.model.document import Block, ReportRequest


@frozen
class CoreSection:
    """One section that the core can write. Its title is in `words/sections.toml`, under its key.

    Attributes:
        key: The name by which a sector places it, and which it has in a document.
        write: Gives its blocks. A request may come without its analyses and without its `study`.
        is_required: Whether a sector must place it itself. No new section may be, since every
            released sector would then fail `check_standard`. Any other follows the one listed
            before it, unless the sector places it or it has no blocks.
        in_place_of: The section of which it is another form, and whose key it has in a document.
        pictures: Gives what comes last, after any blocks that a sector adds.
    """

    key: str
    write: Callable[[ReportRequest], Iterable[Block]]
    is_required: bool = attrs.field(default=False, kw_only=True)
    in_place_of: str = attrs.field(default="", kw_only=True)
    pictures: Callable[[ReportRequest], Iterable[Block]] | None = attrs.field(
        default=None, kw_only=True
    )


SUMMARY = CoreSection("abstract", conclusions.abstract)
BODY = (
    CoreSection("producer", overview.producer, is_required=True),
    CoreSection("product", overview.product, is_required=True, pictures=overview.pictures),
    CoreSection("process", overview.process),
    CoreSection("method", overview.method, is_required=True),
    CoreSection("goal", overview.goal, is_required=True),
    CoreSection("unit", scope.unit, is_required=True),
    CoreSection("boundary", boundary.boundary, is_required=True),
    CoreSection("cut_off", scope.cut_off, is_required=True),
    CoreSection("period", scope.period, is_required=True),
    CoreSection("data_sources", sources.data_sources, is_required=True),
    CoreSection("allocation", method_choices.allocation, is_required=True),
    CoreSection("inventory", inventory.by_stage, is_required=True),
    CoreSection("inventory_table", inventory.in_one_table, in_place_of="inventory"),
    CoreSection("unit_inventory", unit_inventory.own_products),
    CoreSection("balances", balances.balances),
    CoreSection("electricity", electricity.electricity, is_required=True),
    CoreSection("quality", quality.quality, is_required=True),
    CoreSection("gwp", impact.gwp, is_required=True),
    CoreSection("results", impact.results, is_required=True),
    CoreSection("separate", impact.separate, is_required=True),
    CoreSection("conclusions", conclusions.conclusions, is_required=True),
    CoreSection("hotspots", interpretation.hotspots, is_required=True),
    CoreSection("sensitivity", interpretation.sensitivity, is_required=True),
    CoreSection("uncertainty", interpretation.uncertainty, is_required=True),
    CoreSection("conformity", conformity.conformity),
    CoreSection("limitations", conclusions.limitations, is_required=True),
    CoreSection("improvements", advice.improvements, is_required=True),
    CoreSection("tracking", conclusions.tracking),
    CoreSection("checklist", conformity.checklist, is_required=True),
    CoreSection("shares", shares.shares),
    CoreSection("calculation", calculation.calculation),
    CoreSection("trace", data_trace.trace, is_required=True),
    CoreSection("evidence", evidence_register.evidence),
    CoreSection("references", annexes.references, is_required=True),
    CoreSection("record", annexes.record, is_required=True),
)
SECTIONS = {section.key: section for section in (SUMMARY, *BODY)}
SECTION_KEYS = tuple(section.key for section in BODY if section.is_required)
"""A sector must place these. With the rest, they cover ISO 14067 7.2 and 7.3."""
