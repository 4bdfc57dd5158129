"""Where the app's studies came from: the last period's study, and the import's mapping."""

import contextlib
import json
import threading

import attrs

from cfp.extension import write_file
from cfp_app.studies.folder import Folder

_lock = threading.Lock()


@attrs.frozen
class StudyOrigin:
    """Names in the working folder. Each is blank where there is none."""

    previous: str = ""
    mapping: str = ""


NO_ORIGIN = StudyOrigin()


class Origins:
    """The origin of each study in the working folder, by its name."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._path = folder.inside(folder.private / "origins.json")

    def of(self, study: str) -> StudyOrigin:
        return self._read().get(study, NO_ORIGIN)

    def note(self, study: str, origin: StudyOrigin) -> None:
        with _lock:
            self._write({**self._read(), study: origin})

    def rename(self, old: str, new: str) -> None:
        """Both the study's own origin and those that name it follow."""
        with _lock:
            origins = self._read()
            origins[new] = origins.pop(old, NO_ORIGIN)
            for study, origin in origins.items():
                if origin.previous == old:
                    origins[study] = attrs.evolve(origin, previous=new)
            self._write(origins)

    def _read(self) -> dict[str, StudyOrigin]:
        with contextlib.suppress(OSError, ValueError, TypeError, AttributeError):
            noted = json.loads(self._path.read_bytes())
            return {study: StudyOrigin(*map(str, names)) for study, names in noted.items()}
        return {}

    def _write(self, origins: dict[str, StudyOrigin]) -> None:
        noted = {
            name: attrs.astuple(origin) for name, origin in origins.items() if origin != NO_ORIGIN
        }
        if noted or self._path.exists():
            self._folder.make_subfolder(self._path.parent)
            write_file(self._path, json.dumps(noted).encode(), overwrite=True)
