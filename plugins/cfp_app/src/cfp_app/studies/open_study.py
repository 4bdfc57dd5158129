"""A study that is being worked on: its cells, its journal and its file."""

import collections
import secrets
import threading
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import cfp
from cfp import Study, StudyError
from cfp.extension import Form, find_standard, read_form, with_choices_noted
from cfp.sector import Finding, Language, Phrase, Problem, Standard
from cfp_app.studies import files
from cfp_app.studies.folder import Folder
from cfp_app.studies.journal import Journal
from cfp_app.studies.origins import Origins
from cfp_app.studies.outcome import StudyOutcome, assess
from cfp_app.studies.study_cells import StudyCells
from cfp_app.texts import words

_REMEMBERED_BATCHES = 500


class OpenStudy:
    """Every tab that shows the study shares this one. Hold `lock` to read several of its fields."""

    def __init__(self, folder: Folder, path: Path, lang: Language) -> None:
        self.folder = folder
        self.path = path
        self._lang = lang
        self.key = secrets.token_hex(8)
        self.lock = threading.RLock()
        self._calculating = threading.Lock()
        self.revision = ""
        """Changes whenever the cells do, and never comes again."""
        self.unread: tuple[Finding, ...] = ()
        """What the file holds that is not in these cells."""
        self.under: str | None = None
        """The id of the standard that it is read under, if that is not its own."""
        self.unsaved = False
        self.fingerprint = ""
        """The fingerprint of the file as it was last read or written."""
        # The last version of the file that could not be read, so that it is not tried again.
        self._unreadable_fingerprint = ""
        self._unreadable_problems: tuple[Problem, ...] = ()
        self._batches: collections.deque[str] = collections.deque(maxlen=_REMEMBERED_BATCHES)
        self._outcome: StudyOutcome | None = None
        if not self._recover():
            self._read()
        self.recovered = self.unsaved
        """Whether edits of an earlier run were found, and no tab has been told yet."""

    @property
    def name(self) -> str:
        return self.folder.name_of(self.path)

    @property
    def _journal(self) -> Journal:
        return Journal(self.folder, self.name)

    def _read(self) -> None:
        fingerprint = files.fingerprint(self.folder, self.path)
        form = read_form(self.path, lang=self._lang)
        # The same file gives the same ids, so edits that a browser kept still find their rows.
        self._set_cells(StudyCells.of(form, id_prefix=f"{fingerprint[:6]}-"))
        self.unread = form.findings
        self.fingerprint = fingerprint
        self.unsaved = False
        self.recovered = False
        self._journal.remove()

    def _recover(self) -> bool:
        """Take up the journal, unless it has nothing unsaved and the file has changed since."""
        entries = self._journal.read()
        if not entries or "tables" not in entries[0]:
            return False
        state, *batches = entries
        self.unsaved = state["unsaved"] or bool(batches)
        self.fingerprint = state["seen"]
        self._batches.extend(state["batches"])
        self._batches.extend(batch["id"] for batch in batches)
        edits = [edit for batch in batches for edit in batch["edits"]]
        cells, _ = StudyCells(find_standard(state["standard"]), state["tables"]).with_edits(edits)
        self._set_cells(cells)
        # A file that is not cfp's own is read again, for what it holds beside these cells.
        is_current = self.fingerprint == files.fingerprint(self.folder, self.path)
        return self.unsaved or (is_current and files.is_ours(self.folder, self.fingerprint))

    def _set_cells(self, cells: StudyCells) -> None:
        self.cells = cells
        self.revision = secrets.token_hex(6)
        if self.under not in cells.standard.also_under:
            self.under = None

    def _begin_journal(self) -> None:
        state = {
            "standard": self.cells.standard.id,
            "seen": self.fingerprint,
            "batches": list(self._batches),
            "tables": self.cells.tables,
        }
        self._journal.begin(state, unsaved=self.unsaved)

    def edit(self, batch: str, edits: Sequence[Any]) -> list[str]:
        """Apply a batch of edits once, however often it is sent, and put it on disk.

        Return what was typed into rows that another tab has removed meanwhile.
        """
        with self.lock:
            if batch in self._batches:
                return []
            cells, homeless = self.cells.with_edits(edits)
            if not self._journal.exists():
                self._begin_journal()
            self._journal.append({"id": batch, "edits": edits})
            self._batches.append(batch)
            self._set_cells(cells)
            self.unsaved = True
            return homeless

    def read_under(self, standard: str | None) -> None:
        """Calculate the same cells under another standard, or with None under their own."""
        with self.lock:
            self.under = standard
            self._set_cells(self.cells)

    @property
    def standard(self) -> Standard:
        """The one that it is being read under."""
        if self.under:
            return find_standard(self.under)
        return self.cells.standard

    def load_saved(self) -> Study:
        """The saved file, read as the app reads its cells."""
        return cfp.load(self.path, standard=self.under)

    def changed_outside(self) -> bool:
        return files.fingerprint(self.folder, self.path) not in (self.fingerprint, "")

    def follow_file(self) -> tuple[Problem, ...]:
        """Take up what another program saved, unless edits would be lost. Gives its problems."""
        with self.lock:
            if self.unsaved or not self.changed_outside():
                return ()
            fingerprint = files.fingerprint(self.folder, self.path)
            if fingerprint != self._unreadable_fingerprint:
                try:
                    self._read()
                    return ()
                except StudyError as error:
                    self._unreadable_fingerprint = fingerprint
                    self._unreadable_problems = error.problems
            return self._unreadable_problems

    def revert(self) -> Path | None:
        """Go back to the file. Unsaved edits are kept as a backup, whose path is returned."""
        with self.lock:
            backup = None
            if self.unsaved:
                path = self.path
                if path.suffix != ".toml":
                    path = files.path_beside(path)  # For its suffix, which is one that cfp writes.
                content = files.content_of(self.folder, self.form(self._lang), path.suffix)
                backup = files.back_up(self.folder, path, content)
            self._read()
            return backup

    def form(self, lang: Language) -> Form:
        """The cells to save. A spreadsheet may rename a row later, so its choices are noted."""
        form, _ = self.cells.form(lang)
        return with_choices_noted(form)

    def claim(self) -> None:
        """Note that the app has just written this file, and so may replace it."""
        self._begin_journal()
        files.note_as_ours(self.folder, self.fingerprint)

    def save(self, lang: Language, *, as_copy: bool = False) -> Phrase:
        """Write the file, or another beside it. Gives the reason for another, if there is one."""
        with self.lock:
            files.forget_checksums()
            reason = "server.saved_copy" if as_copy else self._reason_to_spare_file()
            target = self.path
            if reason:
                target = self.folder.inside(files.path_beside(self.path))
            content = files.content_of(self.folder, self.form(lang), target.suffix)
            files.replace(self.folder, target, content)
            spared = self.path
            earlier_journal = self._journal
            self.path = target
            self.fingerprint = files.fingerprint(self.folder, target)
            self.unsaved = False
            self.recovered = False
            self.unread = ()
            self.claim()
            if not reason:
                return ""
            earlier_journal.remove()
            origins = Origins(self.folder)
            origins.note(self.name, origins.of(self.folder.name_of(spared)))
            return words(reason, file=spared.name, copy=target.name)

    def _reason_to_spare_file(self) -> str:
        """The key of the words that say why the file must not be replaced, or a blank."""
        if self.changed_outside():
            return "server.saved_beside_changed"
        if files.is_ours(self.folder, self.fingerprint) or files.is_plain_toml(
            self.folder, self.path
        ):
            return ""
        return "server.saved_beside"

    def is_outdated(self) -> bool:
        """Whether a file that the study names has changed since its result was calculated."""
        return self._outcome is not None and self._outcome.is_outdated()

    def outcome(self) -> StudyOutcome:
        """The result of the cells as they are. Editing goes on while it is calculated."""
        with self._calculating:
            with self.lock:
                cells = self.cells
                revision = self.revision
                under = self.under
            if self._outcome is None or self._outcome.revision != revision or self.is_outdated():
                self._outcome = assess(
                    cells, self.files_folder, self.folder, revision=revision, under=under
                )
            return self._outcome

    @property
    def files_folder(self) -> Path:
        """Where the files are that the study names."""
        return self.path if self.path.is_dir() else self.path.parent
