"""The study's own sheet: keys with their values beside them, or below them."""

import itertools
from collections.abc import Iterator

import attrs

from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.base.vocabulary import vocabulary
from cfp.builtin.spreadsheets.formats.raw_sheet import letter
from cfp.builtin.spreadsheets.formats.sheet import Sheet
from cfp.builtin.spreadsheets.study_sheets.decimals import respell_decimals
from cfp.builtin.spreadsheets.study_sheets.headers import (
    Addresses,
    Header,
    check_unit,
    clean_header,
    read_header,
    with_absent_columns,
)
from cfp.builtin.spreadsheets.study_sheets.unused import report_unused
from cfp.builtin.studies.name_lookup import FORMAT_KEYS, find_standard, parse_format
from cfp.builtin.studies.rows import parse_cell
from cfp.model.cells import ChoicesCell
from cfp.model.columns import Column, Row, in_format
from cfp.model.formats import names_known
from cfp.model.raw import NOT_APPLICABLE, Fault, Reading, Record
from cfp.model.standard import Standard
from cfp.model.tables.settings import Settings

_VALUE_HEADERS = vocabulary.term("sheets.value_header")
_ROWS_SEARCHED = 200
_KEYS_OF_EVERY_FORMAT = in_format(Settings, names_known(1))
"""The sheet's layout is found by these, before it is known which format it states."""


@attrs.frozen
class _KeyValue:
    """A key as it was typed, its value, and the cell in which the value stands."""

    key: object
    value: object | None
    row: int
    column: int

    @property
    def is_blank(self) -> bool:
        return self.value is None or self.value in NOT_APPLICABLE


def sheet_settings(sheet: Sheet, reading: Reading) -> tuple[Standard, Record]:
    """The study's standard and its keys. The format that it states is set in `reading`."""
    entries = []
    for entry in _read_entries(sheet, reading):
        if name_key(clean_header(entry.key)) not in FORMAT_KEYS:
            entries.append(entry)
        elif entry.value is not None:
            reading.format = parse_format(entry.value, sheet.place(entry.row, entry.column))
    standard = _read_standard(sheet, entries)
    row_class = in_format(standard.row_class("study"), names_known(reading.format))
    return standard, _make_record(row_class, sheet, entries, reading)


def _read_standard(sheet: Sheet, entries: list[_KeyValue]) -> Standard:
    for entry in entries:
        if _read_key(entry.key).column_name == "standard" and entry.value:
            at = sheet.place(entry.row, entry.column)
            if isinstance(entry.value, Fault) and entry.value.problem:
                raise StudyError([entry.value.problem.placed(at)])
            return find_standard(str(entry.value), at)
    raise words.refusal("reading.no_standard", sheet.at)


def _read_key(key: object) -> Header:
    return read_header(_KEYS_OF_EVERY_FORMAT, key)


def _read_entries(sheet: Sheet, reading: Reading) -> Iterator[_KeyValue]:
    """The key `standard` is in every study, and shows which way the keys run."""
    keys = _find_keys(sheet)
    anchors = [cell for cell, name in keys.items() if name == "standard"]
    if not anchors:
        return iter(())
    row, column = anchors[0]
    keys_across = sum(key_row == row for key_row, _ in keys)
    keys_down = sum(key_column == column for _, key_column in keys)
    has_nothing_beside = max(sheet.cells[row]) == column
    if keys_across > keys_down or (keys_across == keys_down and has_nothing_beside):
        return _read_across(sheet, row, reading)
    return _read_down(sheet, row, column, reading)


def _find_keys(sheet: Sheet) -> dict[tuple[int, int], str]:
    """The name of each key that is known, by its row and column."""
    keys = {}
    for number, cells in itertools.islice(sheet.cells.items(), _ROWS_SEARCHED):
        for index, raw in cells.items():
            name = _read_key(raw).column_name
            if name:
                keys[number, index] = name
    return keys


def _read_across(sheet: Sheet, key_row: int, reading: Reading) -> Iterator[_KeyValue]:
    rows_below = [number for number in sheet.rows if number > key_row]
    value_row = rows_below[0] if rows_below else key_row + 1
    values = sheet.cells.get(value_row, {})
    width = sheet.field_count(key_row)
    if sheet.field_count(value_row) > width and max(values) >= width:
        at = sheet.place(value_row, max(values))
        reading.problems.append(words.problem("sheets.ragged", at, delimiter=sheet.delimiter))
    for number in rows_below[1:]:
        if len(sheet.cells[number]) > 1:
            reading.problems.append(words.problem("sheets.second_values", sheet.row_place(number)))
    for index, key in sheet.cells[key_row].items():
        yield _KeyValue(key, values.get(index), value_row, index)


