"""Faults in how a table's cells lie: merged amounts, fields cut in two, data above the header."""

import bisect
import re

from cfp.base.problems import Problem
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.sheet import FilledCells, Sheet, with_cell
from cfp.builtin.spreadsheets.study_sheets.columns import ColumnMap
from cfp.model.cells import TextCell

_FIGURE = re.compile(r"[\d.,]+")
_GROUPED = re.compile(r"[+-]?\d{1,3},\d{3}(\.\d+)?")


def fill_merges(sheet: Sheet) -> set[tuple[int, int]]:
    """Give a merged cell's value to each of its rows. Return the rows and columns so filled."""
    numbers = list(sheet.rows)
    filled = set()
    for merge in sheet.merges:
        value = sheet.cells.get(merge.first_row, {}).get(merge.column)
        if value is None:
            continue
        start = bisect.bisect(numbers, merge.first_row)
        end = bisect.bisect(numbers, merge.last_row)
        for number in numbers[start:end]:
            sheet.rows[number] = with_cell(sheet.rows[number], merge.column, value)
            filled.add((number, merge.column))
    return filled


def find_merged_amounts(
    sheet: Sheet, column_map: ColumnMap, filled: set[tuple[int, int]]
) -> list[Problem]:
    """An amount that is merged over several rows would count once for each."""
    amount_indexes = column_map.amount_indexes()
    header_cells = sheet.cells[column_map.header_row]
    problems = []
    for number, index in sorted(filled):
        if index not in amount_indexes or number <= column_map.header_row:
            continue
        value = sheet.rows[number][index]
        # A header such as 1月 may be merged downwards too.
        if _FIGURE.match(str(value)) and value != header_cells.get(index):
            problems.append(words.problem("sheets.merged_amount", sheet.place(number, index)))
    return problems


def find_data_above_header(sheet: Sheet, column_map: ColumnMap) -> list[Problem]:
    """Sorting a sheet can move its header down among the data."""
    required = {index for index, column in column_map.columns().items() if column.required}
    problems = []
    for number, cells in sheet.cells.items():
        if number >= column_map.header_row:
            break
        amounts = (str(cells.get(index)) for index in column_map.amount_indexes())
        if required <= cells.keys() and any(map(_FIGURE.fullmatch, amounts)):
            problems.append(words.problem("sheets.above_header", sheet.row_place(number)))
    return problems


def find_split_rows(sheet: Sheet, column_map: ColumnMap) -> set[int]:
    """The rows of a CSV file with a field that was cut in two for want of quotes."""
    header_width = sheet.field_count(column_map.header_row)
    # A program writes rows of one width, and quotes what needs it.
    if not sheet.delimiter or set(map(len, sheet.rows.values())) == {header_width}:
        return set()
    widths = {
        number: len(row) for number, row in sheet.rows.items() if number > column_map.header_row
    }
    if set(widths.values()) <= {header_width}:
        return set()
    usual_width = header_width
    if len(widths) > 1:
        usual_width = max(header_width, min(widths.values()))

    def is_split(cells: FilledCells, width: int) -> bool:
        if max(cells) >= header_width:
            return True
        if sheet.delimiter != ",":
            return False
        if _has_split_number(cells, column_map, is_too_wide=width > usual_width):
            return True
        return width > header_width and _has_split_thousands(cells)

    return {number for number, width in widths.items() if is_split(sheet.cells[number], width)}


def _has_split_thousands(cells: FilledCells) -> bool:
    return any(_GROUPED.fullmatch(f"{raw},{cells.get(index + 1)}") for index, raw in cells.items())


def _has_split_number(cells: FilledCells, column_map: ColumnMap, *, is_too_wide: bool) -> bool:
    """In a row that is not too wide, the sign is three digits in the column for text after it."""
    columns = column_map.columns()
    for index, column in columns.items():
        if isinstance(column.cell, TextCell):
            continue
        left = str(cells.get(index, ""))
        right = str(cells.get(index + 1, ""))
        if left.isdecimal() and right[:1].isdecimal():
            following = columns.get(index + 1)
            runs_into_text = following is None or isinstance(following.cell, TextCell)
            if is_too_wide or (runs_into_text and _GROUPED.fullmatch(f"{left},{right}")):
                return True
    return False
