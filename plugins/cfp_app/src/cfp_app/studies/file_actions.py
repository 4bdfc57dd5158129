"""Naming, copying and deleting a study's file, and bringing a deleted one back.

Its unsaved edits and its origin go wherever the file goes. No file is ever replaced or destroyed.
"""

import contextlib
import datetime
import itertools
from pathlib import Path

import attrs

from cfp.extension import write_file
from cfp.sector import Place
from cfp_app.studies import files
from cfp_app.studies.app_state import AppState
from cfp_app.studies.file_kinds import is_study
from cfp_app.studies.folder import BACKUPS, DELETED, Folder, numbered_paths
from cfp_app.studies.journal import Journal
from cfp_app.studies.origins import Origins
from cfp_app.texts import words

_MOMENT_FORMAT = "%Y-%m-%d %H%M%S"


@attrs.frozen
class DeletedStudy:
    path: Path
    """In a folder of `cfp-deleted` that is named for the moment, as it lay in the working one."""
    name: str
    moment: datetime.datetime


def rename(app: AppState, name: str, stem: str) -> str:
    """Give a study another name, and return that. Its backups follow it."""
    path = _study_file(app.folder, name)
    target = _path_with_stem(path, stem)
    if target.name == path.name:
        return name
    # Windows takes two names that differ only in case for one file.
    is_same_file = target.exists() and target.samefile(path)
    if not is_same_file and not app.is_free(target):
        raise words.refusal("study_files.taken", Place(target.name))
    _move(app, path, target)
    with contextlib.suppress(OSError):
        backups = app.folder.inside(BACKUPS)
        (backups / app.folder.name_of(path)).rename(backups / app.folder.name_of(target))
    return app.folder.name_of(target)


def copy(app: AppState, name: str, stem: str) -> str:
    """Copy a study with its unsaved edits, and return the copy's name."""
    folder = app.folder
    path = _study_file(folder, name)
    target = _path_with_stem(path, stem)
    if not app.is_free(target):
        raise words.refusal("study_files.taken", Place(target.name))
    new_name = folder.name_of(target)
    app.forget(target)
    with app.locking(path):
        write_file(target, path.read_bytes(), overwrite=False)
        Journal(folder, folder.name_of(path)).copy_to(Journal(folder, new_name))
    origins = Origins(folder)
    origins.note(new_name, origins.of(folder.name_of(path)))
    return new_name


def delete(app: AppState, name: str) -> str:
    """Move a study to `cfp-deleted`, and return the name by which it is brought back."""
    folder = app.folder
    path = _study_file(folder, name)
    moments = numbered_paths(
        folder.inside(DELETED), f"{datetime.datetime.now():{_MOMENT_FORMAT}}", ""
    )
    targets = (moment / folder.name_of(path) for moment in moments)
    target = next(target for target in targets if not target.exists())
    _move(app, path, target)
    # A tab that still shows it must not go on editing what lies in the bin.
    app.forget(target)
    return folder.name_of(target)


def restore(app: AppState, name: str) -> str:
    """Bring a study back under its own name, or with a number if another has taken that."""
    folder = app.folder
    path = folder.inside(name)
    deleted = next((study for study in list_deleted(folder) if study.path == path), None)
    if deleted is None:
        raise words.refusal("server.no_such_path", Place(name))
    former = folder.inside(deleted.name)
    names = itertools.chain([former], numbered_paths(former.parent, former.stem, former.suffix))
    target = next(candidate for candidate in names if app.is_free(candidate))
    _move(app, path, target)
    with contextlib.suppress(OSError):
        path.parent.rmdir()
    return folder.name_of(target)


def list_deleted(folder: Folder) -> list[DeletedStudy]:
    """The studies that can be brought back, the latest first."""
    studies = []
    for parent in folder.inside(DELETED).glob("????-??-?? ??????*"):
        with contextlib.suppress(ValueError):
            day, time, *_ = parent.name.split()  # A number may follow them.
            moment = datetime.datetime.strptime(f"{day} {time}", _MOMENT_FORMAT)
            studies += [
                DeletedStudy(path, path.relative_to(parent).as_posix(), moment)
                for path in parent.rglob("*")
                if path.is_file() and not path.is_symlink()
            ]
    return sorted(studies, key=lambda study: (study.moment, study.path), reverse=True)


def _study_file(folder: Folder, name: str) -> Path:
    path = folder.inside(name)
    if not path.exists():
        raise words.refusal("server.no_such_path", Place(name))
    if path.is_dir() and path in folder.list_files():
        raise words.refusal("study_files.is_a_folder", Place(name))
    if not path.is_file() or not is_study(path) or path not in folder.list_files():
        raise words.refusal("study_files.not_a_file", Place(name))
    return path


def _path_with_stem(path: Path, stem: str) -> Path:
    stem = " ".join(stem.split()).removesuffix(path.suffix)
    target = next(numbered_paths(path.parent, stem, path.suffix))
    if target.name != stem + path.suffix:
        raise words.refusal("study_files.bad_name", name=stem)
    return target


def _move(app: AppState, path: Path, target: Path) -> None:
    folder = app.folder
    old_name = folder.name_of(path)
    new_name = folder.name_of(target)
    if files.is_open_elsewhere(path):
        raise words.refusal("study_files.locked", Place(path.name))
    folder.make_subfolder(target.parent)
    if not target.exists():
        app.forget(target)
    with app.locking(path) as study:
        try:
            path.rename(target)
        except OSError as error:
            raise words.refusal("study_files.locked", Place(path.name)) from error
        journal = Journal(folder, old_name)
        journal.copy_to(Journal(folder, new_name))
        journal.remove()
        if study:
            study.path = target
    Origins(folder).rename(old_name, new_name)
