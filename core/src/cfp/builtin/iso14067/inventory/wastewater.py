"""Methane and N2O from wastewater (IPCC 2019 Refinement, vol. 5, ch. 6)."""

from cfp.base.figures import formula_figure
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.tables.treatment import Wastewater, cubic_metres
from cfp.model.factor import Factor
from cfp.model.inventory import Line
from cfp.model.library_entries import Parameter
from cfp.units.conversion import Step
from cfp.units.quantity import Quantity

_N2O_PER_NITROGEN = 44 / 28
_ROUNDING = 1e-9
_N2O_PARAMETER = {
    "aerobic": "n2o.aerobic",
    "domestic_aerobic": "n2o.aerobic",
    "anaerobic": "n2o.anaerobic",
    "shallow_lagoon": "n2o.anaerobic",
    "deep_lagoon": "n2o.anaerobic",
    "discharge": "n2o.effluent",
    "discharge_river": "n2o.effluent",
    "discharge_lake": "n2o.effluent",
}


def enter_wastewater(ledger: CoreLedger, row: Wastewater) -> None:
    """Enter a row's methane, and its N2O if it states its nitrogen."""
    volume = cubic_metres(row)
    _enter_methane(ledger, row, volume)
    if row.nitrogen is not None:
        _enter_nitrous_oxide(ledger, row, row.nitrogen, volume)


def _enter_methane(ledger: CoreLedger, row: Wastewater, volume: float) -> None:
    cod_in = row.cod_in.to("kg/m3")
    cod_out = row.cod_out.to("kg/m3")
    if cod_out > cod_in:
        raise words.refusal("waste.cod_rises", "cod_out")
    removed = volume * (cod_in - cod_out)
    factor = _methane_factor(ledger, row)
    text = f"({formula_figure(cod_in)} − {formula_figure(cod_out)}) kg/m3"
    steps = [step("cod_removed", cod_in - cod_out, text)]
    # Sludge and recovery are shown as shares, so that the line stays one product of terms.
    if row.sludge_cod is not None:
        steps += _deduction(row.sludge_cod.to("kg"), removed, "sludge_cod")
        removed -= row.sludge_cod.to("kg")
    if row.recovered is not None:
        steps += _deduction(row.recovered.to("kg"), removed * factor.quantity.value, "recovered")
    ledger.append(_line(row, Quantity.of(volume, "m3"), tuple(steps), factor))


def _deduction(part: float, whole: float, column: str) -> list[Step]:
    if part > whole * (1 + _ROUNDING):
        raise words.refusal("waste.more_than_there_is", column, part=part, whole=max(whole, 0.0))
    if not part:
        return []
    text = f"(1 − {formula_figure(part)} kg / {formula_figure(whole)} kg)"
    return [step(column, max(0.0, 1 - part / whole), text)]


def _methane_factor(ledger: CoreLedger, row: Wastewater) -> Factor:
    capacity = ledger.library.parameters["bo_cod"]
    source: Phrase = capacity.source
    if row.mcf is not None:
        mcf = row.mcf
    elif row.treatment is not None:
        default = ledger.library.parameters[f"mcf.{row.treatment}"]
        mcf = default.value
        source = joined(source, default.source, between="; ")
    else:
        raise words.refusal("waste.needs_mcf", "treatment")
    derivation = f"{formula_figure(capacity.value)} × {formula_figure(mcf)} (MCF)"
    key = f"wastewater:CH4:{mcf}"
    return Factor.of(capacity.value * mcf, "kgCH4/kg", source, key, derivation=derivation)


def _enter_nitrous_oxide(
    ledger: CoreLedger, row: Wastewater, nitrogen: Quantity, volume: float
) -> None:
    if row.n2o_factor is not None:
        rate = Parameter(row.n2o_factor, row.source or words("fuels.measured"))
    elif row.treatment in _N2O_PARAMETER:
        rate = ledger.library.parameters[_N2O_PARAMETER[row.treatment]]
    else:
        raise words.refusal("waste.nitrogen_needs_treatment", "treatment")
    if nitrogen.unit.is_like("kg"):
        amount = Quantity.of(nitrogen.to("kg"), "kg")
        steps: tuple[Step, ...] = ()
    else:
        amount = Quantity.of(volume, "m3")
        kg_per_m3 = nitrogen.to("kg/m3")
        steps = (step("nitrogen", kg_per_m3, f"{formula_figure(kg_per_m3)} kg/m3"),)
    factor = Factor.of(
        rate.value * _N2O_PER_NITROGEN,
        "kgN2O/kg",
        rate.source,
        f"wastewater:N2O:{rate.value}",
        derivation=f"{formula_figure(rate.value)} × 44/28",
    )
    ledger.append(_line(row, amount, steps, factor))


def _line(row: Wastewater, amount: Quantity, steps: tuple[Step, ...], factor: Factor) -> Line:
    return Line(
        row=row,
        name=words("waste.wastewater"),
        stage="production",
        category="process",
        amount=amount,
        steps=steps,
        factor=factor,
        origin="biogenic",
    )
