"""The Start page: the standards, the folder's studies, new studies and dropped files."""

from pathlib import Path

from cfp.extension import factor_reader_of, find_standard, new_form, standards
from cfp.sector import Place
from cfp_app.pages import importing, periods
from cfp_app.pages.schema import standard_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies import file_actions
from cfp_app.studies.file_kinds import is_study
from cfp_app.studies.files import stamp
from cfp_app.studies.folder import EXPORTS, RECORDS, SHEETS, Folder
from cfp_app.studies.journal import Journal
from cfp_app.texts import page_words, words

_MOST_LISTED = 200
_DROPPED_SUFFIXES = (*SHEETS, *EXPORTS, ".toml")


def words_of_pages(call: Call) -> Json:
    return {"lang": call.lang, "words": page_words(call.lang), "folder": str(call.app.folder.root)}


def progress(call: Call) -> Json:
    return {"share": call.app.progress.get(call.query.get("of", ""))}


def choices(call: Call) -> Json:
    """All that the Start page offers."""
    folder = call.app.folder
    newest = _newest_files(folder)
    cannot_import = None
    if not importing.is_installed():
        cannot_import = call.say(importing.MISSING)
    return {
        "standards": [standard_json(standard, call.lang) for standard in standards()],
        # JavaScript counts time in milliseconds.
        "studies": [
            {
                "name": folder.name_of(path),
                "changed": modified_ns // 10**6,
                "unsaved": Journal(folder, folder.name_of(path)).has_unsaved_edits(),
                "is_file": path.is_file(),
            }
            for modified_ns, path in newest
            if is_study(path)
        ],
        "deleted": [
            {
                "id": folder.name_of(study.path),
                "name": study.name,
                "moment": study.moment.timestamp() * 1000,
            }
            for study in file_actions.list_deleted(folder)[:_MOST_LISTED]
        ],
        "records": sorted(folder.name_of(path) for _, path in newest if not is_study(path)),
        "cannot_import": cannot_import,
    }


def _newest_files(folder: Folder) -> list[tuple[int, Path]]:
    """The files that were changed last, each after its time in nanoseconds."""
    files = []
    for path in folder.list_files():
        file_stamp = stamp(path)
        if file_stamp:
            files.append((file_stamp.modified_ns, path))
    return sorted(files, reverse=True)[:_MOST_LISTED]


def new_study(call: Call) -> Json:
    """Start a blank study, or a standard's example."""
    standard = find_standard(call.json_field("standard", str))
    is_example = call.json_field("example", bool)
    form = new_form(standard.id, example=is_example, lang=call.lang)
    key = "start.example_name" if is_example else "start.blank_name"
    study = call.app.create(form, stem=call.say(words(key, name=standard.title)))
    return {"study": study.name}


def upload(call: Call) -> Json:
    """Keep a dropped file: a study in the folder itself, and a plant's record among the records."""
    folder = call.app.folder
    name = call.query.get("name", "")
    with folder.scratch() as scratch:
        # A supplier's PACT file is not taken here, but is known, so that the advice is right.
        suffixes = (".json",) if name.lower().endswith(".json") else _DROPPED_SUFFIXES
        trial = folder.receive(scratch, name, call.content, suffixes)
        if factor_reader_of(trial):
            raise words.refusal("suppliers.open_first", Place(name))
        holds_study = is_study(trial)
    if holds_study:
        parent = folder.root
    elif last := call.query.get("period_after"):
        parent = periods.records_folder(call, last)
    else:
        parent = folder.make_subfolder(RECORDS)
    path = folder.receive(parent, name, call.content, _DROPPED_SUFFIXES)
    return {"name": folder.name_of(path), "is_study": holds_study}
