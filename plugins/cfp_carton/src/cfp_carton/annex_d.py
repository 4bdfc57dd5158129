"""Annex D's defaults, in place of the core's. Its freight and heat figures are the core's."""

from pathlib import Path

import attrs

from cfp.sector import Factor, Library, Text, UnitBridge, read_data
from cfp_carton.translations import words

_DATA = Path(__file__).with_name("data")


def with_annex_d(library: Library) -> Library:
    """The library with the defaults of tables D.1, D.2 and D.4."""
    library = _with_fuel_supply(library)
    library = _with_calorific_values(library)
    return _with_latest_grid(library)


def _with_fuel_supply(library: Library) -> Library:
    """Table D.1: the emissions of making each fuel, from cradle to gate."""
    for row in read_data(_DATA / "fuel_supply.csv"):
        source = words("labels.annex", table=row["source"])
        name = Text(row["en"], row["zh"])
        supply = Factor.of(float(row["value"]), row["unit"], source, f"D.1:{name}", name=name)
        for fuel in row["fuels"].split("|"):
            library = library.with_fuel(attrs.evolve(library.fuels[fuel], supply=supply))
    return library


def _with_calorific_values(library: Library) -> Library:
    """Table D.2: net calorific values. Carbon contents and oxidation rates stay the core's."""
    for row in read_data(_DATA / "calorific_values.csv"):
        source = words("labels.annex", table=row["source"])
        ncv = UnitBridge.of(float(row["ncv_GJ"]), "GJ", row["per"], source)
        for fuel in row["fuels"].split("|"):
            library = library.with_fuel(attrs.evolve(library.fuels[fuel], ncv=ncv))
    return library


def _with_latest_grid(library: Library) -> Library:
    """Table D.4 asks for the latest national figure, whatever the study's period."""
    latest = max(library.entries["cn-grid"].factors, key=lambda factor: factor.year or 0)
    return library.with_factor("cn-grid", latest)
