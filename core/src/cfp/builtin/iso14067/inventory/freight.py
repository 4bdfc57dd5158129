"""Freight: mass × distance × factor."""

from collections.abc import Sequence

from cfp.base.figures import formula_figure
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import bridges_of_product, stage_of
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.settlement.factor_coverage import is_stack_alone
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.library.freight_words import mode_meant
from cfp.model.factor import Factor
from cfp.model.inventory import Line
from cfp.model.library_entries import Entry
from cfp.model.stages import iso_stage
from cfp.units.conversion import UnitBridge, apply, convert
from cfp.units.quantity import GasQuantity
from cfp.units.registry import parse_unit


def enter_transport(ledger: CoreLedger, row: Transport) -> None:
    """Enter a row of transport, by its factor or else by its mode."""
    column = "mode" if row.factor is None else "factor"
    if getattr(row, column) is None:
        raise words.refusal("inventory.needs_mode", "mode")
    if _is_in_tonne_km(row):
        ledger.flag_unused(row, ("distance",))
    elif row.distance is None:
        raise words.refusal("inventory.needs_haul", "distance")
    mode = _library_mode(ledger, row.mode)
    aircraft = bool(row.aircraft or (mode and mode.forcing))
    _enter_haul(ledger, row, column, row.stage, _bridges(ledger, row), aircraft=aircraft)


def tonnes_carried(ledger: CoreLedger, row: Transport) -> float | None:
    """The mass that was carried. None for a row that gives tonne-kilometres."""
    if _is_in_tonne_km(row):
        return None
    return apply(row.amount, convert(row.unit, parse_unit("t"), _bridges(ledger, row)))


def tonne_kilometres(ledger: CoreLedger, row: Transport) -> float:
    if _is_in_tonne_km(row):
        return row.quantity.to("tkm")
    if row.distance is None:
        raise words.refusal("inventory.needs_haul", "distance")
    return (tonnes_carried(ledger, row) or 0.0) * row.distance.to("km")


def _is_in_tonne_km(row: Flow | Transport) -> bool:
    return row.unit.is_like("tkm")


def _bridges(ledger: CoreLedger, row: Transport) -> tuple[UnitBridge, ...]:
    return (*row.bridges(), *bridges_of_product(ledger.study, row.name))


def forcing_of(ledger: CoreLedger, cell: GasQuantity | str | None) -> Factor | None:
    """Where a cell names the library's air freight: what the aviation multiplier would add."""
    entry = _library_mode(ledger, cell)
    if entry is None or ledger.factor_book.own(str(cell)):
        return None
    return entry.forcing


def enter_carriage(ledger: CoreLedger, row: Flow, bridges: Sequence[UnitBridge]) -> None:
    """The transport that a row of flows states for itself."""
    # A distance of 0 says that the factor includes delivery.
    if row.mode is None and (row.distance is None or not row.distance.value):
        return
    if row.mode is None:
        raise words.refusal("inventory.needs_mode", "mode")
    if row.distance is None:
        raise words.refusal("inventory.needs_distance", "distance")
    stage = stage_of(row)
    is_inbound = iso_stage(stage) == "production" and row.kind != "waste"
    if is_inbound or iso_stage(stage) == "raw_materials":
        stage = "raw_transport"
    _enter_haul(ledger, row, "mode", stage, bridges, aircraft=False)


def _library_mode(ledger: CoreLedger, cell: GasQuantity | str | None) -> Entry | None:
    if not isinstance(cell, str):
        return None
    name, _, _year = cell.partition("@")
    return ledger.library.entry(name)


def _enter_haul(
    ledger: CoreLedger,
    row: Flow | Transport,
    column: str,
    stage: str,
    bridges: Sequence[UnitBridge],
    *,
    aircraft: bool,
) -> None:
    """`column` is the one that holds the row's mode or factor."""
    cell: GasQuantity | str = getattr(row, column)
    if isinstance(cell, str) and not ledger.factor_book.find(cell):
        guess = mode_meant(cell, ledger.library.entries)
        if guess is not None:
            cell = guess.accept(ledger.append, row.at.in_column(column))
    # A typed freight factor is one uncertain input, whatever is carried.
    factors = ledger.factors(cell, row, "freight", column)
    tonne_km = parse_unit("tkm")
    if row.distance is None or (isinstance(row, Transport) and _is_in_tonne_km(row)):
        haul = convert(row.unit, tonne_km)
    else:
        km = row.distance.to("km")
        mass = convert(row.unit, parse_unit("t"), bridges)
        haul = (*mass, step("distance", km, f"{formula_figure(km)} km"))
    entry = _library_mode(ledger, cell)

    def add(factor: Factor, aside: str = "") -> None:
        per = factor.quantity.unit.per
        if per is None or not per.is_like(tonne_km):
            raise words.refusal("inventory.not_freight", column, factor=str(factor.quantity))
        ledger.append(
            Line(
                row=row,
                name=row.name,
                detail=words("inventory.transport"),
                stage=stage,
                category="transport",
                amount=row.quantity,
                steps=(*haul, *convert(tonne_km, per)),
                factor=factor,
                origin=factor.origin or "fossil",
                aircraft=aircraft or bool(entry and entry.forcing),
                aside=aside,
            )
        )

    for factor in factors:
        add(factor)
    if is_stack_alone(factors, "combustion"):
        ledger.flag("factor.scope", "note", "coverage.freight", row, column)
    if forcing := forcing_of(ledger, cell):
        add(forcing, aside="radiative_forcing")
