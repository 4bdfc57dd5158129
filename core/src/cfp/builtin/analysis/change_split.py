"""A change split into activity, factors and method (ISO 14067 6.4.7).

The two sides are brought to one method in three steps: allocation, the GWP set, the boundary. What
each step moves is that choice's part. What is then left differs only in its data.
"""

import math
from collections.abc import Mapping, Sequence

import attrs

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.analysis.changes import LineKey, keyed_changes, largest_first, stage_changes
from cfp.builtin.analysis.comparison_result import Change, Split
from cfp.engine.declared_unit import choose
from cfp.engine.footprints import Footprints
from cfp.engine.system import prepare
from cfp.model.footprint import Contribution, Footprint
from cfp.model.stages import iso_stage
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_Lines = Sequence[Contribution]
_BASIS = {"economic": "price", "share": "share"}
"""The column by which a method divides, where that is a choice or a price and no activity."""


def split_change(
    before: Footprint,
    after: Footprint,
    plain: Mapping[LineKey, Change],
    studies: tuple[Study, Study],
) -> Split:
    """`plain` are the changes between the lines as they stand; `studies` are as loaded."""
    old, new, caveat = _allocated_alike(before, after, studies)
    revalued = _with_gwps(old, after)
    old_inside, new_inside = _within(revalued, after), _within(new, before)
    changes = plain
    if old_inside is not before.lines or new_inside is not after.lines:
        alike = keyed_changes(old_inside, new_inside)
        changes = {key: _explained(plain.get(key), alike.get(key)) for key in {**plain, **alike}}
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
    return math.fsum([*(part.value for part in second), *(-part.value for part in first)]) + 0.0


def _explained(plain: Change | None, alike: Change | None) -> Change:
    """The line's own two values, with the parts that remain under one method."""
    if alike is None:
        assert plain is not None
        return attrs.evolve(plain, by_amount=0.0, by_factor=0.0, unsplit=0.0)
    values = (plain.before, plain.after) if plain else (0.0, 0.0)
    return attrs.evolve(alike, before=values[0], after=values[1])


def _with_gwps(lines: _Lines, model: Footprint) -> _Lines:
    """A gas that the other set lacks keeps its own."""
    table = model.characterization.gwp100
    gwps = [table.of(part.line.factor.gas, part.line.origin) for part in lines]
    if all(gwp in (None, part.gwp) for part, gwp in zip(lines, gwps, strict=True)):
        return lines
    return [
        part
        if gwp is None or gwp == part.gwp
        else attrs.evolve(part, gwp=gwp, value=part.line.kg * gwp * part.share)
        for part, gwp in zip(lines, gwps, strict=True)
    ]


def _within(lines: _Lines, other: Footprint) -> _Lines:
    """Those in stages that the other covers too."""
    covered = set(map(iso_stage, other.stages))
    covered |= {stage for stage, into in other.boundary.merged.items() if into in covered}
    inside = {stage for stage in {part.stage for part in lines} if iso_stage(stage) in covered}
    kept = [part for part in lines if part.stage in inside]
    return lines if len(kept) == len(lines) else kept


def _allocated_alike(
    before: Footprint, after: Footprint, studies: tuple[Study, Study]
) -> tuple[_Lines, _Lines, Phrase]:
    """The earlier under the later's allocation or, where it lacks the data, the other way round."""
    methods = {name_key(one.process): one.method for one in before.allocations}
    differing = [
        one.process
        for one in after.allocations
        if (method := methods.get(name_key(one.process))) is not None
        if method != one.method or _bases_differ(studies, one.process, method)
    ]
    if not differing:
        return before.lines, after.lines, ""
    if (old := _reallocated(studies[0], before, studies[1], after, differing)) is not None:
        return old, after.lines, ""
    if (new := _reallocated(studies[1], after, studies[0], before, differing)) is not None:
        return before.lines, new, ""
    return before.lines, after.lines, words("tracking.unseparated", processes=first_few(differing))


def _bases_differ(studies: tuple[Study, Study], process: str, method: str) -> bool:
    if (column := _BASIS.get(method)) is None:
        return False
    pairs = ((one, studies[1].output(one.product)) for one in studies[0].outputs_of(process))
    return any(other and _basis(one, column) != _basis(other, column) for one, other in pairs)


def _basis(output: Output, column: str, like: Output | None = None) -> float | None:
    """A price is per unit of its row: give `like` to have it per unit of that one."""
    value: float | None = getattr(output, column)
    if value is None or column != "price" or like is None:
        return value
    amount = output.amount_in(like.unit)
    return value * output.amount / amount if amount else None


def _reallocated(
    study: Study, own: Footprint, other: Study, model: Footprint, processes: Sequence[str]
) -> _Lines | None:
    keys = set(map(name_key, processes))
    methods = {k: one.method for one in model.allocations if (k := name_key(one.process)) in keys}

    def like_model(output: Output) -> Output:
        if (method := methods.get(name_key(output.process))) is None:
            return output
        twin, column = other.output(output.product), _BASIS.get(method)
        output = attrs.evolve(output, allocation=method)
        value = _basis(twin, column, output) if twin and column else None
        if value is None:
            return output
        return (
            attrs.evolve(output, price=value)
            if column == "price"
            else attrs.evolve(output, share=value)
        )

    try:
        system = prepare(study.with_rows(Output, map(like_model, study.rows(Output))))
        wanted = attrs.evolve(choose(system, own.product), flow=own.reference_flow)
        footprint, _ = Footprints(system).unreviewed(wanted)
    except StudyError:
        return None
    obeyed = all(
        methods.get(name_key(a.process), a.method) == a.method for a in footprint.allocations
    )
    return footprint.lines if obeyed else None
