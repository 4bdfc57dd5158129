"""The cells that a part takes from its whole. Each column's `role` decides."""

from collections.abc import Hashable
from typing import Any

import attrs

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import carbonate_of, emission_of
from cfp.builtin.iso14067.inventory.flow_rows import (
    GAS_KINDS,
    namesake,
    plain_name,
    stage_of,
)
from cfp.builtin.iso14067.inventory.flows import bridges_of, enter_flow
from cfp.builtin.iso14067.inventory.fuels import fuel_id_of
from cfp.builtin.iso14067.inventory.waste import waste_type_of
from cfp.builtin.iso14067.settlement.comparable_amounts import has_state
from cfp.builtin.iso14067.settlement.wholes import supply_of
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.columns import columns_of, columns_with
from cfp.model.roles import COUNTED, Role
from cfp.units.conversion import apply, convert
from cfp.units.quantity import GasQuantity


def likeness(whole: Flow) -> Hashable:
    """Equal for wholes that give their parts the same but a product, as twelve months do."""
    cells = tuple(getattr(whole, name) for name in columns_with(type(whole), *COUNTED))
    cited = whole.source if isinstance(whole.factor, GasQuantity) else None
    return whole.process, cited, cells


def inherit_from_whole(ledger: CoreLedger, part: Flow, whole: Flow) -> tuple[Flow, frozenset[str]]:
    """The part as a row that counts by itself, and the columns in which it follows its whole."""
    is_other = _is_another_substance(ledger, part, whole)
    has_factor = is_other or _has_own_factor(ledger, part, whole)
    roles = [Role.CIRCUMSTANCE]
    if not is_other:
        roles.append(Role.SUBSTANCE)
    if not has_state(part):
        roles.append(Role.STATE)
    if not has_factor:
        roles += [Role.FACTOR, Role.EVIDENCE, Role.APPRAISAL]
    names = [name for name in columns_with(type(part), *roles) if getattr(part, name) is None]
    if part.product is None and name_key(part.process) == name_key(whole.process):
        names.append("product")
    if is_other and part.kind in GAS_KINDS and "origin" in names:
        names.remove("origin")  # Its name states one.
    if not has_factor or _needs_name(ledger, part, whole):
        names.append("name")
    cells: dict[str, Any] = {name: getattr(whole, name) for name in names}
    if has_factor:
        cells |= _with_own_factor(ledger, part, whole, is_renamed="name" in names)
    elif isinstance(whole.factor, GasQuantity):
        # A typed factor cites its row's source.
        sources = dict.fromkeys(filter(None, (part.source, whole.source)))
        cells["source"] = "; ".join(sources) or None
    row = attrs.evolve(part, **cells, part_of=None, counting="additional")
    return _in_fitting_unit(ledger, row, part, whole), frozenset(names)


def name_with_own_factor(
    ledger: CoreLedger, part: Flow, whole: Flow, factor: GasQuantity | str
) -> str:
    """The name under which a part would count if it stated this factor."""
    if _needs_name(ledger, attrs.evolve(part, factor=factor), whole):
        return whole.name
    return part.name


def usable_part(ledger: CoreLedger, part: Flow, whole: Flow) -> Flow:
    """The part, but in format 1 without cells that cannot be honoured, such as half a haul.

    Release 1.1 passed over the cells of a part that has no factor, and its files must still open.
    """
    names = [name for name in _optional_columns(part) if getattr(part, name) is not None]
    if ledger.study.format > 1 or not names or _has_own_factor(ledger, part, whole):
        return part
    as_own_row, _ = inherit_from_whole(ledger, part, whole)
    if _can_count(ledger, as_own_row) or not _can_count(ledger, whole):
        return part
    ledger.flag_unused(part, names, why="settling.unusable")
    blanks: dict[str, Any] = dict.fromkeys(names)
    return attrs.evolve(part, **blanks)


def _can_count(ledger: CoreLedger, row: Flow) -> bool:
    try:
        enter_flow(ledger.scratch(), row)
    except StudyError:
        return False
    return True


