"""The Complete page and the form for a measure: their questions, and the edits that answers make.

The page applies those edits as it does its own, so that an answer can be undone.
"""

from collections.abc import Iterable

import cfp
from cfp import Problem, StudyError
from cfp_app.guide.measures import measure_forms
from cfp_app.guide.question_order import open_questions
from cfp_app.guide.questions import Blank, Edit, Question
from cfp_app.guide.study_state import Situation
from cfp_app.pages import periods
from cfp_app.pages.check import mark_of
from cfp_app.server.calls import Call, Json
from cfp_app.studies.outcome import assess
from cfp_app.texts import BadRequestError, words


def questions(call: Call) -> Json:
    situation = _situation(call)
    return {
        "questions": [_question(call, situation, one) for one in open_questions(situation)],
        "previous": periods.previous_of(call),
    }


def answer(call: Call) -> Json:
    return {"edits": _edits(call, open_questions(_situation(call)))}


def measure_questions(call: Call) -> Json:
    situation = _situation(call)
    return {"questions": [_question(call, situation, one) for one in measure_forms(situation)]}


def measure_answer(call: Call) -> Json:
    """It is tried first, since a faulty measure would take the study's result away."""
    study = call.study
    edits = _edits(call, measure_forms(_situation(call)))
    trial = assess(study.sheets.edited(edits)[0], "", study.files_folder, call.desk.folder)
    faults = [problem for problem in trial.problems if problem.at.table == "measures"]
    try:
        if not faults:
            cfp.measures(trial.calculated()[0])
    except StudyError as error:
        faults = list(error.problems)
    if faults:
        raise StudyError(Problem(fault.message, fault.remedy) for fault in faults)
    return {"edits": edits}


def _situation(call: Call) -> Situation:
    outcome = call.study.outcome()
    return Situation(
        outcome=outcome,
        standard=call.study.standard,
        lang=call.lang,
        to_fill=periods.left_to_fill(call, outcome.form),
    )


def _edits(call: Call, asked: Iterable[Question]) -> list[Edit]:
    """The page sends `lines` as cells by each line's key, and the keys of those `removed`."""
    id = call.sent("id", str)
    question = next((one for one in asked if one.id == id), None)
    typed = call.sent("lines", dict)
    removed = call.sent("removed", list)
    if not all(isinstance(key, str) for key in removed) or not all(map(_is_cells, typed.values())):
        raise BadRequestError
    lines = {line.key: line for line in question.lines} if question else {}
    if question is None or not {*typed, *removed} <= lines.keys():
        raise words.refusal("guide.outdated")
    if call.sent("replied", bool):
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


def _question(call: Call, situation: Situation, question: Question) -> Json:
    outcome = situation.outcome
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
                "blanks": [_blank(call, blank) for blank in line.blanks],
            }
            for line in question.lines
        ],
    }


def _blank(call: Call, blank: Blank) -> Json:
    return {
        "name": blank.column.name,
        "label": call.say(blank.title),
        "hint": call.say(blank.hint),
        "unit": blank.unit,
        "offers": [[call.say(one.value), call.say(one.label or one.value)] for one in blank.offers],
        "closed": blank.is_closed,
        "prose": blank.is_prose,
        "exclusive": blank.is_exclusive,
        "repeats": blank.is_repeatable,
    }
