"""The Hand in page: a preview, and the documents to download."""

import collections
import functools
import re
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from starlette.responses import FileResponse, HTMLResponse, PlainTextResponse, Response

import cfp
from cfp import Study, StudyError
from cfp.sector import Place, Standard, Text
from cfp_app.pages.check import mark_of
from cfp_app.pages.data import save_for_document
from cfp_app.server.calls import Call, Json
from cfp_app.studies.folder import RECORDS, REPORTS, SHEETS, Folder, unused_path
from cfp_app.studies.outcome import StudyOutcome
from cfp_app.texts import BadRequestError, words

# A report has styles and pictures of its own, and no script.
_PREVIEW_POLICY = (
    "sandbox allow-same-origin; default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "frame-ancestors 'self'"
)
LONGEST_PRODUCT_IN_NAME = 36
"""How much of a product's name goes into that of its document's file."""


class _DocumentKind(NamedTuple):
    suffix: str
    write: Callable[..., object]
    """It takes the study, the path and `lang`."""


def preview(call: Call) -> Response:
    """The report as a web page, for a frame."""
    headers = {"Content-Security-Policy": _PREVIEW_POLICY}
    try:
        with call.app.folder.scratch() as scratch:
            page = scratch / "r.html"
            study = _finished_study(call.study.outcome())
            cfp.write_report(study, page, lang=call.document_language)
            return HTMLResponse(page.read_bytes(), headers=headers)
    except StudyError as error:
        return PlainTextResponse(error.render(call.lang), status_code=422, headers=headers)


def write(call: Call) -> Json:
    """Write a document from the saved file, whose name and checksum it states."""
    folder = call.app.folder
    study = call.study
    kind = call.json_field("kind", str)
    study.follow_file()
    document = _find_kind(study.standard, kind)
    outcome = study.outcome()
    _finished_study(outcome)
    save_for_document(call)

    lang = call.document_language
    product = outcome.require_footprint().product[:LONGEST_PRODUCT_IN_NAME]
    stem = f"{product} {_file_name(study.standard, kind).render(lang)}"
    target = unused_path(folder.make_subfolder(REPORTS), stem, document.suffix)
    try:
        if kind == "pack":
            attachments = _production_reports(folder, outcome)
            document.write(study.load_saved(), target, lang=lang, attachments=attachments)
        else:
            document.write(study.load_saved(), target, lang=lang)
    except StudyError:
        problems = _problems_in_cells(call, outcome, kind)
        if not problems:
            raise
        return {"problems": problems}
    return {"document": call.app.offer_for_download(target)}


def download(call: Call) -> Response:
    """One of the documents that this run of the app has written."""
    name = call.query.get("name", "")
    if name in call.app.documents:
        path = call.app.folder.inside(name)
        if path.is_file():
            return FileResponse(path, filename=path.name, media_type="application/octet-stream")
    raise words.refusal("server.no_such_path", Place(name))


def _find_kind(standard: Standard, kind: str) -> _DocumentKind:
    if kind in standard.documents:
        return _DocumentKind(".docx", functools.partial(cfp.write_report, kind=kind))
    kinds = {
        "report": _DocumentKind(".docx", cfp.write_report),
        "summary": _DocumentKind(".docx", functools.partial(cfp.write_report, summary=True)),
        "bilingual": _DocumentKind(".docx", functools.partial(cfp.write_report, bilingual=True)),
        "label": _DocumentKind(".csv", functools.partial(cfp.write_report, summary=True)),
        "calculation": _DocumentKind(".xlsx", cfp.write_report),
        "pack": _DocumentKind(".zip", cfp.write_report),
        "pact": _DocumentKind(".json", cfp.export),
    }
    if kind not in kinds:
        raise BadRequestError
    return kinds[kind]


def _file_name(standard: Standard, kind: str) -> Text:
    if kind in standard.documents:
        return standard.documents[kind]
    if not standard.is_footprint and kind in ("report", "summary"):
        return words(f"reading.{kind}_file")
    return words(f"hand_in.{kind}_file")


def _production_reports(folder: Folder, outcome: StudyOutcome) -> list[Path]:
    """The spreadsheets that the outputs' sources cite, for an output that names no record.

    A name that several files have is left out: a verifier must not get the wrong one.
    """
    without_record = [row for row in outcome.form.tables["outputs"] if "record" not in row]
    sources = "; ".join({str(row.get("source", "")) for row in without_record})
    cited = [
        path
        for path in (*folder.list_files(), *folder.inside(RECORDS).rglob("*"))
        if path.suffix.lower() in SHEETS and _is_cited(path, sources)
    ]
    name_counts = collections.Counter(path.name for path in cited)
    unique = [path for path in cited if name_counts[path.name] == 1]
    return [path for path in unique if path.is_file() and not path.is_symlink()]


def _is_cited(file: Path, sources: str) -> bool:
    """Whether a source begins with the file's name, as that of an imported row does."""
    return bool(re.search(rf"(^|[;；]\s*){re.escape(file.name)}([,，]|$)", sources))


def _problems_in_cells(call: Call, outcome: StudyOutcome, kind: str) -> list[Json]:
    """What a document lacks, placed in the page's cells. The file's refusal names the file's."""
    document = _find_kind(call.study.standard, kind)
    try:
        with call.app.folder.scratch() as scratch:
            trial = scratch / f"{kind}{document.suffix}"
            document.write(_finished_study(outcome), trial, lang=call.lang)
    except StudyError as error:
        marks = [mark_of(call, outcome.rows, problem) for problem in error.problems]
        if any(mark["table"] for mark in marks):
            return marks
    return []


def _finished_study(outcome: StudyOutcome) -> Study:
    if outcome.is_draft:
        raise words.refusal("server.is_draft")
    return outcome.require_study()
