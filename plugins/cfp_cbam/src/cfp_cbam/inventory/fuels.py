"""Combustion: quantity × NCV × EF × OF × (1 − biomass) (Regulation 2025/2547, annex II B.3)."""

import enum

import attrs

from cfp.sector import (
    Factor,
    Fuel,
    Level,
    Quantity,
    Step,
    UnitBridge,
    amount_in_unit,
    formula_figure,
    fuel_bridges,
    fuel_of,
    name_key,
    percent,
    plain_name,
)
from cfp_cbam.inventory.factors import direct_factor, given_factors, proof_in
from cfp_cbam.inventory.running_totals import BurntFuel, EmissionSource, RunningTotals
from cfp_cbam.legal_figures import constant, read_table
from cfp_cbam.origins import CHINA
from cfp_cbam.tables import CbamFlow
from cfp_cbam.texts import vocabulary, words

RULE = "streams.factors"
# The regulation prescribes 3.664, where a footprint takes 44/12.
CO2_PER_CARBON = constant("co2_per_carbon").value

_WASTE_GASES = ("blast_furnace_gas", "converter_gas", "coke_oven_gas")
# A row's own CO2 over the standard value's, beyond which it is more likely a slip.
_LEAST_USUAL_RATIO = 0.8
_MOST_USUAL_RATIO = 1.25
# Below this, a factor is for the fuel's supply, or takes biomass as zero.
_LEAST_DIRECT_RATIO = 0.5


class _FuelCategory(enum.Enum):
    """The classes of fuel in the reference efficiencies of cogeneration (annex III C)."""

    LIGNITE = "S2"
    HARD_COAL = "S1"
    OIL = "L7"
    GAS = "G10"


@attrs.frozen(kw_only=True)
class _StandardValues:
    """A fuel's standard values, with the row's own calorific value before them."""

    factor: Factor | None
    bridges: tuple[UnitBridge, ...]
    category: str = ""
    is_biomass: bool = False
    is_national: bool = False


def enter_fuel(totals: RunningTotals, row: CbamFlow) -> None:
    """Enter a fuel's combustion, and keep its energy for the sharing of heat."""
    fuel = fuel_of(totals.ledger.library, row.name)
    if (fuel and fuel.id in _WASTE_GASES) or vocabulary.term("inputs.waste_gas").find(row.name):
        raise words.refusal("goods.waste_gas", "name", name=row.name)
    standard = _standard_values(totals, row, fuel)
    factor = _choose_factor(totals, row, standard)
    per = factor.quantity.unit.per
    if per is None or amount_in_unit(row.quantity, per, standard.bridges) is None:
        raise words.refusal("fuels.needs_ncv", "ncv", name=row.name, unit=row.unit.text)
    steps = []
    if row.oxidation is not None:
        text = percent(row.oxidation, digits=6)
        steps.append(Step(row.oxidation, text, label=words("labels.oxidation")))
    biomass = _biomass_share(row, standard)
    # Biomass counts as zero only with proof, and otherwise as fossil (annex II B.3.3).
    proof = ""
    if biomass:
        proof = proof_in(row.verification) or proof_in(row.evidence)
    if proof:
        text = f"(1 − {percent(biomass, digits=6)})"
        steps.append(Step(1 - biomass, text, proof, words("labels.biomass")))
    elif biomass:
        totals.flag("streams.biomass", "warning", "fuels.unproved", row, "verification")
    totals.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="combustion",
        bridges=standard.bridges,
        steps=steps,
        measurement=EmissionSource.FUEL,
    )
    gigajoules = amount_in_unit(row.quantity, "GJ", standard.bridges)
    totals.burnt.append(
        BurntFuel(row=row, gigajoules=gigajoules, category=standard.category, proof=proof)
    )


def guess_category(totals: RunningTotals, row: CbamFlow) -> str:
    """The class of a fuel that no table has, for the reference efficiencies of cogeneration."""
    guess = vocabulary.choice("inputs.fuel", _FuelCategory).guess(row.name)
    if guess is None:
        raise words.refusal("heat.no_reference", row.at.in_column("name"), name=row.name)
    return guess.accept(totals.ledger.append, row.at, rule="heat").value


def _biomass_share(row: CbamFlow, standard: _StandardValues) -> float:
    if row.biomass is not None:
        return row.biomass
    if standard.is_biomass or row.origin == "biogenic":
        return 1.0
    return 0.0


def _standard_values(totals: RunningTotals, row: CbamFlow, fuel: Fuel | None) -> _StandardValues:
    """National values outrank the regulation's table (annex II B.5), and cfp has China's."""
    entry = _find_in_regulation(row, fuel)
    category = entry["chp_category"] if entry else ""
    if fuel and fuel.carbon and totals.country == CHINA and not _lacks_national_ncv(row, fuel):
        factor = Factor.of(
            fuel.carbon * CO2_PER_CARBON,
            "tCO2/TJ",
            fuel.source,
            f"cbam:national:{fuel.id}",
            basis="carbon",
            derivation=f"{formula_figure(fuel.carbon)} tC/TJ × {CO2_PER_CARBON}",
        )
        bridges = fuel_bridges(row, fuel)
        return _StandardValues(factor=factor, bridges=bridges, category=category, is_national=True)
    if entry is None:
        return _StandardValues(factor=None, bridges=fuel_bridges(row, None))
    return _regulations_values(row, fuel, entry)


