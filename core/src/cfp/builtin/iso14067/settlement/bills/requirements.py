"""Bills multiplied out: what each product needs in the period, through any sub-assemblies."""

import collections
import functools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Level, StudyError
from cfp.base.text import first_few
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.settlement.bills.real_use import BilledThing, Stock
from cfp.builtin.iso14067.tables.bills import Bill
from cfp.model.tables.outputs import Output
from cfp.units.conversion import UnitBridge, amount_in_unit, mass_bridge
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit, parse_unit

_LEAST_OF_SPECIFIED = 2 / 3
"""A typed line is doubted if it is less than this share of the specified one that it replaces."""
_DEEPEST = 50
_MOST_REQUIREMENTS = 2_000_000
"""Sub-assemblies that are used on many paths multiply, and must not fill the memory."""


class Requirement(NamedTuple):
    """What one line of a bill asks for one product in the period, with its loss."""

    output: Output
    line: Bill
    thing: BilledThing
    amount: float
    unit: Unit

    def bridges(self) -> tuple[UnitBridge, ...]:
        if not self.line.unit_mass:
            return ()
        return (mass_bridge(self.line.unit_mass, self.unit),)


class BillRequirements:
    """Follows each product's bill down to what is bought, or made by a process of the study."""

    def __init__(self, ledger: CoreLedger, stock: Stock) -> None:
        self._ledger = ledger
        self._stock = stock
        self._lines: dict[str, list[Bill]] = collections.defaultdict(list)
        self._reached: set[str] = set()
        self._quoted = {name_key(quote.product) for quote in ledger.study.quotes}
        self._count = 0
        for line in ledger.study.rows(Bill):
            self._lines[name_key(line.product)].append(line)

    def of(self, output: Output) -> list[Requirement]:
        """What a product needs in the period.

        A line that was typed takes the place of the specification's for the same thing.
        """
        key = name_key(output.product)
        if key not in self._lines:
            return []
        needs = list(self._within(output, output.quantity, output.bridges(), (key,)))
        typed = {need.thing for need in needs if not need.line.is_specified}
        replaced = [need for need in needs if need.line.is_specified and need.thing in typed]
        kept = [need for need in needs if not (need.line.is_specified and need.thing in typed)]
        for thing in dict.fromkeys(need.thing for need in replaced):
            self._flag_if_small(
                [need for need in kept if need.thing == thing],
                [need for need in replaced if need.thing == thing],
            )
        return kept

    def _flag_if_small(
        self, typed: Sequence[Requirement], specified: Sequence[Requirement]
    ) -> None:
        """A line for a box's partition would else silently stand for all of its liner."""
        unit = specified[0].unit
        size = _size_in(typed, unit)
        if 0 < size < _LEAST_OF_SPECIFIED * _size_in(specified, unit):
            share = percent(size / _size_in(specified, unit))
            values = {"product": typed[0].output.product, "share": share}
            line = typed[0].line
            self._ledger.flag("balance.bills", "warning", "bills.small_typed", line, **values)

    def flag_unused(self) -> None:
        """Point out unused bills. A plant's bills usually cover more than one year's products."""
        unused = [lines[0] for key, lines in self._lines.items() if key not in self._reached]
        if unused:
            names = first_few(line.product for line in unused)
            level: Level = "note" if self._reached else "warning"
            finding = words.finding(
                "input.unused", level, "bills.unused", count=len(unused), names=names
            )
            self._ledger.append(finding)

    def _within(
        self, output: Output, made: Quantity, bridges: Sequence[UnitBridge], path: tuple[str, ...]
    ) -> Iterator[Requirement]:
        """`made` is so much of the product or sub-assembly at the end of `path`."""
        self._reached.add(path[-1])
        for line in self._lines[path[-1]]:
            try:
                need = self._requirement(output, line, made, bridges, is_product=len(path) == 1)
                if self._is_sub_assembly(need, path):
                    inner = Quantity(need.amount, need.unit)
                    deeper = (*path, name_key(line.name))
                    yield from self._within(output, inner, need.bridges(), deeper)
                else:
                    yield need
            except StudyError as error:
                raise StudyError(problem.placed(line.at) for problem in error.problems) from None

    def _requirement(
        self,
        output: Output,
        line: Bill,
        made: Quantity,
        bridges: Sequence[UnitBridge],
        *,
        is_product: bool,
    ) -> Requirement:
        self._count += 1
        if self._count > _MOST_REQUIREMENTS:
            raise words.refusal("bills.too_many", most=_MOST_REQUIREMENTS)
        unit, per = _split_ratio(line.unit)
        if per is not None and line.per is not None:
            raise words.refusal("bills.per_twice", "per", unit=line.unit.text)
        per = per or line.per
        if per is None:
            times = _plain_units(line, made, is_product=is_product)
        else:
            times = _times(line, made, per, bridges)
        amount = line.amount * times / (1 - (line.loss or 0.0))
        return Requirement(output, line, self._stock.thing_of(line), amount, unit)

    def _is_sub_assembly(self, need: Requirement, path: tuple[str, ...]) -> bool:
        """What a process makes is a link, and what flows has is bought: neither is looked into."""
        line = need.line
        key = name_key(line.name)
        if key in self._quoted:
            raise words.refusal("quotes.in_bill", "name", name=line.name)
        if key not in self._lines or self._ledger.study.output(line.name):
            return False
        if self._stock.rows(need.thing, need.output.process):
            if key not in self._reached:
                self._reached.add(key)
                self._ledger.flag("balance.bills", "note", "bills.bought_whole", line)
            return False
        if key in path or len(path) > _DEEPEST:
            raise words.refusal("bills.holds_itself", "name", name=line.name)
        return True


def _size_in(needs: Sequence[Requirement], unit: Unit) -> float:
    sizes = (
        amount_in_unit(Quantity(need.amount, need.unit), unit, need.bridges()) for need in needs
    )
    return sum(filter(None, sizes))


@functools.lru_cache(maxsize=256)
def _split_ratio(unit: Unit) -> tuple[Unit, Quantity | None]:
    """`kg/t` as kg for 1 t, and `%` as kg for 100 kg."""
    if unit.is_like("%") and "/" not in unit.text:
        return parse_unit("kg"), Quantity.of(1 / unit.scale, "kg")
    top, slash, bottom = unit.text.replace("／", "/").replace("每", "/").partition("/")
    if slash:
        return parse_unit(top), Quantity.of(1, bottom)
    return unit, None


def _times(line: Bill, made: Quantity, per: Quantity, bridges: Sequence[UnitBridge]) -> float:
    size = amount_in_unit(made, per.unit, bridges)
    if size is None:
        values = {"product": line.product, "per": per.unit.text, "unit": made.unit.text}
        column = "per" if line.per else "unit"
        raise words.refusal("bills.per_unfit", column, **values)
    return size / per.value


def _plain_units(line: Bill, made: Quantity, *, is_product: bool) -> float:
    """How many units a line with no `per` is for. One gram of glue, or 10,000 m, is never meant."""
    if made.unit.is_like("pcs"):
        return made.value * made.unit.scale
    is_multiple = bool(made.unit.name) and parse_unit(made.unit.name).scale != made.unit.scale
    if is_multiple or not is_product:
        raise words.refusal("bills.needs_per", "per", product=line.product, unit=made.unit.text)
    return made.value
