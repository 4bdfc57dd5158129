"""What later editions change in the defaults. Each row of the data names its edition."""

from collections.abc import Iterator, Mapping

import attrs

from cfp.base.text import Text
from cfp.builtin.library.data_files import (
    DATA,
    citation,
    credit_in,
    optional_number,
    optional_year,
    read_data,
)
from cfp.model.factor import Factor, Rival
from cfp.model.formats import Edition
from cfp.model.library_entries import Entry, Fuel
from cfp.units.conversion import UnitBridge, amount_in_unit
from cfp.units.quantity import GasQuantity, Quantity, parse_gas_unit


def with_supply_of(edition: Edition, fuels: Mapping[str, Fuel]) -> dict[str, Fuel]:
    """The fuels with the edition's factors for their supply."""
    fuels = dict(fuels)
    for row in _rows_in(edition, "fuel_supply.csv"):
        for fuel_id in row["fuels"].split("|"):
            fuel = fuels[fuel_id]
            fuels[fuel_id] = attrs.evolve(fuel, supply=_supply(edition, row, fuel))
    return fuels


def with_rivals_of(edition: Edition, entries: Mapping[str, Entry]) -> dict[str, Entry]:
    """The entries, each material with the published figures that are far from its own."""
    others: dict[str, list[Factor]] = {}
    for row in _rows_in(edition, "material_rivals.csv"):
        others.setdefault(row["id"], []).append(_rival_material(row))
    entries = dict(entries)
    for entry_id, rivals in others.items():
        entry = entries[entry_id]
        factors = tuple(factor.with_rivals(rivals) for factor in entry.factors)
        entries[entry_id] = attrs.evolve(entry, factors=factors)
    return entries


def sector_tables(edition: Edition, fuels: Mapping[str, Fuel]) -> dict[str, tuple[Fuel, ...]]:
    """For each sector that has a table of its own, the fuels that are in it."""
    tables: dict[str, tuple[Fuel, ...]] = {}
    for row in _rows_in(edition, "sector_fuels.csv"):
        source = citation(row["source"])
        fuel = attrs.evolve(
            fuels[row["fuel"]],
            ncv=UnitBridge.of(float(row["ncv_GJ"]), "GJ", row["per"], source),
            carbon=float(row["tC_per_TJ"]),
            oxidation=float(row["oxidation"]),
            source=source,
            checked=row["checked"],
        )
        tables[row["sector"]] = (*tables.get(row["sector"], ()), fuel)
    return tables


def _rows_in(edition: Edition, file: str) -> Iterator[dict[str, str]]:
    """The rows of this edition and of earlier ones, oldest first, so that a later one prevails."""
    editions = list(Edition)
    # The first edition is the main data files themselves, and has no rows here.
    for earlier in editions[1 : editions.index(edition) + 1]:
        yield from (row for row in read_data(DATA / file) if row["edition"] == earlier)


def _supply(edition: Edition, row: dict[str, str], fuel: Fuel) -> Factor:
    quantity = _quantity(row)
    rivals = [
        Rival(
            name=Text(other["en"], other["zh"]),
            quantity=_quantity(other),
            ratio=_per_gigajoule(_quantity(other), fuel) / _per_gigajoule(quantity, fuel),
            source=citation(other["source"]),
        )
        for other in _rows_in(edition, "fuel_supply_rivals.csv")
        if other["supply"] == row["id"]
    ]
    return Factor(
        quantity=quantity,
        source=citation(row["source"]),
        key=f"{row['id']}@{row['year']}",
        name=Text(row["en"], row["zh"]),
        year=optional_year(row["year"]),
        region="CN",
        checked=row["checked"],
        provenance="library",
        covers="supply",
        rivals=tuple(rivals),
    )


def _rival_material(row: dict[str, str]) -> Factor:
    return Factor(
        quantity=_quantity(row),
        source=Text(row["source_en"], row["source_zh"]),
        key=row["rival"],
        name=Text(row["name_en"], row["name_zh"]),
        concentration=optional_number(row["concentration"]),
        credit=credit_in(row),
    )


def _quantity(row: dict[str, str]) -> GasQuantity:
    return GasQuantity(float(row["value"]), parse_gas_unit(row["unit"]))


def _per_gigajoule(factor: GasQuantity, fuel: Fuel) -> float:
    assert factor.unit.per is not None
    gigajoules = amount_in_unit(Quantity(1.0, factor.unit.per), "GJ", (fuel.ncv,))
    assert gigajoules is not None
    return factor.kg / gigajoules
