"""What a draft assumes outside the rows of flows: the period, allocation, the unit."""

from collections.abc import Iterator, Sequence

import attrs

from cfp.api.standards import library_of
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.electricity import GRID
from cfp.builtin.iso14067.tables.flows import Flow, Transport
from cfp.builtin.matching.assumptions import is_gap, proposed_mode
from cfp.builtin.matching.single_row import Trial, completed
from cfp.engine.declared_unit import main_product, reference
from cfp.engine.system import System, prepare
from cfp.model.choices import ALLOCATION
from cfp.model.columns import Row
from cfp.model.method import Allocation
from cfp.model.period import parse_period
from cfp.model.study import Study
from cfp.model.tables.activity import Activity
from cfp.model.tables.outputs import Output
from cfp.plugins.discovery import find_plugin

_METHODS = ("mass", "amount", "economic")
"""Physical relations first, as in ISO 14067 6.4.6.2."""


def assumption(key: str, at: Place | None = None, /, **values: object) -> Finding:
    return words.finding("draft", "warning", f"draft.{key}", at, **values)


def with_period(study: Study) -> Study:
    if study.settings.period is not None:
        return study
    grid = library_of(study.standard, study.edition).entries[GRID]
    year = max(factor.year or 0 for factor in grid.factors)
    settings = attrs.evolve(study.settings, period=parse_period(str(year)))
    at = settings.at.in_column("period")
    return _noting(attrs.evolve(study, settings=settings), assumption("period", at, year=year))


def with_rest_assumed(study: Study, *, choose_product: bool) -> tuple[Study, System | None]:
    """Fill gaps until the study can be solved. What is not a gap is refused as ever.

    With the study comes its system, unless a setting was assumed after that was made.
    """
    while True:
        try:
            system = prepare(study)
        except StudyError as error:
            mended = _with_allocations(_with_other_rows(study, error.problems), error.problems)
            if len(mended.findings) == len(study.findings):
                raise
            study = mended
        else:
            referred = _with_reference(study, system, choose_product)
            return referred, (system if referred.settings == study.settings else None)


def _noting(study: Study, *findings: Finding) -> Study:
    return attrs.evolve(study, findings=(*study.findings, *findings))


def _with_other_rows(study: Study, problems: Sequence[Problem]) -> Study:
    """A row of another table, such as transport or wastewater, that has a gap counts nothing."""
    by_row: dict[Place, list[Problem]] = {}
    for problem in problems:
        by_row.setdefault(problem.at.in_column(""), []).append(problem)
    trial, said = Trial(study), []

    def kept(rows: Sequence[Row]) -> Iterator[Row]:
        for row in rows:
            is_other = isinstance(row, Activity) and not isinstance(row, Flow)
            found = tuple(by_row.get(row.at, ())) if is_other else ()
            name = getattr(row, "name", row.table.title)
            if not found:
                yield row
            elif isinstance(row, Transport) and (mode := proposed_mode(trial, row.mode, found)):
                remark = words("draft.mode", typed=row.mode, mode=mode.name)
                said.append(assumption("remark", row.at, name=name, remark=remark))
                yield attrs.evolve(row, mode=mode.cell("en"))
            elif all(is_gap(problem, row) or problem.at.column == "mode" for problem in found):
                why = found[0].message
                said.append(assumption("uncounted", row.at, name=name, mass="", why=why))
            else:
                yield row

    tables = {table: rest for table, rows in study.tables.items() if (rest := tuple(kept(rows)))}
    return _noting(attrs.evolve(study, tables=tables), *said)


def _with_allocations(study: Study, problems: Sequence[Problem]) -> Study:
    """Where a process lacks what its method of allocation needs, another that it has data for."""
    refused = {problem.at.in_column("") for problem in problems}
    processes = dict.fromkeys(o.process for o in study.rows(Output) if o.at in refused)
    whole = completed(study) if processes else study
    methods: dict[Place, str] = {}
    for process in processes:
        outputs = whole.outputs_of(process)
        if len(outputs) > 1 and not _allocates(whole, outputs):
            for method in _METHODS:
                if _allocates(whole, [attrs.evolve(o, allocation=method) for o in outputs]):
                    methods.update({output.at: method for output in outputs})
                    label = ALLOCATION.label(method)
                    said = assumption("allocation", outputs[0].at, process=process, method=label)
                    study = _noting(study, said)
                    break
    rows = study.rows(Output)
    return study.with_rows(
        Output, (attrs.evolve(o, allocation=methods.get(o.at, o.allocation)) for o in rows)
    )


def _allocates(study: Study, outputs: Sequence[Output]) -> bool:
    try:
        find_plugin(study.standard.id).one("cfp_allocate", Allocation, study=study, outputs=outputs)
    except StudyError:
        return False
    return True


def _with_reference(study: Study, system: System, choose_product: bool) -> Study:
    """A product where the study names none, and its own unit where it has no mass or area."""
    network, settings = system.network, study.settings
    main = main_product(system)
    if main is None and choose_product:
        main = next((i for i, used in enumerate(network.used) if not used), 0)
        settings = attrs.evolve(settings, product=network.outputs[main].product)
        at = settings.at.in_column("product")
        study = _noting(study, assumption("product", at, product=settings.product))
    if main is not None and (own := reference(system, main, strict=False)).substitute:
        settings = attrs.evolve(settings, declared_unit=own.declared_unit)
        output = network.outputs[main]
        said = assumption("unit", output.at, product=output.product, unit=str(own.declared_unit))
        study = _noting(study, said)
    return attrs.evolve(study, settings=settings)
