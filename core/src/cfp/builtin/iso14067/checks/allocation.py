"""Whether shared rows are divided by a physical relation, or for a reason (ISO 14067 6.4.6)."""

from collections.abc import Iterator

from cfp.base.caching import per_object
from cfp.base.names import name_key
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.norms import stated
from cfp.builtin.iso14067.checks.verdict_evidence import in_format_2, left_open, on_evidence, quoted
from cfp.model.checklist import Assessment, Examined
from cfp.model.choices import ALLOCATION, method_label
from cfp.model.footprint import Footprint
from cfp.model.method import Allocation
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_RULE = "allocation.method"
_ALIKE = 1.5
"""A count stands for the work done only while the heaviest piece is within this of the lightest."""


def allocation_checks(footprint: Footprint) -> Iterator[Assessment]:
    study, allocations = footprint.study, footprint.allocations
    divided = [share.division.name for share in footprint.shares if share.division]
    if divided and not allocations:
        basis = words("bills.divided_by", names=first_few(divided))
        yield Assessment.of(_RULE, basis, Examined(len(divided)))
        return
    if not allocations:
        yield stated(_RULE, "not_applicable", "not_allocated")
        return
    methods = first_few(method_label(allocation.method) for allocation in allocations)
    unphysical = [allocation for allocation in allocations if not _is_physical(study, allocation)]
    reason = quoted(study.settings.allocation_reason)
    if not unphysical:
        count = len(allocations)
        yield on_evidence(_RULE, "allocated", Examined(count), count=count, methods=methods)
    elif reason.holds:
        yield on_evidence(_RULE, "allocation_reason", reason, methods=methods, reason=reason.text)
    else:
        first, at = unphysical[0], study.settings.at.in_column("allocation_reason")
        key = "unlike_pieces" if first.method == "amount" else "allocation_unexplained"
        values = {"process": first.process, "method": method_label(first.method)}
        yield in_format_2(study, left_open(_RULE, "not_checked", key, at, **values))


def _is_physical(study: Study, allocation: Allocation) -> bool:
    """A plugin's own method is its standard's, and needs no reason of the user's."""
    if allocation.method == "amount":
        return name_key(allocation.process) not in _with_unlike_pieces(study)
    return allocation.method == "mass" or allocation.method not in ALLOCATION.names


@per_object
def _with_unlike_pieces(study: Study) -> set[str]:
    masses: dict[str, list[float]] = {}
    for output in study.rows(Output):
        if output.unit.is_like("pcs") and (kg := output.amount_in("kg")):
            pieces = output.amount_in("pcs") or output.amount
            masses.setdefault(name_key(output.process), []).append(kg / pieces)
    return {process for process, each in masses.items() if max(each) > min(each) * _ALIKE}
