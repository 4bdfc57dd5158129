"""The sections on choices of method: allocation and electricity."""

import math
from collections.abc import Collection, Iterator

from cfp.base.figures import percent, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.divisions import divisions, exception_to_allocation
from cfp.builtin.iso14067.report.formatting import (
    DIGITS,
    amount_in_both,
    bracketed,
    conversion_formula,
    in_result_unit,
    operand,
    per_unit,
    sentences,
    with_unit,
)
from cfp.builtin.iso14067.tables.treatment import Recycling
from cfp.model.analysis import Alternative
from cfp.model.choices import method_label
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint
from cfp.model.method import Allocation
from cfp.model.tables.outputs import Output

_MOST_PRODUCTS = 20
_ALIKE_IN_MASS = 1.1
"""Pieces whose masses differ by more than this ratio cannot share their burdens by count."""
SMALLEST_MOVE = 0.005


def allocation(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    yield Paragraph(_principles(footprint))
    if footprint.allocations:
        used = {footprint.product, *(transfer.link.product for transfer in footprint.transfers)}
        keys = ("report.process", "data.method", "report.product", "report.made", "data.weighed")
        yield Grid(
            caption=words("data.allocation_caption"),
            headers=(*map(words, keys), words("data.allotted")),
            rows=tuple(
                row for shared in footprint.allocations for row in _shares(footprint, shared, used)
            ),
            numeric=(3, 4, 5),
        )
        yield from alternatives(request, "allocation")
    yield from divisions(footprint)
    if any(shared.method == "economic" for shared in footprint.allocations):
        yield Paragraph(words("data.economic"))
    if any(isinstance(part.line.row, Recycling) for part in footprint.lines):
        yield Paragraph(words("data.recycling"))
    credits = [c.value for c in footprint.lines if getattr(c.line.row, "kind", "") == "avoided"]
    if credits := credits + [t.value for t in footprint.transfers if t.link.credit]:
        yield Paragraph(words("data.expansion", credit=with_unit(footprint, sum(credits))))


def _principles(footprint: Footprint) -> Phrase:
    study = footprint.study
    if not footprint.allocations and any(share.division for share in footprint.shares):
        return words("bills.all_divided")
    if not footprint.allocations:
        has_co_products = any(len(study.outputs_of(name)) > 1 for name in footprint.processes)
        return words("data.subdivided" if has_co_products else "data.not_allocated")
    by_mass = {shared.method for shared in footprint.allocations} == {"mass"}
    reason = study.settings.allocation_reason
    return sentences(
        words("data.allocated"),
        words("data.by_mass") if by_mass else "",
        words("data.allocation_reason", reason=reason) if reason else "",
        exception_to_allocation(footprint),
    )


def _shares(
    footprint: Footprint, shared: Allocation, used: set[str]
) -> Iterator[tuple[Value, ...]]:
    outputs = {name: footprint.study.output(name) for name in shared.shares}
    weights, unit = _weights(shared, [output for output in outputs.values() if output])
    is_long = len(shared.shares) > _MOST_PRODUCTS
    shown = [name for name in shared.shares if name in used or not is_long]

    def figures(names: Collection[str]) -> tuple[str, str]:
        weight = math.fsum(weights.get(name, 0.0) for name in names)
        part = math.fsum(shared.shares[name] for name in names)
        return f"{operand(weight)} {unit}".strip() if weight else "—", percent(part, DIGITS)

    method = method_label(shared.method)
    for name in shown:
        output = outputs[name]
        yield (
            shared.process,
            method,
            name,
            _made(output, shared.method, unit) if output else "",
            *figures([name]),
        )
    if rest := shared.shares.keys() - set(shown):
        yield shared.process, method, words("scope.more", count=len(rest)), "", *figures(rest)
    yield shared.process, "", words("report.total"), "", *figures(shared.shares)


def _made(output: Output, method: str, unit: str) -> Phrase:
    """The output, with what turns it into its basis."""
    if method == "economic" and output.price is not None:
        return joined(
            amount_in_both(output.quantity),
            bracketed(operand(output.price), words("data.price")),
            between=" × ",
        )
    return conversion_formula(output.quantity, unit or output.unit.text, output.bridges())


def _weights(shared: Allocation, outputs: list[Output]) -> tuple[dict[str, float], str]:
    """What the shares are in proportion to, and its unit. Nothing where they were stated."""
    sharing = [output for output in outputs if shared.shares[output.product]]
    if shared.method == "economic":
        candidates = {"": [(output.price or 0.0) * output.amount for output in sharing]}
    else:
        own = [output.unit.text for output in sharing]
        masses = [output.unit.text for output in sharing if output.unit.is_like("kg")]
        units = {"mass": [*masses[:1], "kg"], "amount": own}.get(shared.method, [])
        candidates = {u: [o.amount_in(u) or 0.0 for o in sharing] for u in dict.fromkeys(units)}
    for unit, sizes in candidates.items():
        weights, whole = dict(zip((o.product for o in sharing), sizes, strict=True)), sum(sizes)
        if all(math.isclose(size, shared.shares[name] * whole) for name, size in weights.items()):
            return weights, unit
    return {}, ""


def other_choices(request: ReportRequest) -> list[Alternative]:
    """Those that could have been chosen in place of the study's own."""
    footprint = request.footprint
    unfit = set()
    used = {shared.method for shared in footprint.allocations}
    if len(used) == 1:
        unfit |= used
    if _differ_in_mass(footprint):
        unfit.add("amount")
    every = request.sensitivity.alternatives if request.sensitivity else ()
    return [other for other in every if other.topic != "allocation" or other.key not in unfit]


def _differ_in_mass(footprint: Footprint) -> bool:
    """Whether a process's products are counted in pieces that do not weigh the same."""
    for shared in footprint.allocations:
        outputs = footprint.study.outputs_of(shared.process)
        counted = [output for output in outputs if output.unit.is_like("pcs") and output.amount]
        masses = [(one.amount_in("kg") or 0.0) / (one.amount * one.unit.scale) for one in counted]
        known = [mass for mass in masses if mass]
        if known and max(known) > _ALIKE_IN_MASS * min(known):
            return True
    return False


def moves_total(footprint: Footprint, total: float) -> bool:
    return abs(total - footprint.total) > abs(footprint.total) * SMALLEST_MOVE


def alternatives(request: ReportRequest, *topics: str) -> Iterator[Block]:
    """The total under other choices of method. Those that hardly move it are only named."""
    footprint = request.footprint
    others = [other for other in other_choices(request) if other.topic in topics]
    rows = [
        (
            other.name,
            in_result_unit(footprint, other.total),
            signed_percent(other.total - footprint.total, footprint.total),
        )
        for other in others
        if moves_total(footprint, other.total)
    ]
    if rows:
        reported = words("data.as_reported"), in_result_unit(footprint, footprint.total), ""
        yield Grid(
            caption=words(
                "data.other_allocations" if "allocation" in topics else "data.other_choices"
            ),
            headers=(words("data.choice"), per_unit(footprint), words("data.change")),
            rows=(reported, *rows),
            numeric=(1, 2),
        )
    # Other GWPs cannot reach a factor in CO2e, so their leaving the total alone shows nothing.
    idle = (
        other
        for other in others
        if other.topic != "gwp" and not moves_total(footprint, other.total)
    )
    if alike := [other.name for other in idle]:
        yield Paragraph(words("data.alike_choices", names=alike, most=percent(SMALLEST_MOVE)))
    tried = request.sensitivity.alternatives if request.sensitivity else ()
    by_count = any((other.topic, other.key) == ("allocation", "amount") for other in tried)
    is_used = any(shared.method == "amount" for shared in footprint.allocations)
    if "allocation" in topics and by_count and not is_used and _differ_in_mass(footprint):
        yield Paragraph(words("data.not_by_count"))
