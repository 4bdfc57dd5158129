"""A study as nested keys and values: a TOML file, or a mapping built in code."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from cfp.base.problems import Place, Problem, StudyError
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
from cfp.model.columns import Row, in_format
from cfp.model.formats import FORMAT, names_known
from cfp.model.raw import RawStudy, Reading, Record
from cfp.model.standard import Standard
from cfp.model.tables.settings import Settings
from cfp.plugins.uninstalled_cells import package_hint

_MOST_SUGGESTIONS = 50


def read_toml(path: Path, reading: Reading) -> dict[str, object]:
    """A TOML file's data. One that does not parse is refused with its likely cause."""
    text = read_text(path, reading)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        from cfp.builtin.studies.toml_faults import toml_problem

        raise StudyError([toml_problem(text, str(error)[:200], path.name)]) from error


def keyed_study(data: Mapping[str, object], file: str, reading: Reading) -> RawStudy:
    """The records of a study that is laid out as its TOML file is."""
    for key in data.keys() & FORMAT_KEYS:
        reading.format = parse_format(data[key], Place(file, column=key))
    study_key = next((key for key in data if names_table(Settings, str(key))), "study")
    settings = data.get(study_key)
    if not isinstance(settings, Mapping):
        raise words.refusal("reading.no_study", Place(file))
    at = Place(file, study_key)
    standard = standard_for_keys(_stated_standard(settings, at), data)
    as_written = standard_in_format(standard, names_known(reading.format))
    tables: dict[str, list[Record]] = {}
    for key, rows in data.items():
        if key in (*FORMAT_KEYS, study_key):
            continue
        named = find_table(as_written, str(key))
        if named is None and find_table(standard, str(key)):
            reading.problems.append(words.problem("formats.newer_key", Place(file, key), key=key))
        elif named is None or issubclass(named, Settings):
            reading.problems.append(_unknown_table(as_written, Place(file, key)))
        else:
            row_class = standard.row_class(named.table.name)
            records = keyed_records(row_class, rows, Place(file, key), reading.folder, reading)
            tables.setdefault(row_class.table.name, []).extend(records)
    return RawStudy(standard, _record(standard.row_class("study"), settings, at, reading), tables)


def _stated_standard(settings: Mapping[str, object], at: Place) -> Standard:
    keys = (key for key in settings if find_column(Settings, str(key)) == "standard")
    name = next((settings[key] for key in keys), None)
    if not name:
        raise words.refusal("reading.no_standard", at)
    return find_own_standard(str(name), at.in_column("standard"))


def _unknown_table(standard: Standard, at: Place) -> Problem:
    title = str(at.table)
    hint = package_hint(title) or suggestion(title, table_names(standard))
    known = [row_class.table.title for row_class in standard.tables]
    return words.problem("reading.unknown_table", at, hint=hint, known=known)


def keyed_records(
    row_class: type[Row], rows: object, at: Place, folder: Path, reading: Reading
) -> list[Record]:
    """One table's records. `rows` is a list of them, or the name of a file in `folder`."""
    try:
        if isinstance(rows, str) and rows.strip():
            path = folder / rows.strip().replace("\\", "/")
            records = table_in(path, row_class, reading)
            if records is None:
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
        file = cells.get(table.file_key)
        if isinstance(file, str):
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
