"""The Complete page and the form for a measure: their questions, and the edits that answers make.

The page applies those edits as it does its own, so that an answer can be undone.
"""

from collections.abc import Iterable

import cfp
from cfp import Problem, StudyError
from cfp_app.guide.measures import measure_forms
from cfp_app.guide.question_order import open_questions
from cfp_app.guide.questions import Blank, Edit, GuideQuestion
from cfp_app.guide.study_state import StudyState
from cfp_app.pages import periods
from cfp_app.pages.check import mark_of
from cfp_app.server.calls import Call, Json
from cfp_app.studies.outcome import assess
from cfp_app.texts import BadRequestError, words


def questions(call: Call) -> Json:
    state = _study_state(call)
    return {
        "questions": [_question_json(call, state, question) for question in open_questions(state)],
        "previous": periods.previous_of(call),
    }


def answer(call: Call) -> Json:
    return {"edits": _edits_of_answer(call, open_questions(_study_state(call)))}


def measure_questions(call: Call) -> Json:
    state = _study_state(call)
    return {"questions": [_question_json(call, state, form) for form in measure_forms(state)]}


def measure_answer(call: Call) -> Json:
    """The edits for a measure. It is tried first, since a faulty one would spoil the result."""
    study = call.study
    edits = _edits_of_answer(call, measure_forms(_study_state(call)))
    cells, _ = study.cells.with_edits(edits)
    trial = assess(cells, study.files_folder, call.app.folder)
    faults = [problem for problem in trial.problems if problem.at.table == "measures"]
    try:
        if not faults:
            cfp.measures(trial.require_study())
    except StudyError as error:
        faults = list(error.problems)
    if faults:
        raise StudyError(Problem(fault.message, fault.remedy) for fault in faults)
    return {"edits": edits}


def _study_state(call: Call) -> StudyState:
    outcome = call.study.outcome()
    return StudyState(
        outcome=outcome,
        standard=call.study.standard,
        lang=call.lang,
        to_fill=periods.left_to_fill(call, outcome.form),
    )


def _edits_of_answer(call: Call, asked: Iterable[GuideQuestion]) -> list[Edit]:
    """The page sends `lines` as cells by each line's key, and the keys of those `removed`."""
    id = call.json_field("id", str)
    question = next((question for question in asked if question.id == id), None)
    typed = call.json_field("lines", dict)
    removed = call.json_field("removed", list)
    if not all(isinstance(key, str) for key in removed) or not all(map(_is_cells, typed.values())):
        raise BadRequestError
    if question is None:
        raise words.refusal("guide.outdated")
    lines = {line.key: line for line in question.lines}
    if not {*typed, *removed} <= lines.keys():
        raise words.refusal("guide.outdated")
    if call.json_field("replied", bool):
        return list(question.reply_edits)
    edits: list[Edit] = []
    problems: list[Problem] = []
    for key, line in lines.items():
        try:
            if key in removed:
                edits += line.removal
            elif any(text.strip() for text in typed.get(key, {}).values()):
                edits += line.edits(typed[key])
        except StudyError as error:
            problems += error.problems
    if problems:
        raise StudyError(problems)
    if not edits:
        raise words.refusal("guide.nothing")
    return edits


def _is_cells(sent: object) -> bool:
    return isinstance(sent, dict) and all(isinstance(text, str) for text in sent.values())


def _question_json(call: Call, state: StudyState, question: GuideQuestion) -> Json:
    outcome = state.outcome
    rows = outcome.rows if outcome.problems else outcome.counted_rows
    return {
        "id": question.id,
        "topic": call.say(question.topic),
        "title": call.say(question.title),
        "why": call.say(question.why),
        "reply": call.say(question.reply),
        "facts": [list(map(call.say, row)) for row in question.facts],
        "page": question.page,
        "place": question.problem and mark_of(call, rows, question.problem),
        "fills_down": question.fills_down and len(question.lines) > 1,
        "lines": [
            {
                "key": line.key,
                "label": call.say(line.label),
                "remark": call.say(line.remark),
                "removable": bool(line.removal),
                "blanks": [_blank_json(call, blank) for blank in line.blanks],
            }
            for line in question.lines
        ],
    }


def _blank_json(call: Call, blank: Blank) -> Json:
    return {
        "name": blank.column.name,
        "label": call.say(blank.title),
        "hint": call.say(blank.hint),
        "unit": blank.unit,
        "offers": [
            [call.say(offer.value), call.say(offer.label or offer.value)] for offer in blank.offers
        ],
        "closed": blank.is_closed,
        "prose": blank.is_prose,
        "exclusive": blank.is_exclusive,
        "repeats": blank.is_repeatable,
    }
