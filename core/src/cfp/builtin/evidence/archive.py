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

MANIFEST = "manifest.json"
SUMS = "SHA256SUMS"
ENTRIES = "factors/entries.json"
"""The entries of factor packs that the study names."""
MATCHES = "factors/matches.json"
"""The published factors that were matched to the materials on suppliers' forms."""
PACK_FORMAT = 1
MOST_FILES = 5000
LARGEST_PACK = 500 * MEGABYTE
"""Of its files together, unpacked."""
_LARGEST_INDEX = 10 * MEGABYTE
# A ZIP file ends with a record of 22 bytes and a comment. ZIP64's locator of 20 stands before it.
_END_RECORD = b"PK\x05\x06"
_ZIP64_LOCATOR = b"PK\x06\x07"
_LONGEST_TAIL = 2**16 + 42
_PLAIN_FILE = 0o100644 << 16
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
        with _open_archive(path, Place()) as archive:
            return not _WORKBOOK_PARTS & set(archive.namelist())
    except StudyError:
        return True
    except OSError:
        return False


def is_safe(name: str) -> bool:
    """Whether it stays inside the folder that it is unpacked in, on any system."""
    return not any(map(_UNSAFE_PART.fullmatch, name.split("/")))


def check_limits(count: int, size: int, at: Place) -> None:
    """Refuse a pack of more files or more bytes than cfp will unpack."""
    if count > MOST_FILES or size > LARGEST_PACK:
        raise _too_large(at)


def _too_large(at: Place) -> StudyError:
    return words.refusal("pack.too_large", at, files=MOST_FILES, size=LARGEST_PACK // MEGABYTE)


def seal_pack(files: Mapping[str, bytes], manifest: Mapping[str, Any]) -> bytes:
    """Make the ZIP file. The manifest gains each file's checksum, and `SHA256SUMS` has its too."""
    sums = {name: hashlib.sha256(content).hexdigest() for name, content in files.items()}
    index = {name: {"sha256": sums[name], "bytes": len(files[name])} for name in files}
    whole = {"pack_format": PACK_FORMAT, **manifest, "files": index}
    text = json.dumps(whole, ensure_ascii=False, indent=2).encode()
    contents = {**files, MANIFEST: text, SUMS: _sums_file(sums, text)}
    check_limits(len(contents), sum(map(len, contents.values())), Place())
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in contents.items():
            member = zipfile.ZipInfo(name, time.localtime()[:6])
            member.external_attr = _PLAIN_FILE
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _sums_file(sums: Mapping[str, str], manifest: bytes) -> bytes:
    all_sums = {**sums, MANIFEST: hashlib.sha256(manifest).hexdigest()}
    return "".join(f"{checksum}  {name}\n" for name, checksum in all_sums.items()).encode()


def unpack(path: Path, folder: Path) -> dict[str, Any]:
    """Put a pack's files in `folder` and give its manifest. One that was changed is refused."""
    at = Place(path.name)
    with _open_archive(path, at) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
        check_limits(len(members), sum(member.file_size for member in members), at)
        manifest, sums = _read_index(archive, at)
        expected = {*sums, MANIFEST, SUMS}
        seen = set()
        problems = []
        for member in members:
            name = member.filename
            if name not in expected or name in seen:
                problems.append(_alteration("added", name, at))
            elif name in sums and _extract(archive, member, folder, at) != sums[name]:
                problems.append(_alteration("changed", name, at))
            seen.add(name)
        problems += (_alteration("removed", name, at) for name in sums if name not in seen)
    if problems:
        raise StudyError(problems)
    return manifest


@contextlib.contextmanager
def _open_archive(path: Path, at: Place) -> Iterator[zipfile.ZipFile]:
    """Any failure becomes a refusal, since zipfile fails on broken bytes in many ways."""
    try:
        _check_index_size(path, at)
        with zipfile.ZipFile(path) as archive:
            yield archive
    except (StudyError, MemoryError):
        raise
    except Exception as error:
        raise words.refusal("pack.damaged", at, reason=str(error)[:120]) from error


def _check_index_size(path: Path, at: Place) -> None:
    """zipfile reads the whole list of members at once, so the list's size is checked first."""
    size = path.stat().st_size
    with path.open("rb") as file:
        file.seek(max(0, size - _LONGEST_TAIL))
        before, signature, end_record = file.read().rpartition(_END_RECORD)
    is_zip64 = before[-20:].startswith(_ZIP64_LOCATOR)
    index_size = int.from_bytes(end_record[8:12], "little")
    if signature and (is_zip64 or index_size > _LARGEST_INDEX):
        raise _too_large(at)
    if size > LARGEST_PACK + _LARGEST_INDEX:
        raise _too_large(at)


def _read_index(archive: zipfile.ZipFile, at: Place) -> tuple[dict[str, Any], dict[str, str]]:
    """The manifest and each file's checksum, if the manifest and `SHA256SUMS` agree."""
    missing = [name for name in (MANIFEST, SUMS) if name not in archive.namelist()]
    if len(missing) > 1:
        raise words.refusal("pack.not_a_pack", at)
    if missing:
        raise StudyError([_alteration("removed", missing[0], at)])
    text = _read_small(archive, MANIFEST, at)
    stated_sums = _read_small(archive, SUMS, at)
    try:
        manifest = json.loads(text)
        if manifest["pack_format"] > PACK_FORMAT:
            raise words.refusal("pack.newer", at)
        sums = {name: str(file["sha256"]) for name, file in manifest["files"].items()}
        is_whole = stated_sums == _sums_file(sums, text) and all(map(is_safe, sums))
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        is_whole = False
    if not is_whole:
        raise StudyError([_alteration("changed", f"{MANIFEST} / {SUMS}", at)])
    return manifest, sums


def _read_small(archive: zipfile.ZipFile, name: str, at: Place) -> bytes:
    member = archive.getinfo(name)
    if member.file_size > _LARGEST_INDEX:
        raise StudyError([_alteration("changed", name, at)])
    return b"".join(_chunks(archive, member, at))


def _extract(archive: zipfile.ZipFile, member: zipfile.ZipInfo, folder: Path, at: Place) -> str:
    """Write a member as a plain file, whatever it claims to be, and give its checksum."""
    target = folder / member.filename
    digest = hashlib.sha256()
    target.parent.mkdir(parents=True, exist_ok=True)
    with target.open("xb") as file:
        for chunk in _chunks(archive, member, at):
            digest.update(chunk)
            file.write(chunk)
    return digest.hexdigest()


def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo, at: Place) -> Iterator[bytes]:
    """zipfile stops at the declared size, but only for these two methods does it bound memory."""
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise StudyError([_alteration("changed", member.filename, at)])
    with archive.open(member) as file:
        while chunk := file.read(MEGABYTE):
            yield chunk


def _alteration(how: str, name: str, at: Place) -> Problem:
    return words.problem("pack.altered", at, what=words(f"pack.{how}", name=name[:200]))
