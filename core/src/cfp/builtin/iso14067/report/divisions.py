"""How bills and drivers divided the rows, and the yields that the bills imply."""

from collections.abc import Collection, Iterator

from cfp.base.caching import per_object
from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.report.calculation import input_row
from cfp.builtin.iso14067.report.formatting import DIGITS, listed, operand, sentences, tidy_formula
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
    keys = (
        "by_driver" if division.basis is Basis.DRIVER else "by_bills"
        for division in footprint.divisions
    )
    ways: list[Phrase] = [words(f"data.{key}") for key in dict.fromkeys(keys)]
    methods = dict.fromkeys(shared.method for shared in footprint.allocations)
    return [*ways, *map(method_label, methods)]


def exception_to_allocation(footprint: Footprint) -> Phrase:
    """What a table of allocated shares does not hold for. Nothing where it holds for all."""
    rows = (part.line.row for part in footprint.lines)
    names = [getattr(row, "name", "") or row.division.name for row in rows if row.division]
    return words("data.but_divided", names=listed(names)) if names else ""


def divisions(footprint: Footprint) -> Iterator[Block]:
    if footprint.is_estimate:
        yield Paragraph(words("quotes.method"))
    found = footprint.divisions
    if not found:
        return
    bases = dict.fromkeys(division.basis.value for division in found)
    yield Paragraph(sentences(*(words(f"bills.about_{basis}") for basis in bases)))
    products = dict.fromkeys([footprint.product, *(t.link.product for t in footprint.transfers)])
    yield Grid(
        caption=words("bills.caption"),
        headers=tuple(words(f"bills.column_{key}") for key in _COLUMNS),
        rows=tuple(row for division in found for row in _rows(division, products)),
        numeric=(3, 4, 5, 6, 7),
    )
    if lines := _lines_of(footprint, products):
        yield Grid(
            caption=words("bills.lines_caption"),
            headers=(
                *(words(f"bills.column_{key}") for key in ("product", "item", "amount", "loss")),
                words("data.input_row"),
            ),
            rows=tuple(map(_line, lines)),
            numeric=(3,),
        )


def _lines_of(footprint: Footprint, products: Collection[str]) -> list[Bill]:
    """The bills of these products, then those of their sub-assemblies."""
    bills = _by_product(footprint.study)
    wanted = list(map(name_key, products))
    lines = []
    for key in wanted:
        for line in bills.get(key, ()):
            lines.append(line)
            if name_key(line.name) in bills and name_key(line.name) not in wanted:
                wanted.append(name_key(line.name))
    return lines


@per_object
def _by_product(study: Study) -> dict[str, list[Bill]]:
    bills: dict[str, list[Bill]] = {}
    for line in study.rows(Bill):
        bills.setdefault(name_key(line.product), []).append(line)
    return bills


def _line(line: Bill) -> tuple[Value, ...]:
    amount = f"{operand(line.amount)} {line.unit.text}"
    if line.per is not None:
        amount += f" / {line.per}"
    if line.working:
        amount = f"{tidy_formula(line.working)} = {amount}"
    loss = percent(line.loss) if line.loss else _NOTHING
    return line.product, line.name, amount, loss, input_row(line)


def amount_in(division: Division, value: float | None) -> Phrase:
    return _NOTHING if value is None else f"{operand(value)} {division.unit}".strip()


def _rows(division: Division, products: Collection[str]) -> Iterator[tuple[Value, ...]]:
    """Those of the products in this footprint's chain."""
    implied = division.implied_yield
    for product in products:
        if product in division.shares:
            yield (
                division.name,
                words(f"bills.basis_{division.basis.value}"),
                product,
                amount_in(division, division.weights.get(product)),
                amount_in(division, division.total),
                amount_in(division, division.used),
                _NOTHING if implied is None else percent(implied),
                percent(division.shares[product], DIGITS),
            )
