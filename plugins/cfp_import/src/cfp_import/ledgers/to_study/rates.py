"""Amounts per tonne or per piece of product, made into totals for the period."""

import collections
from collections.abc import Sequence

from cfp.extension import parse_quantity
from cfp.sector import StudyError, Unit, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    Line,
    Source,
    Tally,
    Target,
)
from cfp_import.ledgers.recipes.choices import Decisions, Topic
from cfp_import.ledgers.recipes.recipe import Kind, Role
from cfp_import.ledgers.text.cells import exact
from cfp_import.ledgers.text.units import unit_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_PER = {"per_piece": "pcs", "per_tonne": "t", "period": ""}
_INPUTS = (Target.FLOWS, Target.BILLS)
_WIDER = (
    ("names.gross_use", "names.net_use"),
    ("names.alternating", "names.direct"),
    ("names.overall_power", "names.partial_power"),
)
_ROUNDED_RATE = 0.005
_LEAST_INPUT = 0.02
"""Materials that weigh less than this share of the products are hardly a period's totals."""


def piece_mass(tally: Tally) -> float | None:
    """In kg."""
    if tally.weighed and (unit := unit_of(tally.unit)):
        return tally.kilograms / (tally.weighed * unit.scale)
    try:
        return parse_quantity(tally.line.unit_mass).to("kg") if tally.line.unit_mass else None
    except StudyError:
        return None


def _measure(output: Tally, per: Unit) -> float | None:
    """How many of `per` the output is."""
    unit, mass = unit_of(output.unit), piece_mass(output)
    if unit is None or output.is_blank:
        return None
    if unit.is_like(per):
        return output.size / per.scale
    if mass and per.is_like("kg") and unit.is_like("pcs"):
        return output.size * mass / per.scale
    return (
        output.size / mass / per.scale
        if mass and per.is_like("pcs") and unit.is_like("kg")
        else None
    )


def drop_derived(source: Source, decisions: Decisions) -> None:
    """Beside an item's total, its amount per tonne is only worked out from it."""
    totals = {
        name_key(t.name)
        for t in source.counted
        if not t.per and t.target is Target.FLOWS and not t.is_blank
    }
    outputs = [tally for tally in source.counted if tally.target is Target.OUTPUTS]
    flows = [t for t in source.counted if t.target is Target.FLOWS and not t.per and t.size]
    for rate in source.counted:
        if rate.per and (name_key(rate.name) in totals or _gives_one_of(rate, outputs, flows)):
            rate.left_out = Fate.DERIVED
            if name_key(rate.name) not in totals:
                decisions.withdraw(Topic.KIND, "", rate.name)


def _gives_one_of(rate: Tally, outputs: Sequence[Tally], flows: Sequence[Tally]) -> bool:
    """Whether the rate × an output is a total that the table has under another name."""
    unit = unit_of(rate.unit)
    for made in (outputs, *([output] for output in outputs[:10])) if unit and outputs else ():
        size = (_total(rate, made) or 0) * (unit.scale if unit else 1)
        for flow in flows:
            if flow.family == rate.family and abs(flow.size - size) <= _ROUNDED_RATE * size:
                return True
    return False


def drop_narrower(source: Source) -> None:
    """A smelter's indicators give one input twice: gross anodes hold net, and AC power holds DC."""
    for wide, narrow in _WIDER:
        if any(mentions(wide, tally.indicator) for tally in source.counted):
            for tally in source.counted:
                if mentions(narrow, tally.indicator) and not mentions(wide, tally.indicator):
                    tally.left_out = Fate.PART


