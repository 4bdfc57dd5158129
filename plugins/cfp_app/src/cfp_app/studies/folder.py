"""The one folder in which the app reads and writes."""

import contextlib
import itertools
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from cfp.extension import write_file
from cfp.sector import Place
from cfp_app.texts import words

BACKUPS = "cfp-backups"
RECORDS = "cfp-records"
REPORTS = "cfp-reports"
FACTORS = "cfp-factors"
DELETED = "cfp-deleted"
SHEETS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".et", ".ods", ".csv", ".tsv")
EXPORTS = (".txt", ".xml", ".htm", ".html", ".mht", ".mhtml")
"""Business systems also export tables as these. They are taken when dropped, and not listed."""

_FORBIDDEN = re.compile(r'[\x00-\x1f<>:"/\\|?*#;；\ud800-\udfff]')
_WINDOWS_DEVICE = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")
_LONGEST_STEM = 60
_DEEPEST = 2
_MOST_FOLDERS = 300
_SETTINGS_FILES = ("study.csv", "基本信息.csv")


class Folder:
    """The working folder. Every path that a request names passes through `inside`."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    @property
    def private(self) -> Path:
        """Where the app keeps unsaved edits."""
        return self.inside(".cfp")

    def inside(self, name: str | Path) -> Path:
        """The path with this name, unless it leads out, whether by its spelling or by a link."""
        try:
            # By its spelling first: on Windows, merely resolving \\host\share calls that host.
            spelled = Path(os.path.normpath(self.root / name))
            if spelled.is_relative_to(self.root) and spelled.resolve().is_relative_to(self.root):
                return spelled.resolve()
        except (OSError, ValueError, RuntimeError):
            pass
        raise words.refusal("server.outside", Place(str(name)))

    def name_of(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def make_subfolder(self, name: str | Path) -> Path:
        """A folder inside this one, which is created if it is missing."""
        path = self.inside(name)
        try:
            path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise words.refusal("server.unusable_folder", Place(str(path))) from error
        return path

    @contextlib.contextmanager
    def scratch(self) -> Iterator[Path]:
        """An empty folder for the length of a block."""
        try:
            temporary = tempfile.TemporaryDirectory(dir=self.make_subfolder(self.private))
        except OSError as error:
            raise words.refusal("server.unusable_folder", Place(str(self.root))) from error
        with temporary as name:
            yield Path(name)

    def receive(self, parent: Path, name: str, content: bytes, suffixes: Sequence[str]) -> Path:
        """Keep an uploaded file. It replaces none: one that is there already is used as it is."""
        stem, point, suffix = name.rpartition(".")
        if (point + suffix).lower() not in suffixes:
            raise words.refusal("server.file_kind", Place(name), suffixes=suffixes)
        for path in numbered_paths(parent, stem, point + suffix):
            if not os.path.lexists(path):
                write_file(self.inside(path), content, overwrite=False)
                break
            if not path.is_symlink() and path.is_file() and path.read_bytes() == content:
                break
        return path

    def list_files(self) -> Iterator[Path]:
        """Spreadsheets, TOML files and studies that are folders, down to two folders deep."""
        for parent, folders, files in itertools.islice(os.walk(self.root), _MOST_FOLDERS):
            # `os.walk` enters only the folders that are left in the list.
            if len(Path(parent).relative_to(self.root).parts) >= _DEEPEST:
                folders.clear()
            folders[:] = [name for name in folders if not name.startswith((".", "cfp-"))]
            is_study = any(name in files for name in _SETTINGS_FILES)
            if is_study:
                yield Path(parent)
            # The spreadsheets in a study's folder are its tables.
            suffixes = (".toml",) if is_study else (*SHEETS, ".toml")
            for name in files:
                path = Path(parent, name)
                is_hidden = name.startswith((".", "~$"))
                if not is_hidden and path.suffix.lower() in suffixes and not path.is_symlink():
                    yield path


def numbered_paths(parent: Path, stem: str, suffix: str) -> Iterator[Path]:
    """`a.xlsx`, `a 2.xlsx` and so on, spelled so that any system takes them and a cell can too."""
    stem = " ".join(_FORBIDDEN.sub(" ", stem).split())[:_LONGEST_STEM].strip(" .~$") or "cfp"
    if _WINDOWS_DEVICE.fullmatch(stem):
        stem = f"_{stem}"
    yield parent / f"{stem}{suffix}"
    for number in itertools.count(2):
        yield parent / f"{stem} {number}{suffix}"


def unused_path(parent: Path, stem: str, suffix: str) -> Path:
    return next(path for path in numbered_paths(parent, stem, suffix) if not os.path.lexists(path))
