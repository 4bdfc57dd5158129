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
    formula_figure,
    fuel_bridges,
    fuel_of,
    measure,
    name_key,
    percent,
    plain_name,
)
from cfp_cbam.inventory.factors import direct_factor, given_factors, proof_in
from cfp_cbam.inventory.running_totals import Books, Burnt, Source
from cfp_cbam.legal_figures import constant, table
from cfp_cbam.origins import CHINA
from cfp_cbam.tables import Input
from cfp_cbam.texts import vocabulary, words

RULE = "streams.factors"
CO2_PER_CARBON = constant("co2_per_carbon").value

_WASTE_GASES = ("blast_furnace_gas", "converter_gas", "coke_oven_gas")
_USUAL = (0.8, 1.25)
"""A row's own CO2 over the standard value's, beyond which it is more likely a slip."""
_LEAST = 0.5
"""Below this, a factor is for the fuel's supply, or takes biomass as zero."""


class _Category(enum.Enum):
    LIGNITE = "S2"
    HARD_COAL = "S1"
    OIL = "L7"
    GAS = "G10"


@attrs.frozen(kw_only=True)
class _Standard:
    """A fuel's standard values, with the row's own calorific value before them."""

    factor: Factor | None
    bridges: tuple[UnitBridge, ...]
    category: str = ""
    is_biomass: bool = False
    is_national: bool = False


def enter_fuel(books: Books, row: Input) -> None:
    fuel = fuel_of(books.ledger.library, row.name)
    if (fuel and fuel.id in _WASTE_GASES) or vocabulary.term("inputs.waste_gas").find(row.name):
        raise words.refusal("goods.waste_gas", "name", name=row.name)
    standard = _standard(books, row, fuel)
    factor = _factor(books, row, standard)
    per = factor.quantity.unit.per
    if per is None or measure(row.quantity, per, standard.bridges) is None:
        raise words.refusal("fuels.needs_ncv", "ncv", name=row.name, unit=row.unit.text)
    steps = []
    if row.oxidation is not None:
        steps.append(
            Step(row.oxidation, percent(row.oxidation, 6), label=words("labels.oxidation"))
        )
    biomass = _biomass_share(row, standard)
    proof = proof_in(row.verification) or proof_in(row.evidence) if biomass else ""
    if proof:
        text = f"(1 − {percent(biomass, 6)})"
        steps.append(Step(1 - biomass, text, proof, words("labels.biomass")))
    elif biomass:
        books.flag("streams.biomass", "warning", "fuels.unproved", row, "verification")
    books.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="combustion",
        bridges=standard.bridges,
        steps=steps,
        measurement=Source.FUEL,
    )
    gigajoules = measure(row.quantity, "GJ", standard.bridges)
    books.burnt.append(
        Burnt(row=row, gigajoules=gigajoules, category=standard.category, proof=proof)
    )


def guessed_category(books: Books, row: Input) -> str:
    """The class of a fuel that no table has, for the reference efficiencies of cogeneration."""
    guess = vocabulary.choice("inputs.fuel", _Category).guess(row.name)
    if guess is None:
        raise words.refusal("heat.no_reference", row.at.in_column("name"), name=row.name)
    return guess.accept(books.ledger.append, row.at, rule="heat").value


def _biomass_share(row: Input, standard: _Standard) -> float:
    if row.biomass is not None:
        return row.biomass
    return 1.0 if standard.is_biomass or row.origin == "biogenic" else 0.0