def _read_down(
    sheet: Sheet, standard_row: int, key_column: int, reading: Reading
) -> Iterator[_KeyValue]:
    header_row, value_column = _find_values(sheet, standard_row, key_column)
    for number, cells in sheet.cells.items():
        if number <= header_row or key_column not in cells:
            continue
        entry = _KeyValue(cells[key_column], cells.get(value_column), number, value_column)
        yield entry
        column = _read_key(entry.key).column
        if column is not None:
            _check_next_cell(sheet, entry, column, header_row, reading)


def _find_values(sheet: Sheet, standard_row: int, key_column: int) -> tuple[int, int]:
    """The row of the header above the values, or 0 if they have none, and their column."""
    for number, cells in sheet.cells.items():
        if number >= standard_row:
            break
        for index, raw in cells.items():
            if index != key_column and _VALUE_HEADERS.whole(name_key(clean_header(raw))):
                return number, index
    beside_keys: set[int] = set()
    for cells in sheet.cells.values():
        if _read_key(cells.get(key_column)).column:
            beside_keys.update(index for index in cells if index > key_column)
    return 0, min(beside_keys, default=key_column + 1)


def _check_next_cell(
    sheet: Sheet, entry: _KeyValue, column: Column, header_row: int, reading: Reading
) -> None:
    """A value that runs on into the next cell would lose all but its first part."""
    cells = sheet.cells[entry.row]
    next_index = entry.column + 1
    if next_index not in cells:
        return
    at = sheet.place(entry.row, next_index)
    is_list = isinstance(column.cell, ChoicesCell)
    list_runs_on = is_list and not isinstance(parse_cell(column, cells[next_index]), Fault)
    is_too_wide = 0 < sheet.field_count(header_row) <= max(cells)
    if list_runs_on or is_too_wide:
        reading.problems.append(words.problem("sheets.value_runs_on", at))
    elif sheet.delimiter and next_index not in sheet.cells.get(header_row, {}):
        reading.warn("sheets.beside_value", at)


def _make_record(
    row_class: type[Row], sheet: Sheet, entries: list[_KeyValue], reading: Reading
) -> Record:
    addresses: Addresses = {}
    cells: dict[str, object] = {}
    headers: dict[str, Header] = {}
    unknown = []
    for entry in entries:
        header = read_header(row_class, entry.key)
        name = header.column_name
        if name and name not in cells:
            addresses[name] = (header.typed, f"{letter(entry.column)}{entry.row}")
            if not entry.is_blank:
                cells[name] = entry.value
                headers[name] = header
        elif name and not entry.is_blank:
            at = sheet.place(entry.row, entry.column)
            reading.problems.append(words.problem("reading.key_twice", at, key=header.typed))
        elif not entry.is_blank:
            unknown.append((header.typed, entry))
    addresses |= with_absent_columns(row_class, addresses)
    record = Record(Place(sheet.at.file, sheet.at.table, headers=addresses), cells)

    for typed, entry in unknown:
        at = sheet.place(entry.row, entry.column)
        report_unused(row_class, typed, [entry.value], cells, at, reading)
    if reading.keep_unused:
        _keep_in_note(record, unknown)
    respell_decimals(row_class, [record], sheet.delimiter)
    _apply_units(row_class, record, headers)
    return record


def _apply_units(row_class: type[Row], record: Record, headers: dict[str, Header]) -> None:
    for name, header in headers.items():
        try:
            check_unit(row_class, header)
        except StudyError as error:
            record.cells[name] = Fault(error.problems[0])
        if header.unit:
            record.cells[name] = header.with_unit(record.cells[name])


def _keep_in_note(record: Record, unknown: list[tuple[str, _KeyValue]]) -> None:
    """Add the user's own keys to the note, so that writing the study again loses none."""
    parts = [
        f"{key}: {entry.value}" for key, entry in unknown if not isinstance(entry.value, Fault)
    ]
    note = record.cells.get("note")
    if not parts or isinstance(note, Fault):
        return
    if note is not None:
        parts.insert(0, str(note))
    record.cells["note"] = "; ".join(parts)
