"""The sections of a family's report on what its products share: data, allocation and cut-off."""

import math
from collections.abc import Iterator

from cfp.base.figures import brief, percent, share
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.catalogue.family import Family, Member
from cfp.builtin.iso14067.report.divisions import amount_in, exception_to_allocation, yield_of
from cfp.builtin.iso14067.report.emission_sources import Item, items_of
from cfp.builtin.iso14067.report.formatting import DIGITS, amount, name_list, sentences
from cfp.builtin.iso14067.report.lines import citations
from cfp.builtin.iso14067.report.scope import cut_off_criteria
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
            heading: Phrase = stage_label(stage)
            for item in items:
                if item.parts[0].stage == stage:
                    rows.append((heading, *_item_cells(together, item)))
                    heading = ""  # Only a stage's first row names it.
    keys = ("report.stage", "report.item", "data.in_period", "data.factor")
    family_keys = ("family.in_period", "family.carried_part", "family.carried")
    yield Paragraph(words("family.inventory"))
    yield Grid(
        caption=words("family.inventory_caption"),
        headers=tuple(map(words, keys + family_keys)),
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
        per_unit = brief(whole / use.in_period.value, DIGITS - 1, padded=False)
        factor = joined(f"{per_unit} kgCO2e/{use.in_period.unit}", marks)
    carried = "—"
    if whole:
        carried = percent(item.value / whole, digits=4)
    return item.label, used, factor, whole / _KG_IN_A_TONNE, carried, item.value / _KG_IN_A_TONNE


def allocation(family: Family) -> Iterator[Block]:
    """How the shared processes are allocated, and which rows bills or drivers divide."""
    if family.allocations:
        yield from _allocated_processes(family)
    elif not family.together.divisions:
        yield Paragraph(words("family.not_allocated"))
    yield from _divisions(family.together)


def _divisions(together: Footprint) -> Iterator[Block]:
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
    return (
        division.process,
        division.name,
        words(f"bills.basis_{division.basis.value}"),
        amount_in(division, division.total),
        amount_in(division, division.used),
        yield_of(division),
    )


def _allocated_processes(family: Family) -> Iterator[Block]:
    phrases = [words("family.allocated")]
    reason = family.together.study.settings.allocation_reason
    if reason:
        phrases.append(words("data.allocation_reason", reason=reason))
    yield Paragraph(sentences(*phrases, exception_to_allocation(family.together)))
    rows = tuple(
        (shared.process, method_label(shared.method), str(len(shared.shares)))
        for shared in family.allocations
    )
    headers = (words("report.process"), words("data.method"), words("family.sharing"))
    yield Grid(caption=words("family.allocation_caption"), headers=headers, rows=rows, numeric=(2,))


def shares_of_products(family: Family) -> Iterator[Block]:
    """What leads from the shared inventory to each product, and back to the period's total."""
    allotted: dict[str, float] = {}
    for shared in family.allocations:
        allotted |= shared.shares
    total = family.together.total

    def cells(member: Member) -> tuple[Value, ...]:
        product = member.summary.product
        output = member.summary.output
        mass = amount(output.unit_mass) if output.unit_mass else "—"
        of_process = percent(allotted[product], DIGITS) if product in allotted else "—"
        made = amount(output.quantity)
        return product, output.process, made, mass, of_process, *tonnes_and_share(member.carried)

    def tonnes_and_share(kg: float) -> tuple[Value, Value]:
        return kg / _KG_IN_A_TONNE, share(kg, total)

    phrases: list[Phrase] = [words("family.shares")]
    if allotted:
        phrases.append(exception_to_allocation(family.together))
    yield Paragraph(sentences(*phrases))
    keys = ("report.product", "report.process", "report.made", "family.unit_mass")
    share_keys = ("family.share_of_process", "family.carried", "report.share")
    carried = math.fsum(member.carried for member in family.members)
    yield Grid(
        caption=words("family.shares_caption"),
        headers=tuple(map(words, keys + share_keys)),
        rows=tuple(map(cells, family.members)),
        numeric=(2, 3, 4, 5, 6),
        total=(words("report.total"), "", "", "", "", *tonnes_and_share(carried)),
    )


def cut_off(family: Family) -> Iterator[Block]:
    """Each item that was cut off, with the products concerned and its largest share in any."""
    yield cut_off_criteria(family.together, is_used=bool(family.cut_offs))
    if family.cut_offs:
        keys = ("report.item", "scope.reason", "family.concerns", "family.largest_share")
        yield Grid(
            caption=words("scope.cut_caption"),
            headers=tuple(map(words, keys)),
            rows=tuple(_cut_off_cells(family, row) for row in family.cut_offs),
            numeric=(3,),
        )


def _cut_off_cells(family: Family, row: Excluded) -> tuple[Value, ...]:
    concerned = [member for member in family.members if id(row) in member.cut_offs]
    products = products_named(family, [member.summary.product for member in concerned])
    if not row.estimate:
        return row.name, row.reason, products, words("scope.no_estimate")
    largest = max(member.cut_offs[id(row)] or 0.0 for member in concerned)
    return row.name, row.reason, products, percent(largest, digits=2)


def products_named(family: Family, products: list[str]) -> Phrase:
    """A short list of some members, or the words for all of them."""
    if len(products) == len(family.members):
        return words("family.every_product")
    return name_list(products, most=6)
