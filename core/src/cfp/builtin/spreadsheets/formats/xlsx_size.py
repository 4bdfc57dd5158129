"""Whether a worksheet fits in memory. calamine holds its whole rectangle, or aborts."""

import re
import zipfile

import attrs

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.sheet import check_density, check_extent
from cfp.builtin.spreadsheets.formats.xlsx_marks import Marks, column_index, whole_rows
from cfp.builtin.spreadsheets.formats.xlsx_package import TEXTS, with_one_sheet
from cfp.builtin.studies.limits import MEGABYTE, MOST_REPEATED_TEXT, SPARSE_CELLS

_FILLED_CELL = re.compile(rb"""<c(?=\s)[^>]*?\sr=["']([A-Z]+)(\d+)[^>]*+(?<!/)>(?!</c>)""")
_EMPTY_TEXT = re.compile(
    rb"""<c\s[^>]*?\bt=["']str["'][^>]*+(?<!/)>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?"""
    rb"(?:<v[^>]*/>|<v[^>]*></v>)?</c>"
)
_SHARED_TEXT_INDEX = re.compile(rb"""\st=["']s["'][^>]*>\s*<v>(\d+)""")
_DECLARED_TEXTS = re.compile(rb"""uniqueCount=["'](\d+)""")
_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s/>]")
_HEAD = 2048
_MOST_TEXTS_OVERSTATED = 10**7
_BYTES_FOR_A_PLACE = 32
"""For each place in the sheet's rectangle, filled or not."""
_BYTES_FOR_A_CELL = 130


def read_shared_texts(archive: zipfile.ZipFile) -> list[bytes]:
    """The XML of each text that cells may share."""
    name = next((name for name in archive.namelist() if name.lower() == TEXTS.lower()), None)
    if name is None:
        return []
    xml = archive.read(name)
    declared = _DECLARED_TEXTS.search(xml, 0, _HEAD)
    if declared and int(declared[1]) > len(xml) + _MOST_TEXTS_OVERSTATED:
        raise zipfile.BadZipFile
    _, *texts = _SHARED_TEXT.split(xml)
    return texts


def fit_in_memory(
    archive: zipfile.ZipFile, part: str, marks: Marks, text_lengths: list[int], at: Place
) -> bytes | None:
    """Refuse a sheet that is too large. Where only empty texts make it so, give a lean workbook."""
    if max(text_lengths, default=0) * marks.cell_count > MOST_REPEATED_TEXT:
        _check_repeated_text(archive, part, text_lengths, at)
    may_be_sparse = marks.reaches_far or (marks.is_long and marks.cell_count <= SPARSE_CELLS / 5)
    if not may_be_sparse:
        _claim_memory(marks.cell_count * (_BYTES_FOR_A_CELL + _BYTES_FOR_A_PLACE))
        return None
    extent = _measure(archive, part)
    check_extent(at, extent.last_row, extent.last_column)
    check_density(at, extent.last_row, extent.last_column, extent.cell_count)
    places = extent.last_row * (extent.last_column + 1)
    _claim_memory(extent.cell_count * _BYTES_FOR_A_CELL + places * _BYTES_FOR_A_PLACE)
    if extent.empty_texts:
        return _without_empty_texts(archive, part)
    return None


def _check_repeated_text(
    archive: zipfile.ZipFile, part: str, text_lengths: list[int], at: Place
) -> None:
    """A small file can show one long text in a great many cells."""
    size = 0
    with archive.open(part) as xml:
        for chunk in whole_rows(xml):
            size += sum(text_lengths[int(index)] for index in _SHARED_TEXT_INDEX.findall(chunk))
    if size > MOST_REPEATED_TEXT + sum(text_lengths):
        raise words.refusal("sheets.too_much_text", at, limit=MOST_REPEATED_TEXT // MEGABYTE)


@attrs.define
class _SheetExtent:
    """How far a sheet's cells reach, leaving aside those that hold an empty text."""

    last_row: int = 0
    last_column: int = 0
    cell_count: int = 0
    empty_texts: int = 0


def _measure(archive: zipfile.ZipFile, part: str) -> _SheetExtent:
    extent = _SheetExtent()
    with archive.open(part) as xml:
        for chunk in whole_rows(xml):
            if b"str" in chunk:
                chunk, removed = _EMPTY_TEXT.subn(b"", chunk)
                extent.empty_texts += removed
            addresses = _FILLED_CELL.findall(chunk)
            if addresses:
                letters, numbers = map(set, zip(*addresses, strict=True))
                extent.last_row = max(extent.last_row, *map(int, numbers))
                extent.last_column = max(extent.last_column, *map(column_index, letters))
                extent.cell_count += len(addresses)
    return extent


def _claim_memory(size: int) -> None:
    """Raise `MemoryError` here if there is no room. Zeroes that are never touched cost nothing."""
    bytes(size)


def _without_empty_texts(archive: zipfile.ZipFile, part: str) -> bytes:
    """A formula that gives "" is often filled down to the sheet's last row."""
    with archive.open(part) as xml:
        lean = (_EMPTY_TEXT.sub(b"", chunk) for chunk in whole_rows(xml))
        return with_one_sheet(archive, part, lean)
