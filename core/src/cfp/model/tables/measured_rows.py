"""What a row with an amount, a unit and a unit mass can tell."""

from cfp.units.conversion import UnitBridge, mass_bridge, measure
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit


class Measured:
    __slots__ = ()

    amount: float
    unit: Unit
    unit_mass: Quantity | None

    @property
    def quantity(self) -> Quantity:
        return Quantity(self.amount, self.unit)

    def bridges(self) -> tuple[UnitBridge, ...]:
        """The conversions that this row knows. A sector that adds such columns extends it."""
        return (mass_bridge(self.unit_mass, self.unit),) if self.unit_mass else ()

    def amount_in(self, unit: Unit | str) -> float | None:
        """The amount in another unit, or None where the row does not say enough."""
        return measure(self.quantity, unit, self.bridges())
