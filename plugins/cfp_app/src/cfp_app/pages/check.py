"""Problems and findings, each with its cell: for every page's marks, and for the Check page."""

import collections
from collections.abc import Sequence
from typing import NamedTuple

from cfp import Finding, Footprint, Problem
from cfp.sector import OpenPoint
from cfp_app.pages.figures import headline
from cfp_app.pages.remedies import key_to_fill, without_commands
from cfp_app.pages.verdict import as_problem, balances_json, verdict_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies.outcome import RowIds, StudyOutcome
from cfp_app.studies.study_cells import SETTINGS
from cfp_app.texts import words

_MOST_MARKS = 2000
_REPORT_DETAILS = "report.incomplete"


class ProblemsByPage(NamedTuple):
    """A study's problems, by where the user mends them."""

    in_cells: list[Problem]
    of_factors: list[Problem]
    """Those that the Factors page mends."""


def status(call: Call) -> Json:
    """The result and the marks on cells, which a tab asks for after each edit."""
    outcome = call.study.outcome()
    footprint = outcome.footprint
    problems = split_problems(outcome)
    findings = _findings(outcome)
    every_finding = [finding for first in findings for finding in (first, *first.like)]
    marks = _problem_marks(call, outcome, problems)
    marks += _finding_marks(call, outcome, every_finding)
    answer: Json = {
        "revision": outcome.revision,
        "result": None,
        "verdict": None,
        "rows_without_amount": 0,
        "counts": {
            "problem": len(outcome.problems),
            "of_factors": len(problems.of_factors),
            "open": len(outcome.open_rows),
            **collections.Counter(finding.level for finding in findings),
        },
        "marks": marks,
    }
    if footprint:
        answer["result"] = {**headline(footprint), "draft": outcome.is_draft}
        answer["verdict"] = verdict_json(call, footprint.readiness)
        answer["rows_without_amount"] = outcome.rows_without_amount
    return answer


def checklist(call: Call) -> Json:
    """All that the Check page shows. A study with no result has only problems."""
    outcome = call.study.outcome()
    footprint = outcome.footprint
    answer: Json = {
        "verdict": None,
        "steps": [],
        "balances": [],
        "problems": _problem_marks(call, outcome, split_problems(outcome)),
        "findings": [
            mark_of(call, outcome.counted_rows, finding)
            | {"like": _finding_marks(call, outcome, finding.like)}
            for finding in _findings(outcome)[:_MOST_MARKS]
        ],
        "checklist": [],
    }
    if footprint:
        answer["verdict"] = verdict_json(call, footprint.readiness)
        answer["steps"] = [
            _step_json(call, outcome, step) for step in footprint.readiness.next_steps
        ]
        answer["balances"] = balances_json(call, footprint)
        answer["checklist"] = _rules_json(call, footprint)
    return answer


def split_problems(outcome: StudyOutcome) -> ProblemsByPage:
    """Tell the problems that only mean a missing factor from the others."""
    cells_lacking_factor = set()
    for row in outcome.open_rows:
        if row.unconfirmed:
            continue
        for index in row.rows:
            for column in ("factor", "treatment", "waste_type", row.column):
                cells_lacking_factor.add((row.table, index + 1, column))
    problems = ProblemsByPage(in_cells=[], of_factors=[])
    for problem in outcome.problems:
        if (problem.at.table, problem.at.row, problem.at.column) in cells_lacking_factor:
            problems.of_factors.append(problem)
        else:
            problems.in_cells.append(problem)
    return problems


def mark_of(call: Call, rows: RowIds, fault: Problem | Finding) -> Json:
    """A problem or finding with the cell that mends it, or else with its place in words."""
    cell = rows.locate(fault.at)
    key = key_to_fill(fault.remedy)
    if key:
        cell = {"table": SETTINGS, "row": SETTINGS, "column": key}
    mark = {
        **cell,
        "level": "problem",
        "clause": "",
        "message": call.say(fault.message),
        "remedy": call.say(without_commands(fault.remedy)),
        "where": "",
    }
    if isinstance(fault, Finding):
        mark["level"] = fault.level
        mark["clause"] = fault.clause
    if not cell["table"]:
        mark["where"] = call.say(fault.at)
    return mark


def _step_json(call: Call, outcome: StudyOutcome, step: OpenPoint) -> Json:
    mark = mark_of(call, outcome.counted_rows, as_problem(step))
    mark["found"] = call.say(step.found)
    if step.rule != _REPORT_DETAILS:
        return mark
    # The step lies at its largest row, but most details are filled in among the study's keys.
    findings = [finding for finding in _findings(outcome) if finding.rule == step.rule]
    if any(gap["table"] == SETTINGS for gap in _finding_marks(call, outcome, findings)):
        mark.update(table=SETTINGS, row=SETTINGS, column="", where="")
    return mark


def _problem_marks(call: Call, outcome: StudyOutcome, problems: ProblemsByPage) -> list[Json]:
    marks = [mark_of(call, outcome.rows, problem) for problem in problems.in_cells[:_MOST_MARKS]]
    # The core's remedy for these names commands.
    to_factors_page = {"of_factor": True, "remedy": call.say(words("factors.see_page"))}
    for problem in problems.of_factors[:_MOST_MARKS]:
        marks.append(mark_of(call, outcome.rows, problem) | to_factors_page)
    for mark in marks:
        if (mark["table"], mark["column"]) == (SETTINGS, "product") and "--" in mark["remedy"]:
            mark["remedy"] = call.say(words("check.choose_product"))
    return marks


def _finding_marks(call: Call, outcome: StudyOutcome, findings: Sequence[Finding]) -> list[Json]:
    return [mark_of(call, outcome.counted_rows, finding) for finding in findings[:_MOST_MARKS]]


def _findings(outcome: StudyOutcome) -> list[Finding]:
    """All but a draft's assumptions: each answers a problem, and the Result page lists them."""
    if outcome.footprint is None:
        return []
    return [finding for finding in outcome.footprint.findings if finding.rule != "draft"]


def _rules_json(call: Call, footprint: Footprint) -> list[Json]:
    return [
        {
            "clause": rule.clause,
            "title": call.say(rule.title),
            "verdict": assessment.verdict,
            "label": call.say(assessment.label),
            "basis": call.say(assessment.basis),
            "remedy": call.say(assessment.remedy),
        }
        for rule, assessment in zip(
            footprint.study.standard.rules, footprint.checklist, strict=True
        )
    ]
