"""Reading a file's bytes, and its text."""

import codecs
import hashlib
import os
import re
from pathlib import Path

from cfp.base.confinement import check_confined
from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.studies.limits import LARGEST_FILE, MEGABYTE
from cfp.model.raw import Reading

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_CONTROLS = [chr(code) for code in range(9)]
_LEAST_TEXT_FOR_A_CONTROL = 4
_ACCENTED_WORD = "[A-Za-z][À-ɏ]|[À-ɏ][A-Za-z]"
_THREE_BYTES_IN_UTF8 = "[^\x00-\u07ff]"
# A plant's words whose GB18030 bytes are valid UTF-8 too: 煤 reads as ú.
_TWO_FACED = "[煤纸水木石墨膜纱丝染燃印碳液织只桶铜砂炉镁台支]"


def read_bytes(path: Path, reading: Reading) -> bytes:
    """A file's content. The reading notes the file and its checksum."""
    check_confined(path)
    at = Place(str(path))
    if path.name.startswith("~$"):
        raise words.refusal("reading.lock_file", at)
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except (FileNotFoundError, NotADirectoryError, ValueError) as error:
        raise words.refusal("reading.no_file", at) from error
    except OSError as error:
        raise words.refusal("reading.unreadable", at, reason=error.strerror or error) from error
    if len(content) > LARGEST_FILE:
        raise words.refusal("reading.file_too_large", at, limit=LARGEST_FILE // MEGABYTE)
    reading.checksums[legible(path.name)] = hashlib.sha256(content).hexdigest()
    reading.files.append(path)
    return content


def legible(name: str) -> str:
    """A file's name as text that can be saved.

    Python keeps the bytes that the locale cannot decode as surrogates: those of any Chinese name
    under an ASCII locale, and those of a name that was unzipped from Chinese Windows.
    """
    on_errors = "surrogateescape" if os.name == "posix" else "replace"
    raw = name.encode("utf-8", on_errors)
    try:
        return raw.decode("utf-8")
    except UnicodeError:
        return raw.decode("gb18030", "replace")


def read_text(path: Path, reading: Reading) -> str:
    """A file's text, in whichever encoding it has."""
    return decode(read_bytes(path, reading), reading.encoding, Place(path.name))


def decode(content: bytes, named: str | None, at: Place) -> str:
    """A byte-order mark decides; then the encoding that the user named; then the bytes."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), named)
    try:
        text = content.decode(encoding) if encoding else _decode_unmarked(content)
    except LookupError as error:
        raise words.refusal("reading.unknown_encoding", at, encoding=encoding) from error
    except UnicodeError as error:
        key = "reading.other_encoding" if encoding else "reading.encoding"
        line = None
        if isinstance(error, UnicodeDecodeError):
            line = content.count(b"\n", 0, error.start) + 1
        raise words.refusal(key, Place(at.file, at.table, line), encoding=encoding) from error
    # A pasted cell may bring a stray control character. A file of them is not text.
    controls = sum(text.count(control) for control in _CONTROLS if control in text)
    if controls * _LEAST_TEXT_FOR_A_CONTROL > len(text):
        raise words.refusal("reading.not_text", at)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise words.refusal("reading.nul", Place(at.file, at.table, line))
    # DOS programs end a file with Ctrl-Z.
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _decode_unmarked(content: bytes) -> str:
    """Tell UTF-16, UTF-8 and GB18030 apart by the bytes alone."""
    start = content[:4096]
    # In UTF-16 each line's end has a zero byte.
    if start.count(0) * 2 > start.count(b"\n"):
        if start[1::2].count(0) > start[::2].count(0):
            return content.decode("utf-16-le")
        return content.decode("utf-16-be")
    try:
        text = content.decode("utf-8")
    except UnicodeError:
        return _decode_chinese(content)
    if text.isascii() or re.search(_THREE_BYTES_IN_UTF8, text) or re.search(_ACCENTED_WORD, text):
        return text
    chinese = content.decode("gb18030")
    return chinese if re.search(_TWO_FACED, chinese) else text


def _decode_chinese(content: bytes) -> str:
    """GB18030 accepts most bytes, so other code pages are told by the rare characters they give."""
    text = content.decode("gb18030")
    ascii_count = len(text.encode("ascii", "ignore"))
    # GB2312 has only the common characters, at two bytes each.
    common_count = (len(text.encode("gb2312", "ignore")) - ascii_count) // 2
    if common_count * 3 < len(text) - ascii_count:
        raise UnicodeError
    return text
