"""Cells to be edited or written: those of a raw study, or a standard's example or starter."""

import tomllib
from collections.abc import Mapping
from typing import Any

from cfp.base.problems import StudyError
from cfp.base.text import Language, Text
from cfp.builtin.studies.nested_mapping import keyed_study
from cfp.model.cells import FactorCell
from cfp.model.choice_notes import with_choices_noted
from cfp.model.columns import Column, Row, columns_of
from cfp.model.form import Cells, Form
from cfp.model.formats import NEWEST_EDITION, Edition
from cfp.model.library import Library
from cfp.model.raw import Fault, RawStudy, Reading, Record
from cfp.plugins.discovery import find_plugin
from cfp.plugins.plugin import Plugin


def raw_form(raw: RawStudy, lang: Language, reading: Reading) -> Form:
    """A raw study's cells. One that could not be read is refused, since writing would lose it."""

    def cells(record: Record) -> Cells:
        for name, cell in record.cells.items():
            if isinstance(cell, Fault) and cell.problem:
                reading.problems.append(cell.problem.placed(record.at.in_column(name)))
        return {name: _as_plain_cell(cell) for name, cell in record.cells.items()}

    tables = {name: list(map(cells, records)) for name, records in raw.tables.items()}
    settings = dict(cells(raw.settings))
    if reading.format > 1:
        settings.setdefault("defaults_edition", Edition.V1_1.value)
    if reading.problems:
        raise StudyError(reading.problems)
    # Any of another standard's cells may yet be filled in.
    standard = find_plugin(raw.standard.id).standard
    return Form(standard, lang, settings, tables, findings=tuple(reading.findings))


def _as_plain_cell(cell: object) -> str | float | bool:
    if isinstance(cell, list | tuple):
        return ", ".join(map(str, cell))
    if isinstance(cell, str | int | float):
        return cell
    return str(cell).removesuffix(" 00:00:00")


def sample_form(plugin: Plugin, lang: Language, *, example: bool) -> Form:
    """The cells of a standard's made-up example, or of its template, in one language."""
    standard = plugin.standard
    reading = Reading()
    file = "example.toml" if example else "starter.toml"
    data = _read_sample(plugin, file)
    raw_study = keyed_study(data, file, reading)
    if reading.problems:
        raise StudyError(reading.problems)
    library = plugin.library_in(NEWEST_EDITION)
    glossary = {en: Text(en, str(zh)) for en, zh in _read_sample(plugin, "glossary.toml").items()}

    def cells(row_class: type[Row], record: Record) -> Cells:
        columns = columns_of(row_class)
        return {
            name: _sample_cell(columns[name], raw, glossary, library, lang)
            for name, raw in record.cells.items()
        }

    tables = {
        name: [
            {**_blank_cells(data, record), **cells(standard.row_class(name), record)}
            for record in records
        ]
        for name, records in raw_study.tables.items()
    }
    settings = dict(cells(standard.row_class("study"), raw_study.settings))
    if example and reading.format > 1:
        settings.setdefault("defaults_edition", Edition.V1_1.value)
    if not example:
        # An example keeps its own edition, as its author has tested its total.
        settings["defaults_edition"] = NEWEST_EDITION.value
    # Users type their own rows over those of a template, and of an example too.
    return with_choices_noted(Form(standard, lang, settings, tables))


def _blank_cells(data: Mapping[str, Any], record: Record) -> Cells:
    """The cells that a starter sets to "", so that a template shows their columns."""
    row = data[record.at.table][(record.at.row or 1) - 1]
    return {name: "" for name, value in row.items() if value == ""}


def _read_sample(plugin: Plugin, name: str) -> dict[str, Any]:
    try:
        return tomllib.loads((plugin.standard.samples / name).read_text("utf-8"))
    except (OSError, ValueError) as error:
        raise plugin.wrong_answer("cfp_declare_standard", f"samples/{name}: {error}") from error


def _sample_cell(
    column: Column, raw: object, glossary: Mapping[str, Text], library: Library, lang: Language
) -> str | float | bool:
    """A sample's English cell in one language, by the glossary, the library or its type of cell."""
    spelled = column.cell.spell(column.cell.parse(raw), lang)
    if isinstance(raw, str) and raw in glossary:
        return glossary[raw].render(lang)
    if isinstance(column.cell, FactorCell) and spelled in library.entries:
        return library.entries[str(spelled)].name.render(lang)
    return spelled
