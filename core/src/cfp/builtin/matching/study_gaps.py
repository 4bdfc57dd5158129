"""What a draft assumes outside the rows of flows: the period, allocation, the unit."""

from collections.abc import Sequence

import attrs

from cfp.api.standards import library_of
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.iso14067.inventory.electricity import GRID
from cfp.builtin.iso14067.tables.flows import Flow
from cfp.builtin.iso14067.tables.transport import Transport
from cfp.builtin.matching.assumptions import is_gap, proposed_mode
from cfp.builtin.matching.single_row import RowTrial, with_derived_rows
from cfp.engine.declared_unit import main_product, reference_for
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
    """The finding that a draft has assumed something, in the words `draft.<key>`."""
    return words.finding("draft", "warning", f"draft.{key}", at, **values)


def with_period(study: Study) -> Study:
    """The study with a period. Where it has none, that is the last year of the grid's factors."""
    if study.settings.period is not None:
        return study
    grid = library_of(study.standard, study.edition).entries[GRID]
    year = max(factor.year or 0 for factor in grid.factors)
    settings = attrs.evolve(study.settings, period=parse_period(str(year)))
    at = settings.at.in_column("period")
    return _with_findings(
        attrs.evolve(study, settings=settings), assumption("period", at, year=year)
    )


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
                raise  # Each assumption adds a finding, so nothing could be assumed.
            study = mended
        else:
            final = _with_reference(study, system, choose_product=choose_product)
            if final.settings != study.settings:
                return final, None
            return final, system


def _with_findings(study: Study, *findings: Finding) -> Study:
    return attrs.evolve(study, findings=(*study.findings, *findings))


def _with_other_rows(study: Study, problems: Sequence[Problem]) -> Study:
    """A row of another table, such as transport or wastewater, that has a gap counts nothing."""
    problems_at: dict[Place, list[Problem]] = {}
    for problem in problems:
        problems_at.setdefault(problem.at.in_column(""), []).append(problem)
    trial = RowTrial(study)
    findings: list[Finding] = []
    tables = {}
    for table, rows in study.tables.items():
        kept = []
        for row in rows:
            mended: Row | None = row
            if row.at in problems_at and isinstance(row, Activity) and not isinstance(row, Flow):
                mended = _mend_other_row(trial, row, tuple(problems_at[row.at]), findings)
            if mended is not None:
                kept.append(mended)
        if kept:
            tables[table] = tuple(kept)
    return _with_findings(attrs.evolve(study, tables=tables), *findings)


def _mend_other_row(
    trial: RowTrial, row: Activity, problems: tuple[Problem, ...], findings: list[Finding]
) -> Activity | None:
    """The row with a proposed mode, or None to leave it out. What is assumed joins `findings`."""
    name = getattr(row, "name", row.table.title)
    if isinstance(row, Transport):
        mode = proposed_mode(trial, row.mode, problems)
        if mode is not None:
            remark = words("draft.mode", typed=row.mode, mode=mode.name)
            findings.append(assumption("remark", row.at, name=name, remark=remark))
            return attrs.evolve(row, mode=mode.cell("en"))
    if all(is_gap(problem, row) or problem.at.column == "mode" for problem in problems):
        why = problems[0].message
        findings.append(assumption("uncounted", row.at, name=name, mass="", why=why))
        return None
    return row


def _with_allocations(study: Study, problems: Sequence[Problem]) -> Study:
    """Where a process lacks what its method of allocation needs, another that it has data for."""
    refused = {problem.at.in_column("") for problem in problems}
    stated = study.rows(Output)
    processes = dict.fromkeys(output.process for output in stated if output.at in refused)
    if not processes:
        return study
    whole = with_derived_rows(study)
    methods: dict[Place, str] = {}
    for process in processes:
        outputs = whole.outputs_of(process)
        if len(outputs) < 2 or _allocates(whole, outputs):
            continue
        method = _first_possible_method(whole, outputs)
        if method:
            methods.update({output.at: method for output in outputs})
            label = ALLOCATION.label(method)
            finding = assumption("allocation", outputs[0].at, process=process, method=label)
            study = _with_findings(study, finding)
    reallocated = (
        attrs.evolve(output, allocation=methods.get(output.at, output.allocation))
        for output in stated
    )
    return study.with_rows(Output, reallocated)


def _first_possible_method(study: Study, outputs: Sequence[Output]) -> str | None:
    for method in _METHODS:
        if _allocates(study, [attrs.evolve(output, allocation=method) for output in outputs]):
            return method
    return None


def _allocates(study: Study, outputs: Sequence[Output]) -> bool:
    try:
        find_plugin(study.standard.id).one("cfp_allocate", Allocation, study=study, outputs=outputs)
    except StudyError:
        return False
    return True


def _with_reference(study: Study, system: System, *, choose_product: bool) -> Study:
    """A product where the study names none, and its own unit where it has no mass or area."""
    network = system.network
    settings = study.settings
    main = main_product(system)
    if main is None:
        if not choose_product:
            return study
        # The first product that no process of the study uses.
        main = next((index for index, used in enumerate(network.used) if not used), 0)
        settings = attrs.evolve(settings, product=network.outputs[main].product)
        at = settings.at.in_column("product")
        study = _with_findings(study, assumption("product", at, product=settings.product))
    wanted = reference_for(system, main, strict=False)
    if wanted.substitute:
        settings = attrs.evolve(settings, declared_unit=wanted.declared_unit)
        output = network.outputs[main]
        unit = str(wanted.declared_unit)
        study = _with_findings(
            study, assumption("unit", output.at, product=output.product, unit=unit)
        )
    return attrs.evolve(study, settings=settings)
