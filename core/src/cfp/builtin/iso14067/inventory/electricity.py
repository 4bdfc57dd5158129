"""Electricity, by how it is supplied (ISO 14067 6.4.9.4)."""

import unicodedata
from collections.abc import Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Level
from cfp.base.vocabulary import Term, vocabulary
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flow_rows import is_user, stage_of
from cfp.builtin.iso14067.inventory.missing_factor import no_factor
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.factor import Factor
from cfp.units.conversion import amount_in_unit
from cfp.units.quantity import Quantity

GRID = "cn-grid"
_WIRES = "cn-transmission"

_CLEANER = vocabulary.term("power.cleaner")
_GAS_FIRED = vocabulary.term("power.gas_fired")
_OWN = vocabulary.term("power.own")
_BOUGHT = vocabulary.term("power.bought")
_NO_EVIDENCE = vocabulary.term("power.no_evidence")
_NOT_YET = vocabulary.term("power.evidence_to_follow")
_RETIRED = vocabulary.term("power.retired")
_SOLD = vocabulary.term("power.attributes_sold")
_BARE_YES = vocabulary.term("power.bare_yes")
_FOSSIL_KG_PER_KWH = 0.2
"""No fuel gives power for less, and no wind, sun or water needs more."""
_GRID_DIGITS = 4


def enter_electricity(ledger: CoreLedger, row: Flow, given: Sequence[Factor]) -> None:
    """Enter a row of power. `given` are the factors that the user gave it, if any."""
    given = _with_coverage(ledger, given)
    if row.supply in ("own", "direct"):
        _enter_own(ledger, row, given)
    elif row.supply == "contract" or (given and is_cleaner_source(given[0])):
        _enter_contract(ledger, row, given)
    elif given and _is_named_cleaner(ledger, row, given):
        _add_claim(ledger, row, given)
        if not has_evidence(row):
            ledger.flag("electricity.contract", "warning", "energy.named_claim", row, "evidence")
    elif given:
        _add_lines(ledger, row, given)
        entry = ledger.library.entry(str(given[0].name))
        if entry and entry.id.startswith(_WIRES):
            is_alone = ledger.names.power_factors == 1
            level: Level = "warning" if is_alone else "note"
            ledger.flag("factor.scope", level, "coverage.wires", row, "factor")
    else:
        _add_lines(ledger, row, _grid_factors(ledger, row))
        if row.supply is None and _names_source(_CLEANER, row.name):
            ledger.flag("electricity.own", "warning", "energy.named_green", row, "supply")
        elif row.supply is None and _names_source(_OWN, row.name):
            ledger.flag("electricity.own", "warning", "energy.named_own", row, "supply")


def _names_source(source: Term, name: str) -> bool:
    hint = source.find(name)
    return hint is not None and not is_user(name[hint.end :])


def has_evidence(row: Flow) -> bool:
    """Whether `evidence` names an instrument that the plant holds. 无 and "to follow" do not."""
    written = unicodedata.normalize("NFKC", row.evidence or "").strip()
    text = name_key(written)
    if _NO_EVIDENCE.whole(written) or _SOLD.find(text):
        return False
    return bool(_RETIRED.find(text)) or not _NOT_YET.find(text)


def is_cleaner_source(factor: Factor) -> bool:
    """Whether it is a published factor for one source of power that is cleaner than the grid."""
    if factor.provenance not in ("library", "pack") or kg_per_kwh([factor]) is None:
        return False
    return bool(_CLEANER.find(str(factor.name)) or _GAS_FIRED.find(str(factor.name)))


def kg_per_kwh(factors: Sequence[Factor]) -> float | None:
    """The CO2 and CO2e of factors that are per unit of energy."""
    total = 0.0
    for factor in factors:
        per = factor.quantity.unit.per
        size = per and amount_in_unit(Quantity(1.0, per), "kWh")
        if not size:
            return None
        if factor.gas in ("CO2", "CO2e"):
            total += factor.quantity.kg / size
    return total


def is_fuel_free(factors: Sequence[Factor]) -> bool:
    """Whether power with these factors cannot have come from a fossil fuel."""
    size = kg_per_kwh(factors)
    return size is not None and size < _FOSSIL_KG_PER_KWH


