"""What one declared unit uses, such as kWh/t."""

import collections
import functools
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cfp.base.figures import brief
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import is_average
from cfp.builtin.iso14067.report.formatting import amount_in_both, category_label, with_detail
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.model.contributions import Contribution
from cfp.model.document import Block, Grid, Paragraph, ReportRequest, Value
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line, Link
from cfp.model.stages import stage_label
from cfp.units.conversion import apply
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit

_USUAL_UNITS = ("kg", "m3", "m2", "MJ", "tkm")
_IN_FACTORS_UNIT = ("material", "water", "heat", "electricity", "transport")
"""Of these, the amount after conversion is still the thing itself, as steam in GJ is."""
_SMALLEST_KG = 0.01
_MOST_OWN_PRODUCTS = 30


class ItemUse(NamedTuple):
    """How much there is of one item."""

    in_period: Quantity
    per_declared_unit: Quantity


def use_of(parts: Sequence[Contribution]) -> ItemUse | None:
    """Add up the amounts of an item's lines, or give None where they cannot be added.

    A row counts once, however many gases it gives.
    """
    counted = [part for part in parts if not part.line.matching_uptake] or parts
    if len({part.line.measurement for part in counted}) > 1:
        return None
    amounts = [_amount(part.line) for part in counted]
    unit = amounts[0].unit
    if not all(measure_alike(amount.unit, unit) for amount in amounts):
        return None
    in_period: dict[tuple[object, ...], float] = {}
    carried: dict[tuple[object, ...], float] = {}
    for part, amount in zip(counted, amounts, strict=True):
        size = amount.to(unit)
        key: tuple[object, ...] = (id(part.line.row),)
        if amount is not part.line.amount:
            key = _row_key(part.line)
        if not math.isclose(in_period.setdefault(key, size), size):
            return None  # The lines of one row disagree on its amount.
        carried[*key, part.share] = size * part.share
    return ItemUse(
        in_period=Quantity(math.fsum(in_period.values()), unit),
        per_declared_unit=Quantity(math.fsum(carried.values()), unit),
    )


def measure_alike(first: Unit, second: Unit) -> bool:
    """Whether two units differ only in size: they have one dimension and count the same pack."""
    return first.dimension == second.dimension and first.pack == second.pack


def _amount(line: Line) -> Quantity:
    """As it was entered, unless its factor is for another kind of unit."""

    per = line.factor.quantity.unit.per
    if per is None or line.category not in _IN_FACTORS_UNIT:
        return line.amount
    if measure_alike(per, line.amount.unit):
        return line.amount
    return Quantity(apply(line.amount.value, line.steps), per)


def _row_key(line: Line) -> tuple[object, ...]:
    # A row that takes the sample's mean has a weighted line for each factor in it.
    if isinstance(line.row, Flow | Transport) and is_average(line.row):
        return id(line.row), line.factor.name
    return id(line.row), ""


def consumption(parts: Sequence[Contribution]) -> str:
    """How much of one thing a declared unit uses. Nothing for a reaction, which uses nothing."""
    use = use_of(parts)
    category = parts[0].line.category
    if use is None or category == "process":
        return ""
    return _in_usual_unit(use.per_declared_unit, category)


def activity_per_unit(parts: Sequence[Contribution], unit: str) -> float:
    """The activity, such as kWh or tkm, that one declared unit takes. A row counts once."""
    sizes: dict[tuple[object, ...], float] = {}
    for part in parts:
        line = part.line
        per = line.factor.quantity.unit.per
        if per and per.is_like(unit):
            size = Quantity(apply(line.amount.value, line.steps) * part.share, per)
            sizes[*_row_key(line), part.share] = size.to(unit)
    return math.fsum(sizes.values())


def freight_mode(part: Contribution) -> Phrase:
    """The vehicle, as its factor names it. A typed factor names none."""
    factor = part.line.factor
    if factor.provenance == "typed":
        return category_label("transport")
    return factor.name


def _in_usual_unit(quantity: Quantity, category: str) -> str:
    unit = usual_unit(quantity.unit, category)
    value = quantity.to(unit)
    if unit == "kg" and 0 < abs(value) < _SMALLEST_KG:
        return f"{brief(quantity.to('g'))} g"
    return f"{brief(value)} {unit}"


@functools.lru_cache(maxsize=64)
def usual_unit(unit: Unit, category: str) -> str:
    """The unit in which an engineer would state this for one declared unit."""
    if category == "electricity" and unit.is_like("kWh"):
        return "kWh"
    if unit.name == "litre":
        return "L"
    if unit.name == "normal_cubic_metre":
        return "Nm3"
    for name in _USUAL_UNITS:
        if unit.is_like(name):
            return name
    return unit.text.lstrip("万亿")


def own_products(request: ReportRequest) -> Iterator[Block]:
    """What the processes hand to each other, which has no factor and so no line of its own."""
    rows = list(_own_rows(request.footprint))
    if not rows:
        return
    more = len(rows[_MOST_OWN_PRODUCTS:])
    if more:
        rows[_MOST_OWN_PRODUCTS:] = [(words("scope.more", count=more), "", "", "")]
    keys = ("data.own_product", "data.used_by", "data.in_period", "data.use_per_unit")
    yield Paragraph(words("data.own_products"))
    yield Grid(
        caption=words("data.own_caption"),
        headers=tuple(map(words, keys)),
        rows=tuple(rows),
        numeric=(2, 3),
    )


def _own_rows(footprint: Footprint) -> Iterator[tuple[Value, ...]]:
    links: dict[tuple[int, str, Unit], dict[int, Link]] = collections.defaultdict(dict)
    for share in footprint.shares:
        for draw in share.draws:
            link = draw.link
            if link and not link.credit:
                links[draw.taker, link.product, link.amount.unit][id(link)] = link
    for (index, product, unit), alike in links.items():
        taker = footprint.shares[index]
        whole = math.fsum(link.amount.value for link in alike.values())
        kind = getattr(next(iter(alike.values())).row, "kind", "")
        user = with_detail(taker.process, taker.stage and stage_label(taker.stage))
        per_declared_unit = _in_usual_unit(Quantity(whole * taker.value, unit), kind)
        yield product, user, amount_in_both(Quantity(whole, unit)), per_declared_unit
