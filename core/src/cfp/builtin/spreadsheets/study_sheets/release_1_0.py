"""Telling a workbook of release 1.0 from one of 1.1, though both say format 1.

1.1 took names for new columns and a new sheet, which a user of 1.0 may have had for their own.
A file is 1.1's as soon as one such name is used as 1.1 uses it, or is there and left empty.
"""

from collections.abc import Collection, Iterable, Iterator

from cfp.base.names import name_key, resembling
from cfp.builtin.spreadsheets.formats.sheet import Sheet
from cfp.builtin.spreadsheets.study_sheets.columns import find_header
from cfp.builtin.spreadsheets.study_sheets.headers import Header, clean_header, read_header
from cfp.builtin.studies.rows import parse_cell
from cfp.model.cells import ChoiceCell, FlagCell, TextCell
from cfp.model.columns import Column, Row, columns_of
from cfp.model.formats import FORMAT, FORMAT_1_AS_FIRST_RELEASED, FORMAT_1_EXTENDED
from cfp.model.raw import NOT_APPLICABLE, Fault
from cfp.units.numbers import split_number

_FEWEST_TELLING_COLUMNS = 2


def shows_release_1_1(row_class: type[Row], sheet: Sheet) -> bool:
    """Whether this sheet has something that only 1.1 or later would have put there."""
    header_row, named = find_header(row_class, sheet)
    if row_class.table.since == FORMAT_1_EXTENDED:
        return _is_laid_out_as(row_class, sheet, header_row, named)
    headers = _read_headers(row_class, sheet, header_row)
    for index, header in headers.items():
        if header.column is None:
            if _is_misspelt(row_class, header, _cells_below(sheet, header_row, index)):
                return True
        elif header.column.since == FORMAT_1_EXTENDED:
            cells = set(_cells_below(sheet, header_row, index))
            if not cells:
                return True
            names = _row_names(sheet, header_row, headers)
            if any(_is_nearly_a_value(header.column, cell, names) for cell in cells):
                return True
    return False


def format_of_factor_file(row_class: type[Row], sheet: Sheet) -> float:
    """The newest format, unless the file has newer names and uses none of them as cfp does."""
    header_row, _ = find_header(row_class, sheet)
    # The formats that brought the sheet's newer names, and those whose names it uses as cfp does.
    named: set[float] = set()
    used: set[float] = set()
    for index, header in _read_headers(row_class, sheet, header_row).items():
        column = header.column
        if column is None or column.since <= FORMAT_1_AS_FIRST_RELEASED:
            continue
        named.add(column.since)
        cells = set(_cells_below(sheet, header_row, index))
        if not cells or any(_is_nearly_a_value(column, cell, row_names=()) for cell in cells):
            used.add(column.since)
    if FORMAT in used or used == named:
        return FORMAT
    if FORMAT_1_EXTENDED in used:
        return FORMAT_1_EXTENDED
    return FORMAT_1_AS_FIRST_RELEASED


def settings_show_release_1_1(row_class: type[Row], sheet: Sheet) -> bool:
    """The keys that 1.1 added all take any text, so to have one is to use it."""
    keys = (raw for cells in sheet.cells.values() for raw in cells.values())
    columns = (read_header(row_class, key).column for key in keys)
    return any(column and column.since == FORMAT_1_EXTENDED for column in columns)


def _read_headers(row_class: type[Row], sheet: Sheet, header_row: int) -> dict[int, Header]:
    cells = sheet.cells.get(header_row, {})
    return {index: read_header(row_class, raw) for index, raw in cells.items()}


def _is_laid_out_as(row_class: type[Row], sheet: Sheet, header_row: int, named: set[str]) -> bool:
    """Whether it has the table's required columns, and more of its columns than of others."""
    required = {name for name, column in columns_of(row_class).items() if column.required}
    if not required <= named or len(named) < _FEWEST_TELLING_COLUMNS:
        return False
    return 2 * len(named) > len(sheet.cells[header_row])


def _cells_below(sheet: Sheet, header_row: int, index: int) -> Iterator[object]:
    for number, row in sheet.rows.items():
        if number > header_row and index < len(row):
            cell = row[index]
            if cell != "" and cell not in NOT_APPLICABLE:
                yield cell


def _row_names(sheet: Sheet, header_row: int, headers: dict[int, Header]) -> set[str]:
    names: set[str] = set()
    for index, header in headers.items():
        if header.column_name == "name":
            names.update(map(str, _cells_below(sheet, header_row, index)))
    return names


def _is_misspelt(row_class: type[Row], header: Header, cells: Iterable[object]) -> bool:
    """Whether it is headed nearly as a column of 1.1's fixed values is, and holds one of them."""
    for column in columns_of(row_class).values():
        is_candidate = column.since == FORMAT_1_EXTENDED and isinstance(column.cell, ChoiceCell)
        if is_candidate and resembling(clean_header(header.typed), (column.name, column.zh)):
            return any(not isinstance(parse_cell(column, cell), Fault) for cell in cells)
    return False


def _is_nearly_a_value(column: Column, cell: object, row_names: Collection[str]) -> bool:
    """Whether the column could hold this cell, allowing for a slip in typing it."""
    if column.name == "part_of":
        is_a_name = name_key(str(cell)) in map(name_key, row_names)
        return is_a_name or bool(resembling(str(cell), row_names))
    if isinstance(column.cell, TextCell) or not isinstance(parse_cell(column, cell), Fault):
        return True
    if isinstance(column.cell, ChoiceCell):
        spellings = [name for id, names in column.cell.names.items() for name in (id, *names)]
        return bool(resembling(str(cell), spellings))
    if isinstance(column.cell, FlagCell):
        return bool(resembling(str(cell), ("yes", "true", "false")))
    return split_number(str(cell)) is not None
