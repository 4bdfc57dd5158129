"""Solid waste that is recycled, burnt or landfilled, by the IPCC's defaults."""

import contextlib
import math
from collections.abc import Sequence

import attrs

from cfp.base.figures import formula_figure
from cfp.base.problems import StudyError
from cfp.base.text import joined
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.direct import zero_factor
from cfp.builtin.iso14067.inventory.flow_rows import plain_name, stage_of
from cfp.builtin.iso14067.inventory.missing_factor import no_factor
from cfp.builtin.iso14067.tables.choices import WASTE_TREATMENT, WASTE_TYPE
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor
from cfp.model.library import Library
from cfp.model.library_entries import CO2_PER_CARBON, Parameter
from cfp.units.conversion import UnitBridge

LANDFILL_COLUMNS = ("methane_recovery", "oxidising_cover")
_METHANE_PER_CARBON = 16 / 12
_SYNTHETIC_FIBRES = ("polyester", "nylon")


def enter_waste(ledger: CoreLedger, row: Flow, bridges: Sequence[UnitBridge]) -> None:
    """Enter a row of waste that has no factor, by its treatment and what it is made of."""
    treatment = row.treatment or ""
    if treatment in ("recycling", "incineration"):
        ledger.flag_unused(row, LANDFILL_COLUMNS)
    waste = waste_type_of(row)
    if treatment == "recycling":
        factors = [zero_factor(row, words("waste.cut_off"))]
    elif waste is None:
        choices = [WASTE_TYPE.label(name) for name in WASTE_TYPE.names]
        raise no_factor("waste.needs_type", "waste_type", choices=choices)
    elif treatment == "incineration":
        factors = _incineration(ledger.library, row, waste)
    else:
        factors = _landfill(ledger.library, row, waste, treatment)
    if treatment != "recycling" and row.waste_type is None:
        made_of = WASTE_TYPE.label(waste or "")
        ledger.flag("name.kind", "note", "kinds.waste_type", row, "waste_type", made_of=made_of)
    ledger.add(
        row,
        row.name,
        row.quantity,
        [attrs.evolve(factor, origin=row.origin or factor.origin) for factor in factors],
        category="waste",
        stage=stage_of(row),
        bridges=bridges,
        detail=WASTE_TREATMENT.label(treatment),
    )


def has_default(row: Flow) -> bool:
    """Whether a row of waste says enough for its emissions to be worked out without a factor."""
    if row.treatment in (None, "contractor"):
        return False
    return row.treatment == "recycling" or waste_type_of(row) is not None


def waste_type_of(row: Flow) -> str | None:
    """What a waste is made of, by its cell or else by its name."""
    with contextlib.suppress(StudyError):
        return row.waste_type or WASTE_TYPE.parse(plain_name(row.name))
    return None


def _incineration(library: Library, row: Flow, waste: str) -> list[Factor]:
    """CO2 from the waste's carbon, and default CH4 and N2O (IPCC 2006, vol. 5, ch. 5)."""
    if waste == "inert":
        return [zero_factor(row, words("waste.inert"))]
    parameters = library.parameters
    like = "plastics" if waste in _SYNTHETIC_FIBRES else waste
    terms = {
        "dm": parameters[f"dry.{like}"],
        "CF": parameters[f"carbon.{waste}"],
        "OF": parameters["incineration.oxidation"],
    }
    fossil = 0.0
    if waste != "wood":
        fossil = parameters[f"fossil.{like}"].value
    factors = []
    for origin, share, text in (
        ("fossil", fossil, f"{formula_figure(fossil)} (FCF)"),
        ("biogenic", 1 - fossil, f"(1 − {formula_figure(fossil)})"),
    ):
        if share:
            times = share * CO2_PER_CARBON
            factors.append(_product_of(terms, times, f"44/12 × {text}", "CO2", origin, waste))
    mostly = "fossil" if fossil > 0.5 else "biogenic"
    for gas in ("CH4", "N2O"):
        grams = parameters[f"incineration.{gas.lower()}_g_per_t"]
        key = f"incineration:{gas}"
        factors.append(Factor.of(grams.value, f"g{gas}/t", grams.source, key, origin=mostly))
    return factors


def _landfill(library: Library, row: Flow, waste: str, site: str) -> list[Factor]:
    """The methane that escapes, and as CO2 the rest of the carbon that decays."""
    parameters = library.parameters
    if f"doc.{waste}" not in parameters:
        return [zero_factor(row, words("waste.not_degradable"))]
    decaying = {"DOC": parameters[f"doc.{waste}"], "DOCf": parameters[f"docf.{waste}"]}
    forming = {"MCF": parameters[f"mcf.{site}"], "F": parameters["landfill.methane_fraction"]}
    recovered = row.methane_recovery or 0.0
    cover = "oxidising_cover" if row.oxidising_cover else "no_cover"
    oxidised = parameters[f"landfill.{cover}"]
    escaping = (1 - recovered) * (1 - oxidised.value)
    escaping_shown = f"(1 − {formula_figure(recovered)}) × (1 − {formula_figure(oxidised.value)})"
    methane = _product_of(
        decaying | forming,
        escaping * _METHANE_PER_CARBON,
        f"16/12 × {escaping_shown}",
        "CH4",
        "biogenic",
        waste,
    )
    left = 1 - math.prod(term.value for term in forming.values()) * escaping
    left_shown = f"(1 − {_formula_of(forming)} × {escaping_shown}) × 44/12"
    dioxide = _product_of(
        decaying, left * CO2_PER_CARBON, left_shown, "CO2", "biogenic", f"landfill:{waste}"
    )
    return [methane, attrs.evolve(dioxide, source=methane.source)]


def _product_of(
    terms: dict[str, Parameter], rest: float, rest_shown: str, gas: str, origin: str, waste: str
) -> Factor:
    """The product of `terms`, each by its symbol in the IPCC's equations, and of `rest`."""
    return Factor.of(
        math.prod((term.value for term in terms.values()), start=rest),
        f"kg{gas}/kg",
        joined(*dict.fromkeys(term.source for term in terms.values()), between="; "),
        f"waste:{waste}:{gas}",
        origin=origin,
        derivation=f"{_formula_of(terms)} × {rest_shown}",
    )


def _formula_of(terms: dict[str, Parameter]) -> str:
    return " × ".join(f"{formula_figure(term.value)} ({symbol})" for symbol, term in terms.items())
