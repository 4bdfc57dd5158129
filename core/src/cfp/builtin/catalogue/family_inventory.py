"""The sections of a family's report on what its products share: data, allocation and cut-off."""

import math
from collections.abc import Iterator

from cfp.base.figures import brief, percent, share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.catalogue.family import Family
from cfp.builtin.iso14067.report.divisions import amount_in, exception_to_allocation
from cfp.builtin.iso14067.report.emission_sources import Item, items_of
from cfp.builtin.iso14067.report.formatting import DIGITS, amount, listed, sentences
from cfp.builtin.iso14067.report.lines import citations
from cfp.builtin.iso14067.report.unit_inventory import use_of
from cfp.model.choices import method_label
from cfp.model.division import Division
from cfp.model.document import Block, Grid, Paragraph, Value
from cfp.model.footprint import Footprint, StageState
from cfp.model.stages import stage_label
from cfp.model.tables.declarations import Excluded

_KG_IN_A_TONNE = 1000.0


def shared_inventory(family: Family) -> Iterator[Block]:
    """Each item once, for the period, with the part of it that these products carry."""
    together = family.together
    items = items_of(together)
    rows: list[tuple[Value, ...]] = []
    for stage, state in together.stage_states.items():
        if state is StageState.NO_DATA:
            rows.append((stage_label(stage), state.label, "—", "—", "—", "—", "—"))
        elif state is StageState.HAS_DATA:
            of_stage = [item for item in items if item.parts[0].stage == stage]
            for rank, item in enumerate(of_stage):
                rows.append(("" if rank else stage_label(stage), *_item_cells(together, item)))
    keys = ("report.stage", "report.item", "data.in_period", "data.factor")
    own = ("in_period", "carried_part", "carried")
    yield Paragraph(words("family.inventory"))
    yield Grid(
        caption=words("family.inventory_caption"),
        headers=(*map(words, keys), *(words(f"family.{key}") for key in own)),
        rows=tuple(rows),
        numeric=(2, 3, 4, 5, 6),
        total=(words("report.total"), "", "", "", "", "", together.total / _KG_IN_A_TONNE),
    )


def _item_cells(together: Footprint, item: Item) -> tuple[Value, ...]:
    whole = math.fsum(part.line.kg * part.gwp for part in item.parts)
    marks = citations(together).marks(part.line.factor for part in item.parts)
    use = use_of(item.parts)
    used: Phrase = "—"
    factor: Phrase = marks or "—"
    if use and use.in_period.value:
        used = amount(use.in_period)
        each = brief(whole / use.in_period.value, DIGITS - 1, padded=False)
        factor = joined(f"{each} kgCO2e/{use.in_period.unit}", marks)
    carried = percent(item.value / whole, 4) if whole else "—"
    return item.label, used, factor, whole / _KG_IN_A_TONNE, carried, item.value / _KG_IN_A_TONNE


def allocation(family: Family) -> Iterator[Block]:
    if family.allocations:
        yield from _allocated(family)
    elif not family.together.divisions:
        yield Paragraph(words("family.not_allocated"))
    yield from _divided(family.together)


def _divided(together: Footprint) -> Iterator[Block]:
    """Each bill's material or driver once. A product's own report has its share of them."""
    if not together.divisions:
        return
    bases = dict.fromkeys(division.basis.value for division in together.divisions)
    about = (words(f"bills.about_{basis}") for basis in bases)
    yield Paragraph(sentences(*about, words("family.divided")))
    keys = ("name", "basis", "total", "used", "yield")
    yield Grid(
        caption=words("bills.caption"),
        headers=(words("report.process"), *(words(f"bills.column_{key}") for key in keys)),
        rows=tuple(map(_division_cells, together.divisions)),
        numeric=(3, 4, 5),
    )


def _division_cells(division: Division) -> tuple[Value, ...]:
    implied = division.implied_yield
    return (
        division.process,
        division.name,
        words(f"bills.basis_{division.basis.value}"),
        amount_in(division, division.total),
        amount_in(division, division.used),
        "—" if implied is None else percent(implied),
    )


def _allocated(family: Family) -> Iterator[Block]:
    reason = family.together.study.settings.allocation_reason
    stated = words("data.allocation_reason", reason=reason) if reason else ""
    exception = exception_to_allocation(family.together)
    yield Paragraph(sentences(words("family.allocated"), stated, exception))
    rows = tuple(
        (shared.process, method_label(shared.method), str(len(shared.shares)))
        for shared in family.allocations
    )
    headers = (words("report.process"), words("data.method"), words("family.sharing"))
    yield Grid(caption=words("family.allocation_caption"), headers=headers, rows=rows, numeric=(2,))


def shares_of_products(family: Family) -> Iterator[Block]:
    """What leads from the shared inventory to each product, and back to the period's total."""
    shares = {name: part for one in family.allocations for name, part in one.shares.items()}
    total = family.together.total
    rows = tuple(
        (
            one.summary.product,
            one.summary.output.process,
            amount(one.summary.output.quantity),
            amount(mass) if (mass := one.summary.output.unit_mass) else "—",
            percent(shares[one.summary.product], DIGITS) if one.summary.product in shares else "—",
            one.carried / _KG_IN_A_TONNE,
            share(one.carried, total),
        )
        for one in family.members
    )
    keys = ("report.product", "report.process", "report.made", "family.unit_mass")
    own = ("family.share_of_process", "family.carried", "report.share")
    carried = math.fsum(one.carried for one in family.members)
    exception = exception_to_allocation(family.together) if shares else ""
    yield Paragraph(sentences(words("family.shares"), exception))
    yield Grid(
        caption=words("family.shares_caption"),
        headers=tuple(map(words, (*keys, *own))),
        rows=rows,
        numeric=(2, 3, 4, 5, 6),
        total=(words("report.total"), *[""] * 4, carried / _KG_IN_A_TONNE, share(carried, total)),
    )


def cut_off(family: Family) -> Iterator[Block]:
    rule = family.together.boundary.cut_off
    limits = words("scope.cut_off", single=percent(rule.single), total=percent(rule.total))
    outcome = words("scope.cut" if family.cut_offs else "scope.nothing_cut")
    yield Paragraph(sentences(limits, rule.statement, outcome))
    if family.cut_offs:
        keys = ("report.item", "scope.reason", "family.concerns", "family.largest_share")
        yield Grid(
            caption=words("scope.cut_caption"),
            headers=tuple(map(words, keys)),
            rows=tuple(_cut_off_cells(family, row) for row in family.cut_offs),
            numeric=(3,),
        )


def _cut_off_cells(family: Family, row: Excluded) -> tuple[Value, ...]:
    concerned = [one for one in family.members if id(row) in one.cut_offs]
    largest = max(one.cut_offs[id(row)] or 0.0 for one in concerned)
    size = percent(largest, 2) if row.estimate else words("scope.no_estimate")
    return (
        row.name,
        row.reason,
        products_named(family, [m.summary.product for m in concerned]),
        size,
    )


def products_named(family: Family, products: list[str]) -> Phrase:
    if len(products) == len(family.members):
        return words("family.every_product")
    return listed(products, 6)
