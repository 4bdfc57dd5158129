"""The difference of two footprints by line and by stage, split into amount and factor."""

import math
from collections.abc import Callable, Iterable, Sequence

import attrs

from cfp.base.names import name_key
from cfp.builtin.analysis.comparison_result import Change
from cfp.builtin.iso14067.inventory.multipliers import has_step
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.stages import in_life_cycle_order, stage_label
from cfp.units.conversion import amount_in_unit, apply
from cfp.units.registry import Dimension, parse_unit

LineKey = tuple[str, ...]
"""What a line has in common with its counterpart in the other footprint."""
_Yardstick = Callable[[Line], tuple[Dimension, float]]
"""Gives the activity behind a line: its dimension, and its size in base units."""
_FIGURES = ("before", "after", "by_amount", "by_factor", "unsplit")


def keyed_changes(
    before: Sequence[Contribution], after: Sequence[Contribution]
) -> dict[LineKey, Change]:
    """A change for each line that either side has."""
    old = _group_by_key(before)
    new = _group_by_key(after)
    return {key: _change(old.get(key, []), new.get(key, [])) for key in old | new}


def largest_first(changes: Iterable[Change]) -> tuple[Change, ...]:
    return tuple(sorted(changes, key=lambda change: -abs(change.difference)))


def stage_changes(
    before: Footprint, after: Footprint, lines: Sequence[Change]
) -> tuple[Change, ...]:
    """The lines' changes added up for each stage, in the order of the life cycle."""
    return tuple(
        _sum_for_stage(stage, [line for line in lines if line.stage == stage])
        for stage in in_life_cycle_order([*before.stages, *after.stages])
    )


def _sum_for_stage(stage: str, changes: Sequence[Change]) -> Change:
    sums = {key: math.fsum(getattr(change, key) for change in changes) for key in _FIGURES}
    return Change(name=stage_label(stage), stage=stage, process="", **sums)


def _group_by_key(lines: Sequence[Contribution]) -> dict[LineKey, list[Contribution]]:
    groups: dict[LineKey, list[Contribution]] = {}
    for part in lines:
        line = part.line
        key = (
            part.stage,
            name_key(part.process),
            name_key(str(line.label)),
            line.category,
            line.measurement,
        )
        groups.setdefault(key, []).append(part)
    return groups


def _change(old: list[Contribution], new: list[Contribution]) -> Change:
    first = (old or new)[0]
    before = math.fsum(part.value for part in old)
    after = math.fsum(part.value for part in new)
    change = Change(
        name=first.name, stage=first.stage, process=first.process, before=before, after=after
    )
    yardstick = _choose_yardstick([part.line for part in (*old, *new)])
    old_amounts = _amounts(old, yardstick)
    new_amounts = _amounts(new, yardstick)
    if not old_amounts or not new_amounts:
        return attrs.evolve(change, by_amount=change.difference)
    if len(old_amounts | new_amounts) > 1:
        return attrs.evolve(change, unsplit=change.difference)
    (old_amount,) = old_amounts.values()
    (new_amount,) = new_amounts.values()
    # Each effect is weighed at the other's midpoint, so that nothing is left over.
    by_factor = (after / new_amount - before / old_amount) * (old_amount + new_amount) / 2
    return attrs.evolve(change, by_amount=change.difference - by_factor, by_factor=by_factor)


def _choose_yardstick(lines: Sequence[Line]) -> _Yardstick:
    """Choose how the activity behind these lines is measured.

    A lighter piece, a weaker solution or cooler steam is less activity, and no lower factor.
    """
    dimensions = set(map(_derived_dimension, lines))
    if len(dimensions) == 1 and None not in dimensions:
        return _derived_amount
    if any(_material_kg(line) is None for line in lines):
        return _stated_amount
    if all(_concentration(line) is not None for line in lines):
        return _pure_mass
    return _mass


def _material_kg(line: Line) -> float | None:
    """The mass of a material whose factor is by mass. None for any other line."""
    per = line.factor.quantity.unit.per
    if line.category != "material" or per is None or not per.is_like("kg"):
        return None
    bridges = line.row.bridges() if isinstance(line.row, Flow) else ()
    return amount_in_unit(line.amount, "kg", bridges)


def _concentration(line: Line) -> float | None:
    """The concentration at which a line is counted, where its factor states one."""
    if line.factor.concentration is None or not isinstance(line.row, Flow):
        return None
    return line.row.concentration or line.factor.concentration


def _mass(line: Line) -> tuple[Dimension, float]:
    return parse_unit("kg").dimension, _material_kg(line) or 0.0


def _pure_mass(line: Line) -> tuple[Dimension, float]:
    dimension, kg = _mass(line)
    return dimension, kg * (_concentration(line) or 0.0)


def _amounts(parts: list[Contribution], yardstick: _Yardstick) -> dict[Dimension, float]:
    """The activity behind one declared unit, in base units. A row's gases count it once."""
    amounts: dict[Dimension, float] = {}
    first_of_each_row = {id(part.line.row): part for part in reversed(parts)}
    for part in first_of_each_row.values():
        dimension, amount = yardstick(part.line)
        amounts[dimension] = amounts.get(dimension, 0.0) + amount * part.share
    return {dimension: amount for dimension, amount in amounts.items() if amount}


def _stated_amount(line: Line) -> tuple[Dimension, float]:
    return line.amount.unit.dimension, line.amount.value * line.amount.unit.scale


def _derived_dimension(line: Line) -> Dimension | None:
    """The dimension of an amount that the row's cells only work out, or None for a stated one.

    Such are tonne-kilometres, the GJ in steam and a smelter's net anodes.
    """
    per = line.factor.quantity.unit.per
    is_own_formula = line.category == "process" and not isinstance(line.row, Flow)
    if per is not None and (is_own_formula or line.category in ("transport", "heat")):
        return per.dimension
    return None


def _derived_amount(line: Line) -> tuple[Dimension, float]:
    per = line.factor.quantity.unit.per
    assert per is not None
    # One line speaks for its whole row, and not only for its own sample.
    steps = [step for step in line.steps if not has_step([step], "sample")]
    return per.dimension, apply(line.amount.value, steps) * per.scale