def _standard(books: Books, row: Input, fuel: Fuel | None) -> _Standard:
    """National values outrank the regulation's table, and cfp has China's."""
    listed = _listed(row, fuel)
    category = listed["chp_category"] if listed else ""
    if fuel and fuel.carbon and books.country == CHINA and not _lacks_national_ncv(row, fuel):
        factor = Factor.of(
            fuel.carbon * CO2_PER_CARBON,
            "tCO2/TJ",
            fuel.source,
            f"cbam:national:{fuel.id}",
            basis="carbon",
            derivation=f"{formula_figure(fuel.carbon)} tC/TJ × {CO2_PER_CARBON}",
        )
        bridges = fuel_bridges(row, fuel)
        return _Standard(factor=factor, bridges=bridges, category=category, is_national=True)
    if listed is None:
        return _Standard(factor=None, bridges=fuel_bridges(row, None))
    source = words("law.fuel_source", fuel=listed["fuel"])
    bridges = fuel_bridges(row, None)
    if listed["ncv_gj_per_t"]:
        ncv = UnitBridge.of(float(listed["ncv_gj_per_t"]), "GJ", "t", source, words("labels.ncv"))
        if fuel:
            bridges = fuel_bridges(row, attrs.evolve(fuel, ncv=ncv, ncv_by_mass=None))
        else:
            bridges = (*bridges, ncv)
    key = f"cbam:{listed['fuel']}"
    return _Standard(
        factor=Factor.of(float(listed["tco2_per_tj"]), "tCO2/TJ", source, key, basis="carbon"),
        bridges=bridges,
        category=category,
        is_biomass=listed["biomass"] == "yes",
    )


def _lacks_national_ncv(row: Input, fuel: Fuel) -> bool:
    """China gives a gas's calorific value by volume only."""
    return bool(fuel.ncv_by_mass and row.unit.is_like("t") and not row.ncv and not row.bridges())


def _listed(row: Input, fuel: Fuel | None) -> dict[str, str] | None:
    name = name_key(plain_name(row.name))
    for listed in table("fuels"):
        if name_key(listed["fuel"]) == name or (
            fuel and fuel.id in listed["library_ids"].split("|")
        ):
            return listed
    return None


def _factor(books: Books, row: Input, standard: _Standard) -> Factor:
    """An analysis, then the row's own factor, then the standard value."""
    given = given_factors(books.ledger, row)
    own = direct_factor(given)
    if row.carbon_content is not None:
        if own:
            books.flag(RULE, "note", "fuels.analysis_first", row, "factor")
        own = analysed_factor(row, row.carbon_content)
    ratio = _over_standard(row, own, standard) if own else None
    if own and (ratio is None or ratio >= _LEAST or row.carbon_content):
        if ratio is not None and not _USUAL[0] <= ratio <= _USUAL[1]:
            books.flag(RULE, "warning", "fuels.unusual", row, "factor", ratio=percent(ratio))
        return own
    if standard.factor is None:
        key = "fuels.life_cycle_only" if given or row.factor else "fuels.unknown"
        raise words.refusal(key, "factor", name=row.name)
    if given or row.factor:
        # A study of a footprint rightly holds such a factor, for its other answer.
        level: Level = "note" if books.study.original and not own else "warning"
        books.flag(RULE, level, "fuels.life_cycle", row, "factor")
    if not standard.is_national and books.country != CHINA:
        books.flag(RULE, "note", "fuels.national_first", row, "factor")
    if standard.is_national and books.study.edition == "1.1":
        books.flag(RULE, "note", "fuels.older_table", row, "factor")
    return standard.factor


def analysed_factor(row: Input, carbon: Quantity) -> Factor:
    if carbon.unit.is_like("%"):
        per, tonnes = "t", carbon.to("%") / 100
    elif carbon.unit.is_like("tC/TJ"):
        per, tonnes = "TJ", carbon.to("tC/TJ")
    else:
        per, tonnes = "m3", carbon.to("kgC/m3") / 1000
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


def _over_standard(row: Input, own: Factor, standard: _Standard) -> float | None:
    """Per unit of the row, where both can be worked out."""
    each = Quantity(1.0, row.unit)
    per = own.quantity.unit.per
    activity = per and measure(each, per, standard.bridges)
    terajoules = measure(each, "TJ", standard.bridges)
    if standard.factor is None or not activity or not terajoules:
        return None
    return activity * own.quantity.kg / (terajoules * standard.factor.quantity.kg)
