"""Amounts per tonne or per piece of product, made into totals for the period."""

import collections
from collections.abc import Sequence

from cfp.extension import parse_quantity
from cfp.sector import StudyError, first_few, name_key
from cfp_import.ledgers.interpreter.tallies import (
    Fate,
    LedgerLine,
    SourceTable,
    Tally,
    TargetTable,
    counted_in,
)
from cfp_import.ledgers.recipes.choices import Topic
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.roles import ColumnRole
from cfp_import.ledgers.text.cells import format_number
from cfp_import.ledgers.text.units import unit_of
from cfp_import.ledgers.text.vocabulary import mentions
from cfp_import.translations import words

_WIDER = (
    ("names.gross_use", "names.net_use"),
    ("names.alternating", "names.direct"),
    ("names.overall_power", "names.partial_power"),
)
"""Pairs of terms. An indicator with the first holds the one with the second."""
_ROUNDED_RATE = 0.005
_MOST_OUTPUTS_TRIED = 10


def piece_mass(tally: Tally) -> float | None:
    """The mass of one piece in kg, from the lines' weights or else from their column of it."""
    unit = unit_of(tally.unit)
    if tally.weighed and unit:
        return tally.kilograms / (tally.weighed * unit.scale)
    if not tally.line.unit_mass:
        return None
    try:
        return parse_quantity(tally.line.unit_mass).to("kg")
    except StudyError:
        return None


def output_in(wanted_unit: str, output: Tally) -> float | None:
    """Convert an output, through the mass of a piece if need be. None where that cannot be done."""
    wanted = unit_of(wanted_unit)
    unit = unit_of(output.unit)
    if wanted is None or unit is None or output.is_blank:
        return None
    if unit.is_like(wanted):
        return output.size / wanted.scale
    mass = piece_mass(output)
    if mass and wanted.is_like("kg") and unit.is_like("pcs"):
        return output.size * mass / wanted.scale
    if mass and wanted.is_like("pcs") and unit.is_like("kg"):
        return output.size / mass / wanted.scale
    return None


def drop_derived(source: SourceTable, decisions: Decisions) -> None:
    """Beside an item's total, its amount per tonne is only worked out from it."""
    outputs = counted_in([source], TargetTable.OUTPUTS)
    totals = [tally for tally in counted_in([source], TargetTable.FLOWS) if not tally.per]
    with_total = {tally.key for tally in totals if not tally.is_blank}
    for rate in source.counted:
        if not rate.per:
            continue
        if rate.key in with_total:
            rate.left_out = Fate.DERIVED
        elif _gives_one_of(totals, rate, outputs):
            rate.left_out = Fate.DERIVED
            decisions.withdraw(Topic.KIND, "", rate.name)


def _gives_one_of(totals: Sequence[Tally], rate: Tally, outputs: Sequence[Tally]) -> bool:
    """Whether the rate × an output is a total that the table has under another name."""
    unit = unit_of(rate.unit)
    if unit is None or not outputs:
        return False
    sizes = [total.size for total in totals if total.size and total.family == rate.family]
    each_alone = [[output] for output in outputs[:_MOST_OUTPUTS_TRIED]]
    for products in (outputs, *each_alone):
        expected = (_total_for(products, rate) or 0) * unit.scale
        if any(abs(size - expected) <= _ROUNDED_RATE * expected for size in sizes):
            return True
    return False


def drop_narrower(source: SourceTable) -> None:
    """A smelter's indicators give one input twice: gross anodes hold net, and AC power holds DC."""
    for wide, narrow in _WIDER:
        if not any(mentions(wide, tally.indicator) for tally in source.counted):
            continue
        for tally in source.counted:
            if mentions(narrow, tally.indicator) and not mentions(wide, tally.indicator):
                tally.left_out = Fate.PART


def multiply_rates(tallies: list[Tally], decisions: Decisions) -> None:
    """Make each rate a total. With no output in the files, add one unit of product to `tallies`."""
    rates = [tally for tally in tallies if tally.per and not tally.is_blank]
    outputs = [tally for tally in tallies if tally.target is TargetTable.OUTPUTS]
    are_all_rates = len(rates) == sum(not tally.is_blank for tally in tallies)
    if rates and are_all_rates and not outputs:
        outputs = _one_unit_of_each_product(rates)
        tallies += outputs
        decisions.notice("per_unit", rates[0].source.table.at, unit=rates[0].per)
    by_name = collections.defaultdict(list)
    by_process = collections.defaultdict(list)
    for output in outputs:
        by_name[output.key].append(output)
        by_process[output.process].append(output)
    for rate in rates:
        product = name_key(rate.product)
        products = by_name[product] if product else by_process[rate.process]
        _multiply(rate, products, decisions)


def _one_unit_of_each_product(rates: Sequence[Tally]) -> list[Tally]:
    first = rates[0]
    return [
        Tally(
            source=first.source,
            line=LedgerLine(),
            name=product,
            unit=first.per,
            side=ColumnRole.PRODUCED,
            amount=1,
            target=TargetTable.OUTPUTS,
            process=first.process,
        )
        for product in dict.fromkeys(rate.product for rate in rates)
    ]


def _multiply(rate: Tally, outputs: Sequence[Tally], decisions: Decisions) -> None:
    rate_unit = f"{rate.unit}/{rate.per}"
    total = _total_for(outputs, rate)
    if total is None:
        key = "asking.rate" if rate.cells == 1 else "asking.rates"
        stated = f"{format_number(rate.amount)} {rate_unit}"
        problem = words.problem(key, rate.at, name=rate.name, rate=stated, per=rate.per)
        decisions.gap(problem)
        rate.notes.append(problem.message)
        rate.lacks_amount = True
        return
    if len({output.key for output in outputs}) > 1:
        names = first_few(output.name for output in outputs)
        decisions.doubt("rate_of_all", rate.source.table.at, names=names)
    made = sum(output_in(rate.per, output) or 0 for output in outputs)
    mean = total / made if made else 0
    rate.notes.append(
        words(
            "rows.rate",
            rate=f"{format_number(mean)} {rate_unit}",
            made=f"{format_number(made)} {rate.per}",
        )
    )
    rate.source.reservations.append(words("proof.rates"))
    rate.amount = total


def _total_for(outputs: Sequence[Tally], rate: Tally) -> float | None:
    """The rate × the outputs, in the rate's unit. None where that cannot be worked out."""
    sizes = []
    for output in outputs:
        size = output_in(rate.per, output)
        if size is None:
            return None
        sizes.append(size)
    if not sizes:
        return None
    if len(rate.months) > 1 and rate.cells > 1:
        return _total_by_month(outputs, sizes, rate)
    if rate.cells > 1 and rate.source.by_day:
        return None
    return rate.amount * sum(sizes)


def _total_by_month(outputs: Sequence[Tally], sizes: Sequence[float], rate: Tally) -> float | None:
    """Monthly rates do not add up. Each is weighted by its month's output."""
    if rate.cells != len(rate.months):
        return None
    total = 0.0
    for output, size in zip(outputs, sizes, strict=True):
        if output.cells <= 1 or not output.months.keys() <= rate.months.keys():
            return None
        for month, part in output.months.items():
            total += rate.months[month] * size * part / output.amount
    return total
