"""A study as it was read, before its cells have types."""

from pathlib import Path

import attrs

from cfp.base.caching import per_class
from cfp.base.catalogue import words
from cfp.base.names import fold
from cfp.base.problems import Finding, Place, Problem, StudyError
from cfp.model.columns import Row, columns_of
from cfp.model.standard import Standard
from cfp.model.study import FORMAT
from cfp.plugins.discovery import find_plugin

FORMAT_KEYS = ("format", "格式版本")
NOT_APPLICABLE = frozenset([*"—–―-－−/／\\", "——", "--", "---", "不适用"])


@attrs.frozen(eq=False)
class Fault:
    """Stands in a cell that cannot be read. It has no `problem` where that is already reported."""

    problem: Problem | None = None


@attrs.frozen
class Record:
    """One row's cells that are not blank, by the columns' English names."""

    at: Place
    cells: dict[str, object]


@attrs.frozen
class Draft:
    standard: Standard
    settings: Record
    tables: dict[str, list[Record]]


@attrs.define
class Reading:
    """What one load gathers on its way, so that all problems are reported at once."""

    encoding: str | None = None
    folder: Path = attrs.Factory(Path)
    """Where the files are that the study names."""
    unread: set[str] = attrs.Factory(set)
    """The tables that could not be read at all."""
    problems: list[Problem] = attrs.Factory(list)
    findings: list[Finding] = attrs.Factory(list)
    checksums: dict[str, str] = attrs.Factory(dict)

    def refuse(self, error: StudyError, at: Place) -> None:
        self.problems.extend(problem.placed(at) for problem in error.problems)

    def warn(self, key: str, at: Place, **values: object) -> None:
        self.findings.append(words.finding("input.unused", "warning", key, at, **values))


def check_format(version: object, at: Place) -> None:
    try:
        number = float(str(version))
    except ValueError:
        number = 0
    if number < 1 or not number.is_integer():
        raise words.refusal("reading.bad_format", at, version=str(version), newest=FORMAT)
    if number > FORMAT:
        raise words.refusal("reading.newer_format", at, version=int(number), newest=FORMAT)


def find_standard(name: str, at: Place) -> Standard:
    try:
        return find_plugin(name).standard
    except StudyError as error:
        raise StudyError(problem.placed(at) for problem in error.problems) from error


@per_class
def column_names(row_class: type[Row]) -> dict[str, str]:
    """Every accepted spelling of a table's columns, with the English name that it stands for."""
    columns = columns_of(row_class).values()
    aliases = {alias: column.name for column in columns for alias in column.aliases}
    return aliases | {name: column.name for column in columns for name in (column.zh, column.name)}


def find_column(row_class: type[Row], header: str) -> str | None:
    return _folded_columns(row_class).get(fold(header))


@per_class
def _folded_columns(row_class: type[Row]) -> dict[str, str]:
    return {fold(spelling): name for spelling, name in column_names(row_class).items()}


def table_names(standard: Standard) -> dict[str, type[Row]]:
    """Every accepted spelling of a standard's tables."""
    aliases = {alias: rows for rows in standard.tables for alias in rows.table.aliases}
    return aliases | {n: rows for rows in standard.tables for n in (rows.table.zh, rows.table.name)}


def names_table(row_class: type[Row], title: str) -> bool:
    table = row_class.table
    return fold(title) in map(fold, (table.name, table.zh, *table.aliases))


def find_table(standard: Standard, title: str) -> type[Row] | None:
    return {fold(name): rows for name, rows in table_names(standard).items()}.get(fold(title))