def settle_basis(sources: Sequence[Source], decisions: Decisions) -> None:
    """A bill of materials does not say whether it is for the period or for one product."""
    outputs = [
        tally for source in sources for tally in source.counted if tally.target is Target.OUTPUTS
    ]
    kilogram = unit_of("kg")
    made = sum(_measure(output, kilogram) or 0 for output in outputs) if kilogram else 0
    flows = [t for source in sources for t in source.counted if t.target in _INPUTS]
    used = sum(
        t.size
        for t in flows
        if t.kind is Kind.MATERIAL and (u := unit_of(t.unit)) and u.is_like("kg") and not t.per
    )
    counted = {name_key(o.name) for o in outputs if (u := unit_of(o.unit)) and u.is_like("pcs")}
    counted -= {""}
    reports, pieces = {output.source for output in outputs}, sum(o.size for o in outputs)
    for source in sources:
        plain = [t for t in source.counted if t.target in _INPUTS and not t.per]
        is_rate = any(tally.lacks_basis for tally in plain)
        is_apart = outputs and not source.dated and source not in reports
        is_recipe = mentions("titles.bill", source.table.description) or any(
            t.product for t in plain
        )
        is_slight = any(t.kind is Kind.MATERIAL for t in plain) and (
            used < _LEAST_INPUT * made or (not made and used < _LEAST_INPUT * pieces and used < 50)
        )
        label = source.table.label
        if plain and (
            is_rate
            or (is_apart and (is_recipe or is_slight))
            or decisions.given(Topic.BASIS, label, "")
        ):
            problem = words.problem("asking.basis", source.table.at)
            if all(t.lacks_basis and name_key(t.product) in counted for t in plain):
                value = decisions.decide(
                    Topic.BASIS, label, "", "per_piece", words("reasons.parent")
                )
            else:
                value = decisions.ask(Topic.BASIS, label, "", problem, blocking=True)
            for tally in plain:
                if tally.lacks_basis or not is_rate:
                    tally.per = _PER.get(value, "")


def multiply_rates(tallies: list[Tally], decisions: Decisions) -> None:
    """With no output in the files, rates alone make a study of one unit of product."""
    rates = [tally for tally in tallies if tally.per and not tally.is_blank]
    outputs = [tally for tally in tallies if tally.target is Target.OUTPUTS]
    if rates and not outputs and len(rates) == sum(not tally.is_blank for tally in tallies):
        first, products = rates[0], dict.fromkeys(tally.product for tally in rates)
        outputs = [
            Tally(
                first.source,
                Line(),
                name,
                first.per,
                Role.PRODUCED,
                amount=1,
                target=Target.OUTPUTS,
                process=first.process,
            )
            for name in products
        ]
        tallies += outputs
        decisions.notice("per_unit", first.source.table.at, unit=first.per)
    by_name, by_process = collections.defaultdict(list), collections.defaultdict(list)
    for output in outputs:
        by_name[name_key(output.name)].append(output)
        by_process[output.process].append(output)
    for tally in rates:
        product = name_key(tally.product)
        own = by_name[product] if product else by_process[tally.process]
        total = _total(tally, own)
        rate = f"{exact(tally.amount)} {tally.unit}/{tally.per}"
        if total is None:
            key = "asking.rate" if tally.cells == 1 else "asking.rates"
            problem = words.problem(key, tally.at, name=tally.name, rate=rate, per=tally.per)
            decisions.gap(problem)
            tally.notes.append(problem.message)
            tally.lacks_amount = True
            continue
        if len({name_key(output.name) for output in own}) > 1:
            names = first_few(output.name for output in own)
            decisions.doubt("rate_of_all", tally.source.table.at, names=names)
        per = unit_of(tally.per)
        made = sum(_measure(output, per) or 0 for output in own if per)
        mean = f"{exact(total / made if made else 0)} {tally.unit}/{tally.per}"
        tally.notes.append(words("rows.rate", rate=mean, made=f"{exact(made)} {tally.per}"))
        tally.source.reservations.append(words("proof.rates"))
        tally.amount = total


def _total(rate: Tally, outputs: Sequence[Tally]) -> float | None:
    per = unit_of(rate.per)
    sizes = [size for output in outputs if per and (size := _measure(output, per)) is not None]
    if not sizes or len(sizes) < len(outputs):
        return None
    if len(rate.months) > 1 and rate.cells > 1:
        # Monthly rates do not add up. Each is weighted by its month's output.
        if rate.cells != len(rate.months) or not all(
            o.cells > 1 and o.months.keys() <= rate.months.keys() for o in outputs
        ):
            return None
        return sum(
            rate.months[month] * size * part / output.amount
            for output, size in zip(outputs, sizes, strict=True)
            for month, part in output.months.items()
        )
    return rate.amount * sum(sizes) if rate.cells == 1 or not rate.source.by_day else None
