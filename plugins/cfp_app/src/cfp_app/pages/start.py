"""The Start page: the standards, the folder's studies, new studies and dropped files."""

from cfp.extension import factor_reader_of, find_standard, new_form, standards
from cfp.sector import Place
from cfp_app.pages import importing, periods
from cfp_app.pages.schema import standard_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies import file_actions
from cfp_app.studies.file_kinds import is_study
from cfp_app.studies.files import stamp
from cfp_app.studies.folder import EXPORTS, RECORDS, SHEETS
from cfp_app.studies.journal import Journal
from cfp_app.texts import page_words, words

_MOST_LISTED = 200
_DROPPED = (*SHEETS, *EXPORTS, ".toml")


def words_of_pages(call: Call) -> Json:
    return {"lang": call.lang, "words": page_words(call.lang), "folder": str(call.desk.folder.root)}


def progress(call: Call) -> Json:
    return {"share": call.desk.progress.get(call.query.get("of", ""))}


def choices(call: Call) -> Json:
    folder = call.desk.folder
    stamped = [(seen[0], path) for path in folder.listed() if (seen := stamp(path))]
    found = sorted(stamped, reverse=True)[:_MOST_LISTED]
    return {
        "standards": [standard_json(standard, call.lang) for standard in standards()],
        "studies": [
            {
                "name": folder.name_of(path),
                "changed": changed // 10**6,
                "unsaved": Journal(folder, folder.name_of(path)).has_unsaved_edits(),
                "is_file": path.is_file(),
            }
            for changed, path in found
            if is_study(path)
        ],
        "deleted": [
            {
                "id": folder.name_of(one.path),
                "name": one.name,
                "moment": one.moment.timestamp() * 1000,
            }
            for one in file_actions.deleted(folder)[:_MOST_LISTED]
        ],
        "records": sorted(folder.name_of(path) for _, path in found if not is_study(path)),
        "cannot_import": None if importing.is_installed() else call.say(importing.MISSING),
    }


def new_study(call: Call) -> Json:
    standard, example = find_standard(call.sent("standard", str)), call.sent("example", bool)
    form = new_form(standard.id, example=example, lang=call.lang)
    stem = words("start.example_name" if example else "start.blank_name", name=standard.title)
    return {"study": call.desk.create(form, call.say(stem)).name}


def upload(call: Call) -> Json:
    """Keep a dropped file: a study in the folder itself, and a plant's record among the records."""
    folder, name = call.desk.folder, call.query.get("name", "")
    with folder.scratch() as scratch:
        # A supplier's PACT file is not taken here, but is known, so that the advice is right.
        suffixes = (".json",) if name.lower().endswith(".json") else _DROPPED
        trial = folder.receive(scratch, name, call.content, suffixes)
        if factor_reader_of(trial):
            raise words.refusal("suppliers.open_first", Place(name))
        holds_study = is_study(trial)
    if holds_study:
        parent = folder.root
    elif last := call.query.get("period_after"):
        parent = periods.records_folder(call, last)
    else:
        parent = folder.made(RECORDS)
    kept = folder.receive(parent, name, call.content, _DROPPED)
    return {"name": folder.name_of(kept), "is_study": holds_study}