def _regulations_values(row: CbamFlow, fuel: Fuel | None, entry: dict[str, str]) -> _StandardValues:
    source = words("law.fuel_source", fuel=entry["fuel"])
    bridges = fuel_bridges(row, None)
    if entry["ncv_gj_per_t"]:
        ncv = UnitBridge.of(float(entry["ncv_gj_per_t"]), "GJ", "t", source, words("labels.ncv"))
        if fuel:
            bridges = fuel_bridges(row, attrs.evolve(fuel, ncv=ncv, ncv_by_mass=None))
        else:
            bridges = (*bridges, ncv)
    key = f"cbam:{entry['fuel']}"
    return _StandardValues(
        factor=Factor.of(float(entry["tco2_per_tj"]), "tCO2/TJ", source, key, basis="carbon"),
        bridges=bridges,
        category=entry["chp_category"],
        is_biomass=entry["biomass"] == "yes",
    )


def _lacks_national_ncv(row: CbamFlow, fuel: Fuel) -> bool:
    """China gives a gas's calorific value by volume only."""
    return bool(fuel.ncv_by_mass and row.unit.is_like("t") and not row.ncv and not row.bridges())


def _find_in_regulation(row: CbamFlow, fuel: Fuel | None) -> dict[str, str] | None:
    """The fuel's row in the table of annex II G."""
    name = name_key(plain_name(row.name))
    for entry in read_table("fuels"):
        is_same_fuel = fuel is not None and fuel.id in entry["library_ids"].split("|")
        if is_same_fuel or name_key(entry["fuel"]) == name:
            return entry
    return None


def _choose_factor(totals: RunningTotals, row: CbamFlow, standard: _StandardValues) -> Factor:
    """An analysis goes first, then the row's own factor, and then the standard value."""
    given = given_factors(totals.ledger, row)
    direct = direct_factor(given)
    if row.carbon_content is not None:
        if direct:
            totals.flag(RULE, "note", "fuels.analysis_first", row, "factor")
        direct = analysed_factor(row, row.carbon_content)
    if direct:
        ratio = _ratio_to_standard(row, direct, standard)
        if ratio is None:
            return direct
        if ratio >= _LEAST_DIRECT_RATIO or row.carbon_content:
            if not _LEAST_USUAL_RATIO <= ratio <= _MOST_USUAL_RATIO:
                totals.flag(RULE, "warning", "fuels.unusual", row, "factor", ratio=percent(ratio))
            return direct
    has_unfit_factor = bool(given or row.factor)
    if standard.factor is None:
        key = "fuels.life_cycle_only" if has_unfit_factor else "fuels.unknown"
        raise words.refusal(key, "factor", name=row.name)
    if has_unfit_factor:
        # A study of a footprint rightly holds such a factor, for its other result.
        level: Level = "note" if totals.study.original and not direct else "warning"
        totals.flag(RULE, level, "fuels.life_cycle", row, "factor")
    if not standard.is_national and totals.country != CHINA:
        totals.flag(RULE, "note", "fuels.national_first", row, "factor")
    if standard.is_national and totals.study.edition == "1.1":
        totals.flag(RULE, "note", "fuels.older_table", row, "factor")
    return standard.factor


def analysed_factor(row: CbamFlow, carbon: Quantity) -> Factor:
    """EF = carbon content × 3.664, for a content by mass, by energy or by volume."""
    if carbon.unit.is_like("%"):
        per = "t"
        tonnes = carbon.to("%") / 100
    elif carbon.unit.is_like("tC/TJ"):
        per = "TJ"
        tonnes = carbon.to("tC/TJ")
    else:
        per = "m3"
        tonnes = carbon.to("kgC/m3") / 1000
    if per != "TJ" and tonnes > 1:
        raise words.refusal("fuels.too_much_carbon", "carbon_content", value=str(carbon))
    return Factor.of(
        tonnes * CO2_PER_CARBON,
        f"tCO2/{per}",
        row.source or words("labels.analysis"),
        f"cbam:carbon:{name_key(row.name)}:{carbon}",
        basis="carbon",
        tier="own",
        derivation=f"{carbon} × {CO2_PER_CARBON}",
    )


def _ratio_to_standard(row: CbamFlow, factor: Factor, standard: _StandardValues) -> float | None:
    """The row's CO2 by this factor over that by the standard value, if both can be worked out."""
    per = factor.quantity.unit.per
    if per is None or standard.factor is None:
        return None
    one_unit = Quantity(1.0, row.unit)
    activity = amount_in_unit(one_unit, per, standard.bridges)
    terajoules = amount_in_unit(one_unit, "TJ", standard.bridges)
    if not activity or not terajoules:
        return None
    return activity * factor.quantity.kg / (terajoules * standard.factor.quantity.kg)
