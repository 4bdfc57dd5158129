"""How bills and drivers divided the rows, and the yields that the bills imply."""

from collections.abc import Collection, Iterator

from cfp.base.caching import cache_per_object
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.data_trace import input_row
from cfp.builtin.iso14067.report.formatting import (
    DIGITS,
    name_list,
    operand,
    sentences,
    tidy_formula,
)
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.model.choices import method_label
from cfp.model.division import Basis, Division
from cfp.model.document import Block, Grid, Paragraph, Value
from cfp.model.footprint import Footprint
from cfp.model.study import Study

_COLUMNS = ("name", "basis", "product", "own", "total", "used", "yield", "share")
_NOTHING = "—"


def ways_of_sharing(footprint: Footprint) -> list[Phrase]:
    """Every way in which shared data reach the product. It names nothing of the plant's."""
    ways: dict[Phrase, None] = {}
    for division in footprint.divisions:
        key = "data.by_driver" if division.basis is Basis.DRIVER else "data.by_bills"
        ways[words(key)] = None
    methods = dict.fromkeys(shared.method for shared in footprint.allocations)
    return [*ways, *map(method_label, methods)]


def exception_to_allocation(footprint: Footprint) -> Phrase:
    """A sentence on the rows that a table of allocated shares does not hold for, or a blank."""
    rows = (part.line.row for part in footprint.lines)
    names = [getattr(row, "name", "") or row.division.name for row in rows if row.division]
    if not names:
        return ""
    return words("data.but_divided", names=name_list(names))


def divisions(footprint: Footprint) -> Iterator[Block]:
    """Each division with this product's share in it, and the bills behind that share."""
    if footprint.is_estimate:
        yield Paragraph(words("quotes.method"))
    all_divisions = footprint.divisions
    if not all_divisions:
        return
    bases = dict.fromkeys(division.basis.value for division in all_divisions)
    yield Paragraph(sentences(*(words(f"bills.about_{basis}") for basis in bases)))
    products = dict.fromkeys([footprint.product, *(t.link.product for t in footprint.transfers)])
    yield Grid(
        caption=words("bills.caption"),
        headers=tuple(words(f"bills.column_{key}") for key in _COLUMNS),
        rows=tuple(row for division in all_divisions for row in _division_rows(division, products)),
        numeric=(3, 4, 5, 6, 7),
    )
    bills = _bills_of(footprint, products)
    if bills:
        yield Grid(
            caption=words("bills.lines_caption"),
            headers=(
                *(words(f"bills.column_{key}") for key in ("product", "item", "amount", "loss")),
                words("data.input_row"),
            ),
            rows=tuple(map(_bill_cells, bills)),
            numeric=(3,),
        )


def _bills_of(footprint: Footprint, products: Collection[str]) -> list[Bill]:
    """The bills of these products, then those of their sub-assemblies."""
    by_product = _by_product(footprint.study)
    wanted = list(map(name_key, products))
    bills = []
    for product in wanted:  # It grows as sub-assemblies are met.
        for bill in by_product.get(product, ()):
            bills.append(bill)
            component = name_key(bill.name)
            if component in by_product and component not in wanted:
                wanted.append(component)
    return bills


@cache_per_object
def _by_product(study: Study) -> dict[str, list[Bill]]:
    by_product: dict[str, list[Bill]] = {}
    for bill in study.rows(Bill):
        by_product.setdefault(name_key(bill.product), []).append(bill)
    return by_product


def _bill_cells(bill: Bill) -> tuple[Value, ...]:
    amount = f"{operand(bill.amount)} {bill.unit.text}"
    if bill.per is not None:
        amount += f" / {bill.per}"
    if bill.working:
        amount = f"{tidy_formula(bill.working)} = {amount}"
    loss = percent(bill.loss) if bill.loss else _NOTHING
    return bill.product, bill.name, amount, loss, input_row(bill)


def amount_in(division: Division, value: float | None) -> Phrase:
    """One of a division's figures with its unit, or a dash."""
    if value is None:
        return _NOTHING
    return f"{operand(value)} {division.unit}".strip()


def yield_of(division: Division) -> str:
    """What the bills call for, as a percentage of what was really used, or a dash."""
    implied = division.implied_yield
    if implied is None:
        return _NOTHING
    return percent(implied)


def _division_rows(division: Division, products: Collection[str]) -> Iterator[tuple[Value, ...]]:
    """A row for each of these products that has a share in the division."""
    for product in products:
        if product in division.shares:
            yield (
                division.name,
                words(f"bills.basis_{division.basis.value}"),
                product,
                amount_in(division, division.weights.get(product)),
                amount_in(division, division.total),
                amount_in(division, division.used),
                yield_of(division),
                percent(division.shares[product], DIGITS),
            )
