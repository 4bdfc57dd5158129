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
    formula_figure,
    heat_bridges,
    measure,
    name_key,
    percent,
)
from cfp_cbam.inventory.factors import direct_factor, given_factors, proof_in
from cfp_cbam.inventory.running_totals import RELEASED, Books, Source, tonnes_of
from cfp_cbam.legal_figures import constant
from cfp_cbam.output_roles import own_source
from cfp_cbam.tables import Cells, Input, Product
from cfp_cbam.texts import words

RULE = "heat"
GJ_PER_TJ = 1000

_MOST_LOST = 0.25
"""Of the heat made. cfp's own limit: no network loses more, so a larger gap has left the site."""
_ROUNDING = 1e-9


def net_bridges(books: Books, row: Input) -> tuple[UnitBridge, ...]:
    """The row's conversions, with the heat in a tonne counted from a return at 90 °C."""
    bridges = heat_bridges(books.ledger, row)
    if len(bridges) == len(row.bridges()):
        return bridges
    cold = books.ledger.library.parameters["water.enthalpy_20C"].value
    returned = constant("return_kj_per_kg")
    sent = bridges[-1].value * 1000 + cold
    if sent <= returned.value:
        raise words.refusal("heat.too_cool", "temperature", name=row.name)
    source = words("heat.net_source", sent=f"{sent:.2f}", returned=f"{returned.value:.2f}")
    net = attrs.evolve(bridges[-1], value=(sent - returned.value) / 1000, source=source)
    return (*bridges[:-1], net)


def enter_bought_heat(books: Books, row: Input) -> None:
    factor = None
    if proof_in(row.verification) and (figure := row.see or row.factor):
        if isinstance(figure, GasQuantity):
            source = words("precursors.verified_source", report=row.verification)
            key = f"cbam:heat:{figure}"
            factor = Factor(quantity=figure, source=source, key=key, basis="primary", tier="own")
        else:
            factor = direct_factor(given_factors(books.ledger, row))
    if factor is None:
        factor = _standard_factor()
        is_claimed = row.see or (row.factor and books.study.original is None)
        level: Level = "warning" if is_claimed else "note"
        books.flag(RULE, level, "heat.standard", row, "see", value=factor.quantity.value)
    bridges = net_bridges(books, row)
    per = factor.quantity.unit.per
    if per is None or measure(row.quantity, per, bridges) is None:
        raise words.refusal("heat.needs_energy", "unit", name=row.name)
    books.ledger.add(
        row,
        row.name,
        row.quantity,
        [factor],
        category="heat",
        bridges=bridges,
        measurement=Source.HEAT_IN,
    )


def _standard_factor() -> Factor:
    standard = constant("bought_heat_tco2_per_tj")
    return Factor.of(standard.value, "tCO2/TJ", words("heat.standard_source"), "cbam:heat")


def amount_of(books: Books, row: Input, made: Product) -> float:
    """How much of the plant's own heat or fuel a row takes, in the unit of that output."""
    amount = measure(row.quantity, made.unit, made.bridges())
    if amount is None:
        amount = measure(row.quantity, made.unit, (*net_bridges(books, row), *made.bridges()))
    if amount is None:
        raise words.refusal("heat.needs_energy", row.at.in_column("unit"), name=row.name)
    return amount


def net_amount(books: Books, made: Product, users: Sequence[Input]) -> float:
    """What a process made, less what it used of that itself."""
    own = [row for row in users if name_key(row.process) == name_key(made.process) and row.sign > 0]
    return made.amount - math.fsum(amount_of(books, row, made) for row in own)


def users_of(books: Books, flows: Sequence[Input], made: Product) -> list[Input]:
    return [
        row for row in flows if own_source(books.study, row) is books.study.output(made.product)
    ]


def gigajoules_made(books: Books, made: Product, users: Sequence[Input]) -> float:
    """Net. Steam by the tonne takes the state that its users give."""
    net = Quantity(net_amount(books, made, users), made.unit)
    for bridges in (made.bridges(), *(net_bridges(books, row) for row in users)):
        if (gigajoules := measure(net, "GJ", bridges)) is not None:
            return gigajoules
    raise words.refusal("heat.needs_energy", made.at.in_column("unit"), name=made.product)


