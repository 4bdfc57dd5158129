"""Freight: mass × distance × factor."""

from collections.abc import Sequence

from cfp.base.figures import formula_figure
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.flow_rows import report_unused, stage_of
from cfp.builtin.iso14067.inventory.ledger import Ledger, book_of, flag
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.library.freight_words import mode_meant
from cfp.model.factor import Factor
from cfp.model.inventory import Line
from cfp.model.library_entries import Entry
from cfp.model.stages import iso_stage
from cfp.units.conversion import UnitBridge, apply, convert
from cfp.units.quantity import GasQuantity, Quantity
from cfp.units.registry import parse_unit


def enter_transport(ledger: Ledger, row: Transport) -> None:
    cell, column = (row.mode, "mode") if row.factor is None else (row.factor, "factor")
    if cell is None:
        raise words.refusal("inventory.needs_mode", "mode")
    if _is_haulage(row):
        report_unused(ledger, row, ("distance",))
    elif row.distance is None:
        raise words.refusal("inventory.needs_haul", "distance")
    mode = _library_mode(ledger, row.mode)
    aircraft = bool(row.aircraft or (mode and mode.forcing))
    _enter(ledger, row, cell, column, row.distance, row.stage, _bridges(ledger, row), aircraft)


def tonnes_carried(ledger: Ledger, row: Transport) -> float | None:
    """None for a row that gives tonne-kilometres."""
    if _is_haulage(row):
        return None
    return apply(row.amount, convert(row.unit, parse_unit("t"), _bridges(ledger, row)))


def tonne_kilometres(ledger: Ledger, row: Transport) -> float:
    if _is_haulage(row):
        return row.quantity.to("tkm")
    if row.distance is None:
        raise words.refusal("inventory.needs_haul", "distance")
    return (tonnes_carried(ledger, row) or 0.0) * row.distance.to("km")


def _is_haulage(row: Flow | Transport) -> bool:
    return row.unit.is_like("tkm")


def _bridges(ledger: Ledger, row: Transport) -> tuple[UnitBridge, ...]:
    product = ledger.study.output(row.name)
    return (*row.bridges(), *(product.bridges() if product else ()))


def forcing_of(ledger: Ledger, cell: GasQuantity | str | None) -> Factor | None:
    """Where a cell names the library's air freight: what the aviation multiplier would add."""
    entry = _library_mode(ledger, cell)
    return entry.forcing if entry and not book_of(ledger).own(str(cell)) else None


def enter_carriage(ledger: Ledger, row: Flow, bridges: Sequence[UnitBridge]) -> None:
    """The transport that a row of flows states for itself."""
    # A distance of 0 says that the factor includes delivery.
    if row.mode is None and (row.distance is None or not row.distance.value):
        return
    if row.mode is None:
        raise words.refusal("inventory.needs_mode", "mode")
    if row.distance is None:
        raise words.refusal("inventory.needs_distance", "distance")
    stage = stage_of(row)
    if iso_stage(stage) == "raw_materials" or (
        iso_stage(stage) == "production" and row.kind != "waste"
    ):
        stage = "raw_transport"
    _enter(ledger, row, row.mode, "mode", row.distance, stage, bridges, aircraft=False)


def _library_mode(ledger: Ledger, cell: GasQuantity | str | None) -> Entry | None:
    return ledger.library.entry(cell.partition("@")[0]) if isinstance(cell, str) else None


def _enter(
    ledger: Ledger,
    row: Flow | Transport,
    cell: GasQuantity | str,
    column: str,
    distance: Quantity | None,
    stage: str,
    bridges: Sequence[UnitBridge],
    aircraft: bool,
) -> None:
    if isinstance(cell, str) and not book_of(ledger).find(cell):
        guess = mode_meant(cell, ledger.library.entries)
        if guess is not None:
            cell = guess.accept(ledger.append, row.at.in_column(column))
    # A typed freight factor is one uncertain input, whatever is carried.
    factors = ledger.factors(cell, row, "freight", column)
    tonne_km = parse_unit("tkm")
    if distance is None or (isinstance(row, Transport) and _is_haulage(row)):
        haul = convert(row.unit, tonne_km)
    else:
        km = distance.to("km")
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
    if all(f.covers == "combustion" or (f.gas, f.covers) == ("CO2", None) for f in factors):
        flag(ledger, "factor.scope", "note", "coverage.freight", row, column)
    if forcing := forcing_of(ledger, cell):
        add(forcing, "radiative_forcing")
