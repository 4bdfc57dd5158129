"""Excel 97's .xls and WPS's .et. xlrd shows their errors and formats; calamine does not."""

import datetime
import functools
import io

import xlrd

from cfp.base.problems import Place
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.raw_sheet import RawSheet
from cfp.builtin.spreadsheets.formats.sheet import SPACES, Tab, error_cell, is_blank
from cfp.builtin.spreadsheets.formats.suffixes import Suffix, format_suffix


def xls_tabs(content: bytes, at: Place) -> list[Tab]:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            on_demand=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise words.refusal("sheets.encrypted", at) from error
        if "find workbook" in str(error):
            raise words.refusal("sheets.not_a_workbook", at) from error
        raise
    places = [Place(at.file, name) for name in book.sheet_names()]
    return [
        Tab(place, functools.partial(_read_sheet, book, place), hidden=_is_hidden(book, place))
        for place in places
    ]


def _is_hidden(book: xlrd.Book, at: Place) -> bool:
    try:
        return bool(book.sheet_by_name(at.table).visibility)
    except Exception:
        # A damaged sheet fails again, and is reported, if it is wanted.
        return False


def _read_sheet(book: xlrd.Book, at: Place) -> RawSheet:
    source = book.sheet_by_name(at.table)
    formats = {key: entry.format_str or "" for key, entry in book.format_map.items()}
    suffixes = [format_suffix(formats.get(style.format_key, "")) for style in book.xf_list]
    sheet = RawSheet(at, {})
    for number, cells in enumerate(source.get_rows(), start=1):
        row = tuple([_cell_value(cell, suffixes, book.datemode) for cell in cells])
        if not is_blank(row):
            sheet.rows[number] = row
    # xlrd counts rows from 0, and its ranges leave out their ends.
    for top, bottom, left, right in source.merged_cells:
        sheet.merges.append((top + 1, left, bottom, right - 1))
    sheet.hidden_rows.update(index + 1 for index, info in source.rowinfo_map.items() if info.hidden)
    return sheet


def _cell_value(cell: xlrd.sheet.Cell, suffixes: list[Suffix | None], date_mode: int) -> object:
    """`suffixes` has the suffix of each of the workbook's styles."""
    match cell.ctype:
        case xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        case xlrd.XL_CELL_TEXT:
            return cell.value.strip(SPACES)
        case xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        case xlrd.XL_CELL_DATE:
            return _date_or_time(cell.value, date_mode)
        case xlrd.XL_CELL_NUMBER:
            suffix = suffixes[cell.xf_index]
            if suffix:
                return suffix.apply_to(cell.value)
    return cell.value


def _date_or_time(days: float, date_mode: int) -> object:
    try:
        moment: datetime.datetime = xlrd.xldate_as_datetime(days, date_mode)
    except OverflowError:
        return days
    if 0 < days < 1:
        return moment.time()
    return moment