def loss_step(books: Books, made: Product, users: Sequence[Input]) -> Step:
    """What turns a user's metered heat into its share of all that was made.

    `users` are the rows as they were typed. What nobody takes was lost, and falls on the users.
    """
    process = name_key(made.process)
    others = [row for row in users if name_key(row.process) != process and row.sign > 0]
    sold = [row for row in users if name_key(row.process) == process and row.sign < 0]
    used = math.fsum(amount_of(books, row, made) for row in others)
    exported = math.fsum(amount_of(books, row, made) for row in sold)
    if made.heat_exported is not None:
        stated = measure(made.heat_exported, made.unit, made.bridges())
        if stated is None and made.heat_exported.value:
            raise words.refusal("heat.export_unit", "heat_exported", unit=made.unit.text)
        exported = stated or 0.0
    net = net_amount(books, made, users)
    gap = net - used - exported
    if gap < -_ROUNDING * made.amount:
        raise words.refusal("heat.more_than_made", "amount", name=made.product)
    if used and gap > _ROUNDING * made.amount:
        is_stated = bool(sold) or made.heat_exported is not None
        values = {"name": made.product, "share": percent(gap / net)}
        if gap / net > _MOST_LOST and not is_stated:
            exported = gap
            books.flag(RULE, "warning", "heat.taken_as_exported", made, "heat_exported", **values)
        else:
            books.flag(RULE, "note", "heat.taken_as_lost", made, "heat_exported", **values)
    delivered = used + exported if used else made.amount
    text = f"{formula_figure(made.amount)}/{formula_figure(delivered)}"
    return Step(made.amount / delivered, text, label=words("labels.losses"))


def link_to(books: Books, row: Input, made: Product, *steps: Step) -> None:
    amount = Quantity(amount_of(books, row, made), made.unit)
    kept = tuple(step for step in steps if step.value != 1)
    books.ledger.append(
        Link(row=row, product=made.product, stage="production", amount=amount, steps=kept)
    )


def enter_recovered(books: Books, made: Product, gigajoules: float, lines: Sequence[Line]) -> None:
    """Heat that leaves a production process takes its fuels' factor / 0.90 with it."""
    process = name_key(made.process)
    own = [line for line in lines if name_key(line.row.process) == process]
    if any(name_key(line.row.product or "") == name_key(made.product) for line in own):
        return  # The rows that name it are its own.
    shared = [line for line in own if line.row.product is None]
    burnt = [one for one in books.burnt if name_key(one.row.process) == process]
    is_electric = any(name_key(row.process) == process for row in books.study.rows(Cells))
    if is_electric or not burnt:
        books.flag(RULE, "note", "heat.from_electric", made, name=made.product)
        return
    factor = _standard_factor()
    if all(one.gigajoules for one in burnt):
        released = math.fsum(
            tonnes_of(line) for line in own if line.measurement in (Source.FUEL, Source.PROCESS)
        )
        mix = released / math.fsum(one.gigajoules or 0 for one in burnt) * GJ_PER_TJ
        efficiency = constant("boiler_efficiency").value
        derivation = f"{formula_figure(mix)} tCO2/TJ / {efficiency}"
        source = words("heat.mix_source")
        key = f"cbam:heat:{process}"
        factor = Factor.of(mix / efficiency, "tCO2/TJ", source, key, derivation=derivation)
    attributed = math.fsum(
        tonnes_of(line)
        for line in shared
        if line.measurement in (*RELEASED, Source.HEAT_IN, Source.HEAT_OUT)
    )
    leaving = gigajoules / GJ_PER_TJ * factor.quantity.value
    steps = []
    if leaving > attributed:
        # Attributed emissions are never below zero (equation 55).
        text = f"{formula_figure(attributed)} t/{formula_figure(leaving)} t"
        steps.append(Step(attributed / leaving, text, label=words("labels.floor")))
        books.flag(RULE, "warning", "heat.floor", made, "amount", name=made.product)
    amount = Quantity.of(gigajoules, "GJ")
    row = Input(
        at=made.at, process=made.process, kind="heat", name=made.product,
        amount=amount.value, unit=amount.unit, source=made.source,
    )  # fmt: skip
    for owner, sign in ((None, [Step(-1.0, "−1")]), (made.product, [])):
        books.ledger.add(
            attrs.evolve(row, product=owner),
            made.product,
            amount,
            [factor],
            category="heat",
            steps=[*sign, *steps],
            detail=words("labels.heat_out"),
            measurement=Source.HEAT_OUT,
        )
