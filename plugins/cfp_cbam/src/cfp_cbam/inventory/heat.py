"""Heat that is bought, made on site or recovered (annexes II C and III A.2.2)."""

import math
from collections.abc import Sequence

import attrs

from cfp.sector import (
    Factor,
    GasQuantity,
    Level,
    Line,
    Link,
    Quantity,
    Step,
    UnitBridge,
    amount_in_unit,
    formula_figure,
    heat_bridges,
    name_key,
    percent,
)
from cfp_cbam.inventory.factors import direct_factor, given_factors, proof_in
from cfp_cbam.inventory.running_totals import (
    RELEASED,
    BurntFuel,
    EmissionSource,
    RunningTotals,
    tonnes_of,
)
from cfp_cbam.legal_figures import constant
from cfp_cbam.output_roles import own_source
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamPotline
from cfp_cbam.texts import words

RULE = "heat"

_GJ_PER_TJ = 1000
# cfp's own limit: no network loses more of the heat made, so a larger gap has left the site.
_MOST_LOST = 0.25
_ROUNDING = 1e-9
_ATTRIBUTED = (*RELEASED, EmissionSource.HEAT_IN, EmissionSource.HEAT_OUT)


def _net_bridges(totals: RunningTotals, row: CbamFlow) -> tuple[UnitBridge, ...]:
    """The row's conversions, with the heat in a tonne counted from a return at 90 °C."""
    bridges = heat_bridges(totals.ledger, row)
    if len(bridges) == len(row.bridges()):
        return bridges
    # The core has added one: the GJ in a tonne, counted from water at 20 °C.
    *others, from_cold = bridges
    cold = totals.ledger.library.parameters["water.enthalpy_20C"].value
    sent = from_cold.value * 1000 + cold
    returned = constant("return_kj_per_kg").value
    if sent <= returned:
        raise words.refusal("heat.too_cool", "temperature", name=row.name)
    source = words("heat.net_source", sent=f"{sent:.2f}", returned=f"{returned:.2f}")
    return (*others, attrs.evolve(from_cold, value=(sent - returned) / 1000, source=source))


def enter_bought_heat(totals: RunningTotals, row: CbamFlow) -> None:
    """Bought heat takes its supplier's verified factor, or else the standard one."""
    factor = _verified_factor(totals, row)
    if factor is None:
        factor = _standard_factor()
        is_claimed = row.see or (row.factor and totals.study.original is None)
        level: Level = "warning" if is_claimed else "note"
        totals.flag(RULE, level, "heat.standard", row, "see", value=factor.quantity.value)
    bridges = _net_bridges(totals, row)
    per = factor.quantity.unit.per
    if per is None or amount_in_unit(row.quantity, per, bridges) is None:
        raise words.refusal("heat.needs_energy", "unit", name=row.name)
    totals.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="heat",
        bridges=bridges,
        measurement=EmissionSource.HEAT_IN,
    )


def _verified_factor(totals: RunningTotals, row: CbamFlow) -> Factor | None:
    figure = row.see or row.factor
    if not figure or not proof_in(row.verification):
        return None
    if not isinstance(figure, GasQuantity):
        return direct_factor(given_factors(totals.ledger, row))
    source = words("precursors.verified_source", report=row.verification)
    key = f"cbam:heat:{figure}"
    return Factor(quantity=figure, source=source, key=key, basis="primary", tier="own")


def _standard_factor() -> Factor:
    """That of natural gas over a boiler efficiency of 0.90, as the guidance recommends."""
    standard = constant("bought_heat_tco2_per_tj")
    return Factor.of(standard.value, "tCO2/TJ", words("heat.standard_source"), "cbam:heat")


def _amount_taken(totals: RunningTotals, row: CbamFlow, made: CbamOutput) -> float:
    """How much of the plant's own heat or fuel a row takes, in the unit of that output."""
    amount = amount_in_unit(row.quantity, made.unit, made.bridges())
    if amount is None:
        amount = amount_in_unit(
            row.quantity, made.unit, (*_net_bridges(totals, row), *made.bridges())
        )
    if amount is None:
        raise words.refusal("heat.needs_energy", row.at.in_column("unit"), name=row.name)
    return amount


def _net_amount(totals: RunningTotals, made: CbamOutput, users: Sequence[CbamFlow]) -> float:
    """What a process made, less what it used of that itself."""
    process = name_key(made.process)
    own_use = [row for row in users if name_key(row.process) == process and row.sign > 0]
    return made.amount - math.fsum(_amount_taken(totals, row, made) for row in own_use)


def users_of(totals: RunningTotals, made: CbamOutput) -> list[CbamFlow]:
    """The rows of flows that use an output, as they were typed."""
    study = totals.study
    output = study.output(made.product)
    return [row for row in study.rows(CbamFlow) if own_source(study, row) is output]


def gigajoules_made(totals: RunningTotals, made: CbamOutput) -> float:
    """The net energy of an output. Steam by the tonne takes the state that its users give."""
    users = users_of(totals, made)
    net = Quantity(_net_amount(totals, made, users), made.unit)
    for bridges in (made.bridges(), *(_net_bridges(totals, row) for row in users)):
        gigajoules = amount_in_unit(net, "GJ", bridges)
        if gigajoules is not None:
            return gigajoules
    raise words.refusal("heat.needs_energy", made.at.in_column("unit"), name=made.product)


