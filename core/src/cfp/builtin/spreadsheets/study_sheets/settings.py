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
from cfp.builtin.spreadsheets.study_sheets.decimals import settle_decimals
from cfp.builtin.spreadsheets.study_sheets.headers import (
    Header,
    check_unit,
    plain,
    read_header,
    with_absent,
)
from cfp.builtin.spreadsheets.study_sheets.unused import report_unused
from cfp.builtin.studies.name_lookup import FORMAT_KEYS, find_standard, parse_format
from cfp.builtin.studies.rows import parsed
from cfp.model.cells import ChoicesCell
from cfp.model.columns import Row, in_format
from cfp.model.formats import names_known
from cfp.model.raw import NOT_APPLICABLE, Fault, Reading, Record
from cfp.model.standard import Standard
from cfp.model.tables.settings import Settings

_VALUE_HEADERS = vocabulary.term("sheets.value_header")
_ROWS_SEARCHED = 200
_KEYS_OF_EVERY_FORMAT = in_format(Settings, names_known(1))
"""The sheet's layout is found by these, before it is known which format it states."""


@attrs.frozen
class _Entry:
    key: object
    value: object | None
    row: int
    column: int
    """Of the value."""


def sheet_settings(sheet: Sheet, reading: Reading) -> tuple[Standard, Record]:
    entries = []
    for entry in _entries(sheet, reading):
        if name_key(plain(entry.key)) not in FORMAT_KEYS:
            entries.append(entry)
        elif entry.value is not None:
            reading.format = parse_format(entry.value, sheet.place(entry.row, entry.column))
    named = next((e for e in entries if _column(e.key) == "standard" and e.value), None)
    if named is None:
        raise words.refusal("reading.no_standard", sheet.at)
    at = sheet.place(named.row, named.column)
    if isinstance(named.value, Fault) and named.value.problem:
        raise StudyError([named.value.problem.placed(at)])
    standard = find_standard(str(named.value), at)
    keys = in_format(standard.row_class("study"), names_known(reading.format))
    return standard, _record(keys, sheet, entries, reading)


def _column(key: object) -> str | None:
    column = read_header(_KEYS_OF_EVERY_FORMAT, key).column
    return column.name if column else None


def _entries(sheet: Sheet, reading: Reading) -> Iterator[_Entry]:
    """The key `standard` is in every study, and shows which way the keys run."""
    keys = [
        (number, index, name)
        for number, cells in itertools.islice(sheet.rows.items(), _ROWS_SEARCHED)
        for index, raw in cells.items()
        if (name := _column(raw))
    ]
    row, column = next(((r, c) for r, c, name in keys if name == "standard"), (0, 0))
    if not row:
        return iter(())
    across, down = sum(r == row for r, _, _ in keys), sum(c == column for _, c, _ in keys)
    if across > down or (across == down and max(sheet.rows[row]) == column):
        return _across(sheet, row, reading)
    return _down(sheet, row, column, reading)


def _across(sheet: Sheet, row: int, reading: Reading) -> Iterator[_Entry]:
    first, *further = [number for number in sheet.rows if number > row] or [row + 1]
    values = sheet.rows.get(first, {})
    if sheet.widths.get(first, 0) > sheet.widths.get(row, 0) and max(values) >= sheet.widths[row]:
        reading.problems.append(
            words.problem(
                "sheets.ragged", sheet.place(first, max(values)), delimiter=sheet.delimiter
            )
        )
    reading.problems.extend(
        words.problem("sheets.second_values", sheet.row_place(number))
        for number in further
        if len(sheet.rows[number]) > 1
    )
    return (_Entry(key, values.get(index), first, index) for index, key in sheet.rows[row].items())


def _down(sheet: Sheet, row: int, column: int, reading: Reading) -> Iterator[_Entry]:
    headings = (
        (number, index)
        for number, cells in sheet.rows.items()
        for index, raw in cells.items()
        if number < row and index != column and _VALUE_HEADERS.whole(name_key(plain(raw)))
    )
    keyed = (cells for cells in sheet.rows.values() if _column(cells.get(column)))
    beside = min((i for cells in keyed for i in cells if i > column), default=column + 1)
    header_row, values = next(headings, (0, beside))
    headed = sheet.rows.get(header_row, {})
    for number, cells in sheet.rows.items():
        if number <= header_row or column not in cells:
            continue
        yield _Entry(cells[column], cells.get(values), number, values)
        known, more = (
            read_header(_KEYS_OF_EVERY_FORMAT, cells[column]).column,
            cells.get(values + 1),
        )
        if known is None or more is None:
            continue
        # A list that runs on into the next cell would lose all but its first item.
        runs_on = isinstance(known.cell, ChoicesCell) and not isinstance(parsed(known, more), Fault)
        too_wide = header_row in sheet.widths and max(cells) >= sheet.widths[header_row]
        if runs_on or too_wide:
            reading.problems.append(
                words.problem("sheets.value_runs_on", sheet.place(number, values + 1))
            )
        elif values + 1 not in headed and sheet.delimiter:
            reading.warn("sheets.beside_value", sheet.place(number, values + 1))


def _record(row_class: type[Row], sheet: Sheet, entries: list[_Entry], reading: Reading) -> Record:
    addresses: dict[str, tuple[str, str]] = {}
    record = Record(Place(sheet.at.file, sheet.at.table, headers=addresses), {})
    headers: dict[str, Header] = {}
    unknown = []
    for entry in entries:
        header = read_header(row_class, entry.key)
        name = header.column.name if header.column else None
        blank = entry.value is None or entry.value in NOT_APPLICABLE
        if name and name not in record.cells:
            addresses[name] = (header.typed, f"{letter(entry.column)}{entry.row}")
            if not blank:
                record.cells[name], headers[name] = entry.value, header
        elif name and not blank:
            at = sheet.place(entry.row, entry.column)
            reading.problems.append(words.problem("reading.key_twice", at, key=header.typed))
        elif not blank:
            unknown.append((header.typed, entry))
    addresses |= with_absent(row_class, addresses)
    for typed, entry in unknown:
        at = sheet.place(entry.row, entry.column)
        report_unused(row_class, typed, [entry.value], record.cells, at, reading)
    if reading.keep_unused:
        _keep_in_note(record, unknown)
    settle_decimals(row_class, [record], sheet.delimiter)
    for name, header in headers.items():
        try:
            check_unit(row_class, header)
        except StudyError as error:
            record.cells[name] = Fault(error.problems[0])
        if header.unit:
            record.cells[name] = header.applied(record.cells[name])
    return record


def _keep_in_note(record: Record, unknown: list[tuple[str, _Entry]]) -> None:
    """So that writing the study again loses none of the user's own keys."""
    kept = [f"{key}: {entry.value}" for key, entry in unknown if not isinstance(entry.value, Fault)]
    note = record.cells.get("note")
    if kept and not isinstance(note, Fault):
        record.cells["note"] = "; ".join(kept if note is None else [str(note), *kept])
