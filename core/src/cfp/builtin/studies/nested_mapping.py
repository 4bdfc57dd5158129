"""A study as nested keys and values: a TOML file, or a mapping built in code."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from cfp.base.problems import Place, StudyError
from cfp.base.translations import suggestion, words
from cfp.builtin.studies.limits import MOST_ROWS
from cfp.builtin.studies.name_lookup import (
    FORMAT_KEYS,
    column_names,
    find_column,
    find_own_standard,
    find_table,
    names_table,
    parse_format,
    standard_in_format,
    table_names,
)
from cfp.builtin.studies.other_standard_columns import standard_for_keys
from cfp.builtin.studies.readers import table_in
from cfp.builtin.studies.text_file import read_text
from cfp.builtin.studies.toml_faults import toml_problem
from cfp.model.columns import Row, in_format
from cfp.model.formats import FORMAT, names_known
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.tables.settings import Settings
from cfp.plugins.uninstalled_cells import package_hint

_MOST_SUGGESTIONS = 50


def read_toml(path: Path, reading: Reading) -> dict[str, object]:
    text = read_text(path, reading)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise StudyError([toml_problem(text, str(error)[:200], path.name)]) from error


def keyed_study(data: Mapping[str, object], file: str, reading: Reading) -> RawStudy:
    for key in data.keys() & FORMAT_KEYS:
        reading.format = parse_format(data[key], Place(file, column=key))
    study_key = next((key for key in data if names_table(Settings, str(key))), "study")
    settings, at = data.get(study_key), Place(file, study_key)
    if not isinstance(settings, Mapping):
        raise words.refusal("reading.no_study", Place(file))
    named = [
        value for key, value in settings.items() if find_column(Settings, str(key)) == "standard"
    ]
    if not named or not named[0]:
        raise words.refusal("reading.no_standard", at)
    standard = standard_for_keys(find_own_standard(str(named[0]), at.in_column("standard")), data)
    as_written = standard_in_format(standard, names_known(reading.format))
    tables: dict[str, list[Record]] = {}
    for key, rows in data.items():
        if key in (*FORMAT_KEYS, study_key):
            continue
        found = find_table(as_written, str(key))
        if found is None and find_table(standard, str(key)):
            reading.problems.append(words.problem("formats.newer_key", Place(file, key), key=key))
        elif found is None or issubclass(found, Settings):
            hint = package_hint(str(key)) or suggestion(str(key), table_names(as_written))
            known = [rows.table.title for rows in as_written.tables]
            reading.problems.append(
                words.problem("reading.unknown_table", Place(file, key), hint=hint, known=known)
            )
        else:
            row_class = standard.row_class(found.table.name)
            records = keyed_records(row_class, rows, Place(file, key), reading.folder, reading)
            tables.setdefault(row_class.table.name, []).extend(records)
    return RawStudy(standard, _record(standard.row_class("study"), settings, at, reading), tables)


def keyed_records(
    row_class: type[Row], rows: object, at: Place, folder: Path, reading: Reading
) -> list[Record]:
    """`rows` is a list of them, or the name of a file in `folder` that has them."""
    try:
        if isinstance(rows, str) and rows.strip():
            path = folder / rows.strip().replace("\\", "/")
            if (records := table_in(path, row_class, reading)) is None:
                raise words.refusal("files.no_table", Place(path.name))
            return records
        if not isinstance(rows, list | tuple) or not all(isinstance(row, Mapping) for row in rows):
            raise words.refusal("reading.not_rows", at, table=at.table)
        if len(rows) > MOST_ROWS:
            raise words.refusal("sheets.too_many_rows", at, row=len(rows), limit=MOST_ROWS)
    except StudyError as error:
        reading.refuse(error, at)
        reading.unread.add(row_class.table.name)
        return []
    return [
        _record(row_class, row, Place(at.file, at.table, number), reading)
        for number, row in enumerate(rows, 1)
    ]


def with_named_tables(raw: RawStudy, reading: Reading) -> RawStudy:
    """With the rows of each file that a key of the study names, before the study's own."""
    cells = dict(raw.settings.cells)
    tables = dict(raw.tables)
    for row_class in raw.standard.tables:
        table = row_class.table
        if isinstance(file := cells.get(table.file_key), str):
            at = raw.settings.at.in_column(table.file_key)
            named = keyed_records(row_class, file, at, reading.folder, reading)
            tables[table.name] = [*named, *tables.get(table.name, ())]
            # The study now holds the rows, and a copy of it must not read them a second time.
            del cells[table.file_key]
    return RawStudy(raw.standard, Record(raw.settings.at, cells), tables)


def _record(row_class: type[Row], row: Mapping[str, object], at: Place, reading: Reading) -> Record:
    cells: dict[str, object] = {}
    row_class = in_format(row_class, names_known(reading.format))
    spellings = column_names(row_class)
    for key, value in row.items():
        name = spellings.get(key) or find_column(row_class, str(key))
        if name is None and find_column(in_format(row_class, FORMAT), str(key)):
            reading.problems.append(words.problem("formats.newer_key", at, key=key))
        elif name is None:
            hint = package_hint(str(key))
            if not hint and len(reading.problems) < _MOST_SUGGESTIONS:
                hint = suggestion(str(key), spellings)
            reading.problems.append(words.problem("reading.unknown_key", at, key=key, hint=hint))
        elif name in cells:
            reading.problems.append(words.problem("reading.key_twice", at.in_column(name), key=key))
        elif value is not None and not (isinstance(value, str) and not value.strip()):
            cells[name] = value
    return Record(at, cells)
