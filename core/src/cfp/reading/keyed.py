"""A study as nested keys and values: a TOML file, or a mapping built in code."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from cfp.base.catalogue import suggestion, words
from cfp.base.names import fold
from cfp.base.problems import Place
from cfp.model.columns import Row
from cfp.model.study import FORMAT
from cfp.model.tables.settings import Settings
from cfp.reading.draft import (
    Draft,
    Reading,
    Record,
    column_names,
    find_column,
    find_standard,
    find_table,
    table_names,
)
from cfp.reading.text_file import read_text

_STUDY_NAMES = {fold(n) for n in (Settings.table.name, Settings.table.zh, *Settings.table.aliases)}


def read_toml(path: Path, reading: Reading) -> dict[str, object]:
    try:
        return tomllib.loads(read_text(path, reading))
    except tomllib.TOMLDecodeError as error:
        raise words.refusal("reading.toml", Place(path.name), reason=str(error)) from error


def keyed_draft(data: Mapping[str, object], file: str, reading: Reading) -> Draft:
    check_format(data.get("format", FORMAT), Place(file, column="format"))
    study_key = next((key for key in data if fold(str(key)) in _STUDY_NAMES), "study")
    settings, at = data.get(study_key), Place(file, study_key)
    if not isinstance(settings, Mapping):
        raise words.refusal("reading.no_study", Place(file))
    named = [
        value for key, value in settings.items() if find_column(Settings, str(key)) == "standard"
    ]
    if not named:
        raise words.refusal("reading.no_standard", at)
    standard = find_standard(str(named[0]), at.in_column("standard"))
    tables: dict[str, list[Record]] = {}
    for key, rows in data.items():
        if key in ("format", study_key):
            continue
        row_class = find_table(standard, str(key))
        if row_class is None or issubclass(row_class, Settings):
            hint = suggestion(str(key), table_names(standard))
            known = [rows.table.title for rows in standard.tables]
            reading.problems.append(
                words.problem("reading.unknown_table", Place(file, key), hint=hint, known=known)
            )
        else:
            records = keyed_records(row_class, rows, Place(file, key), reading)
            tables.setdefault(row_class.table.name, []).extend(records)
    return Draft(standard, _record(standard.row_class("study"), settings, at, reading), tables)


def check_format(version: object, at: Place) -> None:
    if isinstance(version, bool) or not isinstance(version, int | float) or not version >= 1:
        raise words.refusal("reading.bad_format", at, version=str(version), newest=FORMAT)
    if version > FORMAT:
        raise words.refusal("reading.newer_format", at, version=version, newest=FORMAT)


def keyed_records(row_class: type[Row], rows: object, at: Place, reading: Reading) -> list[Record]:
    if not isinstance(rows, list | tuple) or not all(isinstance(row, Mapping) for row in rows):
        reading.problems.append(words.problem("reading.not_rows", at, table=at.table))
        return []
    return [
        _record(row_class, row, Place(at.file, at.table, number), reading)
        for number, row in enumerate(rows, 1)
    ]


def _record(row_class: type[Row], row: Mapping[str, object], at: Place, reading: Reading) -> Record:
    cells: dict[str, object] = {}
    spellings = column_names(row_class)
    for key, value in row.items():
        name = spellings.get(key) or find_column(row_class, str(key))
        if name is None:
            hint = suggestion(str(key), spellings)
            reading.problems.append(words.problem("reading.unknown_key", at, key=key, hint=hint))
        elif name in cells:
            reading.problems.append(words.problem("reading.key_twice", at.in_column(name), key=key))
        elif value is not None and not (isinstance(value, str) and not value.strip()):
            cells[name] = value
    return Record(at, cells)
