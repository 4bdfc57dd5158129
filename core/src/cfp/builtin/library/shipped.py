"""Building the core's library from its data files."""

import functools

import attrs

from cfp.base.text import Text
from cfp.builtin.library.data_files import (
    DATA,
    citation,
    credit,
    optional_number,
    optional_year,
    read_data,
)
from cfp.builtin.library.editions import sector_tables, with_rivals_of, with_supply_of
from cfp.model.factor import Coverage, Factor, Tier
from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.library_entries import Entry, Fuel, Parameter
from cfp.units.conversion import UnitBridge

_FOREIGN = ("GB", "FR")
_BASIS = {"electricity": "primary", "generation": "primary", "carbonate": "carbon"}
_COVERS: dict[str, Coverage] = {
    "material": "supply",
    "water": "supply",
    "fuel_supply": "supply",
    "generation": "generation",
    "heat": "generation",
    "electricity": "life_cycle",
    "uk-water-treatment": "treatment",
    "uk-rail": "combustion",
}
"""By an entry's id, else by its group. China's freight factors do not say what they cover."""


@functools.cache
def shipped_library(edition: Edition = Edition.V1_1) -> Library:
    """The core's factors, fuels and parameters, as this edition of the defaults has them."""
    entries: dict[str, Entry] = {}
    for name in ("electricity.csv", "materials.csv", "freight.csv"):
        for row in read_data(DATA / name):
            entry = _entry(row)
            earlier_years = entries.get(entry.id)
            if earlier_years:
                entry = attrs.evolve(entry, factors=earlier_years.factors + entry.factors)
            entries[entry.id] = entry
    first_fuels = {row["id"]: _fuel(row, entries) for row in read_data(DATA / "fuels.csv")}
    fuels = with_supply_of(edition, first_fuels)
    return Library(
        edition=edition,
        entries=with_rivals_of(edition, entries),
        fuels=fuels,
        fuel_tables=sector_tables(edition, fuels),
        parameters={
            row["id"]: Parameter(float(row["value"]), citation(row["source"], row["row"]))
            for row in read_data(DATA / "parameters.csv")
        },
    )


def _entry(row: dict[str, str]) -> Entry:
    """One row as an entry. The rows of a series are joined later."""
    factor = _factor(row)
    value = row["value"]
    forcing = None
    if with_forcing := row.get("with_forcing"):
        extra = float(with_forcing) - float(value)
        forcing = _with_value(factor, extra, derivation=f"{with_forcing} − {value}")
    if supply := row.get("fuel_supply"):
        factor = _with_value(factor, float(value) + float(supply), derivation=f"{value} + {supply}")
    return Entry(
        id=row["id"],
        name=Text(row["en"], row["zh"]),
        group=row["group"],
        factors=(factor,),
        forcing=forcing,
    )


def _factor(row: dict[str, str]) -> Factor:
    # Studies may pin such an entry by the year in which its validity ended, as in fr-pet@2018.
    pinned_by = row.get("valid_to") or row["year"]
    tier: Tier = "mainland"
    basis = _BASIS.get(row["group"], "secondary")
    if row["region"] in _FOREIGN:
        tier = "foreign"
        basis = "proxy"
    return Factor.of(
        float(row["value"]),
        row["unit"],
        citation(row["source"], row["row"], row["year"]),
        f"{row['id']}@{pinned_by}",
        name=Text(row["en"], row["zh"]),
        year=optional_year(row["year"]),
        region=row["region"],
        uncertainty=optional_number(row["uncertainty"]),
        basis=basis,
        life_cycle=row["group"] != "generation",
        checked=row["checked"],
        tier=tier,
        provenance="library",
        covers=_coverage(row),
        concentration=_concentration(row),
        credit=credit(row["source"]),
    )


def _with_value(factor: Factor, value: float, derivation: str) -> Factor:
    quantity = attrs.evolve(factor.quantity, value=value)
    return attrs.evolve(factor, quantity=quantity, derivation=derivation)


def _coverage(row: dict[str, str]) -> Coverage | None:
    if row.get("fuel_supply"):
        return "life_cycle"
    return _COVERS.get(row["id"]) or _COVERS.get(row["group"])


def _concentration(row: dict[str, str]) -> float | None:
    percentage = optional_number(row.get("concentration", ""))
    if percentage:
        return percentage / 100
    return None


def _fuel(row: dict[str, str], entries: dict[str, Entry]) -> Fuel:
    name = Text(row["en"], row["zh"])
    ipcc = citation("ipcc2006", row["ipcc_table"])
    source = ipcc if row["source"] == "ipcc2006" else citation(row["source"])

    def per_tj(gas: str, value: str, basis: str = "secondary") -> Factor:
        key = f"fuel:{row['id']}:{gas}"
        return Factor.of(
            float(value), f"kg{gas}/TJ", ipcc, key, name=name, basis=basis, covers="combustion"
        )

    biogenic_co2 = None
    if row["biogenic_kgCO2_per_TJ"]:
        biogenic_co2 = per_tj("CO2", row["biogenic_kgCO2_per_TJ"], basis="carbon")
    supply = entries[row["supply"]].factors[0] if row["supply"] else None
    return Fuel(
        id=row["id"],
        name=name,
        aliases=tuple(filter(None, row["aliases"].split("|"))),
        ncv=UnitBridge.of(float(row["ncv_GJ"]), "GJ", row["per"], source),
        carbon=optional_number(row["tC_per_TJ"]),
        oxidation=optional_number(row["oxidation"]),
        biogenic_co2=biogenic_co2,
        source=source,
        checked=row["checked"],
        other_gases=(per_tj("CH4", row["kgCH4_per_TJ"]), per_tj("N2O", row["kgN2O_per_TJ"])),
        density=_optional_bridge(row["kg_per_L"], "kg", "L", citation("desnz-density")),
        supply=supply,
        ncv_by_mass=_optional_bridge(row["ipcc_GJ_per_t"], "GJ", "t", ipcc),
    )


def _optional_bridge(cell: str, unit: str, per: str, source: Text) -> UnitBridge | None:
    value = optional_number(cell)
    if value:
        return UnitBridge.of(value, unit, per, source)
    return None
