"""Finding the format, the standard, the table and the column that a user has named."""

from collections.abc import Collection

import attrs

from cfp.base.caching import per_class
from cfp.base.names import name_key
from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.model.columns import Column, Row, columns_of, in_format
from cfp.model.formats import FORMAT
from cfp.model.standard import Standard
from cfp.plugins.discovery import find_plugin

FORMAT_KEYS = ("format", "格式版本")


def parse_format(version: object, at: Place) -> int:
    """The format that a file states. One that this release cannot read is refused."""
    try:
        number = float(str(version))
    except ValueError:
        number = 0
    if number < 1 or not number.is_integer():
        raise words.refusal("reading.bad_format", at, version=str(version), newest=FORMAT)
    if number > FORMAT:
        raise words.refusal("reading.newer_format", at, version=int(number), newest=FORMAT)
    return int(number)


def standard_in_format(standard: Standard, format: float) -> Standard:
    """The standard with only the tables and columns that a file of that format has."""
    tables = [in_format(rows, format) for rows in standard.tables if rows.table.since <= format]
    return attrs.evolve(standard, tables=tuple(tables))


def find_standard(name: str, at: Place) -> Standard:
    """The standard of this name, with the columns that its studies may hold for others."""
    return find_plugin(find_own_standard(name, at).id).standard


def find_own_standard(name: str, at: Place) -> Standard:
    """The standard of this name, with only its own columns. A refusal gets the place `at`."""
    try:
        return find_plugin(name).own_standard
    except StudyError as error:
        raise StudyError(problem.placed(at) for problem in error.problems) from error


@per_class
def column_names(row_class: type[Row]) -> dict[str, str]:
    """Every accepted spelling of a table's columns, with the English name that it stands for."""
    every = columns_of(row_class).values()
    older = [column for column in every if column.since < 2]
    # A plugin may have had a spelling before a newer column of the core did.
    return _spellings(every) | _spellings(older)


def _spellings(columns: Collection[Column]) -> dict[str, str]:
    aliases = {alias: column.name for column in columns for alias in column.aliases}
    return aliases | {name: column.name for column in columns for name in (column.zh, column.name)}


def find_column(row_class: type[Row], header: str) -> str | None:
    """The English name of the column that a header names, whatever its case, width and spaces."""
    return _folded_columns(row_class).get(name_key(header))


@per_class
def _folded_columns(row_class: type[Row]) -> dict[str, str]:
    return {name_key(spelling): name for spelling, name in column_names(row_class).items()}


def table_names(standard: Standard) -> dict[str, type[Row]]:
    """Every accepted spelling of a standard's tables."""
    aliases = {alias: rows for rows in standard.tables for alias in rows.table.aliases}
    titles = {name: rows for rows in standard.tables for name in (rows.table.zh, rows.table.name)}
    return aliases | titles


def names_table(row_class: type[Row], title: str) -> bool:
    """Whether a title is one of this table's names."""
    table = row_class.table
    return name_key(title) in map(name_key, (table.name, table.zh, *table.aliases))


def find_table(standard: Standard, title: str) -> type[Row] | None:
    """The table that a title names, whatever its case, width and spaces."""
    by_key = {name_key(name): row_class for name, row_class in table_names(standard).items()}
    return by_key.get(name_key(title))
