"""Biogenic carbon is −1 when taken up and +1 when released (ISO 14067 6.5.2)."""

import collections
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Level
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.core_ledger import CoreLedger
from cfp.builtin.iso14067.inventory.multipliers import step
from cfp.builtin.iso14067.inventory.uptake import HeldUptake, is_uptake
from cfp.builtin.iso14067.settlement.settled_values import Settlement
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.balance import Balance, BalanceItem, BalanceKind
from cfp.model.checklist import Assessment
from cfp.model.inventory import Line
from cfp.model.library_entries import CO2_PER_CARBON
from cfp.model.stages import after_gate
from cfp.model.tables.outputs import Output
from cfp.units.conversion import apply

_RULE = "biogenic.balance"
_TOLERANCE = 0.1
"""Carbon contents and calorific values are known no better."""
_CO2_PER_KG = {"CO2": 1.0, "CO2e": 1.0, "CH4": 44 / 16}
"""The CO2 that holds as much carbon as a kg of each gas, by their molar masses."""
_MOST_CARBON = 0.9
"""The share of carbon in charcoal, than which no product of biomass has more."""
_CARBON_OF_WASTE = 0.5
_WITHOUT_BIOMASS = ("polyester", "nylon", "plastics", "inert")


def balance_biogenic(ledger: CoreLedger, settlement: Settlement) -> None:
    """Add the uptake of what cfp's formulas release, and check any that the study holds."""
    lines = ledger.lines
    biogenic = [line for line in lines if line.origin == "biogenic" and not line.aside]
    uptakes = [line for line in biogenic if is_uptake(line) and line.kg]
    releases = [line for line in biogenic if not is_uptake(line) and line.kg > 0]
    carbon = [line for line in releases if line.factor.gas == "CO2"]
    held = HeldUptake(ledger, settlement, uptakes, releases)
    unpaid = [line for line in carbon if held.leaves_unpaid(line)]
    doubtful = _removal_without_origin(lines, unpaid)
    if doubtful is not None:
        key = "biogenic.no_origin"
        ledger.flag(_RULE, "warning", key, doubtful.row, "origin", name=doubtful.name)
        return
    matched = set(map(id, unpaid))
    if matched:
        lines[:] = list(_with_uptakes(lines, matched))
    if uptakes:
        others = [line for line in releases if id(line) not in matched]
        for item in _compare_uptake(ledger, uptakes, others, held):
            ledger.append(item)
        return
    for line in carbon:
        if id(line) not in matched:
            key = "biogenic.no_uptake"
            ledger.append(words.finding(_RULE, "warning", key, line.row.at, name=line.name))
    if carbon:
        added = _kg_co2([line for line in carbon if id(line) in matched])
        table = _carbon_balance(taken=added, released=_kg_co2(carbon), held=0.0)
        basis = words("biogenic.added", tonnes=added / 1000)
        ledger.append(Assessment.of(_RULE, basis, table))
    else:
        ledger.append(Assessment(_RULE, "not_applicable", words("biogenic.none")))


def _removal_without_origin(lines: Sequence[Line], released: Sequence[Line]) -> Line | None:
    """A removal of no stated origin, where such removals are enough for what is released."""
    if not released:
        return None
    removals = [line for line in lines if line.category == "removal" and _has_no_origin(line)]
    if removals and _kg_co2(removals) >= _kg_co2(released) * (1 - _TOLERANCE):
        return removals[0]
    return None


def _has_no_origin(line: Line) -> bool:
    stated = line.factor.origin, getattr(line.row, "origin", None)
    return line.origin == "fossil" and stated == (None, None)


def _with_uptakes(lines: Sequence[Line], matched: set[int]) -> Iterator[Line]:
    """The lines, with an equal uptake after each release whose id is in `matched`."""
    for line in lines:
        yield line
        if id(line) in matched:
            yield attrs.evolve(
                line,
                category="removal",
                detail=words("biogenic.uptake"),
                steps=(*line.steps, step("uptake", -1.0, "(−1)")),
                matching_uptake=True,
            )


def _kg_co2(lines: Sequence[Line]) -> float:
    """The kg of CO2 that hold as much carbon as these lines."""
    return sum(abs(line.kg) * _CO2_PER_KG.get(line.factor.gas, 0.0) for line in lines)


