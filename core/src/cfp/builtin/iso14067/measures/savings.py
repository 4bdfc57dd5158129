"""Each measure alone, and all of them together."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import attrs

from cfp.base.figures import percent
from cfp.base.names import name_key
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.text import Phrase, joined
from cfp.base.translations import words
from cfp.builtin.iso14067.measures.applying import Shortfall
from cfp.builtin.iso14067.measures.descriptions import describe_edits
from cfp.builtin.iso14067.measures.edited_study import system_with, with_bills_fixed
from cfp.builtin.iso14067.measures.result import Measure, Measures
from cfp.builtin.iso14067.measures.side_effects import warn_of_loose_ends, warn_of_unlike_uptake
from cfp.builtin.iso14067.measures.targets import Edit, edits_of
from cfp.builtin.iso14067.tables.measures import MeasureRow
from cfp.engine.declared_unit import choose_product, reference_for
from cfp.engine.footprints import Footprints
from cfp.engine.product_totals import ProductTotals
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
    "factor.scope",
    "factor.plausible",
    "factor.sum",
    "factor.incomplete",
    "fuel.complete",
    "name.kind",
)
"""The rules whose findings about a new factor put its saving in doubt."""


class _Recalculation(NamedTuple):
    """The study's result with some measures taken."""

    total: float
    shortfalls: list[Shortfall]
    doubts: list[Finding]
    lines: list[Line]
    """The lines of the rows that took a new factor, distance or mode."""


class _SingleMeasure(NamedTuple):
    edits: list[Edit]
    alone: _Recalculation


def measures(study: Study, product: str | None = None) -> Measures:
    """What each measure of the study's table `measures` would save, alone and all together.

    Each is an edit to the study, which is then calculated again. So allocation and loops are
    followed, and two measures on one row are not counted twice.

        for measure in cfp.measures(study).ranked:
            print(measure.name, measure.saving)  # kgCO2e per declared unit

    Args:
        study: A study with a table of measures. Without one, the result lists none.
        product: The output to assess, as for `cfp.calculate`.

    Raises:
        StudyError: A measure cannot be applied. The error names its row.
    """
    system = prepare(study)
    return assess_measures(study, system, Footprints(system).of(choose_product(system, product)))


def assess_measures(study: Study, system: System, footprint: Footprint) -> Measures:
    """The work of `cfp.measures`, for a caller that has the system and the footprint already."""
    study = with_bills_fixed(study, system)
    singles = _try_each_alone(study, footprint, _edits_by_measure(study, system))
    singles.sort(key=lambda single: single.alone.total)
    noise = _NOISE * footprint.gross
    total = footprint.total
    ranked: list[Measure] = []
    edits_so_far: list[Edit] = []
    for edits, alone in singles:
        edits_so_far += edits
        joint = alone
        if ranked:
            joint = _recalculate(study, footprint, edits_so_far, latest=edits)
        saving = _saving(footprint.total, alone.total, noise)
        measure = Measure(
            name=edits[0].row.measure,
            description=joined(*describe_edits(study, edits), between="\n"),
            saving=saving,
            step=_saving(total, joint.total, noise),
            cautions=(
                *warn_of_loose_ends(study, footprint, edits),
                *warn_of_unlike_uptake(footprint, edits, alone.lines),
                *_cautions(edits, saving, alone, joint),
            ),
        )
        ranked.append(measure)
        total -= measure.step
    return Measures(footprint=footprint, ranked=tuple(ranked), total=total)


def _saving(before: float, after: float, noise: float) -> float:
    if abs(before - after) > noise:
        return before - after
    return 0.0


def _edits_by_measure(study: Study, system: System) -> list[list[Edit]]:
    groups: dict[str, list[Edit]] = {}
    for edit in edits_of(study, system):
        groups.setdefault(name_key(edit.row.measure), []).append(edit)
        if len(groups) > _MOST_MEASURES:
            raise words.refusal("measures.too_many", edit.row.at, most=_MOST_MEASURES)
    return list(groups.values())


def _try_each_alone(
    study: Study, footprint: Footprint, groups: list[list[Edit]]
) -> list[_SingleMeasure]:
    """Raises `StudyError` with the faults of all the measures together."""
    singles = []
    problems: list[Problem] = []
    for edits in groups:
        try:
            alone = _recalculate(study, footprint, edits, latest=edits)
        except StudyError as error:
            problems += error.problems
            continue
        singles.append(_SingleMeasure(edits, alone))
        # With no other measure to blame, its own rows ask for more than the whole.
        for shortfall in alone.shortfalls:
            left = percent(shortfall.left)
            problems.append(words.problem("measures.over_whole", shortfall.edit.row.at, left=left))
    if problems:
        raise StudyError(problems)
    return singles


def _recalculate(
    study: Study, footprint: Footprint, edits: Sequence[Edit], latest: Sequence[Edit]
) -> _Recalculation:
    """Calculate the study with `edits` made. Faults and doubts are put down to the `latest`."""
    try:
        library = find_plugin(study.standard.id).library_for(study)
        system, shortfalls = system_with(study, library, edits)
        # A switch can leave another product unconsumed, so this one is named and not inferred.
        wanted = reference_for(
            system, system.network.index[name_key(footprint.product)], strict=False
        )
        total = ProductTotals(system).of(wanted).total
    except StudyError as error:
        raise StudyError(_at_measure(problem, latest) for problem in error.problems) from None
    places = {edit.row.at for edit in latest}
    doubts: list[Finding] = []
    lines: list[Line] = []
    for node in system.network.nodes:
        doubts += [finding for finding in node.findings if _is_doubt(finding, places)]
        lines += [line for line in node.lines if line.row.at in places]
    return _Recalculation(total, shortfalls, doubts, lines)


def _is_doubt(finding: Finding, places: set[Place]) -> bool:
    return finding.rule in _DOUBTS and finding.level != "note" and finding.row in places


def _at_measure(problem: Problem, edits: Sequence[Edit]) -> Problem:
    """The study calculates without the measure, so whatever goes wrong is the measure's fault."""
    row = problem.at.in_column("")
    culprit = next((edit for edit in edits if edit.row.at == row), None)
    if culprit and problem.at.column in columns_of(MeasureRow):
        return problem
    edit = culprit or edits[0]
    message = words("measures.fails", name=edit.row.measure, why=problem.message)
    return attrs.evolve(problem, message=message, at=edit.row.at)


def _cautions(
    edits: Sequence[Edit], saving: float, alone: _Recalculation, joint: _Recalculation
) -> Iterator[Phrase]:
    if saving < 0:
        yield words("measures.raises")
    elif saving == 0:
        yield words("measures.no_effect")
    if any(edit.switches_power for edit in edits):
        yield words("measures.needs_certificate")
    distinct_doubts = {str(doubt.message): doubt.message for doubt in alone.doubts}
    yield from distinct_doubts.values()
    for shortfall in joint.shortfalls:
        if any(shortfall.edit.row is edit.row for edit in edits):
            yield words(
                "measures.conflict",
                rivals=list(dict.fromkeys(rival.row.measure for rival in shortfall.rivals)),
                asked=percent(shortfall.edit.share),
                left=percent(round(shortfall.left, 9)),
            )
