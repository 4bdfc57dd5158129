"""A change split into activity, factors and method (ISO 14067 6.4.7).

The two sides are brought to one method in three steps: allocation, the GWP set, the boundary. What
each step moves is that choice's part. What is then left differs only in its data.
"""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import attrs

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.analysis.changes import LineKey, keyed_changes, largest_first, stage_changes
from cfp.builtin.analysis.comparison_result import Change, Split
from cfp.engine.declared_unit import choose_product
from cfp.engine.footprints import Footprints
from cfp.engine.system import prepare
from cfp.model.contributions import Contribution
from cfp.model.footprint import Footprint
from cfp.model.stages import iso_stage
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_Lines = Sequence[Contribution]
_BASIS = {"economic": "price", "share": "share"}
"""The column by which a method divides, where that is a choice or a price and no activity."""


class _AllocatedAlike(NamedTuple):
    """Both sides' lines under one method of allocation."""

    before: _Lines
    after: _Lines
    caveat: Phrase = ""
    """Set where neither side has the data for the other's method."""


def split_change(
    before: Footprint,
    after: Footprint,
    plain_changes: Mapping[LineKey, Change],
    studies: tuple[Study, Study],
) -> Split:
    """Say how much of the difference is due to activity, to factors and to each choice of method.

    `plain_changes` are those between the lines as they stand, and `studies` are as loaded.
    """
    old, new, caveat = _allocate_alike(before, after, studies)
    revalued = _with_gwps_of(old, after)
    old_inside = _within_boundary_of(revalued, after)
    new_inside = _within_boundary_of(new, before)
    changes = plain_changes
    # A step that changes nothing gives back the very lines that it was given.
    if old_inside is not before.lines or new_inside is not after.lines:
        alike = keyed_changes(old_inside, new_inside)
        changes = {
            key: _under_one_method(plain_changes.get(key), alike.get(key))
            for key in {**plain_changes, **alike}
        }
    lines = largest_first(changes.values())
    return Split(
        activity=math.fsum(line.by_amount for line in lines),
        factors=math.fsum(line.by_factor for line in lines),
        unsplit=math.fsum(line.unsplit for line in lines),
        allocation=_gain(before.lines, old) + _gain(new, after.lines),
        gwp=_gain(old, revalued),
        boundary=_gain(revalued, old_inside) + _gain(new_inside, new),
        stages=stage_changes(before, after, lines),
        lines=lines,
        caveat=caveat,
    )


def _gain(first: _Lines, second: _Lines) -> float:
    """The second total less the first."""
    gained = [part.value for part in second]
    lost = [-part.value for part in first]
    return math.fsum(gained + lost) + 0.0  # Adding zero turns -0.0 into 0.0.


def _under_one_method(plain: Change | None, alike: Change | None) -> Change:
    """The line's own two values, with the parts that remain under one method."""
    if alike is None:
        assert plain is not None
        return attrs.evolve(plain, by_amount=0.0, by_factor=0.0, unsplit=0.0)
    if plain is None:
        return attrs.evolve(alike, before=0.0, after=0.0)
    return attrs.evolve(alike, before=plain.before, after=plain.after)


def _with_gwps_of(lines: _Lines, other: Footprint) -> _Lines:
    """The lines under the other's GWP set. A gas that this set lacks keeps its own value."""
    table = other.characterization.gwp100
    revalued = list(lines)
    has_changed = False
    for index, part in enumerate(lines):
        gwp = table.of(part.line.factor.gas, part.line.origin)
        if gwp is not None and gwp != part.gwp:
            revalued[index] = attrs.evolve(part, gwp=gwp, value=part.line.kg * gwp * part.share)
            has_changed = True
    return revalued if has_changed else lines


def _within_boundary_of(lines: _Lines, other: Footprint) -> _Lines:
    """The lines in stages that the other footprint covers too."""
    covered = set(map(iso_stage, other.stages))
    covered |= {stage for stage, into in other.boundary.merged.items() if into in covered}
    stages = {part.stage for part in lines}
    shared_stages = {stage for stage in stages if iso_stage(stage) in covered}
    if shared_stages == stages:
        return lines
    return [part for part in lines if part.stage in shared_stages]


def _allocate_alike(
    before: Footprint, after: Footprint, studies: tuple[Study, Study]
) -> _AllocatedAlike:
    """The earlier under the later's allocation or, where it lacks the data, the other way round."""
    earlier, later = studies
    processes = _processes_allocated_differently(before, after, studies)
    if not processes:
        return _AllocatedAlike(before.lines, after.lines)
    old = _reallocate(earlier, before, later, after, processes)
    if old is not None:
        return _AllocatedAlike(old, after.lines)
    new = _reallocate(later, after, earlier, before, processes)
    if new is not None:
        return _AllocatedAlike(before.lines, new)
    caveat = words("tracking.unseparated", processes=first_few(processes))
    return _AllocatedAlike(before.lines, after.lines, caveat)


def _processes_allocated_differently(
    before: Footprint, after: Footprint, studies: tuple[Study, Study]
) -> list[str]:
    methods = {name_key(allocation.process): allocation.method for allocation in before.allocations}
    processes = []
    for allocation in after.allocations:
        method = methods.get(name_key(allocation.process))
        if method is None:
            continue
        if method != allocation.method or _bases_differ(studies, allocation.process, method):
            processes.append(allocation.process)
    return processes


def _bases_differ(studies: tuple[Study, Study], process: str, method: str) -> bool:
    """Whether the two studies give other prices or shares to the outputs of this process."""
    column = _BASIS.get(method)
    if column is None:
        return False
    earlier, later = studies
    for output in earlier.outputs_of(process):
        twin = later.output(output.product)
        if twin and getattr(output, column) != getattr(twin, column):
            return True
    return False


def _reallocate(
    study: Study,
    footprint: Footprint,
    model_study: Study,
    model: Footprint,
    processes: Sequence[str],
) -> _Lines | None:
    """The footprint's lines with these processes divided as in `model`, where that is possible."""
    keys = set(map(name_key, processes))
    methods = {
        name_key(allocation.process): allocation.method
        for allocation in model.allocations
        if name_key(allocation.process) in keys
    }

    def like_model(output: Output) -> Output:
        method = methods.get(name_key(output.process))
        if method is None:
            return output
        return _with_method(output, method, twin=model_study.output(output.product))

    try:
        system = prepare(study.with_rows(Output, map(like_model, study.rows(Output))))
        wanted = attrs.evolve(
            choose_product(system, footprint.product), flow=footprint.reference_flow
        )
        reallocated, _ = Footprints(system).unreviewed(wanted)
    except StudyError:
        return None
    for allocation in reallocated.allocations:
        # A sector's standard may overrule the method that a row asks for.
        if methods.get(name_key(allocation.process), allocation.method) != allocation.method:
            return None
    return reallocated.lines


def _with_method(output: Output, method: str, twin: Output | None) -> Output:
    """The output under this method, with the price or share of its twin in the other study."""
    output = attrs.evolve(output, allocation=method)
    if twin is None:
        return output
    if method == "share" and twin.share is not None:
        return attrs.evolve(output, share=twin.share)
    if method == "economic" and twin.price is not None:
        # A price is per unit of its own row, and the two rows' units may differ.
        amount = twin.amount_in(output.unit)
        if amount:
            return attrs.evolve(output, price=twin.price * twin.amount / amount)
    return output
