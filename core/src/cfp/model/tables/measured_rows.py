"""What a row with an amount, a unit and a unit mass can tell."""

from cfp.units.conversion import UnitBridge, amount_in_unit, mass_bridge
from cfp.units.quantity import Quantity
from cfp.units.registry import Unit


class Measured:
    """A mixin for a row that has the columns `amount`, `unit` and `unit_mass`."""

    __slots__ = ()

    amount: float
    unit: Unit
    unit_mass: Quantity | None

    @property
    def quantity(self) -> Quantity:
        """The amount with its unit."""
        return Quantity(self.amount, self.unit)

    def bridges(self) -> tuple[UnitBridge, ...]:
        """The conversions that this row knows. A sector that adds such columns extends it."""
        if not self.unit_mass:
            return ()
        return (mass_bridge(self.unit_mass, self.unit),)

    def amount_in(self, unit: Unit | str) -> float | None:
        """The amount in another unit, or None where the row does not say enough."""
        return amount_in_unit(self.quantity, unit, self.bridges())
