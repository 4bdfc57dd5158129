"""Fuels as ledgers write them: with a grade or a use, or too loosely to tell which is meant."""

from cfp.base.names import name_key
from cfp.base.vocabulary import Guess, cached_by_name, vocabulary
from cfp.model.library import Library
from cfp.model.library_entries import Fuel

_OFF_ROAD = vocabulary.term("fuels.off_road")
MOTOR_FUELS = {fuel: vocabulary.term(f"fuels.{fuel}") for fuel in ("diesel", "gasoline")}

_DECORATION = vocabulary.term("fuels.decoration")
_COALS = ("bituminous", "anthracite", "lignite", "washed_coal")
_LOOSE = {
    "hard_coal": ("bituminous", "anthracite"),
    "coal": _COALS,
    "oil": ("diesel", "fuel_oil", "gasoline", "kerosene"),
    "gas": ("natural_gas", "lpg", "lng", "other_gas"),
    "coal_gas": ("coke_oven_gas", "blast_furnace_gas", "converter_gas", "other_gas"),
    "biomass": ("wood", "solid_biomass", "biogas", "biodiesel"),
}


@cached_by_name
def bare_fuel_names(name: str) -> tuple[str, ...]:
    """What is left without a grade or a use, likeliest first: 柴油 for 0#柴油(锅炉)."""
    key = name_key(name)
    bare = _DECORATION.removed_from(key)
    if not _OFF_ROAD.find(key):
        return (bare,)
    fuel = next((fuel for fuel, term in MOTOR_FUELS.items() if term.whole(bare)), bare)
    return f"forklift {fuel}", bare


def off_road_meant(name: str, library: Library) -> Guess[Fuel] | None:
    """Off the road an engine gives other amounts of CH4 and N2O, and only the name tells of it."""
    hint = _OFF_ROAD.find(name_key(name))
    if hint is None:
        return None
    fuel = library.fuel(bare_fuel_names(name)[0])
    if fuel is None:
        return None
    return Guess(name, hint.word, fuel.name, fuel)


def fuels_meant(name: str) -> tuple[str, ...]:
    """The ids of the fuels that a loose name such as 原煤 may mean."""
    bare = bare_fuel_names(name)[-1]
    for loose, ids in _LOOSE.items():
        if vocabulary.term(f"fuels.loose.{loose}").whole(bare):
            return ids
    return ()
