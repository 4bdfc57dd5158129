"""Excel's .xlsx and .xlsm. calamine gives the values; `xlsx_marks` adds what it leaves out."""

import functools
import io
import zipfile
from collections.abc import Iterable
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook

from cfp.base.problems import Place
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import SheetRow, Tab, is_blank, with_cell
from cfp.builtin.spreadsheets.formats.suffixes import Suffix, format_suffix
from cfp.builtin.spreadsheets.formats.trimming import trim_rows
from cfp.builtin.spreadsheets.formats.xlsx_marks import Marks, NoAddressError, scan_marks
from cfp.builtin.spreadsheets.formats.xlsx_package import (
    STYLES,
    WORKBOOK,
    Relationship,
    relationships_of,
    with_every_address,
    with_one_sheet,
)
from cfp.builtin.spreadsheets.formats.xlsx_size import fit_in_memory, read_shared_texts
from cfp.builtin.spreadsheets.formats.xlsx_strikes import StruckTexts

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def xlsx_tabs(content: bytes, at: Place) -> list[Tab]:
    """The sheets of a workbook whose parts have their usual names."""
    return _XlsxReader(content).tabs(at.file)


class _XlsxReader:
    """Holds what all the sheets of a workbook share, and reads each when it is wanted."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        # This comes first, since it refuses a list of texts that would make calamine abort.
        shared_texts = read_shared_texts(self._archive)
        self._text_lengths = list(map(len, shared_texts))
        self._workbook = ElementTree.fromstring(self._archive.read(WORKBOOK))
        self._relationships = relationships_of(self._archive, WORKBOOK)
        styles = _read_styles(self._archive, self._relationships)
        self._suffixes = _suffixes_by_style(styles)
        self._strikes = StruckTexts(shared_texts, styles)
        del shared_texts  # calamine is about to hold them all again.
        self._values = _open_values(content)
        # A program that calculates nothing saves 0 for a formula, and leaves the work to Excel.
        self._is_uncalculated = any(
            settings.get("fullCalcOnLoad") in ("1", "true")
            for settings in self._workbook.findall("{*}calcPr")
        )

    def tabs(self, file: str) -> list[Tab]:
        by_id = {relationship.id: relationship for relationship in self._relationships}
        tabs = []
        for sheet in self._workbook.iterfind("{*}sheets/{*}sheet"):
            # The attribute's namespace differs between strict and transitional files.
            sheet_id = next(value for name, value in sheet.items() if name.endswith("}id"))
            relationship = by_id[sheet_id]
            if relationship.kind == "worksheet":
                at = Place(file, sheet.attrib["name"])
                read = functools.partial(self._read_sheet, at, relationship.part)
                tabs.append(Tab(at, read, hidden=sheet.get("state", "visible") != "visible"))
        return tabs

    def _read_sheet(self, at: Place, part: str) -> RawSheet:
        try:
            return self._read_part(at, part, self._archive, self._values)
        except NoAddressError:
            mended = with_one_sheet(self._archive, part, with_every_address(self._archive, part))
        return self._read_part(at, part, zipfile.ZipFile(io.BytesIO(mended)), _open_values(mended))

    def _read_part(
        self, at: Place, part: str, archive: zipfile.ZipFile, values: CalamineWorkbook
    ) -> RawSheet:
        with archive.open(part) as xml:
            marks = scan_marks(
                xml, self._suffixes, self._strikes, is_uncalculated=self._is_uncalculated
            )
        lean_workbook = fit_in_memory(archive, part, marks, self._text_lengths, at)
        if lean_workbook:
            values = _open_values(lean_workbook)
        return _values_with_marks(values, marks, at)


def _open_values(content: bytes) -> CalamineWorkbook:
    return CalamineWorkbook.from_filelike(io.BytesIO(content))


def _values_with_marks(values: CalamineWorkbook, marks: Marks, at: Place) -> RawSheet:
    source = values.get_sheet_by_name(at.table)
    rows: dict[int, SheetRow] = {}
    if source.start is not None:
        # Rows come from the sheet's first, but columns from the first that holds anything.
        _, first_column = source.start
        margin = ("",) * first_column
        for number, row in enumerate(trim_rows(source.iter_rows()), start=1):
            if any(row) or not is_blank(row):  # The first test is the quicker.
                rows[number] = margin + row
    for (number, column), suffix in marks.suffixes.items():
        row = rows.get(number, ())
        if column < len(row):
            rows[number] = with_cell(row, column, suffix.apply_to(row[column]))
    for (number, column), fault in marks.faults.items():
        rows[number] = with_cell(rows.get(number, ()), column, fault)
    merges = [
        (top + 1, left, bottom + 1, right)
        for (top, left), (bottom, right) in source.merged_cell_ranges or ()
    ]
    return RawSheet(at, dict(sorted(rows.items())), merges, marks.hidden_rows)


def _read_styles(
    archive: zipfile.ZipFile, relationships: Iterable[Relationship]
) -> ElementTree.Element:
    # Styles that are linked but missing are damage: without them 12万 would be read as 12.
    is_linked = any(relationship.kind == "styles" for relationship in relationships)
    if not is_linked and STYLES not in archive.namelist():
        return ElementTree.Element("styleSheet")
    return ElementTree.fromstring(archive.read(STYLES))


def _suffixes_by_style(styles: ElementTree.Element) -> dict[int, Suffix]:
    formats = dict(_BUILT_IN_FORMATS)
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        formats[custom.attrib["numFmtId"]] = custom.get("formatCode", "")
    suffixes = {}
    for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        suffix = format_suffix(formats.get(style.get("numFmtId", ""), ""))
        if suffix:
            suffixes[index] = suffix
    return suffixes
