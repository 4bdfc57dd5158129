"""Building the core's library from its data files."""

import functools

import attrs

from cfp.base.text import Text
from cfp.builtin.library.data_files import DATA, citation, credit, read_data
from cfp.builtin.library.editions import sector_tables, with_rivals_of, with_supply_of
from cfp.model.factor import Coverage, Factor
from cfp.model.formats import Edition
from cfp.model.library import Library
from cfp.model.library_entries import Entry, Fuel, Parameter
from cfp.units.conversion import UnitBridge

_FOREIGN = ("GB", "FR")
_BASIS = {"electricity": "primary", "generation": "primary", "carbonate": "carbon"}
_COVERS: dict[str, Coverage] = {
    **dict.fromkeys(("material", "water", "fuel_supply"), "supply"),
    **dict.fromkeys(("generation", "heat"), "generation"),
    "electricity": "life_cycle",
    "uk-water-treatment": "treatment",
    "uk-rail": "combustion",
}
"""By an entry's id, else by its group. China's freight factors do not say what they cover."""


@functools.cache
def shipped_library(edition: Edition = Edition.V1_1) -> Library:
    entries: dict[str, Entry] = {}
    for name in ("electricity.csv", "materials.csv", "freight.csv"):
        for row in read_data(DATA / name):
            entry = _entry(row)
            earlier = entries[entry.id].factors if entry.id in entries else ()
            entries[entry.id] = attrs.evolve(entry, factors=earlier + entry.factors)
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
    name, value, supply = Text(row["en"], row["zh"]), row["value"], row.get("fuel_supply")
    # Studies may pin such an entry by the year in which its validity ended, as in fr-pet@2018.
    pinned_by = row.get("valid_to") or row["year"]
    concentration = _optional(row.get("concentration", ""))

    def factor(number: float, derivation: str) -> Factor:
        return Factor.of(
            number,
            row["unit"],
            citation(row["source"], row["row"], row["year"]),
            f"{row['id']}@{pinned_by}",
            name=name,
            year=int(row["year"]) if row["year"] else None,
            region=row["region"],
            uncertainty=_optional(row["uncertainty"]),
            basis="proxy" if row["region"] in _FOREIGN else _BASIS.get(row["group"], "secondary"),
            derivation=derivation,
            life_cycle=row["group"] != "generation",
            checked=row["checked"],
            tier="foreign" if row["region"] in _FOREIGN else "mainland",
            provenance="library",
            covers="life_cycle" if supply else _COVERS.get(row["id"]) or _COVERS.get(row["group"]),
            concentration=concentration / 100 if concentration else None,
            credit=credit(row["source"]),
        )

    whole = factor(float(value) + float(supply or 0), f"{value} + {supply}" if supply else "")
    forced = row.get("with_forcing")
    forcing = factor(float(forced) - float(value), f"{forced} − {value}") if forced else None
    return Entry(id=row["id"], name=name, group=row["group"], factors=(whole,), forcing=forcing)


def _fuel(row: dict[str, str], entries: dict[str, Entry]) -> Fuel:
    name = Text(row["en"], row["zh"])
    ipcc = citation("ipcc2006", row["ipcc_table"])
    source = ipcc if row["source"] == "ipcc2006" else citation(row["source"])

    def per_tj(gas: str, value: str, basis: str = "secondary") -> Factor:
        key = f"fuel:{row['id']}:{gas}"
        return Factor.of(
            float(value), f"kg{gas}/TJ", ipcc, key, name=name, basis=basis, covers="combustion"
        )

    biogenic, density = row["biogenic_kgCO2_per_TJ"], _optional(row["kg_per_L"])
    by_mass = _optional(row["ipcc_GJ_per_t"])
    return Fuel(
        id=row["id"],
        name=name,
        aliases=tuple(filter(None, row["aliases"].split("|"))),
        ncv=UnitBridge.of(float(row["ncv_GJ"]), "GJ", row["per"], source),
        carbon=_optional(row["tC_per_TJ"]),
        oxidation=_optional(row["oxidation"]),
        biogenic_co2=per_tj("CO2", biogenic, "carbon") if biogenic else None,
        source=source,
        checked=row["checked"],
        other_gases=(per_tj("CH4", row["kgCH4_per_TJ"]), per_tj("N2O", row["kgN2O_per_TJ"])),
        density=UnitBridge.of(density, "kg", "L", citation("desnz-density")) if density else None,
        supply=entries[row["supply"]].factors[0] if row["supply"] else None,
        ncv_by_mass=UnitBridge.of(by_mass, "GJ", "t", ipcc) if by_mass else None,
    )


def _optional(cell: str) -> float | None:
    return float(cell) if cell else None
