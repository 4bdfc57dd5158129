"""Reading one standard's study under another."""

from typing import TypeVar, cast

import attrs

from cfp.base.problems import Place, StudyError
from cfp.base.translations import words
from cfp.model.columns import Row, columns_of
from cfp.model.study import Study
from cfp.model.tables.settings import Settings
from cfp.plugins.discovery import find_plugin

R = TypeVar("R", bound=Row)


def under_standard(study: Study, standard: str) -> Study:
    """The same rows as a study of another standard, one of `study.standard.also_under`.

    Each row keeps its place in the file, and the cells that the other standard has too. A table
    that the other standard lacks is left out, with a warning among the study's findings. Any other
    standard raises `StudyError`.
    """
    other = find_plugin(standard).standard
    if study.original is not None and other.id != study.standard.id:
        study = study.original
    if other.id == study.standard.id:
        return study
    if other.id not in study.standard.also_under:
        raise words.refusal(
            "supplements.cannot_read",
            Place(study.file),
            own=study.standard.id,
            other=other.id,
            possible=[study.standard.id, *study.standard.also_under],
        )
    row_classes = {row_class.table.name: row_class for row_class in other.tables}
    tables = {}
    findings = list(study.findings)
    for name, rows in study.tables.items():
        if name in row_classes:
            tables[name] = tuple(_as_row_of(row_classes[name], row) for row in rows)
        else:
            key = "supplements.table_unread"
            findings.append(words.finding("input.unused", "warning", key, table=name, id=other.id))
    settings = cast("Settings", _as_row_of(other.row_class("study"), study.settings))
    return attrs.evolve(
        study,
        standard=other,
        settings=attrs.evolve(settings, standard=other.id),
        tables=tables,
        findings=tuple(findings),
        original=study,
    )


def _as_row_of(row_class: type[R], row: Row) -> R:
    if type(row) is row_class:
        return row
    wanted = columns_of(row_class)
    cells = {}
    for name, column in columns_of(type(row)).items():
        value = getattr(row, name)
        if value is None or name not in wanted:
            continue
        # The two standards may accept different texts in a column of one name.
        if isinstance(value, str) and column.cell is not wanted[name].cell:
            try:
                value = wanted[name].cell.parse(value)
            except StudyError as error:
                at = row.at.in_column(name)
                raise StudyError(problem.placed(at) for problem in error.problems) from error
        cells[name] = value
    return row_class(at=row.at, **cells)
