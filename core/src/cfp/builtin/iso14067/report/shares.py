"""How each share S follows from the output, the allocation and the use of own products."""

import collections
import math
from collections.abc import Iterator

from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.report.formatting import amount_in_both, bracketed, operand, sentences
from cfp.model.document import Block, Grid, Paragraph, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.shares import Draw, Share
from cfp.model.stages import stage_label
from cfp.units.quantity import Quantity


def shares(request: ReportRequest) -> Iterator[Block]:
    footprint = request.footprint
    if len(footprint.shares) <= 1:  # The calculation says a single one in a sentence.
        return
    draws = [draw for share in footprint.shares for draw in share.draws]
    said = sentences(
        words("data.shares"),
        words("data.shares_by_link") if any(draw.link for draw in draws) else "",
        words("data.shares_by_allocation") if any(not draw.link for draw in draws) else "",
    )
    yield Paragraph(said)
    yield Grid(
        caption=words("data.shares_caption"),
        headers=tuple(words(f"data.{key}") for key in ("symbol", "applies_to", "derivation", "s")),
        rows=tuple(
            (
                f"S{number}",
                _rows_of(footprint, share),
                derivation(footprint, share),
                operand(share.value),
            )
            for number, share in enumerate(footprint.shares, 1)
        ),
        numeric=(3,),
    )


def _rows_of(footprint: Footprint, share: Share) -> Phrase:
    if share.division is not None:
        rows: Phrase = words("bills.divided_rows", process=share.process, name=share.division.name)
    elif len(footprint.study.outputs_of(share.process)) == 1 and not footprint.is_estimate:
        rows = share.process
    else:
        key = "data.rows_of_product" if share.product else "data.shared_rows"
        rows = words(key, process=share.process, product=share.product)
    if not share.stage:
        return rows
    key = "data.used_in_stage" if share.at_plant else "data.stage_title"
    return bracketed(rows, words(key, stage=stage_label(share.stage)))


def derivation(footprint: Footprint, share: Share) -> Phrase:
    output = footprint.study.output(share.product) or footprint.output
    terms: list[Phrase] = []
    if share.spread_over:
        flow = amount_in_both(Quantity(footprint.reference_flow, output.unit))
        whole = amount_in_both(Quantity(share.spread_over, output.unit))
        key = "data.over_shipped" if share.stage else "data.over_made"
        if footprint.is_estimate:
            key = "quotes.over_quoted"
        terms.append(words(key, flow=flow, whole=whole))
    taken: dict[tuple[int, bool], list[Draw]] = collections.defaultdict(list)
    for draw in share.draws:
        taken[draw.taker, draw.link is None].append(draw)
    for (taker, is_allotted), draws in taken.items():
        part, symbol = math.fsum(draw.part for draw in draws), f"S{taker + 1}"
        if is_allotted:
            key = "data.allotted_of" if share.at_plant else "data.allotted_shipped"
            terms.append(words(key, part=f"{operand(part * 100)}%", symbol=symbol))
        else:
            used, made = (
                amount_in_both(Quantity(part * output.amount, output.unit)),
                amount_in_both(output.quantity),
            )
            user = footprint.shares[taker].process
            terms.append(words("data.used_of", used=used, made=made, user=user, symbol=symbol))
    return joined(*terms, between="\n+ ")