def loss_step(totals: RunningTotals, made: CbamOutput, users: Sequence[CbamFlow]) -> Step:
    """What turns a user's metered heat into its share of all that was made.

    What nobody takes was lost, and falls on the users.
    """
    process = name_key(made.process)
    others = [row for row in users if name_key(row.process) != process and row.sign > 0]
    sold = [row for row in users if name_key(row.process) == process and row.sign < 0]
    used = math.fsum(_amount_taken(totals, row, made) for row in others)
    exported = math.fsum(_amount_taken(totals, row, made) for row in sold)
    if made.heat_exported is not None:
        exported = _stated_export(made, made.heat_exported)
    net = _net_amount(totals, made, users)
    gap = net - used - exported
    if gap < -_ROUNDING * made.amount:
        raise words.refusal("heat.more_than_made", "amount", name=made.product)
    if used and gap > _ROUNDING * made.amount:
        is_stated = bool(sold) or made.heat_exported is not None
        level: Level = "note"
        key = "heat.taken_as_lost"
        if gap / net > _MOST_LOST and not is_stated:
            exported = gap
            level = "warning"
            key = "heat.taken_as_exported"
        share = percent(gap / net)
        totals.flag(RULE, level, key, made, "heat_exported", name=made.product, share=share)
    delivered = used + exported if used else made.amount
    text = f"{formula_figure(made.amount)}/{formula_figure(delivered)}"
    return Step(made.amount / delivered, text, label=words("labels.losses"))


def _stated_export(made: CbamOutput, export: Quantity) -> float:
    amount = amount_in_unit(export, made.unit, made.bridges())
    if amount is None and export.value:
        raise words.refusal("heat.export_unit", "heat_exported", unit=made.unit.text)
    return amount or 0.0


def link_to(totals: RunningTotals, row: CbamFlow, made: CbamOutput, *steps: Step) -> None:
    """Enter a row's use of the plant's own heat or fuel. A step of 1 is not shown."""
    link = Link(
        row=row,
        product=made.product,
        stage="production",
        amount=Quantity(_amount_taken(totals, row, made), made.unit),
        steps=tuple(step for step in steps if step.value != 1),
    )
    totals.ledger.append(link)


def enter_recovered(totals: RunningTotals, made: CbamOutput) -> None:
    """Heat that leaves a production process takes its fuels' factor / 0.90 with it."""
    gigajoules = gigajoules_made(totals, made)
    process = name_key(made.process)
    lines = [
        line for line in totals.ledger.inventory().lines if name_key(line.row.process) == process
    ]
    if any(name_key(line.row.product or "") == name_key(made.product) for line in lines):
        return  # The rows that name it are its own.
    fuels = totals.fuels_of(made.process)
    is_electric = any(name_key(row.process) == process for row in totals.study.rows(CbamPotline))
    if is_electric or not fuels:
        totals.flag(RULE, "note", "heat.from_electric", made, name=made.product)
        return
    factor = _recovered_heat_factor(process, fuels, lines)
    attributed = math.fsum(
        tonnes_of(line)
        for line in lines
        if line.row.product is None and line.measurement in _ATTRIBUTED
    )
    leaving = gigajoules / _GJ_PER_TJ * factor.quantity.value
    steps = []
    if leaving > attributed:
        # Attributed emissions are never below zero (equation 55).
        text = f"{formula_figure(attributed)} t/{formula_figure(leaving)} t"
        steps.append(Step(attributed / leaving, text, label=words("labels.floor")))
        totals.flag(RULE, "warning", "heat.floor", made, "amount", name=made.product)
    # The same emissions are taken from the process's shared rows, and given to the heat.
    heat = Quantity.of(gigajoules, "GJ")
    _add_heat_out(totals, made, heat, factor, owner=None, steps=[Step(-1.0, "−1"), *steps])
    _add_heat_out(totals, made, heat, factor, owner=made.product, steps=steps)


def _recovered_heat_factor(
    process: str, fuels: Sequence[BurntFuel], lines: Sequence[Line]
) -> Factor:
    """EFmix / 0.90, where EFmix = (fuel + flue-gas-cleaning CO2) / fuel energy."""
    if not all(fuel.gigajoules for fuel in fuels):
        return _standard_factor()
    released = math.fsum(
        tonnes_of(line)
        for line in lines
        if line.measurement in (EmissionSource.FUEL, EmissionSource.PROCESS)
    )
    mix = released / math.fsum(fuel.gigajoules or 0 for fuel in fuels) * _GJ_PER_TJ
    efficiency = constant("boiler_efficiency").value
    return Factor.of(
        mix / efficiency,
        "tCO2/TJ",
        words("heat.mix_source"),
        key=f"cbam:heat:{process}",
        derivation=f"{formula_figure(mix)} tCO2/TJ / {efficiency}",
    )


def _add_heat_out(
    totals: RunningTotals,
    made: CbamOutput,
    heat: Quantity,
    factor: Factor,
    *,
    owner: str | None,
    steps: Sequence[Step],
) -> None:
    row = CbamFlow(
        at=made.at,
        process=made.process,
        product=owner,
        kind="heat",
        name=made.product,
        amount=heat.value,
        unit=heat.unit,
        source=made.source,
    )
    totals.ledger.add(
        row,
        made.product,
        heat,
        [factor],
        category="heat",
        steps=steps,
        detail=words("labels.heat_out"),
        measurement=EmissionSource.HEAT_OUT,
    )
