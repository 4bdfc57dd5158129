"""Biogenic carbon is −1 when taken up and +1 when released (ISO 14067 6.5.2)."""

import collections
from collections.abc import Iterator, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Finding, Level
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.ledger import Ledger, entries_of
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
_MOST_CARBON = 0.9
"""The share of carbon in charcoal, than which no product of biomass has more."""
_CARBON_OF_WASTE = 0.5
_WITHOUT_BIOMASS = ("polyester", "nylon", "plastics", "inert")


def balance_biogenic(ledger: Ledger, settlement: Settlement) -> None:
    """Add the uptake of what cfp's formulas release, and check any that the study holds."""
    lines = entries_of(ledger)[0]
    biogenic = [line for line in lines if line.origin == "biogenic" and not line.aside]
    uptakes = [line for line in biogenic if is_uptake(line) and line.kg]
    releases = [line for line in biogenic if not is_uptake(line) and line.kg > 0]
    carbon = [line for line in releases if line.factor.gas == "CO2"]
    held = HeldUptake(ledger, settlement, uptakes, releases)
    unpaid = [line for line in carbon if held.leaves_unpaid(line)]
    if doubtful := _may_be_uptake(lines, unpaid):
        key, at = "biogenic.no_origin", doubtful.row.at.in_column("origin")
        ledger.append(words.finding(_RULE, "warning", key, at, name=doubtful.name))
        return
    matched = set(map(id, unpaid))
    if matched:
        lines[:] = [one for line in lines for one in _with_uptake(line, id(line) in matched)]
    if uptakes:
        others = [line for line in releases if id(line) not in matched]
        for item in _compare(ledger, uptakes, others, held):
            ledger.append(item)
        return
    for line in carbon:
        if id(line) not in matched:
            key = "biogenic.no_uptake"
            ledger.append(words.finding(_RULE, "warning", key, line.row.at, name=line.name))
    if carbon:
        added = _co2([line for line in carbon if id(line) in matched])
        table = _table(taken=added, released=_co2(carbon), held=0.0)
        basis = words("biogenic.added", tonnes=added / 1000)
        ledger.append(Assessment.of(_RULE, basis, table))
    else:
        ledger.append(Assessment(_RULE, "not_applicable", words("biogenic.none")))


def _may_be_uptake(lines: Sequence[Line], released: Sequence[Line]) -> Line | None:
    """A removal of no stated origin, where such removals are enough for what is released."""
    removals = [
        line
        for line in (lines if released else ())
        if line.category == "removal" and line.origin == "fossil" and line.factor.origin is None
        if getattr(line.row, "origin", None) is None
    ]
    return removals[0] if removals and _co2(removals) >= _co2(released) * (1 - _TOLERANCE) else None


def _with_uptake(line: Line, matched: bool) -> tuple[Line, ...]:
    if not matched:
        return (line,)
    uptake = attrs.evolve(
        line,
        category="removal",
        detail=words("biogenic.uptake"),
        steps=(*line.steps, step("uptake", -1.0, "(−1)")),
        matching_uptake=True,
    )
    return line, uptake


def _co2(lines: Sequence[Line]) -> float:
    """The kg of CO2 that hold as much carbon as these lines."""
    return sum(abs(line.kg) * _CO2_PER_KG.get(line.factor.gas, 0.0) for line in lines)


def _compare(
    ledger: Ledger, uptakes: list[Line], releases: list[Line], purchases: HeldUptake
) -> Iterator[Finding | Assessment]:
    """Uptake may be that of the carbon released, or of that and the carbon held at the gate."""
    largest = max(uptakes, key=lambda line: abs(line.kg))
    taken = _co2(uptakes)
    before = _co2([line for line in releases if not after_gate(line.stage)])
    burnt = _co2([line for line in releases if line.factor.gas == "CO2"]) + purchases.spent
    held, unstated = _held(ledger)
    figures = {"taken": taken / 1000, "released": before / 1000, "held": held / 1000}

    def finding(level: Level, key: str) -> Finding:
        at, name = largest.row.at, largest.name
        return words.finding(_RULE, level, key, at, name=name, burnt=burnt / 1000, **figures)

    # Packaging that is burnt after the gate was held at the gate, though no output lists it.
    most = max(before + held + _in_waste(ledger), _co2(releases))
    overpaid = [line for line in uptakes if purchases.exceeds_its_fuel(line, _TOLERANCE)]
    if taken > (most + unstated) * (1 + _TOLERANCE):
        yield finding("error", "biogenic.too_much")
    elif overpaid:
        fuel = overpaid[0]
        yield words.finding(_RULE, "error", "biogenic.beyond_fuel", fuel.row.at, name=fuel.name)
    elif taken < burnt * (1 - _TOLERANCE) or purchases.leaves_a_fuel_short(_TOLERANCE):
        yield finding("warning", "biogenic.too_little")
    elif max(before, burnt) * (1 + _TOLERANCE) < taken < (before + held) * (1 - _TOLERANCE):
        # Suppliers' factors credit some materials and not others, which is no slip.
        entered = any(line.category == "removal" for line in uptakes)
        yield finding("warning" if entered else "note", "biogenic.between")
    if unstated and taken > most * (1 + _TOLERANCE) and not overpaid:
        yield Assessment(_RULE, "not_checked", words("biogenic.unstated", **figures))
    else:
        # The carbon held at the gate is credited only where the study enters its uptake.
        tables = (
            _table(taken=taken, released=before, held=held),
            _table(taken=taken, released=before, held=0.0),
            _table(taken=taken, released=_co2(releases), held=0.0),
        )
        table = min(tables, key=lambda one: one.gap)
        yield Assessment.of(_RULE, words("biogenic.compared", **figures), table)


def _table(*, taken: float, released: float, held: float) -> Balance:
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


def _held(ledger: Ledger) -> tuple[float, float]:
    """The kg of CO2 in what leaves the plant: as stated, and the most that the rest could hold."""
    used: dict[str, float] = collections.defaultdict(float)
    for link in entries_of(ledger)[1]:
        if not link.credit and not after_gate(link.stage):
            used[link.product] += apply(link.amount.value, link.steps)
    held = unstated = 0.0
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


def _in_waste(ledger: Ledger) -> float:
    """The most kg of CO2 that solid waste may carry off unburnt. It is like its products."""
    contents: dict[str, float] = {}
    for output in ledger.study.rows(Output):
        share = _CARBON_OF_WASTE if output.biogenic_carbon is None else output.biogenic_carbon
        process = name_key(output.process)
        contents[process] = max(contents.get(process, 0.0), share)
    return CO2_PER_CARBON * sum(
        (row.amount_in("kg") or 0.0)
        * (_CARBON_OF_WASTE if row.waste_type else contents.get(name_key(row.process), 0.0))
        for row in ledger.study.rows(Flow)
        if row.kind == "waste"
        and row.treatment != "incineration"
        and row.waste_type not in _WITHOUT_BIOMASS
        and not after_gate(row.stage)
    )
