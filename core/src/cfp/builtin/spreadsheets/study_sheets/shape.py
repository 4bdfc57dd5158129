"""Faults in how a table's cells lie: merged amounts, fields cut in two, data above the header."""

import bisect
import collections
import itertools
import re

from cfp.base.problems import Problem
from cfp.base.translations import words
from cfp.builtin.spreadsheets.formats.sheet import Sheet, with_cell
from cfp.builtin.spreadsheets.study_sheets.columns import Layout
from cfp.model.cells import TextCell

_FIGURE = re.compile(r"[\d.,]+")
_GROUPED = re.compile(r"[+-]?\d{1,3},\d{3}(\.\d+)?")


def fill_merges(sheet: Sheet) -> set[tuple[int, int]]:
    """Give a merged cell's value to each of its rows. Return the rows and columns so filled."""
    numbers, filled = list(sheet.lines), set()
    for column, first, last in sheet.merges:
        if (value := sheet.rows.get(first, {}).get(column)) is not None:
            for number in numbers[bisect.bisect(numbers, first) : bisect.bisect(numbers, last)]:
                sheet.lines[number] = with_cell(sheet.lines[number], column, value)
                filled.add((number, column))
    return filled


def merged_amounts(sheet: Sheet, layout: Layout, filled: set[tuple[int, int]]) -> list[Problem]:
    """Such an amount would count once for each row."""
    summed = layout.summed()
    return [
        words.problem("sheets.merged_amount", sheet.place(number, column))
        for number, column in sorted(filled)
        if column in summed
        and number > layout.header_row
        and _FIGURE.match(str(sheet.rows[number][column]))
        and sheet.rows[number][column] != sheet.rows[layout.header_row].get(column)
    ]


def data_above_header(sheet: Sheet, layout: Layout) -> list[Problem]:
    """Sorting a sheet can move its header down among the data."""
    required = {index for index, column in layout.known().items() if column.required}
    return [
        words.problem("sheets.above_header", sheet.row_place(number))
        for number, cells in itertools.takewhile(
            lambda row: row[0] < layout.header_row, sheet.rows.items()
        )
        if required <= cells.keys()
        and any(_FIGURE.fullmatch(str(cells.get(index))) for index in layout.summed())
    ]


def split_rows(sheet: Sheet, layout: Layout) -> set[int]:
    """The rows of a CSV file with a field that was cut in two for want of quotes."""
    header_width = sheet.widths.get(layout.header_row, 0)
    if set(sheet.widths.values()) <= {header_width}:
        return set()
    below = {n: width for n, width in sheet.widths.items() if n > layout.header_row}
    widths = collections.Counter(below.values())
    # A program writes rows of one width, and quotes what needs it.
    if widths.keys() <= {header_width}:
        return set()
    usual = max(header_width, min(widths)) if len(below) > 1 else header_width
    return {
        number
        for number, width in below.items()
        if max(sheet.rows[number]) >= header_width
        or (sheet.delimiter == "," and _has_split_number(sheet, layout, number, width > usual))
        or (sheet.delimiter == "," and width > header_width and _has_groups(sheet, number))
    }


def _has_groups(sheet: Sheet, number: int) -> bool:
    cells = sheet.rows[number]
    return any(_GROUPED.fullmatch(f"{raw},{cells.get(index + 1)}") for index, raw in cells.items())


def _has_split_number(sheet: Sheet, layout: Layout, number: int, too_wide: bool) -> bool:
    """In a row that is not too wide, the sign is three digits in the column for text after it."""
    cells, known = sheet.rows[number], layout.known()
    for index, column in known.items():
        own, after = str(cells.get(index, "")), str(cells.get(index + 1, ""))
        if not isinstance(column.cell, TextCell) and own.isdecimal() and after[:1].isdecimal():
            into_text = index + 1 not in known or isinstance(known[index + 1].cell, TextCell)
            if too_wide or (into_text and _GROUPED.fullmatch(f"{own},{after}")):
                return True
    return False
