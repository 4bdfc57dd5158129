"""Bounds on the power, heat and water for a kg of product, which hold for any plant."""

from collections.abc import Collection, Iterator, Sequence

import attrs

from cfp.base.problems import Finding
from cfp.base.text import Phrase
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.excess_energy import excess_findings, state_expected
from cfp.builtin.iso14067.checks.heated_steps import cold_steps
from cfp.builtin.iso14067.checks.intake import Amount, Intake, kg_of, known_sum
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.row_bounds import row_findings
from cfp.builtin.iso14067.checks.row_types import PRECIOUS
from cfp.builtin.iso14067.checks.usual_sizes import product_kind
from cfp.builtin.iso14067.checks.whole_plant import (
    SITE_HEAT_MJ,
    SITE_POWER_KWH,
    WORKS_KG,
    Works,
    largest_of,
)
from cfp.model.columns import columns_of
from cfp.model.inventory import Line
from cfp.model.tables.outputs import Output


@attrs.frozen
class _Use:
    """Something that every plant uses. An `Amount` of it is in MJ or kg."""

    key: str
    kinds: tuple[str, ...]
    unit: str
    per_unit: float
    """The MJ or kg for each kg of product, in one `unit`."""
    of_any_site: float
    """In `unit` times kg: lights, heating and idle machines, for a year of a mid-sized site."""
    column: str | None = None
    """Where an output states how much of it is expected."""


_POWER = _Use("electricity", ("electricity",), "kWh/kg", 3.6, SITE_POWER_KWH, "expected_power")
_HEAT = _Use("heat", ("heat", "fuel"), "MJ/kg", 1.0, SITE_HEAT_MJ, "expected_heat")
_WATER = _Use("water", ("water",), "t/t", 1.0, 5e7)

_SMALL_SITE = 5.0
"""However little a plant makes, its site raises a ceiling by no more than so many times."""
_AROUND_EXPECTED = 2.0
"""A year's use lies within this factor of the plant's own benchmark; a slip is at least tenfold."""
_MOST_PRECIOUS_KG = 50_000
_OF_ONE_STEP = 10.0
"""One step may take so many times less power than the least that a whole plant does."""


def bound_checks(
    works: Works, skipped: Collection[str], lines: Sequence[Line]
) -> Iterator[Finding | None]:
    """A finding or None for each comparison. `skipped` are the uses that a sector bounds itself."""
    is_precious = works.made < _MOST_PRECIOUS_KG and any(
        PRECIOUS.find(output.product) for output in works.first_products
    )
    for use in (_POWER, _HEAT, _WATER):
        unstated: list[Amount] = []
        for intake in works.processes:
            if (expected := _expected(intake, use)) is None:
                unstated += _amounts(intake, use)
            else:
                yield _against_expected(intake, use, expected)
        # Gold, gems and chips take thousands of kWh for a kilogram, and no plant makes much.
        if known_sum(unstated) > 0 and use.key not in skipped and not is_precious:
            yield _against_kind(works, use, unstated)
    if not skipped and not is_precious:
        open_steps = [intake for intake in works.processes if _expected(intake, _HEAT) is None]
        fuels = [amount for intake in open_steps for amount in _amounts(intake, _HEAT)]
        yield from row_findings(works, fuels)
        yield from _idle_steps(works)
        yield from cold_steps(works, open_steps)
        yield from excess_findings(works, lines)


def states_its_use(intake: Intake, key: str) -> bool:
    """Whether its outputs say how much `electricity` or `heat` it is expected to take."""
    return any(use.key == key and _expected(intake, use) for use in (_POWER, _HEAT))


def _amounts(intake: Intake, use: _Use) -> list[Amount]:
    """What a process that also gives energy takes is left to the energy balance."""
    gives_energy = any(output.unit.is_like("MJ") for output in intake.outputs)
    return [] if gives_energy else intake.of(*use.kinds)


def _expected(intake: Intake, use: _Use) -> float | None:
    """What its outputs state, in `use.unit`, weighted by their masses."""
    stated = [
        (quantity.to(use.unit), kg)
        for output in intake.outputs
        if use.column and (quantity := getattr(output, use.column)) and (kg := kg_of(output))
    ]
    if not stated:
        return None
    return sum(value * kg for value, kg in stated) / sum(kg for _, kg in stated)


def _against_expected(intake: Intake, use: _Use, expected: float) -> Finding | None:
    amounts = intake.of(*use.kinds)
    if not intake.made or any(amount.value is None for amount in amounts):
        return None
    column = columns_of(Output)[use.column or ""]
    what = words("bounds.expected", column=column.label)
    usual = Range(expected / _AROUND_EXPECTED, expected * _AROUND_EXPECTED, use.unit, what)
    value = known_sum(amounts) / use.per_unit / intake.made
    if value in usual:
        return None
    if not amounts:
        at = intake.outputs[0].at.in_column(column.name)
        values = {"process": intake.process, "what": words(f"sizes.of_{use.key}")}
        return words.finding("plausibility", "warning", "bounds.none_used", at, **values)
    return _finding(usual, value, use, amounts, words("sizes.process", name=intake.process))


def _against_kind(works: Works, use: _Use, amounts: list[Amount]) -> Finding | None:
    kind, whole = works.kind, known_sum(amounts) / use.per_unit
    floor, ceiling = {_POWER: kind.power, _HEAT: (0, kind.heat), _WATER: (0, kind.water)}[use]
    ceiling = min(ceiling + use.of_any_site / works.most, ceiling * _SMALL_SITE)
    is_all = len(amounts) == sum(len(intake.of(*use.kinds)) for intake in works.processes)
    is_complete = is_all and all(amount.value is not None for amount in amounts)
    least = floor * works.least if is_complete and not works.is_workshop else 0.0
    if least <= whole <= ceiling * works.most:
        return None
    usual = Range(floor, float(f"{ceiling:.2g}"), use.unit, kind.label)
    found = _finding(usual, whole / works.made, use, amounts, words("sizes.plant"))
    if use.column is None:
        return found
    return attrs.evolve(found, remedy=state_expected(use.column))


def _finding(usual: Range, value: float, use: _Use, amounts: list[Amount], who: Phrase) -> Finding:
    row = largest_of(amounts).row
    subject = words("sizes.intensity", what=words(f"sizes.of_{use.key}"), who=who, name=row.name)
    return usual.finding(value, subject, row.at)


def _idle_steps(works: Works) -> Iterator[Finding]:
    """A step with next to no power, which the other steps' power would hide."""
    for intake in works.processes if len(works.processes) > 1 else ():
        amounts, made = intake.of("electricity"), min(intake.made or 0.0, intake.total("material"))
        if made < WORKS_KG or not amounts or not all(amount.value for amount in amounts):
            continue
        kind = product_kind(intake.outputs[0].product)
        usual = Range(kind.power[0] / _OF_ONE_STEP, kind.power[1], _POWER.unit, kind.label)
        value = known_sum(amounts) / _POWER.per_unit / made
        if 0 < value < usual.low and _expected(intake, _POWER) is None:
            who = words("sizes.process", name=intake.process)
            yield _finding(usual, value, _POWER, amounts, who)
