"""Each measure alone, and all of them together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Problem, StudyError
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.measures.applying import Shortfall
from cfp.builtin.iso14067.measures.descriptions import described
from cfp.builtin.iso14067.measures.edited_study import system_with, with_bills_fixed
from cfp.builtin.iso14067.measures.result import Measure, Measures
from cfp.builtin.iso14067.measures.side_effects import loose_ends, unlike_uptake
from cfp.builtin.iso14067.measures.targets import Edit, edits_of
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.engine.declared_unit import choose, reference
from cfp.engine.footprints import Footprints
from cfp.engine.product_totals import Briefs
from cfp.engine.system import System, prepare
from cfp.model.columns import columns_of
from cfp.model.footprint import Footprint
from cfp.model.inventory import Line
from cfp.model.study import Study
from cfp.plugins.discovery import find_plugin

_MOST_MEASURES = 50
"""Each costs two calculations of the whole study."""
_NOISE = 1e-12
_DOUBTS = (
    *("factor.scope", "factor.plausible", "factor.sum", "factor.incomplete"),
    *("fuel.complete", "name.kind"),
)
"""The rules whose findings about a new factor put its saving in doubt."""


class _Outcome(NamedTuple):
    total: float
    shortfalls: list[Shortfall]
    doubts: list[Finding]
    lines: list[Line]
    """Those of the rows that took a new factor, distance or mode."""


def measures(study: Study, product: str | None = None) -> Measures:
    """What each measure of the study's table `measures` would save, alone and all together.

    Raises `StudyError`, naming its row, for a measure that cannot be applied.
    """
    system = prepare(study)
    return assess_measures(study, system, Footprints(system).of(choose(system, product)))


def assess_measures(study: Study, system: System, footprint: Footprint) -> Measures:
    study = with_bills_fixed(study, system)
    groups: dict[str, list[Edit]] = {}
    for edit in edits_of(study, system):
        groups.setdefault(name_key(edit.row.measure), []).append(edit)
        if len(groups) > _MOST_MEASURES:
            raise words.refusal("measures.too_many", edit.row.at, most=_MOST_MEASURES)

    def saved(before: float, after: float) -> float:
        return before - after if abs(before - after) > noise else 0.0

    noise, total = _NOISE * footprint.gross, footprint.total
    ranked: list[Measure] = []
    so_far: list[Edit] = []
    for edits, alone in sorted(_each_alone(study, footprint, groups), key=lambda one: one[1].total):
        so_far += edits
        joint = _outcome(study, footprint, so_far, edits) if ranked else alone
        saving = saved(footprint.total, alone.total)
        measure = Measure(
            name=edits[0].row.measure,
            description=joined(*described(study, edits), between="\n"),
            saving=saving,
            step=saved(total, joint.total),
            cautions=(
                *loose_ends(study, footprint, edits),
                *unlike_uptake(footprint, edits, alone.lines),
                *_cautions(edits, saving, alone, joint),
            ),
        )
        ranked.append(measure)
        total -= measure.step
    return Measures(footprint=footprint, ranked=tuple(ranked), total=total)


def _each_alone(
    study: Study, footprint: Footprint, groups: dict[str, list[Edit]]
) -> list[tuple[list[Edit], _Outcome]]:
    found = []
    problems: list[Problem] = []
    for edits in groups.values():
        try:
            found.append((edits, alone := _outcome(study, footprint, edits, edits)))
        except StudyError as error:
            problems += error.problems
        else:
            problems += (
                words.problem("measures.over_whole", one.edit.row.at, left=percent(one.left))
                for one in alone.shortfalls
            )
    if problems:
        raise StudyError(problems)
    return found


def _outcome(
    study: Study, footprint: Footprint, edits: Sequence[Edit], latest: Sequence[Edit]
) -> _Outcome:
    try:
        library = find_plugin(study.standard.id).library_for(study)
        system, shortfalls = system_with(study, library, edits)
        # A switch can leave another product unconsumed, so this one is named and not inferred.
        wanted = reference(system, system.network.index[name_key(footprint.product)], strict=False)
        total = Briefs(system).of(wanted).total
    except StudyError as error:
        raise StudyError(_at_measure(problem, latest) for problem in error.problems) from None
    places = {edit.row.at for edit in latest}
    noticed = (finding for node in system.network.nodes for finding in node.findings)
    doubts = [f for f in noticed if f.rule in _DOUBTS and f.level != "note" and f.row in places]
    lines = [line for node in system.network.nodes for line in node.lines if line.row.at in places]
    return _Outcome(total, shortfalls, doubts, lines)


def _at_measure(problem: Problem, edits: Sequence[Edit]) -> Problem:
    """The study calculates without the measure, so whatever goes wrong is the measure's fault."""
    row = problem.at.in_column("")
    own = next((edit for edit in edits if edit.row.at == row), None)
    if own and problem.at.column in columns_of(MeasureRow):
        return problem
    edit = own or edits[0]
    message = words("measures.fails", name=edit.row.measure, why=problem.message)
    return attrs.evolve(problem, message=message, at=edit.row.at)


def _cautions(
    edits: Sequence[Edit], saving: float, alone: _Outcome, joint: _Outcome
) -> Iterator[Phrase]:
    if saving <= 0:
        yield words("measures.raises" if saving else "measures.no_effect")
    if any(edit.switches_power for edit in edits):
        yield words("measures.needs_certificate")
    yield from {str(doubt.message): doubt.message for doubt in alone.doubts}.values()
    for edit, left, rivals in joint.shortfalls:
        if any(edit.row is own.row for own in edits):
            names = list(dict.fromkeys(rival.row.measure for rival in rivals))
            shares = {"asked": percent(edit.share), "left": percent(round(left, 9))}
            yield words("measures.conflict", rivals=names, **shares)
