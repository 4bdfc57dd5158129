"""Water: tap water as the stated default, and the tonne as a cubic metre."""

import enum
import functools

from cfp.base.vocabulary import vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import library_entry_of, plain_name
from cfp.builtin.iso14067.inventory.multipliers import with_label
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor
from cfp.units.conversion import UnitBridge
from cfp.units.quantity import GasQuantity

_TAP_WATER = "cn-tap-water"
_ANOTHER_WATER = vocabulary.term("water.not_tap")


class _Waste(enum.Enum):
    LIQUID = "liquid"


_WASTE = vocabulary.choice("water.waste", _Waste)


@functools.cache
def _tonne_per_cubic_metre() -> UnitBridge:
    return with_label("density", UnitBridge.of(1.0, "t", "m3"))


def is_tap_water(ledger: CoreLedger, row: Flow) -> bool:
    """Whether a row without a factor has the library's own name for tap water."""
    is_open = row.factor is None and row.kind in ("water", "material")
    return is_open and names_tap_water(ledger, row.name)


def names_tap_water(ledger: CoreLedger, name: str) -> bool:
    entry = ledger.library.entry(plain_name(name))
    return entry is not None and entry.id == _TAP_WATER


def water_bridges(ledger: CoreLedger, row: Flow) -> tuple[UnitBridge, ...]:
    """A tonne for a cubic metre, where the row's kind, factor or name says that it is water."""
    entry = library_entry_of(ledger.library, row)
    is_water = (
        row.kind == "water"
        or (entry is not None and entry.group == "water")
        or is_tap_water(ledger, row)
        or (row.kind == "waste" and _is_named_wastewater(ledger, row))
    )
    if not is_water:
        return ()
    return (_tonne_per_cubic_metre(),)


def _is_named_wastewater(ledger: CoreLedger, row: Flow) -> bool:
    guess = _WASTE.guess(row.name)
    if guess is None:
        return False
    if _may_be_converted(row):
        guess.accept(ledger.append, row.at.in_column("name"))
    return True


def _may_be_converted(row: Flow) -> bool:
    """Whether its freight or its factor may be per mass while it is a volume, or the reverse."""
    if row.unit_mass is not None:
        return False
    if row.distance is not None and row.unit.is_like("m3"):
        return True
    if isinstance(row.factor, GasQuantity):
        per = row.factor.unit.per
        return per is not None and not per.is_like(row.unit)
    return row.factor is not None


def tap_water(ledger: CoreLedger, row: Flow) -> tuple[Factor, ...]:
    """The default for water, with a finding unless the row says that it is tap water."""
    if _ANOTHER_WATER.find(row.name):
        ledger.flag("factor.default", "warning", "kinds.another_water", row, "factor")
    elif not is_tap_water(ledger, row):
        ledger.flag("factor.default", "note", "kinds.tap_water", row, "factor")
    return ledger.factors(_TAP_WATER, row, row.name)
