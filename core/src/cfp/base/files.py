"""Writing files so that they appear whole or not at all."""

import contextlib
import errno
import hashlib
import os
import shutil
from collections.abc import Iterable, Mapping
from pathlib import Path

from cfp.base.file_names import file_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words


def write_file(
    target: Path, content: bytes, *, overwrite: bool, inputs: Mapping[str, str] | None = None
) -> None:
    """Write a file so that it appears whole or not at all, or raise `StudyError` to say why not.

    An existing file is replaced only with `overwrite`. For a result, give `study.checksums` as
    `inputs`: the files that the result comes from are then never replaced.
    """
    if isinstance(content, str):
        raise TypeError(f"the format that writes {target.suffix} must give bytes, not str")
    temporary = _temporary_path_in(target.parent)
    try:
        if os.path.lexists(target):
            _check_replaceable(target, overwrite=overwrite, inputs=inputs)
        if target.exists():
            # Windows refuses this while Excel or Word has the file open; so does a read-only file.
            target.open("ab").close()
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(target)
    except OSError as error:
        raise _refusal_to_write(target, error) from error
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _check_replaceable(target: Path, *, overwrite: bool, inputs: Mapping[str, str] | None) -> None:
    at = Place(str(target))
    if inputs and target.is_file():
        checksum = hashlib.sha256(target.read_bytes()).hexdigest()
        if target.name in inputs or checksum in inputs.values():
            raise words.refusal("files.over_input", at)
    if target.is_dir():
        raise words.refusal("files.exists", at)
    if not overwrite:
        is_result = inputs is not None
        key = "files.replace" if is_result else "files.exists"
        raise words.refusal(key, at)


def write_folder(target: Path, files: Mapping[str, bytes]) -> None:
    """Write a new folder so that it appears whole or not at all. An existing one is refused.

    `files` gives each file's content by its path within the folder.
    """
    if os.path.lexists(target):
        raise words.refusal("files.exists", Place(str(target)))
    temporary = _temporary_path_in(target.parent)
    try:
        temporary.mkdir()
        for name, content in files.items():
            (temporary / name).parent.mkdir(parents=True, exist_ok=True)
            (temporary / name).write_bytes(content)
        temporary.rename(target)
    except OSError as error:
        raise _refusal_to_write(target, error) from error
    finally:
        shutil.rmtree(temporary, ignore_errors=True)


def write_files(target: Path, files: Iterable[tuple[str, bytes]]) -> None:
    """Write all of these into a folder, which may exist, or into a new .zip file; or else none.

    No file is replaced. Only one is in memory at a time.
    """
    is_archive = target.suffix.lower() == ".zip" and not target.is_dir()
    if os.path.lexists(target) and not target.is_dir():
        raise words.refusal("files.exists", Place(str(target)))
    existing_folder = target if target.is_dir() else target.parent
    temporary = _temporary_path_in(existing_folder)
    try:
        temporary.mkdir()
        if is_archive:
            _write_archive(temporary / target.name, files).rename(target)
        else:
            for name, content in files:
                (temporary / name).write_bytes(content)
            _move_files(temporary, target)
    except OSError as error:
        raise _refusal_to_write(target, error) from error
    finally:
        shutil.rmtree(temporary, ignore_errors=True)


def _write_archive(path: Path, files: Iterable[tuple[str, bytes]]) -> Path:
    import zipfile

    with zipfile.ZipFile(path, "x", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in files:
            archive.writestr(name, content)
    return path


def _move_files(source: Path, target: Path) -> None:
    if not target.exists():
        source.rename(target)
        return
    present = {file_key(path.name) for path in target.iterdir()}
    paths = sorted(source.iterdir())
    for path in paths:
        if file_key(path.name) in present:
            raise words.refusal("files.in_the_way", Place(str(target / path.name)))
    for path in paths:
        path.rename(target / path.name)


def _temporary_path_in(folder: Path) -> Path:
    """It is on the target's own drive, so that renaming it moves it in one step."""
    return folder / f".cfp-{os.urandom(16).hex()}.part"


def _refusal_to_write(target: Path, error: OSError) -> StudyError:
    at = Place(str(target))
    if error.errno in (errno.ENOENT, errno.ENOTDIR):
        return words.refusal("files.no_folder", at, folder=str(target.parent))
    is_refused = isinstance(error, PermissionError)
    if error.errno == errno.EROFS or (is_refused and not os.access(target.parent, os.W_OK)):
        return words.refusal("files.read_only_folder", Place(str(target.parent)))
    if is_refused:
        return words.refusal("files.locked", at)
    return words.refusal("files.unwritable", at, reason=error.strerror or str(error))
