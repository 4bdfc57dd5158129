"""Finding a sheet's header row, and which of its columns holds what."""

import itertools
from collections.abc import Iterator
from typing import TypeAlias

import attrs

from cfp.base.names import name_key
from cfp.base.problems import StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import FilledCells, Sheet, SheetRow
from cfp.builtin.spreadsheets.study_sheets.headers import (
    Addresses,
    Header,
    check_unit,
    clean_header,
    read_header,
    split_unit,
)
from cfp.builtin.spreadsheets.study_sheets.month_headers import YEAR_TOTAL, month_of
from cfp.builtin.spreadsheets.study_sheets.unused import changes_result, report_unused
from cfp.builtin.studies.amounts import adds_up, amount_column
from cfp.model.columns import Column, Row, columns_of
from cfp.model.raw import NOT_APPLICABLE, Reading

_ROWS_SEARCHED = 40
_VALUES_SAMPLED = 20
_FEWEST_MONTH_COLUMNS = 3
_COLUMNS_BETWEEN_THINNINGS = 20
_NOTHING = NOT_APPLICABLE | {""}
_SERIAL_HEADER = vocabulary.term("sheets.serial_header")

_Samples: TypeAlias = dict[int, list[object]]
"""The first values of each column that has any, by its index."""


@attrs.define
class ColumnMap:
    """What each column of a sheet holds."""

    header_row: int
    headers: dict[int, Header] = attrs.Factory(dict)
    """The columns that are read, by their index."""
    months: dict[int, Header] = attrs.Factory(dict)
    """The columns that each hold one month's amount."""
    unused: dict[int, str] = attrs.Factory(dict)
    """The headers of the columns that hold something, and are not read."""
    refused: set[str] = attrs.Factory(set)
    """Columns with a problem in the header. It is reported once and refuses every row."""

    def columns(self) -> dict[int, Column]:
        """The table's columns that the sheet has, by their index."""
        return {index: header.column for index, header in self.headers.items() if header.column}

    def amount_indexes(self) -> set[int]:
        """The columns that hold totals for a period."""
        amounts = {index for index, column in self.columns().items() if adds_up(column)}
        return amounts | self.months.keys()

    def addresses(self) -> Addresses:
        return {
            column.name: (self.headers[index].typed, letter(index))
            for index, column in self.columns().items()
        }


def find_header(row_class: type[Row], sheet: Sheet) -> tuple[int, set[str]]:
    """The number of the first row that names the most columns, and the columns that it names."""
    header_row = next(iter(sheet.rows), 0)
    most_names: set[str] = set()
    for number, cells in itertools.islice(sheet.cells.items(), _ROWS_SEARCHED):
        # Reading headers is slow, and a row names no more columns than it has cells.
        if len(cells) <= len(most_names):
            continue
        names = _find_column_names(row_class, cells)
        if len(names) > len(most_names):
            header_row = number
            most_names = names
    return header_row, most_names


def map_columns(row_class: type[Row], sheet: Sheet, reading: Reading) -> ColumnMap:
    """Find the header row and read it. What is wrong with it is noted in `reading`."""
    header_row, named = find_header(row_class, sheet)
    required = [column.title for column in columns_of(row_class).values() if column.required]
    if len(named) < min(2, len(required)):
        raise words.refusal("sheets.no_header", sheet.at, columns=required)
    column_map = ColumnMap(header_row)
    samples = _sample_columns(sheet, header_row)
    _assign_columns(row_class, sheet, column_map, samples, reading)
    _report_unused_columns(row_class, sheet, column_map, samples, reading)
    if samples:
        _check_headers(row_class, sheet, column_map, reading)
        _check_required(row_class, sheet, column_map, reading)
    return column_map


def _find_column_names(row_class: type[Row], cells: FilledCells) -> set[str]:
    headers = (read_header(row_class, raw) for raw in cells.values())
    names = {header.column.name for header in headers if header.column}
    months = set(filter(None, map(month_of, cells.values())))
    if len(months) >= _FEWEST_MONTH_COLUMNS:
        return names | months
    return names


def _sample_columns(sheet: Sheet, header_row: int) -> _Samples:
    rows = [row for number, row in sheet.rows.items() if number > header_row]
    samples = {}
    for index in range(max(map(len, rows), default=0)):
        if index and index % _COLUMNS_BETWEEN_THINNINGS == 0:
            # One long row must not cost as much as if all were long.
            rows = [row for row in rows if len(row) > index]
        values = list(itertools.islice(_values_in_column(rows, index), _VALUES_SAMPLED))
        if values:
            samples[index] = values
    return samples


