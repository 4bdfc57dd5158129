"""A product's price, which may be stated for another unit than that of its row."""

import contextlib

from cfp.base.frozen import frozen
from cfp.base.problems import StudyError
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.model.cells import NumberCell, QuantityCell
from cfp.model.tables.measured_rows import Measured
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity
from cfp.units.registry import parse_unit

_PER = ("t", "pcs", "m", "m2", "m3", "MJ", "tkm", "h")


class StatedPrice(float):
    """Yuan for each unit of its row, as any price is, with the quantity that was typed."""

    stated: Quantity
    fits: bool = False
    """Whether its row's unit converts to the one that it is per."""

    def on(self, row: Measured) -> "StatedPrice":
        """The same price for each unit of this row."""
        priced_unit = parse_unit("CNY") / self.stated.unit
        try:
            priced_units_in_one = amount_in_unit(
                Quantity(1.0, row.unit), priced_unit, row.bridges()
            )
        except StudyError:
            priced_units_in_one = None
        price = StatedPrice(self.stated.value * (priced_units_in_one or 1.0))
        price.stated = self.stated
        price.fits = priced_units_in_one is not None
        return price


@frozen
class PriceCell:
    """`6 元/本`, or a number or sum of money that is for one unit of its row."""

    def parse(self, raw: object) -> float:
        with contextlib.suppress(StudyError):
            return NumberCell().parse(raw)
        stated = QuantityCell(bare="CNY").parse(raw)
        if stated.unit.is_like("CNY"):
            return stated.to("CNY")
        if not any(stated.unit.is_like(f"CNY/{per}") for per in _PER):
            raise words.refusal("allocation.not_a_price", value=str(raw))
        price = StatedPrice(stated.value)
        price.stated = stated
        return price

    def spell(self, value: float, lang: Language) -> str | float:
        if isinstance(value, StatedPrice):
            return value.stated.spelled()
        return value
