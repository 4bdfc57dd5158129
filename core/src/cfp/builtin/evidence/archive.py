"""The ZIP file itself: its limits, its names, and the checksums that show any change to it."""

import contextlib
import hashlib
import io
import json
import re
import time
import zipfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from cfp.base.problems import Place, Problem, StudyError
from cfp.base.translations import words
from cfp.builtin.studies.limits import MEGABYTE

MANIFEST, SUMS, ENTRIES = "manifest.json", "SHA256SUMS", "factors/entries.json"
MATCHES = "factors/matches.json"
"""The published factors that were matched to the materials on suppliers' forms."""
PACK_FORMAT = 1
MOST_FILES = 5000
LARGEST_PACK = 500 * MEGABYTE
"""Of its files together, unpacked."""
_LARGEST_INDEX = 10 * MEGABYTE
_LONGEST_TAIL = 2**16 + 42
_UNSAFE_PART = re.compile(
    r'(?is)|.*[. ]|.*[\x00-\x1f\\:*?"<>|\ud800-\udfff].*|(con|prn|aux|nul|com\d|lpt\d)(\..*)?'
)
"""What Windows cannot hold or takes for something else. `.` and `..` are among them."""
_WORKBOOK_PARTS = {"xl/workbook.xml", "content.xml"}


def is_pack(path: Path) -> bool:
    """Any .zip file but a workbook under that name. One that is damaged is reported as a pack."""
    if path.suffix.lower() != ".zip":
        return False
    try:
        if not path.is_file():
            return False
        with _opened(path, Place()) as archive:
            return not _WORKBOOK_PARTS & set(archive.namelist())
    except StudyError:
        return True
    except OSError:
        return False


def is_safe(name: str) -> bool:
    """Whether it stays inside the folder that it is unpacked in, on any system."""
    return not any(map(_UNSAFE_PART.fullmatch, name.split("/")))


def check_limits(count: int, size: int, at: Place) -> None:
    if count > MOST_FILES or size > LARGEST_PACK:
        raise words.refusal("pack.too_large", at, files=MOST_FILES, size=LARGEST_PACK // MEGABYTE)


def seal_pack(files: Mapping[str, bytes], manifest: Mapping[str, Any]) -> bytes:
    """The manifest gains each file's checksum, and `SHA256SUMS` has the manifest's too."""
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    listed = {name: {"sha256": sums[name], "bytes": len(files[name])} for name in files}
    whole = {"pack_format": PACK_FORMAT, **manifest, "files": listed}
    text = json.dumps(whole, ensure_ascii=False, indent=2).encode()
    every = {**files, MANIFEST: text, SUMS: _sums_file(sums, text)}
    check_limits(len(every), sum(map(len, every.values())), Place())
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in every.items():
            member = zipfile.ZipInfo(name, time.localtime()[:6])
            member.external_attr = 0o100644 << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _sums_file(sums: Mapping[str, str], manifest: bytes) -> bytes:
    every = {**sums, MANIFEST: hashlib.sha256(manifest).hexdigest()}
    return "".join(f"{checksum}  {name}\n" for name, checksum in every.items()).encode()


def unpack(path: Path, folder: Path) -> dict[str, Any]:
    """Its manifest, with its files in `folder`. A pack that is not as it was made is refused."""
    at = Place(path.name)
    with _opened(path, at) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        check_limits(len(members), sum(member.file_size for member in members), at)
        manifest, sums = _index(archive, at)
        names, seen = {*sums, MANIFEST, SUMS}, set()
        problems = []
        for member in members:
            if member.filename not in names or member.filename in seen:
                problems.append(_altered("added", member.filename, at))
            elif (
                member.filename in sums
                and _extracted(archive, member, folder, at) != (sums[member.filename])
            ):
                problems.append(_altered("changed", member.filename, at))
            seen.add(member.filename)
        problems += (_altered("removed", name, at) for name in sums if name not in seen)
    if problems:
        raise StudyError(problems)
    return manifest


@contextlib.contextmanager
def _opened(path: Path, at: Place) -> Iterator[zipfile.ZipFile]:
    """zipfile and its codecs fail on broken bytes in many ways."""
    try:
        _check_outline(path, at)
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (StudyError, MemoryError):
        raise
    except Exception as error:
        raise words.refusal("pack.damaged", at, reason=str(error)[:120]) from error


def _check_outline(path: Path, at: Place) -> None:
    """zipfile reads the whole list of members at once, so the list's size is checked first."""
    size = path.stat().st_size
    with path.open("rb") as file:
        file.seek(max(0, size - _LONGEST_TAIL))
        before, found, end = file.read().rpartition(b"PK\x05\x06")
    is_zip64 = before[-20:].startswith(b"PK\x06\x07")
    is_long = found and (is_zip64 or int.from_bytes(end[8:12], "little") > _LARGEST_INDEX)
    check_limits(MOST_FILES + 1 if is_long else 0, size - _LARGEST_INDEX, at)


def _index(archive: zipfile.ZipFile, at: Place) -> tuple[dict[str, Any], dict[str, str]]:
    missing = [name for name in (MANIFEST, SUMS) if name not in archive.namelist()]
    if missing:
        problem = words.problem("pack.not_a_pack", at)
        raise StudyError([problem if len(missing) > 1 else _altered("removed", missing[0], at)])
    text, stated = (_small(archive, name, at) for name in (MANIFEST, SUMS))
    try:
        manifest = json.loads(text)
        if manifest["pack_format"] > PACK_FORMAT:
            raise words.refusal("pack.newer", at)
        sums = {name: str(file["sha256"]) for name, file in manifest["files"].items()}
        is_whole = stated == _sums_file(sums, text) and all(map(is_safe, sums))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        is_whole = False
    if not is_whole:
        raise StudyError([_altered("changed", f"{MANIFEST} / {SUMS}", at)])
    return manifest, sums


def _small(archive: zipfile.ZipFile, name: str, at: Place) -> bytes:
    member = archive.getinfo(name)
    if member.file_size > _LARGEST_INDEX:
        raise StudyError([_altered("changed", name, at)])
    return b"".join(_chunks(archive, member, at))


def _extracted(archive: zipfile.ZipFile, member: zipfile.ZipInfo, folder: Path, at: Place) -> str:
    """Always a plain file, whatever the archive says that it is. Gives its checksum."""
    target, digest = folder / member.filename, hashlib.sha256()
    target.parent.mkdir(parents=True, exist_ok=True)
    with target.open("xb") as file:
        for chunk in _chunks(archive, member, at):
            digest.update(chunk)
            file.write(chunk)
    return digest.hexdigest()


def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo, at: Place) -> Iterator[bytes]:
    """zipfile stops at the declared size, but only for these two methods does it bound memory."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise StudyError([_altered("changed", member.filename, at)])
    with archive.open(member) as file:
        while chunk := file.read(MEGABYTE):
            yield chunk


def _altered(how: str, name: str, at: Place) -> Problem:
    return words.problem("pack.altered", at, what=words(f"pack.{how}", name=name[:200]))
