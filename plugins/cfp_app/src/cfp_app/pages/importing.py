"""From a plant's own records to a study, by cfp-import where it is installed."""

import contextlib
import importlib.util
import itertools
from collections.abc import Sequence
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

from cfp import StudyError
from cfp.extension import Form, columns_of, find_standard
from cfp.sector import Row, figure
from cfp_app.pages import periods
from cfp_app.server.calls import Call, Json
from cfp_app.studies.app_state import LastImport
from cfp_app.studies.files import stamp
from cfp_app.studies.folder import RECORDS, SHEETS, unused_path
from cfp_app.studies.open_study import OpenStudy
from cfp_app.studies.origins import Origins, StudyOrigin
from cfp_app.texts import BadRequestError, table_title, words

if TYPE_CHECKING:
    from cfp_import import Choice, Imported, Question, TableAccount

MISSING = words("import.missing")
_MOST_FILES = 100
_MOST_ROWS_SHOWN = 2000
_LARGEST_MAPPING = 500_000


def is_installed() -> bool:
    return importlib.util.find_spec("cfp_import") is not None


def review(call: Call) -> Json:
    """What the files come to with the answers so far. Nothing is written."""
    imported = run_import(call)
    last = periods.study_to_continue(call)
    notices = list(imported.notices)
    if last and not any(question.blocking for question in imported.questions):
        # Files of the wrong period are refused here, before the user has checked them.
        _carry_over(call, last, imported.form)
    if last and not periods.mapping_of(call, last):
        notices.insert(0, words("study_files.no_mapping", name=last.name))
    # What a plant most often changes, its departments and products, the mapping lists last.
    choices = sorted(imported.mapping, key=lambda choice: choice.topic not in ("process", "output"))
    asked = {_identity(question.choice) for question in imported.questions if question.choice}
    return {
        "period": str(imported.form.settings.get("period", "")),
        "questions": [
            {
                **call.problem(question.problem),
                "choice": question.choice and choice_json(call, question.choice),
                "answers": _answers_json(call, imported, question),
                "blocking": question.blocking,
            }
            for question in imported.questions
        ],
        "choices": [
            choice_json(call, choice) for choice in choices if _identity(choice) not in asked
        ],
        "notices": list(map(call.say, notices)),
        "sources": [_source_json(call, table) for table in imported.tables],
        "tables": [
            _study_table_json(call, imported.form, row_class)
            for row_class in imported.form.row_classes()
            if imported.form.tables.get(row_class.table.name)
        ],
    }


def accept(call: Call) -> Json:
    """Write the study, and beside the records its mapping, for next year."""
    imported = run_import(call)
    blocking = [question.problem for question in imported.questions if question.blocking]
    if blocking:
        raise StudyError(blocking)
    form = imported.form
    period = str(form.settings.get("period", "")).replace("/", "~")
    stem = f"{call.say(form.standard.title)} {period}"
    last = periods.study_to_continue(call)
    if last:
        form = _carry_over(call, last, form)
        stem = periods.next_stem(last, period)
    study = call.app.create(form, stem)
    name = call.say(words("import.mapping_name", study=study.path.stem))
    mapping = unused_path(call.app.folder.make_subfolder(RECORDS), name, ".xlsx")
    _importer().write_mapping(imported.mapping, mapping, lang=call.lang)
    previous = last.name if last else ""
    origin = StudyOrigin(previous=previous, mapping=call.app.folder.name_of(mapping))
    Origins(call.app.folder).note(study.name, origin)
    call.app.last_import = None
    return {"study": study.name}


def _carry_over(call: Call, last: OpenStudy, form: Form) -> Form:
    carried: Form = _importer().carry_over(
        last.form(call.lang), form, last_folder=last.files_folder, folder=call.app.folder.root
    )
    return carried


def example(call: Call) -> Json:
    """Put a made-up plant's records into the folder, to try importing with."""
    folder = call.app.folder
    files = _importer().example_files(call.lang)
    paths = [
        folder.receive(folder.make_subfolder(RECORDS), name, content, SHEETS)
        for name, content in files.items()
    ]
    return {"files": list(map(folder.name_of, paths)), "standard": "carton", "period": "2025"}


def _importer() -> ModuleType:
    if not is_installed():
        raise words.refusal("import.missing")
    import cfp_import

    return cfp_import


