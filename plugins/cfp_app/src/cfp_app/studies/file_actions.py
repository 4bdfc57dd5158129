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
from cfp_app.studies.app_state import Desk
from cfp_app.studies.file_kinds import is_study
from cfp_app.studies.folder import BACKUPS, DELETED, Folder, numbered
from cfp_app.studies.journal import Journal
from cfp_app.studies.origins import Origins
from cfp_app.texts import words

_MOMENT = "%Y-%m-%d %H%M%S"


@attrs.frozen
class Deleted:
    path: Path
    """In a folder of `cfp-deleted` that is named for the moment, as it lay in the working one."""
    name: str
    moment: datetime.datetime


def rename(desk: Desk, name: str, stem: str) -> str:
    path = _study_file(desk.folder, name)
    target = _named(path, stem)
    if target.name == path.name:
        return name
    # Windows takes two names that differ only in case for one file.
    is_same_file = target.exists() and target.samefile(path)
    if not is_same_file and not desk.is_free(target):
        raise words.refusal("shelf.taken", Place(target.name))
    _move(desk, path, target)
    with contextlib.suppress(OSError):
        backups = desk.folder.inside(BACKUPS)
        (backups / desk.folder.name_of(path)).rename(backups / desk.folder.name_of(target))
    return desk.folder.name_of(target)


def copy(desk: Desk, name: str, stem: str) -> str:
    folder = desk.folder
    path = _study_file(folder, name)
    target = _named(path, stem)
    if not desk.is_free(target):
        raise words.refusal("shelf.taken", Place(target.name))
    new_name = folder.name_of(target)
    desk.forget(target)
    with desk.holding(path):
        write_file(target, path.read_bytes(), overwrite=False)
        Journal(folder, folder.name_of(path)).copy_to(Journal(folder, new_name))
    origins = Origins(folder)
    origins.note(new_name, origins.of(folder.name_of(path)))
    return new_name


def delete(desk: Desk, name: str) -> str:
    """Gives the name by which it is brought back."""
    folder = desk.folder
    path = _study_file(folder, name)
    moments = numbered(folder.inside(DELETED), f"{datetime.datetime.now():{_MOMENT}}", "")
    target = next(t for moment in moments if not (t := moment / folder.name_of(path)).exists())
    _move(desk, path, target)
    # A tab that still shows it must not go on editing what lies in the bin.
    desk.forget(target)
    return folder.name_of(target)


def restore(desk: Desk, name: str) -> str:
    """Under its own name, or with a number where another study has taken that."""
    folder = desk.folder
    path = folder.inside(name)
    found = next((one for one in deleted(folder) if one.path == path), None)
    if found is None:
        raise words.refusal("server.no_such_path", Place(name))
    former = folder.inside(found.name)
    names = itertools.chain([former], numbered(former.parent, former.stem, former.suffix))
    target = next(candidate for candidate in names if desk.is_free(candidate))
    _move(desk, path, target)
    with contextlib.suppress(OSError):
        path.parent.rmdir()
    return folder.name_of(target)


def deleted(folder: Folder) -> list[Deleted]:
    """The latest first."""
    found = []
    for parent in folder.inside(DELETED).glob("????-??-?? ??????*"):
        with contextlib.suppress(ValueError):
            moment = datetime.datetime.strptime(" ".join(parent.name.split()[:2]), _MOMENT)
            found += [
                Deleted(path, path.relative_to(parent).as_posix(), moment)
                for path in parent.rglob("*")
                if path.is_file() and not path.is_symlink()
            ]
    return sorted(found, key=lambda one: (one.moment, one.path), reverse=True)


def _study_file(folder: Folder, name: str) -> Path:
    path = folder.inside(name)
    if not path.exists():
        raise words.refusal("server.no_such_path", Place(name))
    if not path.is_file() or not is_study(path) or path not in folder.listed():
        raise words.refusal("shelf.not_a_file", Place(name))
    return path


def _named(path: Path, stem: str) -> Path:
    stem = " ".join(stem.split()).removesuffix(path.suffix)
    target = next(numbered(path.parent, stem, path.suffix))
    if target.name != stem + path.suffix:
        raise words.refusal("shelf.bad_name", name=stem)
    return target


def _move(desk: Desk, path: Path, target: Path) -> None:
    folder = desk.folder
    old_name = folder.name_of(path)
    new_name = folder.name_of(target)
    if files.is_open_elsewhere(path):
        raise words.refusal("shelf.locked", Place(path.name))
    folder.made(target.parent)
    if not target.exists():
        desk.forget(target)
    with desk.holding(path) as study:
        try:
            path.rename(target)
        except OSError as error:
            raise words.refusal("shelf.locked", Place(path.name)) from error
        journal = Journal(folder, old_name)
        journal.copy_to(Journal(folder, new_name))
        journal.remove()
        if study:
            study.path = target
    Origins(folder).rename(old_name, new_name)
