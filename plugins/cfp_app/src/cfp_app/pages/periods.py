"""One period after another: starting from the last study, and what has changed since."""

import contextlib
import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from cfp import StudyError
from cfp.extension import Form, columns_of
from cfp.sector import Place
from cfp_app.pages.other_standard import blocks_json
from cfp_app.server.calls import Call, Json
from cfp_app.studies.folder import DELETED, RECORDS
from cfp_app.studies.open_study import OpenStudy
from cfp_app.studies.origins import Origins
from cfp_app.texts import words

if TYPE_CHECKING:
    from cfp_import import ToFill


def previous_of(call: Call) -> str | None:
    """The name of the study from which this one was started, while that is in the folder."""
    folder = call.desk.folder
    name = Origins(folder).of(call.study.name).previous
    is_there = name and not name.startswith(f"{DELETED}/") and folder.inside(name).exists()
    return name if is_there else None


def continued(call: Call) -> OpenStudy | None:
    """The study from which an import is to start the next period, if there is one."""
    name = call.sent("last", str)
    return _current(call, name) if name else None


def next_stem(last: OpenStudy, period: str) -> str:
    """`Boxes 2025` is followed by `Boxes 2026`."""
    before = str(last.form("en").settings.get("period", "")).replace("/", "~")
    stem = last.path.stem
    return stem.replace(before, period) if before and before in stem else f"{stem} {period}"


def records_folder(call: Call, last: str) -> Path:
    """The next period's files get a folder of their own, since they keep their names."""
    form = _current(call, last).form(call.lang)
    cell = columns_of(form.standard.row_class("study"))["period"].cell
    if "period" not in form.settings:
        raise words.refusal("shelf.no_period", Place(last))
    following = cell.parse(form.settings["period"]).end + datetime.timedelta(days=1)
    name = f"{following:%Y}" if following.month == 1 else f"{following:%Y-%m}"
    return call.desk.folder.made(Path(RECORDS, name))


def mapping_of(call: Call, study: OpenStudy) -> Path | None:
    """The one that the app saved for it, or that `cfp import` saved beside it."""
    folder = call.desk.folder
    stem = study.path.stem.removesuffix("-matched")
    named = words("import.mapping_name", study=stem)
    names: list[str | Path] = [
        Origins(folder).of(study.name).mapping,
        *(f"{RECORDS}/{named.render(lang)}.xlsx" for lang in ("zh", "en")),
        f"{RECORDS}/{stem} {words('import.former_mapping_name').zh}.xlsx",
        *(study.path.with_name(f"{stem}.mapping{suffix}") for suffix in (".xlsx", ".csv")),
    ]
    return next((path for name in names if (path := folder.inside(name)).is_file()), None)


def left_to_fill(call: Call, form: Form) -> Sequence["ToFill"]:
    # Without the last study, what is blank is still asked for, only with no figure beside it.
    with contextlib.suppress(StudyError, ImportError):
        import cfp_import

        if (last := _last(call)) and last.sheets.standard is form.standard:
            return cfp_import.left_to_fill(last.form(call.lang), form)
    return ()


def since(call: Call) -> Json:
    """The Complete page asks for the blanks itself, so they are not listed."""
    import cfp_import

    last = _last(call)
    form = call.study.form(call.lang)
    if last is None or last.sheets.standard is not form.standard:
        return {"title": "", "blocks": []}
    changes = cfp_import.period_changes(last.form(call.lang), form, last_folder=last.files_folder)
    document = attrs.evolve(changes, to_fill=()).document()
    return {"title": call.say(document.title), "blocks": blocks_json(call, document.blocks)}


def _last(call: Call) -> OpenStudy | None:
    name = previous_of(call)
    return _current(call, name) if name else None


def _current(call: Call, name: str) -> OpenStudy:
    study = call.desk.study(name)
    study.follow_file()
    return study
