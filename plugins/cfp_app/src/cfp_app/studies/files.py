"""A study's file: whether it has changed, whether cfp may replace it, and its earlier versions."""

import contextlib
import datetime
import functools
import hashlib
import os
import re
import sys
import tomllib
from pathlib import Path
from typing import NamedTuple

from cfp import StudyError
from cfp.extension import Form, read_form, write_file, write_form
from cfp.sector import Language, Place
from cfp_app.studies.folder import BACKUPS, SHEETS, Folder, unused_path
from cfp_app.texts import words

_MOST_BACKUPS = 20
_LANGUAGES: tuple[Language, ...] = ("zh", "en")
_STRING_OR_COMMENT = re.compile(
    r'''(?s)""".*?"""|\'\'\'.*?\'\'\'|"(?:\\.|[^"\\])*"|'[^']*'|(#[^\n]*)'''
)


class FileStamp(NamedTuple):
    """What shows that a file has changed, without reading it."""

    modified_ns: int
    size: int


NO_STAMP = FileStamp(modified_ns=0, size=0)


def stamp(path: Path) -> FileStamp | None:
    """None if the file is gone."""
    try:
        status = path.stat()
    except OSError:
        return None
    return FileStamp(status.st_mtime_ns, status.st_size)


def fingerprint(folder: Folder, path: Path) -> str:
    """Changes with the content of any file that holds the study's cells. Blank if it is gone."""
    if not path.exists():
        return ""
    if path.is_dir():
        parts = sorted(
            file
            for file in path.iterdir()
            if file.suffix.lower() in SHEETS and not file.name.startswith("~")
        )
    else:
        parts = [path, *(path.parent / name for name in _table_files(path, stamp(path)))]
    whole = hashlib.sha256()
    for part in parts:
        with contextlib.suppress(StudyError, OSError):
            whole.update(_checksum(folder.inside(part), stamp(folder.inside(part))))
    return whole.hexdigest()


def forget_checksums() -> None:
    """A USB stick or a network drive keeps times too coarsely for a save to rely on them."""
    _checksum.cache_clear()


@functools.lru_cache(maxsize=256)
def _checksum(path: Path, _stamp: object) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


@functools.lru_cache(maxsize=64)
def _table_files(path: Path, _stamp: object) -> tuple[str, ...]:
    """The files that a TOML study names in place of rows: `flows = "flows.csv"`."""
    if path.suffix.lower() != ".toml":
        return ()
    try:
        values = tomllib.loads(_read_text(path)).values()
    except (OSError, ValueError):
        return ()
    return tuple(value.strip().replace("\\", "/") for value in values if isinstance(value, str))


def _read_text(path: Path) -> str:
    content = path.read_bytes()
    with contextlib.suppress(UnicodeError):
        return content.decode("utf-8-sig")
    is_wide = content.startswith((b"\xff\xfe", b"\xfe\xff"))
    encoding = "utf-16" if is_wide else "gb18030"
    return content.decode(encoding, errors="replace")


def note_as_ours(folder: Folder, fingerprint: str) -> None:
    """Note that the app wrote this content, which is then known under any name."""
    # Without the note, the next save is only more careful than it need be.
    with contextlib.suppress(OSError), folder.inside(folder.private / "written").open("a") as file:
        print(fingerprint, file=file)


def is_ours(folder: Folder, fingerprint: str) -> bool:
    """Whether the app wrote exactly this content, which then holds nothing but cells."""
    with contextlib.suppress(OSError):
        return (
            fingerprint.encode() in folder.inside(folder.private / "written").read_bytes().split()
        )
    return False


def is_plain_toml(folder: Folder, path: Path) -> bool:
    """Whether writing it again loses nothing: no comment of the user's, and no table's own file."""
    if path.suffix.lower() != ".toml" or not path.is_file() or _table_files(path, stamp(path)):
        return False
    comments = _comments(_read_text(path))
    if not comments:
        return True
    # cfp writes comments of its own, in either language.
    with contextlib.suppress(StudyError):
        for lang in _LANGUAGES:
            form = read_form(path, lang=lang)
            comments -= _comments(content_of(folder, form, ".toml").decode())
    return not comments


def _comments(text: str) -> set[str]:
    return {comment.strip() for comment in _STRING_OR_COMMENT.findall(text) if comment}


def content_of(folder: Folder, form: Form, suffix: str) -> bytes:
    """The study as a file of this kind would hold it."""
    with folder.scratch() as scratch:
        file = scratch / f"study{suffix}"
        write_form(form, file)
        return file.read_bytes()


def path_beside(path: Path) -> Path:
    """A new file in the folder from which the study names its other files."""
    if path.is_dir():
        # A workbook in there would be read as one more table.
        return unused_path(path, path.name, ".toml")
    stem = re.sub(r" \(cfp\)( \d+)?$", "", path.stem)
    suffix = ".toml" if path.suffix.lower() == ".toml" else ".xlsx"
    return unused_path(path.parent, f"{stem} (cfp)", suffix)


def is_open_elsewhere(path: Path) -> bool:
    """Windows itself refuses to replace a file that is open. Elsewhere only these files tell."""
    if sys.platform == "win32":
        return False
    lock_files = (f"~${path.name}", f".~lock.{path.name}#")  # Excel's, and LibreOffice's.
    return any(os.path.lexists(path.with_name(name)) for name in lock_files)


def replace(folder: Folder, path: Path, content: bytes) -> None:
    """Write a study's file, having kept what it held."""
    if is_open_elsewhere(path):
        raise words.refusal("server.locked", Place(path.name))
    if path.exists():
        try:
            earlier = path.read_bytes()
            path.open("ab").close()  # This fails if the file may not be written.
        except OSError as error:
            raise words.refusal("server.locked", Place(path.name)) from error
        back_up(folder, path, earlier)
    write_file(path, content, overwrite=True)


def back_up(folder: Folder, path: Path, content: bytes) -> Path:
    """Keep one more version of the file at `path`, and drop the oldest beyond twenty."""
    parent = folder.make_subfolder(Path(BACKUPS, folder.name_of(path)))
    now = f"{datetime.datetime.now():%Y-%m-%d %H%M%S}"
    backup = unused_path(parent, now, path.suffix)
    write_file(backup, content, overwrite=False)
    versions = sorted(parent.glob("????-??-?? ??????*"), key=lambda file: stamp(file) or NO_STAMP)
    for old in versions[:-_MOST_BACKUPS]:
        with contextlib.suppress(OSError):
            old.unlink()
    return backup
