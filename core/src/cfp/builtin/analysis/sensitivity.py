"""How the total answers to each input, and to other choices of method (ISO 14067 6.6)."""

from collections.abc import Iterator

import attrs

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.text import Phrase, first_few
from cfp.base.translations import words
from cfp.builtin.analysis.alternative_factors import under_rival_figures
from cfp.builtin.analysis.formula import Formula
from cfp.builtin.analysis.one_at_a_time import swings
from cfp.engine.declared_unit import choose_product
from cfp.engine.footprints import Footprints
from cfp.engine.product_totals import ProductTotals
from cfp.engine.scope import scenario_rows
from cfp.engine.system import System, prepare
from cfp.engine.totals import characterize_masses, masses_of
from cfp.model.analysis import Alternative, Sensitivity
from cfp.model.choices import ALLOCATION, GWP_SET
from cfp.model.footprint import Footprint
from cfp.model.method import Allocation, Characterization
from cfp.model.study import Study
from cfp.model.tables.outputs import Output

_MOST_NAMED = 3


def assess_sensitivity(study: Study, formula: Formula, footprint: Footprint) -> Sensitivity:
    """The work of `cfp.sensitivity`.

    `study` is as it was loaded. `formula` and `footprint` are those of one of its products.
    """
    system = formula.system
    ranked, unsolved = swings(formula)
    alternatives = (
        *_allocations(study, system, footprint),
        *_grid_mix(footprint),
        *under_rival_figures(footprint),
        *_gwp_sets(system, footprint),
        *_scenarios(study, footprint),
    )
    return Sensitivity(swings=ranked, alternatives=alternatives, unsolved=unsolved)


def _allocations(study: Study, system: System, footprint: Footprint) -> Iterator[Alternative]:
    """Each method in every process that has the data for it, and the study's own in the rest."""
    shared = [allocation.process for allocation in footprint.allocations]
    for method in ALLOCATION.names:
        processes = [process for process in shared if _can_allocate(system, process, method)]
        if not processes:
            continue
        total = _total_by_method(study, footprint, processes, method)
        if total is None:
            continue
        name: Phrase = words(f"analysis.by_{method}")
        if len(processes) < len(shared):
            named = first_few(processes, _MOST_NAMED)
            name = words("analysis.only_in", method=name, processes=named)
        yield Alternative(topic="allocation", key=method, name=name, total=total)


def _total_by_method(
    study: Study, footprint: Footprint, processes: list[str], method: str
) -> float | None:
    """The total with these processes divided by this method, or None if that is refused."""
    keys = set(map(name_key, processes))
    methods_now = {
        allocation.method
        for allocation in footprint.allocations
        if name_key(allocation.process) in keys
    }
    if methods_now == {method}:
        return footprint.total
    outputs = list(study.rows(Output))
    for index, output in enumerate(outputs):
        if name_key(output.process) in keys:
            outputs[index] = attrs.evolve(output, allocation=method)
    return _total_unless_refused(study.with_rows(Output, outputs), footprint)


def _can_allocate(system: System, process: str, method: str) -> bool:
    outputs = [
        attrs.evolve(output, allocation=method) for output in system.study.outputs_of(process)
    ]
    try:
        answer = system.plugin.one("cfp_allocate", Allocation, study=system.study, outputs=outputs)
    except StudyError:
        return False
    return answer.method == method


def _grid_mix(footprint: Footprint) -> Iterator[Alternative]:
    if any(part.line.contract for part in footprint.lines):
        name = words("analysis.grid_mix")
        total = footprint.separate["grid_mix_total"]
        yield Alternative(topic="electricity", key="grid_mix", name=name, total=total)


def _gwp_sets(system: System, footprint: Footprint) -> Iterator[Alternative]:
    study = system.study
    for report in GWP_SET.names:
        if report == study.settings.gwp:
            continue
        other = attrs.evolve(study, settings=attrs.evolve(study.settings, gwp=report))
        try:
            table = system.plugin.one("cfp_characterize", Characterization, study=other).gwp100
        except StudyError:
            continue
        total = characterize_masses(masses_of(footprint.lines), table)
        # A standard that prescribes its table gives the same one whatever is asked for.
        if total is not None and table != footprint.characterization.gwp100:
            name = words("analysis.gwp_set", name=table.name)
            yield Alternative(topic="gwp", key=report, name=name, total=total)


def _scenarios(study: Study, footprint: Footprint) -> Iterator[Alternative]:
    """A fault in a scenario's rows is the user's to mend, so it is raised and not skipped."""
    names: dict[str, str] = {}
    for row in scenario_rows(study):
        if row.scenario:
            names.setdefault(name_key(row.scenario), row.scenario)
    for scenario in names.values():
        other = Footprints(prepare(study, scenario)).one(footprint.product)
        rows_used = [part.line.row for part in other.lines]
        rows_used += [transfer.link.row for transfer in other.transfers]
        if any(row.scenario for row in rows_used):
            name = words("analysis.scenario", name=scenario)
            yield Alternative(topic="scenario", key=scenario, name=name, total=other.total)


def _total_unless_refused(study: Study, like: Footprint) -> float | None:
    try:
        system = prepare(study)
        return ProductTotals(system).of(choose_product(system, like.product)).total
    except StudyError:
        return None
