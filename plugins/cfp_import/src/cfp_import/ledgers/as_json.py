"""The reconciliation as plain data, for `cfp import --json`."""

import attrs

from cfp.extension import render
from cfp.sector import Language, Place
from cfp_import.ledgers.importing import Imported
from cfp_import.ledgers.line_accounts import TableAccount
from cfp_import.ledgers.recipes.choices import Choice, Question

Json = dict[str, object]


def as_json(imported: Imported, lang: Language) -> Json:
    """Give the study, the reconciliation and the mapping, with every phrase in one language."""
    return {
        "study": imported.form.to_dict(),
        "tables": [_table(table, lang) for table in imported.tables],
        "notices": [render(notice, lang) for notice in imported.notices],
        "questions": [_question(imported, question, lang) for question in imported.questions],
        "mapping": [_choice(choice, lang) for choice in imported.mapping],
    }


def _table(table: TableAccount, lang: Language) -> Json:
    return {
        "at": _place(table.at),
        "layout": render(table.layout, lang),
        "status": table.status,
        "evidence": [render(phrase, lang) for phrase in table.evidence],
        "reservations": [render(phrase, lang) for phrase in table.reservations],
        "header_rows": table.recipe.header_rows,
        "columns": [
            attrs.asdict(column, recurse=False) | {"use": render(column.use, lang)}
            for column in table.columns
        ],
        "lines": [
            {
                "used": group.used,
                "reason": render(group.reason, lang),
                "count": group.count,
                "rows": group.numbers,
            }
            for group in table.lines
        ],
        "totals": [attrs.asdict(check) for check in table.totals],
    }


def _question(imported: Imported, question: Question, lang: Language) -> Json:
    return {
        "message": render(question.problem.message, lang),
        "remedy": render(question.problem.remedy, lang),
        "at": _place(question.problem.at),
        "blocking": question.blocking,
        "choice": question.choice and _choice(question.choice, lang),
        "answers": [
            {
                "value": answer.choice.value,
                "label": render(answer.label, lang),
                "figures": render(answer.figures, lang),
            }
            for answer in imported.answers(question)
        ],
    }


def _choice(choice: Choice, lang: Language) -> Json:
    return attrs.asdict(choice, recurse=False) | {"reason": render(choice.reason, lang)}


def _place(at: Place) -> Json:
    return {"file": at.file, "table": at.table, "row": at.row}
