"""Telling a workbook of release 1.0 from one of 1.1, though both say format 1.

1.1 took names for new columns and a new sheet, which a user of 1.0 may have had for their own.
A file is 1.1's as soon as one such name is used as 1.1 uses it, or is there and left empty.
"""

from collections.abc import Collection, Iterable, Iterator

from cfp.base.names import name_key, resembling
from cfp.builtin.spreadsheets.formats.sheet import Sheet
from cfp.builtin.spreadsheets.study_sheets.columns import find_header
from cfp.builtin.spreadsheets.study_sheets.headers import Header, plain, read_header
from cfp.builtin.studies.rows import parsed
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
    typed = sheet.rows.get(header_row, {})
    headers = {index: read_header(row_class, raw) for index, raw in typed.items()}
    for index, header in headers.items():
        if header.column is None:
            if _is_misspelt(row_class, header, _cells_below(sheet, header_row, index)):
                return True
        elif header.column.since == FORMAT_1_EXTENDED:
            cells = set(_cells_below(sheet, header_row, index))
            names = _row_names(sheet, header_row, headers) if cells else ()
            if not cells or any(_is_nearly_a_value(header.column, cell, names) for cell in cells):
                return True
    return False


def format_of_factor_file(row_class: type[Row], sheet: Sheet) -> float:
    """The newest, unless it has newer names and uses none of them as cfp does."""
    header_row, _ = find_header(row_class, sheet)
    typed = sheet.rows.get(header_row, {})
    is_used: dict[float, bool] = {}
    for index, raw in typed.items():
        column = read_header(row_class, raw).column
        if column is not None and column.since > FORMAT_1_AS_FIRST_RELEASED:
            cells = set(_cells_below(sheet, header_row, index))
            fits = not cells or any(_is_nearly_a_value(column, cell, ()) for cell in cells)
            is_used[column.since] = is_used.get(column.since, False) or fits
    if is_used.get(FORMAT) or all(is_used.values()):
        return FORMAT
    if is_used.get(FORMAT_1_EXTENDED):
        return FORMAT_1_EXTENDED
    return FORMAT_1_AS_FIRST_RELEASED


def settings_show_release_1_1(row_class: type[Row], sheet: Sheet) -> bool:
    """The keys that 1.1 added all take any text, so to have one is to use it."""
    keys = (raw for cells in sheet.rows.values() for raw in cells.values())
    columns = (read_header(row_class, key).column for key in keys)
    return any(column and column.since == FORMAT_1_EXTENDED for column in columns)


def _is_laid_out_as(row_class: type[Row], sheet: Sheet, header_row: int, named: set[str]) -> bool:
    """Whether it has the table's required columns, and more of its columns than of others."""
    required = {name for name, column in columns_of(row_class).items() if column.required}
    if not required <= named or len(named) < _FEWEST_TELLING_COLUMNS:
        return False
    return 2 * len(named) > len(sheet.rows[header_row])


def _cells_below(sheet: Sheet, header_row: int, index: int) -> Iterator[object]:
    for number, line in sheet.lines.items():
        if number > header_row and index < len(line):
            cell = line[index]
            if cell != "" and cell not in NOT_APPLICABLE:
                yield cell


def _row_names(sheet: Sheet, header_row: int, headers: dict[int, Header]) -> set[str]:
    return {
        str(cell)
        for index, header in headers.items()
        if header.column and header.column.name == "name"
        for cell in _cells_below(sheet, header_row, index)
    }


def _is_misspelt(row_class: type[Row], header: Header, cells: Iterable[object]) -> bool:
    """Whether it is headed nearly as a column of 1.1's fixed values is, and holds one of them."""
    for column in columns_of(row_class).values():
        is_candidate = column.since == FORMAT_1_EXTENDED and isinstance(column.cell, ChoiceCell)
        if is_candidate and resembling(plain(header.typed), (column.name, column.zh)):
            return any(not isinstance(parsed(column, cell), Fault) for cell in cells)
    return False


def _is_nearly_a_value(column: Column, cell: object, row_names: Collection[str]) -> bool:
    if column.name == "part_of":
        is_a_name = name_key(str(cell)) in map(name_key, row_names)
        return is_a_name or bool(resembling(str(cell), row_names))
    if isinstance(column.cell, TextCell) or not isinstance(parsed(column, cell), Fault):
        return True
    if isinstance(column.cell, ChoiceCell):
        spellings = [name for id, names in column.cell.names.items() for name in (id, *names)]
        return bool(resembling(str(cell), spellings))
    if isinstance(column.cell, FlagCell):
        return bool(resembling(str(cell), ("yes", "true", "false")))
    return split_number(str(cell)) is not None
