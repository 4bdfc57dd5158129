"""Telling what a file is by its content, and listing its sheets.

The reader of each format is imported only when a file has that format.
"""

import contextlib
import functools
import io
import itertools
import re
import zipfile
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import attrs

from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.csv_file import csv_sheet
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import Tab
from cfp.builtin.studies.limits import LARGEST_FILE, LARGEST_UNPACKED, MEGABYTE, MOST_PACKING
from cfp.builtin.studies.text_file import decode, legible, read_bytes
from cfp.model.raw import Reading

_ZIP = b"PK\x03\x04"
_COMPOUND = b"\xd0\xcf\x11\xe0"
"""How Microsoft's compound files begin: an .xls, or any workbook that has a password."""
_ZIP_ENCRYPTED_FLAG = 0x1
_HEAD = 4096
"""How many bytes show what kind of text a file is."""
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_SHEET_PART = re.compile(r"xl/worksheets/sheet\d+\.xml|content\.xml")
_TEXT_SUFFIXES = (".csv", ".tsv")
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xltx", ".xlsb", ".xls", ".et", ".ods")
_EXPORT_SUFFIXES = (".xls", ".et")
"""Business systems give these to plain text, since a spreadsheet opens it all the same."""
_TAGGED = re.compile(
    rb"(?i)<(?:[?!]|(?:html|head|meta|style|title|body|table|div|form|center|p|h\d|(?:\w+:)?workbook)[\s>])"
)
_WEB_ARCHIVE = re.compile(rb"(?i)(?:[\w-]+:.*\n(?:[ \t].*\n)*)*MIME-Version:")


def is_tabular(path: Path) -> bool:
    """Whether a file is a workbook or CSV, and not TOML."""
    if path.suffix.lower() in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES):
        return True
    with contextlib.suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                return file.read(_HEAD).startswith((_ZIP, _COMPOUND))
    return False


def open_tabs(path: Path, reading: Reading) -> list[Tab]:
    """A workbook's sheets. A CSV file or a web page is one sheet, named after the file."""
    content = read_bytes(path, reading)
    file = Place(legible(path.name))
    if not content:
        raise words.refusal("sheets.empty_file", file)
    with _reporting_damage(file):
        tabs = _tabs_by_content(content, reading.encoding, Place(file.file, legible(path.stem)))
    return [attrs.evolve(tab, raw=_reader_reporting_damage(tab)) for tab in tabs]


def _tabs_by_content(content: bytes, encoding: str | None, at: Place) -> list[Tab]:
    file = Place(at.file)
    if content.startswith(_ZIP):
        return _zip_tabs(content, file)
    if content.startswith(_COMPOUND):
        return _compound_tabs(content, file)
    # Without its zero bytes and its byte-order mark, UTF-16 begins as any other encoding does.
    start = content[:_HEAD].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    if _TAGGED.match(start):
        from cfp.builtin.spreadsheets.formats.markup import tagged_tabs

        return tagged_tabs(content, encoding, at)
    if _WEB_ARCHIVE.match(start):
        from cfp.builtin.spreadsheets.formats.markup import web_archive_tabs

        return web_archive_tabs(content, encoding, at)
    suffix = Path(at.file).suffix.lower()
    is_text_export = suffix in _EXPORT_SUFFIXES and _is_delimited(start)
    if suffix in _WORKBOOK_SUFFIXES and not is_text_export:
        raise words.refusal("sheets.not_a_workbook", file)
    return [Tab(at, lambda: csv_sheet(decode(content, encoding, at), at))]


def _is_delimited(start: bytes) -> bool:
    """Whether this is lines of fields, and not the noise of a file that a company has encrypted."""
    controls = len(re.findall(rb"[\x01-\x08\x0e-\x1f]", start))
    lines = sum(1 for line in start.split(b"\n") if re.search(rb"[\t,;|]", line))
    # Half of each Chinese character in UTF-16 may look like a control; in noise a tenth of all do.
    return lines > 1 and controls * 14 < len(start)


