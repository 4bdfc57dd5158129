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
    folder = call.app.folder
    name = Origins(folder).of(call.study.name).previous
    is_there = name and not name.startswith(f"{DELETED}/") and folder.inside(name).exists()
    return name if is_there else None


def study_to_continue(call: Call) -> OpenStudy | None:
    """The study from which an import is to start the next period, if there is one."""
    name = call.json_field("last", str)
    if not name:
        return None
    return _open_up_to_date(call, name)


def next_stem(last: OpenStudy, period: str) -> str:
    """`Boxes 2025` is followed by `Boxes 2026`."""
    before = str(last.form("en").settings.get("period", "")).replace("/", "~")
    stem = last.path.stem
    if before and before in stem:
        return stem.replace(before, period)
    return f"{stem} {period}"


def records_folder(call: Call, last: str) -> Path:
    """The next period's files get a folder of their own, since they keep their names."""
    form = _open_up_to_date(call, last).form(call.lang)
    cell = columns_of(form.standard.row_class("study"))["period"].cell
    if "period" not in form.settings:
        raise words.refusal("study_files.no_period", Place(last))
    following = cell.parse(form.settings["period"]).end + datetime.timedelta(days=1)
    name = f"{following:%Y-%m}".removesuffix("-01")  # One that starts in January is its year.
    return call.app.folder.make_subfolder(Path(RECORDS, name))


def mapping_of(call: Call, study: OpenStudy) -> Path | None:
    """The mapping that the app saved for it, or that `cfp import` saved beside it."""
    folder = call.app.folder
    stem = study.path.stem.removesuffix("-matched")
    named = words("import.mapping_name", study=stem)
    names: list[str | Path] = [
        Origins(folder).of(study.name).mapping,
        *(f"{RECORDS}/{named.render(lang)}.xlsx" for lang in ("zh", "en")),
        f"{RECORDS}/{stem} {words('import.former_mapping_name').zh}.xlsx",
        *(study.path.with_name(f"{stem}.mapping{suffix}") for suffix in (".xlsx", ".csv")),
    ]
    return next((path for path in map(folder.inside, names) if path.is_file()), None)


def left_to_fill(call: Call, form: Form) -> Sequence["ToFill"]:
    """The cells that the last period had and this one lacks."""
    # Without the last study, what is blank is still asked for, only with no figure beside it.
    with contextlib.suppress(StudyError, ImportError):
        import cfp_import

        last = _previous_study(call)
        if last and last.cells.standard is form.standard:
            return cfp_import.left_to_fill(last.form(call.lang), form)
    return ()


def since(call: Call) -> Json:
    """What has changed since the last period, but for the blanks, which the guide asks for."""
    import cfp_import

    last = _previous_study(call)
    form = call.study.form(call.lang)
    if last is None or last.cells.standard is not form.standard:
        return {"title": "", "blocks": []}
    changes = cfp_import.period_changes(last.form(call.lang), form, last_folder=last.files_folder)
    document = attrs.evolve(changes, to_fill=()).document()
    return {"title": call.say(document.title), "blocks": blocks_json(call, document.blocks)}


def _previous_study(call: Call) -> OpenStudy | None:
    name = previous_of(call)
    if not name:
        return None
    return _open_up_to_date(call, name)


def _open_up_to_date(call: Call, name: str) -> OpenStudy:
    study = call.app.open_study(name)
    study.follow_file()
    return study