def _optional_columns(row: Flow) -> list[str]:
    """The columns that may change what a row counts, and may be left blank."""
    columns = columns_of(type(row))
    names = columns_with(type(row), *COUNTED)
    return [name for name in names if not columns[name].required and not columns[name].advisory]


def adds_nothing(ledger: CoreLedger, part: Flow, whole: Flow) -> bool:
    """Whether a part would be counted just as its whole is, and for the same products."""
    if name_key(part.process) != name_key(whole.process):
        return False
    if part.product is not None and name_key(part.product) != name_key(whole.product or ""):
        return False
    if _is_another_substance(ledger, part, whole) or _has_own_factor(ledger, part, whole):
        return False
    names = _optional_columns(part)
    return all(getattr(part, name) in (None, _as_counted(ledger, whole, name)) for name in names)


def _as_counted(ledger: CoreLedger, row: Flow, column: str) -> object:
    """A cell, or the default that a blank one stands for."""
    if column == "stage":
        return stage_of(row)
    if column == "supply":
        return supply_of(ledger, row)
    return getattr(row, column)


def _has_own_factor(ledger: CoreLedger, part: Flow, whole: Flow) -> bool:
    if part.factor is not None:
        return True
    if part.kind == "electricity" and part.supply not in (None, supply_of(ledger, whole)):
        return True
    if part.kind == "waste" and part.treatment not in (None, whole.treatment):
        return True
    if name_key(plain_name(part.name)) == name_key(plain_name(whole.name)):
        return False
    return _is_product(ledger, part) or _factor_named(ledger, part) is not None


def _is_product(ledger: CoreLedger, row: Flow) -> bool:
    return row.kind not in GAS_KINDS and namesake(ledger.study, row) is not None


def _factor_named(ledger: CoreLedger, row: Flow) -> str | None:
    """The name under which the user has a factor for the row."""
    return next(filter(ledger.factor_book.has, (row.name, plain_name(row.name))), None)


def _substance(ledger: CoreLedger, row: Flow) -> Hashable:
    """Which fuel or carbonate a row's name stands for, or which origin it gives a gas."""
    if row.kind == "fuel":
        return fuel_id_of(ledger.library, row.name)
    if row.kind == "carbonate":
        return carbonate_of(row.name)
    if row.kind not in GAS_KINDS:
        return None
    emission = emission_of(row.name)
    return emission.origin if emission else None


def _is_another_substance(ledger: CoreLedger, part: Flow, whole: Flow) -> bool:
    return _substance(ledger, part) not in (None, _substance(ledger, whole))


def _needs_name(ledger: CoreLedger, part: Flow, whole: Flow) -> bool:
    """Whether only the whole's name says what burns or decomposes, or that it is steam."""
    if part.factor is None and _is_product(ledger, part):
        return False
    if part.kind == "heat":
        return has_state(whole) and not has_state(part)
    if part.kind not in ("fuel", "carbonate"):
        return False
    return _substance(ledger, part) is None and _substance(ledger, whole) is not None


def _with_own_factor(
    ledger: CoreLedger, part: Flow, whole: Flow, *, is_renamed: bool
) -> dict[str, Any]:
    """Cells for what one of the two names says, where the row can keep only the other."""
    if is_renamed:
        return {"factor": part.factor or _factor_named(ledger, part), "factor_for": None}
    if part.kind == "waste" and part.waste_type is None:
        return {"waste_type": waste_type_of(part) or waste_type_of(whole)}
    return {}


def _in_fitting_unit(ledger: CoreLedger, row: Flow, part: Flow, whole: Flow) -> Flow:
    """A bare `35 g` is the mass of one of the whole's units, and must not be read as the part's."""
    if part.unit == whole.unit or part.bridges() or not row.unit_mass:
        return row
    try:
        if row.bridges() == whole.bridges():
            return row
    except StudyError:
        pass  # The mass is of no unit that the part could have.
    steps = convert(part.unit, whole.unit, bridges_of(ledger, whole))
    how = " × ".join([part.derivation or str(part.quantity), *(step.text for step in steps)])
    return attrs.evolve(row, amount=apply(part.amount, steps), unit=whole.unit, derivation=how)
