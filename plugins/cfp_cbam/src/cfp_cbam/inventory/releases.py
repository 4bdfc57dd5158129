"""Process emissions, and gases that were measured (Regulation 2025/2547, annex II B.3 and B.6)."""

import enum
from collections.abc import Sequence

import attrs

from cfp.sector import Factor, GasQuantity, Step, gases_of, name_key, percent
from cfp_cbam.inventory.factors import direct_factor, given_factors
from cfp_cbam.inventory.fuels import RULE, analysed_factor
from cfp_cbam.inventory.running_totals import GWPS, EmissionSource, Reason, RunningTotals
from cfp_cbam.legal_figures import read_table
from cfp_cbam.tables import CbamFlow
from cfp_cbam.texts import vocabulary, words


class Reagent(enum.Enum):
    """The process materials of annex II G and B.9.

    The bicarbonate comes first, as its names hold the carbonate's.
    """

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


def enter_reagent(totals: RunningTotals, row: CbamFlow) -> None:
    """A carbonate, urea or gypsum: mass × purity × factor."""
    factor = direct_factor(given_factors(totals.ledger, row))
    if factor is None or (row.kind == "material" and row.covers is None):
        guess = REAGENTS.guess(row.name)
        if guess is None:
            raise words.refusal("releases.unknown_carbonate", "name", name=row.name)
        remedy = words("releases.state_use")
        reagent = guess.accept(totals.ledger.append, row.at, rule=RULE, remedy=remedy)
        factor = _standard_factor(reagent)
    enter_reaction(totals, row, factor, EmissionSource.PROCESS)


def _standard_factor(reagent: Reagent) -> Factor:
    entry = next(entry for entry in read_table("materials") if entry["material"] == reagent.value)
    source = words("law.regulation", part=entry["source"])
    key = f"cbam:{reagent.value}"
    return Factor.of(float(entry["tco2_per_t"]), "tCO2/t", source, key, basis="carbon")


def stated_release(totals: RunningTotals, row: CbamFlow) -> Factor | None:
    """The CO2 of a material that the row itself says is released on site."""
    if row.carbon_content is not None:
        return analysed_factor(row, row.carbon_content)
    if row.covers == "combustion" or row.stage == "production" or row.cbam_use == "production":
        return direct_factor(given_factors(totals.ledger, row))
    return None


def enter_reaction(
    totals: RunningTotals, row: CbamFlow, factor: Factor, source: EmissionSource
) -> None:
    """Enter mass × purity × conversion factor × emission factor."""
    steps = []
    purity = row.purity or row.concentration
    if purity is not None:
        steps.append(Step(purity, percent(purity, digits=6), label=words("labels.purity")))
    if row.oxidation is not None:
        text = percent(row.oxidation, digits=6)
        steps.append(Step(row.oxidation, text, label=words("labels.oxidation")))
    totals.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="process",
        bridges=row.bridges(),
        steps=steps,
        measurement=source,
    )


def enter_gas(totals: RunningTotals, row: CbamFlow) -> None:
    """Enter a gas that was measured, or leave it out if it is none that CBAM counts."""
    gases = gases_of(row.name)
    if gases and not any(gas in GWPS for gas in gases):
        totals.leave_out(row, Reason.OTHER_GAS)
        return
    is_pfc = gases in (("CF4",), ("C2F6",)) or bool(_PFC.find(row.name))
    factor = _factor_of_named_gas(row, gases) or _given_gas_factor(totals, row)
    if factor is None:
        if is_pfc:
            raise words.refusal("releases.which_gas", "name", name=row.name)
        totals.flag("boundary", "note", "releases.not_a_gas", row, "name")
        totals.leave_out(row, Reason.OTHER_GAS)
        return
    if factor.gas == "CO2e":
        rule = "pfc" if is_pfc else RULE
        totals.flag(rule, "warning", "releases.in_co2e", row, "name")
    if row.origin == "biogenic":
        totals.flag("streams.biomass", "warning", "releases.biogenic", row, "origin")
    source = EmissionSource.PFC if is_pfc else EmissionSource.MEASURED
    enter_reaction(totals, row, factor, source)


def _factor_of_named_gas(row: CbamFlow, gases: Sequence[str]) -> Factor | None:
    """CBAM's own GWP applies to a mass of one named gas, whatever factor the row has."""
    if len(gases) != 1 or row.amount_in("t") is None:
        return None
    [gas] = gases
    if gas == "CO2e" and row.factor is not None:
        return None
    source = row.source or words("labels.measured")
    return Factor.of(1.0, f"t{gas}/t", source, f"gas:{gas}", uncertainty=0.0, tier="own")


def _given_gas_factor(totals: RunningTotals, row: CbamFlow) -> Factor | None:
    """The row's factor for a gas that CBAM counts. Refuses one that does not tell the gas."""
    factors = [factor for factor in given_factors(totals.ledger, row) if factor.gas in GWPS]
    if not factors:
        return None
    is_typed = isinstance(row.factor, GasQuantity)
    if len(factors) > 1 or (factors[0].gas == "CO2e" and not is_typed):
        raise words.refusal("releases.which_gas", "name", name=row.name)
    return attrs.evolve(factors[0], origin=None)


def flag_stacks(totals: RunningTotals) -> None:
    """Measurement replaces calculation. Both in one process may be the same CO2 twice."""
    lines = totals.ledger.inventory().lines
    calculated = {
        name_key(line.row.process)
        for line in lines
        if line.measurement in (EmissionSource.FUEL, EmissionSource.ANODE) and line.kg
    }
    for line in lines:
        row = line.row
        if line.measurement != EmissionSource.MEASURED or not isinstance(row, CbamFlow):
            continue
        if name_key(row.process) in calculated and row.counting != "additional":
            totals.flag("streams.once", "warning", "releases.beside_fuel", row, "counting")
