"""Whether shared rows are divided by a physical relation, or for a reason (ISO 14067 6.4.6)."""

import collections
from collections.abc import Iterator

from cfp.base.caching import cache_per_object
from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.verdict_evidence import (
    in_format_2,
    left_open,
    not_applicable,
    on_count,
    on_evidence,
    quote_cell,
)
from cfp.model.checklist import Assessment, Examined
from cfp.model.choices import ALLOCATION, method_label
from cfp.model.footprint import Footprint
from cfp.model.method import Allocation
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_RULE = "allocation.method"
_ALIKE = 1.5
"""A count stands for the work done only while the heaviest piece is within this of the lightest."""


def check_method(footprint: Footprint) -> Iterator[Assessment]:
    if footprint.allocations:
        yield _assess_allocations(footprint.study, footprint.allocations)
        return
    divisions = [share.division.name for share in footprint.shares if share.division]
    if divisions:
        basis = words("bills.divided_by", names=first_few(divisions))
        yield Assessment.of(_RULE, basis, Examined(len(divisions)))
    else:
        yield not_applicable(_RULE, "not_allocated")


def _assess_allocations(study: Study, allocations: tuple[Allocation, ...]) -> Assessment:
    methods = first_few(method_label(allocation.method) for allocation in allocations)
    unphysical = [allocation for allocation in allocations if not _is_physical(study, allocation)]
    if not unphysical:
        return on_count(_RULE, "allocated", count=len(allocations), methods=methods)
    reason = quote_cell(study.settings.allocation_reason)
    if reason.holds:
        return on_evidence(_RULE, "allocation_reason", reason, methods=methods, reason=reason.text)
    first = unphysical[0]
    key = "unlike_pieces" if first.method == "amount" else "allocation_unexplained"
    at = study.settings.at.in_column("allocation_reason")
    method = method_label(first.method)
    point = left_open(_RULE, "not_checked", key, at, process=first.process, method=method)
    return in_format_2(study, point)


def _is_physical(study: Study, allocation: Allocation) -> bool:
    if allocation.method == "amount":
        return name_key(allocation.process) not in _processes_with_unlike_pieces(study)
    # A plugin's own method is its standard's, and needs no reason of the user's.
    return allocation.method == "mass" or allocation.method not in ALLOCATION.names


@cache_per_object
def _processes_with_unlike_pieces(study: Study) -> set[str]:
    piece_masses: dict[str, list[float]] = collections.defaultdict(list)
    for output in study.rows(Output):
        if not output.unit.is_like("pcs"):
            continue
        kg = output.amount_in("kg")
        if kg:
            pieces = output.amount_in("pcs") or output.amount
            piece_masses[name_key(output.process)].append(kg / pieces)
    return {process for process, kg in piece_masses.items() if max(kg) > min(kg) * _ALIKE}