def _compare_uptake(
    ledger: CoreLedger, uptakes: list[Line], releases: list[Line], purchases: HeldUptake
) -> Iterator[Finding | Assessment]:
    """Uptake may be that of the carbon released, or of that and the carbon held at the gate."""
    largest = max(uptakes, key=lambda line: abs(line.kg))
    taken = _kg_co2(uptakes)
    before_gate = _kg_co2([line for line in releases if not after_gate(line.stage)])
    burnt = _kg_co2([line for line in releases if line.factor.gas == "CO2"]) + purchases.spent
    held, unstated = _carbon_leaving(ledger)
    figures = {"taken": taken / 1000, "released": before_gate / 1000, "held": held / 1000}

    def finding(level: Level, key: str) -> Finding:
        at = largest.row.at
        return words.finding(
            _RULE, level, key, at, name=largest.name, burnt=burnt / 1000, **figures
        )

    # Packaging that is burnt after the gate was held at the gate, though no output lists it.
    most = max(before_gate + held + _in_waste(ledger), _kg_co2(releases))
    overpaid = [line for line in uptakes if purchases.exceeds_its_fuel(line, _TOLERANCE)]
    if taken > (most + unstated) * (1 + _TOLERANCE):
        yield finding("error", "biogenic.too_much")
    elif overpaid:
        fuel = overpaid[0]
        yield words.finding(_RULE, "error", "biogenic.beyond_fuel", fuel.row.at, name=fuel.name)
    elif taken < burnt * (1 - _TOLERANCE) or purchases.leaves_a_fuel_short(_TOLERANCE):
        yield finding("warning", "biogenic.too_little")
    elif (
        max(before_gate, burnt) * (1 + _TOLERANCE) < taken < (before_gate + held) * (1 - _TOLERANCE)
    ):
        # Suppliers' factors credit some materials and not others, which is no slip.
        is_entered = any(line.category == "removal" for line in uptakes)
        level: Level = "warning" if is_entered else "note"
        yield finding(level, "biogenic.between")
    if unstated and taken > most * (1 + _TOLERANCE) and not overpaid:
        yield Assessment(_RULE, "not_checked", words("biogenic.unstated", **figures))
    else:
        # The carbon held at the gate is credited only where the study enters its uptake.
        readings = (
            _carbon_balance(taken=taken, released=before_gate, held=held),
            _carbon_balance(taken=taken, released=before_gate, held=0.0),
            _carbon_balance(taken=taken, released=_kg_co2(releases), held=0.0),
        )
        closest = min(readings, key=lambda balance: balance.gap)
        yield Assessment.of(_RULE, words("biogenic.compared", **figures), closest)


def _carbon_balance(*, taken: float, released: float, held: float) -> Balance:
    """From kg of CO2, for the plant as a whole."""
    outputs = {"emitted": released, "held": held}
    return Balance(
        kind=BalanceKind.CARBON,
        process="",
        inputs=(BalanceItem(words("balances.uptake"), taken / 1000),),
        outputs=tuple(
            BalanceItem(words(f"balances.{key}"), kg / 1000) for key, kg in outputs.items() if kg
        ),
    )


def _carbon_leaving(ledger: CoreLedger) -> tuple[float, float]:
    """The kg of CO2 in what leaves the plant: as stated, and the most that the rest could hold."""
    used: dict[str, float] = collections.defaultdict(float)
    for link in ledger.links:
        if not link.credit and not after_gate(link.stage):
            used[link.product] += apply(link.amount.value, link.steps)
    held = 0.0
    unstated = 0.0
    for output in ledger.study.rows(Output):
        leaving = max(0.0, 1 - used[output.product] / output.amount)
        kg = output.amount_in("kg")
        if not leaving or output.biogenic_carbon == 0 or (kg is None and output.unit.is_like("MJ")):
            continue
        if kg is None:
            unstated = float("inf")
        elif output.biogenic_carbon is None:
            unstated += kg * leaving * _MOST_CARBON * CO2_PER_CARBON
        else:
            held += kg * leaving * output.biogenic_carbon * CO2_PER_CARBON
    return held, unstated


def _in_waste(ledger: CoreLedger) -> float:
    """The most kg of CO2 that solid waste may carry off unburnt. It is like its products."""
    contents: dict[str, float] = {}
    for output in ledger.study.rows(Output):
        share = _CARBON_OF_WASTE if output.biogenic_carbon is None else output.biogenic_carbon
        process = name_key(output.process)
        contents[process] = max(contents.get(process, 0.0), share)
    carbon = 0.0
    for row in filter(_may_carry_carbon, ledger.study.rows(Flow)):
        share = contents.get(name_key(row.process), 0.0)
        if row.waste_type:
            share = _CARBON_OF_WASTE
        carbon += (row.amount_in("kg") or 0.0) * share
    return CO2_PER_CARBON * carbon


def _may_carry_carbon(row: Flow) -> bool:
    return (
        row.kind == "waste"
        and row.treatment != "incineration"
        and row.waste_type not in _WITHOUT_BIOMASS
        and not after_gate(row.stage)
    )
