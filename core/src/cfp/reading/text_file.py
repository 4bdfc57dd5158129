"""Reading a file's bytes, and its text."""

import codecs
import hashlib
from pathlib import Path

from cfp.base.catalogue import words
from cfp.base.problems import Place
from cfp.reading.draft import Reading

_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def read_bytes(path: Path, reading: Reading) -> bytes:
    try:
        content = path.read_bytes()
    except FileNotFoundError as error:
        raise words.refusal("reading.no_file", Place(str(path))) from error
    except OSError as error:
        reason = error.strerror or str(error)
        raise words.refusal("reading.unreadable", Place(str(path)), reason=reason) from error
    reading.checksums[path.name] = hashlib.sha256(content).hexdigest()
    return content


def read_text(path: Path, reading: Reading) -> str:
    content = read_bytes(path, reading)
    marked = [encoding for mark, encoding in _MARKS if content.startswith(mark)]
    for encoding in marked or ([reading.encoding] if reading.encoding else ["utf-8", "gb18030"]):
        try:
            return content.decode(encoding)
        except (UnicodeError, LookupError):
            continue
    raise words.refusal("reading.encoding", Place(path.name))