def run_import(call: Call) -> "Imported":
    """Import the files that the page names, with its answers so far.

    The latest import is kept, since turning the pages of a long ledger must not read it again.
    """
    importer = _importer()
    try:
        paths = [call.app.folder.inside(name) for name in call.json_field("files", list)]
        answers = [
            importer.Choice(*(str(answer[key]) for key in ("topic", "file", "subject", "value")))
            for answer in call.json_field("answers", list)
        ]
    except (KeyError, TypeError) as error:
        raise BadRequestError from error
    standard = call.json_field("standard", str)
    earlier = periods.study_to_continue(call)
    if earlier:
        standard = earlier.cells.standard.id
    lasting = _lasting_choices(call, earlier)
    period = call.json_field("period", str).strip()
    stamps = [stamp(path) for path in paths[:_MOST_FILES]]
    request = (paths, stamps, lasting, answers, standard, period, call.lang)
    latest = call.app.last_import
    if latest is not None and latest.request == request:
        return latest.imported

    mappings = {path: _mapping_in(path) for path in paths[:_MOST_FILES]}
    if all(mappings.values()) or len(paths) > _MOST_FILES:
        raise words.refusal("import.file_count", most=_MOST_FILES)
    imported: Imported = importer.import_files(
        [path for path, choices in mappings.items() if not choices],
        standard=find_standard(standard).id,
        period=period or None,
        mapping=[*lasting, *itertools.chain(*mappings.values()), *answers],
        lang=call.lang,
        progress=call.report_progress,
        folder=call.app.folder.root,
        keep_unreadable=True,
    )
    call.app.last_import = LastImport(request, imported)
    return imported


def _lasting_choices(call: Call, last: OpenStudy | None) -> Sequence["Choice"]:
    mapping = last and periods.mapping_of(call, last)
    if not mapping:
        return []
    importer = _importer()
    choices: Sequence[Choice] = importer.lasting_choices(importer.read_mapping(mapping))
    return choices


def _mapping_in(path: Path) -> Sequence["Choice"]:
    """The choices in a file that is last year's mapping, and none for a record."""
    with contextlib.suppress(StudyError, OSError):
        if path.stat().st_size < _LARGEST_MAPPING:
            return tuple(_importer().read_mapping(path))
    return ()


def _answers_json(call: Call, imported: "Imported", question: "Question") -> list[Json]:
    """Each answer that is offered, with the figures that it gives."""
    if not question.choice:
        return []
    return [
        {
            "choice": choice_json(call, answer.choice),
            "label": call.say(answer.label),
            "figures": call.say(answer.figures),
        }
        for answer in imported.answers(question)
    ]


def totals_json(call: Call, table: "TableAccount") -> list[Json]:
    """The totals that a ledger states, each beside the sum of its lines."""
    return [
        {
            "label": call.say(total.label),
            "stated": _cell_text(total.stated),
            "summed": _cell_text(total.summed),
            "agrees": total.agrees,
        }
        for total in table.totals
    ]


def _identity(choice: "Choice") -> tuple[str, str, str]:
    return choice.topic, choice.file, choice.subject


def choice_json(call: Call, choice: "Choice") -> Json:
    """A choice as the page shows it, and sends it back as an answer."""
    return {
        "topic": choice.topic,
        "file": choice.file,
        "subject": choice.subject,
        "value": choice.value,
        "title": call.say(choice.title),
        "reason": call.say(choice.reason),
        "options": [[value, call.say(label)] for value, label in choice.options],
    }


def _source_json(call: Call, table: "TableAccount") -> Json:
    return {
        "where": call.say(table.at),
        "label": table.label,
        "status": table.status,
        "status_label": table.status and call.say(table.status.label),
        "layout": call.say(table.layout),
        "lines": [
            {
                "reason": call.say(group.reason),
                "used": group.used,
                "count": group.count,
                "rows": group.rows,
            }
            for group in table.lines
        ],
        "totals": totals_json(call, table),
    }


def _study_table_json(call: Call, form: Form, row_class: type[Row]) -> Json:
    rows = form.tables[row_class.table.name]
    # The source names the same file as the record, and says more.
    filled = set(form.filled(row_class)) - {"record"}
    columns = [
        column
        for column in columns_of(row_class).values()
        if column.required or column.name in filled
    ]
    columns.sort(key=lambda column: (not column.required, column.name == "source"))
    return {
        "title": table_title(row_class, call.lang),
        "count": len(rows),
        "columns": [[column.name, call.say(column.label), column.required] for column in columns],
        "rows": [
            [_cell_text(row.get(column.name, "")) for column in columns]
            for row in rows[:_MOST_ROWS_SHOWN]
        ],
    }


def _cell_text(value: object) -> str:
    if isinstance(value, int | float):
        return figure(value, digits=10)
    return str(value)
