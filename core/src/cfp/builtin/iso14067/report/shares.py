"""How each share S follows from the output, the allocation and the use of own products."""

import collections
import math
from collections.abc import Iterator

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import amount_in_both, operand, sentences, with_detail
from cfp.model.document import Block, Grid, Paragraph, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.shares import Share
from cfp.model.stages import stage_label
from cfp.model.tables.outputs import Output
from cfp.units.quantity import Quantity


def shares(request: ReportRequest) -> Iterator[Block]:
    """A row for each share, with the rows that it applies to and its arithmetic."""
    footprint = request.footprint
    if len(footprint.shares) <= 1:  # The calculation says a single one in a sentence.
        return
    draws = [draw for share in footprint.shares for draw in share.draws]
    phrases = [words("data.shares")]
    if any(draw.link for draw in draws):
        phrases.append(words("data.shares_by_link"))
    if any(not draw.link for draw in draws):
        phrases.append(words("data.shares_by_allocation"))
    yield Paragraph(sentences(*phrases))
    yield Grid(
        caption=words("data.shares_caption"),
        headers=tuple(words(f"data.{key}") for key in ("symbol", "applies_to", "derivation", "s")),
        rows=tuple(
            (
                f"S{number}",
                _rows_concerned(footprint, share),
                derivation(footprint, share),
                operand(share.value),
            )
            for number, share in enumerate(footprint.shares, 1)
        ),
        numeric=(3,),
    )


def _rows_concerned(footprint: Footprint, share: Share) -> Phrase:
    rows: Phrase
    if share.division is not None:
        rows = words("bills.divided_rows", process=share.process, name=share.division.name)
    elif len(footprint.study.outputs_of(share.process)) == 1 and not footprint.is_estimate:
        rows = share.process
    elif share.product:
        rows = words("data.rows_of_product", process=share.process, product=share.product)
    else:
        rows = words("data.shared_rows", process=share.process)
    if not share.stage:
        return rows
    stage = stage_label(share.stage)
    if share.at_plant:
        return with_detail(rows, words("data.used_in_stage", stage=stage))
    return with_detail(rows, words("data.stage_title", stage=stage))


def derivation(footprint: Footprint, share: Share) -> Phrase:
    """The sum that gives a share: the reference flow's part, and a term for each taker."""
    output = footprint.study.output(share.product) or footprint.output
    terms = []
    if share.spread_over:
        terms.append(_reference_flow_term(footprint, share, output))
    parts: dict[tuple[int, bool], list[float]] = collections.defaultdict(list)
    for draw in share.draws:
        is_allotted = draw.link is None
        parts[draw.taker, is_allotted].append(draw.part)
    for (taker, is_allotted), of_taker in parts.items():
        part = math.fsum(of_taker)
        symbol = f"S{taker + 1}"
        if is_allotted:
            key = "data.allotted_of" if share.at_plant else "data.allotted_shipped"
            terms.append(words(key, part=f"{operand(part * 100)}%", symbol=symbol))
        else:
            used = amount_in_both(Quantity(part * output.amount, output.unit))
            made = amount_in_both(output.quantity)
            user = footprint.shares[taker].process
            terms.append(words("data.used_of", used=used, made=made, user=user, symbol=symbol))
    return joined(*terms, between="\n+ ")


def _reference_flow_term(footprint: Footprint, share: Share, output: Output) -> Phrase:
    flow = amount_in_both(Quantity(footprint.reference_flow, output.unit))
    whole = amount_in_both(Quantity(share.spread_over, output.unit))
    if footprint.is_estimate:
        return words("quotes.over_quoted", flow=flow, whole=whole)
    if share.stage:
        return words("data.over_shipped", flow=flow, whole=whole)
    return words("data.over_made", flow=flow, whole=whole)