def _enter_own(ledger: CoreLedger, row: Flow, given: Sequence[Factor]) -> None:
    if not given:
        raise no_factor("energy.own_needs_factor", "factor", name=row.name)
    _add_lines(ledger, row, given)
    is_cleaner = _is_below_grid(ledger, given)
    if row.supply == "direct" and not has_evidence(row):
        ledger.flag("electricity.contract", "warning", "energy.direct", row, "evidence")
    elif is_cleaner and _SOLD.find(name_key(f"{row.evidence} {row.note}")):
        ledger.flag("electricity.contract", "warning", "energy.sold", row, "supply")
    elif is_cleaner and row.supply == "own" and _BOUGHT.find(row.name):
        ledger.flag("electricity.contract", "warning", "energy.own_but_bought", row, "supply")


def _enter_contract(ledger: CoreLedger, row: Flow, given: Sequence[Factor]) -> None:
    if given and has_evidence(row):
        _add_claim(ledger, row, given)
        if _BARE_YES.whole(name_key(row.evidence or "")):
            ledger.flag("electricity.contract", "warning", "energy.bare_yes", row, "evidence")
    elif given and not row.unit.is_like("kWh"):
        _add_lines(ledger, row, given)
        ledger.flag("electricity.contract", "warning", "energy.named_claim", row, "evidence")
    elif given:
        # A claim without evidence is counted as power from the grid.
        _add_lines(ledger, row, _grid_factors(ledger, row, dated=False))
        ledger.flag("electricity.contract", "warning", "energy.no_evidence", row, "evidence")
    else:
        _add_lines(ledger, row, _grid_factors(ledger, row))
        ledger.flag("electricity.contract", "warning", "energy.no_contract", row, "factor")


def _add_claim(ledger: CoreLedger, row: Flow, given: Sequence[Factor]) -> None:
    """Count the power at its source's factor, and show it at the grid's beside the total."""
    _add_lines(ledger, row, given, contract=True)
    _add_lines(ledger, row, _grid_factors(ledger, row, dated=False), aside="grid_mix")


def _is_named_cleaner(ledger: CoreLedger, row: Flow, given: Sequence[Factor]) -> bool:
    if given[0].provenance == "library" or not row.unit.is_like("kWh"):
        return False
    named = _CLEANER.find(f"{row.name} {given[0].name} {row.evidence or ''}")
    return bool(named) and _is_below_grid(ledger, given)


def _is_below_grid(ledger: CoreLedger, factors: Sequence[Factor]) -> bool:
    lowest = min(kg_per_kwh([factor]) or 0.0 for factor in ledger.library.entries[GRID].factors)
    size = kg_per_kwh(factors)
    return size is not None and size < lowest


def _with_coverage(ledger: CoreLedger, factors: Sequence[Factor]) -> Sequence[Factor]:
    """The user's figure is for generation alone if it says so, or is CO2 alone, or is a grid's."""
    if not factors or factors[0].provenance in ("library", "pack", "supplier"):
        return factors
    stated = {factor.covers for factor in factors}
    only_co2 = all(factor.gas == "CO2" for factor in factors)
    if stated <= {"generation", "combustion"} or (
        stated == {None} and (only_co2 or _is_a_grids_generation(ledger, factors))
    ):
        return [attrs.evolve(factor, covers="generation", life_cycle=False) for factor in factors]
    return factors


def _is_a_grids_generation(ledger: CoreLedger, factors: Sequence[Factor]) -> bool:
    size = round(kg_per_kwh(factors) or 0.0, _GRID_DIGITS + 2)
    # A rounder figure could agree with one of a hundred published ones by chance.
    return round(size, _GRID_DIGITS - 1) != size and any(
        factor.quantity.value == size
        for entry in ledger.library.entries.values()
        if entry.group == "generation"
        for factor in entry.factors
    )


def _grid_factors(ledger: CoreLedger, row: Flow, *, dated: bool = True) -> tuple[Factor, ...]:
    """A row that has a factor needs no period: the latest year then stands in."""
    if dated or ledger.study.settings.period:
        return ledger.factors(GRID, row, row.name)
    return (max(ledger.library.entries[GRID].factors, key=lambda factor: factor.year or 0),)


def _add_lines(
    ledger: CoreLedger,
    row: Flow,
    factors: Sequence[Factor],
    *,
    contract: bool = False,
    aside: str = "",
) -> None:
    if not aside and any(factor.covers == "generation" for factor in factors):
        ledger.flag("factor.scope", "warning", "coverage.generation", row, "factor")
    ledger.add(
        row,
        row.name,
        row.quantity,
        factors,
        category="electricity",
        stage=stage_of(row),
        origin=row.origin or "fossil",
        contract=contract,
        aside=aside,
    )