def open_folder(folder: Path, apart: Sequence[Path], reading: Reading) -> list[Tab]:
    """A tab for each CSV file or one-sheet workbook, but for the files that are read `apart`."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        reason = error.strerror or error
        raise words.refusal("reading.unreadable", Place(str(folder)), reason=reason) from error
    left_out = {path.resolve() for path in apart}
    tabs = []
    for path in paths:
        if _may_hold_a_table(path) and path.resolve() not in left_out:
            at = Place(legible(path.name), _sheet_title(path))
            tabs.append(Tab(at, functools.partial(_read_sole_sheet, path, reading)))
    return tabs


def _may_hold_a_table(path: Path) -> bool:
    # Excel and LibreOffice put such a lock file beside a file that is open.
    if path.name.startswith(("~$", ".")):
        return False
    return path.suffix.lower() in (*_TEXT_SUFFIXES, *_WORKBOOK_SUFFIXES, ".txt")


def _sheet_title(path: Path) -> str:
    # Windows hides extensions, so flows.csv is easily saved as flows.csv.csv.
    return legible(path.stem).removesuffix(".csv")


def _read_sole_sheet(path: Path, reading: Reading) -> RawSheet:
    first, *others = [tab.raw() for tab in open_tabs(path, reading)]
    if any(sheet.rows for sheet in others):
        raise words.refusal("sheets.several_sheets", Place(path.name))
    return first


def _zip_tabs(content: bytes, at: Place) -> list[Tab]:
    archive = zipfile.ZipFile(io.BytesIO(content))
    _check_archive(archive, len(content), at)
    names = archive.namelist()
    if "encrypted-package" in names or "content.xml" in names:
        from cfp.builtin.spreadsheets.formats.ods import ods_tabs

        return ods_tabs(archive, at)
    from cfp.builtin.spreadsheets.formats.xlsx import xlsx_tabs
    from cfp.builtin.spreadsheets.formats.xlsx_package import with_usual_names, workbook_part

    workbook = workbook_part(archive)
    if workbook:
        return xlsx_tabs(with_usual_names(content, archive, workbook), at)
    raise words.refusal("sheets.not_a_workbook", at)


def _check_archive(archive: zipfile.ZipFile, packed: int, at: Place) -> None:
    """Refuse an archive that would unpack to too many bytes, has a password or is damaged."""
    unpacked = sum(part.file_size for part in archive.infolist())
    if unpacked > LARGEST_UNPACKED:
        raise words.refusal("sheets.unpacked_too_large", at, limit=LARGEST_UNPACKED // MEGABYTE)
    if unpacked > max(LARGEST_FILE, MOST_PACKING * packed):
        raise words.refusal("sheets.packed", at, size=unpacked // MEGABYTE)
    if any(part.flag_bits & _ZIP_ENCRYPTED_FLAG for part in archive.infolist()):
        raise words.refusal("sheets.encrypted", at)
    # Reading a part proves its checksum and its declared size. Sheets are read later.
    for name in itertools.filterfalse(_SHEET_PART.fullmatch, archive.namelist()):
        with archive.open(name) as part:
            while part.read(MEGABYTE):
                pass


def _compound_tabs(content: bytes, at: Place) -> list[Tab]:
    if _ENCRYPTED in content:
        raise words.refusal("sheets.encrypted", at)
    from cfp.builtin.spreadsheets.formats.xls import xls_tabs

    return xls_tabs(content, at)


def _reader_reporting_damage(tab: Tab) -> Callable[[], RawSheet]:
    def read() -> RawSheet:
        with _reporting_damage(tab.at):
            return tab.raw()

    return read


@contextlib.contextmanager
def _reporting_damage(at: Place) -> Iterator[None]:
    """Parsers fail on broken bytes in any way at all; one written in Rust even by a panic."""
    try:
        yield
    except (StudyError, KeyboardInterrupt, SystemExit, MemoryError, ImportError):
        raise
    except BaseException as error:
        raise words.refusal("sheets.damaged", at) from error