def _values_in_column(rows: list[SheetRow], index: int) -> Iterator[object]:
    for row in rows:
        if len(row) > index and row[index] not in _NOTHING:
            is_remark = len(row) - row.count("") == 1
            if not is_remark:
                yield row[index]


def _assign_columns(
    row_class: type[Row], sheet: Sheet, column_map: ColumnMap, samples: _Samples, reading: Reading
) -> None:
    header_cells = sheet.cells[column_map.header_row]
    headers = {index: read_header(row_class, raw) for index, raw in header_cells.items()}
    if amount_column(row_class) == "amount":
        column_map.months = _find_months(row_class, header_cells)
    if column_map.months:
        headers |= _find_year_totals(row_class, headers)
    # Left of the first header may stand serial numbers, which need no header.
    first_index = min(header_cells)
    unused = {index: "" for index in samples if index > first_index and index not in header_cells}
    by_name: dict[str, Header] = {}
    # Of two columns with one meaning, an empty one gives way.
    indexes = headers.keys() - column_map.months.keys()
    for index in sorted(indexes, key=lambda index: (index not in samples, index)):
        header = headers[index]
        column = header.column
        if column and column.name not in by_name:
            column_map.headers[index] = header
            by_name[column.name] = header
        elif index not in samples or _SERIAL_HEADER.whole(name_key(clean_header(header.typed))):
            continue
        elif column and changes_result(column):
            at = sheet.place(column_map.header_row, index)
            first = by_name[column.name].typed
            problem = words.problem("sheets.twice", at, name=header.typed, first=first)
            reading.problems.append(problem)
            column_map.refused.add(column.name)
        else:
            unused[index] = header.typed
    column_map.unused = dict(sorted(unused.items()))


def _find_months(row_class: type[Row], header_cells: FilledCells) -> dict[int, Header]:
    months = {}
    for index, raw in header_cells.items():
        month = month_of(raw)
        if month:
            _, unit = split_unit(clean_header(raw))
            months[index] = Header(month, columns_of(row_class)["amount"], unit)
    return months


def _find_year_totals(row_class: type[Row], headers: dict[int, Header]) -> dict[int, Header]:
    """Beside months, a column such as 合计 is the amount."""
    totals = {}
    for index, header in headers.items():
        name, unit = split_unit(clean_header(header.typed))
        if YEAR_TOTAL.whole(name_key(name)):
            totals[index] = Header(header.typed, columns_of(row_class)["amount"], unit)
    return totals


def _report_unused_columns(
    row_class: type[Row], sheet: Sheet, column_map: ColumnMap, samples: _Samples, reading: Reading
) -> None:
    in_use = {column.name for index, column in column_map.columns().items() if index in samples}
    for index, typed in column_map.unused.items():
        at = sheet.place(column_map.header_row, index)
        if not typed:
            reading.warn("sheets.no_heading", sheet.at, column=letter(index))
        elif meant := report_unused(row_class, typed, samples[index], in_use, at, reading):
            column_map.refused.add(meant)


def _check_headers(
    row_class: type[Row], sheet: Sheet, column_map: ColumnMap, reading: Reading
) -> None:
    """Refuse a header whose unit its column cannot have, and a month that comes twice."""
    earlier_months = set()
    for index, header in (column_map.headers | column_map.months).items():
        try:
            check_unit(row_class, header)
            if header.typed in earlier_months:
                raise words.refusal("sheets.twice", name=header.typed, first=header.typed)
        except StudyError as error:
            reading.refuse(error, sheet.place(column_map.header_row, index, header.typed))
            column_map.refused.add(header.column_name)
            if header.column_name == amount_column(row_class):
                column_map.refused.add("unit")
        if index in column_map.months:
            earlier_months.add(header.typed)


def _check_required(
    row_class: type[Row], sheet: Sheet, column_map: ColumnMap, reading: Reading
) -> None:
    headers = (*column_map.headers.values(), *column_map.months.values())
    # Without a column of units, each amount may still bring its own.
    accounted_for = {"unit", *column_map.refused, *(header.column_name for header in headers)}
    at = sheet.row_place(column_map.header_row)
    for name, column in columns_of(row_class).items():
        if column.required and name not in accounted_for:
            problem = words.problem("sheets.no_column", at, column=column.title, help=column.help)
            reading.problems.append(problem)
            column_map.refused.add(name)
