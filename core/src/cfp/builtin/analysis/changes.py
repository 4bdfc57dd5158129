"""The difference of two footprints by line and by stage, split into amount and factor."""

import math
from collections.abc import Callable, Iterable, Sequence

import attrs

from cfp.base.names import name_key
from cfp.builtin.analysis.comparison_result import Change
from cfp.builtin.iso14067.inventory.multipliers import has_step
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.model.footprint import Contribution, Footprint
from cfp.model.inventory import Line
from cfp.model.stages import in_life_cycle_order, stage_label
from cfp.units.conversion import apply, measure
from cfp.units.registry import Dimension, parse_unit

LineKey = tuple[str, ...]
_Yardstick = Callable[[Line], tuple[Dimension, float]]
_FIGURES = ("before", "after", "by_amount", "by_factor", "unsplit")


def keyed_changes(
    before: Sequence[Contribution], after: Sequence[Contribution]
) -> dict[LineKey, Change]:
    old, new = _grouped(before), _grouped(after)
    return {key: _change(old.get(key, []), new.get(key, [])) for key in old | new}


def largest_first(changes: Iterable[Change]) -> tuple[Change, ...]:
    return tuple(sorted(changes, key=lambda change: -abs(change.difference)))


def stage_changes(
    before: Footprint, after: Footprint, lines: Sequence[Change]
) -> tuple[Change, ...]:
    return tuple(
        _summed(stage, [line for line in lines if line.stage == stage])
        for stage in in_life_cycle_order([*before.stages, *after.stages])
    )


def _summed(stage: str, changes: Sequence[Change]) -> Change:
    sums = {key: math.fsum(getattr(change, key) for change in changes) for key in _FIGURES}
    return Change(name=stage_label(stage), stage=stage, process="", **sums)


def _grouped(lines: Sequence[Contribution]) -> dict[LineKey, list[Contribution]]:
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
    before, after = (math.fsum(part.value for part in parts) for parts in (old, new))
    change = Change(
        name=first.name, stage=first.stage, process=first.process, before=before, after=after
    )
    yardstick = _yardstick([part.line for part in (*old, *new)])
    was = _amounts(old, yardstick)
    now = _amounts(new, yardstick)
    if not was or not now:
        return attrs.evolve(change, by_amount=change.difference)
    if len(was | now) > 1:
        return attrs.evolve(change, unsplit=change.difference)
    (old_amount,), (new_amount,) = was.values(), now.values()
    # Each effect is weighed at the other's midpoint, so that nothing is left over.
    by_factor = (after / new_amount - before / old_amount) * (old_amount + new_amount) / 2
    return attrs.evolve(change, by_amount=change.difference - by_factor, by_factor=by_factor)


def _yardstick(lines: Sequence[Line]) -> _Yardstick:
    """A lighter piece, a weaker solution or cooler steam is less of it, and no lower factor."""
    dimensions = set(map(_worked_out_as, lines))
    if len(dimensions) == 1 and None not in dimensions:
        return _worked_out
    if any(_material_kg(line) is None for line in lines):
        return _as_stated
    if all(_concentration(line) is not None for line in lines):
        return _pure_mass
    return _mass


def _material_kg(line: Line) -> float | None:
    """None but for a material whose factor is by mass."""
    per = line.factor.quantity.unit.per
    if line.category != "material" or per is None or not per.is_like("kg"):
        return None
    return measure(line.amount, "kg", line.row.bridges() if isinstance(line.row, Flow) else ())


def _concentration(line: Line) -> float | None:
    """That at which a line is counted, where its factor states one."""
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
    for part in {id(part.line.row): part for part in reversed(parts)}.values():
        dimension, amount = yardstick(part.line)
        amounts[dimension] = amounts.get(dimension, 0.0) + amount * part.share
    return {dimension: amount for dimension, amount in amounts.items() if amount}


def _as_stated(line: Line) -> tuple[Dimension, float]:
    return line.amount.unit.dimension, line.amount.value * line.amount.unit.scale


def _worked_out_as(line: Line) -> Dimension | None:
    """For lines whose cells only work out an amount: tonne-kilometres, GJ of steam, net anodes."""
    per = line.factor.quantity.unit.per
    is_own_formula = line.category == "process" and not isinstance(line.row, Flow)
    if per is not None and (is_own_formula or line.category in ("transport", "heat")):
        return per.dimension
    return None


def _worked_out(line: Line) -> tuple[Dimension, float]:
    per = line.factor.quantity.unit.per
    assert per is not None
    # One line speaks for its whole row, and not only for its own sample.
    steps = [one for one in line.steps if not has_step([one], "sample")]
    return per.dimension, apply(line.amount.value, steps) * per.scale
