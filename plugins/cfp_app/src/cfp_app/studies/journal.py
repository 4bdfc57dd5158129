"""What survives a killed server: a line with a study's state, then a line for each edit."""

import contextlib
import hashlib
import json
import os
from typing import Any

from cfp import StudyError
from cfp.extension import write_file
from cfp.sector import Place
from cfp_app.studies.folder import Folder
from cfp_app.texts import words


class Journal:
    """The journal of the study with one name. It need not exist."""

    def __init__(self, folder: Folder, study_name: str) -> None:
        digest = hashlib.sha256(os.fsencode(study_name)).hexdigest()[:24]
        self._folder = folder
        self._path = folder.inside(folder.private / f"{digest}.jsonl")

    def exists(self) -> bool:
        return self._path.exists()

    def read(self) -> list[Any]:
        """Each whole line. One that a kill cut short was never acknowledged, and is sent again."""
        entries = []
        with contextlib.suppress(FileNotFoundError):
            for line in self._path.read_bytes().splitlines():
                with contextlib.suppress(ValueError):
                    entries.append(json.loads(line))
        return entries

    def has_unsaved_edits(self) -> bool:
        """This parses nothing, since the Start page asks it of every study."""
        with contextlib.suppress(OSError), self._path.open("rb") as file:
            return file.readline().startswith(b'{"unsaved": true') or bool(file.readline())
        return False

    def begin(self, state: dict[str, Any], *, unsaved: bool) -> None:
        self._write(json.dumps({"unsaved": unsaved, **state}).encode())

    def copy_to(self, other: "Journal") -> None:
        """Give the study the same journal under another name."""
        if self.exists():
            other._write(self._path.read_bytes())
        else:
            other.remove()

    def append(self, entry: dict[str, Any]) -> None:
        try:
            with self._path.open("ab") as file:
                file.write(b"\n" + json.dumps(entry).encode())
                file.flush()
                os.fsync(file.fileno())
        except OSError as error:
            raise self._refusal() from error

    def remove(self) -> None:
        try:
            self._path.unlink(missing_ok=True)
        except OSError as error:
            raise self._refusal() from error

    def _write(self, content: bytes) -> None:
        self._folder.make_subfolder(self._path.parent)
        try:
            write_file(self._path, content, overwrite=True)
        except StudyError as error:
            raise self._refusal() from error

    def _refusal(self) -> StudyError:
        """It names the working folder, since the user knows nothing of this file."""
        return words.refusal("server.unusable_folder", Place(str(self._folder.root)))
