"""All that the running app holds."""

import contextlib
import os
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import attrs

from cfp.extension import Form, write_form
from cfp.sector import Language, Place
from cfp_app.studies.folder import Folder, unused_path
from cfp_app.studies.journal import Journal
from cfp_app.studies.open_study import OpenStudy
from cfp_app.studies.origins import NO_ORIGIN, Origins
from cfp_app.texts import words

if TYPE_CHECKING:
    from cfp_import import Imported


@attrs.frozen
class LastImport:
    """What the import page last asked, and what came of it."""

    request: object
    imported: "Imported"


class AppState:
    """The working folder, and what all tabs and requests share."""

    def __init__(self, folder: Folder, lang: Language) -> None:
        self.folder = folder
        self.lang = lang
        self.progress: dict[str, float] = {}
        """How far each long request has come, from 0 to 1, by the id that its page gave it."""
        self.documents: set[str] = set()
        """The files that were written for handing in. No other is served."""
        self.last_import: LastImport | None = None
        self._open: dict[str, OpenStudy] = {}
        self._lock = threading.Lock()

    def open_study(self, name: str, key: str = "") -> OpenStudy:
        """Open a study by its name, or find it by a tab's key, which outlasts a change of name."""
        if key in self._open:
            return self._open[key]
        path = self.folder.inside(name)
        if path.suffix.lower() == ".zip":
            # Its cells alone lack the factors that it carries, and could give another figure.
            raise words.refusal("server.is_pack", Place(name))
        with self._lock:
            study = self._study_at(path) or OpenStudy(self.folder, path, self.lang)
            return self._open.setdefault(study.key, study)

    def find_open(self, name: str, key: str) -> OpenStudy | None:
        """The study with this key or name, if it is open already."""
        studies = list(self._open.values())
        return self._open.get(key) or next((study for study in studies if study.name == name), None)

    def create(self, form: Form, stem: str) -> OpenStudy:
        """Write a workbook under a name that no file has, and open it."""
        path = unused_path(self.folder.root, stem, ".xlsx")
        # A study whose file was deleted may still have edits to save under its name.
        while self._has_edits(path):
            path = unused_path(self.folder.root, f"{path.stem}+", ".xlsx")
        write_form(form, path)
        self.forget(path)
        Origins(self.folder).note(path.name, NO_ORIGIN)
        study = self.open_study(path.name)
        study.claim()
        return study

    def offer_for_download(self, document: Path) -> str:
        """Let a page fetch this file. Return the name by which it asks for it."""
        name = self.folder.name_of(document)
        self.documents.add(name)
        return name

    @contextlib.contextmanager
    def locking(self, path: Path) -> Iterator[OpenStudy | None]:
        """Keep every tab from opening, editing or saving this file. Give its study, if open."""
        with self._lock:
            study = self._study_at(path)
            if study is None:
                yield None
            else:
                with study.lock:
                    yield study

    def forget(self, path: Path) -> None:
        """Close the study at this path, so that the next to ask for it reads the file."""
        with self._lock:
            self._open = {key: study for key, study in self._open.items() if study.path != path}

    def is_free(self, path: Path) -> bool:
        """Whether a study may be given this name."""
        return not os.path.lexists(path) and not self._has_edits(path)

    def _study_at(self, path: Path) -> OpenStudy | None:
        return next((study for study in self._open.values() if study.path == path), None)

    def _has_edits(self, path: Path) -> bool:
        return Journal(self.folder, self.folder.name_of(path)).has_unsaved_edits()
