"""Process emissions, and gases that were measured (Regulation 2025/2547, annex II B.3 and B.6)."""

import enum

import attrs

from cfp.sector import Factor, GasQuantity, Step, gases_of, name_key, percent
from cfp_cbam.inventory.factors import direct_factor, given_factors
from cfp_cbam.inventory.fuels import RULE, analysed_factor
from cfp_cbam.inventory.running_totals import GWPS, Books, Reason, Source
from cfp_cbam.legal_figures import table
from cfp_cbam.tables import Input
from cfp_cbam.texts import vocabulary, words


class Reagent(enum.Enum):
    """The bicarbonate comes first, as its names hold the carbonate's."""

    SODIUM_BICARBONATE = "NaHCO3"
    LIMESTONE = "CaCO3"
    MAGNESITE = "MgCO3"
    SODA_ASH = "Na2CO3"
    BARIUM = "BaCO3"
    LITHIUM = "Li2CO3"
    POTASH = "K2CO3"
    STRONTIUM = "SrCO3"
    SIDERITE = "FeCO3"
    UREA = "urea"
    GYPSUM = "gypsum"


REAGENTS = vocabulary.choice("reagents.reagent", Reagent)
_PFC = vocabulary.term("inputs.pfc")


def enter_reagent(books: Books, row: Input) -> None:
    """A carbonate, urea or gypsum: mass × purity × factor."""
    factor = direct_factor(given_factors(books.ledger, row))
    if factor is None or (row.kind == "material" and row.covers is None):
        guess = REAGENTS.guess(row.name)
        if guess is None:
            raise words.refusal("releases.unknown_carbonate", "name", name=row.name)
        remedy = words("releases.state_use")
        reagent = guess.accept(books.ledger.append, row.at, rule=RULE, remedy=remedy)
        listed = next(one for one in table("materials") if one["material"] == reagent.value)
        source = words("law.regulation", part=listed["source"])
        key = f"cbam:{reagent.value}"
        factor = Factor.of(float(listed["tco2_per_t"]), "tCO2/t", source, key, basis="carbon")
    enter_reaction(books, row, factor, Source.PROCESS)


def stated_release(books: Books, row: Input) -> Factor | None:
    """The CO2 of a material that the row itself says is released on site."""
    if row.carbon_content is not None:
        return analysed_factor(row, row.carbon_content)
    if row.covers == "combustion" or row.stage == "production" or row.cbam_use == "production":
        return direct_factor(given_factors(books.ledger, row))
    return None


def enter_reaction(books: Books, row: Input, factor: Factor, source: Source) -> None:
    shares = (("purity", row.purity or row.concentration), ("oxidation", row.oxidation))
    books.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="process",
        bridges=row.bridges(),
        steps=[
            Step(share, percent(share, 6), label=words(f"labels.{name}"))
            for name, share in shares
            if share is not None
        ],
        measurement=source,
    )


def enter_gas(books: Books, row: Input) -> None:
    """CBAM's own GWPs apply to a gas that is named, whatever factor the row has."""
    gases = gases_of(row.name)
    is_pfc = gases in (("CF4",), ("C2F6",)) or bool(_PFC.find(row.name))
    source = Source.PFC if is_pfc else Source.MEASURED
    is_named = len(gases) == 1 and gases[0] in GWPS and row.amount_in("t") is not None
    if is_named and (gases[0] != "CO2e" or row.factor is None):
        measured = row.source or words("labels.measured")
        unit = f"t{gases[0]}/t"
        factor = Factor.of(1.0, unit, measured, f"gas:{gases[0]}", uncertainty=0.0, tier="own")
    elif gases and not set(gases) & set(GWPS):
        books.leave_out(row, Reason.OTHER_GAS)
        return
    elif given := [f for f in given_factors(books.ledger, row) if f.gas in GWPS]:
        if len(given) > 1 or (given[0].gas == "CO2e" and not isinstance(row.factor, GasQuantity)):
            raise words.refusal("releases.which_gas", "name", name=row.name)
        factor = attrs.evolve(given[0], origin=None)
    elif is_pfc:
        raise words.refusal("releases.which_gas", "name", name=row.name)
    else:
        books.flag("boundary", "note", "releases.not_a_gas", row, "name")
        books.leave_out(row, Reason.OTHER_GAS)
        return
    if factor.gas == "CO2e":
        books.flag("pfc" if is_pfc else RULE, "warning", "releases.in_co2e", row, "name")
    if row.origin == "biogenic":
        books.flag("streams.biomass", "warning", "releases.biogenic", row, "origin")
    enter_reaction(books, row, factor, source)


def flag_stacks(books: Books) -> None:
    """Measurement replaces calculation. Both in one process may be the same CO2 twice."""
    lines = books.ledger.inventory().lines
    calculated = {
        name_key(line.row.process)
        for line in lines
        if line.measurement in (Source.FUEL, Source.ANODE) and line.kg
    }
    for line in lines:
        row = line.row
        if line.measurement != Source.MEASURED or not isinstance(row, Input):
            continue
        if name_key(row.process) in calculated and row.counting != "additional":
            books.flag("streams.once", "warning", "releases.beside_fuel", row, "counting")
