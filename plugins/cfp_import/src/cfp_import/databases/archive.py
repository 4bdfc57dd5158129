"""The files of a database, read in place from a zip archive or a folder, within limits."""

import contextlib
import html
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path, PurePosixPath
from typing import IO

from cfp.sector import Place, StudyError
from cfp_import.translations import words

MOST_FILES = 500_000
MOST_BYTES = 16 * 2**30
MOST_BYTES_EACH = 32 * 2**20
MOST_PACKING = 200
"""How many times its own size an archive may unpack to, once that is more than one file may be."""

_LONGEST_LICENCE = 200
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""Python cannot bound what the other methods of compression unpack to."""
_LICENCE = re.compile(r"(licen[cs]e|copying|notice)(\.(md|txt))?", re.IGNORECASE)
_DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)


class DatabaseArchive:
    """A database's files, by their paths within it."""

    def __init__(self, path: Path, sizes: Mapping[str, int], opener: Callable[[str], IO[bytes]]):
        self.path = path
        self._sizes = sizes
        self._open = opener
        self._folders: dict[tuple[str, str], list[str]] = {}
        if len(sizes) > MOST_FILES or sum(sizes.values()) > MOST_BYTES:
            raise _too_large(path)
        for name in sorted(sizes):
            file = PurePosixPath(name.replace("\\", "/"))
            # macOS adds a "._" twin of every file.
            if not file.name.startswith("."):
                folder_and_suffix = (file.parent.name.lower(), file.suffix.lower())
                self._folders.setdefault(folder_and_suffix, []).append(name)

    def files(self, folder: str, suffix: str) -> list[str]:
        """The files directly in any folder of this name, however deep that lies."""
        return self._folders.get((folder, suffix), [])

    def place(self, name: str) -> Place:
        """Where a file is, for a message."""
        return Place(self.path.name, name)

    def read(self, name: str) -> bytes:
        """A file's content. No more is read than its stated size."""
        if self._sizes[name] > MOST_BYTES_EACH:
            raise words.refusal(
                "databases.file_too_large", self.place(name), mb=MOST_BYTES_EACH // 2**20
            )
        try:
            with self._open(name) as file:
                return file.read(self._sizes[name] + 1)
        except _DAMAGE as error:
            raise words.refusal("databases.damaged", self.place(name)) from error

    def licence(self) -> str:
        """The heading and copyright line of its licence file, and that file's name."""
        names = [name for name in self._sizes if _LICENCE.fullmatch(name.rpartition("/")[2])]
        if not names:
            return ""
        name = min(names, key=lambda name: (name.count("/"), name))
        text = self.read(name).decode(errors="replace")
        lines = list(filter(None, (line.strip("# \t") for line in text.splitlines())))
        if not lines:
            return ""
        heading, *following = lines[:3]
        details = [line for line in following if line.startswith(("Version", "Copyright"))]
        summary = html.unescape(", ".join([heading, *details]))
        return f"{summary[:_LONGEST_LICENCE]} ({name})"


@contextlib.contextmanager
def open_archive(path: Path) -> Iterator[DatabaseArchive]:
    """Open a folder, a zip file or one process. Nothing is unpacked, and no link is followed."""
    if path.is_file() and path.suffix.lower() == ".xml":
        yield _one_process(path)
        return
    if path.is_dir():
        yield DatabaseArchive(
            path.resolve(), _folder_sizes(path), lambda name: (path / name).open("rb")
        )
        return
    try:
        packed = zipfile.ZipFile(path)
    except _DAMAGE as error:
        raise words.refusal("databases.damaged", Place(path.name)) from error
    with packed:
        files = [info for info in packed.infolist() if not info.is_dir()]
        sizes = {info.filename: info.file_size for info in files}
        if sum(sizes.values()) > max(MOST_BYTES_EACH * 4, path.stat().st_size * MOST_PACKING):
            raise _too_large(path)
        if any(info.compress_type not in _BOUNDED_METHODS for info in files):
            raise words.refusal("databases.damaged", Place(path.name))
        yield DatabaseArchive(path, sizes, packed.open)


def _one_process(path: Path) -> DatabaseArchive:
    """One process, with its database's flows and units if it lies in the folder `processes`."""
    files = {f"processes/{path.name}": path}
    if path.resolve().parent.name.lower() == "processes":
        for kind in ("flows", "flowproperties", "unitgroups"):
            folder = path.resolve().parent.with_name(kind)
            if not folder.is_symlink():
                files |= {f"{kind}/{name}": folder / name for name in _folder_sizes(folder)}
    sizes = {name: file.stat().st_size for name, file in files.items()}
    return DatabaseArchive(path, sizes, lambda name: files[name].open("rb"))


def _folder_sizes(folder: Path) -> dict[str, int]:
    sizes = {}
    for parent, _, names in os.walk(folder):
        for file in (Path(parent, name) for name in names):
            if file.is_file() and not file.is_symlink():
                sizes[file.relative_to(folder).as_posix()] = file.stat().st_size
        if len(sizes) > MOST_FILES:
            break
    return sizes


def _too_large(path: Path) -> StudyError:
    limits = {"files": f"{MOST_FILES:,}", "gb": MOST_BYTES // 2**30, "times": MOST_PACKING}
    return words.refusal("databases.too_large", Place(path.name), **limits)
