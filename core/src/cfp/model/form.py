"""A study's cells as they are to be written, whatever the kind of file."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

import attrs

from cfp.base.frozen import frozen
from cfp.base.problems import Finding
from cfp.base.text import Language
from cfp.base.translations import words
from cfp.model.columns import Column, Row, columns_of, in_format
from cfp.model.formats import FORMAT, Edition, names_known
from cfp.model.standard import Standard

if TYPE_CHECKING:
    from cfp.model.study import Study

Cells: TypeAlias = Mapping[str, str | float | bool]
"""The cells of one row that are not blank, by the columns' English names."""

_LAST = ("source", "note")


@frozen
class Form:
    """A study as cells that nothing has checked, so it may be unfinished.

    A `StudyWriter` is given one, and an extension that edits or fills in studies works on one.

    Attributes:
        standard: The standard whose tables it has.
        lang: The language for its headers and fixed values.
        settings: The study's own keys that are not blank, by their English names.
        tables: The rows of each table, likewise, by the table's English name.
        choices: A drop-down list for single cells, by table, index of the row (from 0) and column.
        findings: What its file held that is not in these cells, such as an extra column.
    """

    standard: Standard
    lang: Language
    settings: Cells
    tables: Mapping[str, Sequence[Cells]]
    choices: Mapping[tuple[str, int, str], Sequence[str]] = attrs.Factory(dict)
    findings: tuple[Finding, ...] = ()

    @property
    def format(self) -> int:
        """The oldest format that has all of its cells, so that older releases open what they can.

        A study of format 2 records its edition of the defaults, and so stays in that format.
        """
        for row_class in self.standard.tables:
            table = row_class.table
            columns = columns_of(row_class)
            filled = set(self.settings) if table.name == "study" else self.filled(row_class)
            formats_used = [columns[name].since for name in columns.keys() & filled]
            if formats_used and max(table.since, *formats_used) == FORMAT:
                return FORMAT
        return 1

    @property
    def edition(self) -> Edition:
        """The edition of the defaults that it records, or else that of release 1.1."""
        typed = str(self.settings.get("defaults_edition"))
        return next((edition for edition in Edition if edition == typed), Edition.V1_1)

    def to_dict(self) -> dict[str, Any]:
        """Plain data, as `cfp.build` takes them."""
        tables = {name: [dict(row) for row in rows] for name, rows in self.tables.items() if rows}
        return {"format": self.format, "study": dict(self.settings), **tables}

    def row_classes(self) -> list[type[Row]]:
        """The standard's tables but the study's own keys, everyday ones first."""

        def is_rare_and_empty(row_class: type[Row]) -> bool:
            return row_class.table.rare and not self.tables.get(row_class.table.name)

        tables = [rows for rows in self.standard.tables if rows.table.name != "study"]
        return sorted(tables, key=is_rare_and_empty)

    def written_tables(self) -> list[type[Row]]:
        """The same tables, with only what a file of the form's own format has."""
        known = names_known(self.format)
        return [in_format(rows, known) for rows in self.row_classes() if rows.table.since <= known]

    def written_settings(self) -> type[Row]:
        """The study's own keys, as a file of the form's own format has them."""
        return in_format(self.standard.row_class("study"), names_known(self.format))

    def filled(self, row_class: type[Row]) -> set[str]:
        """The columns of a table in which any row has a value."""
        return {name for row in self.tables.get(row_class.table.name, ()) for name in row}


def form_of(study: Study, lang: Language) -> Form:
    """A study's values as a `Form`, in cells that read back the same."""
    tables = {name: [_cells_of(row, lang) for row in rows] for name, rows in study.tables.items()}
    settings = dict(_cells_of(study.settings, lang))
    if study.format > 1:
        settings["defaults_edition"] = study.edition.value
    return Form(study.standard, lang, settings, tables)


def _cells_of(row: Row, lang: Language) -> Cells:
    cells = {}
    for name, column in columns_of(type(row)).items():
        value = getattr(row, name)
        if value is not None and value != column.default:
            cells[name] = column.cell.spell(value, lang)
    return cells


def in_order(row_class: type[Row], filled: Collection[str]) -> list[Column]:
    """Required columns, then everyday ones and those in use, then the rare ones."""

    def position(column: Column) -> tuple[bool, ...]:
        is_optional = not column.required
        return is_optional, is_tucked_away(column, filled), column.name in _LAST, column.rare

    return sorted(columns_of(row_class).values(), key=position)


def is_tucked_away(column: Column, filled: Collection[str]) -> bool:
    """Whether a template keeps a column out of the way: it is rare, and no row uses it."""
    return column.rare and not column.required and column.name not in filled


def as_sheet_cell(value: str | float | bool, lang: Language) -> str | float:
    """A cell as one types it in a sheet, where a flag is a word."""
    if isinstance(value, bool):
        key = "template.yes" if value else "template.no"
        return words(key).render(lang)
    return value
