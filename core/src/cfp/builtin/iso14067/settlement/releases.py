"""What a fuel or carbonate would release by calculation, where a stack measures it instead."""

import collections
import contextlib
import math
from collections.abc import Collection, Iterable, Mapping

from cfp.base.frozen import frozen
from cfp.base.problems import StudyError
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.flows import bridges_of, enter_decomposing
from cfp.builtin.iso14067.inventory.fuels import enter_burning, fuel_of
from cfp.builtin.iso14067.settlement.held_gases import lines_of
from cfp.builtin.iso14067.settlement.settled_values import RELEASING
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.inventory import Line
from cfp.units.gases import CO2E


@frozen
class Release:
    """What one fuel or carbonate gives to a measured stack, by calculation."""

    kg_by_origin: Mapping[str, float]
    """Of the gas that the stack measures. For a stack in CO2e, of CO2."""
    unmeasured: Mapping[str, float]
    """For each gas that the stack replaces, the share of the row's lines that still counts."""
    doubt: str = ""
    """The key of the words for what could not be told."""


def release_of(ledger: CoreLedger, row: Flow, measured: Collection[str]) -> Release:
    """The release of a row into a stack that measures these gases."""
    is_all = CO2E in measured
    if is_all:
        gases = {"CO2"}
        replaced = dict.fromkeys(("CO2", "CH4", "N2O"), 0.0)
    else:
        gases = set(measured)
        replaced = dict.fromkeys(gases, 0.0)
    lines = [line for line in lines_of(ledger, row) if line.category in RELEASING]
    lumped = [line for line in lines if line.factor.gas == CO2E and line.kg > 0]
    kg = _by_origin(line for line in lines if line.factor.gas in gases)
    doubt = ""
    if "CO2" in gases and (lumped or not kg):
        by_formula = _by_formula(ledger, row)
        if lumped:
            kg, replaced[CO2E], doubt = _out_of_lump(lumped, kg, by_formula)
        else:
            kg = by_formula
    if not kg and row.amount:
        doubt = "settling.no_release"
    if is_all and "biogenic" in kg:
        del kg["biogenic"]
        doubt = "settling.biomass_in_co2e"
    return Release(kg, replaced, doubt)


def _by_formula(ledger: CoreLedger, row: Flow) -> dict[str, float]:
    """The CO2 of the row as if it had no factor and were no link."""
    scratch = ledger.scratch()
    with contextlib.suppress(StudyError):
        bridges = bridges_of(scratch, row)
        if row.kind == "fuel":
            enter_burning(scratch, row, fuel_of(ledger.library, row.name), bridges)
        else:
            enter_decomposing(scratch, row, bridges)
    return _by_origin(line for line in scratch.lines if line.factor.gas == "CO2")


def _out_of_lump(
    lumped: list[Line], stated: dict[str, float], by_formula: dict[str, float]
) -> tuple[dict[str, float], float, str]:
    """For a factor in CO2e: the CO2, the share of that factor which stays, and any doubt."""
    fossil = by_formula.get("fossil", 0.0)
    is_biomass = bool(by_formula) and not fossil
    is_of_biomass = any(line.origin == "biogenic" for line in lumped)
    if is_biomass and not is_of_biomass:
        # Its factor is for its supply chain and other gases, and holds none of its own carbon.
        return stated or by_formula, 1.0, ""
    whole = math.fsum(line.kg for line in lumped)
    burning = math.fsum(line.kg for line in lumped if line.factor.covers == "combustion")
    stated_kg = math.fsum(stated.values())
    calculated = math.fsum(by_formula.values())
    doubt = ""
    if burning == whole:
        inside = whole
    elif calculated:
        inside = min(whole, max(burning, calculated - stated_kg))
    elif stated:
        inside = burning
    else:
        inside = whole
        doubt = "settling.supply_lost"
    kg = dict(stated)
    for origin, part in _by_origin(lumped).items():
        kg[origin] = kg.get(origin, 0.0) + part * inside / whole
    return kg, 1 - inside / whole, doubt


def _by_origin(lines: Iterable[Line]) -> dict[str, float]:
    kg: dict[str, float] = collections.defaultdict(float)
    for line in lines:
        if line.kg > 0:
            kg[line.origin] += line.kg
    return dict(kg)
