"""The report on choices of method: allocation, and the totals that other choices give."""

import math
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from cfp.base.figures import percent, signed_percent
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.divisions import divisions, exception_to_allocation
from cfp.builtin.iso14067.report.formatting import (
    DIGITS,
    amount_in_both,
    conversion_formula,
    in_result_unit,
    operand,
    per_unit,
    sentences,
    with_detail,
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
_SMALLEST_MOVE = 0.005
"""Another choice that moves the total by less than this share is only named."""


class _Weights(NamedTuple):
    """What the products' shares are in proportion to. It is empty where they were stated."""

    by_product: dict[str, float]
    unit: str


def allocation(request: ReportRequest) -> Iterator[Block]:
    """How shared processes, recycling and avoided products were dealt with (ISO 14067 6.4.6)."""
    footprint = request.footprint
    yield Paragraph(_principles(footprint))
    if footprint.allocations:
        yield _table_of_shares(footprint)
        yield from alternatives(request, "allocation")
    yield from divisions(footprint)
    if any(shared.method == "economic" for shared in footprint.allocations):
        yield Paragraph(words("data.economic"))
    if any(isinstance(part.line.row, Recycling) for part in footprint.lines):
        yield Paragraph(words("data.recycling"))
    credits = [
        part.value for part in footprint.lines if getattr(part.line.row, "kind", "") == "avoided"
    ]
    credits += [transfer.value for transfer in footprint.transfers if transfer.link.credit]
    if credits:
        yield Paragraph(words("data.expansion", credit=with_unit(footprint, sum(credits))))


def _principles(footprint: Footprint) -> Phrase:
    study = footprint.study
    if not footprint.allocations:
        if any(share.division for share in footprint.shares):
            return words("bills.all_divided")
        if any(len(study.outputs_of(process)) > 1 for process in footprint.processes):
            return words("data.subdivided")
        return words("data.not_allocated")
    phrases = [words("data.allocated")]
    if all(shared.method == "mass" for shared in footprint.allocations):
        phrases.append(words("data.by_mass"))
    reason = study.settings.allocation_reason
    if reason:
        phrases.append(words("data.allocation_reason", reason=reason))
    return sentences(*phrases, exception_to_allocation(footprint))


def _table_of_shares(footprint: Footprint) -> Grid:
    used = {footprint.product, *(transfer.link.product for transfer in footprint.transfers)}
    rows: list[tuple[Value, ...]] = []
    for shared in footprint.allocations:
        rows += _rows_of_process(footprint, shared, used)
    keys = ("report.process", "data.method", "report.product", "report.made", "data.weighed")
    return Grid(
        caption=words("data.allocation_caption"),
        headers=(*map(words, keys), words("data.allotted")),
        rows=tuple(rows),
        numeric=(3, 4, 5),
    )


def _rows_of_process(
    footprint: Footprint, shared: Allocation, used: set[str]
) -> Iterator[tuple[Value, ...]]:
    """Of a long list of products, only those that this footprint has `used` get a row."""
    outputs = {name: footprint.study.output(name) for name in shared.shares}
    weights = _weights(shared, [output for output in outputs.values() if output])
    named = list(shared.shares)
    if len(named) > _MOST_PRODUCTS:
        named = [name for name in named if name in used]

    def weight_and_share(names: Collection[str]) -> tuple[str, str]:
        weight = math.fsum(weights.by_product.get(name, 0.0) for name in names)
        share = percent(math.fsum(shared.shares[name] for name in names), DIGITS)
        if not weight:
            return "—", share
        return f"{operand(weight)} {weights.unit}".strip(), share

    method = method_label(shared.method)
    for name in named:
        made: Phrase = ""
        output = outputs[name]
        if output:
            made = _output_with_basis(output, shared.method, weights.unit)
        yield shared.process, method, name, made, *weight_and_share([name])
    rest = shared.shares.keys() - set(named)
    if rest:
        more = words("scope.more", count=len(rest))
        yield shared.process, method, more, "", *weight_and_share(rest)
    yield shared.process, "", words("report.total"), "", *weight_and_share(shared.shares)


def _output_with_basis(output: Output, method: str, unit: str) -> Phrase:
    """The output, with what turns it into its basis."""
    if method == "economic" and output.price is not None:
        return joined(
            amount_in_both(output.quantity),
            with_detail(operand(output.price), words("data.price")),
            between=" × ",
        )
    return conversion_formula(output.quantity, unit or output.unit.text, output.bridges())


def _weights(shared: Allocation, outputs: list[Output]) -> _Weights:
    """Weights are printed only where they really give the shares that were used."""
    sharing = [output for output in outputs if shared.shares[output.product]]
    for weights in _candidate_weights(shared.method, sharing):
        sizes = weights.by_product
        whole = sum(sizes.values())
        if all(math.isclose(size, shared.shares[name] * whole) for name, size in sizes.items()):
            return weights
    return _Weights({}, unit="")


def _candidate_weights(method: str, outputs: list[Output]) -> Iterator[_Weights]:
    """What a method may have gone by, in the outputs' own units before any other."""
    if method == "economic":
        revenues = {output.product: (output.price or 0.0) * output.amount for output in outputs}
        yield _Weights(revenues, unit="")
        return
    units = []
    if method == "amount":
        units = [output.unit.text for output in outputs]
    elif method == "mass":
        masses = [output.unit.text for output in outputs if output.unit.is_like("kg")]
        units = [*masses[:1], "kg"]
    for unit in dict.fromkeys(units):
        amounts = {output.product: output.amount_in(unit) or 0.0 for output in outputs}
        yield _Weights(amounts, unit)


def other_choices(request: ReportRequest) -> list[Alternative]:
    """The choices of method that could fairly have been made in place of the study's own."""
    footprint = request.footprint
    unfit = set()
    methods = {shared.method for shared in footprint.allocations}
    if len(methods) == 1:
        unfit |= methods
    if _differ_in_mass(footprint):
        unfit.add("amount")
    return [
        other
        for other in _choices_tried(request)
        if other.topic != "allocation" or other.key not in unfit
    ]


def _choices_tried(request: ReportRequest) -> Sequence[Alternative]:
    if request.sensitivity is None:
        return ()
    return request.sensitivity.alternatives


def _differ_in_mass(footprint: Footprint) -> bool:
    """Whether a process's products are counted in pieces that do not weigh the same."""
    for shared in footprint.allocations:
        masses = list(filter(None, map(_piece_mass, footprint.study.outputs_of(shared.process))))
        if masses and max(masses) > _ALIKE_IN_MASS * min(masses):
            return True
    return False


def _piece_mass(output: Output) -> float:
    """In kg. Zero where it is not known, or the output is not counted in pieces."""
    if not (output.unit.is_like("pcs") and output.amount):
        return 0.0
    return (output.amount_in("kg") or 0.0) / (output.amount * output.unit.scale)


def moves_total(footprint: Footprint, total: float) -> bool:
    """Whether another total differs from the footprint by enough to be worth a figure."""
    return abs(total - footprint.total) > abs(footprint.total) * _SMALLEST_MOVE


def alternatives(request: ReportRequest, *topics: str) -> Iterator[Block]:
    """The total under other choices of method. Those that hardly move it are only named."""
    footprint = request.footprint
    is_allocation = "allocation" in topics
    rows: list[tuple[Value, ...]] = []
    alike = []
    for other in other_choices(request):
        if other.topic not in topics:
            continue
        if moves_total(footprint, other.total):
            change = signed_percent(other.total - footprint.total, footprint.total)
            rows.append((other.name, in_result_unit(footprint, other.total), change))
        elif other.topic != "gwp":
            # Other GWPs cannot reach a factor in CO2e, so an unmoved total shows nothing of them.
            alike.append(other.name)
    if rows:
        reported = words("data.as_reported"), in_result_unit(footprint, footprint.total), ""
        caption = "data.other_allocations" if is_allocation else "data.other_choices"
        yield Grid(
            caption=words(caption),
            headers=(words("data.choice"), per_unit(footprint), words("data.change")),
            rows=(reported, *rows),
            numeric=(1, 2),
        )
    if alike:
        yield Paragraph(words("data.alike_choices", names=alike, most=percent(_SMALLEST_MOVE)))
    if is_allocation and _count_was_ruled_out(request):
        yield Paragraph(words("data.not_by_count"))


def _count_was_ruled_out(request: ReportRequest) -> bool:
    """Whether allocation by count was tried, but is not shown since the pieces differ in mass."""
    footprint = request.footprint
    tried = {(other.topic, other.key) for other in _choices_tried(request)}
    is_used = any(shared.method == "amount" for shared in footprint.allocations)
    return ("allocation", "amount") in tried and not is_used and _differ_in_mass(footprint)
