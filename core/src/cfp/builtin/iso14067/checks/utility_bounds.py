"""Bounds on the power, heat and water for a kg of product, which hold for any plant."""

from collections.abc import Collection, Iterator, Sequence

import attrs

from cfp.base.problems import Finding
from cfp.base.translations import words
from cfp.builtin.iso14067.checks.intake import (
    Amount,
    Intake,
    amounts_of,
    any_unknown,
    known_sum,
    throughput,
)
from cfp.builtin.iso14067.checks.norms import Range
from cfp.builtin.iso14067.checks.usual_sizes import ProductKind, product_kind
from cfp.builtin.iso14067.checks.utilities import (
    ELECTRICITY,
    HEAT,
    WATER_SUPPLY,
    Utility,
    expected_use,
    intensity_finding,
    process_label,
    remedy_by_stating,
    two_figures,
)
from cfp.builtin.iso14067.checks.whole_plant import WORKS_KG, Works
from cfp.model.columns import columns_of
from cfp.model.inventory import Line
from cfp.model.tables.outputs import Output

_SMALL_SITE = 5.0
"""However little a plant makes, its site raises a ceiling by no more than so many times."""
_AROUND_EXPECTED = 2.0
"""A year's use lies within this factor of the plant's own benchmark; a slip is at least tenfold."""
_OF_ONE_STEP = 10.0
"""One step may take so many times less power than the least that a whole plant does."""


def compare_with_bounds(
    works: Works, of_sector: Collection[str], lines: Sequence[Line]
) -> Iterator[Finding | None]:
    """A finding or None for each comparison. `of_sector` are the uses that a sector bounds."""
    unstated: dict[Utility, list[Intake]] = {}
    for utility in (ELECTRICITY, HEAT, WATER_SUPPLY):
        processes = unstated[utility] = []
        for intake in works.processes:
            expected = expected_use(intake, utility)
            if expected is None:
                processes.append(intake)
            else:
                yield _compare_with_expected(intake, utility, expected)
        amounts = _rows_for_goods(processes, utility)
        if known_sum(amounts) > 0 and utility.key not in of_sector and not works.is_precious:
            yield _compare_with_kind(works, utility, amounts)
    if not of_sector and not works.is_precious:
        yield from _find_hidden_slips(works, unstated[HEAT], lines)


def states_its_use(intake: Intake, key: str) -> bool:
    """Whether its outputs say how much `electricity` or `heat` it is expected to take."""
    return any(
        utility.key == key and expected_use(intake, utility) for utility in (ELECTRICITY, HEAT)
    )


def _find_hidden_slips(
    works: Works, heat_unstated: list[Intake], lines: Sequence[Line]
) -> Iterator[Finding]:
    """Rows and steps that are out of proportion, though the plant's sums are within bounds."""
    # A plant with a sector has no use for these.
    from cfp.builtin.iso14067.checks.excess_energy import find_excess_energy
    from cfp.builtin.iso14067.checks.heated_steps import find_cold_steps
    from cfp.builtin.iso14067.checks.row_bounds import find_odd_rows

    yield from find_odd_rows(works, _rows_for_goods(heat_unstated, HEAT))
    yield from _find_idle_steps(works)
    yield from find_cold_steps(works, heat_unstated)
    yield from find_excess_energy(works, lines)


def _rows_for_goods(processes: list[Intake], utility: Utility) -> list[Amount]:
    """What a process that also gives energy takes is left to the energy balance."""
    users = [intake for intake in processes if not intake.kinds.keys().isdisjoint(utility.kinds)]
    return amounts_of((intake for intake in users if not _gives_energy(intake)), *utility.kinds)


def _gives_energy(intake: Intake) -> bool:
    return any(output.unit.is_like("MJ") for output in intake.outputs)


def _compare_with_expected(intake: Intake, utility: Utility, expected: float) -> Finding | None:
    amounts = intake.of(*utility.kinds)
    if not intake.made or any_unknown(amounts):
        return None
    column = columns_of(Output)[utility.column]
    what = words("bounds.expected", column=column.label)
    usual = Range(expected / _AROUND_EXPECTED, expected * _AROUND_EXPECTED, utility.unit, what)
    value = known_sum(amounts) / utility.per_unit / intake.made
    if value in usual:
        return None
    if amounts:
        return intensity_finding(usual, value, utility.key, amounts, process_label(intake))
    return words.finding(
        "plausibility",
        "warning",
        "bounds.none_used",
        intake.outputs[0].at.in_column(column.name),
        process=intake.process,
        what=words(f"sizes.of_{utility.key}"),
    )


def _compare_with_kind(works: Works, utility: Utility, amounts: list[Amount]) -> Finding | None:
    floor, ceiling = _bounds_of(works.kind, utility)
    ceiling = min(ceiling + utility.of_any_site / works.most, ceiling * _SMALL_SITE)
    is_all = len(amounts) == len(amounts_of(works.processes, *utility.kinds))
    has_floor = is_all and not any_unknown(amounts) and not works.is_workshop
    least = floor * works.least if has_floor else 0.0
    use = known_sum(amounts) / utility.per_unit
    if least <= use <= ceiling * works.most:
        return None
    usual = Range(floor, two_figures(ceiling), utility.unit, works.kind.label)
    finding = intensity_finding(usual, use / works.made, utility.key, amounts, words("sizes.plant"))
    if utility.column:
        return attrs.evolve(finding, remedy=remedy_by_stating(utility))
    return finding


def _bounds_of(kind: ProductKind, utility: Utility) -> tuple[float, float]:
    if utility is ELECTRICITY:
        return kind.least_power, kind.most_power
    if utility is HEAT:
        return 0, kind.heat
    return 0, kind.water


def _find_idle_steps(works: Works) -> Iterator[Finding]:
    """A step with next to no power, which the other steps' power would hide."""
    if len(works.processes) == 1:
        return
    for intake in works.processes:
        amounts = intake.kinds.get("electricity")
        if not amounts or not all(amount.value for amount in amounts):
            continue
        kg = throughput(intake)
        if kg < WORKS_KG:
            continue
        kind = product_kind(intake.outputs[0].product)
        least = kind.least_power / _OF_ONE_STEP
        value = known_sum(amounts) / ELECTRICITY.per_unit / kg
        if 0 < value < least and expected_use(intake, ELECTRICITY) is None:
            usual = Range(least, kind.most_power, ELECTRICITY.unit, kind.label)
            yield intensity_finding(usual, value, ELECTRICITY.key, amounts, process_label(intake))
