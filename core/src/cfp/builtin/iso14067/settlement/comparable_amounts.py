"""Comparing a row with the rows out of which it is taken: as energy, or in its own unit."""

import functools
from collections.abc import Sequence

from cfp.base.frozen import frozen
from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import bridges_of
from cfp.builtin.iso14067.inventory.fuels import fuel_id_of
from cfp.builtin.iso14067.inventory.heat_carrier import HeatCarrier, carrier_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.units.conversion import UnitBridge, amount_in_unit, apply, convert, route
from cfp.units.registry import Unit, parse_unit

_NAMES_OF = {carrier: vocabulary.term(f"heat.carrier.{carrier.value}") for carrier in HeatCarrier}


@frozen
class Yardstick:
    """A unit, and the conversions that the row being taken out brings along."""

    unit: Unit
    stated: tuple[UnitBridge, ...] = ()
    """From its own cells, which go before the other rows'."""
    implied: tuple[UnitBridge, ...] = ()
    """Such as the library's calorific value. They serve where the other rows have none."""


class Pool:
    """Rows of one kind, out of which others are taken."""

    def __init__(self, ledger: CoreLedger, rows: Sequence[Flow]) -> None:
        self._ledger = ledger
        self._rows = rows

    def compare(self, row: Flow) -> tuple[Yardstick, float]:
        """How `row` is compared with these rows, and its own size by that yardstick."""
        if row.kind == "heat" and row.part_of is None and self._carriers >= set(HeatCarrier):
            self._ledger.flag("sum.once", "warning", "settling.both_carriers", row, "part_of")
        is_energy = self._differs_in_energy(row)
        if is_energy and self._has_energy:
            energy = self._energy(row)
            if energy is not None:
                return Yardstick(parse_unit("GJ")), energy
        if row.kind == "heat" and row.unit.is_like("t") and (is_energy or self._is_unlike(row)):
            self._ledger.flag("sum.once", "warning", "settling.by_mass", row, "temperature")
        first = self._rows[0].unit
        unit = row.unit if route(row.unit, first) is None else first
        size = apply(row.amount, convert(row.unit, unit))
        if all(route(other, unit) is not None for other in self._units):
            return Yardstick(unit), size
        return Yardstick(unit, row.bridges(), bridges_of(self._ledger, row)), size

    def sizes(self, yardstick: Yardstick) -> list[float]:
        return [self._size(row, yardstick) for row in self._rows]

    def _size(self, row: Flow, yardstick: Yardstick) -> float:
        steps = route(row.unit, yardstick.unit)
        if steps is None:
            of_row = bridges_of(self._ledger, row)
            bridges = (*yardstick.stated, *of_row, *yardstick.implied, *self._common_bridges)
            steps = convert(row.unit, yardstick.unit, bridges)
        return apply(row.amount, steps)

    def _differs_in_energy(self, row: Flow) -> bool:
        """Whether a tonne of the row may hold other energy than a tonne of these rows."""
        if row.kind == "heat":
            return has_state(row)
        if row.kind != "fuel":
            return False
        # A part is so many of its whole's tonnes, whatever they hold.
        is_part = row.counting != "passed_on"
        if is_part and all(row.unit.is_like(unit) for unit in self._units):
            return False
        fuel = fuel_id_of(self._ledger.library, row.name)
        return row.ncv is not None or (fuel is not None and self._fuels != {fuel})

    def _energy(self, row: Flow) -> float | None:
        return amount_in_unit(row.quantity, "GJ", bridges_of(self._ledger, row))

    def _is_unlike(self, row: Flow) -> bool:
        """Whether one of the two sides seems to be steam, and the other hot water."""
        carrier = _seeming_carrier(row)
        return carrier is not None and bool(self._carriers - {carrier, None})

    @functools.cached_property
    def _units(self) -> set[Unit]:
        return {row.unit for row in self._rows}

    @functools.cached_property
    def _has_energy(self) -> bool:
        return all(self._energy(row) is not None for row in self._rows)

    @functools.cached_property
    def _fuels(self) -> set[str | None]:
        return {fuel_id_of(self._ledger.library, row.name) for row in self._rows}

    @functools.cached_property
    def _carriers(self) -> set[HeatCarrier | None]:
        return set(map(_seeming_carrier, self._rows))

    @functools.cached_property
    def _common_bridges(self) -> tuple[UnitBridge, ...]:
        """What some rows know serves the others, unless they disagree."""
        known = {bridges_of(self._ledger, row) for row in self._rows} - {()}
        if len(known) != 1:
            return ()
        return known.pop()


def has_state(row: Flow) -> bool:
    """Whether a row of heat says what a tonne of it holds."""
    return any(cell is not None for cell in (row.pressure, row.temperature, row.enthalpy))


def _seeming_carrier(row: Flow) -> HeatCarrier | None:
    """Steam or hot water, as far as a row's cells or name tell. It only decides a finding."""
    if row.heat_carrier is not None:
        return HeatCarrier(row.heat_carrier)
    if row.enthalpy is None and has_state(row):
        return carrier_of(row, lambda finding: None)
    for carrier in (HeatCarrier.HOT_WATER, HeatCarrier.STEAM):
        if _NAMES_OF[carrier].find(row.name):
            return carrier
    return None
